"""Where the files that a problem names are found, and how a fault in one is reported."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from domemodel.errors import InputError
from domemodel.fields import KeyFault


@dataclass(frozen=True)
class Folder:
    path: Path | None
    """None for a problem that may name no file, such as one sent to the service."""

    def find(self, key: str, name: str) -> Path:
        """The path of the file that a key names."""
        if self.path is None:
            raise KeyFault(
                key, "names a file, and this problem has no folder to find it in. Give the values themselves."
            )
        if "\0" in name or len(name) > 1000:
            raise KeyFault(key, "is not the name of a file. Check it.")
        return self.path / name.replace("\\", "/")


@contextlib.contextmanager
def blaming(key: str, file_name: str = "") -> Iterator[None]:
    """Reports a fault in a file under the key that names the file."""
    try:
        yield
    except KeyFault:
        raise
    except InputError as error:
        prefix = f"{file_name}: " if file_name and file_name not in str(error) else ""
        raise KeyFault(key, f"cannot be used: {prefix}{error}") from None
