"""OBJ, OFF, PLY and VTK's polygon data. meshio drops their lines, and most of their faces but triangles."""

import itertools
import re
import struct
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

from cupola.reading.files import decode
from cupola.reading.geometry.sketch import MAX_FACES, Face, Sketch, line_array, too_many_lines
from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.truss.model import MAX_MEMBERS

Cell = tuple[bool, Sequence[int], str]
"""Whether it is a closed face and not a run of lines, its points, and its group."""

_PLY_TYPES = dict(
    zip(
        "char uchar short ushort int uint float double int8 uint8 int16 uint16 int32 uint32 float32 float64".split(),  # noqa: SIM905
        "bBhHiIfd" * 2,
        strict=True,
    )
)


def _sketch(points: object, cells: Iterable[Cell]) -> Sketch:
    sketch, lines = Sketch(np.array(points, dtype=float).reshape(-1, 3), line_array([]), []), list[tuple[int, int]]()
    for is_face, corners, label in cells:
        if is_face and len(corners) > 2:
            sketch.faces.append(Face(list(corners), label))
        else:
            lines += itertools.pairwise(corners)
            sketch.labels += [label] * (len(corners) - 1)
    sketch.lines = line_array(lines)
    return sketch


def _check_counts(points: int = 0, lines: int = 0, faces: int = 0) -> None:
    if lines > MAX_MEMBERS or faces > MAX_FACES or points > 4 * MAX_MEMBERS:
        raise too_many_lines()


def _words_by_line(data: bytes, name: str) -> Iterator[list[str]]:
    text = decode(data, name).replace("\\\n", " ")
    return filter(None, (line.partition("#")[0].split() for line in text.split("\n")))


def read_obj(data: bytes, name: str) -> Sketch:
    """A group is named by `g`, or else by `o`."""
    _check_counts(data.count(b"\nv "), data.count(b"\nl "), data.count(b"\nf "))
    points: list[list[float]] = []
    cells: list[Cell] = []
    label, curves = "", 0
    for keyword, *words in _words_by_line(data, name):
        if (keyword := keyword.lower()) == "v":
            points.append([float(words[axis]) for axis in range(3)])
        elif keyword in ("g", "o"):
            label = " ".join(words)
        elif keyword in ("l", "f"):
            numbers = [int(word.partition("/")[0]) for word in words]
            cells.append((keyword == "f", [n - 1 if n >= 0 else len(points) + n for n in numbers], label))
        elif keyword == "curv" and len(words) == 4:  # Rhino writes a line as a curve with two control points.
            cells.append((False, [n - 1 if n >= 0 else len(points) + n for n in map(int, words[2:])], label))
        else:
            curves += keyword in ("curv", "surf")
    sketch = _sketch(points, cells)
    sketch.passed_over = [f"{curves:,} × free-form curve or surface"] * bool(curves)
    return sketch


def read_off(data: bytes, name: str) -> Sketch:
    """A face with two corners is an edge, as Antiprism writes them. Colours are passed over."""
    lines = _words_by_line(data, name)
    first = next(lines)
    counts = (first[1:] or next(lines)) if first[0].upper().endswith("OFF") else first
    _check_counts(point_count := int(counts[0]), 0, face_count := int(counts[1]))
    points = [[float(words[axis]) for axis in range(3)] for words in (next(lines) for _ in range(point_count))]
    faces = [next(lines) for _ in range(face_count)]
    return _sketch(points, ((True, [int(words[1 + k]) for k in range(int(words[0]))], "") for words in faces))


class _Numbers:
    """Takes numbers one after another from ASCII or binary data."""

    def __init__(self, data: bytes, start: int, byte_order: str) -> None:
        self.data, self.at, self.byte_order = data, start, byte_order

    def take(self, count: int, code: str) -> Sequence[float]:
        """`code` is the type in the notation of `struct`."""
        if self.byte_order:
            values = struct.unpack_from(layout := f"{self.byte_order}{count}{code}", self.data, self.at)
            self.at += struct.calcsize(layout)
            return values
        words = list(itertools.islice(re.compile(rb"\S+").finditer(self.data, self.at), count))
        if len(words) < count:
            raise EOFError
        self.at = words[-1].end() if words else self.at
        return [float(word[0]) for word in words]

    def after(self, pattern: bytes) -> re.Match[bytes] | None:
        """Moves past a line of keywords, if it comes next."""
        if line := re.compile(rb"\s*" + pattern + rb"[ \t\r]*\n", re.IGNORECASE).match(self.data, self.at):
            self.at = line.end()
        return line


