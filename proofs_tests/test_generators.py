"""The properties mean something only if the generated models reach the hard cases, and often.

A model counts here once the simulator has confirmed the engine's answer for it.
"""

from collections import Counter
from contextlib import suppress
from functools import cache
from itertools import combinations
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from proofs_tests.dense.net import DenseNet, dependent
from proofs_tests.dense.simulator import OutOfSteps, simulate
from proofs_tests.oracle import check_claims
from proofs_tests.support import MAX_STEPS
from spoqpn_ref import InputError, LimitError, build, verify
from spoqpn_ref.model.conditions import atoms
from spoqpn_ref.model.programs import Mix, PauliNoise
from spoqpn_ref.testing import models
from spoqpn_ref.testing.dice import Dice
from spoqpn_ref.testing.random_models import random_table
from spoqpn_ref.testing.random_nets import Features

ROUNDING = 1e-6


def first_configurations(net):
    found = {now.normal_form: now for now in net.starts()}
    queue = list(found.values())
    for now in queue:
        if len(queue) > 60:
            break
        queue += [after for after in net.extensions(now) if found.setdefault(after.normal_form, after) is after]
    return queue


def behaviour(model, net, now):
    """For each feature, whether it shows in this configuration."""
    enabled = net.enabled(now)
    pairs = list(combinations(enabled, 2))
    supplied = [t for t in net.transitions if now.marking.issuperset(t.consumes)]
    emitted = {t.name: {after.observation[len(now.observation) :] for after in net.fire(now, t)} for t in enabled}
    silent = [t for t in enabled if () in emitted[t.name]]
    fired = {step.name for step in now.run.steps}
    last_pasts = {step.name: past for step, past in zip(now.run.steps, now.pasts, strict=True)}
    retrying = [t for t in silent if any(after.pasts[-1] == last_pasts.get(t.name) for after in net.fire(now, t))]
    needed = {q for t in net.transitions if t.name not in fired for q in t.program.qubits} | set(model.attacker)
    return {
        "concurrency": any(not dependent(*pair) for pair in pairs),
        "conflict": any(set(t.consumes) & set(u.consumes) for t, u in pairs),
        "a race without a shared place": any(
            dependent(t, u) and {*t.consumes, *t.produces}.isdisjoint({*u.consumes, *u.produces}) for t, u in pairs
        ),
        "contact": any(now.marking.difference(t.consumes) & set(t.produces) for t in supplied),
        "a join": any(len(t.consumes) > 1 for t in enabled),
        "a guarded join": any(len(t.consumes) > 1 and t.guard is not True for t in enabled),
        "a cycle": any(t.name in fired for t in enabled if t not in silent),
        "a guard that blocks": any(t not in enabled and now.marking.isdisjoint(t.produces) for t in supplied),
        "twins": len(set(now.observation)) < len(now.observation),
        "a label that depends on outcomes": any(len(labels) > 1 for labels in emitted.values()),
        "a transition that is silent on some branches": any(len(emitted[t.name]) > 1 for t in silent),
        "noise": any(isinstance(op, PauliNoise | Mix) for t in enabled for op in t.program.operations),
        "a mixed state": np.trace(now.state @ now.state).real < 1 - ROUNDING,
        "a dead qubit": any(t.name in fired and t.program.qubits - needed for t in net.transitions),
        "a dead bit": bool(now.bits.difference(*(t.reads for t in net.transitions if t.name not in fired))),
        "a silent loop": bool(retrying),
        "concurrent silent loops": any(not dependent(*pair) for pair in combinations(retrying, 2)),
    }


