"""Four-node shell cells from SfePy's `dw_shell10x`, with a sound drilling stiffness.

A node has six unknowns: its displacements along x, y and z, and its rotations about them.
"""

import numpy as np
from sfepy.discrete import FieldVariable, Integral, Material
from sfepy.discrete.fem import Field
from sfepy.mechanics.shell10x import create_elastic_tensor
from sfepy.terms import Term

from domemodel.arrays import Array
from fem.meridian_solid.forms import Pattern, factorise, sfepy_region

DRILLING = 0.1
"""The penalty on drilling, as a fraction of the shear modulus. SfePy's own lock makes a curved roof diverge.

At 0.001 the shell is too soft in twisting where its radius is under 15 thicknesses. At 1, coarse meshes are too stiff.
"""
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


def cell_stiffness(points: Array, quads: Array, thickness: float, modulus: float, poisson: float) -> Array:
    """The cells' stiffness matrices as (cells, 24, 24), with the unknowns node by node."""
    region = sfepy_region(points, quads)
    field = Field.from_args("shell", np.float64, 6, region, approx_order=1, poly_space_basis="shell10x")
    state, test = FieldVariable("u", "unknown", field), FieldVariable("v", "test", field, primary_var_name="u")
    state.set_data(np.zeros(state.n_dof))
    places = np.array([(x, y, thickness * (z - 0.5)) for z in _GAUSS for y in _GAUSS for x in _GAUSS])
    integral = Integral("layers", coors=places, weights=np.full(8, thickness / 8), order="custom")
    term = Term.new("dw_shell10x(m.D, m.drill, v, u)", integral, region, m=Material("m", D=0.0), v=test, u=state)
    term.setup()
    elasticity = np.tile(create_elastic_tensor(modulus, poisson), (len(quads), 8, 1, 1))
    by_component = term.get_fargs(elasticity, 0.0, test, state, "weak", None, "u")[0]
    stiffness = by_component.reshape(-1, 6, 4, 6, 4).transpose(0, 2, 1, 4, 3).reshape(-1, 24, 24)
    return stiffness + DRILLING * modulus / (2 + 2 * poisson) * thickness * _drilling(points[quads])


def _drilling(corners: Array) -> Array:
    """∫ (ω·n − the surface's own spin about n)² dA, after Hughes and Brezzi (1989)."""
    result = np.zeros((len(corners), 24, 24))
    for x in _GAUSS:
        for y in _GAUSS:
            values = np.array([(1 - x) * (1 - y), x * (1 - y), x * y, (1 - x) * y])
            by_x, by_y = np.array([y - 1, 1 - y, y, -y]), np.array([x - 1, -x, x, 1 - x])
            along_x, along_y = by_x @ corners, by_y @ corners
            normal = np.cross(along_x, along_y)
            area = np.linalg.norm(normal, axis=1)[:, None, None]
            spin = (by_x[:, None] * along_y[:, None] - by_y[:, None] * along_x[:, None]) / 2
            row = (np.concatenate([-spin, values[:, None] * normal[:, None]], axis=2) / area).reshape(-1, 24)
            result += area / 4 * row[:, :, None] * row[:, None]
    return result


def displacements(quads: Array, stiffness: Array, held: Array, loads: Array) -> Array:
    """Any surface, solved whole. `held`, `loads` and the result have the shape (nodes, 6)."""
    free = np.flatnonzero(~held)
    result = np.zeros(held.size)
    result[free] = factorise(Pattern(quads, 6).matrix(stiffness)[free][:, free]).solve(loads.ravel()[free])
    return result.reshape(-1, 6)
