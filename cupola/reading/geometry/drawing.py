"""The lines and faces of a DXF drawing. Layers are groups, and points on a layer called SUPPORTS are supports."""

import io
import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from cupola.reading.files import read_bytes
from cupola.reading.geometry.sketch import MAX_FACES, Face, Sketch, line_array, too_many_lines
from domemodel.arrays import Array
from domemodel.errors import InputError, suggest
from domemodel.truss.model import MAX_MEMBERS
from domemodel.units import FOOT, INCH

MAX_DRAWING_BYTES = 200_000_000
_DEEPEST_BLOCK = 20
_SUPPORTS = re.compile(r"supports?(?:[-_ ]([xyz]{1,3}))?", re.IGNORECASE)
_UNITS = {
    1: ("in", INCH),
    2: ("ft", FOOT),
    4: ("mm", 1e-3),
    5: ("cm", 1e-2),
    6: ("m", 1.0),
    10: ("yd", 3 * FOOT),
    14: ("dm", 0.1),
    21: ("US survey ft", 1200 / 3937),
}
"""By the header's $INSUNITS."""
_LETTERING = ("TEXT", "MTEXT", "DIMENSION", "LEADER", "MULTILEADER", "ATTDEF")


@dataclass(frozen=True)
class _Piece:
    """One line, point or face, in the coordinates of the block that holds it."""

    kind: str
    """"LINE", "POINT" or "FACE"."""
    layer: str
    points: Array
    hidden_edges: tuple[int, ...] = ()


def _pieces_of(entity: Any, layer: str) -> Iterator[_Piece | str]:
    """Its lines, points and faces, and the name of any part of it that is none of these."""
    kind = entity.dxftype()
    if kind == "LINE":
        yield _Piece(kind, layer, np.array([entity.dxf.start.xyz, entity.dxf.end.xyz]))
    elif kind == "POINT" and _SUPPORTS.fullmatch(layer.strip()):
        yield _Piece(kind, layer, np.array([entity.dxf.location.xyz]))
    elif kind == "3DFACE":
        corners = [entity.dxf.get(f"vtx{corner}", entity.dxf.vtx2).xyz for corner in range(4)]
        yield _Piece("FACE", layer, np.array(corners), tuple(filter(entity.is_invisible_edge, range(4))))
    elif kind == "MESH":
        vertices = np.array([tuple(vertex) for vertex in entity.vertices])
        yield from (_Piece("FACE", layer, vertices[list(face)]) for face in entity.faces)
        yield from (_Piece("LINE", layer, vertices[list(edge)]) for edge in (() if len(entity.faces) else entity.edges))
    elif kind in ("POLYLINE", "LWPOLYLINE"):
        yield from (piece for part in entity.virtual_entities() for piece in _pieces_of(part, layer))
    else:
        yield kind


class _Drawing:
    """Blocks are taken apart with their matrices multiplied, since a block that is turned inside a stretched one is
    sheared, which no block reference can describe.
    """

    def __init__(self, document: Any, layers: Sequence[str]) -> None:
        self.document, self.wanted = document, {layer.lower() for layer in layers}
        self.unseen = {"defpoints": "non-plotting"}
        for layer in document.layers:
            if layer.is_off() or layer.is_frozen() or not layer.dxf.get("plot", 1):
                self.unseen[layer.dxf.name.lower()] = "hidden" if layer.dxf.get("plot", 1) else "non-plotting"
        self.passed, self.layers, self.references = Counter[str](), set[str](), set[str]()
        self._sizes: dict[str, int] = {}
        self._blocks: dict[tuple[str, str], list[_Piece]] = {}

    def size(self, entities: Iterable[Any], depth: int = 0) -> int:
        """The number of entities once the blocks are taken apart, found without doing so."""
        if depth > _DEEPEST_BLOCK:
            raise InputError(f"its blocks are nested more than {_DEEPEST_BLOCK} deep. Explode them.")
        total = 0
        for entity in entities:
            if entity.dxftype() != "INSERT":
                total += entity.dxftype() not in _LETTERING
            elif not self._reason_to_skip(entity, entity.dxf.layer):
                if (name := entity.dxf.name) not in self._sizes:
                    self._sizes[name] = self.size(self.document.blocks.get(name) or (), depth + 1)
                total += entity.mcount * max(self._sizes[name], 1)
        return total

    def _reason_to_skip(self, entity: Any, layer: str) -> str:
        if entity.dxf.is_supported("invisible") and entity.dxf.invisible:
            return f'invisible {entity.dxftype()} on the layer "{layer}"'
        if layer.lower() in self.unseen.keys() - self.wanted:
            return f'{entity.dxftype()} on the {self.unseen[layer.lower()]} layer "{layer}"'
        is_kept = entity.dxftype() == "INSERT" or _SUPPORTS.fullmatch(layer.strip()) or layer.lower() in self.wanted
        return "" if is_kept or not self.wanted else f'{entity.dxftype()} on the layer "{layer}"'

    def pieces(self, entities: Iterable[Any], inherited: str = "0") -> Iterator[_Piece]:
        """What a block has on layer 0 takes the layer of the reference to it."""
        for entity in (entity for entity in entities if entity.dxftype() not in _LETTERING):
            layer = entity.dxf.layer if entity.dxf.is_supported("layer") and entity.dxf.layer != "0" else inherited
            self.layers.add(layer)
            if reason := self._reason_to_skip(entity, layer):
                self.passed[reason] += 1
            elif entity.dxftype() == "INSERT":
                yield from self._inserted(entity, layer)
            else:
                for piece in _pieces_of(entity, layer):
                    if isinstance(piece, str) or (piece.kind != "POINT" and _SUPPORTS.fullmatch(layer.strip())):
                        self.passed[f'{piece if isinstance(piece, str) else piece.kind} on the layer "{layer}"'] += 1
                    else:
                        yield piece

    def _inserted(self, reference: Any, layer: str) -> Iterator[_Piece]:
        name = reference.dxf.name
        block = self.document.blocks.get(name)
        if block is None or block.block.is_xref or block.block.is_xref_overlay:
            self.references.add(name)
            return
        if (name, layer) not in self._blocks:
            self._blocks[name, layer] = list(self.pieces(block, layer))
        for copy in reference.multi_insert() if reference.mcount > 1 else [reference]:
            matrix = np.array(list(copy.matrix44().rows()))
            for piece in self._blocks[name, layer]:
                yield replace(piece, points=piece.points @ matrix[:3, :3] + matrix[3, :3])


