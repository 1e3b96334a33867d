"""Imports, direct types, classes and advice."""

from pathlib import Path

import pytest
import rdfs_reasoner as rr
from rdflib import OWL, RDF
from support import EX, graph, save, triples

MAIN = f":main <{OWL.imports}> :terms . :x a :A ."


@pytest.fixture
def terms():
    Path("lib").mkdir()
    return save("lib/terms.ttl", f":terms a <{OWL.Ontology}> . :A rdfs:subClassOf :B .")


def test_files_and_graphs_import(terms):
    follows = (EX.x, RDF.type, EX.B)
    Path("c.xml").write_text(f'<catalog><uri name="{EX.terms}" uri="{terms}"/></catalog>')
    assert follows in rr.load(save("a.ttl", MAIN), import_path="lib")
    assert follows in rr.Closure(graph(MAIN), catalog=["c.xml"])
    expanded = graph(MAIN)
    rr.expand(expanded, rules="rhodf", import_path="lib")
    assert set(expanded) == set(rr.saturate(graph(MAIN), rules="rhodf", import_path="lib"))
    assert set(expanded) >= triples(":A rdfs:subClassOf :B . :x a :B .")


def test_the_places_of_imports_may_be_iterators(terms):
    expanded = graph(MAIN)
    rr.expand(expanded, import_path=Path().glob("lib"))
    for closed in expanded, rr.saturate(graph(MAIN), import_path=Path().glob("lib")):
        assert set(closed) >= triples(":A rdfs:subClassOf :B .")


def test_a_missing_import_names_the_keywords():
    with pytest.raises(ValueError, match="terms.*`catalog=`"):
        rr.load(save("a.ttl", MAIN), imports=True)
    [finding] = rr.load("a.ttl").check().findings
    assert (finding.severity, finding.file, finding.line) == ("advice", "a.ttl", 2)
    assert "`imports=True`" in finding.message


def test_write_keeps_an_import(terms):
    with pytest.raises(ValueError, match="would be lost"):
        rr.load(save("a.ttl", MAIN), import_path="lib").write(terms, inferred_only=True)


def test_direct():
    data = graph(":x a :A, :B . :A rdfs:subClassOf :B .")
    expected = triples(":x a :A . :A rdfs:subClassOf :B .")
    assert set(rr.saturate(data, rules="rhodf", direct=True)) == expected
    assert rr.Closure(data, rules="rhodf").write("out.nt", direct=True) == 2
    rr.expand(data, rules="rhodf", direct=True)
    assert len(data) == 3


def test_classes():
    closure = rr.Closure(
        graph(":x a :A . :A rdfs:subClassOf :B; rdfs:label 'an A' . :C a rdfs:Class .")
    )
    assert [it.iri for it in closure.classes(skip_empty=True)] == [EX.A, EX.B]
    below = closure.classes(EX.A)
    assert list(below) == [rr.Class(EX.A, "an A", [EX.B], [], 1, 1)]
    assert str(below) == ':A  "an A"  [1]\n' and below.dot.startswith("digraph")


def test_all_findings():
    closure = rr.Closure(graph(" ".join(f":x rdfs:typo{n} 1 ." for n in range(9))))
    assert [len(closure.check(all=every).findings) for every in (False, True)] == [5, 9]
