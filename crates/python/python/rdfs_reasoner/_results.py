"""The answer to a query. This imports rdflib, so it is loaded when the first query is run."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any

from rdflib import Graph, Literal, Variable
from rdflib.query import Result

from . import _display

if TYPE_CHECKING:
    import pandas


class QueryResult(Result):
    """rdflib's own `Result`, which can also become a data frame and show itself in a notebook."""

    def __init__(self, form: str, names: Iterable[str], rows: Iterable[Any]) -> None:
        super().__init__(form)
        if form == "SELECT":
            self.vars = variables = [Variable(name) for name in names]
            self.bindings = [
                {name: term for name, term in zip(variables, row, strict=True) if term is not None}
                for row in rows
            ]
        elif form == "ASK":
            self.askAnswer = bool(list(rows))
        else:
            self.graph = Graph()
            self.graph += rows

    def to_pandas(self) -> pandas.DataFrame:
        """The rows, with Python's own value for each literal that has one, and else its text.

        No value is rounded. A column of integers that fit 64 bits, or of booleans, has pandas'
        nullable type. An unbound variable is a missing value.
        """
        import pandas

        names, rows = self._table()
        values = [[_value(term) for term in row] for row in rows]
        columns = ([row[at] for row in values] for at in range(len(names)))
        series = (pandas.Series(column, dtype=_dtype(column)) for column in columns)
        return pandas.DataFrame(dict(zip(names, series, strict=True)), index=range(len(values)))

    def _table(self) -> tuple[list[str], Iterable[Sequence[Any]]]:
        if self.type == "ASK":
            return ["answer"], [[Literal(self.askAnswer)]]
        if self.graph is not None:
            return ["subject", "predicate", "object"], self.graph
        variables = self.vars or []
        rows = ([row.get(name) for name in variables] for row in self.bindings)
        return [str(name) for name in variables], rows

    def _summary(self) -> str:
        if self.type == "ASK":
            return "yes" if self.askAnswer else "no"
        return _display.counted(len(self), "row" if self.graph is None else "triple")

    def __repr__(self) -> str:
        return f"<rdfs_reasoner answer: {self._summary()}>"

    def _repr_html_(self) -> str:
        names, rows = self._table()
        shown = ([_text(term) for term in row] for row in islice(rows, _display.MOST_ROWS))
        rest = f", of which {_display.MOST_ROWS} show" if len(self) > _display.MOST_ROWS else ""
        return _display.table(names, shown, self._summary() + rest)


def _text(term: Any) -> str:
    if isinstance(term, tuple):
        return "«" + " ".join(map(_text, term)) + "»"
    return "" if term is None else str(term)


def _value(term: Any) -> Any:
    if term is None or isinstance(term, tuple):
        return term
    has_value = isinstance(term, Literal) and term.value is not None and not term.ill_typed
    return term.value if has_value else str(term)


def _dtype(column: list[Any]) -> str:
    known = [value for value in column if value is not None]
    types = {type(value) for value in known}
    if types == {int} and all(-(2**63) <= value < 2**63 for value in known):
        return "Int64"
    if types == {bool}:
        return "boolean"
    return "float64" if types == {float} else "object"
