"""The options that the commands share, in the groups of docs/questions.md."""

import argparse
from collections.abc import Collection
from pathlib import Path
from typing import Any, get_args

from ..errors import InputError
from ..language.questions import KEYWORDS
from ..language.reader import load
from ..language.wording import quote
from ..limits import MAX_NODES, ZX_TERMS
from ..model.caveats import Caveat
from ..model.net import Model
from ..model.question import EngineChoice, Observer, Scheduler

DEFAULT_BUNDLE = Path("bundle.json")
REFUSALS = "2 bad input, 3 a stated limit was reached, 4 an internal error."
STRICT = "With --strict, 5 in place of 0 if there is a caveat."


def add_model(parser: argparse.ArgumentParser, *, optional: bool = False) -> None:
    """Adds the model's file and `--set`. `optional` is for the commands with `--emit-cert`; see `load_model`."""
    parser.add_argument(
        "model", nargs="?" if optional else None, type=Path, metavar="MODEL", help="a TOML or JSON model"
    )
    parser.add_argument("--set", action="append", metavar="NAME=VALUE", help="replace a constant; repeatable")


def add_question(parser: argparse.ArgumentParser, *, refused: Collection[str] = ()) -> argparse._ArgumentGroup:
    """Adds the options of a question, and returns the group of the limits.

    The command refuses the options named in `refused`, where "all" is that depth. They are left out of `--help`, but
    still read, so that the refusal can give its reason.
    """
    parser.description = f"{parser.description} An option replaces the value in the model's verify table."
    _add_measures(parser)
    _add_runs(parser, every_depth="all" not in refused)
    parser.add_argument_group("what the attacker sees").add_argument(
        "--observer", choices=get_args(Observer), help="the causal order of the events (the default), or one sequence"
    )
    group = parser.add_argument_group("how to compute")
    group.add_argument(
        "--engine",
        choices=get_args(EngineChoice),
        help="list stabilizer states, or pull the attacker's Paulis back (default: chosen for the model)",
    )
    group.add_argument(
        "--max-nodes", type=count, default=MAX_NODES, metavar="N", help="give up past N nodes (default %(default)s)"
    )
    for action in parser._actions:
        if action.dest.removeprefix("no_") in refused:
            action.help = argparse.SUPPRESS
    return group


def _add_measures(parser: argparse.ArgumentParser) -> None:
    """Adds the options for what to measure."""
    group = parser.add_argument_group(
        "what to measure",
        "By default: what the attacker's registers add to each observation, however likely it is. --overall, "
        "--probability and --identify imply --finished.",
    )
    group.add_argument(
        "--overall",
        action=argparse.BooleanOptionalAction,
        help="judge log and registers together, and give the attacker's chance of guessing the secret",
    )
    group.add_argument(
        "--probability",
        dest="probabilities",
        action="append",
        metavar="NAME=CONDITION",
        help='also give the chance of a condition, or of \'{ of = "a", given = "b" }\'; repeatable',
    )
    group.add_argument("--no-probabilities", action="store_true", help="leave out those that the model asks for")
    group.add_argument(
        "--identify",
        action="append",
        metavar="NAME",
        help='also give the attacker\'s best chance of naming these bits and counters, such as "key[1..n]"; repeatable',
    )
    group.add_argument("--no-identify", action="store_true", help="leave out what the model asks to identify")
    group.add_argument("--robust", action="store_true", help="also compute the bound that holds whatever the priors")
    group.add_argument(
        "--classical", action=argparse.BooleanOptionalAction, help="ask only whether some log proves the secret"
    )
    group.add_argument("--epsilon", metavar="X", help="the leakage allowed, such as 0.05 or 1/20")


