"""What a sweep varies: the `[sweep]` table of a problem file, and `--vary`."""

import itertools
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import Field

from cupola.reading.problems import Draft
from cupola.studies.paths import split, with_value
from domemodel.common import ProblemBase
from domemodel.errors import InputError, suggest
from domemodel.fields import KeyFault, Name, Number, Table, match_keys
from domemodel.problem import validate_table
from domemodel.trees import Tree, child
from domemodel.units import DIMENSIONS, parse_number, plain_typing, unit_scale

MAX_POINTS = 100_000
USUAL_OUTPUTS = {
    "rise": "design.rise",
    "thickness": "design.thickness",
    "ring width": "design.ring.width",
    "ring depth": "design.ring.depth",
    "cost": "totals.cost",
    "mass": "totals.mass",
    "carbon": "totals.carbon",
}
_TOP_KEYS = {*ProblemBase.model_fields, "structure", "material", "loads", "design", "search", ""}
_NUMBER_AND_UNIT = re.compile(r"([-+]?[\d.,]+(?:[eE][-+]?\d+)?)\s*(.*)")


class Plan(Table):
    """The `[sweep]` table."""

    command: Literal["optimise", "analyse", "run"] = "optimise"
    """What is done at each point. "run" confirms by finite elements."""
    method: Name | None = None
    seed: int = Field(default=0, strict=True)
    vary: dict[str, Any] = {}
    """Values by key: a list, or { from, to, step }, or { from, to, count }. Every combination is a point."""
    points: list[dict[str, Any]] = []
    """Keys that change together, one table for each setting. `published` holds values to set beside the outputs."""
    outputs: dict[Name, Name] = Field(default={}, max_length=50)
    """More columns: a title, and a path into the result or a ratio of two."""
    against: Name | None = None
    """The output on the charts' horizontal axis. By default, the last key that varies."""


class _Published(Table):
    published: dict[Name, Number] = {}


@dataclass(frozen=True)
class Setting:
    """Values for some keys."""

    values: dict[str, Any]
    published: dict[str, float]


@dataclass(frozen=True)
class Sweep:
    draft: Draft
    plan: Plan
    axes: list[list[Setting]]

    @property
    def size(self) -> int:
        return math.prod(map(len, self.axes))

    def settings(self) -> Iterator[Setting]:
        """The last axis changes fastest."""
        for chosen in itertools.product(*self.axes):
            yield Setting({key: value for part in chosen for key, value in part.values.items()}, chosen[0].published)

    def at(self, setting: Setting) -> Draft:
        tree = self.draft.tree
        for key, value in setting.values.items():
            tree = with_value(tree, key, value)
        return Draft(tree, self.draft.origin, self.draft.folder)


def read_sweep(draft: Draft, overrides: Tree, limit: int = MAX_POINTS) -> Sweep:
    """The file's own sweep, with each option that is not None in place of the file's."""
    prefix = f"{draft.origin}: " * bool(draft.origin) + "sweep."
    table = child(draft.tree, "sweep") or {}
    if not isinstance(table, dict):
        raise InputError(f"{prefix[:-1]} must be a table of keys and values.")
    given = {key: value for key, value in overrides.items() if value is not None}
    table = {key.lower(): value for key, value in table.items()}
    if "command" in given and (given["command"] == "analyse") != (str(table.get("command")).lower() == "analyse"):
        table.pop("method", None)  # A method of analysis is no method of search.
    plan = validate_table(Plan, table | given, prefix=prefix)
    axes = [[_point(point, f"{prefix}points[{n}].") for n, point in enumerate(plan.points, 1)]] if plan.points else []
    for key, values in _flatten(plan.vary, ("from", "to", "step", "count")):
        try:
            axes.append([Setting({_full_key(key): value}, {}) for value in _expand(values, limit)])
        except InputError as error:
            place = f"{key}.{error.key}" if isinstance(error, KeyFault) else key
            raise InputError(f"{prefix}vary: {place} {error}") from None
        if (size := math.prod(map(len, axes))) > limit:
            raise _too_many(size, limit)
    _check_axes(axes, prefix, limit)
    _check_titles(plan, axes, prefix)
    return Sweep(draft, plan, axes)


def _check_titles(plan: Plan, axes: list[list[Setting]], prefix: str) -> None:
    outputs = [*USUAL_OUTPUTS, *plan.outputs]
    inputs = list(dict.fromkeys(key for axis in axes for setting in axis for key in setting.values))
    if plan.against is not None and plan.against not in (titles := outputs + inputs):
        raise InputError(f'{prefix}against cannot be "{plan.against}". {suggest(plan.against, titles)}')
    for title in (title for setting in axes[0] for title in setting.published):
        if title not in outputs:
            raise InputError(f'{prefix}points: published "{title}" is not an output. {suggest(title, outputs)}')
    for title in {*inputs, "utilisation"}.intersection(plan.outputs):
        raise InputError(f'{prefix}outputs: the title "{title}" is in use. Choose another.')


