"""A result as the web page draws it. Lengths are in m, and forces in the units of `result.json`."""

from typing import Any

import numpy as np

from cupola.reports.display import Display, utilisation
from cupola.results.shell import ShellResult
from domemodel.arrays import Array

MERIDIANS, PARALLELS, MOST_CHECKS, MOST_CASES = 48, 32, 7, 12
_SHELL_CURVES = (("N_phi", "Meridional force", "kN/m"), ("N_theta", "Hoop force", "kN/m"), ("M_phi", "Moment", "kNm/m"))


def _rounded(values: Any) -> list[Any]:
    return np.round(values, 4).tolist()


def view(result: Any) -> dict[str, Any]:
    display, totals = Display(result._report_units), result.totals
    facts = [("Span", display.quantity(result.design.span, "m")), ("Rise", display.quantity(result.design.rise, "m"))]
    facts += [("Cost", display.quantity(totals.cost, totals.currency))] if totals and totals.cost is not None else []
    facts += [("Mass", display.quantity(totals.mass, "kg"))] if totals else []
    checks = [
        {
            "name": c.name,
            "share": c.utilisation,
            "text": utilisation(c.utilisation),
            "passes": c.passes,
            "at": display.prose(c.location),
        }
        for c in sorted(result.checks, key=lambda check: -check.utilisation)[:MOST_CHECKS]
    ]
    own = (_shell if isinstance(result, ShellResult) else _truss)(result, display)
    notes = [display.prose(line) for line in (*result.reasons, *result.missing, *result.warnings)]
    return {"verdict": result.verdict, "facts": facts, "checks": checks, "notes": notes} | own


def _chart(title: str, unit: str, x_title: str, series: dict[str, tuple[Any, Any]], display: Display) -> dict[str, Any]:
    lines = [
        {
            "name": name,
            "x": _rounded(display.convert(np.array(x), "m")),
            "y": _rounded(display.convert(np.array(y), unit)),
        }
        for name, (x, y) in list(series.items())[:MOST_CASES]
    ]
    return {"title": f"{title}, {display.unit(unit)}", "x": f"{x_title}, {display.unit('m')}", "series": lines}


def _revolved(r: Array, z: Array, shades: Array) -> list[Any]:
    """Quadrilaterals, each with the shade of its band."""
    theta = np.linspace(0, 2 * np.pi, MERIDIANS + 1)
    grid = np.stack(np.broadcast_arrays(r[:, None] * np.cos(theta), r[:, None] * np.sin(theta), z[:, None]), axis=-1)
    quads = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2)
    return [[shade, quad] for shade, band in zip(_rounded(shades), _rounded(quads), strict=True) for quad in band]


def _shell(result: Any, display: Display) -> dict[str, Any]:
    design, meridian, cases = result.design, result.design.meridian(), result.forces
    s = np.linspace(meridian.top, meridian.edge, PARALLELS + 1)
    name, first = next(iter(cases.items()))
    hoop = np.interp((s[1:] + s[:-1]) / 2, first.s, first.N_theta)
    pieces = _revolved(meridian.r(s), meridian.z(s), hoop / (np.abs(hoop).max() or 1))
    if ring := design.ring_geometry():
        outline = np.array(ring.outline(meridian, design.thickness), float)
        r, z = np.vstack([outline, outline[:1]]).T
        pieces += _revolved(r, z, np.zeros(len(outline)))
    charts = [
        _chart(title, unit, "plan radius", {case: (f.r, getattr(f, key)) for case, f in cases.items()}, display)
        for key, title, unit in _SHELL_CURVES
    ]
    values = {"rise": design.rise, "radius": design.radius, "thickness": design.thickness}
    values |= {"ring.width": design.ring.width, "ring.depth": design.ring.depth} if design.ring else {}
    key = f'Hoop force under "{name}": blue is compression and orange is tension.'
    return {"pieces": pieces, "key": key, "charts": charts, "values": values}


def _truss(result: Any, display: Display) -> dict[str, Any]:
    geometry = result.geometry
    index = {joint: position for position, joint in enumerate(geometry.joint_ids)}
    nodes = np.array(geometry.nodes)
    nodes[:, :2] -= (nodes[:, :2].min(axis=0) + nodes[:, :2].max(axis=0)) / 2
    ends = nodes[[[index[joint] for joint in member] for member in geometry.members]]
    axial = np.array([case.axial for case in result.forces.values()])
    lift = np.array([case.displacements for case in result.forces.values()])[..., 2] * 1e3

    def envelope(places: Array, values: Array) -> dict[str, tuple[Any, Any]]:
        radii, band = np.unique(np.round(np.hypot(*places[:, :2].T), 2), return_inverse=True)
        high, low = np.full(len(radii), -np.inf), np.full(len(radii), np.inf)
        np.maximum.at(high, band, values.max(axis=0))
        np.minimum.at(low, band, values.min(axis=0))
        return {"least of all cases": (radii, low), "greatest": (radii, high)}

    charts = [
        _chart("Axial force", "kN", "plan radius", envelope(ends.mean(axis=1), axial), display),
        _chart("Vertical displacement", "mm", "plan radius", envelope(nodes, lift), display),
    ]
    used = result.utilisations or [0] * len(ends)
    pieces = [[share, bar] for share, bar in zip(_rounded(used), _rounded(ends), strict=True)]
    key = "Utilisation: blue is low, orange is near 1, and red fails."
    return {"pieces": pieces, "key": key, "charts": charts, "values": {"rise": result.design.rise}}
