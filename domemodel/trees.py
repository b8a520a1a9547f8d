"""A problem before validation: plain tables, lists, numbers and text."""

from typing import Any

Tree = dict[str, Any]


def child(node: Any, part: str | int) -> Any:
    """The value under a key in any letter case, or at an index; None if there is none."""
    if isinstance(node, dict):
        return next((value for key, value in node.items() if str(key).lower() == str(part).lower()), None)
    return node[part] if isinstance(node, list | tuple) and isinstance(part, int) and 0 <= part < len(node) else None
