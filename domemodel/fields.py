"""Building blocks of the problem file: tables, quantities and ranges. Values are held in SI, and dumped bare."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    model_validator,
)
from pydantic_core import CoreSchema, core_schema

from domemodel.errors import InputError, suggest
from domemodel.text import printable
from domemodel.units import DIMENSIONS, parse_number, parse_quantity, plain_typing

Sign = Literal["any", "positive", "not negative"]


class KeyFault(InputError):
    """Raised by a table's validator to blame a key below it. The message follows the key's name."""

    def __init__(self, key: str, message: str = "") -> None:
        super().__init__(message)
        self.key = key

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.key, str(self))


@dataclass(frozen=True)
class Range:
    """A design variable. Without a step it is continuous."""

    min: float
    max: float
    step: float | None = None


def bounds(value: float | Range) -> tuple[float, float]:
    return (value.min, value.max) if isinstance(value, Range) else (value, value)


@dataclass(frozen=True)
class Quantity:
    """Marks a field as a quantity with a unit. With `variable` it also takes `{ min, max, step }`."""

    dimension: str
    sign: Sign = "any"
    variable: bool = False

    def read(self, value: object) -> float | Range:
        if not isinstance(value, dict):
            return self._number(value)
        if not self.variable:
            raise InputError("cannot be a range. Give one value.")
        given = match_keys(value, ("min", "max", "step"))
        for key in ("min", "max"):
            if key not in given:
                raise KeyFault(key, "is missing. A range needs min and max.")
        ends = {}
        for key, raw in given.items():
            try:
                if raw is not None or key != "step":
                    ends[key] = (Quantity(self.dimension, "positive") if key == "step" else self)._number(raw)
            except InputError as error:
                raise KeyFault(key, str(error)) from None
        if ends["min"] > ends["max"]:
            raise KeyFault("min", f"is {given['min']}, more than max, {given['max']}. Swap them, or check the units.")
        return Range(**ends)

    def _number(self, value: object) -> float:
        number = parse_quantity(value, self.dimension)
        if (self.sign == "positive" and number <= 0) or (self.sign == "not negative" and number < 0):
            raise InputError(f"is {value}. Give a value that is {self.sign}.")
        return number

    def write(self, value: float | Range) -> float | dict[str, Any]:
        if isinstance(value, Range):
            return {key: self.write(end) for key, end in vars(value).items() if end is not None}
        return float(f"{value / DIMENSIONS[self.dimension].scale:.15g}")

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        writer = core_schema.plain_serializer_function_ser_schema(lambda v: None if v is None else self.write(v))
        return core_schema.no_info_plain_validator_function(self.read, serialization=writer)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        unit = DIMENSIONS[self.dimension].bare
        one = {"type": ["number", "string"], "description": f"A number in {unit}, or a string with its unit."}
        one["x-dimension"] = self.dimension
        ends = dict.fromkeys(("min", "max", "step"), one)
        ranged = {"type": "object", "properties": ends, "required": ["min", "max"], "additionalProperties": False}
        return {"anyOf": [one, ranged]} if self.variable else one


Length = Annotated[float, Quantity("length", "positive")]
LengthOrZero = Annotated[float, Quantity("length", "not negative")]
LengthVariable = Annotated[float | Range, Quantity("length", "positive", variable=True)]
Angle = Annotated[float, Quantity("angle")]
Force = Annotated[float, Quantity("force")]
Pressure = Annotated[float, Quantity("pressure")]
Stress = Annotated[float, Quantity("stress", "positive")]
Speed = Annotated[float, Quantity("speed", "positive")]
TemperatureChange = Annotated[float, Quantity("temperature change")]
Number = Annotated[float, Field(strict=True, ge=-1e12, le=1e12)]
Positive = Annotated[float, Field(strict=True, gt=0, le=1e12)]
NotNegative = Annotated[float, Field(strict=True, ge=0, le=1e12)]
Id = Annotated[int, Field(strict=True, ge=0, le=10**9)]
"""The number of a joint or a member."""
Text = Annotated[str, AfterValidator(printable)]
Name = Annotated[str, Field(min_length=1, max_length=200), AfterValidator(printable)]


def match_word(word: object, choices: Iterable[str]) -> str:
    """The choice that the word spells, in any letter case."""
    by_lower = {choice.lower(): choice for choice in choices}
    if isinstance(word, str) and (plain := plain_typing(word[:200]).lower()) in by_lower:
        return by_lower[plain]
    raise InputError(f'cannot be "{str(word)[:80]}". {suggest(word, by_lower.values())}')


def match_keys(table: dict[Any, Any], known: Iterable[str]) -> dict[str, Any]:
    """The table with its keys in their proper letter case. An unknown key gets the nearest valid one."""
    by_lower = {key.lower(): key for key in known}
    matched = {}
    for key, value in table.items():
        proper = by_lower.get(str(key).lower())
        if proper is None:
            raise KeyFault(str(key)[:80], f"is not a known key. {suggest(key, by_lower.values())}")
        if proper in matched:
            raise KeyFault(proper, "is given twice, in different letter case. Remove one.")
        matched[proper] = value
    return matched


def match_type(types: Iterable[str]) -> Any:
    """A before-validator for a union of tables told apart by their `type`."""
    choices = tuple(types)

    def normalise(table: Any) -> Any:
        if not isinstance(table, dict):
            raise InputError("must be a table with a type.")
        table = {("type" if str(key).lower() == "type" else key): value for key, value in table.items()}
        if "type" not in table:
            raise KeyFault("type", f"is missing. Choose from: {', '.join(choices)}.")
        try:
            return table | {"type": match_word(table["type"], choices)}
        except InputError as error:
            raise KeyFault("type", str(error)) from None

    return normalise


def _words(annotation: Any) -> tuple[str, ...]:
    """The words that a field allows, if it allows nothing else."""
    if get_origin(annotation) is Literal:
        return tuple(word for word in get_args(annotation) if isinstance(word, str))
    members = [member for member in get_args(annotation) if member is not type(None)]
    return _words(members[0]) if len(members) == 1 and len(get_args(annotation)) == 2 else ()


def _is_plain_number(annotation: Any, marks: Iterable[Any] = ()) -> bool:
    """Whether a field takes one number without a unit, and nothing else."""
    members = [member for member in get_args(annotation) if member is not type(None)]
    if any(isinstance(mark, Quantity) for mark in marks):
        return False
    if get_origin(annotation) is Annotated:
        return _is_plain_number(members[0], members[1:])
    optional = len(members) == 1 and len(get_args(annotation)) == 2
    return _is_plain_number(members[0]) if optional else annotation in (int, float)


class Table(BaseModel):
    """One table of the problem file. Keys and fixed words are read in any letter case, and a number may be quoted."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _match_keys_and_words(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        data = match_keys(data, cls.model_fields)
        for key, value in data.items():
            field = cls.model_fields[key]
            try:
                if value is not None and (words := _words(field.annotation)):
                    data[key] = match_word(value, words)
                elif isinstance(value, str) and _is_plain_number(field.annotation, field.metadata):
                    number = parse_number(plain_typing(value[:200]))
                    data[key] = int(number) if number.is_integer() else number
            except InputError as error:
                raise KeyFault(key, str(error)) from None
        return data

    def entries(self, prefix: str = "") -> Iterator["Entry"]:
        """Every key that has a value, in bare units, and whether the value is a default."""
        bare = self.model_dump(mode="json")
        for key, field in type(self).model_fields.items():
            value = getattr(self, key)
            if isinstance(value, Table):
                yield from value.entries(f"{prefix}{key}.")
            elif isinstance(value, list | tuple) and value and isinstance(value[0], Table):
                for number, item in enumerate(value, 1):
                    yield from item.entries(f"{prefix}{key}[{number}].")
            elif value is not None and key in bare:
                unit = _bare_unit([*field.metadata, field.annotation])
                yield Entry(prefix + key, bare[key], unit, key not in self.model_fields_set)


@dataclass(frozen=True)
class Entry:
    key: str
    value: Any
    unit: str
    is_default: bool


def _bare_unit(marks: Iterable[Any]) -> str:
    for mark in marks:
        unit = DIMENSIONS[mark.dimension].bare if isinstance(mark, Quantity) else _bare_unit(get_args(mark))
        if unit:
            return unit
    return ""


def grid_size(value: Range, step: float) -> int:
    """How many values, one step apart from the lower bound up, lie in the range."""
    return math.floor((value.max - value.min) / step + 1e-6) + 1
