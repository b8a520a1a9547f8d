"""Loads that are given as tables in files: pressure maps and response spectra."""

import math
from collections.abc import Callable

from cupola.reading.folder import Folder, blaming
from cupola.reading.tables.header import TableKind
from domemodel.columns import Column, Row, unused
from domemodel.errors import InputError
from domemodel.loads.pressure_map import MAX_POINTS
from domemodel.trees import Tree

Reader = Callable[[Tree, Folder], Tree]
_PLACE = (
    Column("x", "length", required=False, family="coordinate"),
    Column("y", "length", required=False, family="coordinate"),
    Column("radius", "length", ("r",), required=False),
    Column("azimuth", "angle", ("theta", "θ", "angle"), required=False),
    unused("z"),
    unused("tap", "point", "id", "no"),
)
_VALUES = {
    "pressures": Column("pressure", "pressure", ("p",)),
    "coefficients": Column("coefficient", "number", ("cp", "cpe", "pressure coefficient")),
}
_SPECTRUM = TableKind(
    (Column("period", "number", ("t", "t (s)")), Column("acceleration", "number", ("sa", "se", "sa (g)", "se (g)"))),
    "periods",
    most_rows=2000,
)


def _in_plan(row: Row) -> tuple[float, float]:
    if row["x"] is not None and row["y"] is not None:
        return row["x"], row["y"]
    if row["radius"] is None or row["azimuth"] is None:
        raise InputError(f"{row.place}: has no place. Give x and y, or radius and azimuth.")
    return row["radius"] * math.cos(row["azimuth"]), row["radius"] * math.sin(row["azimuth"])


def map_reader(key: str) -> Reader:
    """For `pressures`, which a problem holds in kPa, or `coefficients`."""
    value, scale = _VALUES[key], 1e3 if key == "pressures" else 1.0
    kind = TableKind((*_PLACE, value), "points", (("x", "y"), ("radius", "azimuth")), most_rows=MAX_POINTS)

    def read(load: Tree, folder: Folder) -> Tree:
        with blaming(key):
            rows = folder.open(key, load[key]).table(kind)
            return load | {key: [[*_in_plan(row), row[value.name] / scale] for row in rows]}

    return read


def spectrum_reader(key: str) -> Reader:
    def read(load: Tree, folder: Folder) -> Tree:
        with blaming(key):
            rows = folder.open(key, load[key]).table(_SPECTRUM)
            return load | {key: [[row["period"], row["acceleration"]] for row in rows]}

    return read
