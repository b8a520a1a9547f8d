"""Saraç (2005), sections 8.5 to 8.7: weight against rise, and one layer against two."""

from typing import Any

import numpy as np

from domemodel.units import INCH, KIP, POUND
from optimizer.truss.search.optimum import sized
from verification.suite.case import Case, Outcome, Plot, series
from verification.suite.rows import Row, compared, not_comparable
from verification.suite.sarac2005.domes import REBUILT, UNSTABLE, printed_design
from verification.suite.sarac2005.loads import SOURCE
from verification.suite.trusses import Checked, setup_of, truss_drawing
from verification.truss.published import published

RATIOS = np.arange(2, 11) / 20
SWEEPS = {
    "Table 8.6": (6601.31, 6111.38, 5980.33, 5990.97, 6368.58, 6463.08, 6744.29, 7593.95, 8638.69),
    "Table 8.7": (28753.65, 26602.90, 26549.76, 25903.64, 26377.71, 27976.20, 28608.76, 28891.85, 32208.19),
}
"""In lb, at each ratio of rise to span."""
_NO_SECTIONS = (
    "Tables 8.6 and 8.7 print no sections, nor how the rings move with the rise, so only their trend is judged."
)
_TWICE = "Tables 8.6 and 8.8 give 8,639 and 12,579 lb for one dome. Its proved optimum is 7,507 lb."


def _at_rise(table: str, ratio: float) -> dict[str, Any]:
    span = 20 if table == "Table 8.6" else 40
    shape: dict[str, Any]
    if table == "Table 8.6":
        shape = {"span": span, "sectors": 16, "ring_radii": [10, 9.239, 7.071, 3.827, 0.946], "opening_radius": 0.946}
    else:
        shape = {"span": span, "ring_joints": [24, 24, 24, 24, 12, 12, 6], "stretch": span * ratio / 4.34}
    return {
        "structure": {"type": "lattice", "pattern": "schwedler", "rise": span * ratio, "sections": "us-pipes"} | shape,
        "material": {"grade": "A36"},
        "loads": [{"case": "joints", "type": "joint", "each": [0, 0, "-1 kip"]}],
        "design": {"code": "AISC-ASD-89", "max_displacement": span / 360, "unloaded_slenderness": 300},
    }


def rises() -> Outcome:
    rows, drawings, plots = list[Row](), [], []
    for table, printed in SWEEPS.items():
        incumbents = [sized(setup_of(_at_rise(table, ratio)), effort=0.3) for ratio in RATIOS.tolist()]
        weights = np.array([incumbent.assessment.mass for incumbent in incumbents]) / POUND
        rows += [
            not_comparable(f"Weight at {ratio:.2f}", "lb", theirs, _NO_SECTIONS, fast=ours, table=table)
            for ratio, theirs, ours in zip(RATIOS, printed, weights, strict=True)
        ]
        best = incumbents[weights.argmin()]
        rows += [
            not_comparable(
                "Rise over span of the lightest",
                "",
                RATIOS[np.argmin(printed)],
                _NO_SECTIONS,
                fast=RATIOS[weights.argmin()],
                table=table,
            ),
            compared(
                "Weight at 0.10 over the lightest",
                "",
                1,
                fast=weights[0] / weights.min(),
                bound="at least",
                tolerance=-0.01,
                table=table,
            ),
            compared(
                "Rise over span of the heaviest", "", 0.5, fast=RATIOS[weights.argmax()], tolerance=0, table=table
            ),
            Checked.of(best.setup, best.assessment.sections).feasible("Highest utilisation of the lightest", table),
        ]
        drawings.append(truss_drawing(best.setup.truss, f"{table}, the lightest"))
        lines = [series("Cupola", RATIOS, weights), series("printed", RATIOS, printed, "points")]
        plots.append(Plot(title=table, x_label="Rise over span", y_label="lb", series=lines))
    return Outcome(rows, drawings + plots)


def layers() -> Outcome:
    single, double = printed_design("dome208"), printed_design("dome560")
    dome, inner, table = published("dome208"), len(single.fast.truss.members), "Section 8.7"
    forces = [[getattr(design, path).forces.axial[0, :inner] for design in (single, double)] for path in ("fast", "fe")]
    fast, fe = (np.abs(two).sum() / np.abs(one).sum() for one, two in forces)
    assert dome.printed_sections
    top = int(single.fast.truss.nodes[:, 2].argmax())
    push = {"loads": [{"case": "one joint", "type": "joint", "forces": [[top + 1, 0, 0, -KIP / 1e3]]}]}
    pushed = Checked.of(setup_of(dome.with_sizes(dome.printed_sections) | push))
    moved = [np.abs(path.forces.displacements).max() / INCH for path in (pushed.fast, pushed.fe)]
    rows = [
        compared(
            "Weight of two layers over one",
            "",
            1.6,
            fast=double.fast.mass / single.fast.mass,
            tolerance=0.05,
            table=table,
        ),
        compared(
            "Forces of the inner layer over the single one", "", 1 / 3, fast=fast, fe=fe, tolerance=0.05, table=table
        ),
        compared(
            "Weight of the single layer",
            "lb",
            SWEEPS["Table 8.6"][-1],
            corrected=dome.best_mass / POUND,
            reason=_TWICE,
            fast=sized(setup_of(dome.tree)).assessment.mass / POUND,
            tolerance=1e-4,
            table=table,
        ),
        compared(
            "Single layer, moved by 1 kip on one top joint",
            "in",
            340_000,
            fast=moved[0],
            fe=moved[1],
            tolerance=0.02,
            table=table,
        ),
    ]
    lines = [
        series(label, np.arange(1, inner + 1), axial / 1e3, "points")
        for label, axial in zip(("single", "inner of two"), forces[1], strict=True)
    ]
    drawings = [
        truss_drawing(design.fast.truss, f"{len(design.fast.truss.members)} bars") for design in (single, double)
    ]
    return Outcome(rows, [*drawings, Plot(title="Axial forces", x_label="Member", y_label="kN", series=lines)])


CASES = (
    Case(
        "sarac-rises",
        SOURCE,
        "Weight against rise",
        f"{REBUILT}{UNSTABLE}The 208-bar dome of 20 m and the 354-bar dome of 40 m carry 1 kip on each free joint, at "
        "nine rises. The first keeps the plan radii of its rings. The second is the 4.34 m dome drawn up to the rise.",
        "The trend must be the printed one: the weight falls by at least 1% from the flattest dome, and is greatest at "
        "the highest. The rise at which it is least does not reproduce.",
        rises,
        seconds=1,
    ),
    Case(
        "sarac-layers",
        SOURCE,
        "One layer against two",
        f"{REBUILT}Both have their printed sections and carry 1 kip on each free joint of one layer. The single layer "
        "is nearly a mechanism, as the last row shows by linear theory against a separate program.",
        "The thesis gives the two ratios in words, as about 60% more and almost a third, so they get 5%. The "
        "movement has two digits.",
        layers,
    ),
)
