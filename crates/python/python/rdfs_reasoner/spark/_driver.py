"""The jobs: find the whole schema, then saturate each piece against it."""

import dataclasses
import uuid
from collections.abc import Iterable
from functools import partial

from pyspark import Broadcast
from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as sql

from .. import _options
from .._sources import Path, Paths
from . import _executor, _paths
from ._executor import Shared

_ROW = "line string, asserted boolean"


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
        inputs: Files, folders or globs, plain or compressed as Spark can read them. Each file's
            blank nodes are its own, and those of the first keep their labels.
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
    paths, schema_paths = _paths.existing(spark, inputs), _paths.existing(spark, schema)
    if not paths:
        raise ValueError("there is no input: give at least one path")
    reader = spark.read.option("recursiveFileLookup", True)
    text = reader.text(paths)
    # As bytes, so that the engine sees what is not UTF-8.
    lines = text.select(sql.col("value").cast("binary").alias("line"), _file_name())
    shared = Shared(
        name="",
        schema=_documents(spark, schema_paths),
        rule_files=_documents(spark, _paths.existing(spark, rule_file)),
        growth="",
        reasoning=_options.reasoning(rules, datatypes, "union", None, None),
        writing=_options.selection(False, skip_trivial, skip_anonymous),
        first_file=_paths.plain(min(_files(spark, paths[0]))),
    )
    for path in paths[1:]:
        _files(spark, path)
    # A bad option or schema is an ordinary exception here, and not a failed job.
    shared.worker()
    if output is not None:
        files = text.inputFiles() + [file for file, _ in shared.schema + shared.rule_files]
        output = _paths.free(spark, output, overwrite, files)

    whole = _gather(spark, lines, shared)
    rows = lines.mapInArrow(partial(_executor.saturate, whole), _ROW)
    own = spark.range(1, numPartitions=1).mapInArrow(partial(_executor.own_triples, whole), _ROW)
    if inferred_only:
        once = rows.union(own).groupBy("line").agg(sql.bool_or("asserted").alias("asserted"))
        closure = once.where(~sql.col("asserted")).select("line")
    else:
        closure = rows.union(own).select("line").distinct()
    if output is not None:
        mode = "overwrite" if overwrite else "errorifexists"
        closure.write.mode(mode).option("compression", "none").text(output)
        closure = spark.read.text(_paths.existing(spark, output)).toDF("line")
    # Only an object can have a space in it.
    terms = sql.split(sql.expr("left(line, length(line) - 2)"), " ", 3)
    columns = enumerate(["subject", "predicate", "object"])
    return closure.select(*(terms[at].alias(name) for at, name in columns))


def _gather(spark: SparkSession, lines: DataFrame, shared: Shared) -> "Broadcast[Shared]":
    """Reads the input until no piece of it, saturated against the schema, adds to that."""
    while True:
        sent = spark.sparkContext.broadcast(dataclasses.replace(shared, name=uuid.uuid4().hex))
        growth = lines.mapInArrow(partial(_executor.growth, sent), "line string").distinct()
        more = "".join(f"{line}\n" for (line,) in growth.collect())
        if not more:
            return sent
        sent.destroy()
        shared = dataclasses.replace(shared, growth=shared.growth + more)


def _file_name() -> Column:
    return sql.col("_metadata.file_path").alias("file")


def _files(spark: SparkSession, path: str) -> list[str]:
    files = spark.read.option("recursiveFileLookup", True).text(path).inputFiles()
    if not files:
        raise ValueError(f"{path} has no file to read: Spark skips names that start with _ or .")
    return files


def _documents(spark: SparkSession, paths: list[str]) -> list[tuple[str, bytes]]:
    """Each file's URI and content, in an order that does not depend on Spark."""
    reader = spark.read.format("binaryFile").option("recursiveFileLookup", True)
    documents = []
    for path in paths:
        rows = reader.load(path).select(_file_name(), "content").collect()
        # Spark leaves out an empty file, which is a schema all the same.
        found = sorted((row.file, bytes(row.content)) for row in rows)
        documents += found or [(_files(spark, path)[0], b"")]
    return documents
