"""A file that no problem names yet, such as one to inspect or an upload. What it holds is found from the file."""

import contextlib

from cupola.reading.folder import Folder, NamedFile
from cupola.reading.tables.header import Header
from cupola.reading.truss.catalogue import read_catalogue
from cupola.reading.truss.catalogue_columns import CATALOGUE
from cupola.reading.truss.joints import JOINTS, read_joints
from cupola.reading.truss.labels import JointNumbers
from cupola.reading.truss.members import MEMBERS, read_members
from cupola.reading.truss.structure import TABLE_ENDINGS, note_unread_sheets, with_geometry_read
from cupola.reading.truss.supports import SUPPORTS, read_supports
from domemodel.errors import InputError
from domemodel.fields import KeyFault
from domemodel.trees import Tree
from domemodel.truss.feet import up_axis_of

_KINDS = {"nodes": JOINTS, "members": MEMBERS, "supports": SUPPORTS, "catalogue": CATALOGUE}


def key_for(folder: Folder, options: Tree) -> str:
    """The key of `[structure]` that would name the file."""
    file = folder.open("file", options)
    if file.path.suffix.lower() not in (*TABLE_ENDINGS, ".xls", ".ods"):
        return "geometry"
    if not file.sheets:
        raise InputError(f"{file.path.name}: has no sheets. Check that it is the right file.")
    headers = _tables_in(file)
    if {"nodes", "members"} <= headers.keys() and headers["nodes"].sheet.title != headers["members"].sheet.title:
        return "geometry"
    if not headers:
        raise InputError(
            f"{file.path.name}: has no table of joints (x, y, z), of members (start, end), "
            "of supports (joint, support) or of sections (name, diameter, wall). Add a row of such titles."
        )

    return max(headers, key=lambda key: (key == "nodes", len(headers[key].used_names)))


def _tables_in(file: NamedFile) -> dict[str, Header]:
    headers = {}
    for key, kind in _KINDS.items():
        with contextlib.suppress(InputError):
            headers[key] = file.headers(kind)[0]
    if file.options.sheet and not headers:
        file.headers(JOINTS)  # To say that there is no such sheet.
    return headers


def read_lone_file(folder: Folder, options: Tree, up_axis: str | None) -> Tree:
    """The keys of `[structure]` that the file gives. A truss with no supports of its own stands on its base."""
    given: Tree = {"up_axis": up_axis} if up_axis else {}
    try:
        structure = given | _read_as(key_for(folder, options), folder, options, given)
    except KeyFault as fault:
        if fault.key != "geometry_unit":
            subject = "" if fault.key in (*_KINDS, "geometry") else f"{fault.key.rpartition('.')[2]} "
            raise InputError(subject + str(fault).removeprefix("cannot be used: ")) from None
        folder.readings.clear()
        structure = read_lone_file(folder, options | {"unit": "m"}, up_axis)
        folder.readings[0].unit_source = "assumed"
        folder.readings[0].warnings.append("it has no unit, and is shown in m. A problem must give geometry_unit.")
    note_unread_sheets(folder)
    return structure


def _read_as(key: str, folder: Folder, options: Tree, given: Tree) -> Tree:
    if key == "geometry":
        return with_geometry_read(given | {"geometry": options}, folder, default_supports="base")
    file = folder.open(key, options)
    headers = file.headers(_KINDS[key])
    if key == "nodes":
        return read_joints(file, headers[0], given, None)[0]
    if key == "members":
        return read_members(file, headers, given, JointNumbers())
    if key == "supports":
        return {"supports": read_supports(file, headers[0], JointNumbers(), up_axis_of(given))}
    return {"catalogue": read_catalogue(file, headers[0], ())}
