"""A shell of revolution under rotations of any size, after Reissner. Every integral is for one radian of the hoop.

A node's unknowns are u_r, u_z and the rotation β by which the meridian grows steeper. Loads keep their direction.
"""

from copy import copy
from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from fem.continuation import State
from fem.shell_collapse.profile import SLOPES, VALUES, Hoop, Profile
from fem.shell_collapse.sections import Sections
from fem.tangent import Assembler

_SUPPORT = 1e4
"""The stiffness of a support over E·r, which is at least that of any cell of the shell."""


@dataclass(frozen=True, eq=False)
class Loads:
    growing: Array
    """(nodes, 3): what is multiplied by the load factor."""
    steady: Array
    """The same, for what stays as it is beyond a factor of 1, as a prestress does."""
    free_strains: Array
    """The free expansion of shell and curb, and that of the shell's outer face less its inner. They are steady too."""


class RevolvedShell:
    """A structure whose path can be traced."""

    longest_step, shortest_snap = 0.01, 2e-4

    def __init__(self, profile: Profile, sections: Sections, loads: Loads, modulus: float) -> None:
        self._profile, self._sections, self._loads = profile, sections, loads
        self._is_settled = False
        corners = profile.points[profile.cells]
        tangents, self._radii = SLOPES @ corners, (VALUES @ corners)[..., 0]
        lengths = np.linalg.norm(tangents, axis=2)
        self._weights, self._tangents = lengths * self._radii, tangents / lengths[..., None]
        self._angles = np.arctan2(-tangents[..., 1], tangents[..., 0])
        rows = np.zeros((*lengths.shape, 5, 3, 3))
        rows[:, :, 0, :, 0] = rows[:, :, 1, :, 2] = VALUES
        for freedom in range(3):
            rows[:, :, 2 + freedom, :, freedom] = SLOPES / lengths[..., None]
        self._rows = rows.reshape(*lengths.shape, 5, 9)
        """From a cell's unknowns to u_r and β, and to the derivatives of u_r, u_z and β along the meridian."""
        self._places = (3 * profile.cells[..., None] + np.arange(3)).reshape(-1, 9)
        self._assembler = Assembler(self._places)
        self._swelling = np.zeros((*lengths.shape, 5))
        in_shell = slice(len(profile.s) // 2)
        self._swelling[in_shell, :, :2] = loads.free_strains[0]
        self._swelling[in_shell, :, 2:4] = loads.free_strains[1] / profile.thickness[in_shell, :, None]
        spring = _SUPPORT * modulus * profile.points[-1, 0] * np.diag([1, 1, profile.thickness.max() ** 2])
        on_axis = np.diag([1, 0, 1]) * (profile.points[0, 0] == 0)
        self._springs = {0: spring @ on_axis, len(profile.points) - 1: spring @ profile.held.T @ profile.held}

    def settled(self) -> "RevolvedShell":
        """The same shell, on which the steady loads stay at their full size whatever the factor."""
        shell = copy(self)
        shell._is_settled = True
        return shell

    def _steady_factor(self, factor: float) -> float:
        return 1.0 if self._is_settled else factor

    def unloaded(self) -> State:
        return self._state(np.zeros(3 * len(self._profile.points)), 0.0)

    def move(self, state: State, change: Array, factor: float, settled: State) -> State:
        return self._state(state.unknowns + change, factor)

    def gauge(self, change: Array) -> Array:
        """The rotations, and the hoop strains of the nodes off the axis."""
        return np.append(change[2::3], change[3::3] / self._profile.points[1:, 0])

    def weakest_place(self, state: State) -> float:
        """s where the material is nearest to its greatest strain, or in an elastic shell where it bends most."""
        strains, s = self._strains(state.unknowns)[0], self._profile.s
        damage = self._sections.damage(strains - self._steady_factor(state.factor) * self._swelling)
        worst = int(damage.argmax() if damage.any() else np.abs(strains[: len(s) // 2, :, 2]).argmax())
        return float(s[worst : worst + 2].mean())

    def _strains(self, unknowns: Array) -> tuple[Array, Array, Array, Array]:
        """The five strains, their derivatives by the five values of `_rows`, and the turned tangent and normal."""
        values = (self._rows @ unknowns[self._places][:, None, :, None])[..., 0]
        outward, turn, moved = values[..., 0], values[..., 1], values[..., 2:4]
        cos, sin = np.cos(self._angles + turn), np.sin(self._angles + turn)
        tangent, normal = np.stack([cos, -sin], axis=-1), np.stack([sin, cos], axis=-1)
        stretch = np.vecdot(moved, tangent) - 2 * np.sin(turn / 2) ** 2
        shear = np.vecdot(moved, normal) + np.sin(turn)
        hoop_bending = (sin + self._tangents[..., 1]) / self._radii
        strains = np.stack([stretch, outward / self._radii, values[..., 4], hoop_bending, shear], axis=-1)
        gradient = np.zeros((*cos.shape, 5, 5))
        gradient[..., 0, 1], gradient[..., 0, 2:4] = -shear, tangent
        gradient[..., 1, 0], gradient[..., 2, 4], gradient[..., 3, 1] = 1 / self._radii, 1, cos / self._radii
        gradient[..., 4, 1], gradient[..., 4, 2:4] = 1 + stretch, normal
        return strains, gradient, tangent, normal

    def _state(self, unknowns: Array, factor: float) -> State:
        steady, steady_rate = self._steady_factor(factor), float(not self._is_settled)
        strains, gradient, tangent, normal = self._strains(unknowns)
        elastic = strains - steady * self._swelling
        forces, stiffness = self._sections.respond(elastic)
        along, hoop_moment, across = forces[..., 0], forces[..., 3], forces[..., 4]
        local = gradient.mT @ stiffness @ gradient
        local[..., 1, 1] -= along * (1 + strains[..., 0]) + across * strains[..., 4]
        local[..., 1, 1] -= hoop_moment * normal[..., 0] / self._radii
        mixed = across[..., None] * tangent - along[..., None] * normal
        local[..., 1, 2:4] += mixed
        local[..., 2:4, 1] += mixed
        weighted = (self._rows * self._weights[..., None, None]).reshape(len(local), -1, 9).mT
        matrices = weighted @ (local @ self._rows).reshape(len(local), -1, 9)
        restrained = (stiffness @ self._swelling[..., None])[..., 0] * steady_rate
        on_cells = weighted @ (gradient.mT @ np.stack([-forces, restrained], axis=-1)).reshape(len(local), -1, 2)
        unbalanced, growth = self._on_nodes(on_cells[..., 0]), self._on_nodes(on_cells[..., 1])
        unbalanced += factor * self._loads.growing + steady * self._loads.steady
        growth += self._loads.growing + steady_rate * self._loads.steady

        at_nodes = unknowns.reshape(-1, 3)
        attached = [(node, spring @ at_nodes[node], spring, np.zeros(3)) for node, spring in self._springs.items()]
        attached += [
            (hoop.node, *self._hoop(hoop, at_nodes[hoop.node], steady, steady_rate)) for hoop in self._profile.hoops
        ]
        for node, force, matrix, swelling in attached:
            cell = min(node // 2, len(matrices) - 1)
            own = slice(3 * (node - 2 * cell), 3 * (node - 2 * cell) + 3)
            unbalanced[node] -= force
            growth[node] += swelling
            matrices[cell, own, own] += matrix
        factorisation = self._assembler.factorise(matrices)
        correction, rate = factorisation.solve(np.column_stack([unbalanced.ravel(), growth.ravel()])).T
        exhausted = bool(self._sections.damage(elastic).max() > 1)
        return State(factor, unknowns, correction, rate, factorisation.positive, exhausted, factorisation.solve)

    def _on_nodes(self, on_cells: Array) -> Array:
        return np.bincount(self._places.ravel(), on_cells.ravel()).reshape(-1, 3)

    def _hoop(self, hoop: Hoop, motion: Array, steady: float, steady_rate: float) -> tuple[Array, Array, Array]:
        """The forces that a ring puts up against its node, their stiffness, and the load of its swelling."""
        outward, up, areas = hoop.fibres.T
        radii, cos, sin = self._profile.points[hoop.node, 0] + outward, np.cos(motion[2]), np.sin(motion[2])
        swelling = self._loads.free_strains[0] * (hoop is self._profile.rim)
        turned = outward * cos + up * sin
        stress, slope = self._sections.hoop_fibres(hoop, (motion[0] + turned - outward) / radii - steady * swelling)
        gradient = np.array([np.ones(len(up)), 0 * up, up * cos - outward * sin])
        stiffness = gradient * (slope * areas / radii) @ gradient.T
        stiffness[2, 2] -= stress * areas @ turned
        return gradient @ (stress * areas), stiffness, gradient @ (slope * areas) * swelling * steady_rate
