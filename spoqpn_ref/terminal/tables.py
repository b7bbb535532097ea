"""Text in columns."""

from collections.abc import Iterable, Sequence

from .console import one_line


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """The rows as lines, with their cells in columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def facts(rows: Iterable[tuple[str, str | None]]) -> list[str]:
    """Titles and texts in two columns, indented under a headline. Rows without content are left out."""
    return aligned([("", title, one_line(text)) for title, text in rows if text])
