"""The jobs: find the whole schema, saturate each piece against it, and drop the repeats."""

import dataclasses
import pathlib
import uuid
from collections.abc import Callable, Iterable, Iterator
from functools import partial, reduce
from typing import Any

from pyspark import Broadcast
from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as sql

from .. import _options
from .._sources import Path, Paths
from . import _executor, _paths, _pieces
from ._executor import Shared
from ._paths import File
from ._pieces import Way

_PARCELS = "bucket int, parcel binary"
# One task drops the repeats from the closure of about this much input.
_BUCKET_BYTES = 128 << 20
# No row of Spark's can hold more.
_MOST_WHOLE_BYTES = (1 << 31) - 1


def infer(
    spark: SparkSession,
    inputs: Path | Iterable[Path],
    output: Path | None = None,
    *,
    schema: Path | Iterable[Path] = (),
    rules: str = "full",
    rule_file: Paths = (),
    datatypes: str | None = None,
    inferred_only: bool = False,
    skip_trivial: bool = False,
    skip_anonymous: bool = False,
    overwrite: bool = False,
) -> DataFrame:
    """Writes the closure of N-Triples, each triple once.

    Args:
        inputs: Files, plain or compressed, folders or globs. In a folder, N-Triples files and
            `part-*` files are read. Each file's blank nodes are its own, and those of the first
            keep their labels.
        output: A folder for `part-*` files of N-Triples. With None, nothing is written.
        schema: Files in any format to reason with. What follows from them alone is not written.
        rules: "full" (RDFS), "rhodf", "none", "rdfs-plus", "same-as", "owl-rl" or rule names, with
            commas. "-name" takes one away.
        rule_file: Notation3 files with rules of your own, to run as well. A rule that joins data
            with data is refused, and of the sets of OWL rules only "rdfs-plus" has none.
        datatypes: The datatypes to recognize: "all", "none", or names with commas.
        inferred_only: Leave out what the input asserts.
        skip_trivial: Leave out the axioms, and inferences such as `x a rdfs:Resource`.
        skip_anonymous: Leave out inferred `x a _:b` and `c rdfs:subClassOf _:b`.
        overwrite: Replace `output` if it exists, once the input has been read without a fault.

    Returns:
        The triples, in the columns `subject`, `predicate` and `object`, as N-Triples terms. They
        are read from `output`, or without one are computed when they are used.
    """
    if type(spark).__module__.startswith("pyspark.sql.connect"):
        hint = "run it with spark-submit, or in a session that has a master"
        raise ValueError(f"Spark Connect has no broadcasts and no file systems: {hint}")
    files = _paths.inputs(spark, inputs)
    if not files:
        raise ValueError("there is no input: give at least one path")
    schemas, rule_files = _paths.documents(spark, schema), _paths.documents(spark, rule_file)
    cores = spark.sparkContext.defaultParallelism
    ratio = _pieces.COMPRESSION_RATIO
    size = sum(file.size * (ratio if _pieces.is_compressed(file) else 1) for file in files)
    shared = Shared(
        name="",
        schema=[(file.uri, _content(spark, file)) for file in schemas],
        rule_files=[(file.uri, _content(spark, file)) for file in rule_files],
        growth="",
        reasoning=_options.reasoning(rules, datatypes, "union", None, None),
        writing=_options.selection(False, skip_trivial, skip_anonymous),
        first_file=_paths.normalized(files[0].uri),
        tasks=_pieces.tasks(_read_by(Way.SPLITS, files), _split_size(spark, size, cores)),
        buckets=max(cores, size // _BUCKET_BYTES),
    )
    # A bad option or schema is an ordinary exception here, and not a failed job.
    shared.worker()
    if output is not None:
        output = _paths.output_folder(spark, output, overwrite, files + schemas + rule_files)

    parts = _parts(spark, files, len(shared.tasks))
    whole = _gather(spark, parts, _executor.with_schema_of_start(shared))
    own = spark.range(1, numPartitions=1)
    parcels = _map(parts, partial(_executor.saturate, whole), _PARCELS).union(
        own.mapInArrow(partial(_executor.own_triples, whole), _PARCELS)
    )
    buckets = parcels.repartition(shared.buckets, "bucket").select("parcel")
    closure = buckets.mapInArrow(partial(_executor.distinct, inferred_only), "lines string")
    if output is None:
        closure = closure.select(sql.explode(sql.split("lines", "\n")).alias("line"))
    else:
        mode = "overwrite" if overwrite else "errorifexists"
        closure.write.mode(mode).option("compression", "none").text(output)
        closure = spark.read.text(_paths.for_spark(output)).toDF("line")
    # Only an object can have a space in it.
    terms = sql.split(sql.expr("left(line, length(line) - 2)"), " ", 3)
    columns = enumerate(["subject", "predicate", "object"])
    return closure.select(*(terms[at].alias(name) for at, name in columns))


def _gather(spark: SparkSession, parts: list[DataFrame], shared: Shared) -> "Broadcast[Shared]":
    """Reads the input until no piece of it, saturated against the schema, adds to that."""
    while True:
        sent = spark.sparkContext.broadcast(dataclasses.replace(shared, name=uuid.uuid4().hex))
        growth = _map(parts, partial(_executor.growth, sent), "line string").distinct()
        more = "".join(f"{line}\n" for (line,) in growth.collect())
        if not more:
            return sent
        sent.destroy()
        shared = dataclasses.replace(shared, growth=shared.growth + more)


def _map(
    parts: list[DataFrame], work: Callable[[Iterable[Any]], Iterator[Any]], columns: str
) -> DataFrame:
    return reduce(DataFrame.union, (part.mapInArrow(work, columns) for part in parts))


def _read_by(way: Way, files: list[File]) -> list[File]:
    return [file for file in files if _pieces.way(file) is way]


def _split_size(spark: Any, total: int, cores: int) -> int:
    """How many bytes of input one task reads, chosen as Spark would for its own files."""
    most: int = spark._jsparkSession.sessionState().conf().filesMaxPartitionBytes()
    return min(most, max(4 << 20, total // cores + 1))


def _parts(spark: SparkSession, files: list[File], tasks: int) -> list[DataFrame]:
    """The input, as a data frame for each way in which some of it is read."""
    parts = [spark.range(tasks, numPartitions=tasks)] if tasks else []
    if lines := _read_by(Way.LINES, files):
        text = _reader(spark, "text").load([_spark_path(file) for file in lines])
        # As bytes, so that the engine sees what is not UTF-8.
        parts.append(text.select(sql.col("value").cast("binary").alias("line"), _file_name()))
    if whole := _read_by(Way.WHOLE, files):
        parts.append(_contents(spark, whole))
    return parts


def _reader(spark: SparkSession, kind: str) -> Any:
    """A reader that fails on a damaged or missing file, whatever the session's settings say."""
    return spark.read.format(kind).options(ignoreCorruptFiles=False, ignoreMissingFiles=False)


def _spark_path(file: File) -> str:
    return _paths.for_spark(f"file:{file.path}" if file.is_local else file.path)


def _file_name() -> Column:
    return sql.col("_metadata.file_path").alias("file")


def _contents(spark: SparkSession, files: list[File]) -> DataFrame:
    for file in files:
        if file.size > _MOST_WHOLE_BYTES:
            hint = "split it, or store it plain or as gzip"
            raise ValueError(f"{file.path} must be read whole, and passes 2 GiB: {hint}")
        if file.size == 0:
            raise ValueError(f"{file.path} is empty, and so is no compressed file: copy it again")
    contents = _reader(spark, "binaryFile").load([_spark_path(file) for file in files])
    selected: DataFrame = contents.select(_file_name(), "content")
    return selected


def _content(spark: SparkSession, file: File) -> bytes:
    if file.is_local:
        return pathlib.Path(file.path).read_bytes()
    # Spark leaves out an empty file, which is a schema all the same.
    return bytes(_contents(spark, [file]).collect()[0].content) if file.size else b""
