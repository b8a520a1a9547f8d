"""The result of `cupola inspect`."""

from typing import Literal

import numpy as np

from cupola.exports.spreadsheets import Sheet
from cupola.reports.document import Banner, Block, Bullets, Chart, Document, Paragraph, Section, Table
from cupola.reports.readings import readings_section
from cupola.results.saving import Files, Saveable
from domemodel.errors import InputError
from domemodel.readings import FileReading
from domemodel.results import Record
from domemodel.truss.profiles import Shape
from domemodel.truss.sections import Section as CrossSection
from domemodel.truss.wireframe import Wireframe

_CAPTION = "The truss as it was read, with z up. Triangles mark the supports."


class Inspection(Record, Saveable):
    kind: Literal["inspect"] = "inspect"
    name: str
    readings: list[FileReading] = []
    fault: str = ""
    """Why the file could not be solved as it stands."""
    warnings: list[str] = []
    notes: list[str] = []
    """Each change that was made to the geometry."""
    geometry: Wireframe | None = None
    sections: list[CrossSection] = []

    @property
    def exit_status(self) -> int:
        return InputError.exit_status if self.fault else 0

    @property
    def size_line(self) -> str:
        if not (frame := self.geometry):
            return ""
        x, y, z = np.ptp(frame.nodes, axis=0)
        counts = f"Joints: {len(frame.nodes):,}. Members: {len(frame.members):,}. Supports: {len(frame.supports):,}"
        return f"{counts}. It is {x:.4g} m by {y:.4g} m in plan, and {z:.4g} m high."

    def sections_table(self) -> Table:
        rows = []
        for section in self.sections:
            profile = section.profile
            sides = {Shape.OTHER: (), Shape.ROUND: (profile.depth, profile.wall)}
            sizes = sides.get(profile.shape, (profile.depth, profile.width, profile.wall))
            numbers = (1e6 * profile.area, 1e3 * profile.least_radius, section.mass_per_length)
            rows.append(
                [section.name, profile.shape.name.lower(), " × ".join(f"{1e3 * size:.4g}" for size in sizes)]
                + [f"{number:.5g}" if number else "" for number in numbers]
            )
        header = ["Section", "Shape", "Size, mm", "Area, mm²", "Least radius, mm", "Mass, kg/m"]
        return Table(header, rows, "The sections as they were read", folded=len(rows) > 40)

    def _document(self) -> Document:
        from cupola.reports.inspection import picture

        blocks: list[Block] = [Banner("This cannot be solved as it stands", [self.fault], "bad")] if self.fault else []
        blocks += [Banner("Warnings", self.warnings, "warn")] if self.warnings else []
        blocks += [Paragraph(self.size_line), Chart(picture(self.geometry), _CAPTION)] if self.geometry else []
        blocks += readings_section(self.readings)
        blocks += [Section("Changes to the geometry", [Bullets(self.notes[:200])])] if self.notes else []
        blocks += [Section("Sections", [self.sections_table()])] if self.sections else []
        return Document(self.name, "What Cupola understands of it. Nothing is solved.", blocks)

    def _sheets(self) -> dict[str, Sheet]:
        return {}

    def _own_files(self) -> Files:
        from cupola.reports.charts import figure_bytes
        from cupola.reports.inspection import picture

        return {"picture.png": figure_bytes(picture(self.geometry), "png")} if self.geometry else {}
