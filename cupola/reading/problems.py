"""From a problem file, or the same tree as a dict, to a validated problem."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cupola.reading.folder import Folder
from cupola.reading.named_files import with_files_read
from cupola.reading.trees import plain_tree, read_tree
from cupola.reading.truss.sense import doubts_about
from domemodel.common import ProblemBase
from domemodel.errors import InputError
from domemodel.problem import validate
from domemodel.readings import FileReading
from domemodel.trees import Tree
from domemodel.truss.problem import TrussProblem

Source = str | os.PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class Draft:
    """A problem before validation: its tree, the name that errors give it, and where the files that it names are."""

    tree: Tree
    origin: str = ""
    folder: Path | None = None
    """Without a folder, the problem may name no file."""

    def validated(self) -> ProblemBase:
        """The files that the tree names are read into it; it is validated; and then it is looked over for sense."""
        whole = with_files_read(self.tree, Folder(self.folder), self.prefix)
        return with_doubts(validate(whole, origin=self.origin), self.prefix)

    @property
    def prefix(self) -> str:
        return f"{self.origin}: " if self.origin else ""


def warnings_of(readings: Iterable[FileReading]) -> list[str]:
    return [f"{reading.place}: {warning}" for reading in readings for warning in reading.warnings]


def with_doubts(problem: ProblemBase, prefix: str) -> ProblemBase:
    """The problem with its `doubts` filled in. One that makes no sense is refused."""
    warnings = warnings_of(problem.readings)
    try:
        warnings += doubts_about(problem) if isinstance(problem, TrussProblem) else []
    except InputError as error:
        raise InputError(f"{prefix}{error}") from None
    return problem.model_copy(update={"doubts": tuple(warnings)}) if warnings else problem


def read_source(source: Source) -> Draft:
    """Files that the problem names are found beside it, or for a dict in the working directory."""
    if isinstance(source, Mapping):
        return Draft(plain_tree(source), folder=Path.cwd())
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"A problem is the path of a file, or a dict. This is of type {type(source).__name__}.")
    path = Path(source)
    return Draft(plain_tree(read_tree(path), f"{path.name}: "), path.name, path.parent)


def load_problem(source: Source) -> ProblemBase:
    return read_source(source).validated()
