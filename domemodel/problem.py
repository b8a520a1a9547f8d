"""From a plain tree to a validated problem."""

import re
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from domemodel.common import ProblemBase
from domemodel.errors import InputError
from domemodel.fields import KeyFault, match_type
from domemodel.shell.problem import ShellProblem
from domemodel.shell.shapes import SHAPES
from domemodel.trees import Tree, child
from domemodel.truss.problem import TrussProblem

Model = TypeVar("Model", bound=BaseModel)

PROBLEM_CLASSES: dict[str, type[ProblemBase]] = {
    **dict.fromkeys(SHAPES, ShellProblem),
    "lattice": TrussProblem,
    "truss": TrussProblem,
}


def validate(tree: Tree, *, origin: str = "") -> ProblemBase:
    """Validate a tree, less its `sweep` table. The files that it named must have been read into it."""
    prefix = f"{origin}: " if origin else ""
    structure = child(tree, "structure")
    if structure is None:
        raise InputError(f'{prefix}structure is missing. Add a [structure] table; "cupola new" writes a starter file.')
    try:
        kind = match_type(PROBLEM_CLASSES)(structure)["type"]
    except InputError as error:
        raise InputError(f"{prefix}{_place(['structure'], error)} {error}") from None
    tables = {key: value for key, value in tree.items() if str(key).lower() != "sweep"}
    return validate_table(PROBLEM_CLASSES[kind], tables, prefix=prefix)


def validate_table(model: type[Model], tree: Any, *, prefix: str = "") -> Model:
    """Validate, and put each fault in the file's own words, after the prefix."""
    try:
        return model.model_validate(tree)
    except ValidationError as error:
        lines = dict.fromkeys(prefix + _describe(detail, tree) for detail in error.errors()[:10])
        raise InputError("\n".join(lines)) from None


def _place(parts: list[str | int], cause: object) -> str:
    if isinstance(cause, KeyFault):
        parts = [*parts, cause.key]
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in parts).lstrip(".")


def _describe(detail: ErrorDetails, tree: Any) -> str:
    parts, node = [], tree
    for index, part in enumerate(detail["loc"]):
        below = child(node, part)
        # pydantic's location also holds the names of union members, which are no keys of the file.
        absent = index == len(detail["loc"]) - 1 and (detail["type"] == "missing" or detail["input"] is None)
        if below is not None or absent:
            parts.append(part)
            node = below
    cause = detail.get("ctx", {}).get("error")
    place = _place(parts, cause)
    if cause is not None:
        return f"{place} {cause}".strip()
    if detail["type"] == "missing":
        return f"{place} is missing. Add it."
    if detail["type"] in ("model_type", "model_attributes_type", "dict_type"):
        return f"{place} must be a table of keys and values."
    given = detail["input"]
    if given is None or (isinstance(given, str | list | tuple) and not given):
        return f"{place} is empty. Give it a value, or leave it out."
    shown = f'"{given[:80]}"' if isinstance(given, str) else str(given)[:80]
    rule = re.sub(r"^(Input|String|List|Tuple|Dictionary) should", "It should", detail["msg"])
    return f"{place} cannot be {shown}. {rule.replace(' after validation', '').replace('valid tuple', 'list')}."
