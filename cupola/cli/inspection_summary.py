"""What `cupola inspect` prints."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from cupola.cli.text_tables import aligned
from cupola.reports.readings import columns_table, remarks, summary_line
from cupola.results.inspection import Inspection
from domemodel.truss.model import listing

_MOST_LINES = 10


def lines(inspection: Inspection, paths: Sequence[Path]) -> Iterator[str]:
    if not inspection.readings:
        yield f"{inspection.name}: names no file."
    for reading in inspection.readings:
        yield summary_line(reading)
        used, table = sum(bool(column.taken_as) for column in reading.columns), columns_table(reading)
        if used:
            yield from (f"  {line}" for line in aligned(replace(table, rows=table.rows[:used])))
        if table.rows[used:]:
            yield f"  Columns passed over: {listing([row[0] for row in table.rows[used:]], 20)}"
        yield from (f"  {line}" for line in remarks(reading))
    if inspection.geometry:
        yield from ("", inspection.size_line, *_first(inspection.notes))
    if inspection.sections:
        header, *rows = aligned(inspection.sections_table())
        yield from ("", header, *_first(rows))
    yield from ("", f"Wrote {paths[0].parent}/: {', '.join(path.name for path in paths)}")


def _first(rows: list[str]) -> list[str]:
    return rows[:_MOST_LINES] + [f"The report has {len(rows) - _MOST_LINES:,} more."] * (len(rows) > _MOST_LINES)
