"""`spoqpn-ref zx`."""

import argparse
from pathlib import Path

from ..errors import InputError
from ..language.wording import count
from ..report.claims import model_of
from ..report.subject import Audit, Json
from .audited import add_bundle, with_bundle


def configure(parser: argparse.ArgumentParser) -> None:
    add_bundle(parser)
    parser.add_argument("--out", type=Path, required=True, metavar="FOLDER", help="where to write; made if need be")


def run(args: argparse.Namespace) -> int:
    def write(bundle: Json, _: Audit) -> str:
        proofs = bundle["evidence"]["zx"]
        if not (proofs and proofs["terms"]):
            raise InputError(f"{args.bundle}: has no ZX proofs; {_why_none(bundle)}")

        from ..zx.export import export  # imports pyzx, which is slow

        written = export(model_of(bundle), proofs, args.out)
        return f"Wrote {count(len(written), 'file')} to {args.out}"

    return with_bundle(args.bundle, write, args.budget)


def _why_none(bundle: Json) -> str:
    """Says why a bundle has no ZX proofs."""
    question, model = bundle["question"], model_of(bundle)
    if question["classical"]:
        return "a classical question has none"
    if model.attacker_holds_bits:
        return "there are none where the attacker holds bits"
    if question.get("engine") == "paulis":
        return "the paulis engine makes none"
    return "write it again without --no-zx, and with --zx-terms above 0"
