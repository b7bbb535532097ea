"""The files and the text that the commands write."""

import argparse
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from .. import json_text
from ..errors import InputError
from ..files import check_output, write_text
from ..language.wording import count, printable
from ..progress import Progress
from ..terminal import caveats, console
from ..verification.results import Result
from . import options

if TYPE_CHECKING:
    from ..enforcement.results import Repair

_Answer = TypeVar("_Answer", bound=caveats.Answer)


def check(args: argparse.Namespace, also_writes: Path | None = None, also_reads: Path | None = None) -> None:
    """Refuses outputs that cannot be written, before any work can be lost to a mistyped path."""
    options.proofs(args)
    if args.report:
        from ..report.extra import require_extra

        require_extra()
    paths = [path for path in (args.emit_cert, args.report, also_writes) if path]
    for path in paths:
        check_output(path, [args.model, also_reads])
    if len(set(map(os.path.realpath, paths))) < len(paths):
        raise InputError("two outputs have the same file name, so one would overwrite the other")


def write_files(answer: "Result | Repair", args: argparse.Namespace, progress: Progress) -> list[str]:
    """Writes the bundle and the report that were asked for, and returns what to tell the user of them."""
    if not (args.emit_cert or args.report):
        return []
    from .. import api
    from ..terminal import shell

    notes, bundle = [], None
    if args.emit_cert and (isinstance(answer, Result) or answer.found):
        bundle = api.bundle(answer, progress=progress, **options.proofs(args))
        write_text(args.emit_cert, json_text.dumps(bundle))
        audit = shell.command("spoqpn-audit", args.emit_cert) + " --formal" * args.formal
        notes.append(f"Wrote {args.emit_cert}{_proofs_note(bundle)}. Check it: {audit}")
    if args.report:
        if bundle:
            from ..report.page import certified_page

            write_text(args.report, certified_page(answer, progress, bundle, args.emit_cert.name))
        else:
            api.write_report(answer, args.report, zx=not args.no_zx, progress=progress)
        notes.append(f"Wrote the report to {args.report}")
    return notes


def _proofs_note(bundle: dict[str, Any]) -> str:
    """Says which proofs a bundle has, such as ", with ZX proofs of 2 terms"; empty if none."""
    proofs = ["the kernel's evidence"] if "kernel" in bundle["evidence"] else []
    if (zx := bundle["evidence"]["zx"]) is not None:
        left = f" ({zx['left']:,} left; see --zx-terms)" if zx["left"] else ""
        proofs.append(f"ZX proofs of {count(len(zx['terms']), 'term')}{left}")
    return f", with {' and '.join(proofs)}" if proofs else ""


def warn(answer: caveats.Answer, *, shown: bool) -> None:
    """Puts the warnings on standard error, and the caveats too unless they are `shown` on standard output."""
    for warning in caveats.to_warn(answer, shown=shown):
        console.warn(warning)


def print_answer(
    answer: _Answer, describe: Callable[[_Answer, console.Style], str], notes: list[str], *, as_json: bool
) -> None:
    """Prints the answer as JSON, or as text followed by the notes."""
    warn(answer, shown=not as_json)
    if as_json:
        console.write(sys.stdout, json_text.dumps(answer.to_json()))
    else:
        closing = "".join(f"{printable(line)}\n" for line in ["", *notes]) if notes else ""
        console.write(sys.stdout, describe(answer, console.style(sys.stdout)) + closing)
