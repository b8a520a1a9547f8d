"""The columns of a catalogue of sections, and the layouts of the AISC shapes database and of the Blue Book."""

import statistics
from dataclasses import replace

from cupola.reading.tables.cells import cell_text
from cupola.reading.tables.header import Header, TableKind
from cupola.reading.tables.table import Rows, read_rows
from cupola.reading.tables.titles import Match, title_key
from domemodel.columns import Column, unused

AXES = ("x", "y", "z", "u", "v", "33", "22")
MOST_ROWS = 20_000
"""Of a catalogue from which only some sections are kept."""


def _size(name: str, *aliases: str) -> Column:
    return Column(name, "length", aliases, required=False, unit="mm", family="size")


def _about(axis: str) -> tuple[Column, Column]:
    """The radius of gyration and the second moment about one axis. Europe writes them i and I."""
    names = (axis, f"{axis}-{axis}", f"axis {axis}-{axis}", f"about {axis} axis")
    radii = (f"r{axis}", f"i{axis}", *(f"radius of gyration {name}" for name in names))
    moments = (f"i{axis}", f"i{axis}{axis}", *(f"second moment of area {name}" for name in names))
    return (
        Column(f"radius_{axis}", "length", (*radii, f"r{axis}{axis}"), False, "mm", (f"i{axis}", f"i_{axis}")),
        Column(f"inertia_{axis}", "second moment", moments, False, "mm4", (f"I{axis}", f"I_{axis}")),
    )


_NAME_TITLES = ("aisc manual label", "name", "section name", "section designation", "designation", "section")
CATALOGUE = TableKind(
    (
        Column(
            "name", "text", (*_NAME_TITLES, "serial size", "size", "profile", "label", "edi std nomenclature"), False
        ),
        Column("type", aliases=("shape", "section type", "family"), required=False),
        Column("sides", "text", ("h x b", "h x h", "b x b", "d x b", "h x h", "a x a", "size"), False, family="size"),
        _size("diameter", "outside diameter", "outer diameter", "external diameter", "od", "dia", "do", "d"),
        _size("depth", "depth of section", "height", "ht", "h", "t3", "d", "side"),
        _size("width", "width of section", "breadth", "b", "bf", "t2", "flange width"),
        _size("design_wall", "tdes", "design wall thickness"),
        _size("wall", "wall thickness", "thickness", "t", "tnom", "nominal wall thickness", "thk", "wt"),
        _size("web", "web thickness", "thickness web", "tw"),
        _size("flange", "flange thickness", "thickness flange", "tf"),
        Column("area", "area", ("area of section", "section area", "cross sectional area", "a", "ag"), False, "mm2"),
        Column("radius_of_gyration", "length", ("r min", "i min", "least radius", "i", "r"), False, "mm", ("i",)),
        Column("r", "length", ("radius",), False, "mm", ("r", "R")),
        Column("inertia", "second moment", ("second moment of area", "moment of inertia", "i"), False, "mm4", ("I",)),
        *(column for axis in AXES for column in _about(axis)),
        Column(
            "mass_per_length",
            "mass per length",
            ("mass per metre", "mass per meter", "mass", "weight", "g", "m", "w"),
            False,
        ),
        unused("root radius", "corner radius", "toe radius", "r", "r1", "r2", "depth between fillets", "d"),
    ),
    "sections",
    needs_one_of=(("name",), ("diameter",), ("sides",), ("depth",), ("width", "wall")),
    sheet_names=r"database.*|frameprop.*general|framesec.*general",
)
_AISC_TITLES = {
    "Type": "type",
    "AISC_Manual_Label": "name",
    "EDI_Std_Nomenclature": "name",
    "W": "mass_per_length",
    "A": "area",
    "Ht": "depth",
    "B": "width",
    "OD": "diameter",
    "tdes": "design_wall",
    "tnom": "wall",
    "rx": "radius_x",
    "ry": "radius_y",
    "rz": "radius_z",
}
_AISC_UNITS = {"length": ("in", "mm"), "area": ("in2", "mm2"), "mass per length": ("lb/ft", "kg/m")}


def is_aisc(header: Header) -> bool:
    return any(title_key(title) in ("aiscmanuallabel", "edistdnomenclature") for title in header.titles)


def catalogue_rows(header: Header) -> Rows:
    if not is_aisc(header):
        return read_rows(_settled(header))
    rows = read_rows(_as_aisc(header, metric=False))
    densities = [row["mass_per_length"] / row["area"] for row in rows if row["mass_per_length"] and row["area"]]
    areas = [row["area"] for row in rows if row["area"]]
    is_metric = statistics.median(densities) < 1000 if densities else statistics.median(areas or [0]) > 0.15
    return read_rows(_as_aisc(header, metric=True)) if is_metric else rows


def _as_aisc(header: Header, metric: bool) -> Header:
    """Its titles differ by letter case alone and give no units. Each stands twice: in US units, and then in metric."""
    keeps_case = "A" in header.titles and "rx" in header.titles  # Otherwise the first of B and b is B.
    titles = [title if keeps_case and len(title) < 4 else title_key(title) for title in header.titles]
    matches = {at: match for at, match in header.matches.items() if match.rank < 0}
    found: set[str] = set()
    for title, name in _AISC_TITLES.items():
        title = title if keeps_case and len(title) < 4 else title_key(title)
        is_spare = name in {*found, *header.options.columns} or (name == "wall" and "design_wall" in found)
        if title in titles and not is_spare:
            column = header.kind.column(name)
            unit = "" if header.options.unit else _AISC_UNITS.get(column.kind, ("", ""))[metric]
            matches[titles.index(title)] = Match(column, word=title).with_unit(unit, "the AISC database's own")
            found.add(name)
    if not found & {"area", "diameter", "depth"}:  # The titles have been given units, or reworded.
        return _settled(header)
    return replace(header, matches=matches, checks_spelling=False)


def _settled(header: Header) -> Header:
    """Titles that can mean two things, settled by their neighbours. The rows settle the rest by their numbers."""
    names, matches = header.names, {}
    has_radius = any(name.startswith("radius") for name in names)
    has_wall = bool(names & {"wall", "design_wall"}) and "web" not in names
    for at, match in header.matches.items():
        name, word = match.column.name, title_key(match.word)
        if match.rank < 0:
            matches[at] = match
        elif name == "diameter" and word == "d" and names & {"width", "web", "flange"}:
            matches |= {} if "depth" in names else {at: replace(match, column=header.kind.column("depth"))}
        elif name == "radius_of_gyration" and word == "r":
            matches[at] = replace(match, column=header.kind.column("r"))
        elif name.startswith("inertia") and (has_radius or has_wall or not (match.unit_fits or not match.unit)):
            continue
        elif word not in ("g", "m", "w", "wt") or match.unit_fits:
            matches[at] = match
    return _with_name_suffix(replace(header, matches=matches))


def _with_name_suffix(header: Header) -> Header:
    """The Blue Book gives "356 x 406" once, and "x 634" in the untitled column beside it for each of its sections."""
    at = next((at for at, match in header.matches.items() if match.column.name == "name"), None)
    if at is None or header.titles[at + 1 : at + 2] != [""]:
        return header
    first = next((cells for number, cells in header.sheet.lines() if number > header.last_row and any(cells)), ())
    if not "".join(map(cell_text, first[at + 1 : at + 2])).startswith(("x", "×")):
        return header
    return replace(header, matches=header.matches | {at + 1: Match(Column("rest of the name", required=False))})
