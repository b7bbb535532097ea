"""Small models for the tests, and the audit of a result."""

from pathlib import Path

import spoqpn_audit
import spoqpn_ref
from spoqpn_ref import json_text

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"


def step(before, after="", do="", label="", **more):
    return {"from": before.split(), "to": after.split(), "do": do, "label": label, **more}


def net(marked, secret, /, transitions, **more):
    """A model whose places are those that its transitions name."""
    places = sorted({*marked.split(), *(place for t in transitions.values() for place in t["from"] + t["to"])})
    return spoqpn_ref.build(
        {"places": places, "marked": marked.split(), "secret": secret, "transitions": transitions, **more}
    )


def choice(hidden, plain="", held="q", **more):
    """A hidden choice between two programs on the attacker's qubits. Both show `sent`."""
    transitions = {"hidden": step("start", "end", hidden, "sent"), "plain": step("start", "end", plain, "sent")}
    table = {"qubits": held.split(), "attacker": held.split(), "verify": {"observations": ["sent"]}}
    return net("start", "fired(hidden)", transitions, **table | more)


def audited(answer, *, zx=False, formal=False):
    """The result or repair itself, once the auditor has accepted its bundle."""
    spoqpn_audit.audit(json_text.dumps(spoqpn_ref.bundle(answer, zx=zx, formal=formal)), formal=formal)
    return answer
