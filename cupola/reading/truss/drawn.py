"""A truss from a drawing or a mesh."""

from cupola.reading.folder import NamedFile
from cupola.reading.geometry import faces, tidying
from cupola.reading.geometry.formats import is_polygon_format, read_sketch
from cupola.reading.geometry.sketch import Sketch
from cupola.reading.truss.labels import groups_of
from cupola.reading.truss.supports import turned_directions
from domemodel.errors import InputError
from domemodel.fields import KeyFault
from domemodel.readings import FileReading
from domemodel.trees import Tree
from domemodel.truss.feet import merge_distance, up_axis_of
from domemodel.truss.standing import turning
from domemodel.units import DIMENSIONS

OWN_UNIT = "the drawing's header"


def read_drawn(file: NamedFile, structure: Tree, unit: str | None) -> Tree:
    """The keys that the file gives. Its coordinates keep their axes, and are turned upright later."""
    sketch, reading = read_sketch(file.path, file.options.layers), file.record(FileReading(file=file.path.name))
    _scale(sketch, reading, file.options.unit or unit, "the key unit" if file.options.unit else "geometry_unit")
    if not sketch.held:  # A mesh may have points of other cells, which must not count in the model's size.
        tidying.drop_unused(sketch)
    up_axis, tolerance = up_axis_of(structure), merge_distance(structure, sketch.points)
    use_edges = file.options.edges
    if use_edges is None:
        use_edges = is_polygon_format(file.path) or faces.edges_are_members(sketch)
    _tidy(sketch, tolerance, up_axis, use_edges)
    counts = {"joints": len(sketch.points), "members": len(sketch.lines), "panels": len(sketch.faces)}
    counts |= {"groups": len({*sketch.labels} - {""}), "supports": len(sketch.held)}
    reading.contents = ", ".join(
        f"{count:,} {noun[: -1 if count == 1 else None]}" for noun, count in counts.items() if count
    )
    reading.passed_over, reading.warnings = sketch.passed_over, sketch.warnings
    read: Tree = {"nodes": sketch.points.tolist(), "members": (sketch.lines + 1).tolist()}
    notes = [f"{what} is passed over." for what in sketch.passed_over]
    read["import_notes"] = [*reading.notes, *notes, *sketch.notes, *tidying.near_misses(sketch, tolerance)]
    if sketch.held:
        read["supports"] = [[at + 1, turned_directions(axes, up_axis)] for at, axes in sorted(sketch.held.items())]
    if sketch.faces and structure.get("panels") is None:
        read["panels"] = faces.panels(sketch)
    has_groups = any(sketch.labels) and structure.get("groups") is None
    return read | (groups_of([label or "other" for label in sketch.labels]) if has_groups else {})


def _scale(sketch: Sketch, reading: FileReading, unit: str | None, source: str) -> None:
    if unit:
        if sketch.unit and sketch.unit[0] != unit:
            said = f"{reading.file} says that it is in {sketch.unit[0]}. It is read in {unit}, as {source} says."
            reading.notes = [said]
        reading.unit, reading.unit_source, size = unit, source, DIMENSIONS["length"].units[unit]
    elif sketch.unit:
        (reading.unit, size), reading.unit_source = sketch.unit, OWN_UNIT
    else:
        raise KeyFault(
            "geometry_unit", f'is missing, and {reading.file} has no unit. Give "m", "cm", "mm", "ft" or "in".'
        )
    sketch.points = sketch.points * size


def _tidy(sketch: Sketch, tolerance: float, up_axis: str, use_edges: bool) -> None:
    upward = turning(up_axis)[2]
    tidying.merge(sketch, tolerance)
    tidying.drop_repeats(sketch)
    faces.drop_floor(sketch, upward, tolerance)
    if sketch.faces and use_edges:
        faces.add_edges(sketch)
    if not len(sketch.lines):
        raise InputError("it has no line of any length. Check that it is the right file.")
    if sketch.faces:
        faces.keep_as_panels(sketch, upward, are_structure=use_edges)
    tidying.join_pieces(sketch)
    tidying.drop_unused(sketch)
