"""The earthquake cases of a truss. They come from its modes, and so depend on its sections."""

from collections.abc import Sequence

from closedform.truss.direct import Stiffness
from closedform.truss.vibration.lumped import lumped_modes
from designcodes.actions.modal_cases import modal_cases, moving_masses, needed_modes
from designcodes.actions.truss_cases import Case
from domemodel.arrays import Array

_FIRST_COUNT = 100


def with_modal_cases(cases: Sequence[Case], stiffness: Stiffness, own_masses: Array, margin: float) -> list[Case]:
    """The cases, with each earthquake's in place of its stand-in. `own_masses` are in kg at each joint."""
    shaken = []
    for case in cases:
        if not (motion := case.arrangement.earthquake):
            shaken.append(case)
            continue
        masses, count, needed = own_masses + moving_masses(cases, motion), _FIRST_COUNT, None
        while needed is None:
            modes, is_whole = lumped_modes(stiffness, masses, count)
            needed = needed_modes(modes, (0, 1, 2) if motion.vertical else (0, 1))
            needed, count = len(modes.frequencies) if needed is None and is_whole else needed, 3 * count
        shaken += modal_cases(case, modes, needed, masses, margin)
    return shaken
