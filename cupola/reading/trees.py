"""The text of a problem file, in TOML or JSON, as a tree of tables and lists."""

import json
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cupola.reading.files import read_text
from domemodel.errors import InputError
from domemodel.trees import Tree

MAX_PROBLEM_BYTES = 20_000_000
MAX_DEPTH = 20

_TYPED_FORMS = re.compile(
    r"""(?P<kept>"{3}.*?"{3}|'{3}.*?'{3}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|\#[^\n]*)
    |["“”„«](?P<double>[^“”„«»"\n]*)["“”»]
    |[‘’‚](?P<single>[^‘’\n]*)[‘’]
    |(?P<comma>=[^\S\n]*[-+−]?\d+,\d+(?=(?:[eE][-+]?\d+)?[^\S\n]*(?:[,}\#\n]|$)))
    |(?P<truth>(?<![\w-])(?:True|TRUE|False|FALSE)(?![\w-]))
    |(?P<minus>[−–])
    |(?P<space>[\xa0\u2000-\u200b\u202f\u3000\ufeff])""",
    re.VERBOSE | re.DOTALL,
)
# tomllib's time and memory grow with the square of the number of parts in a dotted key.
_LONG_DOTTED_KEY = re.compile(rf"""(?:\.[ \t]*+(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+){{{5 * MAX_DEPTH}}}""")
_HINTS = (
    (r'"[^"]*\\[^"]*"', "Write a path with forward slashes."),
    (r"=\s*[-+]?[\d.,]+\s*[^\d\s.,#}\]]", 'A value with a unit needs quotes, as in "20 m".'),
    (r"=\s*[-+]?\d+,\d", "Write the number with a decimal point and no thousands separator."),
    (r"=\s*[-+]?\.\d", "Write a zero before the decimal point."),
    (r"=\s*(?!true|false)[^\W\d]", "A word needs quotes."),
    (r";", "Separate the items of a list with commas."),
    (r"^[^=\[]*$", "Each line is key = value, a [table], or a comment that starts with #."),
)


def read_tree(path: Path) -> Tree:
    return parse_tree(read_text(path, MAX_PROBLEM_BYTES), path.name)


def parse_tree(text: str, name: str) -> Tree:
    """Curly quotes, decimal commas and the like are mended only in a text that does not parse as it stands."""
    is_json = text.lstrip().startswith("{")
    if not is_json and _LONG_DOTTED_KEY.search(text):
        raise _too_deep(f"{name}: ")
    try:
        try:
            return _parse(text, is_json)
        except ValueError:
            return _parse(_TYPED_FORMS.sub(_as_typed, text), is_json)
    except RecursionError:
        raise _too_deep(f"{name}: ") from None
    except ValueError as error:
        raise InputError(_syntax_message(error, text, name)) from None


def _parse(text: str, is_json: bool) -> Tree:
    return json.loads(text, object_pairs_hook=_without_repeats) if is_json else tomllib.loads(text)


def _without_repeats(pairs: list[tuple[str, Any]]) -> Tree:
    table: Tree = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"{key[:80]} is given twice in one table")
        table[key] = value
    return table


def _as_typed(found: re.Match[str]) -> str:
    match found.lastgroup:
        case "double":
            return f'"{found["double"]}"'
        case "single":
            return json.dumps(found["single"], ensure_ascii=False)
        case "comma" if not re.search(r"\D[1-9]\d{0,2},\d{3}$", found[0]):
            return "= " + found[0][1:].strip().replace(",", ".").replace("−", "-")
        case "truth":
            return found[0].lower()
        case "minus":
            return "-"
        case "space":
            return " "
    return found[0]


def _syntax_message(error: ValueError, text: str, name: str) -> str:
    reason = re.split(r" \(at line|: line \d|; use sys", str(error))[0]
    if not (place := re.search(r"line (\d+)", str(error))):
        return f"{name}: {reason}. Mend the syntax."
    line = "".join(text.split("\n")[int(place[1]) - 1 : int(place[1])]).strip()[:100]
    hint = next((hint for pattern, hint in _HINTS if re.search(pattern, line)), "Mend the syntax there.")
    if re.search("overwrite|twice", reason):
        hint = "A key or a table can be given only once."
    elif text.lstrip().startswith("{"):
        hint = "Mend the JSON there."
    return f"{name}, line {place[1]}: cannot read `{line}` ({reason}). {hint}"


def _too_deep(prefix: str) -> InputError:
    return InputError(f"{prefix}tables and lists are nested more than {MAX_DEPTH} deep. Look for a stray bracket.")


def plain_tree(node: Any, prefix: str = "", depth: int = 0) -> Any:
    """A copy made of dicts and lists alone, so that Python callers may use tuples, paths and NumPy values."""
    if type(node) in (str, int, float):
        return node
    if depth > MAX_DEPTH:
        raise _too_deep(prefix)
    if isinstance(node, Mapping):
        return {str(key): plain_tree(value, prefix, depth + 1) for key, value in node.items()}
    if isinstance(node, list | tuple | range):
        return [plain_tree(item, prefix, depth + 1) for item in node]
    if isinstance(node, Path):
        return str(node)
    return node.tolist() if hasattr(node, "tolist") else node
