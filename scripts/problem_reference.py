"""Rewrites the tables of keys in docs/problem-file.md and docs/files.md from the models that read a problem file.

Usage: scripts/python base scripts/problem_reference.py
"""

import json
import re
from pathlib import Path
from pkgutil import resolve_name
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from cupola.reading.files import write_atomically
from domemodel.fields import Quantity
from domemodel.units import DIMENSIONS

PAGE = Path(__file__).resolve().parents[1] / "docs" / "problem-file.md"
MARKED = re.compile(r"(<!-- keys of (\S+)(?: but (.+?))? -->\n)(?:\|.*\n)*")
"""A table follows a comment that names its model, and any keys to leave out."""
_WORDS = {
    bool: "true or false",
    int: "integer",
    float: "number",
    str: "text",
    list: "list",
    tuple: "list",
    dict: "table",
}


def quantity_in(marks: Any) -> Quantity | None:
    for mark in marks:
        if found := mark if isinstance(mark, Quantity) else quantity_in(get_args(mark)):
            return found
    return None


def takes(annotation: Any, marks: Any = ()) -> str:
    origin, inner = get_origin(annotation), get_args(annotation)
    for mark in marks:
        if isinstance(mark, Quantity):
            return mark.dimension + ", or a range" * mark.variable
    if origin is Annotated:
        return takes(inner[0], inner[1:])
    if origin is Literal:
        return ", ".join(f"`{json.dumps(word)}`" for word in inner)
    if (kind := origin or annotation) in _WORDS:
        return _WORDS[kind]
    if origin is None:
        return "table"
    return " or ".join(dict.fromkeys(takes(member) for member in inner if member is not type(None)))


def default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    if field.default_factory or field.default in (None, (), [], {}):
        return ""
    values = field.default if isinstance(field.default, list | tuple) else [field.default]
    if not (quantity := quantity_in([*field.metadata, field.annotation])):
        return f"`{json.dumps(field.default)}`"
    kind = DIMENSIONS[quantity.dimension]
    unit = "mm" if kind.bare == "m" and 0 < max(values) < 1 else kind.bare
    return f"{', '.join(f'{value / kind.units[unit]:g}' for value in values)} {unit}"


def table(model: type[BaseModel], left_out: list[str]) -> str:
    rows = [("Key", "Takes", "Default", "Meaning"), ("---",) * 4]
    for key, field in model.model_fields.items():
        if key not in left_out:
            meaning = " ".join((field.description or "").split()).replace("|", r"\|") if key != "type" else ""
            rows.append((f"`{key}`", takes(field.annotation, field.metadata), default(field), meaning))
    rows[2:] = sorted(rows[2:], key=lambda row: (row[0] != "`type`", row[2] != "required"))
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def renewed(text: str) -> str:
    return MARKED.sub(lambda found: found[1] + table(resolve_name(found[2]), (found[3] or "").split()), text)


if __name__ == "__main__":
    for page in (PAGE, PAGE.with_name("files.md")):
        write_atomically(page, renewed(page.read_text(encoding="utf-8")))
