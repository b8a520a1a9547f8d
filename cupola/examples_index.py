"""The example files that ship with Cupola."""

import re
import tomllib
from pathlib import Path
from typing import Any

from domemodel.errors import InputError, suggest

_PACKAGE = Path(__file__).resolve().parent
FOLDER = _PACKAGE / "examples" if (_PACKAGE / "examples").is_dir() else _PACKAGE.parent / "examples"
"""A wheel holds them inside the package, a checkout beside it."""
_OTHER_NAMES = {"spherical-shell": "sphere", "conical-shell": "cone", "shell": "sphere"}


def examples() -> dict[str, Path]:
    """By name: starter files, then examples, then studies. An example never hides the starter of the same name."""
    found: dict[str, Path] = {}
    for folder in (FOLDER / "starters", FOLDER, FOLDER / "compare", FOLDER / "studies"):
        for path in sorted(folder.glob("*.toml")):
            found[f"{path.stem}-example" if path.stem in found else path.stem] = path
    return found


def find_example(name: str) -> Path:
    known, wanted = examples(), name.lower().removesuffix(".toml")
    if (path := known.get(_OTHER_NAMES.get(wanted, wanted))) is None:
        raise InputError(f'There is no starter file or example "{name[:80]}". {suggest(name, known)}')
    return path


def title_of(path: Path) -> str:
    return str(tomllib.loads(path.read_text(encoding="utf-8")).get("name", path.stem))


def named_files(path: Path) -> list[str]:
    """The tables and drawings beside an example that it reads."""
    names = re.findall(r'^[^#\n]*"([\w./-]+\.\w{3,4})"', path.read_text(encoding="utf-8"), re.MULTILINE)
    return [name for name in dict.fromkeys(names) if (path.parent / name).is_file()]


def portable_tree(path: Path) -> dict[str, Any]:
    """The example as it is typed, or if it names files, with their content in their place."""
    from cupola.reading.problems import read_source
    from cupola.results.design import stored_form

    draft = read_source(path)
    return draft.tree | stored_form(draft.validated()) if named_files(path) else draft.tree
