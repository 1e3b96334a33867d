"""Times Spark on this machine: `python benches/spark.py WORKERS INPUT...`.

It needs `rdfs-reasoner[spark]` and Java 17. Each worker has one core and 2 GiB. The inputs are
N-Triples, such as those that the peer harness leaves in `target/tmp/peers`.
"""

import argparse
import json
import os
import sys
import tempfile
import time
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, build_opener

import pyspark
from pyspark.sql import SparkSession
from rdfs_reasoner.spark import infer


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


def measure(spark: SparkSession, path: Path) -> str:
    with tempfile.TemporaryDirectory() as folder:
        before, began = shuffled_bytes(spark), time.perf_counter()
        triples = infer(spark, path, Path(folder, "out"), rules="rhodf")
        seconds = time.perf_counter() - began
        shuffled = shuffled_bytes(spark) - before
        written = sum(part.stat().st_size for part in Path(folder, "out").glob("part-*"))
        megabytes = (f"{size / 1e6:,.0f}" for size in (path.stat().st_size, shuffled, written))
        return f"| {path.name} | {triples.count():,} | {seconds:.1f} | {' | '.join(megabytes)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workers", type=int)
    parser.add_argument("inputs", type=Path, nargs="+")
    options = parser.parse_args()
    with start(options.workers) as spark:
        # The first job also starts the executors and compiles Spark's own code.
        measure(spark, options.inputs[0])
        print("| input | triples out | seconds | MB read | MB shuffled | MB written |")
        print("| --- | --- | --- | --- | --- | --- |")
        for path in options.inputs:
            print(measure(spark, path), flush=True)


if __name__ == "__main__":
    main()
