"""The natural frequencies of a truss and their shapes, as a section of its report."""

import numpy as np

from cupola.reports.charts import BLUE, GREY, RED, new_figure
from cupola.reports.display import number
from cupola.reports.document import Chart, Paragraph, Section, Table
from cupola.reports.truss.viewer import draw, joint_places
from domemodel.truss.results import TrussResult

_DRAWN_MODES = 6


def vibration_section(result: TrussResult) -> Section:
    text = (
        "The unloaded truss vibrates with the consistent mass of its members, and with structure.masses and the dead "
        "loads as masses at its joints. Compression under load would lower these frequencies."
    )
    by_elements = [*map(number, result.fe_frequencies), *[""] * len(result.frequencies)]
    rows = [
        [str(mode), number(fast), fe, number(1 / fast, 3)]
        for mode, (fast, fe) in enumerate(zip(result.frequencies, by_elements, strict=False), 1)
    ]
    table = Table(["Mode", "Fast, Hz", "FE, Hz", "Period, s"], rows)
    return Section("Natural frequencies", [Paragraph(text), table, _shapes_chart(result)])


def _shapes_chart(result: TrussResult) -> Chart:
    from matplotlib.colors import LinearSegmentedColormap

    nodes, members = np.array(result.geometry.nodes), joint_places(result.geometry, result.geometry.members)
    shapes, scale = np.array(result.vibration_modes[:_DRAWN_MODES]), 0.05 * np.ptp(nodes, axis=0).max()
    colours = LinearSegmentedColormap.from_list("movement", [GREY + "66", BLUE, RED])
    figure, axes = new_figure(rows := -(-len(shapes) // 3), 3, height=2.2 * rows)
    figure.set_layout_engine(None)
    figure.subplots_adjust(0.01, 0.01, 0.99, 0.93, 0.05, 0.2)
    for mode, (axis, shape, frequency) in enumerate(zip(axes, shapes, result.frequencies, strict=False), 1):
        movement = np.linalg.norm(shape, axis=1)[members].max(axis=1)
        draw(axis, nodes + scale * shape, members, array=movement, cmap=colours, clim=(0, 1))[0].set_rasterized(True)
        axis.set_title(f"Mode {mode}, {number(frequency, 3)} Hz", fontsize=9)
    for axis in axes[len(shapes) :]:
        axis.set_visible(False)
    return Chart(figure, "The lowest modes, enlarged. Red moves most.")
