"""Runs one peer on one file, or measures any command.

peers.py sparq|nemo|owlrl INPUT [COUNT_FOLDER]
peers.py sparq-load|oxigraph|sparq-owl|reasonable|nemo-families INPUT
peers.py verify sparq-owl|reasonable|nemo-families INPUT OUR_COMMAND...
peers.py sparq-queries|pyoxigraph-queries CLOSURE QUERY...
peers.py expand INPUT full|owl-rl
peers.py measure SECONDS COMMAND...

A timed run leaves out the folder. With it, a peer also prints how many ordinary triples its
closure has, and how many that RDF does not allow, such as those with a literal for a subject.
"""

import os
import signal
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable

Counts = tuple[int, int] | None

# The six rules of `--rules rhodf`.
NEMO_RULES = """
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
holds(?s, rdf:type, ?class) :- holds(?p, rdfs:domain, ?class), holds(?s, ?p, ?o) .
holds(?o, rdf:type, ?class) :- holds(?p, rdfs:range, ?class), holds(?s, ?p, ?o) .
holds(?a, rdfs:subPropertyOf, ?c) :-
    holds(?a, rdfs:subPropertyOf, ?b), holds(?b, rdfs:subPropertyOf, ?c) .
holds(?s, ?b, ?o) :- holds(?a, rdfs:subPropertyOf, ?b), holds(?s, ?a, ?o) .
holds(?s, rdf:type, ?b) :- holds(?a, rdfs:subClassOf, ?b), holds(?s, rdf:type, ?a) .
holds(?a, rdfs:subClassOf, ?c) :- holds(?a, rdfs:subClassOf, ?b), holds(?b, rdfs:subClassOf, ?c) .
"""


def run_sparq(source: str, folder: str | None) -> Counts:
    """Its rules are fixed, and are those of rhodf. Its package has no bulk writer."""
    import sparq

    graph = sparq.Graph.load(source)
    graph.reason("rdfs")
    if folder is None:
        return None
    query = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o FILTER (isLiteral(?s) || !isIRI(?p)) }"
    generalized = int(graph.query(query).rows[0]["n"].value)
    return len(graph) - generalized, generalized


def run_nemo(source: str, folder: str | None) -> Counts:
    """It writes only ordinary triples."""
    from nmo_python import NemoEngine, NemoOutputManager, load_string

    target = os.path.join(folder, "nemo.nt") if folder else os.devnull
    resource = source.replace("\\", "\\\\").replace('"', '\\"')
    program = f"""{NEMO_RULES}
        @import holds :- rdf {{ resource = "{resource}" }} .
        @export holds :- ntriples {{ resource = "{os.path.basename(target)}" }} ."""
    engine = NemoEngine(load_string(program))
    engine.reason()
    engine.write_result("holds", NemoOutputManager(os.path.dirname(target), overwrite=True))
    if folder is None:
        return None
    with open(target, "rb") as lines:
        count = sum(1 for _ in lines)
    os.remove(target)
    return count, 0


def run_owlrl(source: str, _folder: str | None) -> Counts:
    """Its rules are fixed, and are none of our sets, so there is no count to compare."""
    import owlrl
    import rdflib

    graph = rdflib.Graph().parse(source)
    owlrl.DeductiveClosure(owlrl.RDFS_Semantics).expand(graph)
    with open(os.devnull, "wb") as nowhere:
        graph.serialize(nowhere, format="nt", encoding="utf-8")
    return None


def load_store(peer: str, closure: str) -> tuple[int, Callable[[str], int]]:
    """The number of triples, and a function that counts the rows of a query."""
    if peer == "sparq":
        import sparq

        graph = sparq.Graph.load(closure)
        return len(graph), lambda query: len(graph.query(query).rows)
    import pyoxigraph

    store = pyoxigraph.Store()
    store.bulk_load(path=closure, format=pyoxigraph.RdfFormat.N_TRIPLES)
    return len(store), lambda query: sum(1 for _ in store.query(query))


def time_queries(peer: str, closure: str, queries: tuple[str, ...]) -> None:
    """Prints the seconds and the count of loading, and then of each query."""
    start = time.perf_counter()
    triples, count_rows = load_store(peer, closure)
    print(time.perf_counter() - start, triples)
    for query in queries:
        start = time.perf_counter()
        rows = count_rows(query)
        print(time.perf_counter() - start, rows)


def compare_expand(source: str, rules: str) -> None:
    """Prints the seconds of expanding an rdflib graph, and its new size, for each tool in turn."""
    import owlrl
    import rdflib
    import rdfs_reasoner

    def by_reasonable(graph: rdflib.Graph) -> None:
        import reasonable

        reasoner = reasonable.PyReasoner()
        reasoner.from_graph(graph)
        graph += reasoner.reason()

    semantics = owlrl.RDFS_Semantics if rules == "full" else owlrl.OWLRL_Semantics
    tools: list[Callable[[rdflib.Graph], object]] = [
        lambda graph: rdfs_reasoner.expand(graph, rules=rules),
        owlrl.DeductiveClosure(semantics).expand,
    ]
    for expand in tools if rules == "full" else [*tools, by_reasonable]:
        graph = rdflib.Graph().parse(source)
        start = time.perf_counter()
        expand(graph)
        print(time.perf_counter() - start, len(graph), flush=True)


def measure(seconds: int, command: list[str]) -> None:
    """Prints the wall time and the peak memory in MiB, or nothing after `seconds`."""
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    signal.signal(signal.SIGALRM, lambda *_: os.kill(child.pid, signal.SIGKILL))
    signal.alarm(seconds)
    _, status, usage = os.wait4(child.pid, 0)
    signal.alarm(0)
    elapsed = time.perf_counter() - start
    if status == 0:
        print(elapsed, usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10))
    elif elapsed < seconds:
        sys.exit(f"it ended with status {os.waitstatus_to_exitcode(status)}")


def main(name: str, first: str, *rest: str) -> None:
    if name == "measure":
        measure(int(first), list(rest))
    elif name == "expand":
        compare_expand(first, rest[0])
    elif name.endswith("-queries"):
        time_queries(name.removesuffix("-queries"), first, rest)
    elif name == "sparq-load":
        import sparq

        sparq.Graph.load(os.path.abspath(first))
    elif name == "oxigraph":
        import pyoxigraph

        deque(pyoxigraph.parse(path=first), maxlen=0)
    elif name == "verify":
        import owl_peers

        owl_peers.verify(first, os.path.abspath(rest[0]), rest[1:])
    elif name in ("sparq-owl", "reasonable", "nemo-families"):
        import owl_peers

        owl_peers.PEERS[name].run(os.path.abspath(first))
    else:
        peer = {"sparq": run_sparq, "nemo": run_nemo, "owlrl": run_owlrl}[name]
        print(*peer(os.path.abspath(first), rest[0] if rest else None) or ())


if __name__ == "__main__":
    main(*sys.argv[1:])
