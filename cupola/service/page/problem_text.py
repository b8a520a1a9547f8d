"""A problem as the text that the page shows: laid out like a starter file, and keeping the user's comments."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import tomli_w

from cupola.exports.problem_file import without_nulls
from domemodel.trees import Tree

Place = tuple[str, int, str]
"""A table's heading, which of the tables with that heading it is, and a key in it; no key for the heading itself."""

_LINE = re.compile(r"""((?:"(?:[^"\\]|\\.)*"|'[^']*'|[^#])*?)\s*(#.*)?""")
_END: Place = ("", -1, "")
_WIDTH = 100
_LONGEST_COMMENTED = 500


def problem_text(tree: Tree, earlier: str = "") -> str:
    """Each comment of the earlier text stays with its key. That of a key that is gone moves to the end."""
    above, beside = _comments(earlier)
    lines: list[str] = []
    for place, line in _lines(
        without_nulls({key: value for key, value in tree.items() if key != "readings"}), "", Counter()
    ):
        lines += [""] * (bool(lines) and not place[2]) + above.pop(place, [])
        lines.append(f"{line}  {beside.pop(place)}" if place in beside else line)
    rest = [*(comment for comments in above.values() for comment in comments), *beside.values()]
    return "\n".join([*lines, *[""] * bool(rest), *rest]) + "\n"


def _comments(text: str) -> tuple[dict[Place, list[str]], dict[Place, str]]:
    above: dict[Place, list[str]] = {}
    beside: dict[Place, str] = {}
    seen, heading, waiting = Counter[str](), "", list[str]()
    for line in text.split("\n") if "#" in text else ():
        parts = _LINE.fullmatch(line.strip()) if "#" in line and len(line) < _LONGEST_COMMENTED else None
        code, comment = (parts[1], parts[2]) if parts else (line.strip(), None)
        if table := re.fullmatch(r"\[+\s*([A-Za-z][\w.]*)\s*\]+", code):
            seen[heading := table[1].lower()] += 1
        elif not (key := re.match(r"([\w-]+)\s*=", code)):
            waiting += [comment] if comment else []
            continue
        place = (heading, seen[heading], "" if table or not key else key[1].lower())
        above[place], waiting = waiting, []
        beside |= {place: comment} if comment else {}
    return above | {_END: waiting}, beside


def _is_table(value: Any) -> bool:
    """A range is written on its key's line."""
    return isinstance(value, dict) and not (value and value.keys() <= {"min", "max", "step"})


def _lines(table: Tree, heading: str, seen: Counter[str]) -> Iterator[tuple[Place, str]]:
    below = {
        key: value if isinstance(value, list) else [value]
        for key, value in table.items()
        if _is_table(value) or (isinstance(value, list) and value and not heading and all(map(_is_table, value)))
    }
    for key, value in table.items():
        if key not in below:
            yield (heading.lower(), seen[heading], key.lower()), f"{_key(key)} = {_value(value, wraps=True)}"
    for key, tables in below.items():
        for inner in tables:
            seen[name := f"{heading}.{_key(key)}".lstrip(".")] += 1
            yield (name.lower(), seen[name], ""), f"[[{name}]]" if isinstance(table[key], list) else f"[{name}]"
            yield from _lines(inner, name, seen)


def _key(key: str) -> str:
    return tomli_w.dumps({key: 0}).removesuffix(" = 0\n")


def _value(value: Any, wraps: bool = False) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {_value(item)}" for key, item in value.items()) + " }"
    if not isinstance(value, list):
        return tomli_w.dumps({"a": value})[4:-1]
    items = list(map(_value, value))
    is_long = wraps and sum(map(len, items)) + 2 * len(items) > _WIDTH and isinstance(value[0], list | dict)
    return "[\n" + "".join(f"  {item},\n" for item in items) + "]" if is_long else f"[{', '.join(items)}]"
