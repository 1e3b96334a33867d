"""The closure of N-Triples of any size, on Apache Spark. It needs `rdfs-reasoner[spark]`.

Spark splits the input, runs and retries the tasks, drops the repeats and commits the output. Each
task hands its lines to the Rust engine in large pieces. Only the schema reaches the driver.
"""

try:
    from ._driver import infer
except ModuleNotFoundError as error:
    if error.name not in ("pyspark", "pyarrow"):
        raise
    raise ModuleNotFoundError(f"{error}: install rdfs-reasoner[spark]", name=error.name) from error

__all__ = ["infer"]
