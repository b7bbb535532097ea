"""`spoqpn-ref verify`."""

import argparse
from pathlib import Path

from .. import api
from ..language.reader import load
from ..terminal import console
from ..terminal.verdicts import describe
from . import options, outputs


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"Exit status: 0 opaque, 1 not opaque, {options.REFUSALS}"
    question = options.add_question(parser)
    question.add_argument("--classical", action="store_true", help="ask the textbook question, without quantum states")
    question.add_argument("--policy", type=Path, metavar="FILE", help="judge the closed loop under this policy")
    options.add_output(parser)


def run(args: argparse.Namespace) -> int:
    model = load(options.find_model(args))
    outputs.check(args, also_reads=args.policy)
    with console.status_line() as progress:
        asked = options.question(args)
        result = api.verify(model, classical=args.classical, policy=args.policy, progress=progress, **asked)
        notes = outputs.write_files(result, args, progress)
    outputs.print_answer(result, describe, notes, as_json=args.json)
    return 0 if result.opaque else 1
