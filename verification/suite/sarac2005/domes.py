"""Saraç (2005), chapter 8: the six domes weighed, checked and sized again. All are reconstructed from the text."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from domemodel.truss.design import SearchOptions
from domemodel.units import INCH, POUND
from optimizer.search.annealing import schedule
from optimizer.truss.search.hybrid import resized
from optimizer.truss.search.incumbent import Incumbent
from optimizer.truss.search.optimum import sized
from verification.suite.case import Case, Outcome, Plot, series
from verification.suite.rows import Row, compared, not_comparable
from verification.suite.sarac2005.loads import SOURCE
from verification.suite.trusses import Checked, setup_of, truss_drawing
from verification.truss.published import CASES as VARIANTS
from verification.truss.published import DOMES, published

REBUILT = "The domes are reconstructed from the thesis's text, without its figures. "
UNSTABLE = "As in the thesis, only members and displacements are checked: these are not designs to build. "
RECOMPUTED, _SPREAD = 1e-3, 0.005


class Printed(NamedTuple):
    title: str
    table: str
    volume: float
    """in³."""
    length: float | None
    utilisations: dict[str, tuple[float, float, float, float]]
    """Of the printed sections in tension, compression, slenderness and displacement, by a separate program."""


PIPE_DOMES = {
    "dome354_h434": Printed("354 bars, 4.34 m", "Table 8.1", 132208.06, 1386, {
        "as_printed": (0.3962, 1.9364, 0.886, 0.4075), "as_run": (0.3962, 1.0136, 0.886, 0.3229)}),
    "dome354_h828": Printed("354 bars, 8.28 m", "Table 8.2", 127957, 1441, {
        "as_printed": (0.4507, 1.1176, 0.9457, 0.1261), "as_run": (0.4507, 0.9918, 0.9457, 0.1261)}),
    "dome756": Printed("756 bars", "Table 8.3", 107826.26, 2029, {
        "as_printed": (0.4421, 1.0088, 0.8609, 0.0886), "as_run": (0.4421, 0.9759, 0.8609, 0.0886)}),
    "dome208": Printed("208 bars", "Table 8.8", 44378.57, None, {"as_printed": (0.4879, 0.9988, 0.9812, 0.1848)}),
    "dome560": Printed("560 bars", "Table 8.9", 72203.30, None, {"as_printed": (0.1765, 0.5406, 0.9916, 0.0688)}),
}  # fmt: skip
_VOLUME = "Table 8.3's volume does not go with its sections or its weight. It is probably 107,626 in³."
_OVERLOADED = (
    "The designs of Tables 8.1 to 8.3 do not carry the printed loads. They come within 1.4% of doing so as the author "
    "seems to have run them: without case 2 in section 8.1, and with a lateral load of case 3 reversed in the others."
)
_HEAVY = "The optima of Tables 8.3, 8.8 and 8.9 are not the lightest designs that pass the thesis's own checks."
_STOCHASTIC = (
    "The thesis's programs are not at hand and their results are random, so only the order of the methods is judged."
)


def printed_design(name: str, variant: str = "as_printed") -> Checked:
    dome = published(name, variant)
    assert dome.printed_sections
    return Checked.of(setup_of(dome.with_sizes(dome.printed_sections)))


def _label(name: str, variant: str) -> str:
    """The variant is named only where there are two."""
    title = PIPE_DOMES[name].title if name in PIPE_DOMES else "444 bars"
    return f"{title}, {variant.replace('_', ' ')}" if (name, "as_run") in VARIANTS else title


def _design_rows(name: str, variant: str, design: Checked) -> Iterator[Row]:
    printed, fast, truss = PIPE_DOMES[name], design.fast, design.fast.truss
    table, note = printed.table, ", as run" * (variant == "as_run")
    if variant == "as_printed":
        volume = fast.sections.area @ truss.group_lengths / INCH**3
        mended: dict[str, Any] = {"corrected": 107626.26, "reason": _VOLUME} if name == "dome756" else {}
        yield compared(
            "Weight", "lb", published(name).printed_mass / POUND, fast=fast.mass / POUND, tolerance=1e-4, table=table
        )
        yield compared("Volume", "in³", printed.volume, fast=volume, tolerance=1e-4, table=table, **mended)
        if printed.length:
            yield compared(
                "Length of the bars", "m", printed.length, fast=truss.lengths.sum(), tolerance=2e-3, table=table
            )
    for check, value in zip(
        ("tension", "compression", "slenderness", "displacement"), printed.utilisations[variant], strict=True
    ):
        ours, theirs = (a.ratios[check].max() if check in a.ratios else a.displacement_ratio for a in (fast, design.fe))
        mended = {"corrected": value, "reason": _OVERLOADED} if value > 1 else {}
        yield compared(
            f"Utilisation in {check}{note}",
            "",
            min(value, 1),
            fast=ours,
            fe=theirs,
            scale=1,
            tolerance=RECOMPUTED,
            table=table,
            **mended,
        )
    yield design.agreement(table)


def _forces_plot(design: Checked, title: str) -> Plot:
    members = np.arange(1, len(design.fe.truss.members) + 1)
    lines = [
        series(name, members, np.sort(getattr(design.fe, name).values) / sign)
        for name, sign in (("tension", 1e3), ("compression", -1e3))
    ]
    return Plot(title=f"Greatest forces, {title}", x_label="Members, in order of force", y_label="kN", series=lines)


def printed_designs() -> Outcome:
    rows, drawings, plots = list[Row](), [], []
    for name, printed in PIPE_DOMES.items():
        designs = {variant: printed_design(name, variant) for variant in printed.utilisations}
        rows += [row for variant, design in designs.items() for row in _design_rows(name, variant, design)]
        if len(designs) > 1:
            drawings.append(truss_drawing(designs["as_printed"].fast.truss, printed.title))
            plots.append(_forces_plot(designs["as_printed"], printed.title))
    return Outcome(rows, drawings + plots)


def _optimum_rows(name: str, variant: str, incumbent: Incumbent) -> Iterator[Row]:
    dome, table, mass = published(name, variant), _label(name, variant), incumbent.assessment.mass
    unit, factor = ("lb", 1 / POUND) if name in PIPE_DOMES else ("kg", 1.0)
    shared: dict[str, Any] = {"fast": mass * factor, "bound": "at most", "tolerance": 1e-4, "table": table}
    if name not in PIPE_DOMES:
        yield compared("Mass, against Table 8.5's literature", unit, 9202.308, **shared)
        yield compared("Mass, against Table 8.5's annealing", unit, dome.printed_mass, **shared)
    elif abs(dome.best_mass / dome.printed_mass - 1) < _SPREAD:
        yield compared("Weight, against the printed optimum", unit, dome.printed_mass * factor, **shared)
    else:
        shared |= {
            "corrected": dome.best_mass * factor,
            "reason": _HEAVY if dome.best_mass < dome.printed_mass else _OVERLOADED,
        }
        yield compared("Weight, against the printed optimum", unit, dome.printed_mass * factor, **shared)
    best: dict[str, Any] = shared | {"corrected": None, "reason": ""}
    yield compared("Against the lightest known", unit, dome.best_mass * factor, **best)
    yield Checked.of(incumbent.setup, incumbent.assessment.sections).feasible("Highest utilisation", table)


def optima() -> Outcome:
    rows, drawings = list[Row](), []
    for name in DOMES:
        for variant in (variant for each, variant in VARIANTS if each == name):
            setup = setup_of(published(name, variant).tree)
            rows += _optimum_rows(name, variant, sized(setup))
        drawings += [] if (name, "as_run") in VARIANTS else [truss_drawing(setup.truss, _label(name, variant))]
    return Outcome(rows, drawings)


def _temperature_rows() -> Iterator[Row]:
    reason = "In chapter 7, a starting acceptance of 0.9 gives a temperature of 9.49, not 19.49."
    for start, printed in ((0.5, 1.44), (0.9, 19.49)):
        temperatures = schedule(SearchOptions(start_acceptance=start, final_acceptance=1e-6))[0]
        yield compared(
            f"Starting temperature for an acceptance of {start}",
            "",
            printed,
            fast=temperatures[0],
            scale=1,
            corrected=9.49 if start == 0.9 else None,
            reason=reason * (start == 0.9),
            tolerance=0.005,
            table="Section 7.5",
        )
    yield compared(
        "Final temperature for 1e-6", "", 0.072, fast=temperatures[-1], scale=1, tolerance=5e-4, table="Section 7.5"
    )


def searches(analyses: dict[str, int | None]) -> Outcome:
    """By dome, the printed count of annealing's analyses."""
    rows, plots = list[Row](), []
    for name, printed_count in analyses.items():
        variant = "as_run" if printed_count else "as_printed"
        dome, table = published(name, variant), _label(name, variant)
        setup = setup_of(dome.tree)
        annealed, bred = (sized(setup, method) for method in ("sa", "ga"))
        mass, printed_ga = annealed.assessment.mass, dome.printed_mass if printed_count else 9801.85
        rows += [
            compared("Annealing", "kg", dome.printed_mass, fast=mass, bound="at most", tolerance=_SPREAD, table=table),
            Checked.of(setup, annealed.assessment.sections).feasible("Its highest utilisation", table),
            not_comparable("Genetic algorithm", "kg", printed_ga, _STOCHASTIC, fast=bred.assessment.mass, table=table),
            Checked.of(setup, bred.assessment.sections).feasible("Its highest utilisation", table),
            compared(
                "Annealing over the genetic algorithm",
                "",
                1,
                fast=mass / bred.assessment.mass,
                bound="at most",
                tolerance=_SPREAD,
                table=table,
            ),
        ]
        if printed_count:
            resized(stressed := Incumbent(setup), setup.choices)
            ratio = mass / stressed.assessment.mass
            rows.append(
                compared(
                    "Annealing over resizing alone", "", 1, fast=ratio, bound="at most", tolerance=_SPREAD, table=table
                )
            )
            rows.append(
                not_comparable(
                    "Analyses by annealing", "", printed_count, _STOCHASTIC, fast=annealed.evaluations, table=table
                )
            )
        lines = [
            series(label, *np.transpose([*each.history, (each.evaluations, each.assessment.mass)]) / 1e3)
            for label, each in (("annealing", annealed), ("genetic", bred))
        ]
        plots.append(Plot(title=table, x_label="Thousand analyses", y_label="Lightest so far, t", series=lines))
    return Outcome([*rows, *(_temperature_rows() if printed_count else ())], [truss_drawing(setup.truss), *plots])


