"""A PNML file as an XML tree without namespaces, and the ways in which tools spell a node's labels."""

import re
from contextlib import suppress
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ...errors import InputError
from ...language.files import MAX_FILE_BYTES, normalize, read_text
from ..names import tidy

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")


def read_document(path: Path) -> Element:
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
    """The declaration is trusted only for bytes that are not UTF-8: editors save anew and leave it as it was."""
    with suppress(OSError, LookupError, ValueError):  # read_text then decides, and words any refusal
        content = path.read_bytes() if path.is_file() and path.stat().st_size <= MAX_FILE_BYTES else b""
        declared = _DECLARED_ENCODING.match(content)
        if declared and not declared[1].lower().startswith(b"utf"):
            with suppress(UnicodeDecodeError):
                return normalize(content.decode())
            return normalize(content.decode(declared[1].decode()))
    return None


def label(node: Element, key: str) -> str:
    """From `<key><text>`, PIPE's `<key><value>` and `<key value=>`, a bare `<key>`, or TAPAAL's attribute."""
    element = node.find(key)
    if element is None:
        return tidy(node.get(key, ""))
    return tidy(element.findtext("text") or element.findtext("value") or element.get("value") or element.text or "")
