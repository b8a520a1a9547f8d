"""A shell's result as tables, with the numbers of `result.json` unrounded."""

from typing import Any

from cupola.exports.result_units import UNITS, column_title
from cupola.exports.spreadsheets import Sheet
from domemodel.shell.results import CaseForces, ScheduleLine, ShellDesign, ShellResult, WallForces


def tables(result: ShellResult) -> dict[str, Sheet]:
    currency = result.totals.currency if result.totals else ""
    return {
        "design": _design(result.design),
        "reinforcement": _reinforcement(result.design),
        "forces": _forces(result, list[float]),
        "edge forces": _forces(result, float),
        **({"wall forces": _wall_forces(result)} if result.design.wall else {}),
        "quantities": (
            ("name", "quantity", "unit", f"price [{currency} per unit]", f"cost [{currency}]"),
            [[item.name, item.quantity, item.unit, item.price, item.cost] for item in result.quantities],
        ),
        "bar schedule": (
            [column_title(key) for key in ScheduleLine.model_fields],
            [list(dict(line).values()) for line in result.bar_schedule],
        ),
    }


def _design(design: ShellDesign) -> Sheet:
    def rows(table: dict[str, Any], prefix: str) -> Any:
        for key, value in table.items():
            if isinstance(value, dict):
                yield from rows(value, f"{prefix}{key}.")
            elif value is not None and not isinstance(value, list):
                yield [prefix + key, value, UNITS.get(key, "")]

    return ("key", "value", "unit"), list(rows(design.model_dump(), ""))


def _reinforcement(design: ShellDesign) -> Sheet:
    header = ["zone", "direction", *map(column_title, ("layout", "r_from", "r_to", "diameter", "spacing", "area"))]
    return header, [
        [zone.name, direction, zone.layout, zone.r_from, zone.r_to, bars.diameter, bars.spacing, bars.area]
        for zone in design.reinforcement + (design.wall.reinforcement if design.wall else [])
        for direction, bars in (("meridional", zone.meridional), ("hoop", zone.hoop))
    ]


def _sources(result: ShellResult) -> tuple[tuple[str, dict[str, CaseForces]], ...]:
    return (
        (result.method, result.forces),
        (f"{result.method}, cracked ring", result.cracked_forces),
        ("fe", result.fe_forces if result.method != "fe" else {}),
    )


def _wall_forces(result: ShellResult) -> Sheet:
    return ["method", "case", *map(column_title, WallForces.model_fields)], [
        [method, case, *row]
        for method, cases in _sources(result)
        for case, forces in cases.items()
        for row in zip(*dict(forces.wall or ()).values(), strict=True)
    ]


def _forces(result: ShellResult, kind: Any) -> Sheet:
    """One row for each station with the fields of type `list[float]`, or one for each case with those of `float`."""
    keys = [key for key, field in CaseForces.model_fields.items() if field.annotation == kind]
    rows = []
    for method, cases in _sources(result):
        for case, forces in cases.items():
            values = [getattr(forces, key) for key in keys]
            rows += [[method, case, *row] for row in ([values] if kind is float else zip(*values, strict=True))]
    return ["method", "case", *map(column_title, keys)], rows
