"""What was understood of each file that a problem names. It travels with the problem, and is part of its result."""

from pydantic import BaseModel, ConfigDict

from domemodel.fields import Text


class _Part(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True, defer_build=True, validate_assignment=True)


class ColumnReading(_Part):
    title: Text
    taken_as: Text = ""
    """Empty for a column that was passed over."""
    unit: Text = ""
    unit_source: Text = ""
    """Where the unit came from, such as "its title" or "assumed"."""


class FileReading(_Part):
    """One table, drawing or mesh. A workbook has one for each sheet that was read."""

    file: Text
    key: Text = ""
    """The key of the problem that names the file."""
    sheet: Text = ""
    contents: Text = ""
    """Such as "26 joints"."""
    unit: Text = ""
    """Of the coordinates, where the file has any."""
    unit_source: Text = ""
    columns: list[ColumnReading] = []
    notes: list[Text] = []
    """How what could be read in two ways was settled."""
    passed_over: list[Text] = []
    """Other than columns: sheets, rows, layers and entities."""
    warnings: list[Text] = []
    """What was not used and may bear on the answer. The result repeats these among its own warnings."""

    @property
    def place(self) -> str:
        return f'{self.file}, sheet "{self.sheet}"' if self.sheet else self.file
