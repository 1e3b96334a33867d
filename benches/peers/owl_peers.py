"""The peers for OWL 2 RL and for rules of one's own, and the check of their counts against ours.

The check counts the triples of each predicate, and for rdf:type those of each class, so that a
surplus of one kind cannot hide a lack of another.
"""

import os
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

EXAMPLE = "http://example.org/"
OWL = "http://www.w3.org/2002/07/owl#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"

# A predicate, an object and a number of triples. The object matters only for rdf:type.
Counts = Iterator[tuple[str, str, int]]

# OWL 2 RL says a few things about these two from no premise, and no peer says them all.
BUILT_IN_CLASSES = (f"<{OWL}Thing>", f"<{OWL}Nothing>")
# The rule prp-ap, which no peer has, declares nine of these from no premise.
ANNOTATION_PROPERTIES = {f"a <{OWL}AnnotationProperty>"}
DOMAINS_AND_RANGES = {f"<{RDFS}domain>", f"<{RDFS}range>"}
HIERARCHIES = {
    f"<{RDFS}subClassOf>",
    f"<{RDFS}subPropertyOf>",
    f"<{OWL}equivalentClass>",
    f"<{OWL}equivalentProperty>",
}

# The rules of ../workloads/families.n3.
FAMILY_TABLES = ("parent", "sibling", "cousin", "ancestor")
FAMILY_RULES = f"""
parent(?a, ?b) :- triple(?a, <{EXAMPLE}parent>, ?b) .
sibling(?a, ?b) :- parent(?a, ?parent), parent(?b, ?parent), ?a != ?b .
cousin(?a, ?b) :- parent(?a, ?parent), sibling(?parent, ?aunt), parent(?b, ?aunt) .
ancestor(?a, ?b) :- parent(?a, ?b) .
ancestor(?a, ?c) :- parent(?a, ?b), ancestor(?b, ?c) .
@output {", ".join(FAMILY_TABLES)} .
"""


class Peer(NamedTuple):
    # Reasons over a file. The counting is put off until the result is iterated, and so not timed.
    run: Callable[[str], Counts]
    # The kinds of triple that the peer omits or adds by design.
    left_out: set[str]


def run_sparq(source: str) -> Counts:
    import sparq

    graph = sparq.Graph.load(source)
    graph.reason("owl")

    def counts() -> Counts:
        kept = f"FILTER (!isLiteral(?s) && ?s NOT IN ({', '.join(BUILT_IN_CLASSES)}))"
        query = f"SELECT ?p (COUNT(*) AS ?n) {{ ?s ?p ?o {kept} }} GROUP BY ?p"
        for row in graph.query(query).rows:
            if row["p"].kind == "uri" and f"<{row['p'].value}>" != TYPE:
                yield f"<{row['p'].value}>", "", int(row["n"].value)
        query = f"SELECT ?c (COUNT(*) AS ?n) {{ ?s a ?c {kept} }} GROUP BY ?c"
        for row in graph.query(query).rows:
            name = f"<{row['c'].value}>" if row["c"].kind == "uri" else ""
            yield TYPE, name, int(row["n"].value)

    return counts()


def run_reasonable(source: str) -> Counts:
    import reasonable

    reasoner = reasonable.PyReasoner()
    with tempfile.TemporaryDirectory() as folder:
        # It reads N-Triples only under the name of a Turtle file.
        link = os.path.join(folder, "input.ttl")
        os.symlink(source, link)
        reasoner.load_file(link)
    triples = reasoner.reason()

    def counts() -> Counts:
        for triple in triples:
            subject, predicate, value = (term.n3() for term in triple)
            if subject[0] != '"' and predicate[0] == "<" and subject not in BUILT_IN_CLASSES:
                yield predicate, value, 1

    return counts()


def run_nemo(source: str) -> Counts:
    from nmo_python import NemoEngine, load_string

    resource = source.replace("\\", "\\\\").replace('"', '\\"')
    program = f'@import triple :- rdf {{ resource = "{resource}" }} .{FAMILY_RULES}'
    engine = NemoEngine(load_string(program))
    engine.reason()
    return ((f"<{EXAMPLE}{it}>", "", sum(1 for _ in engine.result(it))) for it in FAMILY_TABLES)


PEERS = {
    # sparq also gives a property the domain and range of its inverse, swapped.
    "sparq-owl": Peer(run_sparq, ANNOTATION_PROPERTIES | DOMAINS_AND_RANGES),
    # reasonable lacks rules that conclude schema triples, and makes every subject an owl:Thing.
    "reasonable": Peer(
        run_reasonable,
        ANNOTATION_PROPERTIES | DOMAINS_AND_RANGES | HIERARCHIES | {f"a <{OWL}Thing>"},
    ),
    "nemo-families": Peer(run_nemo, set()),
}


def run_ours(command: Sequence[str]) -> Counts:
    """Reads the N-Triples that the command writes."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as child:
        for line in child.stdout or ():
            subject, predicate, value, _ = line.split(" ", 3)
            if subject not in BUILT_IN_CLASSES:
                yield predicate, value, 1
    if child.returncode != 0:
        sys.exit(f"{command[0]} ended with status {child.returncode}")


def by_kind(counts: Counts, left_out: set[str]) -> Counter[str]:
    """The classes that have no IRI are one kind, since each tool has its own labels for them."""
    kinds: Counter[str] = Counter()
    for predicate, value, count in counts:
        kind = predicate if predicate != TYPE else f"a {value}" if value[:1] == "<" else "a []"
        if kind not in left_out:
            kinds[kind] += count
    return kinds


def verify(name: str, source: str, our_command: Sequence[str]) -> None:
    """Prints how many of our triples are compared, and then a line for each kind that differs."""
    peer = PEERS[name]
    theirs = by_kind(peer.run(source), peer.left_out)
    ours = by_kind(run_ours(our_command), peer.left_out)
    print(ours.total())
    for kind in sorted(ours.keys() | theirs.keys()):
        if ours[kind] != theirs[kind]:
            print(f"it has {theirs[kind]} of `{kind}`, and we have {ours[kind]}")
