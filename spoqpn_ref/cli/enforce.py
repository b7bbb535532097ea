"""`spoqpn-ref enforce`."""

import argparse
from pathlib import Path

from .. import api, json_text
from ..errors import InputError
from ..files import write_text
from ..language.wording import printable
from ..limits import MAX_ROUNDS
from ..terminal import console
from ..terminal.repairs import describe
from . import options, outputs


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"Exit status: 0 a policy was found, 1 none was, {options.REFUSALS} {options.STRICT}"
    parser.usage = "%(prog)s MODEL [options]"
    options.add_model(parser, optional=True)
    options.add_question(parser, refused={"classical", "policy", "scheduler"}).add_argument(
        "--max-rounds",
        type=options.count,
        default=MAX_ROUNDS,
        metavar="N",
        help="give up after N updates of the policy (default %(default)s)",
    )
    options.add_output(parser).add_argument(
        "--out", type=Path, metavar="FILE", help="write the policy, for verify --policy"
    )


def run(args: argparse.Namespace) -> int:
    model, question = options.load_model(args), options.question(args)
    if question.pop("policy"):
        raise InputError("enforce finds a policy of its own. To judge yours, use verify --policy")
    outputs.check(args, also_writes=args.out)
    with console.status_line() as progress:
        repair = api.enforce(model, max_rounds=args.max_rounds, progress=progress, **question)
        notes = outputs.write_files(repair, args, progress)
    if args.emit_cert and not repair.found:
        console.warn(f"there is no policy to certify, so {printable(str(args.emit_cert))} was not written")
    if args.out and repair.policy:
        write_text(args.out, json_text.dumps(repair.policy.to_json()))
        notes.append(f"Wrote the policy to {args.out}")
    outputs.print_answer(repair, describe, notes, as_json=args.json)
    return options.status(args, repair.found, repair.caveats)
