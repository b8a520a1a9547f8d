"""From a problem file, or the same tree as a dict, to a validated problem."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cupola.reading.folder import Folder
from cupola.reading.named_files import with_files_read
from cupola.reading.trees import plain_tree, read_tree
from domemodel.common import ProblemBase
from domemodel.errors import InputError
from domemodel.problem import validate
from domemodel.trees import Tree

Source = str | os.PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class Draft:
    """A problem before validation: its tree, the name that errors give it, and where the files that it names are."""

    tree: Tree
    origin: str = ""
    folder: Path | None = None
    """Without a folder, the problem may name no file."""

    def validated(self) -> ProblemBase:
        """First the files that the tree names are read into it, and then it is validated."""
        whole = with_files_read(self.tree, Folder(self.folder), f"{self.origin}: " if self.origin else "")
        return validate(whole, origin=self.origin)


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
