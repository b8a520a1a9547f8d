"""The lines of a DXF drawing. Layers are groups, and points on a layer called SUPPORTS are supports."""

import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from cupola.reading.files import read_bytes
from cupola.reading.geometry.sketch import Sketch
from domemodel.errors import InputError
from domemodel.truss.model import MAX_MEMBERS
from domemodel.units import FOOT, INCH

MAX_DRAWING_BYTES = 200_000_000
_DEEPEST_BLOCK = 20
_TOO_MANY = f"it has more than the limit of {MAX_MEMBERS:,} lines. Keep only the truss in it."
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


def _entities(
    entities: Iterable[Any], hidden: set[str], parent: str = "0", depth: int = 0
) -> Iterator[tuple[Any, str]]:
    """Each with its layer, blocks and polylines being taken apart. What a block has on layer 0 takes the block's."""
    if depth > _DEEPEST_BLOCK:
        raise InputError(f"its blocks are nested more than {_DEEPEST_BLOCK} deep. Explode them.")
    for entity in entities:
        layer = entity.dxf.layer if entity.dxf.is_supported("layer") and entity.dxf.layer != "0" else parent
        yield entity, layer
        if entity.dxftype() in ("INSERT", "POLYLINE", "LWPOLYLINE") and layer.lower() not in hidden:
            is_array = entity.dxftype() == "INSERT" and entity.mcount > 1
            parts = entity.multi_insert() if is_array else entity.virtual_entities()
            yield from _entities(parts, hidden, layer, depth + 1)


def _sketch(document: Any) -> Sketch:
    hidden = {layer.dxf.name.lower() for layer in document.layers if layer.is_off() or layer.is_frozen()}
    ends, labels, marks, passed = [], list[str](), [], Counter[str]()
    for count, (entity, layer) in enumerate(_entities(document.modelspace(), hidden)):
        kind, support = entity.dxftype(), _SUPPORTS.fullmatch(layer.strip())
        if count > 4 * MAX_MEMBERS or len(labels) > MAX_MEMBERS:
            raise InputError(_TOO_MANY)
        if kind in _LETTERING:
            continue
        if layer.lower() in hidden:
            passed[f'{kind} on the hidden layer "{layer}"'] += 1
        elif kind == "POINT" and support:
            marks.append((entity.dxf.location.xyz, (support[1] or "xyz").lower()))
        elif kind == "LINE" and not support:
            ends += [entity.dxf.start.xyz, entity.dxf.end.xyz]
            labels.append(layer)
        elif kind not in ("INSERT", "POLYLINE", "LWPOLYLINE"):
            passed[f'{kind} on the layer "{layer}"'] += 1
    notes = [f"{count:,} × {what} is passed over." for what, count in passed.items()]
    if not labels:
        raise InputError(" ".join(["it has no lines in model space. Draw each member as a LINE.", *notes[:3]]))
    return Sketch(
        np.array([*ends, *(point for point, _ in marks)]),
        np.arange(len(ends)).reshape(-1, 2),
        labels,
        {len(ends) + index: axes for index, (_, axes) in enumerate(marks)},
        notes,
    )


def read_drawing(path: Path) -> tuple[Sketch, tuple[str, float] | None]:
    """In the drawing's own unit, with that unit's name and size if it has one."""
    import ezdxf
    from ezdxf import recover

    data = read_bytes(path, MAX_DRAWING_BYTES)
    if data.count(b"\nLINE\n") + data.count(b"\nLINE\r") > 2 * MAX_MEMBERS:  # Before the slow parsing.
        raise InputError(_TOO_MANY)
    try:
        if data.startswith(b"AutoCAD Binary DXF"):
            document = ezdxf.readfile(path)  # type: ignore[attr-defined]
        elif b"EOF" in data[-200:].upper():
            document, _ = recover.read(io.BytesIO(data.removeprefix(b"\xef\xbb\xbf")))
        else:
            raise EOFError
        # A header that is not in the file is filled with ezdxf's defaults, which say metres.
        return _sketch(document), _UNITS.get(document.header.get("$INSUNITS", 0)) if b"$INSUNITS" in data else None
    except InputError:
        raise
    except Exception:  # ezdxf passes on whatever its parsers raise.
        raise InputError("it is damaged, cut short, or no DXF file. Save it again as DXF.") from None
