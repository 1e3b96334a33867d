"""On a master and two worker processes, on the loopback address."""

import bz2
import gzip
import lzma
import os
import signal
import subprocess
import sys
from pathlib import Path

import pyspark
import pytest
import rdfs_reasoner as rr
from pyspark.sql import SparkSession
from rdflib import RDF, RDFS
from rdfs_reasoner.spark import _executor, _paths, infer
from support import EX, graph, save

ENVIRONMENT = {
    "PYSPARK_PYTHON": sys.executable,
    "SPARK_HOME": os.path.dirname(pyspark.__file__),
    "SPARK_LOCAL_IP": "127.0.0.1",
    "SPARK_SCALA_VERSION": "2.13",
}
# Each step of its schema needs the one before, and one of them has a literal for its subject.
TANGLE = """
:x :p3 :y . :p3 :p2 :q . :p2 :p1 :p1 . :p1 rdfs:subPropertyOf rdfs:subPropertyOf .
:q rdfs:domain :C . :z a "a b" . :x :r "a b" . :r rdfs:range rdfs:Datatype . :s rdf:_7 :o .
"""


@pytest.fixture(scope="module")
def spark():
    os.environ.update(ENVIRONMENT)
    builder = SparkSession.builder.master("local-cluster[2,1,2048]")
    settings = {
        "spark.ui.enabled": False,
        "spark.sql.shuffle.partitions": 2,
        "spark.sql.files.maxPartitionBytes": "64k",
    }
    with builder.config(map=settings).getOrCreate() as session:
        yield session


def deal(turtle, folder="in"):
    """One triple a file."""
    Path(folder).mkdir()
    for number, line in enumerate(sorted(graph(turtle).serialize(format="nt").split("\n")[:-1])):
        Path(folder, f"{number}.nt").write_text(line)
    return folder


def written(folder="out"):
    return sorted(
        line for part in Path(folder).glob("part-*") for line in part.read_text().splitlines()
    )


def in_memory(*files, rules="full", schema=(), **options):
    rr.load(*files, rules=rules, schema=schema).write("memory.nt", sort=True, **options)
    return Path("memory.nt").read_text().splitlines()


def test_the_closure_is_the_one_in_memory(spark):
    rows = infer(spark, [deal(TANGLE)], "out").collect()
    assert written() == in_memory("in")
    assert {
        f"<{EX.x}> <{RDF.type}> <{EX.C}> .",
        f"<{EX.z}> <{RDF.type}> <{RDFS.Literal}> .",
    } <= set(written())
    assert sorted(f"{row.subject} {row.predicate} {row.object} ." for row in rows) == written()


def test_options_and_a_data_frame_without_output(spark):
    schema = save("schema [1].ttl", ":A rdfs:subClassOf :B, :C, [] .")
    options = {
        "schema": [schema],
        "inferred_only": True,
        "skip_trivial": True,
        "skip_anonymous": True,
    }
    rows = infer(spark, deal(":x a :A, :B .") + "/*.nt", **options).collect()
    assert [tuple(row) for row in rows] == [(f"<{EX.x}>", f"<{RDF.type}>", f"<{EX.C}>")]


def test_blank_nodes_are_one_across_splits_and_apart_across_files(spark):
    filler = "".join(f'<{EX.pad}> <{EX.pad}> "{"x" * 1000}" .\n' for _ in range(300))
    text = f"_:x <{RDF.type}> _:c .\n{filler}_:c <{RDFS.subClassOf}> <{EX.B}> .\n".encode()
    Path("a b.nt").write_bytes(text)
    Path("b.nt.bz2").write_bytes(bz2.compress(text))
    Path("c.nt.gz").write_bytes(gzip.compress(f"_:x <{RDF.type}> _:c .".encode()))
    assert spark.read.text(os.path.abspath("a b.nt")).rdd.getNumPartitions() > 2
    rows = infer(
        spark, ["a b.nt", "b.nt.bz2", "c.nt.gz"], rules="rhodf", inferred_only=True
    ).collect()
    assert [row.object for row in rows] == [f"<{EX.B}>"] * 2
    assert len({row.subject for row in rows} - {"_:x"}) == 1


def test_an_existing_output_is_replaced_only_on_request(spark):
    deal(":a :b :c .")
    Path("out").mkdir()
    Path("out/part-old").write_text("old")
    with pytest.raises(FileExistsError, match="overwrite"):
        infer(spark, "in", "out")
    with pytest.raises(ValueError, match="would delete the input"):
        infer(spark, "in", ".", overwrite=True)
    infer(spark, "in", "out", rules="none", overwrite=True)
    assert written() == in_memory("in", rules="none")


@pytest.mark.parametrize("line", [b"<urn:s> <urn:broken> .", b'<urn:s> <urn:broken> "\xff" .'])
def test_a_bad_line_fails_the_job_and_spares_the_old_output(spark, line):
    Path(deal(":a :b :c ."), "bad.nt").write_bytes(line)
    Path("out").mkdir()
    Path("out/part-old").write_text("old")
    with pytest.raises(Exception, match=r"bad\.nt.*urn:broken"):
        infer(spark, "in", "out", overwrite=True)
    assert written() == ["old"]


