"""`spoqpn-ref sweep`."""

import argparse
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, NoReturn

from .. import api, experiments
from ..errors import InputError
from ..files import check_output
from ..language.reader import load, with_constants
from ..model.net import Model
from ..parametric.grid import Axes, read_axes, read_ends
from ..parametric.results import Sweep, Threshold
from ..parametric.sweeps import Interrupted
from ..terminal import console, shell
from ..terminal.sweeps import describe
from . import options, outputs

_MOST_JOBS = 61 if sys.platform == "win32" else 1024  # the pipes that one process can wait for


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Exit status: 0 opaque at every point, or a threshold was found; 1 not opaque at some point; 2 bad input and "
        "3 a stated limit, also at a single point, when the others are still given; 4 an internal error. "
        + options.STRICT
    )
    parser.add_argument("model", type=Path, metavar="MODEL", help="a TOML or JSON model")
    parser.add_argument(
        "--set",
        action="append",
        metavar="NAME=VALUES",
        help="a constant's values: 1,2,5 or 1..100 or 0..0.1:0.01, with the step last; repeatable",
    )
    parser.add_argument("--threshold", metavar="NAME=A..B", help="bisect between an opaque and a leaking value")
    options.add_question(parser).add_argument(
        "--jobs",
        type=options.count,
        nargs="?",
        default=1,
        const=0,
        metavar="N",
        help="verify N points at once; without N, as many as there are cores",
    )
    group = parser.add_argument_group("output")
    form = group.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print exact results as JSON, and nothing else")
    form.add_argument("--csv", action="store_true", help="print rounded results as CSV, and nothing else")
    group.add_argument("--report", type=Path, metavar="FILE.html", help="write a self-contained HTML page with plots")
    group.add_argument(
        "--emit-cert", type=Path, metavar="FOLDER", help="write a bundle for each point, or both ends of a threshold"
    )
    options.add_proofs(group)
    options.add_strict(group)


def run(args: argparse.Namespace) -> int:
    model, axes = _model_and_axes(args)
    if args.report:
        check_output(args.report, [args.model, args.policy])
        if args.emit_cert and args.report.resolve() == args.emit_cert.resolve():
            raise InputError("the report and the folder of bundles have the same name")
    keywords = options.question(args) | options.proofs(args) | {"bundles": args.emit_cert}
    try:
        with _terminating_as_interrupt(), console.status_line() as progress:
            answer = _answer(args, model, axes, keywords | {"progress": progress})
    except KeyboardInterrupt as interrupt:
        if isinstance(interrupt, Interrupted):
            _print(interrupt.sweep, args, [])
        console.say(sys.stderr, "interrupted")
        return 128 + (signal.SIGTERM if signal.SIGTERM in (interrupt.__cause__ or interrupt).args else signal.SIGINT)
    if args.report:
        api.write_report(answer, args.report)
    _print(answer, args, _notes(args))
    verdicts = {point.verdict for point in answer.points} if isinstance(answer, Sweep) else set()
    if verdicts & {"error", "limit"}:
        return 2 if "error" in verdicts else 3
    return options.status(args, "leaks" not in verdicts, answer.caveats)


@contextmanager
def _terminating_as_interrupt() -> Iterator[None]:
    """Makes SIGTERM, which a batch system sends when time is up, act like Ctrl-C."""

    def interrupt(number: int, _frame: object) -> NoReturn:
        raise KeyboardInterrupt(number)

    with ExitStack() as stack:
        with suppress(ValueError):  # only the main thread can handle a signal
            stack.callback(signal.signal, signal.SIGTERM, signal.signal(signal.SIGTERM, interrupt))
        yield


def _print(answer: Sweep | Threshold, args: argparse.Namespace, notes: list[str]) -> None:
    """Prints the answer in the form that was asked for, and then why any point has none."""
    if args.csv:
        outputs.warn(answer, shown=False)
        console.write(sys.stdout, answer.to_csv())
    else:
        outputs.print_answer(answer, describe, notes, as_json=args.json)
    for refusal in answer.refusals if isinstance(answer, Sweep) else ():
        console.say(sys.stderr, f"no answer: {refusal}")


def _model_and_axes(args: argparse.Namespace) -> tuple[Model, Axes]:
    """Reads the model and the grid. A constant with one value is set at once, so that a policy is read against it."""
    model = load(args.model)
    if not (args.set or args.threshold):
        raise InputError("say what to vary, such as --set p=0..0.1:0.01 or --threshold p=0..0.5")
    axes = read_axes(model, options.named("--set", args.set, "p=0..0.1:0.01")) if args.set else {}
    single = {name: values[0] for name, values in axes.items() if len(values) == 1}
    return with_constants(model, single) if single else model, axes


def _answer(args: argparse.Namespace, model: Model, axes: Axes, keywords: dict[str, Any]) -> Sweep | Threshold:
    """Runs the sweep or the bisection."""
    if not args.threshold:
        return experiments.sweep(model, axes, jobs=min(args.jobs or _cores(), _MOST_JOBS), **keywords)
    [(name, ends)] = options.named("--threshold", [args.threshold], "p=0..0.5").items()
    if name in axes or any(len(values) > 1 for values in axes.values()):
        raise InputError("--threshold varies one constant; --set may give one value to each of the others")
    return experiments.threshold(model, name, *read_ends(ends), **keywords)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _notes(args: argparse.Namespace) -> list[str]:
    """What to tell the user of the files that were written."""
    notes = [f"Wrote the report to {args.report}"] if args.report else []
    if args.emit_cert:
        audit = shell.command("spoqpn-audit", args.emit_cert)
        notes.append(
            f"Wrote the bundles to {args.emit_cert}. Check them: {audit}{os.sep}*.json" + " --formal" * args.formal
        )
    return notes
