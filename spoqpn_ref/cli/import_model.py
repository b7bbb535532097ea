"""spoqpn-ref import: a model from a PNML net, a .fsm automaton or Stim circuits."""

import argparse
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from ..errors import InputError
from ..files import write_text
from ..importers.draft import Draft
from ..importers.names import some
from ..importers.writer import model_text
from ..terminal import console

_KINDS = {".pnml": "PNML", ".xml": "PNML", ".fsm": ".fsm", ".stim": "Stim"}
_OPTIONS = {
    "secret": "PNML",
    "silent": "PNML",
    "secret_state": ".fsm",
    "initial_state": ".fsm",
    "attacker": "Stim",
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="a net (.pnml, .xml), automaton (.fsm) or circuit (.stim)"
    )
    parser.add_argument(
        "second", type=Path, nargs="?", metavar="SECRET.stim", help="the circuit that runs in secret (default: none)"
    )
    parser.add_argument("--out", type=Path, metavar="FILE", help="write the model here, not to standard output")
    parser.add_argument("--json", action="store_true", help="write JSON, not TOML")
    net = parser.add_argument_group("PNML")
    net.add_argument("--secret", metavar="CONDITION", help="the secret, in the file's names or the model's")
    net.add_argument("--silent", action="append", metavar="NAME", help="hide the transitions of this name (repeatable)")
    automaton = parser.add_argument_group(".fsm")
    automaton.add_argument("--secret-state", action="append", metavar="S", help="a secret state (repeatable)")
    automaton.add_argument(
        "--initial-state", action="append", metavar="S", help="an initial state, in place of the file's (repeatable)"
    )
    circuit = parser.add_argument_group("Stim")
    circuit.add_argument("--attacker", action="append", metavar="0,3", help="the qubits that the attacker holds")


def run(args: argparse.Namespace) -> int:
    suffix = args.out.suffix.lower() if args.out else ""
    if args.json and suffix == ".toml":
        raise InputError(f"{args.out}: would be read as TOML; name a .json file, or leave out --json")
    as_json = args.json or suffix == ".json"
    draft = _draft(args)
    text = model_text(draft, "json" if as_json else "toml")
    for warning in draft.warnings:
        console.warn(warning)
    if draft.renamed:  # JSON has no comment that could list them all
        console.write(sys.stderr, f"note: {some(draft.renamed, len(draft.renamed) if as_json else 3)}\n")
    if args.out:
        write_text(args.out, text, (args.file, args.second))
    else:
        console.write_file_text(text)
    return 0


def _draft(args: argparse.Namespace) -> Draft:
    kind = _kind(args.file)
    for option, owner in _OPTIONS.items():
        if getattr(args, option) is not None and owner != kind:
            fitting = " and ".join(_flag(other) for other in _OPTIONS if _OPTIONS[other] == kind)
            raise InputError(f"{_flag(option)} is for {owner} files; {args.file} takes {fitting}")
    if args.second and (kind, _kind(args.second)) != ("Stim", "Stim"):
        raise InputError(f"{args.second}: two files are imported together only if both are Stim circuits")
    if kind == "PNML":
        from ..importers.pnml.convert import import_pnml

        return import_pnml(args.file, args.secret, args.silent or ())
    if kind == ".fsm":
        from ..importers.fsm.convert import import_fsm

        return import_fsm(args.file, args.secret_state or (), args.initial_state or ())
    from ..importers.circuits.convert import import_stim

    return import_stim(args.file, args.second, _attacker(args.attacker or ()))


def _kind(path: Path) -> str:
    if path.suffix.lower() not in _KINDS:
        raise InputError(f"{path}: the extension tells a file's kind, and must be one of {', '.join(_KINDS)}")
    return _KINDS[path.suffix.lower()]


def _attacker(values: Sequence[str]) -> list[int]:
    words = " ".join(values).replace(",", " ").split()
    if not words:
        raise InputError("a circuit needs --attacker: the qubits that the attacker holds, as in --attacker 0,3")
    for word in words:
        if not re.fullmatch("q?[0-9]{1,9}", word):
            raise InputError(f'--attacker: "{word}" is not the index of a qubit; write a list such as 0,3')
    return [int(word.removeprefix("q")) for word in words]


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")
