"""The line cells of any mesh that meshio reads."""

import contextlib
import io
import re
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from cupola.reading.files import read_bytes
from cupola.reading.geometry.sketch import Sketch
from domemodel.errors import InputError

_GROUP_DATA = ("group", "gmsh:physical", "medit:ref", "nastran:ref", "cell_tags")


def _labels(mesh: Any, blocks: list[int]) -> list[str]:
    """From whole numbers on the cells, or else from named sets: of two that hold a cell, the smaller."""
    for key in (key for key in _GROUP_DATA if key in mesh.cell_data):
        names = {int(tag[0]): name for name, tag in mesh.field_data.items() if np.shape(tag) == (2,) and tag[1] == 1}
        tags = np.concatenate([np.ravel(mesh.cell_data[key][block]) for block in blocks]).astype(int)
        if tags.any():
            return [names.get(tag, str(tag)) for tag in tags.tolist()]
    labels = {block: np.full(len(mesh.cells[block]), "other", dtype=object) for block in blocks}
    sets = [(name, cells) for name, cells in mesh.cell_sets.items() if not name.startswith("gmsh:")]
    # Beside the user's sets, gmsh writes one for each of its own lines.
    sets = [(name, cells) for name, cells in sets if not re.fullmatch(r"Line\d+", name)] or sets
    for name, cells in sorted(sets, key=lambda each: -sum(map(np.size, each[1]))):
        for block in (block for block in blocks if block < len(cells) and cells[block] is not None):
            labels[block][np.asarray(cells[block], dtype=int)] = name
    return np.concatenate(list(labels.values())).tolist() if sets else []


def _sketch(mesh: Any) -> Sketch:
    blocks = [index for index, block in enumerate(mesh.cells) if block.type.startswith("line") and len(block)]
    if not blocks:
        raise InputError("it has no line cells. Mesh each member as a line.")
    passed = Counter[str]()
    for block in (block for block in mesh.cells if not block.type.startswith(("line", "vertex"))):
        passed[block.type] += len(block)
    points = np.zeros((len(mesh.points), 3))
    points[:, : mesh.points.shape[1]] = mesh.points
    lines = np.vstack([mesh.cells[block].data[:, :2] for block in blocks]).astype(int)
    if lines.min() < 0 or lines.max() >= len(points):
        raise InputError("a cell names a point that does not exist. Write the mesh again.")
    notes = [f"{count:,} {kind} cells are passed over." for kind, count in passed.items()]
    return Sketch(points, lines, _labels(mesh, blocks), notes=notes)


def read_line_mesh(path: Path) -> Sketch:
    """In the mesh's own unit, which no format records."""
    import meshio

    read_bytes(path)
    if not (formats := meshio.extension_to_filetypes.get(path.suffix.lower())):
        raise InputError("its ending names no known format. Give a .dxf file, or a mesh such as .msh, .vtu or .inp.")
    for name in sorted(formats, key=lambda name: name != "gmsh"):
        try:
            with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
                return _sketch(meshio.read(path, file_format=name))
        except InputError:
            raise
        except ImportError as error:
            raise InputError(f"its format needs the package {error.name}. Install it, or save as .vtu.") from None
        except (Exception, SystemExit):  # meshio prints and exits on some bad files, and lets any error out on others.
            continue
    raise InputError(f"it is damaged, or is no {' or '.join(formats)} mesh. Write it again.")
