"""Tables as lines of text."""

from collections.abc import Iterator, Sequence

from cupola.reports.display import Display
from cupola.reports.document import Table

MOST_ROWS = 40


def aligned(table: Table) -> Iterator[str]:
    """The header and the rows in even columns, with numbers set to the right."""
    rows = [[" ".join(cell.split()) for cell in row] for row in (table.header, *table.rows)]
    sizes, numeric = [max(map(len, cells)) for cells in zip(*rows, strict=True)], table.numeric
    for row in rows:
        cells = zip(row, sizes, numeric, strict=True)
        yield "  ".join(cell.rjust(size) if right else cell.ljust(size) for cell, size, right in cells).rstrip()


def case_table(cases: dict[str, list[float]], titles: Sequence[tuple[str, str]], display: Display) -> Table:
    """A row of values for each load case. `titles` gives each column's title and unit."""
    rows = [
        [case, *(display.number(round(value, 9), unit) for value, (_, unit) in zip(values, titles, strict=True))]
        for case, values in list(cases.items())[:MOST_ROWS]
    ]
    return Table(["Case", *(f"{title}, {display.unit(unit)}" for title, unit in titles)], rows)
