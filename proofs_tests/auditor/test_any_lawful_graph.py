"""The proof in docs/bundle.md, tried: whatever graph the rules allow has the same sums.

The prover asks the auditor's own rules what it may leave out, so a rule that allows too much shows as a changed sum.
"""

import json
from collections import Counter
from random import Random

import pytest
from hypothesis import given, reject
from hypothesis import strategies as st

from proofs_tests.auditor.prover import MAX_NODES, RandomProver, TooLarge, net_of
from proofs_tests.auditor.support import bundle_of, fewer, refusal
from spoqpn_ref import SpoqpnError, verify
from spoqpn_ref.testing import models


@pytest.mark.parametrize("kind", [{"loops": True}, {"loops": True, "odds": True}], ids=["plain", "odds"])
def test_any_graph_that_the_rules_allow_proves_the_same_claims(kind):
    choices = Counter()

    @fewer
    @given(models(**kind), st.integers(0, 2**32))
    def prove(model, seed):
        try:
            bundle = bundle_of(verify(model, max_nodes=MAX_NODES, engine="states"))
        except SpoqpnError:
            reject()
        names = model.places + model.qubits + model.bits
        for attempt in range(2):
            net = net_of(json.loads(bundle["model"]["text"]), bundle["question"], bundle["format"])
            prover = RandomProver(net, names, Random(seed + attempt), choices)
            try:
                bundle["evidence"]["graph"] = prover.graph() | {"weights": prover.weights()}
            except TooLarge:
                reject()
            assert refusal(bundle) is None

    prove()
    assert (+choices).keys() == {"subset", "subset with a sleeper", "dead name kept", "copy", "cycle"}
