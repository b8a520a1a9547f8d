"""The sections on stability and on collapse in a truss's report."""

from cupola.reports.display import Display, number, utilisation
from cupola.reports.document import Block, Facts, Paragraph, Section, Table
from cupola.reports.truss.long_tables import long_table
from cupola.reports.truss.plots import collapse_path_chart, collapse_shape_chart, mode_chart, path_chart
from domemodel.truss.results import Collapse, Stability, TrussResult


def stability_section(result: TrussResult, stability: Stability, display: Display) -> Section:
    second = stability.second_order_utilisation
    facts = [
        ("Critical factor", _factor(stability.factor, stability.kind)),
        ("Required", number(stability.required)),
        ("Kind", stability.kind),
        ("Combination", stability.combination),
        ("Imperfection", display.quantity(stability.imperfection * 1e3, "mm", 3)),
        ("Linear factors", "; ".join(number(factor) for factor in stability.linear_factors) or "none"),
        ("Second-order utilisation", "not reached" if second is None else utilisation(second)),
    ]
    text = (
        "Each combination is raised until the elastic truss buckles or snaps through, with its most softened joint "
        "pushed in. All but the light ones are also followed as drawn, and with the joints offset either way in each "
        f"of their lowest buckling modes: {stability.trials:,} trials in all. A factor marked above is where a "
        "path was left, still stable."
    )
    blocks: list[Block] = [Paragraph(text), Facts(facts), path_chart(stability, display)]
    blocks += [mode_chart(result, stability)] if stability.mode else []
    rows = [
        [
            row.combination,
            number(row.linear_factor) if row.linear_factor else "",
            _factor(row.factor, row.kind),
            "" if row.kind == "stable" else row.kind,
            f"{row.shape} {display.quantity(abs(row.imperfection) * 1e3, 'mm', 3)}" if row.imperfection else "",
        ]
        for row in stability.combinations
    ]
    header = ["Combination", "Linear factor", "Critical factor", "Kind", "Imperfection"]
    blocks.append(long_table(header, rows, "The service combinations that were followed", 12))
    if stability.rounds and result.totals:
        first, added = stability.rounds[0], result.totals.mass / stability.rounds[0].mass - 1
        outcome = f"Stiffening adds {added:.1%}." if stability.factor >= stability.required else "Stiffening failed."
        reached = (
            "the required factor" if first.factor >= stability.required else f"a factor of {number(first.factor, 3)}"
        )
        before = f"it weighs {display.quantity(first.mass, 'kg')} and reaches {reached}"
        blocks.append(Paragraph(f"Sized for first-order forces {before}. {outcome}"))
        rounds = [
            [str(count), display.number(row.mass, "kg"), number(row.factor)]
            for count, row in enumerate(stability.rounds)
        ]
        blocks.append(
            long_table(
                ["Round", f"Mass, {display.unit('kg')}", "Factor"],
                rounds,
                "Rounds of stiffening, under the trials watched. Paths end just past the required factor",
                6,
            )
        )
    return Section("Stability", blocks)


def collapse_section(result: TrussResult, collapse: Collapse, display: Display) -> Section:
    text = (
        "The trials that come nearest to a plastic hinge are run to collapse by finite elements, with large "
        f"displacements, yielding steel, and each member bowed by 1/{1 / collapse.bow:.0f} of its length the way that "
        "it tends to buckle. Service combinations must reach the required factor, and factored ones 1, with "
        "the larger bows of EN 1993-1-1, Table 5.1."
    )
    facts = [
        ("Collapse factor", _factor(collapse.factor, collapse.kind)),
        ("Required", number(collapse.required)),
        ("Combination", collapse.combination),
        ("Imperfection", collapse.imperfection),
        ("Members yielded", f"{len(collapse.yielded):,}"),
    ]
    rows = [
        [trial.combination, trial.imperfection, _factor(trial.factor, trial.kind), number(trial.required)]
        for trial in collapse.trials
    ]
    table = Table(["Combination", "Imperfection", "Collapse factor", "Required"], rows, "The trials that were run")
    charts = [collapse_path_chart(collapse, display), collapse_shape_chart(result, collapse)]
    return Section("Collapse", [Paragraph(text), Facts(facts), *charts, table])


def _factor(factor: float, kind: str) -> str:
    return "above " * (kind == "stable") + number(factor)
