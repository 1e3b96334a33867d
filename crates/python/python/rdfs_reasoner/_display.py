"""HTML for notebooks. Every piece of text is escaped here, and nothing becomes a link."""

from collections.abc import Iterable, Sequence
from html import escape

MOST_ROWS = 30
_MOST_CELL_CHARACTERS = 300
_MOST_LINES = 400
_LEFT = 'style="text-align: left"'


def shortened(text: str, most: int = _MOST_CELL_CHARACTERS) -> str:
    return text if len(text) <= most else text[:most] + "…"


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def table(columns: Sequence[str], rows: Iterable[Sequence[str]], caption: str) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        texts = (escape(shortened(cell)) for cell in cells)
        return "<tr>" + "".join(f"<{tag} {_LEFT}>{text}</{tag}>" for text in texts) + "</tr>"

    body = "".join(line("td", row) for row in rows)
    grid = f"<table><thead>{line('th', columns)}</thead><tbody>{body}</tbody></table>"
    return _without_math(f"{grid}<p>{escape(caption)}</p>")


def head(text: str) -> str:
    """The first lines and the last, which for a report has the verdict."""
    lines = text.rstrip("\n").split("\n")
    if len(lines) <= _MOST_LINES:
        return "\n".join(lines)
    gap = f"… {counted(len(lines) - _MOST_LINES, 'more line')}, which print shows …"
    return "\n".join([*lines[: _MOST_LINES - 1], gap, lines[-1]])


def _without_math(html: str) -> str:
    """Jupyter would set what stands between two dollar signs as a formula."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'


class ShownAsText:
    """An answer whose text is for people, at the prompt and in a notebook alike."""

    _text: str

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return head(self._text)

    def _repr_html_(self) -> str:
        return _without_math(f"<pre>{escape(head(self._text))}</pre>")
