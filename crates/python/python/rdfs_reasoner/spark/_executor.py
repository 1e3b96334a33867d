"""What runs in Spark's tasks. Python never sees a line alone."""

import gc
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, TypeVar

import pyarrow as pa
from pyspark import Broadcast

from .._native import Bucket, Worker
from . import _pieces
from ._pieces import Piece, Split

# One row of the output has about this many bytes of lines.
_ROW_BYTES = 256 << 10
_SAMPLE_BYTES = 4 << 20

T = TypeVar("T")


@dataclass(frozen=True)
class Shared:
    """What the driver sends to each executor, once for each state of the schema."""

    # It identifies this state of the schema.
    name: str
    schema: list[tuple[str, bytes]]
    rule_files: list[tuple[str, bytes]]
    # The schema triples that have been found in the data so far, one on each line.
    growth: str
    reasoning: dict[str, object]
    writing: dict[str, object]
    # The file whose blank nodes keep their labels.
    first_file: str
    # The local files, as the splits that each task reads.
    tasks: list[list[Split]]
    buckets: int

    def worker(self) -> Worker:
        return Worker(self.schema, self.rule_files, self.growth, self.reasoning, self.writing)


# Spark keeps a Python process for many tasks, so it closes each state of the schema once.
_workers: dict[str, Worker] = {}


def _worker(shared: Shared) -> Worker:
    if not _workers:
        # Spark collects garbage after each task. Walking the imported modules each time would take
        # a quarter of this process's time, so they are set aside once.
        gc.freeze()
    if shared.name not in _workers:
        _workers.clear()
        _workers[shared.name] = shared.worker()
    return _workers[shared.name]


def growth(shared: "Broadcast[Shared]", batches: Iterable[Any]) -> Iterator[Any]:
    """A row for each schema triple that this part of the input adds."""
    for text in _each_piece(_worker(shared.value).growth, shared.value, batches):
        if text:
            yield pa.record_batch({"line": text.removesuffix("\n").split("\n")})


def with_schema_of_start(shared: Shared) -> Shared:
    """Adds the schema triples at the start of the first local file.

    The driver runs this. A schema is often at the start, and finding it there spares a job.
    """
    if not shared.tasks:
        return shared
    first = shared.tasks[0][0]
    start = replace(first, end=min(first.end, _SAMPLE_BYTES))
    piece = next(_pieces.gathered(islice(_pieces.of_split(start), 1), shared.first_file), [])
    # The job will report a fault, as it does any other.
    with suppress(SyntaxError):
        while more := shared.worker().growth(piece):
            shared = replace(shared, growth=shared.growth + more)
    return shared


def saturate(shared: "Broadcast[Shared]", batches: Iterable[Any]) -> Iterator[Any]:
    """The triples of this part of the input and those that follow, in parcels for the buckets."""
    worker, buckets = _worker(shared.value), shared.value.buckets
    for parcels in _each_piece(lambda it: worker.saturate(it, buckets), shared.value, batches):
        yield _addressed(parcels)


def own_triples(shared: "Broadcast[Shared]", batches: Iterable[Any]) -> Iterator[Any]:
    """The parcels of what follows from the schema. One task runs this, on one row."""
    for _ in batches:
        yield _addressed(_worker(shared.value).own_triples(shared.value.buckets))


def distinct(inferred_only: bool, batches: Iterable[Any]) -> Iterator[Any]:
    """The triples of the parcels, each once, with many lines in a row."""
    parcels = [parcel for batch in batches for parcel in batch["parcel"].to_pylist()]
    bucket = Bucket(parcels, inferred_only)
    del parcels
    while lines := bucket.next_lines(_ROW_BYTES):
        # This takes the bytes as they are. Each line is the engine's own, and so is UTF-8.
        offsets = pa.array([0, len(lines)], pa.int32()).buffers()[1]
        column = pa.Array.from_buffers(pa.string(), 1, [None, offsets, pa.py_buffer(lines)])
        yield pa.record_batch({"lines": column})


def _addressed(parcels: list[bytes]) -> Any:
    """A row for each parcel that is not empty, with the number of its bucket."""
    buckets = [bucket for bucket, parcel in enumerate(parcels) if parcel]
    full = pa.array([parcels[bucket] for bucket in buckets], pa.binary())
    return pa.record_batch({"bucket": pa.array(buckets, pa.int32()), "parcel": full})


def _each_piece(work: Callable[[Piece], T], shared: Shared, batches: Iterable[Any]) -> Iterator[T]:
    runs = (run for batch in batches for run in _runs(batch, shared))
    for piece in _pieces.gathered(runs, shared.first_file):
        try:
            yield work(piece)
        except SyntaxError as error:
            # Its line number counts from the start of the piece, which a task cannot place.
            raise ValueError(f"{error.filename}: {error.msg}, in the line: {error.text}") from None


def _runs(batch: Any, shared: Shared) -> Iterator[_pieces.Run]:
    """The lines of a batch of input. Its columns tell in which `Way` the input is read."""
    if "line" in batch.schema.names:
        yield from _pieces.of_lines(batch)
    elif "content" in batch.schema.names:
        yield from _pieces.of_contents(batch)
    else:
        for split in (it for task in batch["id"].to_pylist() for it in shared.tasks[task]):
            yield from _pieces.of_split(split)
