"""Open files and strings, as the documents that the native module takes."""

from __future__ import annotations

import codecs
import contextlib
import io
import os
import stat
from typing import IO, Any, TypeAlias

from ._sources import Path, is_path

File: TypeAlias = Path | IO[str] | IO[bytes]
# A path, or a name and the content.
Document: TypeAlias = Path | tuple[str, bytes]


def document(file: File) -> Document:
    """A path stays one. An open file becomes its path if that reads the same, or else its bytes."""
    if is_path(file):
        return file
    opened: Any = file
    if not hasattr(opened, "read"):
        kind = type(file).__name__
        raise TypeError(f"load takes each path or open file as an argument, not a {kind}")
    name = getattr(opened, "name", None)
    name = os.fspath(name) if is_path(name) and name else "<file>"
    if _is_all_of(opened, name):
        opened.seek(0, io.SEEK_END)
        return name
    return name, encoded(opened.read())


def encoded(content: str | bytes) -> bytes:
    """The content as bytes.

    A string gets a byte-order mark, which wins over any encoding that it declares or is given.
    """
    if isinstance(content, str):
        return codecs.BOM_UTF8 + content.removeprefix("\ufeff").encode()
    return bytes(content)


def on_disk(file: object) -> os.stat_result | None:
    """The regular file that an open one reads from, if there is any."""
    with contextlib.suppress(AttributeError, OSError, ValueError):
        status = os.fstat(file.fileno())  # type: ignore[attr-defined]
        if stat.S_ISREG(status.st_mode):
            return status
    return None


def _is_all_of(file: Any, name: str) -> bool:
    """Whether reading the path gives the same bytes, which then need not be held in memory."""
    status = on_disk(file)
    if status is None or type(file) not in (io.BufferedReader, io.FileIO):
        return False
    try:
        return bool(file.tell() == 0) and os.path.samestat(status, os.stat(name))
    except OSError:
        return False
