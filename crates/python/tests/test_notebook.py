"""Open files, blank nodes of several loads, queries' arguments, and how answers show."""

import gzip
import io
from decimal import Decimal
from pathlib import Path

import pytest
import rdfs_reasoner as rr
from rdflib import OWL, RDF, RDFS, BNode, ConjunctiveGraph, Literal
from rdflib.graph import ReadOnlyGraphAggregate
from support import EX, PREFIXES, dataset, graph, save, triples

SCHEMA, FACT = ":A rdfs:subClassOf :B .", ":x a :A ."
CLOSED = triples(SCHEMA + ":x a :A, :B .")


def load(turtle):
    return rr.loads(PREFIXES + turtle, rules="rhodf")


@pytest.mark.parametrize("node", ["_:c", "[]"])
def test_blank_nodes_of_two_loads_stay_apart_and_can_be_handed_back(node):
    one, other = load(f":x a {node} ."), load(f"{node} rdfs:subClassOf :B .")
    [(_, _, own)] = one
    assert len(one.update(add=other).added) == 1
    assert len(one.update(add=[(BNode("c"), RDFS.subClassOf, EX.B)]).added) == 1
    assert (EX.x, RDF.type, EX.B) in one.update(add=[(own, RDFS.subClassOf, EX.B)]).added


@pytest.mark.parametrize("label", ["c", "g2a0_1"])
def test_the_callers_blank_node_is_not_a_schema_files(label):
    mine = (EX.x, RDF.type, BNode(label))
    schema = save("schema.ttl", "[] rdfs:subClassOf :B .")
    closure = rr.Closure([mine], schema=schema, rules="rhodf")
    assert len(closure) == 2 and mine in set(closure)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_aggregates_and_conjunctive_graphs_are_read_whole():
    store = dataset(f":g {{ {SCHEMA} }} :other {{ :y a :A }}")
    both = ReadOnlyGraphAggregate([store.graph(EX.g), ReadOnlyGraphAggregate([graph(FACT)])])
    assert set(rr.saturate(both, rules="rhodf")) == CLOSED
    with pytest.raises(TypeError, match="saturate"):
        rr.expand(both)
    conjunctive = ConjunctiveGraph()
    conjunctive.parse(data=f"{PREFIXES} {SCHEMA} :g {{ {FACT} }}", format="trig")
    assert set(rr.saturate(conjunctive, rules="rhodf")) == CLOSED


def test_a_generalized_triple_is_a_premise_and_is_never_shown():
    odd, follows = (Literal("a"), RDFS.subClassOf, EX.B), (EX.x, RDF.type, EX.B)
    closure = rr.Closure([odd, (EX.x, RDF.type, Literal("a"))], rules="rhodf")
    assert len(closure) == closure.write("out.nt") == 2 and odd not in closure
    assert odd in [step.triple for step in closure.explain(follows).steps]
    other = (EX.y, RDF.type, Literal("a"))
    assert (
        len(closure.update(add=[other]).added) == len(closure.update(remove=[other]).removed) == 2
    )
    assert closure.update(remove=[odd]).removed == {follows}
    assert closure.update(add=[odd]).added == {follows}


def test_open_files_are_read_from_where_they_stand():
    text = PREFIXES + SCHEMA + FACT
    Path("a.ttl.gz").write_bytes(gzip.compress(text.encode()))
    later = io.BytesIO(b"not RDF\n" + text.encode())
    later.readline()
    for file in io.StringIO(text), later, gzip.open("a.ttl.gz"), open("a.ttl.gz", "rb"):
        with file:
            assert set(rr.load(file, rules="rhodf")) == CLOSED and not file.read()
    with gzip.open("a.ttl.gz") as file, pytest.raises(ValueError, match="input"):
        rr.load(file).write("a.ttl.gz", inferred_only=True)


def test_a_string_is_already_decoded_and_has_lines():
    xml = f"<rdf:Description xmlns:rdf='{RDF}' rdf:about='urn:a' rdf:value='é'/>"
    [(_, _, value)] = rr.loads("<?xml version='1.0' encoding='latin1'?>" + xml, rules="none")
    assert value == Literal("é")
    assert load("\n:x :p 'a'^^xsd:int .").check().findings[0].line == 3
    with pytest.raises(SyntaxError) as caught:
        rr.loads("\n<urn:a> .", format="turtle")
    assert (caught.value.filename, caught.value.lineno) == ("<string>", 2)


def test_a_query_takes_values_prefixes_and_a_timeout():
    closure = load(":x :size 3 ; :name '} #' . :y :size 30 .")
    query = "SELECT ?x { ?x e:size ?size FILTER(?size > ?least) }"
    assert list(closure.query(query, bindings={"least": 10}, prefixes={"e": EX})) == [(EX.y,)]
    assert closure.query("ASK { ?x e:name ?n }", initBindings={"n": "} #"}, initNs={"e": EX})
    patterns = " . ".join(f"?{it} ?p{it} ?o{it}" for it in "abcde")
    endless = (
        f"ASK {{ {patterns} FILTER(CONCAT({', '.join(f'STR(?{it})' for it in 'abcde')}) < '') }}"
    )
    with pytest.raises(TimeoutError, match="timeout="):
        rr.load().query(endless, timeout=0.05)


def test_a_data_frame_has_exact_values():
    closure = load(":x a :A ; :n 9007199254740993 ; :d 0.1 ; :o 'a'^^xsd:int . :y a :A .")
    query = "SELECT ?x ?n ?d ?o { ?x a :A OPTIONAL { ?x :n ?n ; :d ?d ; :o ?o } } ORDER BY ?x"
    frame = closure.query(query).to_pandas()
    assert [frame[it][0] for it in frame] == [str(EX.x), 2**53 + 1, Decimal("0.1"), "a"]
    assert frame.isna().sum().tolist() == [0, 1, 1, 1]


def test_what_a_notebook_shows_has_the_users_text_as_text():
    closure = load(
        ":p rdfs:subPropertyOf :q . :x a :A ; :p '<img>'^^xsd:int . :A rdfs:label '<img>' ."
    )
    [triple] = closure.triples((None, EX.q, None))
    rows = closure.query("SELECT ?v { :x :q ?v }")
    for shown in closure, rows, closure.explain(triple), closure.check(), closure.classes():
        assert "&lt;img&gt;" in shown._repr_html_() and "<img>" not in shown._repr_html_()


def test_notes_are_warnings_at_the_callers_line():
    with pytest.warns(UserWarning) as caught:
        rr.expand(graph(f":p <{OWL.inverseOf}> :q ."))
        load(FACT).query("SELECT * { ?x a :Absent }")
    assert [note.filename for note in caught] == [__file__] * 2
    assert "rules=" in str(caught[0].message) and "Absent" in str(caught[1].message)