def _add_runs(parser: argparse.ArgumentParser, *, every_depth: bool) -> None:
    """Adds the options for which runs count. `every_depth` says whether the help offers `--depth all`."""
    group = parser.add_argument_group("which runs count", "By default: those of all observations, if finitely many.")
    scope = group.add_mutually_exclusive_group()
    scope.add_argument(
        "--observe",
        dest="observations",
        action="append",
        metavar="O",
        help='judge this observation, such as "req; done || cal^2"; repeatable',
    )
    scope.add_argument(
        "--depth",
        metavar="N|all" if every_depth else "N",
        help="judge the observations of at most N events" + "; or all, of a model that may run for ever" * every_depth,
    )
    group.add_argument("--finished", action=argparse.BooleanOptionalAction, help="count only runs that have ended")
    group.add_argument(
        "--scheduler",
        choices=[*get_args(Scheduler), "none"],
        help="random: draw one enabled transition at each step, by weight, as in a stochastic Petri net",
    )
    group.add_argument("--stop-before", action="append", metavar="T", help="transition T never fires; repeatable")
    group.add_argument("--policy", type=Path, metavar="FILE", help="judge the closed loop under this policy")


def add_output(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """Adds the options for what `verify` and `enforce` write, and returns their group."""
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print the result as JSON, and nothing else")
    group.add_argument(
        "--emit-cert",
        nargs="?",
        type=Path,
        const=DEFAULT_BUNDLE,
        metavar="FILE",
        help="write a certificate bundle for spoqpn-audit (default %(const)s)",
    )
    add_proofs(group)
    group.add_argument("--report", type=Path, metavar="FILE.html", help="write a self-contained HTML page")
    add_strict(group)
    return group


def add_strict(group: argparse._ArgumentGroup) -> None:
    group.add_argument("--strict", action="store_true", help="exit with 5 in place of 0 if there is a caveat")


def status(args: argparse.Namespace, passed: bool, caveats: Collection[Caveat]) -> int:
    """The exit status of an answer."""
    return 1 if not passed else 5 if args.strict and caveats else 0


def add_proofs(group: argparse._ArgumentGroup) -> None:
    """Adds the options for a bundle's proofs."""
    group.add_argument(
        "--formal", action="store_true", help="add to the bundle what the auditor's kernel, proved in Coq, needs"
    )
    group.add_argument("--no-zx", action="store_true", help="leave the ZX proofs out of the bundle")
    group.add_argument(
        "--zx-terms",
        type=count,
        default=ZX_TERMS,
        metavar="N",
        help="give ZX proofs to the heaviest N terms (default %(default)s)",
    )


def proofs(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords of `bundle` that the options ask for."""
    if args.formal and not args.emit_cert:
        raise InputError("--formal adds evidence to a bundle, so it needs --emit-cert")
    return {"zx": not args.no_zx, "zx_terms": args.zx_terms, "formal": args.formal}


def load_model(args: argparse.Namespace) -> Model:
    """Reads the model that the arguments name.

    In `--emit-cert m.toml` with no other file named, m.toml is the model.
    """
    if args.model is None:
        if args.emit_cert is None or args.emit_cert is DEFAULT_BUNDLE:
            raise InputError("name a model file. To get one: spoqpn-ref example repeater > repeater.toml")
        args.model, args.emit_cert = args.emit_cert, DEFAULT_BUNDLE
    return load(args.model, constants=named("--set", args.set or [], "p=0.01"))


def question(args: argparse.Namespace) -> dict[str, Any]:
    """The options of the question, as keywords for the API."""
    keywords = {key: getattr(args, key) for key in (*KEYWORDS, "max_nodes")}
    if args.probabilities or args.no_probabilities:
        keywords["probabilities"] = named("--probability", args.probabilities or [], '"error=a xor b"')
    for text in args.identify or ():
        if "," in text and "[" not in text:
            raise InputError(f"--identify takes one name, not {quote(text)}; repeat the option for each")
    if args.no_identify and not args.identify:
        keywords["identify"] = []
    return keywords


def named(option: str, texts: list[str], example: str) -> dict[str, str]:
    """Splits the `NAME=VALUE` texts of a repeated option."""
    values: dict[str, str] = {}
    for text in texts:
        name, equals, value = map(str.strip, text.partition("="))
        if not equals:
            raise InputError(f"{option} takes a name, = and a value, such as {example}, not {quote(text)}")
        if name in values:
            raise InputError(f"{option} names {quote(name)} twice")
        values[name] = value
    return values


def count(text: str) -> int:
    """Reads an option's whole number."""
    if not (text.isascii() and text.isdigit() and len(text) < 19):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 0 up")
    return int(text)
