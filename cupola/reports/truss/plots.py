"""The charts of a truss's report."""

import numpy as np

from cupola.reports.charts import BLUE, GREEN, GREY, RED, new_figure
from cupola.reports.display import Display
from cupola.reports.document import Chart
from cupola.reports.truss.viewer import draw, joint_places
from domemodel.arrays import Array
from domemodel.results import Search
from domemodel.truss.results import Collapse, Stability, TrussResult


def history_chart(search: Search, display: Display) -> Chart:
    figure, (axis,) = new_figure(height=2.6)
    counts, masses = np.array([*search.history, (search.evaluations, search.history[-1][1])]).T
    axis.step(counts, display.convert(masses, "kg"), where="post", marker=".", label="lightest that passes")
    if search.lower_bound:
        axis.axhline(display.convert(search.lower_bound, "kg"), color=GREEN, linestyle="--", label="lower bound")
    axis.set(xscale="log", xlabel="Designs analysed", ylabel=f"Mass, {display.unit('kg')}")
    axis.legend(fontsize=8)
    return Chart(figure, "The search, before any stiffening for stability and second-order forces.")


def path_chart(stability: Stability, display: Display) -> Chart:
    figure, (axis,) = new_figure(height=3.2)
    for path in stability.paths:
        moved = display.convert(1e3 * np.array(path.displacements), "mm")
        size = display.quantity(path.imperfection * 1e3, "mm", 3)
        end = len(moved) if path.critical is None else path.critical + 1
        (line,) = axis.plot(
            moved[:end], path.factors[:end], label=f"imperfection {size}" if path.imperfection else "perfect"
        )
        if path.critical is not None:
            axis.plot(moved[end - 1 :], path.factors[end - 1 :], ":", marker="o", markevery=[0], color=line.get_color())
    axis.axhline(stability.required, color=RED, linestyle="--", linewidth=1, label="required")
    axis.set(xlabel=f"Movement of joint {stability.joint}, {display.unit('mm')}", ylabel="Load factor")
    axis.legend(fontsize=8)
    return Chart(
        figure, f"Load paths under {stability.combination}. A dot marks the critical point; dotted parts are unstable."
    )


def collapse_path_chart(collapse: Collapse, display: Display) -> Chart:
    figure, (axis,) = new_figure(height=3.0)
    moved = display.convert(1e3 * np.array(collapse.path.displacements), "mm")
    marked = [] if collapse.path.critical is None else [collapse.path.critical]
    axis.plot(moved, collapse.path.factors, color=BLUE, marker="o", markevery=marked, label=collapse.imperfection)
    axis.axhline(collapse.required, color=RED, linestyle="--", linewidth=1, label="required")
    axis.set(xlabel=f"Movement of joint {collapse.joint}, {display.unit('mm')}", ylabel="Load factor")
    axis.legend(fontsize=8)
    return Chart(figure, f"The path to collapse under {collapse.combination}. A dot marks the greatest load.")


def _shape_chart(result: TrussResult, shape: Array, shades: Array | None, caption: str) -> Chart:
    """Members are shaded from 0 to 1: by default, by how far their ends move."""
    from matplotlib.colors import LinearSegmentedColormap

    nodes, members = np.array(result.geometry.nodes), joint_places(result.geometry, result.geometry.members)
    lengths, sizes = np.linalg.norm(np.diff(nodes[members], axis=1)[:, 0], axis=1), np.linalg.norm(shape, axis=1)
    scale = min(0.5 * float(np.median(lengths)), 0.06 * np.ptp(nodes, axis=0).max()) / (sizes.max() or 1.0)
    shades = sizes[members].max(axis=1) / (sizes.max() or 1.0) if shades is None else shades
    colours = LinearSegmentedColormap.from_list("movement", [GREY + "66", BLUE, RED])
    figure, axes = new_figure(1, 2, height=3.6, width_ratios=[3, 2])
    for axis, tilt in zip(axes, (None, np.pi / 2), strict=True):
        draw(axis, nodes + scale * shape, members, tilt, array=shades, cmap=colours, clim=(0, 1))
    return Chart(figure, caption)


def mode_chart(result: TrussResult, stability: Stability) -> Chart:
    caption = "The first linear buckling mode, enlarged, and in plan. Red moves most."
    return _shape_chart(result, np.array(stability.mode), None, caption)


def collapse_shape_chart(result: TrussResult, collapse: Collapse) -> Chart:
    shades = 0.15 + 0.85 * np.isin(result.geometry.member_ids, collapse.yielded)
    caption = "The joints' movement at collapse, enlarged, and in plan. Red members have yielded."
    return _shape_chart(result, np.array(collapse.displacements), shades, caption)
