"""Kinds of field that only trusses have."""

from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import GetJsonSchemaHandler
from pydantic_core import CoreSchema

from domemodel.errors import InputError
from domemodel.fields import Quantity
from domemodel.truss.model import MAX_MEMBERS


@dataclass(frozen=True)
class PerGroup(Quantity):
    """One quantity for every group, or a list with one for each."""

    def read(self, value: object) -> Any:
        if not isinstance(value, list | tuple):
            return super().read(value)
        if not 0 < len(value) <= MAX_MEMBERS:
            raise InputError("must give one value for each group.")
        one, values = Quantity(self.dimension, self.sign), []
        for number, item in enumerate(value, 1):
            try:
                values.append(one.read(item))
            except InputError as error:
                raise InputError(f"entry {number} {error}") from None
        return tuple(values)

    def write(self, value: Any) -> Any:
        return [Quantity.write(self, item) for item in value] if isinstance(value, tuple) else super().write(value)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        many = {"type": "array", "items": {"type": ["number", "string"]}, "minItems": 1}
        return {"anyOf": [super().__get_pydantic_json_schema__(schema, handler), many]}


Coordinate = Annotated[float, Quantity("length")]
