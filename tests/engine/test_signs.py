"""What a reduced graph says of the caveats, against the graph that leaves nothing out."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from spoqpn_ref import SpoqpnError, verify
from spoqpn_ref.endless.budget import worth
from spoqpn_ref.endless.nodes import EndlessSearch
from spoqpn_ref.explore.indexed_net import IndexedNet
from spoqpn_ref.explore.signs import signs
from spoqpn_ref.verification.engines import explore
from tests.support import net, step

ENGINES = "states", "paulis"
PROGRAMS = "", "", "", "COIN -> m", "SET not m -> m", "SET true -> m", "H q", "M q -> m"
LABELS = "", "", "", "a", "b", [{"if": "m", "emit": "a"}]


def tangle(chance):
    """Two tokens, each on three places of its own, and steps that may need both."""
    transitions = {}
    for i in range(chance.randint(3, 6)):
        tokens = chance.choice(["p", "p", "r", "r", "pr"])
        before, after = (" ".join(f"{token}{chance.choice(places)}" for token in tokens) for places in ("0011", "0112"))
        more = {"if": chance.choice(["true"] * 4 + ["m", "not m"]), "weight": chance.choice([1, 1, "1/3"])}
        transitions[f"t{i}"] = step(before, after, chance.choice(PROGRAMS), chance.choice(LABELS), **more)
    return net("p0 r0", "m", transitions, qubits=["q"], bits=["m"])


def can_get_stuck(model, depth):
    """By following every order of firing, as the classical question does."""
    search = EndlessSearch(IndexedNet(model, model.question), True, worth(10**5))
    search.complete()
    silent = {node: {edge.target for edge in search.expand(node) if not edge.label} for node in search.nodes}
    settling = {node for node in search.nodes if not silent[node]}
    while more := {node for node in search.nodes if silent[node] & settling} - settling:
        settling |= more
    reached = [(search.nodes[number], 0) for number in search.start.targets]
    for node, events in reached:
        after = {(edge.target, events + bool(edge.label)) for edge in search.expand(node)}
        reached += [each for each in after if each[1] <= depth and each not in reached]
    return any(node not in settling for node, _ in reached)


def sign(model, name, **options):
    found = signs(explore(model, replace(model.question, **options)))
    return next((each for each in found if each.name == name), None)


def test_a_run_that_cannot_settle_is_never_missed_and_never_invented(seeds=range(120)):
    seen = set()
    for seed in seeds:
        model = tangle(random.Random(seed))
        stuck = can_get_stuck(model, 2)
        for engine in ENGINES:
            try:
                found = sign(model, "unsettled", engine=engine, depth=2, finished=seed % 2 == 0)
            except SpoqpnError:
                continue
            assert found if stuck else not (found and found.certain), (seed, engine)
            seen.add((stuck, found and found.certain))
    assert seen >= {(True, True), (False, None)}


@pytest.mark.parametrize("engine", ENGINES)
def test_a_loop_that_only_a_labelled_step_can_end_is_not_hidden_by_firing_that_first(engine):
    transitions = {"idle": step("p", "p", weight="1/2"), "call": step("a", "b", label="call"), "stop": step("b p")}
    assert sign(net("a p", "true", transitions), "unsettled", engine=engine, finished=True)


@pytest.mark.parametrize(
    ("engine", "gates", "certain"), [("states", "H q", True), ("paulis", "H q", True), ("paulis", "H q; T q", False)]
)
def test_a_loop_that_keeps_only_part_of_the_state_is_not_hidden_by_its_exit(engine, gates, certain):
    again = step("a", "a", "M q -> m", weight="1/2", **{"if": "m"})
    model = net("a", "true", {"again": again}, qubits=["q"], bits=["m"], prepare=f"{gates}; SET true -> m")
    assert sign(model, "unsettled", engine=engine).certain == certain


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("after_tails", "distorted"), [(1, True), (2, False)])
def test_a_choice_distorts_a_coin_unless_it_follows_both_sides_alike(engine, after_tails, distorted):
    transitions = {"toss": step("a", "b", "COIN -> m"), "retry": step("b", "b", weight="1/2", **{"if": "m"})}
    transitions |= {"heads": step("b", **{"if": "m"}), "tails": step("b", weight=after_tails, **{"if": "not m"})}
    found = sign(net("a", "m", transitions, bits=["m"]), "choices", engine=engine, overall=True)
    assert (found and found.example.steps[-1].name) == ("toss" if distorted else None)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_shares_concerned(engine):
    transitions = {
        "hello": step("a", "b", "COIN(1/4) -> m; COIN(1/3) -> n", "hello"),
        "more": step("b", label="more", **{"if": "m"}),
        "idle": step("b", "b", **{"if": "n and not m"}),
    }
    model = net("a", "m", transitions, bits=["m", "n"], verify={"overall": True, "scheduler": "random"})
    assert sign(model, "unsettled", engine=engine).share == Fraction(1, 4)
    assert sign(model, "cut", engine=engine, depth=1).share == Fraction(1, 3)
    listed = verify(model, engine=engine, observations="hello").question.observations
    assert sign(model, "listed", engine=engine, observations=listed).share == Fraction(1, 2)
