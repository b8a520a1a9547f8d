"""Why no design passes, and which bound to relax."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.fields import Range, bounds
from domemodel.results import Check
from domemodel.shell.model import LONGEST_TAPER
from domemodel.shell.structure import DIMENSIONS, ShellStructure
from optimizer.shell.search.grid import unit_of

FACTORS = (1.1, 1.25, 1.5, 2.0, 3.0)


def _moves(structure: ShellStructure, sizes: Array, factor: float) -> Iterator[tuple[str, str, Array]]:
    """Each bound moved outward by the factor: what to do, the new value, and the design that stands on it."""
    half = structure.span / 2
    highest = structure.shape.highest_rise * half
    possible: dict[str, tuple[float, float]] = {
        "rise": (half / 50, highest),
        "radius": (half, 25 * half),
        "thickness": (0.01, structure.span / 5),
    }
    possible |= {"ring.prestress": (0, np.inf), "rim.width": (0.01, structure.opening_radius)}
    possible["thickening.length"] = (0.1, LONGEST_TAPER * (half - structure.opening_radius))
    for key, given in structure.variables.items():
        if key == "wall.height":  # It is what the dome is for.
            continue
        axis, (low, high) = 0 if key == "radius" else DIMENSIONS.index(key), bounds(given)
        for verb, end, old, wanted in (("Raise", "max", high, high * factor), ("Lower", "min", low, low / factor)):
            value = float(np.clip(float(f"{wanted:.2g}"), *possible.get(key, (0.01, structure.span / 3))))
            if value != old:
                moved = sizes.copy()
                moved[axis] = structure.rise_of(value) if key == "radius" else value
                place, (unit, size) = key + (f".{end}" if isinstance(given, Range) else ""), unit_of(key)
                yield f"{verb} structure.{place}", f"{value / size:g} {unit}", moved


def advice(
    structure: ShellStructure, sizes: Array, blocking: Sequence[Check], checks_of: Callable[[Array, bool], list[Check]]
) -> tuple[list[str], list[str]]:
    """The faults and the cures. `blocking` holds the failing checks of the nearest design, the worst first.

    `checks_of` gives those of any sizes, with or without the analysis of buckling, which takes longest.
    Want of room is named before all else: where no bars fit, the other checks fail for that reason.
    """
    blocking = sorted(blocking, key=lambda check: not check.name.startswith("cover and room"))
    worst, others = blocking[0], ", ".join(f'"{check.name}"' for check in blocking[1:])
    subject = "The nearest design" if structure.ranges else "The design"
    faults = [f'{subject} fails "{worst.name}" ({worst.clause}) with a utilisation of {worst.shown}.']
    faults += [f"It also fails {others}."] if others else []
    beam, cures = structure.ring if worst.part == "ring" else structure.rim, []
    meshes = structure.wall.reinforcement if structure.wall and worst.part == "wall" else structure.reinforcement
    given = (beam and (beam.bars or beam.stirrups)) if worst.part in ("ring", "rim") else meshes
    if given and ", " in worst.name:
        cures.append("The bars are given in the file. Leave them out to have them chosen.")
    elif worst.name.startswith(("cover", "bar spacing", "most steel")):
        cures.append("The bars do not fit: see design.cover, and the lists of diameters and spacings.")
    trials = []
    for factor in FACTORS:
        for action, value, moved in _moves(structure, sizes, factor):
            try:
                checks = checks_of(moved, worst.name == "buckling")
                checks = (
                    checks_of(moved, True) if worst.name != "buckling" and all(c.passes for c in checks) else checks
                )
            except InputError:  # The built-in wind coefficients do not cover every rise.
                continue
            own = max((check.utilisation for check in checks if check.name == worst.name), default=0.0)
            trials.append((not all(check.passes for check in checks), max(own, 1.0), factor, own, action, value))
        if trials and not min(trials)[0]:
            break
    if trials and (best := min(trials))[3] < 0.999 * worst.utilisation:
        fails, _, _, own, action, value = best
        outcome = f"that check falls to {own:.2f}, and others may need more" if fails else "every check passes"
        cures.append(f"{action}: at {value} {outcome}.")
    return faults, cures
