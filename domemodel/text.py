"""Text from a user's file, made safe to print, draw and export."""

import re

_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
"""All but the tab and the line ends; with the marks that reverse text, and what no Unicode file may hold."""


def without_controls(document: str) -> str:
    return _CONTROLS.sub("\ufffd", document)


def printable(line: str) -> str:
    """One line, with a space for each tab or line end and the replacement sign for any other control character."""
    return line if line.isprintable() else without_controls(re.sub("[\t\r\n\u2028\u2029]+", " ", line))
