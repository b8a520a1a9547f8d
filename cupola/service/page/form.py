"""The page's form, made from the JSON Schema of a problem file, so that a new key needs no new code here."""

import functools
from typing import Any, Literal

from cupola.reading.named_files import FILE_KEYS
from cupola.service.schemas import Schema, problem_schema
from domemodel.problem import PROBLEM_CLASSES
from domemodel.results import Record
from domemodel.shell.problem import GRADES
from domemodel.truss.catalogues import CATALOGUES
from domemodel.truss.design import CODE_KEYS
from domemodel.truss.patterns import PATTERNS
from domemodel.units import DIMENSIONS

_LABELS = {
    "fck": "Cylinder strength fck",
    "fyk": "Reinforcement fyk",
    "E": "Young's modulus",
    "poisson": "Poisson's ratio",
    "psi0": "Factors ψ0",
    "psi2": "Factors ψ2",
    "snow_psi0": "Snow ψ0",
    "alpha_cc": "Factor αcc",
    "gamma_m0": "Factor γM0",
    "gamma_m1": "Factor γM1",
    "rim": "Curb at the opening",
    "fe_3d": "3-D shell model",
    "ground": "Ground load",
    "nodes": "Joints' x, y, z",
    "structure": "Geometry and supports",
    "design": "Code and limits",
    "report": "Units and title block",
    "carbon": "Embodied carbon",
    "search": "Search settings",
}
_TABLES = ("name", "structure", "material", "loads", "design", "prices", "report")
_OF_SHAPE = ("type", "case", "pattern", "span", "rise", "height", "thickness", "frequency", "rings", "sectors")
_OF_PARTS = ("nodes", "members", "supports", "joints", "base", "sections", "support", "width", "depth", "prestress")
_OF_DESIGN = ("grade", "fyk", "code", "standard", "value", "ground", "speed", "coefficients", "forces", "cover")
_OF_PRICES = ("currency", "concrete", "reinforcement", "formwork", "steel", "joint")
_OF_REPORT = ("units", "project", "by", "checked", "date", "revision")
_FIRST = (*_TABLES, *_OF_SHAPE, *_OF_PARTS, *_OF_DESIGN, "max_displacement", *_OF_PRICES, *_OF_REPORT)
"""Keys that come first, in this order. Other optional keys wait under "More" until they have a value."""
_HIDDEN = {
    *("format", "sweep", "readings", "doubts", "import_notes", "joint_names", "member_names"),
    *("geometry", "geometry_unit", "up_axis", "merge_tolerance"),
}
"""What reading a file uses or fills in."""
_OF_OTHER_FAMILY = {
    "ShellProblem": {"prices.steel", "prices.joint", "prices.cladding", "carbon.steel", "carbon.cladding"},
    "TrussProblem": {
        *(f"{table}.{key}" for table in ("prices", "carbon") for key in ("concrete", "reinforcement", "formwork")),
        *(f"prices.{key}" for key in ("inner_finish", "outer_finish", "stirrup", "strand", "anchorage")),
    },
}


class Field(Record):
    key: str = ""
    label: str = ""
    help: str = ""
    kind: Literal[
        "quantity", "number", "text", "choice", "boolean", "table", "variants", "list", "values", "rows", "pairs"
    ]
    """"variants" are tables told apart by `type`, and a "list" holds tables. The last three are typed as text."""
    required: bool = False
    is_first: bool = False
    default: Any = None
    dimension: str = ""
    has_range: bool = False
    is_optional: bool = False
    """Of a table: it may be left out whole."""
    takes_one: bool = False
    """Of "values": a single one stands by itself, and not in a list."""
    takes_file: bool = False
    """Of a load's "rows": they may come from a table."""
    takes_other: bool = False
    """Of a choice: a number or a name of the user's own serves too."""
    choices: list[str | bool | int] = []
    fields: list["Field"] = []
    """Of a table; a list's one item; or the variants, each under its `type` as its key."""
    applies_with: tuple[str, list[str]] | None = None
    """A key of the same table, and those of its values with which this key has a meaning."""