def _check_axes(axes: list[list[Setting]], prefix: str, limit: int) -> None:
    if not axes:
        raise InputError(f"{prefix}vary is missing. Add it, or give --vary KEY=VALUES, as in --vary rise=3,4,5.")
    if len(axes[0]) > limit:
        raise _too_many(len(axes[0]), limit)
    keys = [key for axis in axes for key in {".".join(split(key.lower())) for part in axis for key in part.values}]
    if len(set(keys)) < len(keys):
        raise InputError(f"{prefix}vary: {max(keys, key=keys.count)} is varied twice. Remove one.")


def _too_many(size: float, limit: int) -> InputError:
    return InputError(f"The sweep has {size:,.0f} points or more, and the limit is {limit:,}. Take longer steps.")


def _full_key(key: str) -> str:
    """A key that starts with none of the file's tables is one of `structure`."""
    return key.strip() if "".join(split(key.lower())[:1]) in _TOP_KEYS else f"structure.{key.strip()}"


def _flatten(table: Tree, leaf_keys: tuple[str, ...], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """TOML reads a dotted key without quotes as nested tables."""
    for key, value in table.items():
        if isinstance(value, dict) and value and not any(inner.lower() in leaf_keys for inner in value):
            yield from _flatten(value, leaf_keys, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _point(table: Tree, prefix: str) -> Setting:
    published = validate_table(_Published, {"published": child(table, "published") or {}}, prefix=prefix).published
    keys = {key: value for key, value in table.items() if key.lower() != "published"}
    if not (values := {_full_key(key): value for key, value in _flatten(keys, ())}):
        raise InputError(f"{prefix[:-1]} sets no key. Add one, or remove the point.")
    return Setting(values, published)


def _expand(values: Any, limit: int) -> list[Any]:
    if isinstance(values, str):
        values = _typed_values(values)
    if isinstance(values, dict):
        return _steps(match_keys(values, ("from", "to", "step", "count")), limit)
    if not isinstance(values, list) or not values:
        raise InputError("needs a list of values, or { from, to, step }.")
    return values


def _typed_values(text: str) -> list[Any] | Tree:
    """`3,4,5`, `1,5 m;2 m` or `FROM:TO:STEP`."""
    if len(ends := text.split(":")) > 1:
        if len(ends) != 3:
            raise InputError(f'is "{text[:80]}". Write a range as FROM:TO:STEP, as in 3:6:0.5.')
        return dict(zip(("from", "to", "step"), map(_typed_value, ends), strict=True))
    values = [_typed_value(part) for part in text.split(";" if ";" in text else ",") if part.strip()]
    if any(isinstance(value, str) and _NUMBER_AND_UNIT.fullmatch(value) for value in values) and any(
        isinstance(value, int | float) for value in values
    ):
        raise InputError(
            f'is "{text[:80]}", with a unit on only some values. Give each its unit. '
            "With decimal commas, separate the values by semicolons."
        )
    return values


def _typed_value(text: str) -> Any:
    text = plain_typing(text)
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    if re.fullmatch(r"[-+]?\d{1,15}", text):
        return int(text)
    found = _NUMBER_AND_UNIT.fullmatch(text)
    return parse_number(text) if found and not found[2] else text


def _number_and_unit(key: str, value: Any) -> tuple[float, str]:
    found = _NUMBER_AND_UNIT.fullmatch(plain_typing(value)) if isinstance(value, str) else None
    number, unit = (parse_number(found[1]), found[2]) if found else (value, "")
    if isinstance(number, bool) or not isinstance(number, int | float) or not abs(number) < 1e15:
        raise KeyFault(key, 'must be a number, or a number with its unit such as "2.5 m".')
    return number, unit


def _in_one_unit(ends: Tree) -> tuple[dict[str, float], str]:
    read = {key: _number_and_unit(key, value) for key, value in ends.items()}
    unit = read["from"][1]
    if all(own == unit for _, own in read.values()):
        return {key: number for key, (number, _) in read.items()}, unit
    for dimension in DIMENSIONS:
        scales = {key: unit_scale(own, dimension) or 0.0 for key, (_, own) in read.items()}
        if all(scales.values()):
            return {key: number * scales[key] / scales["from"] for key, (number, _) in read.items()}, unit
    raise InputError("mixes units. Give from, to and step each a unit of the same kind, or none at all.")


def _steps(table: Tree, limit: int) -> list[Any]:
    if set(table) not in ({"from", "to", "step"}, {"from", "to", "count"}):
        raise InputError("needs from and to, with either step or count.")
    count = table.pop("count", None)
    ends, unit = _in_one_unit(table)
    reach = ends["to"] - ends["from"]
    if "step" in ends:
        if not ends["step"] or reach / ends["step"] < 0:
            raise KeyFault("step", "does not lead from the first value to the last. Check its size and sign.")
        step, count = ends["step"], math.floor(min(reach / ends["step"], 1e15) + 1e-9) + 1
    elif type(count) is int and count >= 2:
        step = reach / (min(count, 10**15) - 1)
    else:
        raise KeyFault("count", "must be a whole number of 2 or more.")
    if count > limit:
        raise InputError(f"has more values than the limit of {limit:,} points. Take longer steps.")
    numbers = [float(f"{round(ends['from'] + index * step, 14):.12g}") for index in range(count)]
    if unit:
        return [f"{number:.12g} {unit}" for number in numbers]
    return [int(number) for number in numbers] if all(number.is_integer() for number in numbers) else list(numbers)
