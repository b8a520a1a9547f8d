"""Opening a stored `result.json`."""

import os
from pathlib import Path
from typing import Any

from cupola.commands.families import FAMILIES
from cupola.reading.files import read_text
from cupola.reading.trees import parse_tree
from cupola.results.design import DesignResult
from cupola.results.saving import saved_files
from cupola.results.suite import SuiteResult
from cupola.studies.compare import CompareResult
from cupola.studies.sweep_result import SweepResult
from domemodel.errors import InputError
from domemodel.problem import PROBLEM_CLASSES, validate_table
from domemodel.results import Record
from domemodel.trees import Tree

MAX_RESULT_BYTES = 1_000_000_000
_STUDIES: dict[str, type[Record]] = {"sweep": SweepResult, "compare": CompareResult, "verify": SuiteResult}
"""The class of each result that is not of one design, by its key `kind`."""


def is_result(tree: Tree) -> bool:
    return ("verdict" in tree and str(tree.get("structure")) in PROBLEM_CLASSES) or str(tree.get("kind")) in _STUDIES


def load_result(path: str | os.PathLike[str]) -> Any:
    """The result that a `result.json`, or the folder that holds it, was saved from, with its meshes and pictures."""
    file = Path(path, "result.json") if Path(path).is_dir() else Path(path)
    result = result_from(parse_tree(read_text(file, MAX_RESULT_BYTES), file.name), file.name)
    if isinstance(result, DesignResult):
        result.attachments = saved_files(file, (".png", ".vtu"))
    return result


def result_from(tree: Tree, name: str) -> Any:
    """The result of the class that the tree is of. Errors start with `name`."""
    if tree.get("format", 1) != 1:
        raise InputError(f"{name}: is in format {tree['format']}, which is newer than this Cupola. Update Cupola.")
    if not is_result(tree):
        raise InputError(f"{name}: is not a result of Cupola. Give a result.json, or the folder that holds one.")
    result_class = _STUDIES.get(str(tree.get("kind"))) or FAMILIES[PROBLEM_CLASSES[tree["structure"]]].result_class
    return validate_table(result_class, tree, prefix=f"{name}: ")
