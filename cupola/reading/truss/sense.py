"""Whether a valid truss makes sense. A wrong unit, a wrong axis or a stray layer gives one that solves, and is wrong.

What a file gave is refused where the cause is plain. What the user typed is refused only if it cannot be meant.
"""

from collections.abc import Iterator

import numpy as np

from cupola.reading.geometry.tidying import clusters, place
from cupola.reading.tables.units import ASSUMED
from cupola.reading.truss.drawn import OWN_UNIT
from domemodel.errors import InputError
from domemodel.readings import FileReading
from domemodel.truss.explicit import ExplicitTruss
from domemodel.truss.feet import TURNED
from domemodel.truss.model import Truss, listing
from domemodel.truss.problem import TrussProblem
from domemodel.truss.standing import likely_up_axis

_SLENDER = 5
"""The least length of a typical member, in its own widths."""
_USUAL_SIZES = (1.0, 500.0)
"""In m. A structure of another size is in doubt, unless its unit was stated."""
_SMALL = 2.5
"""In m. A dome in metres that is read in inches is smaller."""
_ALUMINIUM = (2500, 2950)
_MASS_AGREEMENT = (0.8, 1.25)
"""A section's mass over its area times the material's density."""


def doubts_about(problem: TrussProblem) -> list[str]:
    """Warnings. Raises an `InputError` that names the likely cause for what cannot be right."""
    doubts = list(_masses(problem))
    if isinstance(problem.structure, ExplicitTruss):
        source = next((reading for reading in problem.readings if reading.unit), None)
        truss = problem.structure.build()
        doubts += [
            *_parts(truss, source, problem.structure.import_notes),
            *_size(problem, truss, source),
            *_way_up(problem.structure, truss, source),
        ]
    return doubts


def _masses(problem: TrussProblem) -> Iterator[str]:
    is_read = any(column.taken_as == "mass_per_length" for reading in problem.readings for column in reading.columns)
    material = problem.material
    for section in problem.structure.catalogue or ():
        density = (section.mass_per_length or 0) / section.properties[0] or material.density
        is_aluminium = material.E and _ALUMINIUM[0] < density < _ALUMINIUM[1]
        if not (is_aluminium or _MASS_AGREEMENT[0] < density / material.density < _MASS_AGREEMENT[1]):
            fault = (
                f'the mass and the area of "{section.name}" give a density of {density:,.0f} kg/m³, and the material '
                f"has {material.density:,.0f}. Check the units of both (kg/m or lb/ft), or give material.density."
            )
            if is_read and density < material.density and not material.E:
                raise InputError(f"structure.catalogue: {fault}")
            yield fault[0].upper() + fault[1:]
            return


def _parts(truss: Truss, source: FileReading | None, notes: tuple[str, ...]) -> Iterator[str]:
    """A part that no member joins to the rest is usually a border, a grid or a second view."""
    parts = clusters(truss.members, len(truss.nodes))[truss.members[:, 0]]
    is_drawn = bool(source and not source.columns)
    cure = "Join it to the rest, or remove it."
    if is_drawn:
        cure = 'If it is a border or a grid, freeze its layer, or choose: geometry = { file = "…", layers = ["…"] }.'
    cure = " ".join([cure, *(note for note in notes if "not merged" in note or "not connected" in note)][:3])
    if parts.max():
        held = truss.fixed[truss.members].any(axis=(1, 2))
        supported, loaded = (np.bincount(parts, marks) > 0 for marks in (held, ~truss.idle))
        apart = np.flatnonzero(parts != np.bincount(parts).argmax())
        fault = f"has {parts.max() + 1} parts that no member joins. Outside the largest: {_described(truss, apart)}."
        fault += f" {cure}"
        if not supported.all() or (is_drawn and not loaded.all()):
            raise InputError(f"structure {fault}")
        yield f"The truss {fault}"
    is_loose_end = (np.bincount(truss.members.ravel()) == 1) & ~truss.fixed.any(axis=1)
    if is_drawn and len(stray := np.flatnonzero(is_loose_end[truss.members].any(axis=1))):
        fault = f"has lines that end in the air: {_described(truss, stray)}. {cure}"
        if not truss.joint_stiffness:
            raise InputError(f"structure {fault}")
        yield f"The truss {fault}"


def _described(truss: Truss, members: np.ndarray) -> str:
    groups = [f'"{name}"' for group in np.unique(truss.groups[members]) if (name := truss.group_names[group])]
    start = place(truss.nodes[truss.members[members[0], 0]])
    layers = f" of the layer or group {listing(groups, 4)}" * bool(groups)
    return f"{len(members):,} member{'s' * (len(members) > 1)}{layers}, starting at {start}"


def _size(problem: TrussProblem, truss: Truss, source: FileReading | None) -> Iterator[str]:
    extent, length = float(np.ptp(truss.nodes, axis=0).max()), float(np.median(truss.lengths))
    if problem.structure.has_fixed_sizes:
        widths, which = problem.fixed_sections(truss.group_count).width[truss.groups], "their section"
    else:
        widths, which = problem.offered_sections(2).width.min(), "the narrowest section"
    slenderness = float(np.median(truss.lengths / widths))
    cause = "Check the units of the joints and of the sections or areas: a bare number is in m or m²."
    if source:
        key = "the unit in the columns' titles" if source.unit_source.endswith(("title", "units")) else "geometry_unit"
        unit = "inches" if source.unit == "in" else source.unit
        cause = f"{source.file} was read in {unit} ({source.unit_source}). If that is wrong, give {key}."
    areas = next((one for reading in problem.readings for one in reading.columns if one.taken_as == "area"), None)
    if areas and areas.unit_source == ASSUMED:
        cause += f' The column "{areas.title}" gives no unit, and was read in {areas.unit}.'
    if slenderness < _SLENDER:
        fault = (
            f"is {extent:.3g} m across, and its members, typically {1e3 * length:,.4g} mm long, are "
            f"{'shorter than' if slenderness < 1 else f'only {slenderness:.2g} times'} the width of {which}. {cause}"
        )
        if source or slenderness < 1:
            raise InputError(f"structure {fault}")
        yield f"The truss {fault}"
    elif source and source.unit_source in (OWN_UNIT, ASSUMED):
        if not _USUAL_SIZES[0] <= extent <= _USUAL_SIZES[1]:
            raise InputError(f"structure is {extent:,.4g} m across. {cause} If it is right, state it in the same way.")
        if extent < _SMALL and source.unit != "m":
            yield f"The truss is only {extent:.3g} m across. {cause}"


def _way_up(structure: ExplicitTruss, truss: Truss, source: FileReading | None) -> Iterator[str]:
    supports = np.flatnonzero(truss.fixed.sum(axis=1) >= min(2, truss.fixed.sum(axis=1).max()))
    axis = likely_up_axis(truss.nodes, supports)
    if structure.up_axis:
        if axis and any(note.startswith(TURNED) for note in structure.import_notes):
            yield "Turned as up_axis says, the truss does not stand on its supports. See it with cupola inspect."
    elif axis:
        fault = (
            f"{'hangs upside down' if axis == '-z' else 'lies on its side'}: Cupola takes z as up, and it would stand "
            f'like a dome if {axis} were. Give up_axis = "{axis}" in [structure], or up_axis = "z" if it is meant so.'
        )
        if source:
            raise InputError(f"structure {fault}")
        yield f"The truss {fault}"
    elif source and np.ptp(truss.nodes, axis=0).all() and truss.nodes[supports, 2].min() > truss.nodes[:, 2].mean():
        yield f"The supports lie above most of the truss. If z does not point up in {source.file}, give up_axis."