def read_ply(data: bytes, name: str) -> Sketch:
    end = data.index(b"\n", data.index(b"end_header")) + 1
    header = list(_words_by_line(data[:end], name))
    encoding = next(words[1] for words in header if words[0] == "format")
    numbers = _Numbers(data, end, {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}[encoding])
    elements: dict[str, tuple[int, list[list[str]]]] = {}
    for keyword, *words in header:
        if keyword == "element":
            elements[words[0]] = (int(words[1]), properties := [])
            _check_counts(**{{"edge": "lines", "face": "faces"}.get(words[0], "points"): int(words[1])})
        elif keyword == "property":
            properties.append(words)

    def value(types: list[str]) -> Sequence[float]:
        count = int(numbers.take(1, _PLY_TYPES[types[1]])[0]) if types[0] == "list" else 1
        return numbers.take(count, _PLY_TYPES[types[-2]])

    records = {
        element: [{types[-1]: value(types) for types in properties} for _ in range(count)]
        for element, (count, properties) in elements.items()
    }
    cells: list[Cell] = [
        (True, list(map(int, face.get("vertex_indices") or face["vertex_index"])), "")
        for face in records.get("face", [])
    ]
    cells += [(False, [int(edge["vertex1"][0]), int(edge["vertex2"][0])], "") for edge in records.get("edge", [])]
    return _sketch([[vertex[axis][0] for axis in "xyz"] for vertex in records["vertex"]], cells)


def _vtk_cells(kind: str, runs: Iterable[Sequence[int]]) -> Iterator[Cell]:
    for run in runs:
        if kind == "TRIANGLE_STRIPS":
            yield from ((True, run[start : start + 3], "") for start in range(len(run) - 2))
        else:
            yield kind == "POLYGONS", run, ""


def _between(offsets: Sequence[float] | Array, connectivity: Sequence[float] | Array) -> list[list[int]]:
    return [list(map(int, connectivity[int(start) : int(end)])) for start, end in itertools.pairwise(offsets)]


def read_vtk_polydata(data: bytes, name: str) -> Sketch:
    """The legacy format, in ASCII or binary, with cells as counted runs or, from version 5, as offsets."""
    is_binary = re.search(rb"\nBINARY\s", data[:1000], re.IGNORECASE)
    numbers = _Numbers(data, data.upper().index(b"\nPOINTS"), ">" if is_binary else "")
    heading = numbers.after(rb"POINTS +(\d+) +(\w+)")
    assert heading
    _check_counts(int(heading[1]))
    points = numbers.take(3 * int(heading[1]), {b"double": "d", b"int": "i"}.get(heading[2].lower(), "f"))
    numbers.after(rb"METADATA(?:[ \t\r]*\n[ \t]*\S[^\n]*)*")
    cells: list[Cell] = []
    while heading := numbers.after(rb"(VERTICES|LINES|POLYGONS|TRIANGLE_STRIPS) +(\d+) +(\d+)"):
        kind, count, size = heading[1].upper().decode(), int(heading[2]), int(heading[3])
        _check_counts(**{{"LINES": "lines", "VERTICES": "points"}.get(kind, "faces"): count - 1})
        if typed := numbers.after(rb"OFFSETS +(\w+)"):
            offsets = numbers.take(count, code := "q" if b"64" in typed[1] else "i")
            numbers.after(rb"CONNECTIVITY +\w+")
            runs = _between(offsets, numbers.take(size, code))
        else:
            runs = [list(map(int, numbers.take(int(numbers.take(1, "i")[0]), "i"))) for _ in range(count)]
        cells += _vtk_cells(kind, runs)
    return _sketch(points, cells)


def read_vtp(path: Path) -> Sketch:
    """By VTK itself, which comes with the finite-element parts."""
    try:
        from vtkmodules.util.numpy_support import vtk_to_numpy
        from vtkmodules.vtkIOXML import vtkXMLPolyDataReader
    except ImportError:
        raise InputError("its format needs VTK. Run cupola doctor --install, or save it as .vtk or .obj.") from None
    reader = vtkXMLPolyDataReader()
    reader.GlobalWarningDisplayOff()
    reader.SetFileName(str(path))
    reader.Update()
    mesh, cells = reader.GetOutput(), list[Cell]()
    for kind, own in (("LINES", mesh.GetLines()), ("POLYGONS", mesh.GetPolys()), ("TRIANGLE_STRIPS", mesh.GetStrips())):
        cells += _vtk_cells(kind, _between(*map(vtk_to_numpy, (own.GetOffsetsArray(), own.GetConnectivityArray()))))
    return _sketch(vtk_to_numpy(mesh.GetPoints().GetData()), cells)
