"""Tells which tool's file a file is."""

import re
from pathlib import Path

from ..errors import InputError
from ..language.files import read_text

_BY_EXTENSION = {".pnml": "PNML", ".xml": "PNML", ".fsm": ".fsm", ".stim": "Stim", ".qasm": "OpenQASM"}
_COMMENTS = re.compile(r"(?:\s+|#(?!pragma).*|//.*|/\*(?s:.*?)\*/)*+")
# By the first thing after any comments.
_BY_CONTENT = {
    "PNML": r"<",
    ".fsm": r"[0-9]+(\s+[0-9]+)?[^\S\n]*\n",
    "OpenQASM": r"(OPENQASM|include|qreg|creg|qubit|bit|gate|def|const|input|output)\b[^=\n]|[^#\n]*;",
    "Stim": r"[A-Za-z][A-Za-z0-9_]*(\[.*?\])?(\([^)\n]*\))?([^\S\n]+(!?[XYZ]?[0-9]|rec\[|sweep\[|#)|[^\S\n]*$)",
}


def kind_of(path: Path) -> str:
    """The kind of a file, by its extension or, if that is none of ours, by how it begins."""
    if path.suffix.lower() in _BY_EXTENSION:
        return _BY_EXTENSION[path.suffix.lower()]
    text = read_text(path)
    beginning = _COMMENTS.sub("", text, count=1)[:1000]
    for kind, pattern in _BY_CONTENT.items():
        if path.is_file() and re.match(pattern, beginning, re.MULTILINE):  # a pipe cannot be read a second time
            return kind
    raise InputError(
        f"{path}: cannot tell what kind of file this is; give it one of the extensions {', '.join(_BY_EXTENSION)}"
    )