_SEARCHES = (
    f"{REBUILT}{UNSTABLE}Cupola's annealing and genetic algorithm run once each, from seed 0, with their default "
    "settings. The genetic algorithm so gets 30,000 analyses, where the thesis gives it 100,000."
)
_ORDER = (
    "Annealing may end 0.5% above the printed weight, or above another method's: the six runs of Table 8.4 "
    "spread over 0.4%."
)
CASES = (
    Case(
        "sarac-designs",
        SOURCE,
        "The printed designs weighed and checked",
        f"{REBUILT}Five domes of steel pipes, pinned at the base, are checked to AISC's allowable stress design of "
        "1989 under the printed joint loads. The thesis prints no utilisations, beyond implying that none is above 1, "
        "so the references are a separate program's. The radii of the 208-bar and 560-bar domes are fitted to their "
        "printed weights, which therefore prove less.",
        "0.01% on weights and volumes, 0.2% on the lengths of Table 8.10, and 0.001 on a utilisation. A bar is one "
        "exact element, so the paths must agree to 1e-8.",
        printed_designs,
        seconds=2,
    ),
    Case(
        "sarac-optima",
        SOURCE,
        "The six domes sized again",
        f"{REBUILT}{UNSTABLE}Cupola's default search sizes each from seed 0. The lightest known weights are a separate "
        "program's. A bar without force may reach a slenderness of 200 in the 354-bar and 756-bar domes and 300 in "
        "the others, and that choice moves the optima. The 444-bar dome's material is inferred.",
        "No more than 0.01% above the reference, with no utilisation above 1 by either path.",
        optima,
        seconds=8,
    ),
    Case(
        "sarac-searches-pipes",
        SOURCE,
        "Annealing against the genetic algorithm: pipes",
        _SEARCHES,
        _ORDER,
        partial(searches, {"dome354_h434": 30279, "dome354_h828": 30259, "dome756": 31694}),
        seconds=7,
    ),
    Case(
        "sarac-searches-areas",
        SOURCE,
        "Annealing against the genetic algorithm: continuous areas",
        f"{_SEARCHES} The printed masses are the best of Table 8.4.",
        _ORDER,
        partial(searches, {"dome444": None}),
        seconds=16,
    ),
)
