"""Reading and auditing a bundle, for the commands that start from one."""

import argparse
import json
import sys
from collections.abc import Callable
from hashlib import sha256
from pathlib import Path

from spoqpn_audit import OBLIGATIONS, Limit, Rejected, Unreadable, audit
from spoqpn_audit.cli import factor, read

from ..errors import InputError, LimitError
from ..language.wording import printable
from ..model.caveats import Caveat
from ..report.subject import Audit, Json
from ..terminal import console
from .options import REFUSALS


def add_bundle(parser: argparse.ArgumentParser) -> None:
    """Adds the arguments of a command that starts from a bundle."""
    parser.epilog = (
        "Exit status: 0 done, be the verdict opaque or not; 1 the auditor rejected the bundle, and nothing was "
        f"written; {REFUSALS}"
    )
    parser.add_argument("bundle", type=Path, metavar="BUNDLE", help="a file written by --emit-cert")
    parser.add_argument("--budget", type=factor, default=1, metavar="N", help="allow the audit N times its usual work")


def with_bundle(path: Path, use: Callable[[Json, Audit], str], budget: int) -> int:
    """Audits a bundle. Calls `use` only if the auditor accepts, and prints what it returns. Gives the exit status."""
    name = printable(str(path))
    try:
        content = read(str(path), "bytes in a bundle")
        accepted = audit(content, budget=budget)
    except Rejected as error:
        console.say(sys.stderr, f"rejected: {name}: {printable(str(error))}\nNothing was written.")
        return 1
    except Unreadable as error:
        reason = printable(str(error).removeprefix(f"{path}: "))
        raise InputError(f"{name}: not a readable bundle: {reason}") from None
    except Limit as error:
        raise LimitError(f"{name}: the auditor stopped at {error}") from None
    obligations = {each: OBLIGATIONS[each] for each in accepted.obligations}
    digest = sha256(content).hexdigest()
    caveats = tuple(Caveat(name, accepted.caveat_messages[name]) for name in accepted.caveats)
    findings = Audit(digest, obligations, tuple(accepted.parts), tuple(accepted.departures), caveats)
    done = use(json.loads(content.decode("utf-8-sig")), findings)
    console.say(sys.stdout, f"The auditor accepted {name}. {printable(done)}")
    return 0
