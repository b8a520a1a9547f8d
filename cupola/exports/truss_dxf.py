"""A truss as a 3-D DXF drawing in millimetres, with a layer for each group. It reads back as geometry."""

import io
import re

import ezdxf
import numpy as np
from ezdxf import units, zoom

from cupola.reports.display import Display, utilisation
from domemodel.truss.problem import TrussProblem
from domemodel.truss.results import TrussResult

MM = 1000
_COLOURS = (1, 5, 3, 6, 30, 4, 190, 52, 150, 232, 96, 14)
_MOST_NOTES = 200


def _plain(text: str) -> str:
    """Without the codes that a drawing program would obey."""
    return " ".join(text.split()).replace("^", "^ ").replace("%%", "% %").replace("\\", "/")


def _layer(number: int, name: str, section: str) -> str:
    return " ".join(re.sub(r"[^\w .+-]", "_", f"G{number} {name[:100]} {section[:100]}").split())


def drawing(problem: TrussProblem, result: TrussResult) -> str:
    geometry, groups, display = result.geometry, result.design.groups, Display(problem.report.units)
    document = ezdxf.new("R2010", units=units.MM)
    space, nodes = document.modelspace(), MM * np.array(geometry.nodes)
    at = dict(zip(geometry.joint_ids, nodes.tolist(), strict=True))
    layers = [_layer(number, group.name, group.section) for number, group in enumerate(groups, 1)]
    colours = [_COLOURS[index % len(_COLOURS)] for index in range(len(layers))]
    for layer, colour in zip(layers, colours, strict=True):
        document.layers.add(layer, color=colour)
    for name in ("NOTES", "JOINT-NUMBERS", *sorted({f"SUPPORTS-{held.upper()}" for _, held in geometry.supports})):
        document.layers.add(name, color=7)
    for (start, end), number in zip(geometry.members, geometry.groups, strict=True):
        space.add_line(at[start], at[end], dxfattribs={"layer": layers[number - 1]})
    for joint, held in geometry.supports:
        space.add_point(at[joint], dxfattribs={"layer": f"SUPPORTS-{held.upper()}"})
    letter = float(np.ptp(nodes, axis=0).max()) / 90
    small = min(letter, MM * sum(group.length for group in groups) / len(geometry.members) / 12)
    document.header["$PDMODE"], document.header["$PDSIZE"] = 34, small
    for joint, point in at.items():
        space.add_text(str(joint), height=small, dxfattribs={"layer": "JOINT-NUMBERS", "insert": point})
    notes = [(result.name, 7), (f"Verdict: {result.verdict}. Lines are the members' axes, in mm.", 7)]
    for number, (group, colour) in enumerate(zip(groups[:_MOST_NOTES], colours, strict=False), 1):
        text = f"{group.members} × {group.section}, {display.quantity(group.mass, 'kg', 3)}"
        notes.append((f"G{number} {group.name}: {text}, utilisation {utilisation(group.utilisation)}", colour))
    notes += [("The names of the layers give the sections of the other groups.", 7)] * (len(groups) > _MOST_NOTES)
    for line, (text, colour) in enumerate(notes):
        place = (nodes[:, 0].max() + 5 * letter, nodes[:, 1].max() - 1.7 * line * letter)
        space.add_text(_plain(text), height=letter, dxfattribs={"layer": "NOTES", "insert": place, "color": colour})
    zoom.extents(space, factor=1.1)
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue()
