"""A PNML file as an XML tree without namespaces, and the ways in which tools spell a node's labels."""

import re
from contextlib import suppress
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ...errors import InputError
from ...language.files import MAX_FILE_BYTES, normalize, read_text
from ...language.wording import quote
from ..names import tidy

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")


def read_document(path: Path) -> Element:
    """The root of the file's XML, with tags and attributes in lower case."""
    text = _in_declared_encoding(path) or read_text(path)
    if not text.strip():
        raise InputError(f"{path}: is empty")
    try:
        root = fromstring(text.lstrip())
    except DefusedXmlException as error:
        raise InputError(f"{path}: declares XML entities, which are never expanded; remove its DOCTYPE") from error
    except ParseError as error:
        raise InputError(f"{path}: is not well-formed XML: {error}") from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2].lower()
        element.attrib = {key.rpartition("}")[2].lower(): value for key, value in element.attrib.items()}
    return root


def _in_declared_encoding(path: Path) -> str | None:
    """The text in the encoding that the file declares, if that is not Unicode.

    Bytes that are valid UTF-8 are read so all the same: editors save anew and leave the declaration as it was.
    """
    with suppress(OSError, LookupError, ValueError):  # read_text then decides, and words any refusal
        raw = path.read_bytes() if path.is_file() and path.stat().st_size <= MAX_FILE_BYTES else b""
        declared = _DECLARED_ENCODING.match(raw)
        if declared and not declared[1].lower().startswith(b"utf"):
            with suppress(UnicodeDecodeError):
                return normalize(raw.decode())
            return normalize(raw.decode(declared[1].decode()))
    return None


def label(node: Element, key: str) -> str:
    """A node's label: `<key><text>`, PIPE's `<key><value>` or `<key value=>`, a bare `<key>`, or TAPAAL's attribute."""
    element = node.find(key)
    if element is None:
        return tidy(node.get(key, ""))
    return tidy(element.findtext("text") or element.findtext("value") or element.get("value") or element.text or "")


def content(element: Element) -> list[Element]:
    """The children that are more than decoration."""
    return [child for child in element if child.tag not in ("graphics", "toolspecific")]


def stated(node: Element, key: str) -> str:
    """A label that bears on the net's behaviour. Whatever else it holds is refused, never skipped."""
    texts = {tidy(node.get(key, ""))}
    pending = node.findall(key)
    while pending:
        element = pending.pop()
        texts |= {tidy(text or "") for text in (element.text, element.get("value"), *(c.tail for c in element))}
        pending += content(element)
        unknown = [f"<{child.tag}>" for child in content(element) if child.tag not in ("text", "value", "expression")]
        if not label(node, key):  # then these may be where the tool put it
            unknown += [f"{name}=" for name in element.attrib if name not in ("value", "id", "x", "y")]
            unknown += [f"<{child.tag}>" for child in element.iterfind("toolspecific/*")]
        if unknown:
            raise InputError(f"{describe(node)}: its <{key}> holds {unknown[0]}, which cannot be imported")
    if len(texts - {""}) > 1:
        raise InputError(f"{describe(node)}: its <{key}> says both {' and '.join(map(quote, sorted(texts - {''})))}")
    return max(texts)


def flag(node: Element, key: str) -> bool:
    """A label that is true or false. An empty `<key/>` is true."""
    text = stated(node, key).lower()
    if text not in ("", "true", "1", "yes", "false", "0", "no"):
        raise InputError(f"{describe(node)}: its <{key}> is {quote(text)}, neither true nor false")
    return text in ("true", "1", "yes") or (not text and node.find(key) is not None)


def describe(element: Element) -> str:
    """An element as a message names it."""
    if "source" in element.attrib or "target" in element.attrib:
        return f'the arc from "{element.get("source", "")}" to "{element.get("target", "")}"'
    name = label(element, "name") or element.get("id")
    return f'{element.tag} "{name}"' if name else f"a <{element.tag}>"
