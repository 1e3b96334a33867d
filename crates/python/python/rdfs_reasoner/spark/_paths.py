"""Finds the files that some paths stand for: on this machine, or on any of Hadoop's file systems.

Python reads the local ones, since Hadoop cannot open a name with a colon in it.
"""

from __future__ import annotations

import errno
import glob
import os
import pathlib
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote, urlsplit

from .._notes import warn
from .._sources import Path, is_path

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

_COMPRESSION = r"(\.(gz|bz2|xz|zst|zstd|snappy|lz4|deflate))?"
_NTRIPLES = re.compile(rf"part-.*|.*\.(nt|ntriples){_COMPRESSION}", re.I | re.S)
_RDF = re.compile(
    rf"part-.*|.*\.(nt|ntriples|nq|ttl|trig|n3|rdfs?|owl|xml|json(ld|l)?|zip|tar){_COMPRESSION}",
    re.I | re.S,
)


@dataclass(frozen=True, order=True)
class File:
    """An input file. `path` is as Python writes it for a local file, and else as Hadoop does."""

    uri: str
    path: str
    size: int
    is_local: bool


def inputs(spark: SparkSession, paths: Path | Iterable[Path]) -> list[File]:
    return _files(spark, paths, _NTRIPLES.fullmatch, "N-Triples")


def documents(spark: SparkSession, paths: Path | Iterable[Path]) -> list[File]:
    return _files(spark, paths, _RDF.fullmatch, "RDF")


def _files(
    spark: SparkSession, paths: Path | Iterable[Path], fits: Callable[[str], object], kind: str
) -> list[File]:
    """Each file once: those of one path in the order of their names, and the paths as given."""
    found: dict[str, File] = {}
    for given in [paths] if is_path(paths) else paths:  # type: ignore[union-attr]
        path, local = os.fspath(given), _local(spark, os.fspath(given))
        listed = sorted(_list_remote(spark, path) if local is None else _list_local(local))
        skipped = [it for it, is_named in listed if not is_named and not fits(_name(it.path))]
        kept = [it for it, is_named in listed if is_named or fits(_name(it.path))]
        if not kept:
            raise ValueError(f"{path} has no {kind} file: name any other file itself")
        if skipped:
            more = f" and {len(skipped) - 1:,} more" if len(skipped) > 1 else ""
            warn([f"skipped {skipped[0].path}{more}, as only {kind} files are read in a folder"])
        found.update((file.uri, file) for file in kept)
    return list(found.values())


def _name(path: str) -> str:
    return re.split(r"[/\\]" if os.sep == "\\" else "/", path)[-1]


def _is_hidden(name: str) -> bool:
    """Spark keeps its marks and its unfinished work under such names."""
    return name.startswith(("_", "."))


def _missing(path: str) -> FileNotFoundError:
    return FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), path)


def _configuration(spark: Any) -> Any:
    return spark._jsparkSession.sessionState().newHadoopConf()


def _local(spark: SparkSession, path: str) -> str | None:
    """The absolute path, if this is on the local file system. Executors run in other folders."""
    if path.startswith("file:/"):
        literal = re.sub(r"^file:(//(localhost)?(?=/))?", "", path)
        return literal if os.path.lexists(literal) else unquote(literal)
    has_scheme = re.match(r"[a-zA-Z][\w+.-]+:/", path)
    default = _configuration(spark).get("fs.defaultFS", "file:")
    return os.path.abspath(path) if not has_scheme and default.startswith("file:") else None


def _list_local(path: str) -> Iterator[tuple[File, bool]]:
    """Each file, and whether it was named and not found in a folder."""
    matches = [path] if os.path.lexists(path) else _glob(path)
    if not matches:
        raise _missing(path)
    waiting, folders = [(match, True) for match in matches], set()
    while waiting:
        entry, is_named = waiting.pop()
        if not os.path.isdir(entry):
            uri = pathlib.Path(entry).as_uri()
            yield File(uri, entry, os.path.getsize(entry), True), is_named
        elif (real := os.path.realpath(entry)) not in folders:
            folders.add(real)
            names = (name for name in os.listdir(entry) if not _is_hidden(name))
            waiting += ((os.path.join(entry, name), False) for name in names)


