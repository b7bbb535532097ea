"""`spoqpn-ref example`."""

import argparse
import sys

from .. import examples
from ..terminal import console


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "To start from one: spoqpn-ref example repeater > repeater.toml"
    parser.add_argument("name", nargs="?", metavar="NAME", help="the example to print; without it, all are listed")


def run(args: argparse.Namespace) -> int:
    if args.name is None:
        summaries = examples.names()
        width = max(map(len, summaries))
        console.write(sys.stdout, "".join(f"{name:<{width}}  {summary}\n" for name, summary in summaries.items()))
    else:
        console.write_file_text(examples.text(args.name))
    return 0
