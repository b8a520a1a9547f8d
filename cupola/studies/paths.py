"""Dotted paths into a problem's tree or a result's, such as `loads[2].value` or `forces.dead.N_phi.min`."""

import re
from collections.abc import Callable
from typing import Any

from cupola.reading.trees import MAX_DEPTH
from domemodel.errors import InputError, suggest
from domemodel.trees import Tree

REDUCERS: dict[str, Callable[[list[Any]], Any]] = {
    "max": max,
    "min": min,
    "peak": lambda values: max(values, key=abs),
    "first": lambda values: values[0],
    "last": lambda values: values[-1],
}


def split(path: str) -> list[str]:
    return [part for part in map(str.strip, re.split(r"[.\[\]]", path)) if part]


def _key(table: Tree, part: str) -> str | None:
    return part if part in table else next((key for key in table if key.lower() == part.lower()), None)


def _index(items: list[Any], part: str, path: str) -> int:
    """By number from 1, or by the `name` or `case` that one item alone has."""
    if part.isdecimal() and len(part) < 10 and 1 <= int(part) <= len(items):
        return int(part) - 1
    names = [str(item.get("name", item.get("case", ""))).lower() if isinstance(item, dict) else "" for item in items]
    if names.count(part.lower()) != 1:
        raise InputError(f'{path}: "{part}" names no single item of its list. Give a number from 1 to {len(items)}.')
    return names.index(part.lower())


def with_value(tree: Tree, path: str, value: Any) -> Tree:
    """A tree with one value changed or added. It shares the rest with the original."""

    def changed(node: Any, parts: list[str]) -> Any:
        if not parts:
            return value
        if isinstance(node, list):
            index = _index(node, parts[0], path)
            return [*node[:index], changed(node[index], parts[1:]), *node[index + 1 :]]
        table = node if isinstance(node, dict) else {}
        key = _key(table, parts[0]) or parts[0]
        return table | {key: changed(table.get(key), parts[1:])}

    if not 0 < len(parts := split(path)) <= MAX_DEPTH:
        raise InputError(f'"{path[:80]}" is not a key of a problem file. Write it like structure.rise.')
    return changed(tree, parts)


def _numbers(items: list[Any]) -> list[Any]:
    return [number for item in items for number in (_numbers(item) if isinstance(item, list) else [item])]


def _find(node: Any, path: str) -> Any:
    for part in split(path):
        if node is None or node in ([], {}):
            return None
        if isinstance(node, dict):
            if (key := _key(node, part)) is None:
                raise InputError(f'{path}: the result has no "{part}" there. {suggest(part, node)}')
            node = node[key]
        elif not isinstance(node, list):
            raise InputError(f'{path}: there is one value before "{part}". End the path there.')
        elif part.lower() in REDUCERS and all(isinstance(item, int | float) for item in _numbers(node)):
            node = REDUCERS[part.lower()](_numbers(node))
        else:
            node = node[_index(node, part, path)]
    if isinstance(node, dict | list):
        endings = list(node if isinstance(node, dict) else REDUCERS)
        raise InputError(f"{path}: holds many values. Go on with one of: {', '.join(endings[:20])}.")
    return node


def evaluate(result: Tree, expression: str) -> Any:
    """One value of a result, or the ratio of two, written `path / path`. None where the result is empty."""
    above, slash, below = expression.partition(" / ")
    if not slash:
        return _find(result, expression)
    values = _find(result, above), _find(result, below)
    return values[0] / values[1] if all(isinstance(value, int | float) for value in values) and values[1] else None
