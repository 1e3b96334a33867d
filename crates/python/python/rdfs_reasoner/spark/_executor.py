"""What runs in Spark's tasks. Lines come and go as Arrow arrays, and Python sees none alone."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
from pyspark import Broadcast

from .._native import Worker
from ._paths import plain

# Lines go to the engine about this many bytes at a time.
PIECE_BYTES = 8 << 20

Piece = list[tuple[str, int | None, bytes]]


@dataclass(frozen=True)
class Shared:
    """What the driver sends to each executor, once for each state of the schema."""

    name: str
    schema: list[tuple[str, bytes]]
    rule_files: list[tuple[str, bytes]]
    growth: str
    reasoning: dict[str, object]
    writing: dict[str, object]
    # The file whose blank nodes keep their labels.
    first_file: str

    def worker(self) -> Worker:
        return Worker(self.schema, self.rule_files, self.growth, self.reasoning, self.writing)


# Spark keeps a Python process for many tasks, so it closes each state of the schema once.
_workers: dict[str, Worker] = {}


def _worker(shared: Shared) -> Worker:
    if shared.name not in _workers:
        _workers.clear()
        _workers[shared.name] = shared.worker()
    return _workers[shared.name]


def growth(shared: "Broadcast[Shared]", batches: Iterable[Any]) -> Iterator[Any]:
    """A row for each schema triple that these lines add."""
    for text in _each_piece(_worker(shared.value).growth, shared.value, batches):
        if text:
            yield pa.record_batch({"line": _lines(text.encode())})


def saturate(shared: "Broadcast[Shared]", batches: Iterable[Any]) -> Iterator[Any]:
    """A row for each triple of these lines, and for each that follows."""
    for asserted, inferred in _each_piece(_worker(shared.value).saturate, shared.value, batches):
        yield from _rows(asserted, True)
        yield from _rows(inferred, False)


def own_triples(shared: "Broadcast[Shared]", batches: Iterable[Any]) -> Iterator[Any]:
    """A row for each triple that follows from the schema. One task runs this, on one row."""
    for _ in batches:
        yield from _rows(_worker(shared.value).own_triples(), False)


def _each_piece(work: Any, shared: Shared, batches: Iterable[Any]) -> Iterator[Any]:
    for piece in _pieces(batches, shared.first_file):
        try:
            yield work(piece)
        except SyntaxError as error:
            # Its line number counts from the start of the piece, which a task cannot place.
            raise ValueError(f"{error.filename}: {error.msg}, in the line: {error.text}") from None


def _pieces(batches: Iterable[Any], first_file: str) -> Iterator[Piece]:
    piece: Piece = []
    size = 0
    for batch in batches:
        runs, start = pc.run_end_encode(batch["file"]), 0
        for file, end in zip(runs.values.to_pylist(), runs.run_ends.to_pylist(), strict=True):
            lines = batch["line"].slice(start, end - start).cast(pa.large_binary())
            text = pc.binary_join(pa.LargeListArray.from_arrays([0, len(lines)], lines), _NEWLINE)
            piece.append((file, _document(file, first_file), text[0].as_py()))
            start, size = end, size + len(piece[-1][2])
        if size >= PIECE_BYTES:
            yield piece
            piece, size = [], 0
    if piece:
        yield piece


_NEWLINE = pa.scalar(b"\n", pa.large_binary())


def _document(file: str, first_file: str) -> int | None:
    """A number for the file that every task, and every retry, arrives at by itself."""
    if plain(file) == first_file:
        return None
    return int.from_bytes(hashlib.blake2b(file.encode(), digest_size=8).digest(), "big")


def _lines(text: bytes) -> Any:
    lines = pc.split_pattern(pa.array([text], pa.binary()), "\n").flatten()
    # The last line ends in a newline too.
    return lines[:-1].view(pa.string())


def _rows(blocks: list[bytes], is_asserted: bool) -> Iterator[Any]:
    for lines in map(_lines, blocks):
        yield pa.record_batch({"line": lines, "asserted": pa.repeat(is_asserted, len(lines))})
