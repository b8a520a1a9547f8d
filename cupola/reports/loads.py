"""Each load drawn on the plan, with its working from the site data. Shells and trusses share this section."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from cupola.reports.charts import GREY, RED, literal, new_figure
from cupola.reports.display import Display
from cupola.reports.document import Block, Chart, Table
from domemodel.arrays import Array
from domemodel.loads.arrangement import Arrangement, Step
from domemodel.loads.roof import Places, Roof

_MOST_DRAWN, _COLUMNS = 16, 4


class ShownLoad(NamedTuple):
    """One arrangement of a case, facing one way."""

    load: str
    name: str
    arrangement: Arrangement
    marks: Array | None = None
    """(points, 2): where its concentrated forces act, from the axis."""


def load_blocks(roof: Roof, loads: Sequence[ShownLoad], display: Display) -> list[Block]:
    drawn = [load for load in loads if not load.arrangement.earthquake]
    drawn = [load for load in drawn if load.arrangement.is_on_roof or load.marks is not None]
    blocks: list[Block] = [_plans(roof, drawn[:_MOST_DRAWN], len(drawn), display)] if drawn else []
    for name in dict.fromkeys(load.load for load in loads):
        own = [load.arrangement for load in loads if load.load == name]
        blocks += [_working(name, own, display)] if any(arrangement.working for arrangement in own) else []
        if motion := own[0].earthquake:
            figure, (axis,) = new_figure(height=2.2)
            periods = np.linspace(0, 2, 401)
            for label, spectrum in (("horizontal", motion.horizontal), ("vertical", motion.vertical)):
                if spectrum:
                    axis.plot(periods, spectrum.at(periods), label=label)
            axis.set(xlabel="Period, s", ylabel="Acceleration, g", xlim=(0, 2), ylim=(0, None))
            axis.legend(fontsize=8, frameon=False)
            blocks.append(Chart(figure, f"The design spectrum of {name}."))
    return blocks


def _working(name: str, arrangements: Sequence[Arrangement], display: Display) -> Table:
    """A step that differs between the arrangements lists each of its values."""
    values: dict[tuple[str, str], dict[str, None]] = {}
    steps: list[Step] = [step for arrangement in arrangements for step in arrangement.working]
    for step in steps:
        values.setdefault((step.symbol, step.origin), {})[display.quantity(float(step.value), step.unit)] = None
    rows = [[symbol, origin, " and ".join(shown)] for (symbol, origin), shown in values.items()]
    return Table(["Quantity", "From", "Value"], rows, f"The working of {name}")


def _on_plan(roof: Roof, arrangement: Arrangement, radius: Array, theta: Array) -> Array:
    """In Pa: the inward pressure and the downward loads, each on its own area."""
    slope = np.arctan2(roof.height_at(radius * 0.999) - roof.height_at(radius), radius * 0.001)
    places = Places(roof, radius, theta, slope)
    total = arrangement.surface + arrangement.projected + arrangement.pressure
    total = total + arrangement.wind_harmonic * np.sin(slope) * np.cos(theta)
    return total + sum(field.intensity(places) for field in arrangement.fields)


def _plans(roof: Roof, loads: Sequence[ShownLoad], count: int, display: Display) -> Chart:
    rows = -(-len(loads) // _COLUMNS)
    figure, axes = new_figure(rows, _COLUMNS, height=2.1 * rows + 0.1)
    for axis in axes:
        axis.set_axis_off()
    for axis, load in zip(axes, loads, strict=False):
        _plan(axis, roof, load, display)
    caption = (
        f"The loads on the plan, in {display.unit('kPa')}: blue presses in or down, and red lifts. An arrow shows the "
        "wind, for a load that may come from any side, and dots show concentrated forces."
    )
    return Chart(figure, caption + f" The first {len(loads)} of {count} are drawn." * (count > len(loads)))


def _plan(axis: Any, roof: Roof, load: ShownLoad, display: Display) -> None:
    arrangement, outer = load.arrangement, roof.width / 2
    radii, angles = np.linspace(roof.opening_radius, outer, 41), np.linspace(0, 2 * np.pi, 145)
    middles = (radii[1:, None] + radii[:-1, None]) / 2, (angles[1:] + angles[:-1]) / 2
    theta = middles[1] - np.pi * (arrangement.faces == "upwind")
    values = display.convert(_on_plan(roof, arrangement, middles[0], theta) / 1e3, "kPa")
    largest = 1.25 * np.abs(values).max() or 1.0
    corners = np.outer(radii, np.exp(1j * angles))
    axis.pcolormesh(corners.real, corners.imag, values, cmap="RdBu", vmin=-largest, vmax=largest, rasterized=True)
    for circle in corners[[0, -1]]:
        axis.plot(circle.real, circle.imag, color=GREY, linewidth=0.7)
    if load.marks is not None:
        axis.plot(*load.marks.T, "o", color=RED, markersize=2.5)
    elif arrangement.turns:
        axis.annotate("", (-1.03 * outer, 0), (-1.4 * outer, 0), arrowprops={"arrowstyle": "->", "color": GREY})
    ends = dict.fromkeys(f"{round(value, 2) + 0:.3g}".replace("-", "−") for value in (values.min(), values.max()))
    axis.set_title(literal(load.name[:28]) + "\n" + " to ".join(ends) * arrangement.is_on_roof, fontsize=8)
    axis.set(aspect="equal", xlim=(-1.4 * outer, 1.4 * outer), ylim=(-1.05 * outer, 1.05 * outer))
