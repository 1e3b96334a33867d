"""Cuts the input into pieces of whole lines, in one of three ways, which `way` chooses."""

import enum
import hashlib
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from .._native import Unpacker
from ._paths import File, normalized

# Lines go to the engine about this many bytes at a time.
PIECE_BYTES = 16 << 20

# To share out the work, a compressed file is taken to hold this many times its size.
COMPRESSION_RATIO = 10

# A file's name, and some of its lines.
Run = tuple[str, bytes]
# Runs, each with the number that scopes its blank nodes.
Piece = list[tuple[str, int | None, bytes]]

_COMPRESSED = re.compile(r"\.(gz|bz2|xz|zst|zstd)\Z", re.I)
_NEWLINE = pa.scalar(b"\n", pa.large_binary())


class Way(enum.Enum):
    SPLITS = "A task opens a local file itself, which spares all copies."
    LINES = "Spark reads the lines."
    WHOLE = "Spark reads the bytes. It lacks the codec, or passes over damage, as with bzip2."


def way(file: File) -> Way:
    if re.search(r"\.(snappy|lz4|deflate)\Z", file.path):
        return Way.LINES
    if file.is_local:
        return Way.SPLITS
    return Way.WHOLE if is_compressed(file) and not file.path.endswith(".gz") else Way.LINES


def is_compressed(file: File) -> bool:
    return bool(_COMPRESSED.search(file.path))


@dataclass(frozen=True)
class Split:
    """The lines of a local file that start in these bytes. A compressed file is one split."""

    file: File
    start: int
    end: int


def tasks(files: Iterable[File], size: int) -> list[list[Split]]:
    """Groups of splits, each of about `size` bytes."""
    groups: list[list[Split]] = []
    room = 0
    for file in files:
        count = 1 if is_compressed(file) else max(1, -(-file.size // size))
        for at in range(count):
            split = Split(file, file.size * at // count, file.size * (at + 1) // count)
            ratio = COMPRESSION_RATIO if is_compressed(file) else 1
            # Opening a file has a cost too, so a task gets at most 256 small ones.
            weight = (split.end - split.start) * ratio + size // 256
            if weight > room:
                groups.append([])
                room = size
            groups[-1].append(split)
            room -= weight
    return groups


def of_split(split: Split) -> Iterator[Run]:
    """The lines of a split, which is read from the local file."""
    if is_compressed(split.file):
        yield from _unpacked(split.file.uri, split.file.path)
        return
    with open(split.file.path, "rb") as file:
        if split.start > 0:
            file.seek(split.start - 1)
            file.readline()
        while (start := file.tell()) < split.end:
            # Finding the end first spares joining two long strings.
            file.seek(min(start + PIECE_BYTES, split.end) - 1)
            end = file.tell() + len(file.readline())
            file.seek(start)
            text = file.read(end - start)
            if len(text) < min(PIECE_BYTES, split.end - start):
                raise ValueError(f"{split.file.path} has become shorter during the job")
            yield split.file.uri, text


def of_lines(batch: Any) -> Iterator[Run]:
    """The lines that Spark has read, joined into one run for each stretch of a file."""
    runs, start = pc.run_end_encode(batch["file"]), 0
    for file, end in zip(runs.values.to_pylist(), runs.run_ends.to_pylist(), strict=True):
        lines = batch["line"].slice(start, end - start).cast(pa.large_binary())
        text = pc.binary_join(pa.LargeListArray.from_arrays([0, len(lines)], lines), _NEWLINE)
        yield file, text[0].as_py()
        start = end


def of_contents(batch: Any) -> Iterator[Run]:
    """The lines of the compressed files that Spark has read whole."""
    for file, content in zip(batch["file"], batch["content"], strict=True):
        yield from _unpacked(file.as_py(), content.as_py())


def _unpacked(uri: str, file: str | bytes) -> Iterator[Run]:
    unpacker = Unpacker(uri, file)
    while text := unpacker.next_piece(PIECE_BYTES):
        yield uri, text


def gathered(runs: Iterable[Run], first_file: str) -> Iterator[Piece]:
    """Groups runs into pieces of about `PIECE_BYTES`."""
    piece: Piece = []
    size = 0
    for uri, text in runs:
        piece.append((uri, _document(uri, first_file), text))
        size += len(text)
        if size >= PIECE_BYTES:
            yield piece
            piece, size = [], 0
    if piece:
        yield piece


def _document(uri: str, first_file: str) -> int | None:
    """A number for the file that every task, and every retry, arrives at by itself."""
    if normalized(uri) == first_file:
        return None
    return int.from_bytes(hashlib.blake2b(normalized(uri).encode(), digest_size=8).digest(), "big")