def test_mistakes_are_found_before_the_input_is_read(spark):
    deal(":a :b :c .")
    Path("empty").mkdir()
    for error, inputs, options in [
        (FileNotFoundError, "absent", {}),
        (ValueError, [], {}),
        (ValueError, ["in", "empty"], {}),
        (ValueError, "in", {"rules": "rdfs99"}),
        (SyntaxError, "in", {"schema": save("bad.ttl", ":a :b .")}),
    ]:
        with pytest.raises(error):
            infer(spark, inputs, "out", **options)


def test_a_task_that_dies_midway_changes_nothing(spark, monkeypatch):
    mark = Path("died").resolve()

    def dying(shared, batches):
        from rdfs_reasoner.spark._executor import saturate

        for rows in saturate(shared, batches):
            yield rows
            if not mark.exists():
                mark.touch()
                os.kill(os.getpid(), signal.SIGKILL)

    # This module cannot be imported by the executors, so the function goes to them whole.
    monkeypatch.setattr(_executor, "saturate", dying)
    Path("a.nt").write_text(
        graph(":A rdfs:subClassOf :B . [] a :A . :y a :A .").serialize(format="nt")
    )
    infer(spark, "a.nt", "out")
    assert mark.exists() and written() == in_memory("a.nt")


def test_spark_submit_runs_it_as_a_job():
    deal(":A rdfs:subClassOf :B . :x a :A .")
    submit = [
        Path(ENVIRONMENT["SPARK_HOME"], "bin/spark-submit"),
        "--master",
        "local[1]",
        "--conf",
        "spark.ui.enabled=false",
    ]
    job = [
        Path(_executor.__file__).with_name("__main__.py"),
        "in",
        "-o",
        "out",
        "--rules",
        "rhodf",
        "--inferred-only",
    ]
    subprocess.run(submit + job, env=os.environ | ENVIRONMENT, check=True, capture_output=True)
    assert written() == [f"<{EX.x}> <{RDF.type}> <{EX.B}> ."]


def test_the_example_in_the_manual_runs(spark, capsys):
    page = (Path(__file__).parents[3] / "docs/scaling.md").read_text()
    deal(":x a :A .", "data")
    save("ontology.ttl", ":A rdfs:subClassOf :B .")
    exec(page.split("```python")[1].split("```")[0], {"spark": spark})
    assert written() == [f"<{EX.x}> <{RDF.type}> <{it}> ." for it in (EX.A, EX.B)]
    assert "predicate" in capsys.readouterr().out


def test_owl_and_own_rules_run_or_are_refused_by_name(spark):
    owl = "http://www.w3.org/2002/07/owl#"
    data = deal(f":in a <{owl}TransitiveProperty> . :a :in :b . :b :in :c . :c :in :d .")
    options = {"rules": "rdfs-plus", "rule_file": save("own.n3", "{ ?x :in :d } => { ?x a :D } .")}
    assert infer(spark, data, **options).count() == len(rr.load(data, **options)) == 10
    with pytest.raises(ValueError, match="prp-fp"):
        infer(spark, data, rules="rhodf,prp-fp")


def odd_files():
    """Files whose names or codecs Spark cannot take, and the lines that they hold."""
    Path("in").mkdir()
    names = ["12:30.nt", "a[1].nt", "b.nt.xz", "c.nt.bz2", "d.nt.gz", "part-00000"]
    codecs = {".xz": lzma.compress, ".bz2": bz2.compress, ".gz": gzip.compress}
    lines = [f'<urn:s> <urn:p> "{name}" .' for name in names]
    for name, line in zip(names, lines, strict=True):
        Path("in", name).write_bytes(codecs.get(Path(name).suffix, bytes)(line.encode()))
    Path("in/README").write_text("About these files.")
    return lines


def test_any_name_and_codec_is_read_and_a_readme_is_not(spark):
    lines = odd_files()
    with pytest.warns(UserWarning, match="README"):
        infer(spark, "in", "out", rules="none")
    assert written() == lines
    rows = infer(spark, ["in/a[1].nt", "in/{b,c}.nt.*"], rules="none").collect()
    assert sorted(" ".join(row) + " ." for row in rows) == lines[1:4]


@pytest.mark.filterwarnings("ignore:skipped")
def test_the_ways_of_other_file_systems_read_the_same(spark, monkeypatch):
    lines = odd_files()
    Path("in/12:30.nt").unlink()
    monkeypatch.setattr(_paths, "_local", lambda spark, path: None)
    schema = os.path.abspath(save("schema.ttl", ":a :b :c ."))
    infer(spark, os.path.abspath("in"), os.path.abspath("out"), schema=schema, rules="none")
    assert written() == lines[1:]


def test_damage_in_a_later_stream_fails_the_job(spark):
    stream = bz2.compress(b"<urn:s> <urn:p> <urn:o> .\n")
    Path("a.nt.bz2").write_bytes(stream + stream[:5] + b"\0" + stream[6:])
    with pytest.raises(Exception, match=r"a\.nt\.bz2"):
        infer(spark, "a.nt.bz2", "out")


def test_overwriting_never_reaches_an_input_through_a_link(spark):
    Path("data").mkdir()
    deal(":a :b :c .", "data/in")
    Path("link").symlink_to("data/in")
    for source, output in [("link", "data"), ("data/in", "link")]:
        with pytest.raises(ValueError, match="would delete the input"):
            infer(spark, source, output, overwrite=True)
    assert os.listdir("link") == ["0.nt"]
