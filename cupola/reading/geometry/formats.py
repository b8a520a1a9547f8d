"""The reader of each kind of drawing or mesh."""

import codecs
import contextlib
import re
import struct
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from cupola.reading.files import MAX_FILE_BYTES, decode, read_bytes
from cupola.reading.geometry import polygons
from cupola.reading.geometry.drawing import MAX_DRAWING_BYTES, read_drawing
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
    with _as_programs_write_it(path, MAX_DRAWING_BYTES if suffix == ".dxf" else MAX_FILE_BYTES) as plain:
        sketch = read_drawing(plain, layers) if suffix == ".dxf" else _within(_read_cells(plain, suffix), layers)
    if not (len(sketch.lines) or sketch.faces):
        raise InputError("it has no line cells and no faces. Mesh each member as a line.")
    sketch.check()
    return sketch


@contextlib.contextmanager
def _as_programs_write_it(path: Path, limit: int) -> Iterator[Path]:
    """The file, or a tidy copy of one that a text editor has saved: ezdxf and meshio take plain UTF-8 alone."""
    data = read_bytes(path, limit)
    head, is_stl = data[:4096], data[:100].lstrip().startswith(b"solid") and b"endsolid" in data[-4096:]
    is_marked = head.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    has_bare_returns = b"\r" in head and b"\n" not in head and b"\0" not in head
    is_spaced = re.search(rb"\nSECTION[ \t]", head) or (is_stl and re.search(rb"\n[ \t\r]*\n|\n[ \t]+$", data))
    if not (is_marked or has_bare_returns or is_spaced):
        yield path
        return
    data = data.replace(b"\r", b"\n") if has_bare_returns else data
    text = "\n".join(line.rstrip() for line in decode(data, path.name).split("\n") if line.strip() or not is_stl)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, path.name).write_bytes(text.rstrip().encode() + b"\n")
        yield Path(folder, path.name)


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
