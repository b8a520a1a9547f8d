"""Draws docs/images/collapse.svg: the reduced buckling load of a sphere against its nonlinear one, by R/t."""

import math
from pathlib import Path

import cupola
from cupola.reports.charts import figure_bytes, new_figure
from designcodes.concrete import aci372

THICKNESS, MODULUS, POISSON, HALF_ANGLE = 0.1, 33e9, 0.2, math.radians(30)
RATIOS = range(200, 1001, 100)
CLASSICAL = 2 / math.sqrt(3 * (1 - POISSON**2))
"""The buckling pressure of a perfect elastic sphere, over E·(t/R)²."""
SERVICE_LOAD = 0.035
"""Over the classical pressure. It is near what the reduction allows, so `run` makes the nonlinear analysis."""


def shares_of_classical(ratio: float) -> tuple[float, float]:
    """The reduced linear buckling load and the nonlinear one."""
    radius, pressure = ratio * THICKNESS, SERVICE_LOAD * CLASSICAL * MODULUS / ratio**2
    sizes = {"span": 2 * radius * math.sin(HALF_ANGLE), "rise": radius * (1 - math.cos(HALF_ANGLE))}
    result = cupola.run(
        {
            "structure": {"type": "spherical-shell", "thickness": THICKNESS, "support": "fixed"} | sizes,
            "material": {"grade": "C30/37", "E": MODULUS / 1e6, "poisson": POISSON, "creep": 2.0},
            "loads": [{"case": "dead", "type": "surface", "value": pressure / 1e3}],
        }
    )
    return SERVICE_LOAD * result.buckling.reduced_factor, SERVICE_LOAD * result.collapse.factor


def main() -> None:
    reduced, nonlinear = zip(*map(shares_of_classical, RATIOS), strict=True)
    for row in zip(RATIOS, reduced, nonlinear, strict=True):
        print("R/t {}: reduced {:.4f}, nonlinear {:.4f}".format(*row))
    figure, (axis,) = new_figure(height=3.6)
    axis.plot(RATIOS, reduced, marker="o", label="linear buckling, reduced after IASS")
    axis.plot(RATIOS, nonlinear, marker="s", label="nonlinear analysis of the meridian")
    tanks = aci372.IMPERFECTION_FACTOR * aci372.CREEP_FACTOR / 1.5 / CLASSICAL
    axis.plot(RATIOS, [tanks] * len(RATIOS), linestyle="--", label="ACI 372R, without φ")
    axis.set(xlabel="R/t", ylabel="Buckling load over the classical load", ylim=(0, None))
    axis.legend(frameon=False)
    (Path(__file__).resolve().parents[1] / "docs" / "images" / "collapse.svg").write_bytes(figure_bytes(figure, "svg"))


if __name__ == "__main__":
    main()
