"""From a catalogue's row to a section. Its name, its dimensions and its numbers must all tell of one shape."""

import math
import re
from dataclasses import dataclass, field

from pydantic import ValidationError

from cupola.reading.tables.table import Rows
from cupola.reading.truss.catalogue_columns import AXES
from domemodel.columns import Row
from domemodel.errors import InputError
from domemodel.trees import Tree
from domemodel.truss.profiles import box_tube, round_tube
from domemodel.truss.sections import Section
from domemodel.units import parse_quantity, plain_typing

_ROUND = re.compile(r"chs|pipe|round|circular|(?<![a-z])ro(?![a-z])", re.IGNORECASE)
_BOX = re.compile(r"[sr]hs|square|rectangular|box|(?<![a-z])[qr]ro(?![a-z])", re.IGNORECASE)
_ANGLE = re.compile(r"(?<![a-z\d])(l|ea|ua|rsa|angles?)(?![a-z])", re.IGNORECASE)
_OPEN = re.compile(
    r"(?<![a-z])(l|ea|ua|rsa|angles?|channels?|tees?|pfc|upn|upe|ipe|ipn|he[abm]?|ub|uc|wt|hp)(?![a-z])", re.IGNORECASE
)
_DECIMAL = r"\d+(?:[.,]\d+)?"
_AGREEMENT = (0.88, 1.1)
"""A printed area over that of the dimensions. Cold-formed corners and design walls take off up to a tenth."""
_LEAST_RADIUS = 0.18
"""Over the narrower side: no rolled shape has less, and its root radius has."""


@dataclass
class SectionReader:
    """Reads the rows of one catalogue, and keeps what it had to settle."""

    rows: Rows
    notes: dict[str, None] = field(default_factory=dict)
    warnings: dict[str, None] = field(default_factory=dict)
    r_is_gyration: bool = False

    def section(self, row: Row) -> Tree:
        """The keys of a `Section`."""
        try:
            keys = self._tube(row) or {"radius_of_gyration": self._least_radius(row)}
            keys = {"name": row["name"], "area": row["area"], "mass_per_length": row["mass_per_length"]} | keys
            keys = {key: value for key, value in keys.items() if value is not None}
            Section.model_validate(keys)
        except ValidationError as error:
            detail = error.errors()[0]
            cause = detail.get("ctx", {}).get("error", detail["msg"])
            raise InputError(f"{row.place}: {getattr(cause, 'key', None) or detail['loc'][0]} {cause}") from None
        except InputError as error:
            raise InputError(f"{row.place}: {error}") from None
        return keys

    def _says(self, pattern: re.Pattern[str], row: Row) -> bool:
        """Whether the row's name or type has the word; or, if they tell of no shape, the lines over the table."""
        own = f"{row['name']} {row['type'] or ''}"
        tells = any(words.search(own) for words in (_ROUND, _BOX, _OPEN))
        above = " ".join([self.rows.header.sheet.title, *self.rows.header.above])
        is_mixed = sum(bool(words.search(above)) for words in (_ROUND, _BOX, _OPEN)) > 1
        return bool(pattern.search(own if tells or is_mixed else above))

    def _tube(self, row: Row) -> Tree | None:
        is_round, is_box = self._says(_ROUND, row), self._says(_BOX, row)
        wall = row["design_wall"] or row["wall"]
        if (is_round or is_box) and row["flange"] in (None, 0, row["web"]):  # SAP2000 gives a tube's wall as tw.
            wall = wall or row["web"]
        elif row["web"] or row["flange"]:
            return None
        depth, width = row["diameter"] or row["depth"] or row["width"], row["width"]
        if not (wall and depth) or self._says(_OPEN, row):
            return None
        if min(wall, depth, width or depth) < 0:
            raise InputError("has a negative dimension. Check it.")
        named = _sides_in_name(row["name"], depth, wall)
        if not (width or is_round or is_box or named):
            is_box = self._is_square(row, depth, wall)
        if is_round or not (is_box or width or named):
            keys, radius = {"diameter": depth}, round_tube(depth, wall).least_radius
        else:
            if not (width := width or named) and re.search("rhs|rect", f"{row['name']} {row['type']}", re.IGNORECASE):
                raise InputError("is a rectangular tube, and has no width. Add a column b.")
            if not self._is_box(row, depth, width or depth, wall, is_box):
                return None
            keys, radius = {"depth": depth, "width": width or depth}, box_tube(depth, width or depth, wall).least_radius
        keys |= {"wall": wall, "radius_of_gyration": self._tube_radius(row, radius, wall, "depth" in keys)}
        return keys | ({"design_wall": True} if row["design_wall"] else {})

    def _is_square(self, row: Row, side: float, wall: float) -> bool:
        """Of a tube with one outside size: a square one has a quarter more area than a round one."""
        title = self.rows.header.match("diameter" if row["diameter"] else "depth" if row["depth"] else "width")
        is_d = bool(title and title.word.lower() == "d")
        area = row["area"] or (row["mass_per_length"] or 0) / 7850
        if (row["diameter"] and not is_d) or wall > side / 4:
            return False
        if not 0.6 < area / round_tube(side, wall).area < 1.4:
            return not is_d
        is_square = area > math.sqrt(round_tube(side, wall).area * box_tube(side, side, wall, 2 * wall).area)
        if is_square == is_d:
            self.notes[f"By their areas, tubes with one outside size are {'square' if is_square else 'round'}."] = None
        return is_square

    def _is_box(self, row: Row, depth: float, width: float, wall: float, is_named_so: bool) -> bool:
        """Depth, width and thickness might also be those of an angle, a tee or a channel, which have less area."""
        title = self.rows.header.match("wall")
        if is_named_so or row["design_wall"] or (title and "wall" in title.word.lower()):
            return True
        area = row["area"] or (row["mass_per_length"] or 0) / 7850
        if area and wall <= min(depth, width) / 4:
            return area / box_tube(depth, width, wall).area > _AGREEMENT[0]
        if not area:
            self.warnings["sections with a depth, a width and a thickness alone are taken as hollow tubes."] = None
        return not area

    def _tube_radius(self, row: Row, computed: float, wall: float, is_box: bool) -> float | None:
        """The printed least radius, if there is one. Otherwise the dimensions give it."""
        if row["radius_of_gyration"]:
            return row["radius_of_gyration"]
        about_axes = [radius for axis in AXES if (radius := row[f"radius_{axis}"])]
        if len(about_axes) > 1 or (about_axes and (not is_box or about_axes[0] < _AGREEMENT[1] * computed)):
            return min(about_axes)
        if row["r"] and is_box and row["r"] <= 3.5 * wall and row["r"] < _AGREEMENT[0] * computed:
            self.notes["The column r is the radius of the corners, not of gyration."] = None
            return None
        self.r_is_gyration |= bool(row["r"])
        return row["r"]

    def _least_radius(self, row: Row) -> float | None:
        if row["radius_of_gyration"]:
            return row["radius_of_gyration"]
        given = {axis: row[f"radius_{axis}"] or self._from_inertia(row, f"inertia_{axis}") for axis in AXES}
        radii = {axis: radius for axis, radius in given.items() if radius}
        cure = 'Add it, or say which it is with columns = { radius_of_gyration = "its title" }.'
        if len(radii) == 1:
            raise InputError(f"gives the radius of gyration about one axis, and buckling needs the least. {cure}")
        if len(radii) == 2 and self._is_angle(row) and not radii.keys() & {"u", "v"} and radii.keys() != {"x", "z"}:
            raise InputError(f"is an angle, whose least radius of gyration is about its skew axis (iv or rz). {cure}")
        if radii:
            if row["r"]:
                self.notes["The column r is a root radius. The least of the radii of gyration is used."] = None
            return min(radii.values())
        return self._lone_radius(row, cure) or self._from_inertia(row, "inertia")

    def _is_angle(self, row: Row) -> bool:
        """A single one: a pair, back to back, is symmetric."""
        has_legs = bool(row["wall"] and row["width"] and not self._says(_OPEN, row))
        return (self._says(_ANGLE, row) or has_legs) and not row["name"].upper().startswith("2L")

    def _lone_radius(self, row: Row, cure: str) -> float | None:
        """A column r with no other radius beside it."""
        if not row["r"]:
            return None
        sides = [side for side in (row["depth"], row["width"]) if side]
        has_flanges = row["web"] or row["flange"]
        if row["r"] < _LEAST_RADIUS * min(sides) if sides else has_flanges:
            raise InputError(f"r seems to be the root radius, and no column gives the least radius of gyration. {cure}")
        if row["area"] and row["area"] > 0 and 0.05 < row["r"] / math.sqrt(row["area"]) < 0.27:
            self.warnings["r is smaller than a solid bar's of the same area. Check that it is no root radius."] = None
        self.r_is_gyration = True
        return row["r"]

    @staticmethod
    def _from_inertia(row: Row, name: str) -> float | None:
        return math.sqrt(row[name] / row["area"]) if (row[name] or 0) > 0 and (row["area"] or 0) > 0 else None


