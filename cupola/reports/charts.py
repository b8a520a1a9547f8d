"""Figures in one style, made without pyplot and so without global state or a display."""

import io
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BLUE, ORANGE, GREEN, RED, PURPLE, GREY = "#1f5fa8", "#d9730d", "#2a7f4f", "#b3261e", "#7048a8", "#6b7280"
COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, GREY)


def new_figure(rows: int = 1, columns: int = 1, height: float = 3.0, **options: Any) -> tuple["Figure", list[Any]]:
    """A page-wide figure, and its axes row by row."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9.0, height), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False, **options).flat)
    for axis in axes:
        axis.set_prop_cycle(color=COLOURS)
        axis.grid(color="#e5e7eb", linewidth=0.6)
        axis.spines[["top", "right"]].set_visible(False)
        axis.tick_params(labelsize=8)
    return figure, axes


def literal(text: str) -> str:
    """The user's text as a label: matplotlib reads dollars as mathematics and hides a leading underscore."""
    return text.replace("$", r"\$") if not text.startswith("_") else " " + literal(" " + text)[1:]


def figure_bytes(figure: "Figure", kind: str) -> bytes:
    """The figure as "svg" or "png"."""
    import warnings

    import matplotlib

    stream = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "cupola"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        if engine := figure.get_layout_engine():  # Left to `savefig`, the layout would cost a second drawing.
            engine.execute(figure)
            figure.set_layout_engine(None)
        figure.savefig(stream, format=kind, dpi=150, metadata={"Date": None} if kind == "svg" else None)
    return stream.getvalue()
