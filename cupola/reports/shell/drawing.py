"""The section of a shell with its reinforcement."""

from typing import Any

import numpy as np

from cupola.reports.charts import BLUE, GREY, ORANGE, RED, new_figure
from cupola.reports.display import Display
from cupola.reports.document import Chart
from cupola.reports.shell.section import HalfSection, beam_text, strands_text
from domemodel.arrays import Array
from domemodel.shell.outline import below_face
from domemodel.shell.results import ShellDesign

CONCRETE = {"facecolor": "#e3e5e9", "edgecolor": "#1c2330", "linewidth": 0.7}
LAYOUTS = {
    "middle": "in the middle",
    "outer": "at the outer face",
    "inner": "at the inner face",
    "both": "at each face",
}


def _draw(axis: Any, section: HalfSection, with_bars: bool) -> None:
    from matplotlib.patches import Circle, Polygon

    for outline in section.outlines:
        axis.fill(*outline.T, **CONCRETE)
    axis.set_aspect("equal")
    axis.axis("off")
    if not with_bars:
        return
    for line in section.meridional_bars():
        axis.plot(*line.T, color=BLUE, linewidth=1.3)
    for circles in section.hoop_bars():
        axis.plot(*circles.centres.T, "o", color=RED, markersize=2.5)
    for stirrup in section.stirrups():
        axis.add_patch(Polygon(stirrup, fill=False, edgecolor=BLUE, linewidth=1))
    for groups, colour in ((section.beam_bars(), RED), (section.strands(), ORANGE)):
        for centres, diameter in groups:
            for centre in centres:
                axis.add_patch(Circle(tuple(centre), diameter / 2, color=colour, zorder=3))


def _dimension(axis: Any, start: tuple[float, float], end: tuple[float, float], text: str) -> None:
    axis.annotate("", end, start, arrowprops={"arrowstyle": "<->", "color": GREY, "shrinkA": 0, "shrinkB": 0})
    middle, box = np.add(start, end) / 2, {"facecolor": "white", "edgecolor": "none", "pad": 1}
    axis.text(*middle, text, ha="center", va="center", fontsize=8, bbox=box, rotation=90 * (start[0] == end[0]))


def _overview(axis: Any, section: HalfSection, display: Display) -> None:
    design, half = section.design, section.design.span / 2
    size = max(half, design.rise - section.lowest)
    low = section.lowest - 0.06 * size
    _draw(axis, section, with_bars=False)
    axis.plot([0, 0], [low, design.rise + 0.08 * size], "-.", color=GREY, linewidth=0.7)
    _dimension(axis, (0, low), (half, low), f"span {display.quantity(design.span, 'm')} (half shown)")
    _dimension(axis, (-0.05 * size, 0), (-0.05 * size, design.rise), f"rise {display.quantity(design.rise, 'm')}")
    if wall := design.wall:
        text = f"wall {display.quantity(wall.height, 'm')}"
        _dimension(axis, (half - 0.08 * size, section.lowest), (half - 0.08 * size, section.lowest + wall.height), text)
    for number, (model, zone) in enumerate(section.zones, 1):
        for end in (zone.s_from, zone.s_to):
            axis.plot(*below_face(model, np.full(2, end), -size * np.array([0.01, 0.05])).T, color=GREY, linewidth=0.7)
        label = below_face(model, np.array([(zone.s_from + zone.s_to) / 2]), -0.04 * size)[0]
        axis.text(*label, str(number), ha="center", va="center", fontsize=9, color=BLUE, fontweight="bold")
    axis.set_xlim(-0.1 * size, half + 0.1 * size + (design.ring.width if design.ring else 0))
    axis.set_ylim(low - 0.04 * size, design.rise + 0.1 * size)


def _detail(axis: Any, section: HalfSection, display: Display, end: float, beam: int | None, title: str) -> None:
    """Around the end of the shell at s = `end`, with the beam of that index in `section.beams`."""
    model, meridian = section.model, section.model.meridian
    sides = (0.0, 0.0) if beam is None else (section.beams[beam][1].width, section.beams[beam][1].depth)
    reach = max(6 * model.thickness_at(end), 1.2 * max(sides))
    s = np.clip([end - reach, end + reach], meridian.top, meridian.edge)
    points: Array = np.vstack([below_face(model, s, 0), below_face(model, s, model.thickness_at(s))])
    _draw(axis, section, with_bars=True)
    if beam is not None:
        (name, design, middle), gap = section.beams[beam], 0.1 * reach
        (inner, bottom), (outer, top) = middle - np.array(sides) / 2, middle + np.array(sides) / 2
        beside = outer + gap if name == "Ring" else inner - gap
        _dimension(axis, (inner, top + gap), (outer, top + gap), display.number(design.width * 1e3, "mm"))
        _dimension(axis, (beside, bottom), (beside, top), display.number(design.depth * 1e3, "mm"))
        points = np.vstack([points, [beside, top + gap], [inner, bottom - 3 * gap * bool(model.wall or model.columns)]])
        title = "\n".join(filter(None, [title, f"{name}: {beam_text(design, display)}", strands_text(design, display)]))
    (left, low), (right, high) = points.min(axis=0) - 0.07 * reach, points.max(axis=0) + 0.07 * reach
    axis.set(xlim=(left, right), ylim=(low, high))
    axis.set_title(title, fontsize=9)


def section_chart(design: ShellDesign, display: Display) -> Chart:
    section, rows = HalfSection(design), 2 if design.rim else 1
    figure, _ = new_figure(1, 1, height=3.6 + 1.6 * (rows - 1))
    figure.clear()
    grid, meridian = (
        figure.add_gridspec(rows, 2, width_ratios=(3, 2), height_ratios=(3, 2)[:rows]),
        section.model.meridian,
    )
    _overview(figure.add_subplot(grid[:, 0]), section, display)
    title = f"Edge: {display.quantity(section.model.edge_thickness * 1e3, 'mm')} thick"
    _detail(figure.add_subplot(grid[0, 1]), section, display, meridian.edge, 0 if design.ring else None, title)
    if design.rim:
        _detail(figure.add_subplot(grid[1, 1]), section, display, meridian.top, -1, "")
    strands = " Strands are orange." * bool(section.strands())
    return Chart(figure, f"Half section with the zones of bars, and the edge. Hoop bars are red.{strands}")
