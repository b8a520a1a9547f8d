"""The flexibility of a flush joint: how far the ring's section gives under the shell's end, beyond moving as a whole.

The section is a plane elastic body, solved by the Ritz method with piecewise quadratic terms on a fan that spreads from
the shell's end to the ring's underside and outer face. The shell's force is balanced as in the ring: vertically by an
even pressure below, and otherwise by the hoop stress, which acts as a radial load that is linear over the depth.
"""

import numpy as np

from domemodel.arrays import Array
from domemodel.compiling import compiler
from domemodel.shell.model import ShellModel

compiled = compiler()


def _with_midpoints(ends: list[float]) -> Array:
    return np.interp(np.arange(2 * len(ends) - 1) / 2, np.arange(len(ends)), ends)


_ACROSS = _with_midpoints([-0.5, -0.38, 0, 0.38, 0.5])
"""The fan's rays, as shares of the thickness. They close up at the corners, where the stress is singular."""
_ALONG = _with_midpoints([0, 0.07, 0.33, 1])
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(3)
_VALUES = np.stack([_POINTS * (_POINTS - 1) / 2, 1 - _POINTS**2, _POINTS * (_POINTS + 1) / 2], axis=1)
_SLOPES = np.stack([_POINTS - 0.5, -2 * _POINTS, _POINTS + 0.5], axis=1)


def _along_a_ray(weight: Array) -> Array:
    """The integral over the shell's end of each node's term times a polynomial, given by its coefficients."""
    shares = np.zeros(len(_ACROSS))
    for first in range(0, len(_ACROSS) - 1, 2):
        nodes = _ACROSS[first : first + 3]
        shares[first : first + 3] += (
            (nodes[2] - nodes[0]) / 2 * _WEIGHTS * np.polyval(weight, _VALUES @ nodes) @ _VALUES
        )
    return shares


_EVEN, _LINEAR, _PARABOLIC = (_along_a_ray(np.array(weight)) for weight in ([1.0], [12.0, 0], [-6.0, 0, 1.5]))


