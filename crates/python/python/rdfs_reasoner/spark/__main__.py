"""The closure of N-Triples on Apache Spark, as a job for spark-submit."""

import argparse
import sys

from pyspark.errors import PythonException
from pyspark.sql import SparkSession

# Not relative, since spark-submit runs this file as a script.
from rdfs_reasoner.spark import infer


def main() -> int:
    parser = argparse.ArgumentParser(prog="rdfs-spark", description=__doc__)
    parser.add_argument("inputs", nargs="+", metavar="PATH", help="files, folders or globs")
    parser.add_argument("-o", "--output", required=True, metavar="FOLDER", help="write here")
    parser.add_argument(
        "-s",
        "--schema",
        action="append",
        default=[],
        metavar="FILE",
        help="reason with this file too, but do not write what follows from it alone",
    )
    parser.add_argument(
        "--rules", default="full", metavar="LIST", help="full, rhodf, none, rdfs-plus or rule names"
    )
    parser.add_argument(
        "--rule-file",
        action="append",
        default=[],
        metavar="FILE",
        help="run these Notation3 rules too",
    )
    parser.add_argument("--datatypes", metavar="LIST", help="all, none or names, to be recognized")
    for flag, text in [
        ("--inferred-only", "leave out what the input asserts"),
        ("--skip-trivial", "leave out the axioms, and what holds of anything"),
        ("--skip-anonymous", "leave out inferred classes that are blank nodes"),
        ("--overwrite", "replace the output folder if it exists"),
    ]:
        parser.add_argument(flag, action="store_true", help=text)
    options = vars(parser.parse_args())
    with SparkSession.builder.appName("rdfs-reasoner").getOrCreate() as spark:
        try:
            infer(spark, **options)
        except FileExistsError as error:
            return _fail(f"{error.filename}: the output exists: remove it, or pass --overwrite")
        except (OSError, PythonException, SyntaxError, ValueError) as error:
            # Spark gives an executor's exception only as a traceback, whose last line says why.
            return _fail(str(error).strip().splitlines()[-1])
    return 0


def _fail(reason: str) -> int:
    print(f"error: {reason}", file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main())
