"""The charts of a truss's report."""

import numpy as np

from cupola.reports.charts import BLUE, GREEN, GREY, RED, new_figure
from cupola.reports.display import Display
from cupola.reports.document import Chart
from cupola.reports.truss.viewer import draw, joint_places
from domemodel.results import Search
from domemodel.truss.results import Stability, TrussResult


def history_chart(search: Search, display: Display) -> Chart:
    figure, (axis,) = new_figure(height=2.6)
    counts, masses = np.array([*search.history, (search.evaluations, search.history[-1][1])]).T
    axis.step(counts, display.convert(masses, "kg"), where="post", marker=".", label="lightest that passes")
    if search.lower_bound:
        axis.axhline(display.convert(search.lower_bound, "kg"), color=GREEN, linestyle="--", label="lower bound")
    axis.set(xscale="log", xlabel="Designs analysed", ylabel=f"Mass, {display.unit('kg')}")
    axis.legend(fontsize=8)
    return Chart(figure, "The search, before any stiffening against buckling.")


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


def mode_chart(result: TrussResult, stability: Stability) -> Chart:
    from matplotlib.colors import LinearSegmentedColormap

    nodes, mode = np.array(result.geometry.nodes), np.array(stability.mode)
    members = joint_places(result.geometry, result.geometry.members)
    lengths = np.linalg.norm(np.diff(nodes[members], axis=1)[:, 0], axis=1)
    bent = nodes + mode * min(0.5 * float(np.median(lengths)), 0.06 * np.ptp(nodes, axis=0).max())
    colours = LinearSegmentedColormap.from_list("movement", [GREY + "66", BLUE, RED])
    figure, axes = new_figure(1, 2, height=3.6, width_ratios=[3, 2])
    for axis, tilt in zip(axes, (None, np.pi / 2), strict=True):
        draw(
            axis,
            bent,
            members,
            tilt,
            array=np.linalg.norm(mode, axis=1)[members].max(axis=1),
            cmap=colours,
            clim=(0, 1),
        )
    return Chart(figure, "The first linear buckling mode, enlarged, and in plan. Red moves most.")
