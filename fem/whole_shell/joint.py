"""How far a flush joint gives, which a ring of beams would miss: the ring's section in plane strain.

The give moves the hoop force at the shell's edge by up to 4% of its peak.
"""

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.model import ShellModel
from fem.meridian_solid.forms import Pattern, Space, factorise
from fem.meridian_solid.solid import elasticity
from fem.meridian_solid.supports import line_rule
from meshes.meridian import bend, frame, mesh_meridian

_IN_PLANE = np.ix_([0, 1, 3], [0, 1, 3])
_STRAIN = np.array([[0, 1, 0, 0, 0, 0], [0, 0, 0, 0, 0, 1], [0, 0, 1, 0, 1, 0]])
"""From the value and derivatives of u_r and of u_z."""


def joint_flexibility(model: ShellModel) -> Array:
    """From the outward force, the upward force and the moment about θ on a metre of joint, to their own motions."""
    mesh, meridian = mesh_meridian(model, 2), model.meridian
    used, quads = np.unique(mesh.quads[mesh.in_ring], return_inverse=True)
    corners = bend(model, mesh.points[used], np.ones(len(used), bool)) - (meridian.base_radius, 0)
    space = Space(corners, quads.reshape(-1, 4))
    material = _STRAIN.T @ elasticity(model.E, model.poisson)[_IN_PLANE] @ _STRAIN
    stiffness = Pattern(space.cells, 2).matrix(space.matrices(np.tile(material, (*space.weights.shape, 1, 1))))
    r, z = space.nodes.T
    rigid = np.array([[1 + 0 * r, 0 * r, z], [0 * r, 1 + 0 * r, -r]]).transpose(2, 0, 1).reshape(-1, 3)
    loads, balance = _on_the_cut(model, space), _balancing(model, space)
    loads -= balance @ np.linalg.solve(rigid.T @ balance, rigid.T @ loads)
    # The loads are in balance, so three unknowns can be held without a reaction.
    free = np.delete(np.arange(len(loads)), [2 * z.argmin(), 2 * z.argmin() + 1, 2 * z.argmax()])
    return loads[free].T @ factorise(stiffness[free][:, free]).solve(loads[free])


def _face(across: Array, along: Array, thickness: float) -> tuple[Array, tuple[Array, Array, Array]]:
    """The nodes where `across` is least, in order, and the quadrature along them."""
    nodes = np.flatnonzero(across < across.min() + 1e-7 * thickness)
    nodes = nodes[np.argsort(along[nodes])]
    return nodes, line_rule(along[nodes])


def _on_the_cut(model: ShellModel, space: Space) -> Array:
    """(unknowns, 3): the three unit actions, with the stresses of shell theory."""
    thickness, (tangent, normal) = model.thickness, frame(model, model.meridian.edge)
    along, across = space.nodes @ tangent, space.nodes @ normal
    beyond = np.maximum(np.abs(across) - thickness / 2, 0)
    nodes, (depth, weights, basis) = _face(np.abs(along) + beyond, across, thickness)
    shapes = np.array([1 + 0 * depth, 1.5 - 6 * (depth / thickness) ** 2, 12 * depth / thickness**2])
    uniform, parabolic, linear = (shapes * weights) @ basis / thickness
    loads = np.zeros((len(space.nodes), 2, 3))
    loads[nodes, :, :2] = np.multiply.outer(uniform, np.outer(tangent, tangent))
    loads[nodes, :, :2] += np.multiply.outer(parabolic, np.outer(normal, normal))
    loads[nodes, :, 2] = np.outer(linear, tangent)
    return loads.reshape(-1, 3)


def _balancing(model: ShellModel, space: Space) -> Array:
    """(unknowns, 3): the radial pull of a uniform and of a linear hoop stress, and the pressure under the ring."""
    r, z = space.nodes.T
    loads = np.zeros((len(r), 2, 3))
    heights = space.at_points(space.nodes)[:, :, 0, 1]
    for power in (0, 1):
        np.add.at(
            loads[:, 0, power],
            space.cells,
            np.einsum("cq,cqn->cn", space.weights * heights**power, space.basis[:, :, 0]),
        )
    nodes, (_, weights, basis) = _face(z, r, model.thickness)
    loads[nodes, 1, 2] = weights @ basis
    return loads.reshape(-1, 3)
