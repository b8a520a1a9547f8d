"""What a shell analysis returns, by either path, in SI base units.

Along the meridian, for each metre of section:

N_phi, N_theta: tension is positive. M_phi, M_theta: positive stretches the inner face.
N_phi_theta, Q: on a cut that faces down the meridian, positive towards greater θ and along the outward normal.
M_phi_theta: positive gives the inner face a positive N_phi_theta.
u_r, u_z, u_theta: of the mid-surface; outward, up, and towards greater θ. rotation: positive lifts the lower end.

At the support:

ring_force: tension is positive. About the middle of the ring's rectangle, a positive ring_moment stretches the
underside and a positive ring_moment_plan the outer face. ring_torsion is used by its size alone.
reaction_r, reaction_z, reaction_theta: on the structure, for each metre of the shell's edge; outward, up, and towards
greater θ. reaction_moment: M_phi at a fixed edge, else zero. Without a ring support the ring's entries are zero.
Under a wall, the reactions are those at its base, and for each metre of that. The rim's entries are those of a curb.
"""

from dataclasses import dataclass, replace

import numpy as np

from domemodel.arrays import Array

FIELDS = (
    "N_phi",
    "N_theta",
    "N_phi_theta",
    "M_phi",
    "M_theta",
    "M_phi_theta",
    "Q",
    "u_r",
    "u_z",
    "u_theta",
    "rotation",
)
EDGE = (
    "ring_force",
    "ring_moment",
    "ring_moment_plan",
    "ring_torsion",
    "reaction_r",
    "reaction_z",
    "reaction_theta",
    "reaction_moment",
    "rim_force",
    "rim_moment",
    "rim_moment_plan",
    "rim_torsion",
)
SINE_TERMS = frozenset({"N_phi_theta", "M_phi_theta", "u_theta", "ring_torsion", "rim_torsion", "reaction_theta"})
"""These vary as sin nθ; the others as cos nθ."""


@dataclass(frozen=True)
class ShellForces:
    """Fourier amplitudes of unfactored cases. A single design has a first axis of length one."""

    s: Array
    """(designs, stations)."""
    harmonics: tuple[int, ...]
    """Harmonic −n is harmonic n turned by a quarter of its wave, so that cos nθ becomes sin nθ."""
    fields: Array
    """(designs, cases, harmonics, FIELDS, stations)."""
    edge: Array
    """(designs, cases, harmonics, EDGE)."""
    wall: "ShellForces | None" = None
    """A wall's own fields, with s down from the ring and the normal outward. Its `edge` is zero."""
    bays: int = 0
    """How many columns the ring stands on."""

    def take(self, designs: Array) -> "ShellForces":
        wall = self.wall.take(designs) if self.wall else None
        return replace(self, s=self.s[designs], fields=self.fields[designs], edge=self.edge[designs], wall=wall)

    def with_wall(self) -> "ShellForces":
        """The same forces with a wall's stations after the shell's."""
        if not self.wall:
            return self
        fields = np.concatenate([self.fields, self.wall.fields], axis=-1)
        return ShellForces(np.hstack([self.s, self.wall.s]), self.harmonics, fields, self.edge)

    def at_harmonics(self, kept: Array) -> "ShellForces":
        """Of a shell without a wall: only the harmonics that this mask keeps."""
        harmonics = tuple(np.array(self.harmonics)[kept].tolist())
        return replace(self, harmonics=harmonics, fields=self.fields[:, :, kept], edge=self.edge[:, :, kept])

    def __sub__(self, other: "ShellForces") -> "ShellForces":
        wall = self.wall - other.wall if self.wall and other.wall else None
        return replace(self, fields=self.fields - other.fields, edge=self.edge - other.edge, wall=wall)

    def angles(self) -> Array:
        """Enough of them to find the least and the greatest of any quantity around the dome."""
        if self.bays:
            from_a_column = np.pi / self.bays * np.linspace(0, 1, 9) ** 1.5
            is_even = not any(n % self.bays for n in self.harmonics)
            return np.add.outer(2 * np.pi / self.bays * np.arange(1 if is_even else self.bays), from_a_column).ravel()
        highest = max(map(abs, self.harmonics))
        steps, halves = 2 * highest if highest < 2 else 4 * max(highest, 6), 1 + (min(self.harmonics) < 0)
        return np.linspace(0, halves * np.pi, halves * steps + 1)

    def around(self, theta: Array) -> tuple[Array, Array]:
        """`fields` and `edge` with the axis of harmonics summed into an axis of angles."""
        phase = np.multiply.outer(np.asarray(theta, float), np.abs(self.harmonics))
        phase = (phase - np.pi / 2 * (np.array(self.harmonics) < 0))[..., None]

        def waves(names: tuple[str, ...]) -> Array:
            return np.where([name in SINE_TERMS for name in names], np.sin(phase), np.cos(phase))

        fields = np.matmul(waves(FIELDS).transpose(2, 0, 1), self.fields.swapaxes(2, 3)).swapaxes(2, 3)
        return fields, np.einsum("thq,dchq->dctq", waves(EDGE), self.edge)

    def at(self, name: str, case: int = 0, theta: float = 0.0) -> Array:
        """One quantity of the first design, on the meridian at θ."""
        fields, edge = self.around(np.array([theta]))
        return fields[0, case, 0, FIELDS.index(name)] if name in FIELDS else edge[0, case, 0, EDGE.index(name)]


def bare_scale(name: str) -> float:
    """The factor from a quantity's SI base unit to its unit in a result."""
    return 1.0 if name.startswith("u_") else 180 / np.pi if name == "rotation" else 1e-3
