"""`spoqpn-ref check`."""

import argparse
import sys
from pathlib import Path

from ..language.reader import load
from ..terminal import console
from ..terminal.models import describe


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Exit status: 0 the model is valid, 2 it is not."
    parser.add_argument("model", type=Path, metavar="MODEL", help="a TOML or JSON model")


def run(args: argparse.Namespace) -> int:
    console.write(sys.stdout, describe(load(args.model), console.style(sys.stdout)))
    return 0
