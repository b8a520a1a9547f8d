"""A design as a problem that leaves nothing to choose."""

from typing import Any

from domemodel.shell.problem import ShellProblem
from domemodel.shell.results import RingDesign, ShellDesign, SpacedBars, Zone


def _spaced(bars: SpacedBars) -> dict[str, float]:
    return {"diameter": bars.diameter, "spacing": bars.spacing}


def _meshes(zones: list[Zone]) -> list[dict[str, Any]]:
    return [
        {"layout": zone.layout, "meridional": _spaced(zone.meridional), "hoop": _spaced(zone.hoop)} for zone in zones
    ]


def _beam(beam: RingDesign) -> dict[str, Any]:
    bars = {"count": beam.bar_count, "diameter": beam.bar_diameter}
    return {"width": beam.width, "depth": beam.depth, "bars": bars, "stirrups": _spaced(beam.stirrups)}


def fixed_problem(problem: ShellProblem, design: ShellDesign) -> dict[str, Any]:
    """The tree of its problem file, in bare units. A published procedure sets the bars itself, and keeps doing so."""
    tree = problem.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    structure, by_procedure = tree["structure"], problem.design.procedure != "cupola"
    structure.pop("radius", None)
    structure.update(rise=design.rise, thickness=design.thickness)
    if not by_procedure:
        structure["reinforcement"] = _meshes(design.reinforcement)
    if design.ring:
        structure["ring"].update(
            {"width": design.ring.width, "depth": design.ring.depth} if by_procedure else _beam(design.ring)
        )
    if design.ring and design.ring.tendons:
        structure["ring"]["prestress"] = design.ring.tendons.force or {"min": 0, "max": 0}
    if design.thickening:
        structure["thickening"] = design.thickening.model_dump()
    if design.rim:
        structure["rim"] = _beam(design.rim)
    if wall := design.wall:
        structure["wall"].update(
            height=wall.height, thickness=wall.thickness, reinforcement=_meshes(wall.reinforcement)
        )
    return tree
