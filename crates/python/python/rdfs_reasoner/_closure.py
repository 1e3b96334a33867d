"""A closure to look into, to question, to update and to write."""

from __future__ import annotations

import io
import os
from collections.abc import Iterator, Mapping
from datetime import date, time, timedelta
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from . import _display, _files, _native, _options
from ._answers import Change, Class, Classes, Entailment, Finding, Proof, Report, Step
from ._notes import warn
from ._sources import (
    Path,
    Paths,
    Schema,
    Triple,
    Triples,
    flattened,
    gather,
    import_places,
    is_path,
)

if TYPE_CHECKING:
    from rdflib.term import Node

    from ._results import QueryResult

    Pattern = tuple[Node | None, Node | None, Node | None]


class Closure:
    """Triples and all that follows from them. Threads may share one.

    It is a copy: later changes to `graph` do not reach it. Look-ups see the triples of all graphs
    and of the schema, each once.

    Args:
        graph: An rdflib `Graph` or `Dataset`, or any triples. For files there is `load`.
        rules: "full" (RDFS), "rhodf", "none", "rdfs-plus", "same-as", "owl-rl" or rule names, with
            commas. "-name" takes one away.
        rule_file: Notation3 files with rules of your own, to run as well.
        datatypes: The datatypes to recognize: "all", "none", or names with commas.
        schema: Graphs or files to reason with. What follows from them alone is not written.
        imports: Follow `owl:imports`, to any depth and from local files only.
        catalog: XML catalogs that say which file an import is in. This implies `imports`.
        import_path: Folders in which to look for imports. This implies `imports`.
        graphs: "union" reasons over all graphs together, "separate" over each alone, and "merge"
            drops their names.
        inferred_graph: The IRI of the graph that inferred triples are written to.
        threads: How many to work on. By default, one for each core.
    """

    def __init__(
        self,
        graph: Triples = (),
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
    ) -> None:
        reasoning = _options.reasoning(rules, datatypes, graphs, inferred_graph, threads)
        places = import_places(imports, catalog, import_path)
        self._close(gather((), graph, schema, rule_file, places), reasoning, None)

    def _close(
        self,
        sources: Mapping[str, object],
        reasoning: Mapping[str, object],
        reading: Mapping[str, object] | None,
    ) -> None:
        self._native = _native.Closure(sources, reasoning, reading)
        # The files on disk that were read through an open file, of which the engine knows nothing.
        self._opened: list[os.stat_result] = []
        warn(self._native.warnings + self._native.notes)

    def __len__(self) -> int:
        return self._native.len()

    def __iter__(self) -> Iterator[Triple]:
        return self.triples((None, None, None))

    def __contains__(self, pattern: Pattern) -> bool:
        return any(self._native.triples(pattern, 1))

    def __repr__(self) -> str:
        return f"<rdfs_reasoner.Closure of {len(self):,} triples>"

    def _repr_html_(self) -> str:
        first = self._native.sample(10)
        caption = f"The first {len(first)} of a closure of {_display.counted(len(self), 'triple')}"
        return _display.table(["subject", "predicate", "object"], first, caption)

    def triples(self, pattern: Pattern) -> Iterator[Triple]:
        """The triples that match now, whatever updates come later. None matches any term."""
        return self._native.triples(pattern, None)

    def update(self, add: Triples = (), remove: Triples = ()) -> Change:
        """Takes `remove` out of the asserted triples, then puts `add` in. It does all or nothing.

        Removing a triple that is only inferred changes nothing. A triple is removed from every
        graph that asserts it, and is added to the default graph.
        """
        added, removed = self._native.update(flattened(add), flattened(remove))
        return Change(set(added), set(removed))

    def write(
        self,
        path: Path,
        *,
        to: str | None = None,
        inferred_only: bool = False,
        skip_trivial: bool = False,
        skip_anonymous: bool = False,
        direct: bool = False,
        sort: bool = False,
        max_triples: int | None = None,
    ) -> int:
        """Replaces the file atomically, and returns the number of statements written.

        It refuses to replace a file that was loaded with less than that file held.

        Args:
            path: Its name gives the format and compression, as in "out.ttl.gz".
            to: "ntriples", "nquads", "turtle", "trig", "rdfxml" or "jsonld", whatever the name.
            inferred_only: Leave out what the input asserts.
            skip_trivial: Leave out the axioms, and inferences such as `x a rdfs:Resource`.
            skip_anonymous: Leave out inferred `x a _:b` and `c rdfs:subClassOf _:b`.
            direct: Keep only the most specific types and the nearest parents, asserted or not.
            sort: Write lines in byte order.
            max_triples: Fail, writing nothing, if there would be more statements.
        """
        if os.path.exists(path) and any(os.path.samestat(os.stat(path), it) for it in self._opened):
            hint = "write to another file, or load this one by its path"
            raise ValueError(f"{os.fspath(path)} is an input, which might be lost: {hint}")
        writing = _options.selection(inferred_only, skip_trivial, skip_anonymous, direct)
        return self._native.write(
            path, {**writing, "to": to, "sort": sort, "max_triples": max_triples}
        )

    def entails(
        self,
        conclusion: Triples | Path,
        *,
        regime: str = "rdfs",
        datatypes: str | None = None,
        max_steps: int | None = None,
    ) -> Entailment:
        """Whether a graph or a file follows. Its blank nodes may match anything.

        Args:
            regime: "simple", "rdf", "rdfs" or "owl-rl".
            datatypes: Those whose literals compare by value. By default all, but none if "simple".
            max_steps: How many triples to try for its blank nodes before giving up.
        """
        triples = _read(conclusion) if is_path(conclusion) else conclusion
        judging = {"regime": regime, "datatypes": datatypes, "max_steps": max_steps}
        vacuous, failing, text = self._native.entails(flattened(triples), judging)  # type: ignore[arg-type]
        if vacuous:
            warn(["the input is inconsistent, so it entails everything"])
        return Entailment(list(failing), vacuous, text)

    def classes(self, of: str | None = None, *, skip_empty: bool = False) -> Classes:
        """The class hierarchy, with labels and the number of instances.

        Args:
            of: The IRI of a class. Only it and those below it are given, or none if it is no class.
            skip_empty: Leave out the classes that have no instance.
        """
        from rdflib import URIRef

        rows, text, dot = self._native.classes(of, skip_empty)
        classes = [
            Class(URIRef(iri), label, [*map(URIRef, parents)], [*map(URIRef, same)], count, direct)
            for iri, label, parents, same, count, direct in rows
        ]
        return Classes(classes, dot, text)

    def check(self, *, datatypes: str | None = None, all: bool = False) -> Report:
        """Whether the input is consistent, and what in it looks like a mistake.

        Args:
            datatypes: Those to recognize. By default all.
            all: Give every finding, and not only the first few of each code.
        """
        judging = {"regime": "rdfs", "datatypes": datatypes, "all": all}
        consistent, findings, text = self._native.check(judging)
        return Report(consistent, [Finding(*finding) for finding in findings], text)

    def explain(self, triple: Triple) -> Proof | None:
        """Why the triple holds, or None if it does not."""
        if (proof := self._native.explain(triple)) is None:
            return None
        triples, steps, text = proof
        return Proof([Step(it, *step) for it, step in zip(triples, steps, strict=True)], text)

    def members(self, of: Node) -> list[Node] | None:
        """The members of a container or list, in order, or None for a term that is neither."""
        rows = self._native.members(of)
        return None if rows is None else [member for (member,) in rows]

    def query(
        self,
        sparql: str,
        *,
        bindings: Mapping[Any, Any] | None = None,
        prefixes: Mapping[str, Any] | None = None,
        timeout: float | None = None,
        initBindings: Mapping[Any, Any] | None = None,
        initNs: Mapping[str, Any] | None = None,
    ) -> QueryResult:
        """Runs SPARQL, and answers as rdflib's `Graph.query` does. The answer has `to_pandas()`.

        The default graph is the whole closure, and `GRAPH` sees the asserted named graphs. The
        input's prefixes, `rdf:`, `rdfs:`, `xsd:` and `owl:` are declared.

        Args:
            bindings: Values for variables, by name: terms, or strings, numbers and dates, which
                become literals. They are never read as part of the query's text.
            prefixes: Namespaces by name. They win over the input's, and the query's own over them.
            timeout: Seconds after which to raise `TimeoutError`.
            initBindings: rdflib's name for `bindings`.
            initNs: rdflib's name for `prefixes`.
        """
        from ._results import QueryResult

        if timeout is not None and not timeout > 0:
            raise ValueError("`timeout` takes a number of seconds above 0")
        values = {**(initBindings or {}), **(bindings or {})}
        namespaces = {**(initNs or {}), **(prefixes or {})}
        form, names, rows, notes = self._native.query(
            sparql,
            [(str(name), _term(value)) for name, value in values.items()],
            [(name, str(namespace)) for name, namespace in namespaces.items()],
            None if timeout is None or timeout > 1e12 else timedelta(seconds=timeout),
        )
        warn(notes)
        return QueryResult(form, names, rows)


