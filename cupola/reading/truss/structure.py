"""The joints, members and supports of a truss, from a drawing, a mesh or tables."""

import re

from cupola.reading.folder import Folder, NamedFile, blaming
from cupola.reading.tables.titles import title_key
from cupola.reading.truss.drawn import read_drawn
from cupola.reading.truss.joints import JOINTS, read_joints, stated_up_axis
from cupola.reading.truss.labels import JointNumbers
from cupola.reading.truss.members import MEMBERS, read_members
from cupola.reading.truss.supports import SUPPORTS, read_supports
from domemodel.errors import InputError
from domemodel.fields import KeyFault, match_word
from domemodel.trees import Tree, child
from domemodel.truss.feet import is_base, up_axis_of
from domemodel.truss.model import listing
from domemodel.units import DIMENSIONS

TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".s2k", ".$2k", ".std")
_BEARING_SHEETS = re.compile(
    "load|(?<!re)action|spring|release|hinge|constraint|link|cable|tendon|tension|relconnects|localaxes"
)
"""In the name of a sheet that would change the answer if it were read."""


def names_file(value: object) -> bool:
    return isinstance(value, dict) or (isinstance(value, str) and not is_base(value))


def with_geometry_read(structure: Tree, folder: Folder, default_supports: str | None = None) -> Tree:
    files = {
        key: folder.open(key, structure[key])
        for key in ("nodes", "members", "supports")
        if names_file(structure.get(key))
    }
    read, joints = Tree(), JointNumbers()
    if structure.get("geometry") is not None:
        _refuse_beside(structure, "geometry", ("nodes", "members", "joint_ids", "member_ids"))
        geometry = folder.open("geometry", structure["geometry"])
        if geometry.path.suffix.lower() in TABLE_ENDINGS:
            files |= {"nodes": geometry, "members": geometry}
        else:
            with blaming("geometry", geometry.path.name):
                read = read_drawn(geometry, structure, _unit(structure))
    if file := files.get("nodes"):
        _refuse_beside(structure, "a table of joints", ("joint_ids",))
        with blaming(file.key):
            if structure.get("up_axis") is None and (stated := stated_up_axis(file)):
                structure = structure | {"up_axis": stated}
            read, joints = read_joints(file, file.headers(JOINTS)[0], structure, _unit(structure))
    if file := files.get("members"):
        with blaming(file.key):
            read |= (members := read_members(file, file.headers(MEMBERS), structure, joints))
        _refuse_beside(structure, "the table of members", tuple(members.keys() & {"groups", "member_ids"}))
    if "supports" in read and not _name_one_file(files, "nodes", "supports"):
        _refuse_beside(structure, "the file of the joints", ("supports",))
    read["supports"] = read.get("supports") or _supports(structure, files, joints) or default_supports
    if read["supports"] is None:
        raise KeyFault("supports", 'is missing. Give "base" to pin the lowest joints, or rows such as [1, "xyz"].')
    typed: Tree = {key: joints.in_rows(structure[key], True) for key in ("members", "panels") if key in structure}
    if "masses" in structure:
        typed["masses"] = joints.in_rows(structure["masses"], False)
    names = {"group_names": structure["group_names"]} if structure.get("group_names") else {}
    whole = structure | typed | read | names
    return {key: value for key, value in whole.items() if key not in ("geometry", "geometry_unit")}


def _name_one_file(files: dict[str, NamedFile], first: str, second: str) -> bool:
    return first in files and second in files and files[first].path == files[second].path


def _supports(structure: Tree, files: dict[str, NamedFile], joints: JointNumbers) -> object:
    """Those that the problem gives or names; or else those in the workbook of the joints."""
    if file := files.get("supports"):
        with blaming(file.key):
            return read_supports(file, file.headers(SUPPORTS)[0], joints, up_axis_of(structure))
    file = files.get("nodes")
    header = file.companion(SUPPORTS) if file else None
    if structure.get("supports") is not None:
        return joints.in_rows(structure["supports"], False)
    if not (file and header):
        return None
    with blaming(file.key):
        return read_supports(file, header, joints, up_axis_of(structure))


def _unit(structure: Tree) -> str | None:
    try:
        return structure.get("geometry_unit") and match_word(structure["geometry_unit"], DIMENSIONS["length"].units)
    except InputError as error:
        raise KeyFault("geometry_unit", str(error)) from None


def _refuse_beside(structure: Tree, source: str, keys: tuple[str, ...]) -> None:
    for key in (key for key in keys if structure.get(key) is not None):
        raise KeyFault(key, f"cannot be given with {source}, which has them too. Remove one.")


def note_unread_sheets(folder: Folder) -> None:
    """Lists them in the first reading of their file, and warns of those that hold loads, springs and the like."""
    for path, sheets in folder.sheets.items():
        readings = [reading for reading in folder.readings if reading.file == path.name]
        titles = dict.fromkeys(sheet.title for sheet in sheets)
        if not (unread := [title for title in titles if title not in {reading.sheet for reading in readings}]):
            continue
        readings[0].passed_over += [f'The sheet "{title}"' for title in unread]
        bearing = [f'"{title}"' for title in unread if _BEARING_SHEETS.search(title_key(title))]
        bearing += [f'"{sheet.title}"' for sheet in sheets if sheet.title in unread and SUPPORTS.names_sheet(sheet)]
        is_own_export = "Cut list" in titles
        if bearing and not is_own_export and readings[0].key in ("geometry", "nodes", "members"):
            readings[0].warnings.append(
                f"the sheet {listing(list(dict.fromkeys(bearing)))} is not read. Loads, supports and joints are as "
                "the problem file gives them."
            )


def with_named_joints_numbered(tree: Tree) -> Tree:
    """The problem with numbers in place of the names of joints in its loads."""
    structure, loads = child(tree, "structure"), child(tree, "loads")
    names, ids = child(structure, "joint_names"), child(structure, "joint_ids")
    if not (isinstance(names, list) and isinstance(ids, list) and isinstance(loads, list)):
        return tree
    joints = JointNumbers({str(name): number for name, number in zip(names, ids, strict=False)})

    def renumbered(load: object) -> object:
        if not isinstance(load, dict):
            return load
        return {key: joints.in_rows(rows, False) if key.lower() == "forces" else rows for key, rows in load.items()}

    return {key: list(map(renumbered, loads)) if value is loads else value for key, value in tree.items()}
