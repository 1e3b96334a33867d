import gc

import pytest
import rdfs_reasoner as rr
from rdflib import RDF, RDFS, XSD, BNode, Dataset, Graph, Literal, URIRef, Variable
from rdflib.store import TripleAddedEvent
from rdflib.term import RDFLibGenid
from support import EX, dataset, graph, save, triples

TREES = ":Oak rdfs:subClassOf :Tree . :old a :Oak ."


def test_saturate_gives_a_new_graph_with_the_same_prefixes():
    trees = graph(TREES)
    trees.bind("wood", EX, replace=True)
    closed = rr.saturate(trees, rules="rhodf")
    assert set(closed) == triples(TREES + ":old a :Tree .")
    assert set(trees) == triples(TREES)
    assert "wood:Tree" in closed.serialize(format="turtle")


def test_expand_works_in_place_under_the_full_rules():
    trees = graph(TREES)
    rr.expand(trees)
    assert triples(":old a :Tree, rdfs:Resource . rdf:_1 a rdf:Property .") <= set(trees)


@pytest.mark.parametrize("was_enabled", [True, False])
def test_the_garbage_collector_is_paused_and_left_as_it_was_even_after_an_error(was_enabled):
    def refuse(_event):
        raise RuntimeError(f"collecting: {gc.isenabled()}")

    trees = graph(TREES)
    trees.store.dispatcher.subscribe(TripleAddedEvent, refuse)
    if not was_enabled:
        gc.disable()
    try:
        with pytest.raises(RuntimeError, match="collecting: False"):
            rr.expand(trees)
        assert gc.isenabled() == was_enabled
    finally:
        gc.enable()


@pytest.mark.parametrize(
    "term",
    [
        BNode(),
        BNode("g1_looks made up"),
        URIRef("relative"),
        RDFLibGenid("https://rdflib.github.io/.well-known/genid/rdflib/a"),
        Literal("007", datatype=XSD.int, normalize=False),
        Literal("1", datatype=XSD.boolean, normalize=False),
        Literal("a", datatype=XSD.string),
        Literal("a", lang="en-GB"),
        Literal('"\\\n\0é\U0001f333'),
        Literal(""),
    ],
)
def test_terms_pass_through_unchanged(term):
    source = graph(":p rdfs:subPropertyOf :q .").add((EX.x, EX.p, term))
    [(_, _, found)] = rr.Closure(source).triples((None, EX.q, None))
    for back in (found, rr.saturate(source).value(EX.x, EX.q)):
        assert (back, type(back), str(back)) == (term, type(term), str(term))
        assert getattr(back, "language", None) == getattr(term, "language", None)


def test_both_spellings_of_a_string_stay():
    source = graph(':x :p "a", "a"^^xsd:string .')
    assert set(rr.saturate(source, rules="none")) == set(source)


def test_options_leave_things_out():
    options = {"inferred_only": True, "skip_trivial": True, "skip_anonymous": True}
    closed = rr.saturate(graph(TREES + ":Oak rdfs:subClassOf [] ."), **options)
    assert set(closed.triples((EX.old, None, None))) == triples(":old a :Tree .")


def test_a_schema_may_be_a_graph_or_a_file():
    schema = graph(":Oak rdfs:subClassOf [] .")
    restriction = schema.value(EX.Oak, RDFS.subClassOf)
    file = save("schema.ttl", ":Oak rdfs:subClassOf :Tree .")
    closed = rr.saturate(graph(":old a :Oak ."), schema=[schema, file], rules="rhodf")
    assert set(closed) == triples(":old a :Oak, :Tree .") | {(EX.old, RDF.type, restriction)}


@pytest.mark.parametrize(
    ("options", "more"),
    [
        ({}, ":x a :Tree . :y a :Tree ."),
        ({"inferred_graph": EX.new}, ":new { :x a :Tree . :y a :Tree }"),
        ({"graphs": "separate"}, ":g { :x a :Tree }"),
    ],
)
def test_a_dataset_keeps_its_graphs(options, more):
    text = ":g { :Oak rdfs:subClassOf :Tree . :x a :Oak } :y a :Oak . "
    source, expected = dataset(text), set(dataset(text + more).quads())
    closed = rr.saturate(source, rules="rhodf", **options)
    assert isinstance(closed, Dataset) and set(closed.quads()) == expected
    rr.expand(source, rules="rhodf", **options)
    assert set(source.quads()) == expected


def test_merging_drops_the_names():
    closed = rr.saturate(dataset(f":g {{ {TREES} }}"), rules="rhodf", graphs="merge")
    assert set(closed.quads()) == set(dataset(TREES + ":old a :Tree .").quads())


def test_one_graph_of_a_dataset_is_expanded_alone():
    source = dataset(f":g {{ {TREES} }} :h {{ :young a :Oak }}")
    rr.expand(source.graph(EX.g), rules="rhodf")
    assert set(source.graph(EX.g)) == triples(TREES + ":old a :Tree .")
    assert len(set(source.quads())) == 4


@pytest.mark.parametrize(
    ("error", "words", "source", "options"),
    [
        (ValueError, "rdfs99", Graph(), {"rules": "rdfs99"}),
        (ValueError, "threads", Graph(), {"threads": 0}),
        (ValueError, "separate", Graph(), {"graphs": "apart"}),
        (ValueError, "Dataset", Graph(), {"inferred_graph": EX.g}),
        (ValueError, "inferred_graph=", Dataset(), {"inferred_graph": EX.g, "graphs": "separate"}),
        (TypeError, "Variable", Graph().add((Variable("x"), EX.p, EX.o)), {}),
        (TypeError, "one string", Graph(), {"rules": ["rdfs9"]}),
        (TypeError, "load", "data.ttl", {}),
        (TypeError, "schema", Graph(), {"schema": [1]}),
    ],
)
def test_mistakes_are_ordinary_exceptions(error, words, source, options):
    with pytest.raises(error, match=words):
        rr.saturate(source, **options)
