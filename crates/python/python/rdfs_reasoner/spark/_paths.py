"""Paths as Spark takes them: on any of Hadoop's file systems."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote, urlsplit

from .._sources import Path, is_path

if TYPE_CHECKING:
    from pyspark.sql import SparkSession


def plain(uri: str) -> str:
    """The same for each of the ways in which Spark spells one file's URI."""
    parts = urlsplit(uri)
    return f"{parts.scheme}://{parts.netloc}{unquote(parts.path)}"


def _resolve(spark: SparkSession, path: Path) -> tuple[Any, Any]:
    """The file system, and the absolute path. Executors run in other folders than the driver."""
    session: Any = spark
    hadoop_path = session._jvm.org.apache.hadoop.fs.Path(os.fspath(path))
    system = hadoop_path.getFileSystem(session._jsparkSession.sessionState().newHadoopConf())
    if system.getUri().getScheme() == "file" and not hadoop_path.isAbsolute():
        # Python may have changed folder since the JVM started.
        hadoop_path = session._jvm.org.apache.hadoop.fs.Path(os.path.abspath(path))
    return system, system.makeQualified(hadoop_path)


def existing(spark: SparkSession, paths: Path | Iterable[Path]) -> list[str]:
    """Each path, made absolute. It may be a glob, which must match something."""
    found = []
    for path in [paths] if is_path(paths) else paths:  # type: ignore[union-attr]
        system, absolute = _resolve(spark, path)
        text = absolute.toString()
        if system.exists(absolute):
            # Spark would read a name such as `a[1].nt` as a glob.
            text = "".join(f"\\{sign}" if sign in "\\*?[]{}" else sign for sign in text)
        elif not system.globStatus(absolute):
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), os.fspath(path))
        found.append(text)
    return found


def free(spark: SparkSession, path: Path, overwrite: bool, files: Iterable[str]) -> str:
    """The absolute path of an output folder. Refuses it now, before the long work, if it must."""
    system, absolute = _resolve(spark, path)
    if system.exists(absolute) and not overwrite:
        message = "the output exists: remove it, or pass overwrite=True"
        raise FileExistsError(errno.EEXIST, message, os.fspath(path))
    folder = plain(absolute.toUri().toString()).rstrip("/") + "/"
    for file in files:
        if (plain(file) + "/").startswith(folder):
            raise ValueError(f"overwriting {os.fspath(path)} would delete the input {file}")
    return str(absolute.toString())
