"""The line and surface cells of any mesh that meshio reads."""

import contextlib
import io
import re
import warnings
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from cupola.reading.geometry.sketch import Face, Sketch, line_array, too_many_lines
from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.truss.model import MAX_MEMBERS

_GROUP_DATA = ("group", "gmsh:physical", "medit:ref", "nastran:ref", "cell_tags")
_CELL_COUNTS = (rb'NumberOfCells="(\d+)"', rb"\nCELLS +(\d+)", rb"\$Elements\s+(?:\d+ +)?(\d+)")
"""Where VTU, legacy VTK and gmsh files say how many cells they hold."""
_BOWED = 1e-3
"""A cell whose inner node lies further than this share of its length from its chord is curved."""


def _labels(mesh: Any, blocks: list[int], dimension: int) -> list[str]:
    """From whole numbers on the cells, or else from named sets: of two that hold a cell, the smaller."""
    for key in (key for key in _GROUP_DATA if key in mesh.cell_data and blocks):
        tagged = (item for item in mesh.field_data.items() if np.shape(item[1]) == (2,))
        names = {int(tag[0]): name for name, tag in tagged if tag[1] == dimension}
        tags = np.concatenate([np.ravel(mesh.cell_data[key][block]) for block in blocks]).astype(int)
        if tags.any():
            return [names.get(tag, str(tag)) for tag in tags.tolist()]
    labels = {block: np.full(len(mesh.cells[block]), "other", dtype=object) for block in blocks}
    sets = [(name, cells) for name, cells in mesh.cell_sets.items() if not name.startswith("gmsh:")]
    # Beside the user's sets, gmsh writes one for each of its own lines.
    sets = [(name, cells) for name, cells in sets if not re.fullmatch(r"Line\d+", name)] or sets
    for name, cells in sorted(sets, key=lambda named: -sum(map(np.size, named[1]))):
        for block in (block for block in blocks if block < len(cells) and cells[block] is not None):
            labels[block][np.asarray(cells[block], dtype=int)] = name
    return [label if sets else "" for own in labels.values() for label in own]


def _ends(points: Array, cells: Array) -> tuple[Array, int]:
    """The two nodes of each line cell that lie furthest apart, and the number of cells that are curved.

    Abaqus puts a quadratic cell's middle node second, and VTK and gmsh put it last.
    """
    if cells.shape[1] == 2:
        return cells, 0
    nodes, rows = points[cells], np.arange(len(cells))
    gaps = np.linalg.norm(nodes[:, :, None] - nodes[:, None], axis=3).reshape(len(cells), -1)
    start, end = np.divmod(gaps.argmax(axis=1), cells.shape[1])
    chord = nodes[rows, end] - nodes[rows, start]
    offsets = np.linalg.norm(np.cross(nodes - nodes[rows, start, None], chord[:, None]), axis=2).max(axis=1)
    return np.column_stack([cells[rows, start], cells[rows, end]]), int(
        (offsets > _BOWED * gaps.max(axis=1) ** 2).sum()
    )


def _sketch(mesh: Any) -> Sketch:
    def blocks(*kinds: str) -> list[int]:
        return [index for index, block in enumerate(mesh.cells) if block.type.startswith(kinds) and len(block)]

    points = np.zeros((len(mesh.points), 3))
    points[:, : mesh.points.shape[1]] = mesh.points
    lines, faces = blocks("line"), blocks("triangle", "quad", "polygon")
    ends = [_ends(points, mesh.cells[block].data.astype(int)) for block in lines]
    sketch = Sketch(points, np.vstack([line_array([]), *(pairs for pairs, _ in ends)]), _labels(mesh, lines, 1))
    corners = [
        cell[: {"t": 3, "q": 4}.get(mesh.cells[block].type[0])]
        for block in faces
        for cell in mesh.cells[block].data.astype(int).tolist()
    ]
    sketch.faces = list(map(Face, corners, _labels(mesh, faces, 2)))
    if curved := sum(count for _, count in ends):
        sketch.warnings.append(f"{curved:,} line cells are curved, and are taken as straight between their ends.")
    passed = Counter[str]()
    for index in set(blocks("")) - {*lines, *faces, *blocks("vertex")}:
        passed[mesh.cells[index].type] += len(mesh.cells[index])
    sketch.passed_over = [f"{count:,} × {kind} cell" for kind, count in passed.items()]
    return sketch


def _cell_count(data: bytes, suffix: str) -> int:
    """Of an STL file, the edges. It is found without parsing the cells, and is 0 where the format does not say."""
    if suffix == ".stl":
        return 3 * (data.count(b"endfacet") or len(data) // 50) // 2
    if suffix == ".inp":
        return sum(block.count(b"\n") - 1 for block in data.split(b"\n*") if block[:8].upper() == b"ELEMENT,")
    return max((int(count[1]) for pattern in _CELL_COUNTS if (count := re.search(pattern, data))), default=0)


def read_mesh(path: Path, data: bytes) -> Sketch:
    import meshio

    if not (formats := meshio.extension_to_filetypes.get(path.suffix.lower())):
        raise InputError("its ending names no known format. Give a .dxf file, or a mesh such as .obj, .stl or .msh.")
    if _cell_count(data, path.suffix.lower()) > MAX_MEMBERS + 1:
        raise too_many_lines()
    for name in sorted(formats, key=lambda name: name != "gmsh"):
        printed = io.StringIO()
        try:
            with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
                with warnings.catch_warnings(action="ignore"):
                    mesh = meshio.read(path, file_format=name)
                if "cannot handle" in " ".join(printed.getvalue().split()):
                    raise InputError("it has cells that cannot be read, such as polylines. Save it as .obj or .vtp.")
                return _sketch(mesh)
        except InputError:
            raise
        except ImportError as error:
            raise InputError(f"its format needs the package {error.name}. Install it, or save as .vtu.") from None
        except (Exception, SystemExit):  # meshio prints and exits on some bad files, and lets any error out on others.
            continue
    raise unreadable(" or ".join(formats))


def unreadable(format_name: str) -> InputError:
    return InputError(
        f"it cannot be read as {format_name}: it is cut short, or uses a part of the format that Cupola does not read. "
        "If another program opens it, save it from there as DXF or OBJ."
    )
