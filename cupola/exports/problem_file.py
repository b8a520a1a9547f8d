"""A problem's tree as the text of a TOML file."""

from typing import Any

import tomli_w

from domemodel.trees import Tree


def without_nulls(node: Any) -> Any:
    """TOML has no null, and leaving the key out means the same."""
    if isinstance(node, dict):
        return {key: without_nulls(value) for key, value in node.items() if value is not None}
    return [without_nulls(item) for item in node] if isinstance(node, list | tuple) else node


def toml_text(tree: Tree) -> str:
    return tomli_w.dumps(without_nulls(tree))
