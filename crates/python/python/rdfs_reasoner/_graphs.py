"""From an rdflib graph to an rdflib graph."""

from __future__ import annotations

import contextlib
import functools
import gc
from typing import TYPE_CHECKING, Any, TypeVar, cast

from ._closure import Closure
from ._options import selection
from ._sources import (
    Paths,
    Schema,
    default_graph,
    graphs_of,
    import_places,
    is_aggregate,
    is_dataset,
    is_graph,
    paths,
)

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from rdflib import Graph

G = TypeVar("G", bound="Graph")


def expand(
    graph: Graph,
    *,
    rules: str = "full",
    rule_file: Paths = (),
    datatypes: str | None = None,
    schema: Schema = (),
    imports: bool = False,
    catalog: Paths = (),
    import_path: Paths = (),
    graphs: str = "union",
    inferred_graph: str | None = None,
    threads: int | None = None,
    skip_trivial: bool = False,
    skip_anonymous: bool = False,
    direct: bool = False,
) -> None:
    """Adds to a `Graph` or `Dataset` all that follows from it.

    The options are those of `Closure` and `Closure.write`. It only adds, so `direct` takes out no
    triple that the graph has.
    """
    _require_graph(graph, inferred_graph)
    if is_aggregate(graph):
        raise TypeError("an aggregate of graphs cannot be added to: use saturate")
    # These may be iterators, and are needed twice.
    catalog, import_path = paths("catalog", catalog), paths("import_path", import_path)
    closure = Closure(
        graph,
        rules=rules,
        rule_file=rule_file,
        datatypes=datatypes,
        schema=schema,
        imports=imports,
        catalog=catalog,
        import_path=import_path,
        graphs=graphs,
        inferred_graph=inferred_graph,
        threads=threads,
    )
    # Imported triples are asserted, but the graph does not have them yet.
    inferred_only = import_places(imports, catalog, import_path) is None
    _add(
        graph, closure._native.quads(selection(inferred_only, skip_trivial, skip_anonymous, direct))
    )


def saturate(
    graph: G,
    *,
    rules: str = "full",
    rule_file: Paths = (),
    datatypes: str | None = None,
    schema: Schema = (),
    imports: bool = False,
    catalog: Paths = (),
    import_path: Paths = (),
    graphs: str = "union",
    inferred_graph: str | None = None,
    threads: int | None = None,
    inferred_only: bool = False,
    skip_trivial: bool = False,
    skip_anonymous: bool = False,
    direct: bool = False,
) -> G:
    """A new `Graph` or `Dataset` with this one's triples and prefixes, and all that follows.

    The options are those of `Closure` and `Closure.write`.
    """
    _require_graph(graph, inferred_graph)
    # These may be iterators, and are needed twice.
    catalog, import_path = paths("catalog", catalog), paths("import_path", import_path)
    closure = Closure(
        graph,
        rules=rules,
        rule_file=rule_file,
        datatypes=datatypes,
        schema=schema,
        imports=imports,
        catalog=catalog,
        import_path=import_path,
        graphs=graphs,
        inferred_graph=inferred_graph,
        threads=threads,
    )
    closed = _empty_like(graph)
    # Imports add to the asserted triples, and `direct` takes from them.
    copies = not (inferred_only or direct or import_places(imports, catalog, import_path))
    if copies:
        # From the graph itself, which tells apart some terms that RDF does not.
        for name, triples in graphs_of(graph):
            target = None if graphs == "merge" else name
            _add(closed, ((*triple, target) for triple in _ordinary(triples)))
    rest = selection(inferred_only or copies, skip_trivial, skip_anonymous, direct)
    _add(closed, closure._native.quads(rest))
    return cast(G, closed)


def _require_graph(graph: object, inferred_graph: str | None) -> None:
    if not is_graph(graph):
        name = type(graph).__name__
        hint = "use load for files, and Closure for other triples"
        raise TypeError(f"expected an rdflib Graph or Dataset, not a {name}: {hint}")
    if inferred_graph is not None and not is_dataset(graph):
        raise ValueError("`inferred_graph` needs a Dataset: a Graph cannot hold another graph")


def _ordinary(triples: Iterable[Any]) -> Iterable[Any]:
    """The triples that RDF allows. owlrl leaves others in a graph."""
    from rdflib import BNode, URIRef

    return (it for it in triples if isinstance(it[0], URIRef | BNode) and isinstance(it[1], URIRef))


def _empty_like(graph: Graph) -> Graph:
    """An empty graph of the same kind, with the same name and prefixes."""
    from rdflib import ConjunctiveGraph, Dataset, Graph
    from rdflib.namespace import NamespaceManager

    empty: Graph
    if is_dataset(graph):
        # A dataset gives quads when it is iterated, and its older kin gives triples.
        if isinstance(graph, Dataset):
            empty = Dataset(default_union=graph.default_union)
        else:
            empty = ConjunctiveGraph(identifier=default_graph(graph).identifier)
        empty.namespace_manager = NamespaceManager(empty, bind_namespaces="none")
    else:
        empty = Graph(identifier=graph.identifier, base=graph.base, bind_namespaces="none")
    for name, namespace in graph.namespaces():
        empty.bind(name, namespace, replace=True)
    return empty


def _add(target: Graph, quads: Iterable[tuple[Any, ...]]) -> None:
    @functools.cache
    def graph(name: Any) -> Graph:
        if name is None or not is_dataset(target):
            return default_graph(target)
        return target.get_context(name)

    with _collector_paused_for(target):
        target.store.addN((s, p, o, graph(name)) for s, p, o, name in quads)


@contextlib.contextmanager
def _collector_paused_for(target: Graph) -> Iterator[None]:
    """Keeps Python from looking for garbage while rdflib's own store is filled.

    That store makes several dictionaries for each triple and drops none, so each collection would
    walk the whole graph in vain. Another store may make garbage, and is left alone.
    """
    from rdflib.plugins.stores.memory import Memory

    if type(target.store) is not Memory or not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
