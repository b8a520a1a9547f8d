"""A result as the page shows it: its figures, its checks, its bars or sections, and one load case to draw."""

from cupola.reports.display import Display, utilisation
from cupola.results.shell import ShellResult
from cupola.results.truss import TrussResult
from cupola.service.page.scene import Scene
from domemodel.results import Check, Record
from domemodel.shell.problem import ShellProblem
from domemodel.truss.problem import TrussProblem

_MOST_ROWS = 60
_GROUPS = {
    "ultimate": "Strength and stability",
    "stability": "Strength and stability",
    "serviceability": "In service",
    "detailing": "Detailing rules",
}


class CheckRow(Record):
    title: str
    utilisation: float
    text: str
    passes: bool
    place: str


class Schedule(Record):
    title: str
    header: list[str]
    rows: list[list[str]]


class View(Record):
    verdict: str
    facts: list[tuple[str, str]]
    checks: dict[str, list[CheckRow]]
    """By limit state, each with the highest first."""
    reasons: list[str]
    warnings: list[str]
    schedules: list[Schedule]
    scene: Scene


def view(result: ShellResult | TrussResult, case: str | None) -> View:
    """`case` is the load case to draw; by default, or if there is no such case, the first."""
    display = Display(result._report_units)
    case = case if case and case in result.forces else next(iter(result.forces))
    if isinstance(result, ShellResult):
        from cupola.service.page.shell_scene import shell_scene

        scene = shell_scene(result._validated(ShellProblem), result, case, display)
        facts, schedules = _shell_facts(result, display), _bars(result, display)
    else:
        from cupola.service.page.truss_scene import truss_scene

        scene = truss_scene(result._validated(TrussProblem), result, case, display)
        facts, schedules = [("Members", f"{len(result.geometry.members):,}")], _sections(result, display)
    facts[:0] = [
        ("Span", display.quantity(result.design.span, "m")),
        ("Rise", display.quantity(result.design.rise, "m")),
    ]
    if totals := result.totals:
        facts.append(("Mass", display.quantity(totals.mass, "kg")))
        facts += [("Cost", display.quantity(totals.cost, totals.currency))] if totals.cost is not None else []
    return View(
        verdict=result.verdict,
        facts=facts,
        checks=_checks(result.checks, display),
        reasons=[display.prose(line) for line in (*result.reasons, *result.missing)],
        warnings=list(map(display.prose, result.warnings)),
        schedules=schedules,
        scene=scene,
    )


def _checks(checks: list[Check], display: Display) -> dict[str, list[CheckRow]]:
    groups: dict[str, list[CheckRow]] = {title: [] for title in _GROUPS.values()}
    for check in sorted(checks, key=lambda check: -check.utilisation):
        groups[_GROUPS[check.limit_state or "ultimate"]].append(
            CheckRow(
                title=check.title,
                utilisation=check.utilisation,
                text=check.shown,
                passes=check.passes,
                place=f"{display.prose(check.location)}\n{check.combination}\n{check.clause}",
            )
        )
    return {title: rows for title, rows in groups.items() if rows}


def _schedule(title: str, header: list[str], rows: list[list[str]]) -> Schedule:
    more = f": the first {_MOST_ROWS} of {len(rows):,}" * (len(rows) > _MOST_ROWS)
    return Schedule(title=title + more, header=header, rows=rows[:_MOST_ROWS])


def _shell_facts(result: ShellResult, display: Display) -> list[tuple[str, str]]:
    def sizes(*lengths: float, between: str = "") -> str:
        return between.join(display.number(1e3 * length, "mm", 3) for length in lengths) + f" {display.unit('mm')}"

    design = result.design
    at_edge = [design.thickening.thickness] if design.thickening else []
    facts = [("Thickness", sizes(design.thickness, *at_edge, between=" to "))]
    if ring := design.ring:
        facts.append(("Ring", sizes(ring.width, ring.depth, between=" × ")))
        facts += [("Prestress", display.quantity(ring.tendons.force, "kN"))] if ring.tendons else []
    if design.wall:
        facts.append(("Wall", sizes(design.wall.thickness)))
    return facts


def _bars(result: ShellResult, display: Display) -> list[Schedule]:
    small = display.unit("mm")
    rows = [
        [
            line.mark,
            line.place,
            display.number(1e3 * line.diameter, "mm", 3),
            display.number(1e3 * line.spacing, "mm", 3) if line.spacing else "",
            f"{line.count:,}",
            display.number(line.length, "m", 3),
            display.number(line.mass, "kg", 3),
        ]
        for line in result.bar_schedule
    ]
    header = ["Mark", "Place", f"Bar, {small}", f"Spacing, {small}", "Count", f"Length, {display.unit('m')}"]
    return [_schedule("Bars", [*header, f"Mass, {display.unit('kg')}"], rows)] if rows else []


def _sections(result: TrussResult, display: Display) -> list[Schedule]:
    mass = f"Mass, {display.unit('kg')}"
    groups = [
        [
            f"{number}: {group.name}".removesuffix(": "),
            group.section,
            group.check,
            f"{group.members:,}",
            display.number(group.mass, "kg", 3),
            utilisation(group.utilisation),
        ]
        for number, group in enumerate(result.design.groups, 1)
    ]
    cuts = [
        [cut.section, display.number(1e3 * cut.length, "mm", 5), f"{cut.count:,}", display.number(cut.mass, "kg", 3)]
        for cut in result.design.cut_list
    ]
    return [
        _schedule("Sections", ["Group", "Section", "Governed by", "Members", mass, "Utilisation"], groups),
        _schedule("Cut list", ["Section", f"Between centres, {display.unit('mm')}", "Count", mass], cuts),
    ]
