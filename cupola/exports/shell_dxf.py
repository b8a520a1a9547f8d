"""Half of a shell's section with its reinforcement, as DXF in millimetres. x is the radius and y the height."""

import io
from typing import Any

import ezdxf
import numpy as np
from ezdxf import units, zoom

from cupola.reports.display import Display
from cupola.reports.shell.section import Circles, HalfSection, bars_text, beam_text, strands_text
from domemodel.shell.outline import below_face
from domemodel.shell.problem import ShellProblem
from domemodel.shell.results import ShellDesign, ShellResult

MM = 1000
LAYERS = {
    "CONCRETE": 7,
    "AXIS": 8,
    "MERIDIONAL": 1,
    "HOOP": 5,
    "RING-BARS": 5,
    "STIRRUPS": 3,
    "STRANDS": 30,
    "NOTES": 7,
    "SIZES": 8,
}
"""With the colour of each."""
_FACES = {"middle": "at mid-depth", "outer": "outer face", "inner": "inner face", "both": "each face"}


def drawing(problem: ShellProblem, result: ShellResult) -> str:
    document = ezdxf.new("R2010", units=units.MM)
    for name, colour in LAYERS.items():
        document.layers.add(name, color=colour)
    section = _Section(document.modelspace(), result.design, Display(problem.report.units))
    section.draw_concrete()
    section.draw_bars()
    section.draw_notes()
    section.draw_sizes()
    section.draw_title(problem, result)
    zoom.extents(document.modelspace(), factor=1.1)
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue()


class _Section:
    def __init__(self, space: Any, design: ShellDesign, display: Display) -> None:
        self.space, self.design, self.display = space, design, display
        self.section = HalfSection(design)
        self.letter = design.span / 160
        """The height of text, in m."""

    def line(self, points: Any, layer: str, close: bool = False) -> None:
        self.space.add_lwpolyline((np.asarray(points) * MM).tolist(), close=close, dxfattribs={"layer": layer})

    def circles(self, groups: list[Circles], layer: str) -> None:
        for centres, diameter in groups:
            for centre in centres:
                self.space.add_circle((centre * MM).tolist(), diameter / 2 * MM, dxfattribs={"layer": layer})

    def write(self, lines: list[str], r: float, z: float) -> None:
        """Downward from the first line."""
        for number, line in enumerate(lines):
            text = " ".join(line.split()).replace("^", "^ ").replace("%%", "% %").replace("\\", "/")
            at = (r * MM, (z - 1.6 * number * self.letter) * MM)
            self.space.add_text(text, height=self.letter * MM, dxfattribs={"layer": "NOTES", "insert": at})

    def size(self, metres: float) -> str:
        return self.display.quantity(metres * MM, "mm", 4 if metres > 1 else 3)

    def draw_concrete(self) -> None:
        for outline in self.section.outlines:
            self.line(outline, "CONCRETE", close=True)
        self.line([(0, self.base), (0, self.design.rise + 4 * self.letter)], "AXIS")

    def draw_bars(self) -> None:
        for line in self.section.meridional_bars():
            self.line(line, "MERIDIONAL")
        for stirrup in self.section.stirrups():
            self.line(stirrup, "STIRRUPS", close=True)
        self.circles(self.section.hoop_bars(), "HOOP")
        self.circles(self.section.beam_bars(), "RING-BARS")
        self.circles(self.section.strands(), "STRANDS")

    def draw_notes(self) -> None:
        """In a column beside the section, each with a leader. They keep their order from the top down."""
        notes, display = [], self.display
        for model, zone in self.section.zones:
            end, in_wall = np.array([zone.s_to]), model is not self.section.model
            self.line(np.vstack([below_face(model, end, -self.letter), below_face(model, end, 0)]), "NOTES")
            reach = f"r = {self.size(zone.r_from)} to {self.size(zone.r_to)}"
            if in_wall:
                low, high = (self.size(model.meridian.edge - s) for s in (zone.s_to, zone.s_from))
                reach = f"z = {low} to {high}"
            thickness = self.size(model.thickness_at(zone.s_to))
            tapers = "up to " * bool(model.thickening and zone is self.design.reinforcement[-1])
            title = f"Zone {zone.name}, {reach}, {tapers}{thickness} thick, {_FACES[zone.layout]}"
            down = "vertical" if in_wall else "meridional"
            bars = f"{down} {bars_text(zone.meridional, display)}, hoop {bars_text(zone.hoop, display)}"
            notes.append((below_face(model, np.array([(zone.s_from + zone.s_to) / 2]), 0)[0], [title, bars]))
        for name, beam, middle in self.section.beams:
            title = f"{name} {self.size(beam.width)} wide, {self.size(beam.depth)} deep"
            if name == "Ring" and (columns := self.design.columns):
                title += f", on {columns.count} columns {self.size(columns.width)} wide"
            bars = "; ".join(filter(None, [beam_text(beam, display), strands_text(beam, display)]))
            notes.insert(
                len(self.design.reinforcement) if name == "Ring" else 0, (middle + (beam.width / 2, 0), [title, bars])
            )
        r, z = self.design.span / 2 + (self.design.ring.width if self.design.ring else 0) + 12 * self.letter, -np.inf
        for anchor, lines in notes[::-1]:
            z = max(anchor[1] + 2 * self.letter, z + 4 * self.letter)
            self.line([anchor, (min(anchor[0] + z - anchor[1], r - self.letter), z), (r - self.letter, z)], "NOTES")
            self.write(lines, r, z - self.letter / 2)

    @property
    def base(self) -> float:
        """A height that is clear of ring and wall."""
        return self.section.lowest - 4 * self.letter

    def draw_sizes(self) -> None:
        half, rise, letter = self.design.span / 2, self.design.rise, self.letter * MM
        style = {"dimtxt": letter, "dimasz": letter, "dimgap": letter / 3, "dimexe": letter / 2, "dimtad": 1}
        for at, end, angle, text in (
            ((0, self.base * MM), (half * MM, 0), 0, f"span / 2 = {self.size(half)}"),
            ((-4 * letter, 0), (0, rise * MM), 90, f"rise = {self.size(rise)}"),
        ):
            options = {"angle": angle, "text": text, "override": style, "dxfattribs": {"layer": "SIZES"}}
            self.space.add_linear_dim(at, (0, 0), end, dimstyle="Standard", **options).render()

    def draw_title(self, problem: ShellProblem, result: ShellResult) -> None:
        material, design, stress = problem.material, self.design, self.display.quantity
        strengths = f"fck {stress(material.strength / 1e6, 'MPa')}, fyk {stress(material.fyk / 1e6, 'MPa')}"
        lines = [
            f"{result.name}: half section. Verdict: {result.verdict}.",
            f"Thickness {self.size(design.thickness)}, cover {self.size(design.cover)}, {strengths}.",
            "Span and rise are of the mid-surface. Laps, ducts and anchorages are not drawn.",
        ]
        self.write(lines, 0, self.base - 4 * self.letter)
