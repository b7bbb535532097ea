"""`spoqpn-ref verify`."""

import argparse

from ..terminal import console
from ..terminal.verdicts import describe
from ..verifying import verify
from . import options, outputs


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"Exit status: 0 opaque or no secret, 1 not opaque, {options.REFUSALS} {options.STRICT}"
    parser.usage = "%(prog)s MODEL [options]"
    options.add_model(parser, optional=True)
    options.add_question(parser)
    options.add_output(parser)


def run(args: argparse.Namespace) -> int:
    model, question = options.load_model(args), options.question(args)
    if not (args.json or args.emit_cert or model.question.engine):  # then no program waits for a `state`
        question["engine"] = args.engine or "fastest"
    outputs.check(args, also_reads=args.policy)
    with console.status_line() as progress:
        result = verify(model, progress=progress, **question)
        notes = outputs.write_files(result, args, progress)
    outputs.print_answer(result, describe, notes, as_json=args.json)
    return options.status(args, result.opaque is not False, result.caveats)
