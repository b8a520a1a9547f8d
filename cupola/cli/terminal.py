"""One command's use of the terminal: the answer on standard output, all else on standard error, and the exit status."""

import contextlib
import json
import os
import re
import sys
import time
from pathlib import Path
from types import TracebackType
from typing import Any, Self

from typer import Exit

from domemodel.errors import INTERNAL_FAULT, InputError, explain

INTERRUPTED, BROKEN_PIPE = 130, 141
QUIET_SECONDS = 2
"""Where standard error is no terminal, progress within one stage is a line at most this often."""


class Terminal:
    def __init__(self, as_json: bool) -> None:
        self.as_json, self.status = as_json, 0
        self._folder: Path | None = None
        self._exports: list[str] = []
        self._bar: Any = None
        self._last_line = ("", time.monotonic())

    def __enter__(self) -> Self:
        for stream in (sys.stdout, sys.stderr):
            with contextlib.suppress(AttributeError):
                stream.reconfigure(errors="replace")  # type: ignore[union-attr]
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        self._end_progress()
        if isinstance(error, BrokenPipeError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise Exit(BROKEN_PIPE)
        if error is not None:
            if isinstance(error, SystemExit) or os.environ.get("CUPOLA_DEBUG"):
                return
            message, self.status = ("Stopped.", INTERRUPTED) if isinstance(error, KeyboardInterrupt) else explain(error)
            self.note(message + " Set CUPOLA_DEBUG=1 to see where." * (self.status == INTERNAL_FAULT))
            if self.as_json:
                print(json.dumps({"error": message, "exit_status": self.status}))
        raise Exit(self.status)

    def note(self, message: str) -> None:
        print(printable(message), file=sys.stderr, flush=True)

    def answer(self, data: Any, text: str) -> None:
        print(json.dumps(data, allow_nan=False) if self.as_json else printable(text), flush=True)

    def spread(self, workers: int | None, scheduler: str | None) -> dict[str, Any]:
        """Options for work in parallel. The command gets a pool of its own, which Ctrl-C stops at once."""
        from domemodel.cores import core_count

        count = core_count() if workers is None else workers
        return {"workers": count, "scheduler": scheduler, "progress": self.progress}

    def progress(self, message: str, fraction: float) -> None:
        if sys.stderr.isatty():
            self._show_bar(printable(message), fraction)
            return
        last, when = self._last_line
        stage = re.sub(r"[\d,.]+", "", message)
        if stage != last or time.monotonic() - when > QUIET_SECONDS:
            self._last_line = stage, time.monotonic()
            self.note(f"{fraction:4.0%} {message}")

    def _show_bar(self, message: str, fraction: float) -> None:
        if self._bar is None:
            from rich import progress
            from rich.console import Console

            text = progress.TextColumn("{task.description}", markup=False)
            columns = progress.SpinnerColumn(), progress.BarColumn(20), progress.TimeElapsedColumn(), text
            self._bar = progress.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
            self._bar.add_task(message, total=1.001)
            self._bar.start()
        self._bar.update(self._bar.task_ids[0], description=message, completed=fraction)

    def _end_progress(self) -> None:
        if self._bar is not None:
            self._bar.stop()
            self._bar = None

    def will_save(self, folder: Path | None, exports: list[str] | None, design: bool = False) -> None:
        """A wrong format or folder is refused now, and not after the work."""
        from cupola.results.saving import DOCUMENT_EXPORTS, EXPORTS, export_names

        self._folder, self._exports = folder, export_names(exports or [], EXPORTS if design else DOCUMENT_EXPORTS)
        if folder is not None:
            nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.exists(path))
            if not (nearest.is_dir() and os.access(nearest, os.W_OK)):
                raise InputError(f"{nearest}: is not a folder that can be written to. Choose another with -o.")

    def deliver(self, result: Any, forces: bool = False) -> None:
        from cupola.cli import summary

        paths = []
        if self._folder is not None:
            self.progress("Writing the report", 1)
            paths = result.save(self._folder, self._exports)
        self._end_progress()
        self.status = result.exit_status
        for warning in summary.warnings(result):
            self.note(f"Warning: {warning}")
        for line in getattr(result, "missing", []):
            self.note(line)
        if self.as_json:
            self.answer(result.to_dict(), "")
        else:
            self.answer(None, summary.text(result, paths, forces))


def printable(text: str) -> str:
    """Without control characters, through which a name in a file could drive the terminal."""
    return "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)
