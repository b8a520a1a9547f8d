"""The closed forms of a cone."""

import numpy as np

from closedform.shell.basis import Named
from closedform.shell.cylinder import cylinder_pair
from closedform.shell.edge import complete_wave
from closedform.shell.membrane import Loads, State
from domemodel.arrays import Array
from domemodel.shell.geometry import Meridian
from domemodel.shell.model import ShellModel


def membrane_state(meridian: Meridian, s: Array, loads: Loads, poisson: float) -> State:
    g, p, pressure, rim = loads
    angle, s = meridian.edge_angle[:, None], s[:, None]
    sin, cos = np.sin(angle), np.cos(angle)
    down, cot = g + p * cos, cos / sin
    hoop = -cot * (down * cos + pressure)
    thrust = (hoop - down * sin) / 2
    top = s[..., :1] if meridian.opening_radius else 0.0
    hole = -top * (rim / sin + thrust * top)
    turn = (2 + poisson) * hoop - (1 + 2 * poisson) * thrust
    return State(
        thrust * s + hole / s,
        hoop * s,
        ((thrust - poisson * hoop) * s**2 / 2 + hole * np.log(s)) / sin,
        cot * (turn * s - hole / s),
        cot * (turn + hole / s**2),
    )


def bessel_wave(model: ShellModel, s: Array, at_rim: bool) -> Named:
    """s·Q = Z₂(2√(iμs)), which is exact: its parts are Kelvin functions of order 2."""
    angle, stretch = model.meridian.edge_angle, model.E * model.thickness
    cot = 1 / np.tan(angle)
    mu = np.sqrt(stretch / model.bending_stiffness) / cot
    x = 2 * np.sqrt(1j * mu * s)
    zeroth, first = cylinder_pair(x, not at_rim)
    # Near the apex the recurrence for J₂ cancels to nothing, and the series takes over.
    series = first * x / 4 * (1 + x**2 / 24)
    U = np.where((np.abs(x) < 0.02) & (not at_rim), series, 2 * first / x - zeroth)
    slope = (x * first / 2 - U) / s
    turn = -1j * mu * cot**2 / stretch
    slide = -cot / np.sin(angle) * (2 * first / x + model.poisson * U)
    return complete_wave(model, s, U / s, cot * slope, slide, turn * U, turn * slope)


def wind_resultants(meridian: Meridian, s: Array) -> tuple[Array, Array]:
    sin, cos, top = np.sin(meridian.edge_angle), np.cos(meridian.edge_angle), meridian.top
    first, second = (s**2 - top**2) / 2, (s**3 - top**3) / 3
    return -(sin**2) * cos * first, sin * cos * (second - sin**2 * s * first)
