"""What `--formal` adds to a verification and to its audit."""

from pathlib import Path
from typing import NamedTuple

import spoqpn_ref
from spoqpn_ref import examples

from .families import FAMILIES
from .processes import measure, unit
from .tables import at_most, header, row
from .whole_runs import Bench

SLOWEST = 3  # of the examples, to be shown


class Formal(NamedTuple):
    """What a model takes with the kernel's evidence: the audit in units, both programs in seconds, and the bundle."""

    units: float
    audit: float
    verify: float
    megabytes: float
    name: str
    model: Path


def kernel(bench: Bench) -> None:
    """Times chain 100 and every example that the kernel covers, and shows the repeater and the slowest."""
    bundle = bench.folder / "formal.json"

    def timed(name: str, model: Path, *options: str) -> Formal:
        status = int(spoqpn_ref.verify(spoqpn_ref.load(model)).to_json().get("opaque") is False)
        verify = measure("spoqpn-ref", "verify", model, "--no-zx", *options, "--emit-cert", bundle, status=status)
        audit = measure("spoqpn-audit", bundle, *options)
        return Formal(audit.seconds / unit(), audit.seconds, verify.seconds, bundle.stat().st_size / 10**6, name, model)

    found = {}
    for name in examples.names().keys() - {"endless-repeater"}:
        (model := bench.folder / f"{name}.toml").write_text(examples.text(name), encoding="utf-8")
        found[name] = timed(name, model, "--formal")
    chain = timed("chain 100", bench.write("chain", FAMILIES["chain"](100).model), "--formal")
    header("model", "verify s", "audit s", "audit units", "of which the kernel adds", "bundle MB")
    for each in found.pop("repeater"), *sorted(found.values(), reverse=True)[:SLOWEST], chain:
        added = each.units - timed(each.name, each.model).units
        row(
            each.name,
            f"{each.verify:.2f}",
            f"{each.audit:.2f}",
            at_most(each.units, 30),
            at_most(added, 1 if each.name == "repeater" else 20),
            f"{each.megabytes:.2f}",
        )
