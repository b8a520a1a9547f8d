"""The checks of a design, by part and limit state, with those that govern worked in full."""

from collections.abc import Sequence

from cupola.reports.display import Display, utilisation
from cupola.reports.document import Block, Folded, Paragraph, Section, Table, Worked
from cupola.reports.maths.working import working
from domemodel.results import Check, CheckGroup

LIMIT_STATES: dict[CheckGroup | None, str] = {
    "ultimate": "Ultimate limit state",
    "stability": "Stability",
    "serviceability": "Serviceability limit state",
    "detailing": "Detailing rules",
    None: "Checks",
}
NEARLY_GOVERNING = 0.95
"""A check that depends on the loads is worked in full from this utilisation up."""
_HEADER = ["Check", "Clause", "Place and load combination", "Utilisation", "Result"]


def check_blocks(checks: Sequence[Check], display: Display, introduction: str) -> list[Block]:
    """A section for each part. The checks that do not govern are worked too, and folded away."""
    worst_first = sorted(checks, key=lambda check: -check.utilisation)
    blocks: list[Block] = [Paragraph(f"{introduction}.")]
    for part in dict.fromkeys(check.part for check in checks):
        own = [check for check in worst_first if check.part == part]
        part_blocks = _part_blocks(own, display, part or "design")
        blocks += [Section(_capitalised(part), part_blocks)] if part else part_blocks
    return blocks


def _part_blocks(worst_first: list[Check], display: Display, part: str) -> list[Block]:
    blocks: list[Block] = []
    others: list[Worked] = []
    for state, title in LIMIT_STATES.items():
        if checks := [check for check in worst_first if check.limit_state == state]:
            blocks.append(_table(checks, display, title))
            for check in checks:
                high = state != "detailing" and (check is checks[0] or check.utilisation >= NEARLY_GOVERNING)
                (blocks if high or not check.passes else others).append(_worked(check, display))
    return [*blocks, Folded(f"The other checks of the {part}, worked", others)] if others else blocks


def _table(checks: list[Check], display: Display, caption: str) -> Table:
    rows = [
        [
            _capitalised(check.title),
            check.clause,
            _place(check, display, "\n"),
            utilisation(check.utilisation),
            "pass" if check.passes else "FAIL",
        ]
        for check in checks
    ]
    return Table(_HEADER, rows, caption, ["plain" if check.passes else "bad" for check in checks])


def _worked(check: Check, display: Display) -> Worked:
    outcome = "≤ 1: passes" if check.passes else "> 1: FAILS"
    return Worked(
        title=_capitalised(check.title),
        source=f"{check.clause}; {_place(check, display, '; ')}",
        lines=working(check, display),
        result=f"Utilisation {utilisation(check.utilisation)} {outcome}",
        tone="plain" if check.passes else "bad",
    )


def _place(check: Check, display: Display, separator: str) -> str:
    """A rule that holds whatever the loads has no combination to name."""
    combination = [] if check.limit_state == "detailing" else [check.combination]
    return separator.join(filter(None, [display.prose(check.location), *combination]))


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
