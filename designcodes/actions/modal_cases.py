"""From the natural modes of a truss to the load cases of a response spectrum analysis.

The complete quadratic combination of responses r is √(rᵀρr). The modes' loads are mixed here by a root of ρ, so that
it is simply the root of the squares of the cases' responses. That is the greatest response to Σ w·case over all w of
length 1, so each member's worst state is an ordinary combination, which a nonlinear analysis can follow.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from designcodes.actions.truss_cases import Case
from domemodel.arrays import Array
from domemodel.loads.arrangement import Step
from domemodel.loads.spectrum import RIGID_FREQUENCY, GroundMotion, Spectrum, correlation
from domemodel.truss.vibration import Modes
from domemodel.units import GRAVITY

ENOUGH_MASS = 0.9
_NEGLIGIBLE = 1e-9


def moving_masses(cases: Sequence[Case], motion: GroundMotion | None = None) -> Array:
    """At each joint in kg, without the members' own: the dead loads, and what else an earthquake shakes.

    Of a load that lies in several ways, the first is taken. An operating pressure has no mass.
    """
    weights = np.zeros(len(cases[0].loads))
    for name, case in {case.action.load: case for case in reversed(cases)}.items():
        share = motion.mass_share(name, case.action.kind) if motion else case.action.kind == "dead"
        weights += share * (not case.action.may_be_absent) * np.maximum(-case.loads[:, 2], 0)
    return weights / GRAVITY


def needed_modes(modes: Modes, axes: Sequence[int]) -> int | None:
    """How many of the lowest hold 90% of the mass along each axis, or are flexible. None if these are too few."""
    frequencies = modes.frequencies
    held = np.cumsum(modes.participation[:, axes] ** 2, axis=0) >= ENOUGH_MASS * modes.free_mass[list(axes)]
    is_enough = np.append(False, held[:-1].all(axis=1)) | (frequencies > RIGID_FREQUENCY)
    starts_a_frequency = np.append(True, np.diff(frequencies) > 1e-6 * frequencies[1:])
    return int(np.argmax(enough)) if (enough := is_enough & starts_a_frequency).any() else None


def _along(
    axis: int, spectrum: Spectrum, damping: float, modes: Modes, count: int, masses: Array
) -> tuple[Array, Step]:
    """(cases, joints, 3) for one component. The last is the mass that the modes leave out, taken statically."""
    participation, periods = modes.participation[:count, axis], 1 / modes.frequencies
    acting = np.flatnonzero(participation**2 > _NEGLIGIBLE * masses.sum())
    moved = participation[acting, None, None] * modes.inertia_loads[acting]
    left_out = np.outer(masses, np.eye(3)[axis]) - moved.sum(axis=0)
    longest_left = periods[count] if count < len(periods) else 0.0
    static = GRAVITY * spectrum.at(np.linspace(0, longest_left, 50)).max() * left_out
    values, vectors = np.linalg.eigh(correlation(modes.frequencies[acting], damping))
    root = (vectors * np.sqrt(np.maximum(values, 0)))[:, values > _NEGLIGIBLE][:, ::-1]
    root = root * np.where(root.T @ participation[acting] ** 2 < 0, -1, 1)
    mixed = np.tensordot(root.T * GRAVITY * spectrum.at(periods[acting]), moved, 1)
    share = (participation**2).sum() / modes.free_mass[axis] if modes.free_mass[axis] else 0.0
    step = Step(f"mass in the modes, {'xyz'[axis]}", f"{count} modes; the rest is taken statically", 100 * share, "%")
    return np.concatenate([mixed, static[None]]), step


def modal_cases(stand_in: Case, modes: Modes, count: int, masses: Array, margin: float) -> list[Case]:
    """In place of the earthquake's `stand_in`. `masses` are at the joints, the members' included."""
    motion = stand_in.arrangement.earthquake
    assert motion
    components, steps = [], [Step("mass", "members, dead loads and mass_of", masses.sum(), "kg")]
    steps.append(Step("longest period", "with the masses at the joints", 1 / modes.frequencies[0], "s"))
    for axis, spectrum in enumerate([motion.horizontal] * 2 + [motion.vertical] * bool(motion.vertical)):
        assert spectrum
        loads, step = _along(axis, spectrum, motion.damping, modes, count, masses)
        components.append(loads)
        steps.append(step)
    shear = min(float(np.linalg.norm(components[axis][..., axis].sum(axis=1))) for axis in (0, 1))
    scale = max(motion.minimum_shear * GRAVITY * masses.sum() / (shear or np.inf), 1.0)
    steps.append(
        Step(
            "base shear",
            "by CQC" + f", times {scale:.3f} to reach the static one" * bool(scale > 1),
            scale * shear / 1e3,
            "kN",
        )
    )
    arrangement = replace(stand_in.arrangement, working=(*stand_in.arrangement.working, *steps))

    def case(name: str, description: str, group: str, loads: Array) -> Case:
        action, own = replace(stand_in.action, modal_group=group), replace(arrangement, description=description)
        return Case(f"{stand_in.action.load} {name}", stand_in.kind, action, own, margin * loads)

    cases = []
    for along, loads in zip("xyz", components, strict=False):
        loads = loads * (1.0 if along == "z" else scale * motion.both_directions)
        words = f"a mixture of the modes' inertia loads along {along}; these cases add by their squares"
        cases += [case(f"{along}{number}", words, "modes", one) for number, one in enumerate(loads[:-1], 1)]
        cases.append(case(f"{along} static", f"the mass that the modes leave out, along {along}", "modes", loads[-1]))
    if motion.added_vertical:
        weight = np.outer(masses, [0, 0, -GRAVITY * motion.added_vertical])
        cases.append(case("Ev", f"the weight times {motion.added_vertical:.3f}, up or down", "vertical", weight))
    return [case for case in cases if case.loads.any()]
