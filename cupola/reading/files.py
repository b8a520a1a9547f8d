"""Reading and writing the user's files."""

import codecs
import errno
import os
import re
import secrets
import stat
import time
from pathlib import Path

from domemodel.errors import DiskFull, InputError

MAX_FILE_BYTES = 50_000_000
REPLACING_PAUSES = (0.01, 0.03, 0.1, 0.3, 0.6, 1.0)
"""In seconds, between the attempts to replace a file that is open."""

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_WINDOWS_1252 = (
    (
        re.compile(rb"([\x80-\x9f\xa1-\xff])(?!\1{2})[\x80-\x9f\xa1-\xff]{3}|[\x81\x8d\x8f\x90\x9d]"),
        "the code page is not Western European",
    ),
    (re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}"), "is in UTF-8, and another part of the file is not"),
)
"""Western text has no four accented letters or signs in a row, unless it rules a line with one."""


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    try:
        if stat.S_ISDIR(path.stat().st_mode):
            raise InputError(f"{path}: is a folder. Name a file in it.")
        with path.open("rb") as stream:
            data = stream.read(limit + 1)
    except (OSError, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or "not a usable name"
        raise InputError(f"{path}: cannot be read ({reason}). Check the name and the folder.") from None
    except InputError:
        raise
    except ValueError:
        raise InputError(f"{str(path)!r} is not a usable file name. Check it.") from None
    if len(data) > limit:
        raise InputError(
            f"{path.name}: is larger than the limit of {limit / 1e6:g} MB. Check that it is the right file."
        )
    return data


def read_text(path: Path, limit: int = MAX_FILE_BYTES) -> str:
    return decode(read_bytes(path, limit), path.name)


def decode(data: bytes, name: str) -> str:
    """Unicode with or without a mark, or else Windows-1252. Every kind of line end becomes a line feed."""
    try:
        text = data.decode(_marked_encoding(data) or _unmarked_encoding(data, name))
    except UnicodeDecodeError as error:
        raise InputError(f"{name}: is not valid {error.encoding} at byte {error.start}. Save it as UTF-8.") from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(f"{name}: is not a text file. Save it as plain text in UTF-8.")
    return re.sub(r"\r+\n?", "\n", text)


def _marked_encoding(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _unmarked_encoding(data: bytes, name: str) -> str:
    head = data[:400]
    for encoding, high, low in (("utf-16-le", head[1::2], head[::2]), ("utf-16-be", head[::2], head[1::2])):
        if high.count(0) > len(high) / 2 > low.count(0):
            return encoding
    try:
        data.decode()
    except UnicodeDecodeError:
        for pattern, cause in _NOT_WINDOWS_1252:
            if b"\0" not in data and (found := pattern.search(data)):
                line = data.count(b"\n", 0, found.start()) + 1
                raise InputError(f"{name}, line {line}: {cause}. Save it as UTF-8.") from None
        return "latin-1" if b"\0" in data else "cp1252"
    return "utf-8"


def write_atomically(path: Path, content: str | bytes) -> Path:
    """Replace the file in one step, so that a reader sees the old content or the new and never a part."""
    scratch = path.parent / f".{path.name[:100]}.{secrets.token_hex(4)}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with scratch.open("xb") as stream:
                stream.write(content.encode(errors="replace") if isinstance(content, str) else content)
                stream.flush()
                os.fsync(stream.fileno())
            _replace(scratch, path)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise DiskFull(f"{path}: cannot be written ({error.strerror}). Make room on its disk.") from None
        is_open = isinstance(error, PermissionError) and path.is_file() and os.access(path.parent, os.W_OK)
        cure = "Close it in the program that has it open, or choose" if is_open else "Choose"
        raise InputError(f"{path}: cannot be written ({error.strerror}). {cure} another output folder.") from None
    return path


def _replace(scratch: Path, path: Path) -> None:
    """Windows refuses to replace a file while it is open, as it is for a moment to a reader or a virus scanner."""
    for pause in REPLACING_PAUSES:
        try:
            scratch.replace(path)
            return
        except PermissionError:
            time.sleep(pause)
    scratch.replace(path)
