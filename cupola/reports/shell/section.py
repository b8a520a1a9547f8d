"""The half section of a design as lines and circles in (r, z), for the report's drawing and for DXF."""

from typing import NamedTuple

import numpy as np

from cupola.reports.display import Display
from domemodel.arrays import Array
from domemodel.shell.bars import us_size
from domemodel.shell.model import ShellModel
from domemodel.shell.outline import CORNERS, below_face, column_outline, outlines, rim_centre
from domemodel.shell.results import RingDesign, ShellDesign, SpacedBars, Zone


class Circles(NamedTuple):
    centres: Array
    diameter: float


def bar_name(diameter: float, display: Display) -> str:
    return us_size(diameter) or f"Ø{display.number(diameter * 1e3, 'mm', 3)}"


def bars_text(bars: SpacedBars, display: Display) -> str:
    return f"{bar_name(bars.diameter, display)} at {display.quantity(bars.spacing * 1e3, 'mm', 3)}"


def beam_text(beam: RingDesign, display: Display) -> str:
    return f"{beam.bar_count} {bar_name(beam.bar_diameter, display)}, stirrups {bars_text(beam.stirrups, display)}"


def strands_text(ring: RingDesign, display: Display) -> str:
    if not (tendons := ring.tendons):
        return ""
    area = display.quantity(tendons.strand_area * 1e6, "mm²", 3)
    return f"{tendons.strand_count} strands of {area}, {display.quantity(tendons.force, 'kN')} after losses"


class HalfSection:
    def __init__(self, design: ShellDesign) -> None:
        self.design, self.model = design, design.geometry()
        self.outlines = outlines(self.model) + ([column_outline(self.model)] if design.columns else [])
        self.zones: list[tuple[ShellModel, Zone]] = [(self.model, zone) for zone in design.reinforcement]
        """Each with the shell or the wall that it lies in."""
        if design.wall and (wall := self.model.wall_model()):
            self.zones += [(wall, zone) for zone in design.wall.reinforcement]
        self.beams: list[tuple[str, RingDesign, Array]] = []
        """Each with its title and its middle."""
        if design.ring:
            self.beams.append(("Ring", design.ring, np.array(self.model.ring_centre, float)))
        if design.rim:
            self.beams.append(("Curb", design.rim, rim_centre(self.model)))

    @property
    def lowest(self) -> float:
        return min(float(outline[:, 1].min()) for outline in self.outlines)

    def meridional_bars(self) -> list[Array]:
        lines = []
        for model, zone in self.zones:
            at_free_rim = zone is self.design.reinforcement[0] and self.design.opening_radius and not self.design.rim
            s = np.linspace(min(zone.s_from + self.design.cover * bool(at_free_rim), zone.s_to), zone.s_to, 61)
            lines += [below_face(model, s, depth) for depth in self.design.bar_depths(zone, zone.meridional, s)]
        return lines

    def hoop_bars(self) -> list[Circles]:
        """The bars share each zone evenly, at the stated spacing or closer."""
        circles = []
        for model, zone in self.zones:
            count = max(1, int(np.ceil((zone.s_to - zone.s_from) / zone.hoop.spacing - 1e-9)))
            s = zone.s_from + (np.arange(count) + 0.5) * (zone.s_to - zone.s_from) / count
            depths = self.design.bar_depths(zone, zone.hoop, s)
            circles += [Circles(below_face(model, s, depth), zone.hoop.diameter) for depth in depths]
        return circles

    def beam_bars(self) -> list[Circles]:
        return [Circles(middle + np.array(beam.bar_positions), beam.bar_diameter) for _, beam, middle in self.beams]

    def stirrups(self) -> list[Array]:
        insets = [2 * self.design.cover + beam.stirrups.diameter for _, beam, _ in self.beams]
        return [
            middle + CORNERS * (beam.width - inset, beam.depth - inset)
            for (_, beam, middle), inset in zip(self.beams, insets, strict=True)
        ]

    def strands(self) -> list[Circles]:
        """Gathered about the ring's middle, two diameters apart. The ducts are the supplier's to arrange."""
        circles = []
        for _, beam, middle in self.beams:
            if beam.tendons and (count := beam.tendons.strand_count):
                diameter, columns = 1.28 * np.sqrt(beam.tendons.strand_area), int(np.ceil(np.sqrt(count)))
                places = np.column_stack(np.divmod(np.arange(count), columns)[::-1])
                circles.append(Circles(middle + 2 * diameter * (places - places.mean(axis=0)), diameter))
        return circles
