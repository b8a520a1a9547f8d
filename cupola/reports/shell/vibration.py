"""The natural frequencies of a shell and their shapes, as a section of its report."""

import numpy as np

from cupola.reports.charts import BLUE, GREY, ORANGE, new_figure
from cupola.reports.display import number
from cupola.reports.document import Chart, Paragraph, Section, Table
from domemodel.shell.results import ShellResult
from domemodel.shell.vibration import ShellMode


def _paired(result: ShellResult) -> list[tuple[ShellMode, ShellMode]]:
    """Each fast mode, with the finite elements' mode of the same harmonic and rank."""
    left = list(result.fe_vibration_modes)
    return [
        (mode, left.pop([other.harmonic for other in left].index(mode.harmonic))) for mode in result.vibration_modes
    ]


def vibration_section(result: ShellResult) -> Section:
    text = (
        "The uncracked, unloaded structure vibrates with its own mass and that of the dead loads, but no liquid's. "
        "Cracks and compression would lower these frequencies. A mode with waves around the dome stands for a pair."
    )
    pairs = _paired(result)
    rows = [
        [str(rank), str(fast.harmonic), number(fast.frequency), number(fe.frequency), number(1 / fast.frequency, 3)]
        for rank, (fast, fe) in enumerate(pairs, 1)
    ]
    table = Table(["Mode", "Waves around", "Fast, Hz", "FE, Hz", "Period, s"], rows)
    return Section("Natural frequencies", [Paragraph(text), table, _shapes_chart(pairs)])


def _shapes_chart(pairs: list[tuple[ShellMode, ShellMode]]) -> Chart:
    outline = np.array([pairs[0][0].r, pairs[0][0].z])
    scale, (figure, axes) = 0.08 * outline[0].max(), new_figure(2, 3, height=3.8)
    for rank, (axis, (fast, fe)) in enumerate(zip(axes, pairs, strict=False), 1):
        shape, by_elements = (np.array([mode.u_r, mode.u_z]) for mode in (fast, fe))
        axis.plot(*outline, color=GREY, linewidth=0.7)
        axis.plot(*(outline + scale * shape), color=BLUE)
        by_elements *= np.sign((shape * by_elements).sum())
        axis.plot(*(outline + scale * by_elements)[:, ::2], ".", color=ORANGE, markersize=3)
        axis.set_title(f"Mode {rank}: {number(fast.frequency, 3)} Hz, n = {fast.harmonic}", fontsize=9)
        axis.set_aspect("equal")
        axis.set_axis_off()
    return Chart(figure, "The meridian of each mode, enlarged: the fast path as a line, and finite elements as dots.")
