"""Times Spark on this machine: `python benches/spark.py WORKERS INPUT...`.

It needs `rdfs-reasoner[spark]`, Java 17, and a release build of the program. Each worker has one
core and 2 GiB. The inputs are N-Triples, such as those that the peer harness leaves in
`target/tmp/peers`.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple
from urllib.request import ProxyHandler, build_opener

import pyspark
from pyspark.sql import SparkSession
from rdfs_reasoner.spark import infer

PROGRAM = Path(__file__).parents[1] / "target/release/rdfs"


def start(workers: int) -> SparkSession:
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    # The workers of a local cluster do not find these by themselves.
    os.environ.update(SPARK_HOME=os.path.dirname(pyspark.__file__), SPARK_SCALA_VERSION="2.13")
    builder = SparkSession.builder.master(f"local-cluster[{workers},1,2048]")
    builder.config("spark.executor.memory", "2g").config("spark.ui.showConsoleProgress", False)
    spark = builder.getOrCreate()
    spark.sparkContext.setLogLevel("ERROR")
    return spark


def shuffled_bytes(spark: SparkSession) -> int:
    """All that has been written for shuffles so far, as the driver's own status page has it."""
    context = spark.sparkContext
    url = f"{context.uiWebUrl}/api/v1/applications/{context.applicationId}/executors"
    with build_opener(ProxyHandler({})).open(url) as response:
        executors: list[dict[str, Any]] = json.load(response)
    return sum(executor["totalShuffleWrite"] for executor in executors)


def stream_seconds(path: Path) -> float:
    """The best of three runs of `--stream`, which unlike Spark writes to no disk."""

    def once() -> float:
        began = time.perf_counter()
        command: list[str | Path] = [
            PROGRAM,
            "infer",
            "--quiet",
            "--stream",
            "--rules",
            "rhodf",
            path,
        ]
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        return time.perf_counter() - began

    return min(once() for _ in range(3))


class Job(NamedTuple):
    seconds: float
    triples: int
    shuffled_bytes: int
    written_bytes: int


def run_job(spark: SparkSession, path: Path) -> Job:
    with tempfile.TemporaryDirectory() as folder:
        before, began = shuffled_bytes(spark), time.perf_counter()
        triples = infer(spark, path, Path(folder, "out"), rules="rhodf")
        seconds = time.perf_counter() - began
        shuffled = shuffled_bytes(spark) - before
        written = sum(part.stat().st_size for part in Path(folder, "out").glob("part-*"))
        return Job(seconds, triples.count(), shuffled, written)


def measure(spark: SparkSession, path: Path) -> str:
    """A row with the first of three runs, in which Java still compiles Spark, and the best."""
    jobs = [run_job(spark, path) for _ in range(3)]
    first, best, stream = jobs[0], min(jobs), stream_seconds(path)
    times = (f"{job.seconds:.1f} s, {job.seconds / stream:.1f} times" for job in (first, best))
    sizes = (path.stat().st_size, best.shuffled_bytes, best.written_bytes)
    megabytes = (f"{size / 1e6:,.0f}" for size in sizes)
    cells = [path.name, f"{best.triples:,}", f"{stream:.2f} s", *times, *megabytes]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workers", type=int)
    parser.add_argument("inputs", type=Path, nargs="+")
    options = parser.parse_args()
    with start(options.workers) as spark:
        # The first job also starts the executors.
        run_job(spark, options.inputs[0])
        sizes = "MB read | MB shuffled | MB written"
        print(f"| input | triples out | --stream | first run | best run | {sizes} |")
        print("| --- | --- | --- | --- | --- | --- | --- | --- |")
        for path in options.inputs:
            print(measure(spark, path), flush=True)


if __name__ == "__main__":
    main()
