"""A file as a key names it: by its name alone, or by a table that also settles how it is to be read."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from domemodel.fields import Name, Table

LengthUnit = Literal["m", "cm", "mm", "ft", "in"]


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


Names = Annotated[tuple[Name, ...], BeforeValidator(_as_list), Field(max_length=1000)]


class FileOptions(Table):
    file: Annotated[str, Field(min_length=1)]
    """Its name, relative to the problem file."""
    sheet: Name | None = None
    """A table: the sheet of a workbook. By default, the one that has the columns."""
    columns: dict[Name, str | Annotated[int, Field(strict=True, ge=1, le=200)]] = {}
    """A table: the title or the number of the column for each meaning, such as `{ x = "East [ft]" }`; "" for none."""
    unit: LengthUnit | None = None
    """Of a drawing or a mesh, or of a table's lengths where its titles give none. Areas follow it."""
    shapes: Names = ()
    """A catalogue: keep only "round", "square", "rectangular" or "other" sections, or a type such as "HSS" or "W"."""
    layers: Names = ()
    """A drawing or a mesh: read only these layers or groups, even if they are hidden."""
    edges: bool | None = None
    """A drawing or a mesh with both lines and faces: whether the faces' edges are members too."""
