"""The truss in three dimensions: to rotate on screen, and as a still for paper."""

import json
from importlib import resources
from typing import Any

import numpy as np

from cupola.reports.charts import new_figure
from cupola.reports.document import Chart, Interactive
from domemodel.arrays import Array
from domemodel.truss.results import Geometry, TrussResult

_STOPS = ((0.0, "#2c5aa0"), (0.4, "#3a9fb5"), (0.7, "#5aa843"), (0.9, "#e0b000"), (1.0, "#e06c00"))
_FAILING = "#c0007a"
_TILT, _TURN = 0.55, 0.3
CAPTION = "The highest utilisation of each member. Triangles mark the supports."


def joint_places(geometry: Geometry, joints: Any) -> Array:
    """From the file's numbers of joints to their places in the lists."""
    order = np.argsort(geometry.joint_ids)
    return order[np.searchsorted(np.array(geometry.joint_ids)[order], joints)]


def _tilt(nodes: Array) -> float:
    """A truss that lies flat is seen from above."""
    return _TILT if np.ptp(nodes[:, 2]) else np.pi / 2


def draw(axis: Any, points: Array, members: Array, tilt: float | None = None, **style: Any) -> tuple[Any, Array]:
    """Returns the lines, and where the points fall. A large truss becomes an image, to keep the file small."""
    from matplotlib.collections import LineCollection

    tilt = _tilt(points) if tilt is None else tilt
    turn = _TURN * (tilt < 1.5)
    across, away = points[:, :2].T * np.cos(turn) + np.array([-points[:, 1], points[:, 0]]) * np.sin(turn)
    flat = np.column_stack([across, away * np.sin(tilt) + points[:, 2] * np.cos(tilt)])
    width = float(np.clip(30 / np.sqrt(len(members)), 0.2, 2.2))
    lines = LineCollection(list(flat[members]), linewidths=width, rasterized=len(members) > 3000, **style)
    axis.add_collection(lines)
    axis.autoscale()
    axis.set_aspect("equal")
    axis.set_axis_off()
    return lines, flat


def _still(result: TrussResult, members: Array, supports: Array) -> Chart:
    from matplotlib.colors import LinearSegmentedColormap, Normalize

    figure, (axis,) = new_figure(height=4.6)
    colours = LinearSegmentedColormap.from_list("utilisation", list(_STOPS)).with_extremes(over=_FAILING)
    nodes, ratios = np.array(result.geometry.nodes), np.array(result.utilisations)
    lines, flat = draw(axis, nodes, members, array=ratios, cmap=colours, norm=Normalize(0, 1 + 1e-9))
    axis.plot(*flat[supports].T, "^", color="#374151", markersize=3.5)
    figure.colorbar(lines, ax=axis, label="Utilisation", extend="max", shrink=0.7)
    return Chart(figure, CAPTION)


def view(result: TrussResult) -> Interactive:
    geometry, nodes = result.geometry, np.array(result.geometry.nodes)
    members = joint_places(geometry, geometry.members)
    supports = joint_places(geometry, [joint for joint, _ in geometry.supports])
    centred = nodes - (nodes.min(axis=0) + nodes.max(axis=0)) / 2
    data = {
        "nodes": (centred / np.linalg.norm(centred, axis=1).max()).round(4).tolist(),
        "members": members.tolist(),
        "supports": supports.tolist(),
        "ids": geometry.member_ids,
        "groups": geometry.groups,
        "sections": [group.section for group in result.design.groups],
        "ratios": (np.ceil(np.array(result.utilisations) * 1000 - 1e-6) / 1000).tolist(),
        "stops": _STOPS,
        "failing": _FAILING,
        "tilt": _tilt(nodes),
        "turn": _TURN * bool(np.ptp(nodes[:, 2])),
    }
    text = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    page = (resources.files("cupola.reports.truss") / "viewer.html").read_text(encoding="utf-8")
    return Interactive(page.replace("CAPTION", CAPTION).replace("DATA", text), _still(result, members, supports))
