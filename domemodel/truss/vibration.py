"""The free vibration of a truss: the masses that both solution paths take, and the modes that they return, in SI."""

from dataclasses import dataclass

from domemodel.arrays import Array


@dataclass(frozen=True, eq=False)
class Inertia:
    """Each mass moves with its member or joint in all three directions."""

    per_length: Array
    """Of each member, in kg/m."""
    at_joints: Array
    """At each joint, in kg."""


@dataclass(frozen=True, eq=False)
class Modes:
    """Natural modes of the unloaded truss, the lowest first. Each is scaled to a generalised mass of 1 kg."""

    frequencies: Array
    """In Hz. A frequency that two modes share stands twice."""
    shapes: Array
    """(modes, joints, 3)."""
    inertia_loads: Array
    """(modes, joints, 3): mass times the mode's movement, with each member's part shared between its joints."""
    free_mass: Array
    """Along x, y and z: the sum of the effective masses of all the modes that the truss has."""

    @property
    def participation(self) -> Array:
        """(modes, 3): for a ground motion along x, y and z. Its square is the mode's effective mass."""
        return self.inertia_loads.sum(axis=1)
