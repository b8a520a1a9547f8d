"""Charts of a shell's forces and of its buckling."""

from typing import Any

import numpy as np

from cupola.reports.charts import BLUE, COLOURS, GREY, ORANGE, RED, literal, new_figure
from cupola.reports.display import Display
from cupola.reports.document import Chart
from domemodel.shell.results import Buckling, CaseForces, ShellDesign, ShellResult

_SHOWN = {"N_phi": ("Nφ", "kN/m"), "N_theta": ("Nθ", "kN/m"), "M_phi": ("Mφ", "kNm/m"), "N_phi_theta": ("Nφθ", "kN/m")}


def _series(result: ShellResult, name: str) -> list[tuple[dict[str, CaseForces], int, dict[str, Any]]]:
    """The sets of forces that are drawn, each with how many stations it steps over and its style."""
    return [
        (result.fe_forces, 3, {"linestyle": "none", "marker": "o", "markersize": 4, "fillstyle": "none"}),
        (result.cracked_forces, 1, {"linestyle": "--", "linewidth": 1}),
        (result.forces, 1, {"label": literal(name)}),
    ]


def forces_chart(result: ShellResult, display: Display) -> Chart:
    sheared = any(max(map(abs, case.N_phi_theta)) > 1e-6 for case in result.forces.values())
    keys = list(_SHOWN)[: 3 + sheared]
    figure, axes = new_figure(len(keys), 1, height=2.0 * len(keys) + 0.4, sharex=True)
    for axis, key in zip(axes, keys, strict=True):
        symbol, unit = _SHOWN[key]
        for number, name in enumerate(result.forces):
            for cases, every, style in _series(result, name):
                if name in cases:
                    s, values = (np.array(getattr(cases[name], each))[::-every] for each in ("s", key))
                    colour = COLOURS[number % len(COLOURS)]
                    axis.plot(display.convert(s, "m"), display.convert(values, unit), color=colour, **style)
        axis.set_ylabel(f"{symbol}, {display.unit(unit)}")
    axes[0].legend(fontsize=8, ncols=4, frameon=False, loc="lower left", bbox_to_anchor=(0, 1))
    axes[-1].set_xlabel(f"Length along the meridian from the apex, {display.unit('m')}")
    caption = f"Unfactored cases on the meridian that faces the wind. Lines: {result.method}."
    caption += " Circles: finite elements." * bool(result.fe_forces)
    caption += " Dashes: with ring and edge cracked." * bool(result.cracked_forces)
    caption += " The shear Nφθ is at 90° to the wind." * sheared
    return Chart(figure, f"{caption} Tension is positive; a positive moment stretches the inner face.")


def wall_chart(result: ShellResult, display: Display) -> Chart:
    figure, axes = new_figure(1, 3, height=3.2, sharey=True)
    for axis, key in zip(axes, list(_SHOWN)[:3], strict=True):
        symbol, unit = _SHOWN[key]
        for number, name in enumerate(result.forces):
            for cases, every, style in _series(result, name):
                if name in cases and (wall := cases[name].wall):
                    z, values = (np.array(getattr(wall, field))[::every] for field in ("z", key))
                    axis.plot(
                        display.convert(values, unit),
                        display.convert(z, "m"),
                        color=COLOURS[number % len(COLOURS)],
                        **style,
                    )
        axis.set_xlabel(f"{symbol}, {display.unit(unit)}")
    axes[0].set_ylabel(f"Height above the base, {display.unit('m')}")
    return Chart(figure, "The same cases in the wall, drawn alike. Nφ is its vertical force.")


def buckling_chart(buckling: Buckling, design: ShellDesign, display: Display) -> Chart:
    figure, (waves, mode, path) = new_figure(1, 3, height=2.9)
    waves.semilogy(*zip(*sorted(buckling.by_harmonic), strict=True), marker="o", markersize=3)
    waves.plot(buckling.harmonic, buckling.linear_factor, "o", color=RED)
    waves.set(xlabel="Waves around the dome", ylabel="Linear buckling factor")

    s, moved, meridian = np.array(buckling.s), np.array([buckling.mode_r, buckling.mode_z]), design.meridian()
    shape = np.array([meridian.r(s), meridian.z(s)])
    mode.plot(*shape, color=GREY, linewidth=0.8)
    mode.plot(*(shape + 0.035 * design.span * moved / (np.abs(moved).max() or 1)), color=RED)
    mode.set_aspect("equal")
    mode.axis("off")
    mode.set_title(f"First mode, {buckling.harmonic} waves around", fontsize=9)

    factors = np.array([0, buckling.linear_factor])
    path.plot(display.convert(factors * buckling.displacement * 1e3, "mm"), factors, color=BLUE, marker="o")
    path.axhline(buckling.reduced_factor, color=ORANGE, label="reduced")
    path.axhline(buckling.required_factor, color=RED, linestyle="--", label="required")
    path.set(xlabel=f"Largest displacement, {display.unit('mm')}", ylabel="Load factor")
    path.legend(fontsize=8, frameon=False)
    return Chart(figure, "The factor of each harmonic, the first mode, and the linear load path up to bifurcation.")
