"""Soundness for the paulis engine: a bundle that was changed is refused, or the dense simulator finds it still true."""

import json
from collections import Counter
from dataclasses import replace
from random import Random

from hypothesis import given, reject, settings
from hypothesis import strategies as st

from proofs_tests.auditor.forgeries import another_model, another_question, one_value, prune
from proofs_tests.auditor.support import assume_answerable, bundle_of, fate, refusal
from proofs_tests.support import answered
from spoqpn_ref import LimitError
from spoqpn_ref.testing import models


def one_edge(rng, bundle):
    """An edge is dropped, or gets another value of one bit."""
    graph = bundle["evidence"]["graph"]
    listed = [move[2:] for moves in graph["nodes"] for move in moves if move[1:] and move[2]]
    to, values = rng.choice([*listed, (graph["start"]["to"], graph["start"]["values"])])
    at = rng.randrange(len(to))
    if rng.random() < 0.7:
        del to[at], values[at]
        prune(graph)
    else:
        values[at] = "".join(rng.choice("01") for _ in values[at])


def one_bit_less(rng, bundle):
    """A control bit is treated as a register."""
    if control := bundle["evidence"]["graph"]["control"]:
        control.remove(rng.choice(control))


def another_step(rng, bundle):
    """The model gains a step that is not Clifford, and may change little or nothing."""
    table = json.loads(bundle["model"]["text"])
    transition = rng.choice(list(table["transitions"].values()))
    step = rng.choice(["T", "R_X(pi/6)", "R_Y(2*asin(1/1000))", "AMPLITUDE_DAMP(1/1000)", "AMPLITUDE_DAMP(0)"])
    lines = transition.get("do", [])
    lines = [lines] if isinstance(lines, str) else lines
    lines.insert(rng.choice([0, len(lines)]), f"{step} {rng.choice(table['qubits'])}")
    transition["do"] = lines
    bundle["model"]["text"] = json.dumps(table)


KINDS = st.fixed_dictionaries({"loops": st.booleans(), "counters": st.booleans()})
FORGERIES = [one_value, one_edge, one_bit_less, another_step, another_model, another_question]


def test_a_changed_bundle_is_refused_or_still_true():
    fates = {forgery: Counter() for forgery in FORGERIES}

    @settings(max_examples=settings().max_examples // 8)
    @given(KINDS, st.data(), st.integers(0, 2**32))
    def tamper(kind, data, seed):
        model = data.draw(models(rotations=True, enforce=True, **kind))
        # Under the scheduler, a loop with rotations can take a minute to solve.
        options = {"scheduler": "random"} if seed % 2 and not kind["loops"] else {}
        assume_answerable(model, replace(model.question, **options))
        try:
            honest, rng = bundle_of(answered(model, engine="paulis", **options)), Random(seed)
        except LimitError:
            reject()
        assert refusal(honest) is None
        for forgery in FORGERIES * 2:
            forgery(rng, bundle := json.loads(json.dumps(honest)))
            if bundle != honest:
                fates[forgery][fate(bundle)] += 1

    tamper()
    every = sum(fates.values(), Counter())
    assert {"control", "impossible", "sides", "true"} <= every.keys()
    assert every["misshapen"] + every["too large to tell"] < every.total() / 10
    assert all(counts["true"] < counts.total() for counts in fates.values())
