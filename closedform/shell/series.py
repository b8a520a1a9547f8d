"""Any harmonic of any shell of revolution: Sanders's thin-shell theory by a Ritz series of Legendre polynomials.

Above the first harmonic a membrane state cannot meet the conditions at a free rim or a sliding edge, so the loads that
vary around the dome are solved this way.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from closedform.shell.basis import Basis, stack_fields
from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel


@functools.cache
def _derivatives(terms: int) -> Array:
    """(4, terms, terms): the Legendre coefficients of each term's derivatives of order 0 to 3.

    The terms are twice-integrated Legendre polynomials, which keeps the bending stiffness well conditioned.
    """
    shapes = np.eye(terms)
    shapes[:, 2:] = legendre.legint(np.eye(terms - 2), 2, lbnd=-1)
    return np.array([np.pad(legendre.legder(shapes, order), ((0, order), (0, 0))) for order in range(4)])


@functools.cache
def _gauss(points: int) -> tuple[Array, Array]:
    return legendre.leggauss(points)


def term_count(model: ShellModel) -> int:
    """Enough terms to resolve the edge waves, and the steep gradients around a small opening."""
    meridian = model.meridian
    length = meridian.edge - meridian.top
    waves = np.max(length / model.decay_length(meridian.edge))
    count = 14 + 3.5 * np.sqrt(waves) + (0 if np.all(meridian.curvature) else 6)
    if meridian.opening_radius:
        count += 2.5 * np.sqrt(np.max(length / meridian.top))
    return int(min(count, 90))


@dataclass(frozen=True)
class _Points:
    """Geometry and terms at points on the meridian. Each array broadcasts to (shells, points, terms)."""

    r: Array
    sin: Array
    cos: Array
    curvature: Array
    terms: Sequence[Array]

    @classmethod
    def at(cls, model: ShellModel, s: Array, count: int) -> "_Points":
        meridian = model.meridian
        half = (meridian.edge - meridian.top) / 2
        values = legendre.legvander((s - meridian.top) / half - 1, count - 1)
        terms = [values @ matrix / half[..., None] ** order for order, matrix in enumerate(_derivatives(count))]
        angle = meridian.angle(s)[..., None]
        return cls(meridian.r(s)[..., None], np.sin(angle), np.cos(angle), meridian.curvature[..., None], terms)

    def motions(self) -> Array:
        """(shells, 4, points, unknowns): u_r, u_theta, u_z, rotation. The unknowns are along, around and normal."""
        f, slope, zero = self.terms[0], self.terms[1], np.zeros_like(self.terms[0])
        return _blocks(
            [
                [f * self.cos, zero, f * self.sin],
                [zero, f, zero],
                [-f * self.sin, zero, f * self.cos],
                [-self.curvature * f, zero, slope],
            ]
        )

    def strains(self, n: int) -> Array:
        """(shells, 6, points, unknowns): stretch along, around and in shear, then the three changes of curvature."""
        f, slope, bend = self.terms[:3]
        k, wave, spread, k2 = self.curvature, n / self.r, self.cos / self.r, self.sin / self.r
        zero, skew = np.zeros_like(f), (k2 - k) / 2
        return _blocks(
            [
                [slope, zero, k * f],
                [spread * f, wave * f, k2 * f],
                [-wave * f, slope - spread * f, zero],
                [-k * slope, zero, bend],
                [-k * spread * f, -wave * k2 * f, spread * slope - wave**2 * f],
                [wave * (k - skew) * f, (k2 + skew) * (spread * f - slope), 2 * wave * (spread * f - slope)],
            ]
        )


def _blocks(rows: list[list[Array]]) -> Array:
    return np.stack([np.concatenate(row, axis=-1) for row in rows], axis=1)


def _elasticity_root(model: ShellModel) -> Array:
    """(shells, 6, 6): R such that RᵀR is the section's stiffness."""
    nu, root = model.poisson, np.zeros((len(model.thickness), 6, 6))
    plane = np.linalg.cholesky([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]]).T
    root[:, :3, :3] = np.sqrt(model.E * model.thickness / (1 - nu**2))[..., None] * plane
    root[:, 3:, 3:] = np.sqrt(model.bending_stiffness)[..., None] * plane
    return root


