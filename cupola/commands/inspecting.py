"""`inspect`: what is understood of a problem's files, or of one drawing, mesh or table. Nothing is solved."""

import contextlib
from pathlib import Path

from cupola.reading.folder import Folder
from cupola.reading.lone_file import read_lone_file
from cupola.reading.named_files import with_files_read
from cupola.reading.problems import read_source, warnings_of, with_doubts
from cupola.results.inspection import Inspection
from domemodel.errors import InputError
from domemodel.problem import validate
from domemodel.trees import Tree, child
from domemodel.truss.feet import net_of
from domemodel.truss.problem import TrussProblem
from domemodel.truss.sections import Section
from domemodel.truss.wireframe import Wireframe

_ANY_LOAD = [{"case": "dead", "type": "self-weight"}]


def inspect_file(path: Path, options: Tree, up_axis: str | None = None) -> Inspection:
    """`options` are keys of `FileOptions`, for a file that is no problem file."""
    if path.suffix.lower() not in (".toml", ".json"):
        folder = Folder(path.parent)
        return inspect_structure(path.name, read_lone_file(folder, {"file": path.name, **options}, up_axis), folder)
    if options or up_axis:
        raise InputError(
            f"{path.name}: is a problem file. Its own keys say how its files are read: leave the options out."
        )
    draft, folder = read_source(path), Folder(path.parent)
    try:
        tree = with_files_read(draft.tree, folder, draft.prefix)
    except InputError as error:
        if not folder.readings:
            raise
        return Inspection(name=path.name, readings=folder.readings, fault=str(error))
    return _inspect_problem(path.name, tree, folder)


def inspect_structure(name: str, structure: Tree, folder: Folder) -> Inspection:
    """Keys of `[structure]` that were read from the folder's files. A whole truss is also looked over for sense."""
    if "nodes" in structure and "members" in structure:
        readings = [reading.model_dump() for reading in folder.readings]
        tree = {"structure": {"type": "truss", **structure}, "loads": _ANY_LOAD, "readings": readings}
        return _inspect_problem(name, tree, folder)
    return _as_read(name, structure, folder)


def _as_read(name: str, structure: object, folder: Folder) -> Inspection:
    """Without validation, so that a truss with a fault can still be seen."""
    inspection = Inspection(name=name, readings=folder.readings, warnings=warnings_of(folder.readings))
    if isinstance(structure, dict):
        with contextlib.suppress(ValueError, TypeError):
            inspection.sections = [Section.model_validate(keys) for keys in structure.get("catalogue") or ()]
            if net := net_of(structure):
                inspection.geometry = Wireframe(
                    nodes=net.points.tolist(), joint_ids=net.ids.tolist(), members=net.members.tolist()
                )
    return inspection


def _inspect_problem(name: str, tree: Tree, folder: Folder) -> Inspection:
    inspection = _as_read(name, child(tree, "structure"), folder)
    try:
        problem = validate(tree, origin=name)
        if isinstance(problem, TrussProblem):
            inspection.geometry = Wireframe.of(problem.structure.build())
            inspection.notes = list(getattr(problem.structure, "import_notes", ()))
        inspection.warnings = list(with_doubts(problem, f"{name}: ").doubts)
    except InputError as error:
        inspection.fault = str(error)
    return inspection