def _sides_in_name(name: str, depth: float, wall: float) -> float | None:
    """The width of a section called "125x75x3", if the first and the last number are its depth and its wall."""
    sizes = re.search(rf"({_DECIMAL}) ?[x×*] ?({_DECIMAL}) ?[x×*] ?({_DECIMAL})", name, re.IGNORECASE)
    first, second, last = (float(size.replace(",", ".")) for size in sizes.groups()) if sizes else (0, 0, 0)
    return depth * second / first if first * last and math.isclose(first / last, depth / wall, rel_tol=0.1) else None


def fill_in(rows: Rows) -> None:
    """Gives each row its sides and its name. The Blue Book has no names, and gives each outside size only once."""
    header = rows.header
    first, sides = header.matches[min(header.matches)].column.name, header.match("sides")
    for earlier, row in zip([None, *rows], rows, strict=False):
        if earlier and row[first] is None and (header.last_row > header.first_row or first == "sides"):
            row[first] = earlier[first]
    for row in rows:
        if sides and row["sides"]:
            unit = sides.unit or header.options.unit or getattr(header.match("wall"), "unit", "mm")
            try:
                lengths = [parse_quantity(size, "length", unit=unit) for size in re.split(" ?[x×] ?", row["sides"])]
            except InputError as error:
                raise InputError(f"{row.place}: the size {error}") from None
            row["depth"], row["width"] = lengths[0], lengths[1 % len(lengths)]
    names = [" ".join(filter(None, (row["name"], row.get("rest of the name")))) for row in rows]
    are_sizes = len({*names}) < len(names) and all(re.fullmatch(r"[\d.,x× ]*", plain_typing(name)) for name in names)
    for row, name in zip(rows, names, strict=True):
        sizes = [row["diameter"] or row["depth"] or row["width"], row["depth"] and row["width"], row["wall"]]
        row["is named"] = bool(name) and not (are_sizes and row["wall"])
        if not (name or (sizes[0] and row["wall"])) or ("name" in header.names and not name):
            raise InputError(f"{row.place}: name is empty. Fill it in, or remove the row.")
        if are_sizes and name and row["wall"]:
            name = f"{name} x {1e3 * row['wall']:.5g}"
        row["name"] = name or "x".join(f"{1e3 * size:.5g}" for size in sizes if size)
