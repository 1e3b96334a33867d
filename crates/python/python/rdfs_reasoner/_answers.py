"""What a closure's methods return."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ._display import ShownAsText

if TYPE_CHECKING:
    from collections.abc import Iterator

    from rdflib import URIRef

    from ._sources import Triple


@dataclass(frozen=True)
class Change:
    """The net effect of an update, on asserted and inferred triples alike. False if it had none."""

    added: set[Triple]
    removed: set[Triple]

    def __bool__(self) -> bool:
        return bool(self.added or self.removed)


@dataclass(frozen=True)
class Class:
    """A class, with its nearest parents. `direct_instances` are in none of its subclasses."""

    iri: URIRef
    label: str | None
    parents: list[URIRef]
    equivalent: list[URIRef]
    instances: int
    direct_instances: int


@dataclass(frozen=True, repr=False)
class Classes(ShownAsText):
    """Classes in the order of their IRIs. It prints as a tree, and `dot` is for Graphviz."""

    classes: list[Class]
    dot: str = field(repr=False)
    _text: str = field(repr=False)

    def __iter__(self) -> Iterator[Class]:
        return iter(self.classes)

    def __len__(self) -> int:
        return len(self.classes)


@dataclass(frozen=True, repr=False)
class Entailment(ShownAsText):
    """The answer of `Closure.entails`, which is true if the conclusion follows.

    `failing` has the triples that do not. `vacuous` says that the input is inconsistent, and so
    entails everything.
    """

    failing: list[Triple]
    vacuous: bool
    _text: str = field(repr=False)

    def __bool__(self) -> bool:
        return not self.failing


@dataclass(frozen=True)
class Finding:
    """A mistake (`severity` is "error"), a likely one ("warning"), or "advice".

    A contradiction has the name of its `rule`. A finding about a statement of a file has the `file`
    and the `line`.
    """

    code: str
    severity: str
    message: str
    rule: str | None = None
    file: str | None = None
    line: int | None = None


@dataclass(frozen=True, repr=False)
class Report(ShownAsText):
    """The answer of `Closure.check`, which is true if the input is consistent.

    It has at most five findings of each code, unless `all` were asked for.
    """

    consistent: bool
    findings: list[Finding]
    _text: str = field(repr=False)

    def __bool__(self) -> bool:
        return self.consistent


@dataclass(frozen=True)
class Step:
    """A triple, its rule or "asserted", and the positions of the earlier steps that it needs."""

    triple: Triple
    rule: str
    premises: list[int]


@dataclass(frozen=True, repr=False)
class Proof(ShownAsText):
    """Steps that end in the triple asked about. It prints as a tree."""

    steps: list[Step]
    _text: str = field(repr=False)
