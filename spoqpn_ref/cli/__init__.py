"""`spoqpn-ref`: picks the command, and turns refusals into exit statuses.

Each command is a module of this package, with `configure` for its options and `run`. They share `options` for reading a
question, `outputs` for writing an answer, and `audited` for starting from a bundle. They compute nothing themselves.
"""

import argparse
import gc
import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from typing import NoReturn

from ..errors import InputError, LimitError
from ..language.wording import printable
from ..terminal import console
from ..version import __version__

_COMMANDS = {
    "verify": ("verify", "say exactly how much a model leaks"),
    "enforce": ("enforce", "find a policy that makes a model opaque"),
    "sweep": ("sweep", "verify over a grid of constants, or find a threshold"),
    "formula": ("formula", "give the leakage as a function of a constant"),
    "expand": ("expand", "write a model out without its constants and repetitions"),
    "check": ("check", "validate and summarize a model without exploring it"),
    "example": ("example", "list the examples, or print one"),
    "import": ("import_model", "make a model from a PNML net, an .fsm automaton, or Stim or OpenQASM circuits"),
    "report": ("report", "audit a bundle and make an HTML page of it"),
    "zx": ("zx", "write a bundle's ZX diagrams as pyzx JSON and TikZ"),
}
_EPILOG = """\
a first result:
  spoqpn-ref example repeater > repeater.toml
  spoqpn-ref verify repeater.toml --emit-cert
  spoqpn-audit bundle.json

exit status: 0 opaque or done, 1 not opaque or no policy found, 2 bad input,
3 a stated limit was reached, 4 an internal error, 5 a caveat under --strict"""


def main(argv: Sequence[str] | None = None) -> int:
    """Runs one command, and returns its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    thresholds = gc.get_threshold()
    gc.set_threshold(2_000_000)  # importing and searching make many objects and little garbage
    try:
        args = _parser(words[0] if words else None).parse_args(words)
        status: int = args.run(args)
        return status
    except InputError as error:
        return _fail(2, f"error: {error}")
    except LimitError as error:
        return _fail(3, f"limit reached: {error}")
    except MemoryError:
        return _fail(3, "limit reached: out of memory. Ask about less, or lower --max-nodes")
    except KeyboardInterrupt:
        return _fail(130, "interrupted")
    except Exception as error:
        return _fail(4, f"internal error: {error!r}. Please report it, with the model and the command")
    finally:
        gc.set_threshold(*thresholds)
        if argv is None:
            gc.freeze()  # the process is about to end, and need not look through the graph for garbage first


class _Parser(argparse.ArgumentParser):
    """A parser whose errors cannot drive the terminal."""

    def error(self, message: str) -> NoReturn:
        """Exits with the usage, after spelling out control characters.

        The message may repeat an argument, such as a file's name.
        """
        super().error(printable(message))


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    """Builds the parser of the command line.

    Only the chosen command's module is loaded, since some are slow to import.
    """
    # argparse tries each option out on a formatter. To ask for the terminal's width it would load shutil, which takes
    # longer than all the rest here, so the real formatters come last.
    trial = partial(argparse.HelpFormatter, width=80)
    parser = _Parser(
        prog="spoqpn-ref",
        description="Exact, certified opacity verification for quantum Petri nets.",
        epilog=_EPILOG,
        formatter_class=trial,
    )
    parser.add_argument("--version", action="version", version=f"spoqpn-ref {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, (module_name, summary) in _COMMANDS.items():
        if chosen in _COMMANDS and name != chosen:
            continue
        # Without abbreviations, a new option can never break a script.
        command = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            allow_abbrev=False,
            formatter_class=trial,
        )
        if name == chosen:
            module = import_module(f".{module_name}", __name__)
            module.configure(command)
            command.set_defaults(run=module.run)
        command.formatter_class = argparse.HelpFormatter
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    return parser


def _fail(status: int, message: str) -> int:
    console.say(sys.stderr, message)
    return status
