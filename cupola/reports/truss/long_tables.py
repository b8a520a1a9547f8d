"""Tables that may be too long to show whole."""

from cupola.reports.document import Table

_FOLD, _MOST_ROWS = 40, 2000


def long_table(header: list[str], rows: list[list[str]], caption: str, fold: int = _FOLD) -> Table:
    if len(rows) > _MOST_ROWS:
        caption += f": the first {_MOST_ROWS:,} of {len(rows):,}. result.json and the exports have all"
    return Table(header, rows[:_MOST_ROWS], caption, folded=len(rows) > fold)


def numbers_text(numbers: list[int], most: int = 12) -> str:
    return "; ".join(map(str, numbers[:most])) + " …" * (len(numbers) > most)
