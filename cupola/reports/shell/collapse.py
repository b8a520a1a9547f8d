"""The section of a shell's report on its collapse."""

import numpy as np

from cupola.reports.charts import BLUE, GREY, ORANGE, RED, new_figure
from cupola.reports.display import Display, number, percent
from cupola.reports.document import Block, Chart, Paragraph, Section, Table
from designcodes.concrete import aci372
from domemodel.shell.collapse import Collapse, CollapsePath
from domemodel.shell.results import Buckling, ShellDesign, ShellResult

BLIND_SPOT = (
    "The nonlinear analysis is the same all round the dome, so it cannot see modes with waves around it, nor a dent on "
    "one side. Only the reduced linear factor covers those."
)
_TITLES = "Buckling", "Collapse at ultimate load"


def _column(path: CollapsePath, display: Display) -> list[str]:
    way = "inward" if path.dimple_depth > 0 else "outward"
    depth = display.quantity(abs(path.dimple_depth) * 1e3, "mm", 3)
    return [
        path.combination,
        ("above " if path.kind == "stable" else "") + number(path.factor),
        number(path.required_factor),
        "no collapse" if path.kind == "stable" else f"{path.kind} at r = {display.quantity(path.radius, 'm', 3)}",
        f"{depth} {way} at r = {display.quantity(path.dimple_radius, 'm', 3)}",
        display.quantity(2 * path.dimple_width, "m", 3),
        percent(path.mesh_error),
    ]


def _chart(collapse: Collapse, buckling: Buckling, design: ShellDesign, display: Display) -> Chart:
    figure, axes = new_figure(2, 2, height=5.6, width_ratios=(2, 3))
    meridian = design.meridian()
    for title, path, loads, shape in zip(_TITLES, (collapse, collapse.ultimate), axes[::2], axes[1::2], strict=True):
        moved = display.convert(np.array(path.displacements) * 1e3, "mm")
        loads.plot(moved, path.factors, color=BLUE, marker=".")
        loads.plot(moved[path.critical], path.factors[path.critical], "o", color=BLUE, label="last stable point")
        if path is collapse:
            loads.axhline(buckling.reduced_factor, color=ORANGE, label="reduced linear factor")
        loads.axhline(path.required_factor, color=RED, linestyle="--", label="required")
        loads.set(title=title, xlabel=f"Largest displacement, {display.unit('mm')}", ylabel="Load factor")
        loads.legend(fontsize=8, frameon=False)
        s, motion = np.array(path.s), np.array([path.u_r, path.u_z])
        built = np.array([meridian.r(s), meridian.z(s)])
        scale = float(f"{0.04 * design.span / (np.abs(motion).max() or 1.0):.1g}")
        shape.plot(*display.convert(built, "m"), color=GREY, linewidth=0.8)
        shape.plot(*display.convert(built + scale * motion, "m"), color=BLUE)
        shape.set(
            title=f"Displacements × {scale:g}", xlabel=f"r, {display.unit('m')}", ylabel=f"z, {display.unit('m')}"
        )
        shape.set_aspect("equal", adjustable="datalim")
    return Chart(figure, "Each load path, and the meridian at its last stable point.")


def collapse_section(result: ShellResult, display: Display) -> list[Section]:
    """Empty, unless the nonlinear analysis was made."""
    collapse, buckling, design = result.collapse, result.buckling, result.design
    if not (collapse and buckling):
        return []
    lower = "nonlinear" if collapse.factor < buckling.reduced_factor else "reduced linear"
    labels = "Combination", "Load factor", "Required", "How it ends", "Worst dimple", "Its width", "Mesh error"
    columns = (_column(path, display) for path in (collapse, collapse.ultimate))
    blocks: list[Block] = [
        Paragraph(
            "The meridian is analysed with large displacements and a dimple at the worst place. The concrete creeps, "
            "crushes and takes no tension, and the bars yield, at their characteristic strengths. For buckling, the "
            "ring and the hoops carry their tension uncracked. At ultimate load they crack and yield as well."
        ),
        Paragraph(
            f"In buckling the nonlinear factor is {number(collapse.factor)} and the reduced linear factor is "
            f"{number(buckling.reduced_factor)}. The lower judges: the {lower} one. {BLIND_SPOT}"
        ),
        Table(["", *_TITLES], [list(row) for row in zip(labels, *columns, strict=True)]),
        _chart(collapse, buckling, design, display),
    ]
    if collapse.aci_372_thickness:
        theirs, ours = (
            display.quantity(size * 1e3, "mm", 3) for size in (collapse.aci_372_thickness, design.thickness)
        )
        blocks.append(
            Paragraph(
                f"For comparison only, ACI 372R's rule for the domes of tanks, {aci372.FORMULA}, asks for {theirs} "
                f"under the load at the top. This shell has {ours}. The rule has not been checked against print."
            )
        )
    return [Section("Collapse", blocks)]
