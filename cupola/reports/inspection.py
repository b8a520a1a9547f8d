"""The picture of a truss as it was read: turned to the eye, in plan and in elevation, with scales in metres."""

from typing import TYPE_CHECKING

import numpy as np

from cupola.reports.charts import COLOURS, literal, new_figure
from cupola.reports.truss.viewer import draw

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from domemodel.truss.wireframe import Wireframe

_MOST_NUMBERED = 60
_INK = "#374151"


def picture(frame: "Wireframe") -> "Figure":
    from matplotlib.collections import LineCollection

    figure, axes = new_figure(1, 3, height=4.0, width_ratios=[4, 3, 3])
    points, members = np.array(frame.nodes), np.array(frame.members, dtype=int).reshape(-1, 2)
    colours = [COLOURS[group % len(COLOURS)] for group in frame.groups] if frame.group_names else COLOURS[0]
    views = [draw(axes[0], points, members if len(members) else np.zeros((1, 2), int), colors=colours)[1]]
    for axis, title, upward in ((axes[1], "Plan", 1), (axes[2], "Elevation", 2)):
        views.append(points[:, [0, upward]])
        axis.add_collection(LineCollection(list(views[-1][members]), colors=colours, linewidths=0.6, rasterized=True))
        axis.set(title=title, xlabel="x, m", ylabel=f"{'xyz'[upward]}, m")
        axis.set_aspect("equal", adjustable="datalim")
    for axis, flat in zip(axes, views, strict=True):
        axis.plot(*flat.T, ".", color=_INK, markersize=0 if len(members) else 4)
        axis.plot(*flat[frame.supports].T, "^", color=_INK, markersize=5)
    for number, point in zip(frame.joint_ids, views[0], strict=True) if len(points) <= _MOST_NUMBERED else ():
        axes[0].annotate(str(number), point, xytext=(3, 3), textcoords="offset points", fontsize=7, color=_INK)
    if 1 < len(frame.group_names) <= len(COLOURS):
        for name, colour in zip(frame.group_names, COLOURS, strict=False):
            axes[0].plot([], [], color=colour, label=literal(name[:30]))
        figure.legend(loc="outside lower left", ncols=len(COLOURS), fontsize=8, frameon=False)
    return figure