def _axis_conditions(motions: Array, n: int) -> list[Array]:
    """What must vanish on the axis for the displacements of a closed crown to have one value."""
    u_r, u_theta, u_z, rotation = motions.swapaxes(0, 1)
    if n == 1:
        return [u_r + u_theta, u_z]
    return [u_r, u_theta, rotation] if n == 0 else [u_r, u_theta, u_z, rotation]


class Series:
    """The parts of the solution that all harmonics of a batch of shells share."""

    def __init__(self, model: ShellModel, s: Array, count: int | None = None) -> None:
        self.model, count = model, count or term_count(model)
        meridian = model.meridian
        half, (nodes, weights) = (meridian.edge - meridian.top) / 2, _gauss(count + 4)
        self.nodes = meridian.top + half * (nodes + 1)
        self.weights = half * weights * meridian.r(self.nodes)
        self.inside = _Points.at(model, self.nodes, count)
        self.inside_motions = self.inside.motions()
        self.ends = _Points.at(model, np.hstack([meridian.top, meridian.edge]), count).motions()
        self.motions = _Points.at(model, s, count).motions()
        # Strains are ratios that are 0/0 on the axis. The second set of points gives the moment's slope.
        away = s if meridian.opening_radius else np.maximum(s, model.thickness / 2)
        self.step = 1e-5 * model.decay_length(away)
        self.outputs, self.ahead = (_Points.at(model, each, count) for each in (away, away + self.step))
        self.root = _elasticity_root(model)

    def basis(self, cases: dict[int, ShellCase], n: int) -> Basis:
        """The loaded solutions have a clamped edge. The other four give the edge each unit motion in turn."""
        model, shells = self.model, len(self.root)
        strains = self.inside.strains(n) * np.sqrt(self.weights)[:, None, :, None]
        unknowns = strains.shape[-1]
        weighted = (self.root @ strains.reshape(shells, 6, -1)).reshape(shells, -1, unknowns)
        scale = (model.E * model.thickness)[..., None]
        held = [*self.ends[:, :, 1].swapaxes(0, 1)]
        if not model.meridian.opening_radius:
            held += _axis_conditions(self.ends[:, :, 0], n)
        rows = np.stack(held, axis=1)
        corner = np.zeros((shells, len(held), len(held)))
        system = np.block([[weighted.swapaxes(1, 2) @ weighted / scale, rows.swapaxes(1, 2)], [rows, corner]])
        sides = np.zeros((shells, unknowns + len(held), len(cases) + 4))
        sides[:, unknowns : unknowns + 4, len(cases) :] = np.eye(4)
        for column, case in enumerate(cases.values()):
            for row, load in zip((0, 2), case.harmonic_traction(model, self.nodes, n), strict=True):
                sides[:, :unknowns, column] += ((load * self.weights)[:, None] @ self.inside_motions[:, row])[:, 0]
        sides[:, :unknowns] /= scale
        solution = np.linalg.solve(system, sides)
        edge_forces = -scale * solution[:, unknowns : unknowns + 4].swapaxes(1, 2) / model.meridian.base_radius
        return Basis(n, self._fields(solution[:, :unknowns], n), edge_forces, tuple(cases))

    def _fields(self, amounts: Array, n: int) -> Array:
        stiffness = self.root.swapaxes(1, 2) @ self.root

        def resultants(points: _Points) -> Array:
            return np.einsum("dij,djsc->idcs", stiffness, points.strains(n) @ amounts[:, None])

        N_phi, N_theta, shear, M_phi, M_theta, twist = resultants(self.outputs)
        r, cos = self.outputs.r.swapaxes(1, 2), self.outputs.cos.swapaxes(1, 2)
        Q = (M_phi - resultants(self.ahead)[3]) / self.step[:, None] - ((M_phi - M_theta) * cos + n * twist) / r
        u_r, u_theta, u_z, rotation = (self.motions @ amounts[:, None]).transpose(1, 0, 3, 2)
        named = {
            "N_phi": N_phi,
            "N_theta": N_theta,
            "N_phi_theta": shear,
            "M_phi": M_phi,
            "M_theta": M_theta,
            "M_phi_theta": twist,
            "Q": Q,
            "u_r": u_r,
            "u_theta": u_theta,
            "u_z": u_z,
            "rotation": rotation,
        }
        return stack_fields(Q[:, 0], (Q.shape[1], named))