@compiled(allocates=True)
def _assemble(nodes: Array, poisson: float) -> tuple[Array, Array]:
    """The lower band of the stiffness in plane strain, for a unit modulus; and each term's integral times 1 and y."""
    rays, shear = len(_ACROSS), 0.5 / (1 + poisson)
    lame = 2 * shear * poisson / (1 - 2 * poisson)
    band, moments = np.zeros((2 * len(nodes), 4 * rays + 6)), np.zeros((len(nodes), 2))
    cell, by_x, by_y = np.empty(9, np.int64), np.empty(9), np.empty(9)
    for row in range(0, len(_ALONG) - 1, 2):
        for ray in range(0, rays - 1, 2):
            for point in range(9):
                p, q = divmod(point, 3)
                x_u = x_v = y_u = y_v = y = 0.0
                for k in range(9):
                    i, j = divmod(k, 3)
                    cell[k] = node = (row + i) * rays + ray + j
                    by_x[k], by_y[k] = _SLOPES[p, i] * _VALUES[q, j], _VALUES[p, i] * _SLOPES[q, j]
                    x_u, y_u = x_u + by_x[k] * nodes[node, 0], y_u + by_x[k] * nodes[node, 1]
                    x_v, y_v = x_v + by_y[k] * nodes[node, 0], y_v + by_y[k] * nodes[node, 1]
                    y += _VALUES[p, i] * _VALUES[q, j] * nodes[node, 1]
                scale = x_u * y_v - x_v * y_u
                area = abs(scale) * _WEIGHTS[p] * _WEIGHTS[q]
                for k in range(9):
                    by_x[k], by_y[k] = (y_v * by_x[k] - y_u * by_y[k]) / scale, (x_u * by_y[k] - x_v * by_x[k]) / scale
                    share = area * _VALUES[p, k // 3] * _VALUES[q, k % 3]
                    moments[cell[k], 0] += share
                    moments[cell[k], 1] += share * y
                    for m in range(k + 1):
                        xx, yy = area * by_x[k] * by_x[m], area * by_y[k] * by_y[m]
                        xy, yx = area * by_x[k] * by_y[m], area * by_y[k] * by_x[m]
                        column, below = 2 * cell[m], 2 * (cell[k] - cell[m])
                        band[column, below] += (lame + 2 * shear) * xx + shear * yy
                        band[column + 1, below] += (lame + 2 * shear) * yy + shear * xx
                        band[column, below + 1] += lame * yx + shear * xy
                        if below:
                            band[column + 1, below - 1] += lame * xy + shear * yx
    return band, moments


@compiled(allocates=True)
def _flexibilities(nodes: Array, loads: Array, pressure: Array, poisson: float) -> Array:
    """(designs, 3, 3): the work of each pair of `loads` (designs, nodes, 2, 3), once they are balanced."""
    work = np.zeros((len(nodes), 3, 3))
    for design in range(len(nodes)):
        band, moments = _assemble(nodes[design], poisson)
        area = first = second = arm = 0.0
        sums, sides = np.zeros((3, 3)), np.zeros((len(band), 3))
        for node in range(nodes.shape[1]):
            x, y = nodes[design, node, 0], nodes[design, node, 1]
            area, first, second = area + moments[node, 0], first + moments[node, 1], second + moments[node, 1] * y
            arm += pressure[design, node] * x
            for k in range(3):
                radial, up = loads[design, node, 0, k], loads[design, node, 1, k]
                sums[k, 0], sums[k, 1], sums[k, 2] = (
                    sums[k, 0] + radial,
                    sums[k, 1] + up,
                    sums[k, 2] + x * up - y * radial,
                )
        for k in range(3):
            force, moment, determinant = -sums[k, 0], sums[k, 2] - sums[k, 1] * arm, area * second - first**2
            even, linear = (
                (second * force - first * moment) / determinant,
                (area * moment - first * force) / determinant,
            )
            for node in range(nodes.shape[1]):
                sides[2 * node, k] = loads[design, node, 0, k] + even * moments[node, 0] + linear * moments[node, 1]
                sides[2 * node + 1, k] = loads[design, node, 1, k] - sums[k, 1] * pressure[design, node]
        # The loads are in balance, so three springs stop the rigid motions and take no force.
        corner = len(band) - 2 * len(_ACROSS)
        for held in (corner, corner + 1, len(band) - 1):
            band[held, 0] += 1.0
        for pivot in range(len(band)):
            reach = min(band.shape[1], len(band) - pivot)
            for below in range(1, reach):
                factor, target, source = band[pivot, below] / band[pivot, 0], band[pivot + below], band[pivot, below:]
                for column in range(reach - below):
                    target[column] -= factor * source[column]
                for k in range(3):
                    sides[pivot + below, k] -= factor * sides[pivot, k]
            for k in range(9):
                work[design, k // 3, k % 3] += sides[pivot, k // 3] * sides[pivot, k % 3] / band[pivot, 0]
    return work


def joint_flexibility(model: ShellModel) -> Array:
    """(designs, 4, 4): the `MOTIONS` of the shell's edge under unit forces on each metre of it."""
    ring, t, angle = model.ring, model.edge_thickness, model.meridian.edge_angle
    assert ring
    tangent, normal = np.hstack([np.cos(angle), -np.sin(angle)]), np.hstack([np.sin(angle), np.cos(angle)])
    inner, top = -normal[:, :1] / 2, normal[:, 1:] / 2
    outer, bottom = np.maximum(inner + ring.width / t, 0.01 - inner), np.minimum(top - ring.depth / t, -top - 0.01)
    underside, face = np.minimum(2 * _ACROSS + 1, 1), np.maximum(2 * _ACROSS, 0)
    far = np.stack([inner + (outer - inner) * underside, bottom + (top - bottom) * face], axis=-1)
    near = _ACROSS[:, None] * normal[:, None]
    nodes = near[:, None] + _ALONG[:, None, None] * (far - near)[:, None]
    loads, pressure = np.zeros((*nodes.shape, 3)), np.zeros(nodes.shape[:3])
    along, across = (vector[:, None, :, None] * vector[:, None, None] for vector in (tangent, normal))
    loads[:, 0, :, :, :2] = _EVEN[:, None, None] * along + _PARABOLIC[:, None, None] * across
    loads[:, 0, :, :, 2] = -_LINEAR[:, None] * tangent[:, None]
    pressure[:, -1] = np.where(_ACROSS < 0, 2 * _EVEN, _EVEN * (_ACROSS == 0))
    count = len(t)
    work = _flexibilities(
        nodes.reshape(count, -1, 2), loads.reshape(count, -1, 2, 3), pressure.reshape(count, -1), float(model.poisson)
    )
    per_thickness = np.hstack([t**0, t**0, 1 / t])
    flexibility = np.zeros((count, 4, 4))
    flexibility[:, [[0], [2], [3]], [0, 2, 3]] = work * per_thickness[:, None] * per_thickness[..., None] / model.E
    # Along the hoop, the force spreads from the shell's end as from a slot, and shears the ring down to its bearings.
    spreading = np.log(np.maximum(np.minimum(ring.width, ring.depth) / t, 1)) * 2 / np.pi
    flexibility[:, 1, 1] = ((spreading - bottom * t / ring.width) * 2 * (1 + model.poisson) / model.E)[:, 0]
    return flexibility
