"""The part of a report that says what was understood of each file."""

from collections.abc import Sequence

from cupola.reports.document import Block, Bullets, Paragraph, Section, Table
from domemodel.readings import FileReading

_MOST_PASSED_OVER = 30
_FOLD = 15


def summary_line(reading: FileReading) -> str:
    unit = f", in {reading.unit} ({reading.unit_source})" if reading.unit else ""
    return f"{reading.place}: {reading.contents}{unit}."


def columns_table(reading: FileReading) -> Table:
    """The columns that were used come first."""
    rows = [
        [column.title, column.taken_as.replace("_", " ") or "passed over", column.unit, column.unit_source]
        if column.taken_as
        else [column.title, "passed over", "", ""]
        for column in sorted(reading.columns, key=lambda column: not column.taken_as)
    ]
    return Table(
        ["Column", "Taken as", "Unit", "Unit from"], rows, f"Columns of {reading.place}", folded=len(rows) > _FOLD
    )


def remarks(reading: FileReading) -> list[str]:
    more = len(reading.passed_over) - _MOST_PASSED_OVER
    passed = [f"Passed over. {what}" for what in reading.passed_over[:_MOST_PASSED_OVER]]
    return [*reading.notes, *passed, *[f"Passed over: {more:,} more, which result.json lists."] * (more > 0)]


def readings_section(readings: Sequence[FileReading]) -> list[Block]:
    """Nothing, if no file was read."""
    blocks: list[Block] = []
    for reading in readings:
        blocks.append(Paragraph(summary_line(reading)))
        blocks += [columns_table(reading)] if reading.columns else []
        blocks += [Bullets(remarks(reading))] if remarks(reading) else []
    return [Section("Files as they were read", blocks)] if blocks else []
