"""Bending of a beam-column in one plane, in closed form, under its end slopes and a uniform load.

With v = (L/2)·√(−N/EI) and z = v², which is positive in compression, three functions give everything:
A = v·cot v, F = (1 − A)/z and H = (F − 1/3)/z. For a load p = q·L³/8EI, a slope σ of single curvature and a slope τ of
double curvature, the energy is (2EI/L)·(A·σ² + τ²/F − 2·p·F·σ − p²·H). Its derivatives by the slopes are the end
moments, and its derivative by N is the shortening of the chord by bowing (Oran 1973).
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import zeta

from closedform.truss.members.common import compiled

_POWERS = np.arange(14, 1, -1)
_SERIES = 2 * zeta(2 * _POWERS) / np.pi ** (2 * _POWERS)
"""Of H in z, from the highest power down. It is used for |z| < 1, where the closed form loses digits."""


class Bending(NamedTuple):
    """Moments and stiffnesses go with the slopes of single and of double curvature."""

    single_moment: float
    double_moment: float
    single_stiffness: float
    double_stiffness: float
    single_coupling: float
    """The change of the moment with the axial force, which is also that of the bowing with the slope."""
    double_coupling: float
    bowing: float
    flexibility: float
    """What bowing adds to L/EA."""
    moment_rate: float
    """The change of the single-curvature moment with the load factor."""
    bowing_rate: float
    inner_slope: float
    """Of single curvature, inside the joints' springs."""
    z: float
    is_stable: bool
    """False once the member would buckle by itself, with both its joints held."""


@compiled(inline=True)
def _h_function(z: float) -> tuple[float, float, float]:
    """H, and its first two derivatives."""
    if abs(z) < 1:
        h = slope = half_curvature = 0.0
        for coefficient in _SERIES:
            h, slope, half_curvature = h * z + coefficient, slope * z + h, half_curvature * z + slope
        return h, slope, 2 * half_curvature
    v = math.sqrt(abs(z))
    a = v / (math.tan(v) if z > 0 else math.tanh(v))
    f = (1 - a) / z
    a1 = (a * f - 1) / 2
    f1 = -(a1 + f) / z
    f2 = -((a1 * f + a * f1) / 2 + 2 * f1) / z
    h = (f - 1 / 3) / z
    slope = (f1 - h) / z
    return h, slope, (f2 - 2 * slope) / z


@compiled
def bending(
    rigidity: float,
    length: float,
    softness: float,
    axial: float,
    single: float,
    double: float,
    load: float,
    factor: float,
    bow: float,
) -> Bending:
    """`softness` is 2·EI/(Kθ·L) of the joints' springs, and `load` the line load at a load factor of 1.

    `bow` is the end slope of a parabola in which the member is free of stress. The other slopes are measured from it.
    """
    z, unit_load = -axial * length**2 / (4 * rigidity), load * length**3 / (8 * rigidity)
    p, moment = factor * unit_load, 4 * rigidity / length
    h, h1, h2 = _h_function(z)
    f, f1, f2 = 1 / 3 + z * h, h + z * h1, 2 * h1 + z * h2
    a, a1, a2 = 1 - z * f, -f - z * f1, -2 * f1 - z * f2
    b = 1 / f
    b1, b2 = -f1 * b * b, (2 * f1 * f1 * b - f2) * b * b
    single_part, double_part = 1 / (1 + softness * a), 1 / (1 + softness * b)
    sigma, tau = (single + bow + softness * (p * f + bow)) * single_part, double * double_part
    by_sigma, by_tau = a1 * sigma - p * f1, b1 * tau
    curvature = a2 * sigma**2 - 2 * p * f2 * sigma - p * p * h2 + b2 * tau**2
    curvature -= 2 * softness * (by_sigma**2 * single_part + by_tau**2 * double_part)
    return Bending(
        moment * (a * sigma - p * f - bow),
        moment * b * tau,
        moment * a * single_part,
        moment * b * double_part,
        -length * by_sigma * single_part,
        -length * by_tau * double_part,
        -length / 2 * (a1 * sigma**2 - 2 * p * f1 * sigma - p * p * h1 + b1 * tau**2 + bow**2 / 3),
        -(length**3) / (8 * rigidity) * curvature,
        -moment * unit_load * f * single_part,
        length * unit_load * (f1 * sigma + p * h1 - by_sigma * softness * f * single_part),
        sigma,
        z,
        z < math.pi**2 and single_part > 0,
    )


@compiled
def span_moment(
    rigidity: float, length: float, z: float, inner_slope: float, double_moment: float, load: float, place: float
) -> float:
    """EI times the curvature, at a `place` from −1 at the member's start to 1 at its end."""
    z = math.copysign(max(abs(z), 1e-8), z)
    v = math.sqrt(abs(z))
    if z > 0:
        even, odd = v * math.cos(v * place) / math.sin(v), math.sin(v * place) / math.sin(v)
    else:
        near, far, whole = math.exp(v * (place - 1)), math.exp(-v * (place + 1)), -math.expm1(-2 * v)
        even, odd = v * (near + far) / whole, (near - far) / whole
    from_load = place**2 / 2 - 1 / 6 if abs(z) < 1e-4 else (1 - even) / z
    return -2 * rigidity / length * inner_slope * even + load * length**2 / 4 * from_load + double_moment / 2 * odd