class _Describer:
    def __init__(self, family: str) -> None:
        self.definitions, self.left_out = problem_schema()["$defs"], _OF_OTHER_FAMILY[family]

    def options(self, schema: Schema) -> list[Schema]:
        """The forms that a value may take, but for null."""
        if "$ref" in schema:
            return self.options(self.definitions[schema["$ref"].rpartition("/")[2]])
        members = schema.get("anyOf") or schema.get("oneOf")
        if members is None:
            return [] if schema.get("type") == "null" else [schema]
        return [option for member in members for option in self.options(member)]

    def field(self, schema: Schema, path: str) -> Field:
        options = self.options(schema)
        is_quantity = any("x-dimension" in option for option in options)  # Its range has properties too.
        tables = [] if is_quantity else [option for option in options if "properties" in option]
        if len(tables) > 1 or (tables and path == "structure"):
            variants = [
                self.table(table, path).model_copy(update={"key": word})
                for table in tables
                for word in _words(table["properties"]["type"])
            ]
            return Field(kind="variants", fields=variants)
        if tables:
            return self.table(tables[0], path).model_copy(update={"is_optional": "anyOf" in schema})
        return self._leaf(options, path)

    def table(self, schema: Schema, path: str) -> Field:
        fields = []
        for key, own in schema["properties"].items():
            place = f"{path}.{key}".lstrip(".")
            if key not in _HIDDEN and key != "type" and place not in self.left_out:
                field = self.field(own, place)
                field.key, field.label = key, _LABELS.get(key, key.replace("_", " ").capitalize())
                field.help, field.default = " ".join(own.get("description", "").split()), own.get("default")
                field.required, field.applies_with = key in schema.get("required", ()), _condition(place, schema)
                is_first = key in _FIRST and (key not in ("reinforcement", "joint") or path == "prices")
                field.is_first = is_first or field.required or (field.kind == "table" and path == "structure")
                fields.append(field)
        rank = {key: place for place, key in enumerate(_FIRST)}
        fields.sort(key=lambda field: rank.get(field.key, len(rank)) if field.is_first else len(rank))
        return Field(kind="table", fields=fields, help=" ".join(schema.get("description", "").split()))

    def _leaf(self, options: list[Schema], path: str) -> Field:
        lists = [option for option in options if option.get("type") == "array"]
        quantity = next((option for option in options if "x-dimension" in option), None)
        if path == "structure.sections":
            return Field(kind="choice", choices=list(CATALOGUES), takes_other=True)
        if path == "material.grade" and not _words(options[0]):
            return Field(kind="choice", choices=[f"C{cylinder}/{cube}" for cylinder, cube in GRADES.items()])
        if lists:
            item = lists[0].get("items") or lists[0]["prefixItems"][-1]
            inner = self.field(item, path)
            if inner.kind in ("table", "variants"):
                return Field(kind="list", fields=[inner])
            kind: Literal["rows", "values"] = "rows" if inner.kind == "values" else "values"
            dimension = (quantity or {}).get("x-dimension", inner.dimension)
            takes_file = any(path == f"loads.{file_key.key}" for file_key in FILE_KEYS) and kind == "rows"
            return Field(kind=kind, dimension=dimension, takes_one=len(options) > len(lists), takes_file=takes_file)
        if quantity:
            return Field(kind="quantity", dimension=quantity["x-dimension"], has_range=len(options) > 1)
        free = {str(option.get("type")) for option in options if not _words(option)}
        words = [word for option in options for word in _words(option)]
        if free == {"boolean"} and not words:
            return Field(kind="boolean")
        if words:
            return Field(
                kind="choice",
                choices=[*[True, False] * ("boolean" in free), *words],
                takes_other=bool(free - {"boolean"}),
            )
        return Field(
            kind="pairs"
            if "object" in free
            else "text"
            if "string" in free or not free & {"number", "integer"}
            else "number"
        )


def _words(schema: Schema) -> list[Any]:
    return schema.get("enum") or ([schema["const"]] if "const" in schema else [])


def _condition(path: str, table: Schema) -> tuple[str, list[str]] | None:
    key, own = path.rpartition(".")[2], table["properties"]
    if "pattern" in own and path.startswith("structure."):
        patterns = [name for name, pattern in PATTERNS.items() if key in pattern.keys]
        return ("pattern", patterns) if patterns and key != "rings" else None
    if path == f"design.{key}" and key in CODE_KEYS and CODE_KEYS[key] in _words(own["code"]):
        return "code", [CODE_KEYS[key]]
    if "support" in own and key != "ring" and key in _words(own["support"]):
        return "support", [key]
    return None


@functools.cache
def form() -> dict[str, Any]:
    """The fields of each family of problem, the family of each type of structure, and the size of each unit."""
    families = {kind: model.__name__ for kind, model in PROBLEM_CLASSES.items()}
    definitions = problem_schema()["$defs"]
    return {
        "families": families,
        "fields": {
            family: _Describer(family).table(definitions[family], "").model_dump(exclude_defaults=True)
            for family in set(families.values())
        },
        "dimensions": {name: {"bare": kind.bare, "units": kind.units} for name, kind in DIMENSIONS.items()},
    }
