"""`spoqpn-ref import`: a model from a PNML net, a .fsm automaton or circuits in Stim or OpenQASM."""

import argparse
import sys
from pathlib import Path

from ..errors import InputError
from ..files import write_text
from ..importers.draft import Draft
from ..importers.kinds import kind_of
from ..importers.names import some
from ..importers.writer import model_text
from ..language.documents import syntax_to_write
from ..terminal import console

_OPTIONS = {
    "PNML": ("secret", "silent", "marked"),
    ".fsm": ("secret_state", "initial_state", "notion"),
    "Stim": ("attacker", "tags"),
    "OpenQASM": ("attacker",),
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="a net (.pnml), automaton (.fsm) or circuit (.stim, .qasm)"
    )
    parser.add_argument(
        "second", type=Path, nargs="?", metavar="SECRET", help="the circuit that runs in secret (default: none)"
    )
    parser.add_argument("--out", type=Path, metavar="FILE", help="write the model here, not to standard output")
    parser.add_argument("--json", action="store_true", help="write JSON, not TOML")
    net = parser.add_argument_group("PNML")
    net.add_argument("--secret", metavar="CONDITION", help="the secret, in the file's names or the model's")
    net.add_argument(
        "--silent", action="append", metavar="NAME", help='hide transitions, by name or as "tau*" (repeatable)'
    )
    net.add_argument("--marked", action="extend", nargs="+", metavar="PLACE", help="replace the initial marking")
    automaton = parser.add_argument_group(".fsm")
    automaton.add_argument("--secret-state", action="append", metavar="S", help="a secret state (repeatable)")
    automaton.add_argument(
        "--initial-state", action="append", metavar="S", help="an initial state, in place of the file's (repeatable)"
    )
    automaton.add_argument(
        "--notion", metavar="N", help="ask for textbook opacity: current, initial, weak=K or strong=K; K may be any"
    )
    circuit = parser.add_argument_group("Stim and OpenQASM")
    circuit.add_argument(
        "--attacker",
        action="append",
        metavar="LIST",
        help='the qubits and results that the attacker holds: 0,3,rec5,D0..7 in Stim, "q[0],c" in OpenQASM',
    )
    circuit.add_argument("--tags", choices=["tsim"], help="read Stim's tags, such as S[T], as tsim's gates")


def run(args: argparse.Namespace) -> int:
    syntax = syntax_to_write(args.out, args.json)
    draft = _draft(args)
    text = model_text(draft, syntax)
    for warning in (*draft.warnings, *draft.advice):
        console.warn(warning)
    if draft.renamed:  # JSON has no comment that could list them all
        console.say(sys.stderr, f"note: {some(draft.renamed, len(draft.renamed) if syntax == 'json' else 3)}")
    if args.out:
        write_text(args.out, text, (args.file, args.second, *draft.includes))
    else:
        console.write_file_text(text)
    return 0


def _draft(args: argparse.Namespace) -> Draft:
    """Reads the files with the importer of their kind, which is loaded only now."""
    kind = kind_of(args.file)
    _check_options(args, kind)
    if kind == "PNML":
        from ..importers.pnml.convert import import_pnml

        return import_pnml(args.file, args.secret, args.silent or (), args.marked or ())
    if kind == ".fsm":
        from ..importers.fsm.convert import import_fsm

        return import_fsm(args.file, args.secret_state or (), args.initial_state or (), args.notion)
    paths = [path for path in (args.file, args.second) if path]
    if kind == "Stim":
        from ..importers.circuits.stim.circuit import import_stim

        return import_stim(paths, args.attacker or (), tsim=args.tags == "tsim")
    from ..importers.circuits.qasm.circuit import import_qasm

    return import_qasm(paths, args.attacker or ())


def _check_options(args: argparse.Namespace, kind: str) -> None:
    """Refuses an option, or a second file, that this kind of file does not take."""
    for option in (option for options in _OPTIONS.values() for option in options):
        if getattr(args, option) is not None and option not in _OPTIONS[kind]:
            owners = " and ".join(owner for owner in _OPTIONS if option in _OPTIONS[owner])
            fitting = ", ".join(map(_flag, _OPTIONS[kind]))
            raise InputError(f"{_flag(option)} is for {owners} files; {args.file} takes {fitting}")
    if args.second and ("attacker" not in _OPTIONS[kind] or kind_of(args.second) != kind):
        raise InputError(f"{args.second}: two files are imported together only if both are Stim or both OpenQASM")


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")
