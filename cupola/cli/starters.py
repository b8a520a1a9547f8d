"""`cupola new`."""

from pathlib import Path
from typing import Any

from cupola.examples_index import examples, find_example, named_files, title_of
from cupola.reading.files import write_atomically
from domemodel.errors import InputError


def write_starter(kind: str | None, target: Path | None) -> tuple[Any, str]:
    """Copy the file with the tables that it names. Returns the answer as JSON and as text."""
    if kind is None:
        titles = {name: title_of(path) for name, path in examples().items()}
        return titles, "\n".join(f"{name:{max(map(len, titles))}}  {title}" for name, title in titles.items())
    source = find_example(kind)
    text = source.read_text(encoding="utf-8")
    if str(target) == "-":
        return {"text": text}, text.rstrip("\n")
    target = Path(source.name) if target is None else target / source.name if target.is_dir() else target
    copies = {target: source} | {target.parent / name: source.parent / name for name in named_files(source)}
    for copy, original in copies.items():
        if copy.exists() and (copy == target or copy.read_bytes() != original.read_bytes()):
            raise InputError(f"{copy}: already exists, and is left as it is. Give another name or folder after {kind}.")
    for copy, original in copies.items():
        write_atomically(copy, original.read_bytes())
    command = "sweep" if "\n[sweep" in text else "run"
    written = list(map(str, copies))
    return {"files": written}, f"Wrote {', '.join(written)}. Edit it, then: cupola {command} {target}"