def outcome(model, rows):
    """For each feature, whether it shows in the answer."""
    partial = [row for row in rows if ROUNDING < row.leakage < 1 - ROUNDING]
    listed = model.question.observations is not None
    splitting = {atom.kind for atom in atoms(model.secret)} if any(row.secret and row.public for row in rows) else ()
    return {
        "leakage strictly between 0 and 1": bool(partial),
        "leakage below the robust bound": any(row.leakage < row.robust - ROUNDING for row in partial),
        "many terms on three or more qubits": len(model.attacker) > 2
        and any(len(row.secret.terms | row.public.terms) > 2 for row in partial),
        "an observation that is secret only": any(row.secret_only for row in rows),
        "a listed observation with both sides": listed and any(row.secret and row.public for row in rows),
        "a listed observation that cannot happen": any(not (row.secret or row.public) for row in rows),
    } | {f"both sides of a {kind} secret": kind in splitting for kind in ("bit", "place", "marking", "fired")}


@cache
def percentages(loops):
    """Over fixed seeds: what Hypothesis draws moves with its version and with the constants in the source."""
    counts, seeds = Counter(), range(60 if loops else 150)
    for seed in seeds:
        dice = Dice(Random(seed).randrange)
        model = build(random_table(dice, Features(loops=loops)))
        net = DenseNet(model, model.question.never_fire)
        views = [behaviour(model, net, now) for now in first_configurations(net)]
        with suppress(OutOfSteps):
            answer = simulate(model, model.question, every_interleaving=False, max_steps=MAX_STEPS)
            check_claims(model, model.question, verify(model, robust=True).to_json(), answer)
            views.append(outcome(model, answer.rows))
            counts.update({feature for view in views for feature, shows in view.items() if shows})
    return {feature: 100 * number / len(seeds) for feature, number in counts.items()}


@pytest.mark.parametrize(
    ("feature", "percent"),
    [
        ("concurrency", 40),
        ("conflict", 40),
        ("a race without a shared place", 15),
        ("contact", 4),
        ("a join", 10),
        ("a cycle", 8),
        ("a guard that blocks", 10),
        ("twins", 15),
        ("a label that depends on outcomes", 10),
        ("a transition that is silent on some branches", 2),
        ("noise", 10),
        ("a mixed state", 5),
        ("a dead qubit", 15),
        ("a dead bit", 15),
        ("leakage strictly between 0 and 1", 25),
        ("leakage below the robust bound", 15),
        ("many terms on three or more qubits", 4),
        ("an observation that is secret only", 10),
        ("a listed observation with both sides", 10),
        ("a listed observation that cannot happen", 4),
        ("both sides of a bit secret", 3),
        ("both sides of a place secret", 3),
        ("both sides of a marking secret", 3),
        ("both sides of a fired secret", 3),
    ],
)
def test_generated_models_reach(feature, percent):
    assert percentages(loops=False).get(feature, 0) >= percent


@pytest.mark.parametrize(
    ("feature", "percent"),
    [
        ("a silent loop", 50),
        ("concurrent silent loops", 10),
        ("a guarded join", 5),
        ("leakage strictly between 0 and 1", 15),
    ],
)
def test_generated_models_with_loops_reach(feature, percent):
    assert percentages(loops=True).get(feature, 0) >= percent


def test_models_with_rotations_and_odds_often_have_irrational_sides_and_partial_answers():
    texts, partial = [], []
    for seed in range(40):
        features = Features(scope="all", rotations=True, odds=True)
        with suppress(InputError, LimitError):
            result = verify(build(random_table(Dice(Random(seed).randrange), features)))
            texts.append(str(result.to_json()))
            partial += [0 < result.overall.leakage.lower < 1] if result.overall else []
    assert sum("sqrt" in text for text in texts) >= 10
    assert sum(partial) >= 8


@given(st.one_of(models(scope="listed"), models(scope="listed", loops=True)))
def test_the_first_listed_observation_can_happen(model):
    (first,) = verify(model, observations=model.question.observations[0]).observations
    assert first.secret or first.public


def test_leakage_strictly_between_zero_and_one_is_common_under_hypothesis_too():
    partial = []

    @settings(settings.get_profile("ci"), max_examples=120)
    @given(models())
    def record(model):
        partial.append(any(0 < verdict.leakage.lower < 1 for verdict in verify(model).observations))

    record()
    assert sum(partial) >= len(partial) / 6