def _sketch(document: Any, layers: Sequence[str]) -> Sketch:
    drawing = _Drawing(document, layers)
    if drawing.size(document.modelspace()) > MAX_MEMBERS:
        raise too_many_lines()
    sketch, points, lines, count = Sketch(np.zeros((0, 3)), line_array([]), []), [], [], 0
    for piece in drawing.pieces(document.modelspace()):
        own = list(range(count, count := count + len(piece.points)))
        points.append(piece.points)
        if count > 4 * MAX_MEMBERS:
            raise too_many_lines()
        if piece.kind == "LINE":
            lines.append(own)
            sketch.labels.append(piece.layer)
        elif piece.kind == "FACE":
            sketch.faces.append(Face(own, piece.layer, piece.hidden_edges))
        elif support := _SUPPORTS.fullmatch(piece.layer.strip()):
            sketch.held[own[0]] = (support[1] or "xyz").lower()
    for layer in (layer for layer in layers if layer.lower() not in map(str.lower, drawing.layers)):
        raise InputError(f'it has nothing on a layer "{layer}". {suggest(layer, sorted(drawing.layers))}')
    sketch.passed_over = [f"{count:,} × {what}" for what, count in drawing.passed.items()]
    sketch.warnings = [
        f'the external reference "{name}" is not read. If it holds members, bind it into the drawing.'
        for name in sorted(drawing.references)
    ]
    if not (lines or sketch.faces):
        passed = [f"{what} is passed over." for what in sketch.passed_over[:3]]
        raise InputError(
            " ".join(["it has no lines or faces in model space. Draw each member as a LINE.", *passed])
            + "".join(f" And {warning}" for warning in sketch.warnings[:1])
        )
    sketch.points, sketch.lines = np.vstack(points), line_array(lines)
    return sketch


def read_drawing(path: Path, layers: Sequence[str]) -> Sketch:
    import ezdxf
    from ezdxf import recover

    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    data = read_bytes(path, MAX_DRAWING_BYTES)
    lines, faces = (
        sum(data.count(form % name) for form in (b"\n%s\n", b"\n%s\r", b"\0%s\0")) for name in (b"LINE", b"3DFACE")
    )
    if lines > MAX_MEMBERS or faces > MAX_FACES:  # Before the slow parsing.
        raise too_many_lines()
    try:
        if data.startswith(b"AutoCAD Binary DXF"):
            document = ezdxf.readfile(path)  # type: ignore[attr-defined]
        elif b"EOF" in data.rstrip()[-2000:].upper():
            document, _ = recover.read(io.BytesIO(data.removeprefix(b"\xef\xbb\xbf")))
        else:
            raise EOFError
        sketch = _sketch(document, layers)
    except InputError:
        raise
    except Exception:  # ezdxf passes on whatever its parsers raise.
        raise InputError("it is damaged, cut short, or no DXF file. Save it again as DXF.") from None
    # A header that is not in the file is filled with ezdxf's defaults, which say metres.
    sketch.unit = _UNITS.get(document.header.get("$INSUNITS", 0)) if b"$INSUNITS" in data else None
    return sketch
