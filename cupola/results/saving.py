"""What every result can do: be saved as a report with its files, and show itself in a notebook."""

import contextlib
import hashlib
import json
import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from cupola.exports.spreadsheets import Sheet, csv_text, xlsx_bytes
from cupola.reading.files import write_atomically
from cupola.reports.document import Document
from domemodel.errors import InputError
from domemodel.fields import match_word
from domemodel.text import without_controls

Files = dict[str, str | bytes]
EXPORTS = ("pdf", "xlsx", "csv", "dxf", "calculix")
DOCUMENT_EXPORTS = EXPORTS[:3]
MANIFEST = ".cupola-files"


def export_names(exports: str | Iterable[str], offered: tuple[str, ...] = EXPORTS) -> list[str]:
    """From names, comma-separated lists of them, or "all"."""
    words = ",".join([exports] if isinstance(exports, str) else exports).split(",")
    try:
        names = {match_word(word, (*offered, "all")) for word in words if word.strip()}
    except InputError as error:
        raise InputError(f"export {error}") from None
    return [name for name in offered if name in names or "all" in names]


class Saveable(ABC):
    """Mixed into the pydantic model of a result."""

    def to_dict(self) -> dict[str, Any]:
        """The tree of `result.json`."""
        return self.model_dump(mode="json")  # type: ignore[attr-defined]

    @property
    @abstractmethod
    def exit_status(self) -> int:
        """The status with which the command line ends for this result."""

    @abstractmethod
    def _document(self) -> Document: ...

    @abstractmethod
    def _sheets(self) -> dict[str, Sheet]: ...

    def _own_files(self) -> Files:
        """Files that are always saved beside the report."""
        return {}

    def _exporters(self) -> dict[str, Callable[[], Files]]:
        """The formats other than PDF and spreadsheets."""
        return {}

    def save(self, folder: str | os.PathLike[str], exports: str | Iterable[str] = ()) -> list[Path]:
        """Write `result.json`, `report.html` and the exports into the folder, and return their paths.

        Exports: "pdf", "xlsx", "csv", for a design also "dxf" and "calculix", or "all".
        """
        from cupola.reports.html import render_html

        exporters = self._exporters()
        names = export_names(exports, (*DOCUMENT_EXPORTS, *exporters))
        output = _Output(
            Path(folder), without_controls(json.dumps(self.to_dict(), ensure_ascii=False, allow_nan=False)) + "\n"
        )
        document = self._document()
        output.write({"report.html": render_html(document)} | self._own_files())
        for name in names:
            if name == "pdf":
                from cupola.reports.pdf import render_pdf

                output.write({"report.pdf": render_pdf(document)})
            elif name == "xlsx":
                output.write({"tables.xlsx": xlsx_bytes(self._sheets())})
            elif name == "csv":
                sheets = self._sheets().items()
                output.write({f"{'-'.join(title.lower().split())}.csv": csv_text(*sheet) for title, sheet in sheets})
            else:
                output.write(exporters[name]())
        return list(output.written)

    def _repr_html_(self) -> str:
        from cupola.reports.html import render_fragment

        return render_fragment(self._document())


def _digest(content: str | bytes) -> str:
    return hashlib.sha256(content.encode(errors="replace") if isinstance(content, str) else content).hexdigest()


class _Output:
    """A folder of results. A drawing of an earlier design must not lie beside the report of a new one.

    So the folder keeps a list of what was written, and files from that list go when the result changes, unless they
    have been edited since. The result is written first, so that it outlives a failure in any other file.
    """

    def __init__(self, folder: Path, result: str) -> None:
        self.folder, self.digests = folder, _read_manifest(folder)
        self.written: dict[Path, None] = {}
        earlier = self.digests.copy() if self.digests.get("result.json") != _digest(result) else {}
        self.write({"result.json": result})
        for name in earlier.keys() - {"result.json"}:
            path = folder / Path(name).name
            try:
                if _digest(path.read_bytes()) == self.digests.pop(name):
                    path.unlink()
            except FileNotFoundError:
                continue
            except OSError as error:
                raise InputError(f"{path}: is of an earlier design and cannot be removed ({error.strerror}).") from None

    def write(self, files: Files) -> None:
        for name, given in files.items():
            content = without_controls(given) if isinstance(given, str) else given
            self.written[write_atomically(self.folder / Path(name).name, content)] = None
            self.digests[name] = _digest(content)
        write_atomically(self.folder / MANIFEST, json.dumps(self.digests, indent=1))


def _read_manifest(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / MANIFEST).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def saved_files(result: Path, suffixes: tuple[str, ...]) -> dict[str, bytes]:
    """The files of these kinds that were saved with this very result and have not changed since."""
    digests, files = _read_manifest(result.parent), {}
    for name in (Path(name).name for name in digests if name.endswith(suffixes)):
        with contextlib.suppress(OSError):
            if _digest(content := (result.parent / name).read_bytes()) == digests.get(name):
                files[name] = content
    return files if files and digests.get("result.json") == _digest(result.read_bytes()) else {}
