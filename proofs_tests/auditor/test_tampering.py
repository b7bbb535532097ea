"""Soundness: a bundle that was changed, or found by a careless search, is refused or still true."""

import json
from collections import Counter
from itertools import count
from random import Random
from unittest.mock import patch

import pytest
from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st

from proofs_tests.auditor.forgeries import FORGERIES, one_value
from proofs_tests.auditor.support import assume_answerable, bundle_of, fate, fewer, results
from proofs_tests.support import answered
from spoqpn_audit import OBLIGATIONS
from spoqpn_ref import SpoqpnError, enforce, verify
from spoqpn_ref.bitsets import bitset, members
from spoqpn_ref.explore.firing import Firings
from spoqpn_ref.explore.reduction import Reduction
from spoqpn_ref.testing import models

seeds = st.integers(0, 2**32)
scheduled = results("random", counters=True) | results("random", loops=True)


@st.composite
def repairs(draw):
    model = draw(models(enforce=True))
    assume_answerable(model, model.question)
    repair = enforce(model, epsilon="1/10", max_rounds=4)
    assume(repair.found and repair.rounds)
    return repair


@pytest.mark.parametrize(
    ("answers", "share"),
    [(results(), 4), (results(loops=True), 6), (results(odds=True), 6), (repairs(), 10), (scheduled, 10)],
    ids=["plain", "loops", "odds", "repairs", "scheduler"],
)
def test_a_changed_bundle_is_refused_or_still_true(answers, share):
    fates = {forgery: Counter() for forgery in FORGERIES}

    @settings(max_examples=settings().max_examples // share)
    @given(answers, seeds)
    def tamper(answer, seed):
        rng = Random(seed)
        written = json.dumps(bundle_of(answer, zx=seed % 4 == 1))
        for forgery in FORGERIES * 4 + [one_value] * 16:
            forgery(rng, bundle := json.loads(written))
            if json.dumps(bundle) != written:
                fates[forgery][fate(bundle)] += 1

    tamper()
    every = sum(fates.values(), Counter())
    assert len(every.keys() & OBLIGATIONS) >= 8
    assert every["misshapen"] + every["too large to tell"] < every.total() / 10
    assert every.total() / 20 < every["true"] < every.total() / 2
    assert all(counts["true"] < counts.total() for counts in fates.values())


def careless_reduction(rng):
    """At one of the first nodes that have a choice, fires any of the enabled transitions."""
    choose, patience = Reduction.choose, count(rng.randrange(3), -1)

    def careless(self, marking, bits, enabled, observation):
        if enabled.bit_count() > 1 and next(patience) == 0:
            return bitset(rng.sample(list(members(enabled)), rng.randint(1, enabled.bit_count())))
        return choose(self, marking, bits, enabled, observation)

    return patch.object(Reduction, "choose", careless)


def careless_forgetting(rng):
    """Now and then forgets a name, dead or not."""
    dying = Firings._dying

    def careless(self, alive, marking):
        return dying(self, alive, marking) | (rng.random() < 0.3) << rng.randrange(len(self.net.names))

    return patch.object(Firings, "_dying", careless)


@pytest.mark.parametrize(("fault", "obligation"), [(careless_reduction, "reduction"), (careless_forgetting, "dead")])
def test_what_a_careless_search_finds_is_refused_or_true(fault, obligation):
    """These bundles are consistent throughout, so only the argument for leaving things out stands in their way."""
    fates = Counter()

    @fewer
    @given(models() | models(loops=True) | models(odds=True), seeds)
    def search(model, seed):
        assume_answerable(model, model.question)
        honest, rng = bundle_of(answered(model)), Random(seed)
        for _ in range(4):
            try:
                with fault(rng):
                    bundle = bundle_of(verify(model, max_nodes=2000))
            except SpoqpnError:
                reject()
            if bundle != honest:
                fates[fate(bundle)] += 1

    search()
    assert fates["true"] and fates[obligation]
