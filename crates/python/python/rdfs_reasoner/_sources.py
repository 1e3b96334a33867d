"""Sorts the caller's files, graphs and triples into what the native module takes."""

from __future__ import annotations

import os
import sys
import uuid
from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter
from typing import TYPE_CHECKING, Any, TypeAlias, TypeGuard

if TYPE_CHECKING:
    from rdflib import ConjunctiveGraph, Graph
    from rdflib.term import Node

Path: TypeAlias = str | os.PathLike[str]
Paths: TypeAlias = Path | Iterable[Path]
Triple: TypeAlias = "tuple[Node, Node, Node]"
Triples: TypeAlias = "Graph | Iterable[Triple]"
Schema: TypeAlias = "Path | Graph | Iterable[Path | Graph]"


def is_path(value: object) -> TypeGuard[Path]:
    return isinstance(value, str | os.PathLike)


def is_graph(value: object) -> TypeGuard[Graph]:
    # Whoever has a graph has imported rdflib.
    return "rdflib" in sys.modules and isinstance(value, sys.modules["rdflib"].Graph)


def is_dataset(value: object) -> TypeGuard[ConjunctiveGraph]:
    has_graphs = is_graph(value) and isinstance(value, sys.modules["rdflib"].ConjunctiveGraph)
    return has_graphs and not is_aggregate(value)


def is_aggregate(value: object) -> bool:
    """Whether this is a read-only view of several graphs.

    It counts as one graph, and is read through its members: its own store is empty, or has more
    than they do.
    """
    return is_graph(value) and isinstance(value, sys.modules["rdflib.graph"].ReadOnlyGraphAggregate)


def default_graph(graph: Graph) -> Graph:
    if not is_dataset(graph):
        return graph
    # rdflib has deprecated the older name.
    name = "default_graph" if hasattr(type(graph), "default_graph") else "default_context"
    default: Graph = getattr(graph, name)
    return default


def graphs_of(triples: Triples) -> list[tuple[Node | None, Triples]]:
    """Each graph with its name, which is None for the default graph."""
    if is_path(triples):
        raise TypeError(f"{triples!r} is no graph: read files with rdfs_reasoner.load")
    if is_aggregate(triples):
        return [(None, flattened(*triples.graphs))]  # type: ignore[union-attr]
    if not is_dataset(triples):
        return [(None, _straight_from_store(triples))]
    default = default_graph(triples).identifier
    names: Iterable[Any] = (
        getattr(graph, "identifier", graph) for graph in triples.store.contexts()
    )
    return [(None if name == default else name, triples.get_context(name)) for name in names]


def _straight_from_store(triples: Any) -> Triples:
    """The same triples, without the slow generator through which a plain `Graph` passes them."""
    if is_graph(triples) and type(triples) is sys.modules["rdflib"].Graph:
        return map(itemgetter(0), triples.store.triples((None, None, None), triples))
    unchanged: Triples = triples
    return unchanged


def flattened(*sources: Triples) -> Iterator[Any]:
    """The triples of all graphs of the sources, without the names of the graphs."""
    return (triple for source in sources for _, graph in graphs_of(source) for triple in graph)


def paths(keyword: str, value: Paths) -> list[Path]:
    """The value of a keyword that takes one path or several."""
    parts: list[Any] = [value] if is_path(value) else list(value)  # type: ignore[arg-type]
    for part in parts:
        if not is_path(part):
            raise TypeError(f"`{keyword}` takes paths, and {part!r} is none")
    return parts


def import_places(imports: bool, catalog: Paths, import_path: Paths) -> list[list[Path]] | None:
    """The catalogs and the folders, or None if imports are not to be followed."""
    places = [paths("catalog", catalog), paths("import_path", import_path)]
    return places if imports or any(places) else None


def gather(
    files: Sequence[object],
    triples: Triples,
    schema: Schema,
    rule_file: Paths,
    imports: list[list[Path]] | None,
) -> dict[str, object]:
    """All the input of a closure, as the dictionary that `Sources` in sources.rs reads."""
    parts: list[Any] = [schema] if is_path(schema) or is_graph(schema) else list(schema)  # type: ignore[arg-type]
    for part in parts:
        if not is_path(part) and not is_graph(part):
            raise TypeError(f"`schema` takes paths and rdflib graphs, and {part!r} is neither")
    graphs = [source for source in (triples, *parts) if is_graph(source)]
    rule_files, schema_files = paths("rule_file", rule_file), list(filter(is_path, parts))
    reads_data = bool(files) or imports is not None
    prefix = f"f{uuid.uuid4().hex[:16]}_" if reads_data or rule_files or schema_files else ""
    return {
        "files": list(files),
        "labels": {"prefix": prefix, "files_keep_labels": reads_data},
        "graphs": graphs_of(triples),
        "rule_files": rule_files,
        "imports": imports,
        "schema_files": schema_files,
        "schema_triples": flattened(*filter(is_graph, parts)),
        "prefixes": [(name, str(iri)) for graph in graphs for name, iri in graph.namespaces()],
    }
