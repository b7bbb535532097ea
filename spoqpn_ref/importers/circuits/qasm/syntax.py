"""A file as the reference parser's tree. That parser knows version 3, so version 2 is respelled for it."""

import io
import os
import re
from contextlib import redirect_stderr, suppress
from pathlib import Path
from typing import Any, NamedTuple, cast

import antlr4  # type: ignore[import-untyped]
import openqasm3.parser
from openqasm3 import ast
from openqasm3.parser import QASM3ParsingError, parse
from openqasm3.visitor import QASMVisitor

from ....errors import InputError, LimitError
from ....language.files import read_text
from ....language.wording import lookalike, printable, quote

MAX_STATEMENTS = 100_000

_COMMENT_OR_STRING = re.compile(r'//.*|/\*(?s:.*?)(?:\*/|\Z)|("[^"\n]*")')
_VERSION = re.compile(r"\s*OPENQASM\s+([0-9.]+)")
_OPAQUE = re.compile(r"(?<![^;}\s])opaque\s+(\w+)[\w\s(),]{0,1000};")
# Version 2 allows these as names. Its `reset` is read as a gate, since Qiskit writes it inside of gates.
_KEYWORD = (
    r"\b(angle|array|bit|bool|box|break|cal|case|complex|const|continue|ctrl|def|default|defcal|delay|duration|else|end"
    r"|extern|false|float|for|gphase|im|in|input|int|inv|let|mutable|negctrl|nop|output|pow|pragma|qubit|readonly"
    r"|reset|return|stretch|switch|true|uint|void|while)\b"
)
_DIFFERENT = re.compile(rf'"[^"\n]*"|(?P<keyword>{_KEYWORD})|(?P<assigned>(?<![=!<>])=(?!=)[^;]*)|\^')
_ESCAPE = "_keyword_"


class ParsedFile(NamedTuple):
    """A parsed file. The parser does not know `opaque`, so the gates that are so declared are listed apart."""

    path: Path
    version: int
    statements: list[ast.Statement | ast.Pragma]
    opaque: list[str]


def parse_file(path: Path, version: int | None = None) -> ParsedFile:
    """Parses a file. One that is included has the `version` of the circuit."""
    source = re.sub(r"[^\S\n]", " ", read_text(path))
    text = _COMMENT_OR_STRING.sub(lambda found: found[1] or " " + "\n" * found[0].count("\n"), source)
    if not (version or text.strip()):
        raise InputError(f"{path}: is empty")
    if text.count(";") > MAX_STATEMENTS:
        raise LimitError(f"{path}: has more than {MAX_STATEMENTS:,} statements; import a part of it")
    version = _version(path, text, version)
    opaque = _OPAQUE.findall(text)
    text = _OPAQUE.sub(lambda found: "\n" * found[0].count("\n"), text)
    if not text.strip():
        return ParsedFile(path, version, [], opaque)
    if version == 2:
        text = _DIFFERENT.sub(_respelled, text)
    try:
        program = _parse(text)
    except (QASM3ParsingError, ValueError) as error:
        raise _syntax_error(path, source, error) from error
    if _ESCAPE in text:
        _Unescape().visit(program)
    return ParsedFile(path, version, program.statements, opaque)


def find_include(name: str, including: Path, circuit: Path) -> Path:
    """The real path of the file of this name, beside the one that includes it or else beside the circuit.

    It must be in the circuit's folder or below, so that a circuit from elsewhere cannot quote other files.
    """
    folder = Path(os.path.realpath(circuit.parent))
    places = [Path(os.path.realpath(start / name)) for start in (including.parent, folder)]
    inside = [place for place in places if place.is_relative_to(folder)]
    if not inside:
        raise InputError(f"include {quote(name)} is outside the circuit's folder; copy it there")
    path = next(filter(os.path.isfile, inside), None)
    if not path:
        raise InputError(f"include {quote(name)}: the circuit's folder has no such file")
    return path


def _version(path: Path, text: str, inherited: int | None) -> int:
    """The version that the file declares, or else that of the circuit or of its includes."""
    declared = _VERSION.match(text)
    if not declared:
        return inherited or (2 if re.search(r'"(qelib1|hqslib1(_dev)?)\.inc"', text) else 3)
    version = declared[1].partition(".")[0]
    if version not in ("2", "3"):
        raise InputError(f"{path}: is OpenQASM version {quote(version)}; only 2 and 3 can be imported")
    if inherited not in (None, int(version)):
        raise InputError(f"{path}: is OpenQASM version {version}, and is included in version {inherited}")
    return int(version)


def _respelled(found: re.Match[str]) -> str:
    """Version 3's spelling of a part of version 2. In an assignment, which Quantinuum adds, `^` is xor already."""
    if found["keyword"]:
        return _ESCAPE + found[0]
    if found["assigned"]:
        return re.sub(_KEYWORD, rf"{_ESCAPE}\g<0>", found[0])
    return "**" if found[0] == "^" else found[0]


def _parse(text: str) -> ast.Program:
    """Parses in ANTLR's SLL mode, which is ten times as fast. It gives the same tree or an error; then in full."""
    with redirect_stderr(io.StringIO()) as complaints:  # where ANTLR reports errors
        with suppress(AttributeError):  # openqasm3 does not promise these names
            parser: Any = openqasm3.parser
            quick = parser.qasm3Parser(antlr4.CommonTokenStream(parser.qasm3Lexer(antlr4.InputStream(text))))
            quick._interp.predictionMode = antlr4.PredictionMode.SLL
            tree = quick.program()
            if not complaints.getvalue():
                return cast(ast.Program, parser.QASMNodeVisitor().visitProgram(tree))
        return parse(text, ignore_version=True)


class _Unescape(QASMVisitor[None]):
    """Gives back their own spelling to the names that are keywords of version 3."""

    def visit_Identifier(self, node: ast.Identifier) -> None:
        node.name = node.name.removeprefix(_ESCAPE)


def _syntax_error(path: Path, source: str, error: Exception) -> InputError:
    """Words the parser's error. One of grammar has its place only in ANTLR's exception, two causes down."""
    line, cause = getattr(error, "line", None), re.sub(r"^L\d+:(C\d+:)? ", "", str(error))[:200]
    for inner in getattr(error.__cause__, "args", ()):
        if token := getattr(inner, "offendingToken", None):
            line = token.line
            cause = "the file ends too soon" if token.text == "<EOF>" else f"{quote(token.text)} is not expected"
            cause = cause.replace(_ESCAPE, "") + "; is a ; or a bracket missing before?"
    if not line:
        return InputError(f"{path}: is not OpenQASM: {printable(cause)}")
    text = source.split("\n")[line - 1].strip()
    if imaginary := re.search(r"\b[0-9][0-9.]*(e[+-]?[0-9]+)?j\b", text):
        cause = f"{quote(imaginary[0])} is a complex number, which cannot be imported; in Qiskit, decompose the gate"
    return InputError(f"{path}:{line}: cannot read {quote(text)}: {printable(cause)}{lookalike(text)}")
