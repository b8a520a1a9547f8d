"""Files in a temporary folder, and the problems that name them."""

import openpyxl
import pytest

from cupola.reading.problems import Draft


@pytest.fixture
def write(tmp_path):
    """Writes text, bytes, or a dict of sheets as a workbook, and returns the file's name."""

    def file(name, content):
        if isinstance(content, dict):
            book = openpyxl.Workbook(write_only=True)
            for title, rows in content.items():
                page = book.create_sheet(title)
                for row in rows:
                    page.append(row)
            book.save(tmp_path / name)
        else:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    return file


@pytest.fixture
def problem(tmp_path):
    """A truss under its own weight, from the keys of its `[structure]`."""

    def validated(loads=({"case": "dead", "type": "self-weight"},), **keys):
        tree = {"structure": {"type": "truss", **keys}, "loads": list(loads), "design": {"code": "EC3"}}
        return Draft(tree, folder=tmp_path).validated()

    return validated
