"""Half of a shell's section with its reinforcement, as DXF in millimetres. x is the radius and y the height."""

import io
from typing import Any

import ezdxf
import numpy as np
from ezdxf import units, zoom

from cupola.reports.display import Display
from domemodel.arrays import Array
from domemodel.shell.problem import ShellProblem
from domemodel.shell.results import RingDesign, ShellDesign, ShellResult, SpacedBars, Zone

MM = 1000
LAYERS = {"CONCRETE": 7, "AXIS": 8, "MERIDIONAL": 1, "HOOP": 5, "RING-BARS": 5, "STIRRUPS": 3, "NOTES": 7, "SIZES": 8}
"""With the colour of each."""
_FACES = {"middle": "at mid-depth", "outer": "outer face", "inner": "inner face", "both": "each face"}


def drawing(problem: ShellProblem, result: ShellResult) -> str:
    document = ezdxf.new("R2010", units=units.MM)
    for name, colour in LAYERS.items():
        document.layers.add(name, color=colour)
    section = _Section(document.modelspace(), result.design, Display(problem.report.units))
    section.draw_concrete()
    for zone in result.design.reinforcement:
        section.draw_zone(zone)
    if result.design.ring:
        section.draw_ring(result.design.ring)
    section.draw_sizes()
    section.draw_title(problem, result)
    zoom.extents(document.modelspace(), factor=1.1)
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue()


class _Section:
    def __init__(self, space: Any, design: ShellDesign, display: Display) -> None:
        self.space, self.design, self.display = space, design, display
        self.meridian = design.meridian()
        self.letter = design.span / 160
        """The height of text, in m."""

    def points(self, s: Array, depth: float) -> Array:
        """At a depth below the outer face. Under a cone's apex the inner layers stop at the axis."""
        offset, angle = self.design.thickness / 2 - depth, self.meridian.angle(s)
        r, z = self.meridian.r(s) + offset * np.sin(angle), self.meridian.z(s) + offset * np.cos(angle)
        return np.column_stack([np.maximum(r, 0), z + np.minimum(r, 0) * np.tan(angle)])

    def line(self, points: Any, layer: str, close: bool = False) -> None:
        self.space.add_lwpolyline((np.asarray(points) * MM).tolist(), close=close, dxfattribs={"layer": layer})

    def bars(self, centres: Array, diameter: float, layer: str) -> None:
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

    def spaced(self, bars: SpacedBars) -> str:
        return f"Ø{self.size(bars.diameter)} at {self.size(bars.spacing)}"

    def draw_concrete(self) -> None:
        s = np.linspace(self.meridian.top, self.meridian.edge, 361)
        self.line(np.vstack([self.points(s, 0), self.points(s[::-1], self.design.thickness)]), "CONCRETE", close=True)
        self.line([(0, -4 * self.letter), (0, self.design.rise + 4 * self.letter)], "AXIS")

    def draw_zone(self, zone: Zone) -> None:
        at_rim = self.design.opening_radius and zone is self.design.reinforcement[0]
        start = min(zone.s_from + (self.design.cover if at_rim else 0), zone.s_to)
        for depth in zone.meridional.depths:
            self.line(self.points(np.linspace(start, zone.s_to, 61), depth), "MERIDIONAL")
        # The bars share the zone evenly, at the stated spacing or closer.
        count = max(1, int(np.ceil((zone.s_to - zone.s_from) / zone.hoop.spacing - 1e-9)))
        hoops = zone.s_from + (np.arange(count) + 0.5) * (zone.s_to - zone.s_from) / count
        for depth in zone.hoop.depths:
            self.bars(self.points(hoops, depth), zone.hoop.diameter, "HOOP")
        end = np.array([zone.s_to])
        self.line(np.vstack([self.points(end, -self.letter), self.points(end, 0)]), "NOTES")
        anchor = self.points(np.array([(zone.s_from + zone.s_to) / 2]), 0)[0]
        reach = f"r = {self.size(zone.r_from)} to {self.size(zone.r_to)}"
        bars = f"meridional {self.spaced(zone.meridional)}, hoop {self.spaced(zone.hoop)}"
        row = len(self.design.reinforcement) - self.design.reinforcement.index(zone)
        self.note(anchor, row, [f"Zone {zone.name}, {reach}, {_FACES[zone.layout]}", bars])

    def note(self, anchor: Array, row: int, lines: list[str]) -> None:
        """In a column beside the section, counted from the bottom, with a leader."""
        r = self.design.span / 2 + (self.design.ring.width if self.design.ring else 0) + 12 * self.letter
        z = max(anchor[1] + 2 * self.letter, 0) + 4 * row * self.letter
        self.line([anchor, (min(anchor[0] + z - anchor[1], r - self.letter), z), (r - self.letter, z)], "NOTES")
        self.write(lines, r, z - self.letter / 2)

    def draw_ring(self, ring: RingDesign) -> None:
        shape = self.design.ring_geometry()
        assert shape
        centre = np.array(shape.centre(self.meridian, self.design.thickness), float)
        self.line(shape.outline(self.meridian, self.design.thickness), "CONCRETE", close=True)
        self.bars(centre + np.array(ring.bar_positions), ring.bar_diameter, "RING-BARS")
        half = np.array([ring.width, ring.depth]) / 2 - self.design.cover - ring.stirrups.diameter / 2
        self.line(centre + half * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]), "STIRRUPS", close=True)
        bars = f"{ring.bar_count} Ø{self.size(ring.bar_diameter)}, stirrups {self.spaced(ring.stirrups)}"
        title = f"Ring {self.size(ring.width)} wide, {self.size(ring.depth)} deep"
        self.note(centre + (ring.width / 2, 0), 0, [title, bars])

    @property
    def base(self) -> float:
        """A height that is clear of the ring."""
        return -(self.design.ring.depth if self.design.ring else 0) - 4 * self.letter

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
            "Span and rise are of the mid-surface. Laps and anchorages are not drawn.",
        ]
        self.write(lines, 0, self.base - 4 * self.letter)
