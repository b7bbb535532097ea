"""`spoqpn-ref formula`."""

import argparse

from .. import experiments
from ..terminal import console
from . import options, outputs


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"Exit status: 0 done, {options.REFUSALS} Where there is no formula, it is 2, with the reason."
    parser.epilog += f" {options.STRICT}"
    options.add_model(parser)
    parser.add_argument(
        "--in", dest="constant", required=True, metavar="NAME", help="the constant: a probability or a weight"
    )
    options.add_question(parser, refused={"robust", "classical", "all", "identify"})
    group = parser.add_argument_group("output")
    form = group.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print the formulas as JSON, in text that sympy reads")
    form.add_argument("--latex", action="store_true", help="print them as LaTeX")
    options.add_strict(group)


def run(args: argparse.Namespace) -> int:
    from ..terminal.formulas import describe, latex  # loads sympy, which --help does not need

    model = options.load_model(args)
    with console.status_line() as progress:
        formula = experiments.formula(model, args.constant, progress=progress, **options.question(args))
    outputs.print_answer(formula, latex if args.latex else describe, [], as_json=args.json)
    return options.status(args, True, formula.caveats)