def _glob(pattern: str) -> list[str]:
    """Takes Hadoop's syntax, which has `{a,b}`, `[^a]` and backslashes besides Python's."""
    if os.sep == "/":
        # An escaped brace or comma hides behind a NUL, which no path has, until the end.
        escape = {"{": "\0(", "}": "\0)", ",": "\0;"}
        pattern = re.sub(r"\\(.)", lambda it: escape.get(it[1], glob.escape(it[1])), pattern)
    waiting, matches = [pattern.replace("[^", "[!")], set()
    while waiting:
        pattern = waiting.pop()
        if braces := re.search(r"\{([^{}]*)\}", pattern):
            before, after = pattern[: braces.start()], pattern[braces.end() :]
            waiting += (before + choice + after for choice in braces[1].split(","))
        else:
            plain = pattern.replace("\0(", "{").replace("\0)", "}").replace("\0;", ",")
            matches.update(glob.glob(plain))
    return [match for match in matches if not _is_hidden(_name(match))]


def _resolve(spark: Any, path: str) -> tuple[Any, Any]:
    hadoop_path = spark._jvm.org.apache.hadoop.fs.Path(path)
    system = hadoop_path.getFileSystem(_configuration(spark))
    return system, system.makeQualified(hadoop_path)


def _list_remote(spark: SparkSession, path: str) -> Iterator[tuple[File, bool]]:
    system, absolute = _resolve(spark, path)
    exists = system.exists(absolute)
    matches = [system.getFileStatus(absolute)] if exists else system.globStatus(absolute)
    if not matches:
        raise _missing(path)
    waiting = [(match, True) for match in matches]
    while waiting:
        status, is_named = waiting.pop()
        entry = status.getPath()
        if _is_hidden(entry.getName()) and not (exists and is_named and status.isDirectory()):
            continue
        if status.isDirectory():
            waiting += ((inner, False) for inner in system.listStatus(entry))
        else:
            yield File(entry.toUri().toString(), entry.toString(), status.getLen(), False), is_named


def for_spark(path: str) -> str:
    """The path with its glob characters escaped, as Spark would read `a[1].nt` as a glob."""
    return re.sub(r"[\\*?\[\]{}]", r"\\\g<0>", path)


def normalized(uri: str) -> str:
    """The same for each of the ways in which Spark spells one file's URI."""
    parts = urlsplit(uri)
    return f"{parts.scheme}://{parts.netloc}{unquote(parts.path)}"


def output_folder(spark: SparkSession, output: Path, overwrite: bool, files: Iterable[File]) -> str:
    """The absolute path of the output folder.

    One that exists, or that holds an input, is refused now and not after the long work.
    """
    path, local = os.fspath(output), _local(spark, os.fspath(output))
    system, absolute = _resolve(spark, path if local is None else f"file:{local}")
    if system.exists(absolute) and not overwrite:
        message = "the output exists: remove it, or pass overwrite=True"
        raise FileExistsError(errno.EEXIST, message, path)
    folder = normalized(absolute.toUri().toString()).rstrip("/") + "/"
    for file in files:
        is_within = (normalized(file.uri) + "/").startswith(folder)
        if is_within or local is not None and file.is_local and _leads_through(file.path, local):
            raise ValueError(f"overwriting {path} would delete the input {file.path}")
    return str(absolute.toString())


def _leads_through(path: str, folder: str) -> bool:
    """Whether the file, or a folder on the way to it, is that folder under any name."""
    if not os.path.exists(folder):
        return False
    status = os.stat(folder)
    ways = (pathlib.Path(path), pathlib.Path(os.path.realpath(path)))
    return any(
        os.path.samestat(status, step.stat()) for way in ways for step in (way, *way.parents)
    )
