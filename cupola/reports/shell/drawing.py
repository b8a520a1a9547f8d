"""The section of a shell with its reinforcement."""

from typing import Any

import numpy as np

from cupola.reports.charts import BLUE, GREY, RED, new_figure
from cupola.reports.display import Display
from cupola.reports.document import Chart
from domemodel.arrays import Array
from domemodel.shell.results import ShellDesign, SpacedBars

CONCRETE = {"facecolor": "#e3e5e9", "edgecolor": "#1c2330", "linewidth": 0.7}
LAYOUTS = {
    "middle": "in the middle",
    "outer": "at the outer face",
    "inner": "at the inner face",
    "both": "at each face",
}


def bars_text(bars: SpacedBars, display: Display) -> str:
    return f"Ø{display.number(bars.diameter * 1e3, 'mm', 3)} at {display.quantity(bars.spacing * 1e3, 'mm', 3)}"


def _line(design: ShellDesign, s: Array, depth: float) -> Array:
    """Points at a depth below the outer face, as rows r and z."""
    meridian, out = design.meridian(), design.thickness / 2 - depth
    angle = meridian.angle(s)
    return np.array([meridian.r(s) + out * np.sin(angle), meridian.z(s) + out * np.cos(angle)])


def _section(axis: Any, design: ShellDesign, with_bars: bool) -> None:
    from matplotlib.patches import Circle, Rectangle

    meridian, ring, geometry = design.meridian(), design.ring, design.ring_geometry()
    s = np.linspace(meridian.top, meridian.edge, 400)
    axis.fill(*np.hstack([_line(design, s, 0), _line(design, s[::-1], design.thickness)]), **CONCRETE)
    if geometry:
        axis.fill(*geometry.outline(meridian, design.thickness).T, **CONCRETE)
    axis.set_aspect("equal")
    axis.axis("off")
    if not with_bars:
        return
    for zone in design.reinforcement:
        for depth in zone.meridional.depths:
            axis.plot(*_line(design, np.linspace(zone.s_from, zone.s_to, 60), depth), color=BLUE, linewidth=1.3)
        places = np.arange(zone.s_to - zone.hoop.spacing / 2, zone.s_from, -zone.hoop.spacing)
        for depth in zone.hoop.depths:
            axis.plot(*_line(design, places, depth), "o", color=RED, markersize=2.5)
    if ring and geometry:
        middle, inset = np.array(geometry.centre(meridian, design.thickness)), design.cover + ring.stirrups.diameter / 2
        sides = np.array([ring.width, ring.depth]) - 2 * inset
        axis.add_patch(Rectangle(tuple(middle - sides / 2), *sides, fill=False, edgecolor=BLUE, linewidth=1))
        for position in ring.bar_positions:
            axis.add_patch(Circle(tuple(middle + position), ring.bar_diameter / 2, color=RED))


def _dimension(axis: Any, start: tuple[float, float], end: tuple[float, float], text: str) -> None:
    axis.annotate("", end, start, arrowprops={"arrowstyle": "<->", "color": GREY, "shrinkA": 0, "shrinkB": 0})
    middle, box = np.add(start, end) / 2, {"facecolor": "white", "edgecolor": "none", "pad": 1}
    axis.text(*middle, text, ha="center", va="center", fontsize=8, bbox=box, rotation=90 * (start[0] == end[0]))


def _overview(axis: Any, design: ShellDesign, display: Display) -> None:
    meridian, half = design.meridian(), design.span / 2
    size = max(half, design.rise)
    low = -(design.ring.depth if design.ring else 0) - 0.06 * size
    _section(axis, design, with_bars=False)
    axis.plot([0, 0], [low, design.rise + 0.08 * size], "-.", color=GREY, linewidth=0.7)
    _dimension(axis, (0, low), (half, low), f"span {display.quantity(design.span, 'm')} (half shown)")
    _dimension(axis, (-0.05 * size, 0), (-0.05 * size, design.rise), f"rise {display.quantity(design.rise, 'm')}")
    for number, zone in enumerate(design.reinforcement, 1):
        for end in (zone.s_from, zone.s_to):
            tick = [_line(design, np.array(end), -reach * size) for reach in (0.01, 0.05)]
            axis.plot(*np.transpose(tick), color=GREY, linewidth=0.7)
        label = _line(design, np.array((zone.s_from + zone.s_to) / 2), -0.04 * size)
        axis.text(*label, str(number), ha="center", va="center", fontsize=9, color=BLUE, fontweight="bold")
    axis.set_xlim(-0.1 * size, half + 0.1 * size + (design.ring.width if design.ring else 0))
    axis.set_ylim(low - 0.04 * size, meridian.rise + 0.1 * size)


def _edge_detail(axis: Any, design: ShellDesign, display: Display) -> None:
    meridian, ring, geometry = design.meridian(), design.ring, design.ring_geometry()
    reach = max(6 * design.thickness, 1.2 * max(ring.width, ring.depth) if ring else 0)
    s = np.linspace(max(meridian.edge - reach, meridian.top), meridian.edge, 2)
    points = np.hstack([_line(design, s, 0), _line(design, s, design.thickness)])
    _section(axis, design, with_bars=True)
    title = f"Edge: {display.quantity(design.thickness * 1e3, 'mm')} thick"
    if ring and geometry:
        corners = geometry.outline(meridian, design.thickness)
        (inner, bottom), (outer, top), gap = corners[0], corners[2], 0.1 * reach
        _dimension(axis, (inner, bottom - gap), (outer, bottom - gap), display.number(ring.width * 1e3, "mm"))
        _dimension(axis, (outer + gap, bottom), (outer + gap, top), display.number(ring.depth * 1e3, "mm"))
        points = np.hstack([points, corners.T, [[outer + gap], [bottom - gap]]])
        hoops = f"{ring.bar_count} Ø{display.number(ring.bar_diameter * 1e3, 'mm', 3)}"
        title += f"\nRing: {hoops}, stirrups {bars_text(ring.stirrups, display)}"
    axis.set_xlim(points[0].min() - 0.02 * reach, points[0].max() + 0.1 * reach)
    axis.set_ylim(points[1].min() - 0.1 * reach, points[1].max() + 0.02 * reach)
    axis.figure.text(0.8, 0.98, title, ha="center", va="top", fontsize=9)


def section_chart(design: ShellDesign, display: Display) -> Chart:
    figure, (whole, edge) = new_figure(1, 2, height=3.6, width_ratios=(3, 2))
    figure.set_layout_engine("constrained", rect=(0, 0, 1, 0.88))
    _overview(whole, design, display)
    _edge_detail(edge, design, display)
    return Chart(figure, "Half section with the four zones of bars, and the edge. Hoop bars are red.")
