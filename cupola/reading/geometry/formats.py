"""The reader of each kind of drawing or mesh."""

import re
import struct
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from cupola.reading.files import read_bytes
from cupola.reading.geometry import polygons
from cupola.reading.geometry.drawing import read_drawing
from cupola.reading.geometry.mesh import read_mesh, unreadable
from cupola.reading.geometry.sketch import Sketch
from domemodel.errors import InputError, suggest

_POLYGON_READERS = {".obj": polygons.read_obj, ".off": polygons.read_off, ".ply": polygons.read_ply}
_PARSING_FAULTS = (ValueError, LookupError, EOFError, StopIteration, RuntimeError, ArithmeticError, struct.error)


def read_sketch(path: Path, layers: Sequence[str]) -> Sketch:
    """In the file's own unit and axes. With `layers`, only what is on those layers or in those groups."""
    suffix = path.suffix.lower()
    if suffix == ".dwg":
        raise InputError("DWG cannot be read. Save the drawing as DXF.")
    sketch = read_drawing(path, layers) if suffix == ".dxf" else _within(_read_cells(path, suffix), layers)
    if not (len(sketch.lines) or sketch.faces):
        raise InputError("it has no line cells and no faces. Mesh each member as a line.")
    sketch.check()
    return sketch


def is_polygon_format(path: Path) -> bool:
    """In these, lines and faces describe one net. Elsewhere, faces that lie beside lines are usually cladding."""
    return path.suffix.lower() in (*_POLYGON_READERS, ".vtp")


def _read_cells(path: Path, suffix: str) -> Sketch:
    data, reader = read_bytes(path), _POLYGON_READERS.get(suffix)
    if suffix == ".vtk" and re.search(rb"DATASET\s+POLYDATA", data[:2000], re.IGNORECASE):
        reader = polygons.read_vtk_polydata
    try:
        if suffix == ".vtp":
            return polygons.read_vtp(path)
        return reader(data, path.name) if reader else read_mesh(path, data)
    except InputError:
        raise
    except (*_PARSING_FAULTS, AssertionError, AttributeError, NameError):
        raise unreadable(suffix[1:].upper()) from None


def _within(sketch: Sketch, groups: Sequence[str]) -> Sketch:
    if not groups:
        return sketch
    labels, wanted = {*sketch.labels, *(face.label for face in sketch.faces)} - {""}, set(map(str.lower, groups))
    for group in wanted - set(map(str.lower, labels)):
        raise InputError(f'it has no group "{group}". {suggest(group, sorted(labels)) if labels else "It has none."}')
    sketch.keep_lines(np.flatnonzero([label.lower() in wanted for label in sketch.labels]))
    sketch.faces = [face for face in sketch.faces if face.label.lower() in wanted]
    sketch.passed_over += [f'The group "{label}"' for label in sorted(labels) if label.lower() not in wanted]
    return sketch
