import gc
import weakref
from pathlib import Path

import pytest
import rdfs_reasoner as rr
from rdflib import RDF, XSD, Graph, Literal, URIRef
from support import EX, dataset, graph, save, triples

TREES = ":Oak rdfs:subClassOf :Tree . :old a :Oak ."


@pytest.fixture
def trees():
    return rr.Closure(graph(TREES), rules="rhodf")


def test_look_ups(trees):
    assert len(trees) == 3 and set(trees) == triples(TREES + ":old a :Tree .")
    assert (EX.old, RDF.type, EX.Tree) in trees and (EX.old, None, None) in trees
    assert (EX.Tree, None, None) not in trees and (Literal(1), None, None) not in trees
    assert set(trees.triples((None, RDF.type, None))) == triples(":old a :Oak, :Tree .")


def test_update_gives_the_net_change(trees):
    change = trees.update(
        add=graph(":old a :Tree . :new a :Oak ."), remove=triples(":old a :Oak .")
    )
    assert (change.added, change.removed) == (
        triples(":new a :Oak, :Tree ."),
        triples(":old a :Oak ."),
    )
    assert not trees.update(remove=triples(":new a :Tree ."))


def test_update_may_come_in_the_middle_of_a_loop(trees):
    for triple in trees:
        trees.update(remove=[triple])
    assert len(trees) == 0


@pytest.mark.parametrize("add", [(EX.a, EX.b, EX.c), [(EX.a, EX.b)], [(EX.a, EX.b, "c")]])
def test_a_failed_update_changes_nothing(trees, add):
    with pytest.raises(TypeError):
        trees.update(add=add, remove=list(trees))
    assert len(trees) == 3


def test_the_callers_objects_are_let_go(trees):
    class Tracked(URIRef):
        pass

    triple = (EX.old, EX.near, Tracked(EX.lake))
    assert trees.update(add=[triple]).added == {triple}
    assert trees.update(remove=[triple]).removed == {triple}
    reference = weakref.ref(triple[2])
    del triple
    gc.collect()
    assert reference() is None


def test_write_uses_the_graphs_prefixes(trees):
    assert trees.write("out.ttl", inferred_only=True) == 1
    assert Path("out.ttl").read_text().endswith(":old a :Tree .\n")
    with pytest.raises(ValueError, match="`max_triples=`"):
        trees.write("out.ttl", max_triples=2)


def test_entails(trees):
    assert trees.entails(graph("[] a :Tree .")) and trees.entails(save("c.ttl", ":old a [] ."))
    verdict = trees.entails(graph(":old a :Tree ."), regime="simple")
    assert not verdict and set(verdict.failing) == triples(":old a :Tree .")
    assert "not entailed" in str(verdict)


def test_check_and_what_an_inconsistent_graph_entails(trees):
    assert trees.check().consistent and trees.check().findings == []
    broken = rr.Closure(graph(':age rdfs:range xsd:integer . :old :age "very" .'))
    report = broken.check()
    assert not report and [(it.code, it.severity) for it in report.findings] == [
        ("datatype-clash", "error")
    ]
    with pytest.warns(UserWarning, match="inconsistent"):
        assert broken.entails(graph(":a :b :c .")).vacuous


def test_explain(trees):
    proof = trees.explain((EX.old, RDF.type, EX.Tree))
    assert [(step.rule, step.premises) for step in proof.steps] == [
        ("asserted", []),
        ("asserted", []),
        ("rdfs9", [0, 1]),
    ]
    assert proof.steps[-1].triple == (EX.old, RDF.type, EX.Tree) and ":old a :Tree" in str(proof)
    assert trees.explain((EX.old, RDF.type, EX.Bush)) is None


def test_members():
    source = graph(":s rdf:_10 :b ; rdf:_9 :a ; :list (1 1) .")
    closure = rr.Closure(source)
    assert closure.members(EX.s) == [EX.a, EX.b] and closure.members(EX.a) is None
    assert closure.members(source.value(EX.s, EX.list)) == [Literal(1), Literal(1)]
    with pytest.raises(ValueError, match="rdf:rest"):
        rr.Closure(graph(":l rdf:first 1 .")).members(EX.l)


def test_query(trees):
    rows = trees.query("SELECT ?x ?none { ?x a :Tree }")
    assert [(row.x, row.none) for row in rows] == [(EX.old, None)]
    assert trees.query("ASK { :old a :Tree }") and not trees.query("ASK { :old a :Bush }")
    assert set(trees.query("CONSTRUCT WHERE { ?x a :Tree }").graph) == triples(":old a :Tree .")
    assert rr.Closure(dataset(":g { :a :b :c }")).query("ASK { GRAPH :g { :a :b :c } }")
    with pytest.raises(SyntaxError):
        trees.query("SELEKT")


def test_what_rdflib_has_no_term_for_goes_both_ways():
    text = ':a :p <<( :b :q <<( :c :r "x"@ar--rtl )>> )>>, " two  words "^^xsd:token .'
    closure = rr.load(save("a.ttl", text), rules="none")
    token, nested = sorted((o for _, _, o in closure), key=lambda o: isinstance(o, tuple))
    assert (str(token), token.datatype) == (" two  words ", XSD.token)
    assert nested[:2] == (EX.b, EX.q) and nested[2][2].language == "ar--rtl"
    assert len(closure.update(remove=list(closure)).removed) == 2


def test_tuples_may_not_nest_without_end():
    term = EX.o
    for _ in range(1001):
        term = (EX.s, EX.p, term)
    with pytest.raises(ValueError, match="limit"):
        rr.Closure(Graph()).update(add=[(EX.s, EX.p, term)])
