"""The command line. It only presents what `audit` returns or raises."""

import argparse
import atexit
import gc
import json
import os
import sys
from functools import partial
from typing import TextIO

from . import __version__, audit
from .core.errors import Limit, Rejected, Unreadable, limit
from .core.input.bundle import Json
from .progress import progress_line
from .report import describe

CAVEAT = 5
BLANKS = "\u115f\u1160\u2800\u3164\uffa0"  # printable and no white space, yet invisible
EPILOG = """exit status:
  0  accepted: every claim is proved, be the verdict opaque or not
  1  rejected: the report names the obligation that fails, and where
  2  not a readable bundle
  3  a stated limit was reached
  4  an internal error
  5  with --strict, in place of 0: accepted, but with a caveat
for several bundles, the highest of theirs, and 5 only if all are accepted

example:
  spoqpn-ref verify model.toml --emit-cert bundle.json
  spoqpn-audit bundle.json --model model.toml"""


def read(path: str, what: str) -> bytes:
    """A file's bytes, up to the limit on `what`."""
    content = bytearray()
    try:
        with open(path, "rb") as file:
            while chunk := file.read(1 << 20):
                content += chunk
                limit(len(content), what)
    except OSError as error:
        raise Unreadable(f"{path}: {error.strerror}") from None
    return bytes(content)


def harmless(line: str) -> str:
    """A line made safe to print: text from a bundle must not start a line, make one wrap or steer the terminal."""
    line = " ".join((line if len(line) <= 400 else f"{line[:250]} ... {line[-145:]}").split())
    escaped = "".join(c if c.isprintable() and c not in BLANKS else ascii(c)[1:-1] for c in line)
    encoding = getattr(sys.stdout, "encoding", None) or "ascii"
    return escaped.encode(encoding, "backslashreplace").decode(encoding)


def write(path: str, text: str) -> None:
    """Writes the file of `--coq`."""
    try:
        with open(path, "w", encoding="utf-8", newline="") as file:
            file.write(text)
    except OSError as error:
        raise Unreadable(f"{path}: {error.strerror}") from None


def outcome(file: str, options: argparse.Namespace) -> tuple[int, Json, list[str]]:
    """The exit status, the JSON report and the lines for a person."""
    try:
        model = None if options.model is None else read(options.model, "bytes in a model")
        with progress_line() as progress:
            bundle, coq = read(file, "bytes in a bundle"), partial(write, options.coq) if options.coq else None
            acceptance = audit(bundle, model, budget=options.budget, progress=progress, formal=options.formal, coq=coq)
        return 0, {"accepted": True, **acceptance._asdict(), **vars(acceptance)}, describe(acceptance, options.model)
    except Rejected as error:
        report = {"accepted": False, "obligation": error.obligation, "where": error.where, "reason": error.reason}
        return 1, report, [f"rejected: {error}"]
    except Unreadable as error:
        status, kind, reason = 2, "unreadable", str(error)
    except (Limit, MemoryError) as error:
        status, kind, reason = 3, "limit", str(error) or "out of memory"
    except Exception as error:
        status, kind, reason = 4, "internal error", f"{type(error).__name__}: {error}"
    return status, {"accepted": False, "error": kind, "reason": reason}, [f"{kind}: {reason}"]


def say(text: str, stream: TextIO) -> None:
    """Prints a text. A reader that has gone, as `| head` does, must not change the exit status."""
    try:
        print(text, file=stream, flush=True)
    except OSError:
        with open(os.devnull, "wb") as nowhere:  # so that the last flush, at exit, succeeds
            os.dup2(nowhere.fileno(), stream.fileno())


def check(file: str, options: argparse.Namespace) -> int:
    """Audits one bundle, prints the outcome and returns the status."""
    thresholds = gc.get_threshold()
    gc.set_threshold(100_000, 1_000_000)  # what does not die young lives until the end
    try:
        status, report, lines = outcome(file, options)
    finally:
        gc.set_threshold(*thresholds)
    if len(options.bundles) > 1:
        report, lines = {"bundle": file, **report}, [lines[0], f"bundle: {file}", *lines[1:]]
        gc.collect()
    if options.json:
        say(json.dumps(report), sys.stdout)
    else:
        text = "\n  ".join(map(harmless, lines))
        if status:  # a refusal quotes the bundle, and a terminal may wrap it just before any word
            text = text.replace("accepted", r"\x61ccepted")
        say(text, sys.stdout if status < 2 else sys.stderr)
    return CAVEAT if options.strict and report.get("caveats") else status


def factor(text: str) -> int:
    """The argument of --budget."""
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("expected a whole number from 1 up")
    return int(text)


def main(argv: list[str] | None = None) -> int:
    """Runs the command, and returns its exit status."""
    parser = argparse.ArgumentParser(
        prog="spoqpn-audit",
        description="Check every claim of a spoqpn-ref bundle against the model's own text.",
        epilog=EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("bundles", metavar="BUNDLE", nargs="+", help="a file written by --emit-cert")
    parser.add_argument("--model", metavar="FILE", help="also check that each bundle is about this model")
    parser.add_argument("--json", action="store_true", help="print each report as a JSON object, on one line")
    parser.add_argument("--strict", action="store_true", help="exit with 5 if an accepted bundle has a caveat")
    parser.add_argument("--formal", action="store_true", help="reject a bundle that the proved kernel cannot check")
    parser.add_argument("--coq", metavar="FILE.v", help="also write the claims as a theorem for coqc; implies --formal")
    parser.add_argument("--budget", metavar="N", type=factor, default=1, help="allow N times the work and memory")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    options = parser.parse_intermixed_args(argv)
    if options.coq is not None and (not options.coq.endswith(".v") or len(options.bundles) > 1):
        parser.error("--coq takes a file whose name ends in .v, and one bundle")
    atexit.register(gc.freeze)  # so that the end of the process does not take all objects apart
    try:
        statuses = [check(file, options) for file in options.bundles]
    except KeyboardInterrupt:
        return 130
    refusals = [status for status in statuses if status not in (0, CAVEAT)]
    if len(statuses) > 1 and not options.json:
        say(f"{len(statuses) - len(refusals)} of {len(statuses)} bundles are accepted", sys.stdout)
    return max(refusals or statuses)
