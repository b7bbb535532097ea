"""Honest bundles, and ways to spoil them."""

import json
from functools import cache

import pytest

import spoqpn_ref
from spoqpn_audit import Rejected, audit

# |+> against |0>: two terms, an irrational leakage.
ROTATE = """
places = ["start", "chosen"]
marked = ["start"]
qubits = ["q"]
attacker = ["q"]
secret = "fired(rotate)"
[transitions]
rotate = { from = ["start"], to = ["chosen"], do = "H q" }
leave = { from = ["start"], to = ["chosen"] }
send = { from = ["chosen"], label = "sent" }
[verify]
observations = ["sent"]
"""

# Two rounds: a structural one that disables `reject`, then a mask.
REPAIRABLE = """
places = ["start", "hidden", "plain", "end"]
marked = ["start"]
qubits = ["q"]
attacker = ["q"]
secret = "fired(hide)"
[transitions]
hide = { from = "start", to = "hidden", do = "X q" }
show = { from = "start", to = "plain" }
reject = { from = "hidden", to = "end", label = "fail" }
accept = { from = "hidden", to = "end", label = "done" }
deliver = { from = "plain", to = "end", label = "done" }
[verify]
epsilon = "1/10"
observations = ["done", "fail"]
[enforce]
controllable = { reject = 1, hide = 10, deliver = 3 }
must_observe = ["done"]
must_reach = ["fired(hide)"]
masks.blur = { do = "MIX q", cost = 2, tunable = true }
masks.flip = { do = "Z q", cost = 50 }
"""


def net(transitions, *, marked="a", secret=False, **keys):
    """A JSON model from `name: (from, to, other keys)`, whose places are single letters."""
    places = sorted({place for before, after, _ in transitions.values() for place in before + after} | set(marked))
    table = {name: {"from": list(a), "to": list(b), **more} for name, (a, b, more) in transitions.items()}
    return json.dumps({"places": places, "marked": list(marked), "secret": secret, "transitions": table, **keys})


@cache
def _written(command, text, options, zx):
    answer = getattr(spoqpn_ref, command)(spoqpn_ref.loads(text), **json.loads(options))
    return json.dumps(spoqpn_ref.bundle(answer, zx=zx))


def honest(text, command="verify", *, zx=False, **options):
    """A fresh copy of the verifier's bundle, which the auditor accepts."""
    written = _written(command, text, json.dumps(options), zx)
    audit(written)
    return json.loads(written)


def changed(bundle, path, value):
    """Sets the value at a path such as `claims.observations.0.opaque`."""
    *parents, last = (int(key) if key.isdigit() else key for key in path.split("."))
    container = bundle
    for key in parents:
        container = container[key]
    container[last] = value
    return bundle


def with_graph(bundle, nodes, weights=None, start=(0,)):
    graph = {"start": {"forget": [], "to": list(start)}, "nodes": nodes, "weights": weights or {}}
    return changed(bundle, "evidence.graph", graph)


def go(name, *to, forget=()):
    return [name, list(forget), list(to)]


def exactly(value):
    return {"lower": value, "upper": value}


def assert_rejected(bundle, obligation, reason):
    with pytest.raises(Rejected) as caught:
        audit(json.dumps(bundle))
    assert (caught.value.obligation, reason in caught.value.reason) == (obligation, True), caught.value


def as_format_3(bundle):
    """A bundle of format 2, with the further keys at their defaults."""
    bundle["question"] |= {"scheduler": None, "identify": []}
    bundle["evidence"]["identify"] = None
    if bundle["question"]["engine"] == "paulis":
        bundle["evidence"]["graph"]["solution"] = None
    return bundle | {"format": 3}
