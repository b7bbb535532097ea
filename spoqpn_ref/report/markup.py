"""HTML and SVG elements, and the small pieces that all sections share.

Every string is text, and is escaped, unless it is `Markup`.
"""

import re
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from typing import TypeAlias
from unicodedata import east_asian_width

from ..language.wording import count
from ..model.pomset import Pomset
from ..terminal import phrases
from ..version import __version__

# Controls, the marks that reorder text, and the surrogates of a file name that is not UTF-8.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_LETTER_WIDTH = 7.3  # of the pictures' 12px monospace font
_CODE_WIDTH = 240  # characters
_REGISTERS = 12  # the most that are listed in full


class Markup(str):
    """Text that is already HTML."""


_HEAD = Markup(
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">"""
)

Content: TypeAlias = "str | Iterable[Content] | None"


def join(*contents: Content) -> Markup:
    """The contents as one piece of HTML, with all text escaped."""
    return Markup("".join(_escaped(each) if isinstance(each, str) else join(*each) for each in contents if each))


def _escaped(text: str) -> str:
    return text if isinstance(text, Markup) else escape(_UNPRINTABLE.sub("\ufffd", text))


def tag(selector: str, /, *contents: Content, **attributes: str | float) -> Markup:
    """An element. `selector` is an element's name and its classes, as in CSS: `td.number`."""
    name, *classes = filter(None, selector.split("."))
    pairs = ({"class": " ".join(classes)} if classes else {}) | attributes
    written = "".join(f' {key.replace("_", "-")}="{_value(value)}"' for key, value in pairs.items())
    return Markup(f"<{name}{written}>{join(*contents)}</{name}>")


def _value(value: str | float) -> str:
    """An attribute's value. Adding 0 turns −0.0 into 0."""
    return _escaped(value) if isinstance(value, str) else f"{round(value, 2) + 0:g}"


def _stylesheet(*names: str) -> Markup:
    """A style element with these files of the package."""
    return tag("style", (Markup(Path(__file__).with_name(name).read_text(encoding="utf-8")) for name in names))


def document(name: str, kind: str, status: str, summary: Content, sections: Content, footer: Content) -> str:
    """A whole page about the model of this name, which loads nothing from elsewhere. `status` is that of its audit."""
    name = phrases.clip(name, 200)
    head = tag("head", _HEAD, tag("title", f"{name}: {kind.lower()}"), _stylesheet("text.css", "page.css", "plot.css"))
    header = tag("header", note(f"{kind} · ", status), tag("h1", name), summary)
    main = tag("main.spoqpn", header, sections, tag("footer.note", f"Made by spoqpn-ref {__version__}. ", footer))
    return f"<!DOCTYPE html>\n{tag('html', head, tag('body', main), lang='en')}\n"


def notebook_cell(name: str, stylesheets: Sequence[str], *contents: Content) -> str:
    """What a notebook shows about the model of this name."""
    return str(tag("div.spoqpn", _stylesheet(*stylesheets), tag("h4", phrases.clip(name, 200)), contents))


def section(anchor: str, title: str, *contents: Content) -> Markup | None:
    """A titled section; None if it would be empty."""
    return tag("section", tag("h2", title), contents, id=anchor) if any(contents) else None


def note(*contents: Content) -> Markup:
    return tag("p.note", contents)


def left_out(number: int, noun: str, remark: str = "") -> Markup | None:
    """A note that so many things are not shown; None if there are none."""
    return note(f"Left out: {count(number, f'more {noun}')}{remark}.") if number > 0 else None


def folded(title: str, *contents: Content) -> Markup:
    """Contents that show only when their title is clicked."""
    return tag("details", tag("summary", title), contents)


def observation(pomset: Pomset) -> Markup:
    return code(phrases.observation(pomset))


def registers(names: Sequence[str]) -> Markup:
    """A list of names, shortened if it is long."""
    if len(names) <= _REGISTERS:
        return code(", ".join(names))
    return join(code(", ".join([*names[:3], "…", names[-1]])), f" ({count(len(names), 'register')})")


def bra_ket(text: str) -> Markup:
    """A state or an expectation value as the terminal writes it, with proper angle brackets."""
    return code(text.replace("<", "⟨").replace(">", "⟩"))


def code(text: str) -> Markup:
    """Text from a model, in a monospace font, and shortened if it is long."""
    return tag("code", phrases.clip(text, _CODE_WIDTH))


def facts(rows: Iterable[tuple[str, Content]]) -> Markup:
    """A list of titles and contents. Rows without content are left out."""
    return tag("dl", ((tag("dt", title), tag("dd", content)) for title, content in rows if content))


def table(rows: Sequence[dict[str, Content]]) -> Markup:
    """A table with a column for each key of the rows.

    Each cell knows its column's title, so that a narrow window can stack them.
    """
    body = (tag("tr", (tag("td", cell, data_title=title) for title, cell in row.items())) for row in rows)
    return tag("table", tag("thead", tag("tr", (tag("th", title) for title in rows[0]))), tag("tbody", body))


def picture(description: str, width: float, height: float, *contents: Content) -> Markup:
    """An SVG picture. In a narrow window it shrinks while it stays legible, and then scrolls."""
    svg = tag(
        "svg",
        contents,
        viewBox=f"0 0 {width:.0f} {height:.0f}",
        style=f"width:{width:.0f}px;min-width:{0.6 * width:.0f}px",
        role="img",
        aria_label=description,
    )
    return tag("div.picture", svg)


def figure(content: Content, *caption: Content) -> Markup:
    return tag("figure", content, tag("figcaption", caption))


def text_width(text: str) -> float:
    """An estimate of a text's width in a picture."""
    return _LETTER_WIDTH * sum(1.7 if east_asian_width(letter) in "WF" else 1 for letter in text)