def load(
    *files: _files.File,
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
    from_: str | None = None,
    base: str | None = None,
    encoding: str | None = None,
    context: Mapping[str, Path] | None = None,
    strict: bool = False,
    lenient: bool = False,
) -> Closure:
    """The closure of RDF files, web pages, folders and archives. This needs no rdflib.

    An open file is read from where it stands to its end, and is left open.

    Beside the options of `Closure`:

    Args:
        from_: Read `files` as this format, with no guessing.
        base: Resolve relative IRIs against this one.
        encoding: Decode as "latin1", "shift_jis", and so on. If there are several files, those
            that are valid UTF-8 are read as that.
        context: The local copy of each remote JSON-LD context, by URL.
        strict: Refuse all that the specifications refuse.
        lenient: Skip what cannot be read, with a warning: a statement, or a file in a folder.
    """
    documents = [_files.document(file) for file in files]
    reading = {
        "from_": from_,
        "base": base,
        "encoding": encoding,
        "context": dict(context or {}),
        "strict": strict,
        "lenient": lenient,
    }
    reasoning = _options.reasoning(rules, datatypes, graphs, inferred_graph, threads)
    closure = Closure.__new__(Closure)
    places = import_places(imports, catalog, import_path)
    closure._close(gather(documents, (), schema, rule_file, places), reasoning, reading)
    held = (file for file, document in zip(files, documents, strict=True) if not is_path(document))
    closure._opened += filter(None, map(_files.on_disk, held))
    return closure


def loads(text: str | bytes, format: str | None = None, **options: Any) -> Closure:
    """The closure of RDF in a string. It takes the options of `load`.

    Args:
        format: "turtle", "ntriples", "rdfxml", "jsonld", and so on. By default the text tells.
    """
    if not isinstance(text, str | bytes):
        raise TypeError(f"loads takes a string or bytes, not a {type(text).__name__}")
    if format is not None:
        options["from_"] = format
    return load(_Text(_files.encoded(text)), **options)


class _Text(io.BytesIO):
    name = "<string>"


def _read(path: Path) -> Iterator[Triple]:
    """The triples of a file. No rule is meant to run, so the notes about rules are dropped."""
    reasoning = _options.reasoning("none", None, "union", None, None)
    closure = _native.Closure(gather([path], (), (), (), None), reasoning, None)
    warn(closure.warnings)
    return closure.triples((None, None, None), None)


def _term(value: object) -> object:
    """A string, number, date or time as rdflib's literal. Any other value stays as it is."""
    from rdflib import Literal
    from rdflib.term import Node

    is_plain = isinstance(value, str | int | float | Decimal | date | time)
    return Literal(value) if is_plain and not isinstance(value, Node) else value
