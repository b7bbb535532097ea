"""Both programs give a small model exactly the caveats of the definitions, and miss none on a reduced graph alone."""

import json
from random import Random

import pytest

import spoqpn_audit.interleavings
import spoqpn_ref.explore.states
from proofs_tests.dense.caveats import Runs
from proofs_tests.dense.simulator import OutOfSteps
from spoqpn_audit import audit
from spoqpn_ref import InputError, LimitError, bundle, verify
from tests.support import net, step

PROGRAMS = "", "", "", "", "COIN -> m", "COIN(1/3) -> k", "SET not m -> m", "H q", "M q -> m"
LABELS = "", "", "", "", "a", "b", "a{m}", [{"if": "m", "emit": "a"}]
GUARDS = "true", "true", "true", "true", "m", "not m", "k"
WAYS = "01 01 02 12", "00 01 01 10 11 12 02", "00 01 01 11"  # from which of its places to which
DOUBTFUL = 9, 142, 186, 386, 497, 1955, 2985  # seeds whose reduced graphs raise a false alarm
both_engines = pytest.mark.parametrize("engine", ["states", "paulis"])


def random_model(rng):
    """Two or three tokens that mostly keep to their own places. In most nets they can also go back."""
    tokens, transitions = "prs"[: rng.choice([2, 2, 3])], {}
    ways = rng.choice(WAYS).split()
    for i in range(rng.randint(4, 7)):
        moved = [(token, rng.choice(ways)) for token in rng.sample(tokens, rng.choice([1, 1, 1, 2]))]
        before, after = (" ".join(token + way[end] for token, way in moved) for end in (0, 1))
        more = {"if": rng.choice(GUARDS), "weight": rng.choice([1, "1/4"])}
        transitions[f"t{i}"] = step(before, after, rng.choice(PROGRAMS), rng.choice(LABELS), **more)
    keys = {"qubits": ["q"], "bits": ["m", "k"], "prepare": rng.choice(["", "COIN -> k", "COIN -> k; H q"])}
    return net(" ".join(f"{token}0" for token in tokens), rng.choice(["k", "m"]), transitions, **keys)


def random_options(rng, model):
    options = rng.choice([{}, {"depth": rng.randint(1, 3)}, {"observations": None}, {"observations": None}])
    options |= rng.choice([{}, {"finished": True}, {"overall": True}, {"probabilities": {"heads": "k"}}])
    options |= rng.choice([{}, {}, {}, {"scheduler": "random"}, {"observer": "log"}])
    if "observations" in options:
        possible = [each.observation for each in verify(model, classical=True, depth=2).observations]
        options["observations"] = rng.sample(possible, rng.randint(1, min(3, len(possible))))
    return options | {"epsilon": rng.choice([0, "1/4", 1]), "engine": rng.choice(["states", "paulis"])}


def caveats_of(result):
    """The names that the verifier gives, and those that the auditor does."""
    return {each.name for each in result.caveats}, set(audit(json.dumps(bundle(result, zx=False))).caveats)


def compared(seeds):
    """Yields for each seed and program the caveats that apply, those left open, and those that it gives."""
    for seed in seeds:
        model = random_model(rng := Random(seed))
        try:
            result = verify(model, **random_options(rng, model), max_nodes=2000)
            runs = Runs(model, result.question, max_nodes=120)
        except (InputError, LimitError, OutOfSteps):
            continue
        applying, left_open = runs.caveats(passes=result.opaque)
        yield from ((seed, applying, left_open, found) for found in caveats_of(result))


@pytest.fixture
def nothing_is_small(monkeypatch):
    monkeypatch.setattr(spoqpn_ref.explore.states, "SMALL", 0)
    monkeypatch.setattr(spoqpn_audit.interleavings, "SMALL", 0)


def test_a_small_model_has_exactly_its_caveats(seeds=(*range(120), *DOUBTFUL)):
    seen = set()
    for seed, applying, left_open, found in compared(seeds):
        assert applying <= found <= applying | left_open, seed
        seen |= applying
    assert seen == {"odds", "vacuous", "unsettled", "choices", "cut", "listed"}


@pytest.mark.usefixtures("nothing_is_small")
def test_a_reduced_graph_alone_misses_none(seeds=(*range(120, 180), *DOUBTFUL)):
    alarms = set()
    for seed, applying, left_open, found in compared(seeds):
        assert applying <= found, seed
        alarms |= found - applying - left_open
    assert alarms >= {"unsettled", "choices"}


@both_engines
@pytest.mark.usefixtures("nothing_is_small")
def test_a_trap_that_leaves_the_list_after_the_label_that_goes_first(engine):
    """Each listed log needs `a`, so it fires first. After it `b` is out of scope, but `b` alone begins a listed log."""
    transitions = {"a": step("p", label="a"), "b": step("r", "s", label="b"), "idle": step("s", "s")}
    result = verify(net("p r", "true", transitions), observations=["a", "b; a"], engine=engine)
    assert caveats_of(result) == ({"unsettled"}, {"unsettled"})


@both_engines
@pytest.mark.parametrize(("weight", "expected"), [(1, set()), (2, {"choices"})])
def test_a_coin_that_is_uneven_only_after_a_concurrent_choice(engine, weight, expected):
    """Heads weighs more on the left and tails on the right. They are even before the choice, where the graph tosses."""
    transitions = {"toss": step("p", "q", "COIN -> k"), "left": step("r", "s"), "right": step("r", "t")}
    for side, heavy in ("s", "k"), ("t", "not k"):
        transitions[f"heavy_{side}"] = step(f"q {side}", weight=weight, **{"if": heavy})
        transitions[f"light_{side}"] = step(f"q {side}", **{"if": f"not {heavy}"})
    result = verify(net("p r", "k", transitions, bits=["k"]), overall=True, engine=engine)
    assert Runs(result.model, result.question, 50).caveats(passes=True)[0] == expected
    assert caveats_of(result) == (expected, expected)


@both_engines
@pytest.mark.parametrize(("chance", "expected"), [("1/2", {"choices"}), ("0", set())])
def test_an_outcome_that_would_pass_the_depth_is_followed_by_nothing(engine, chance, expected):
    alarm = step("q", "", f"COIN({chance}) -> m", [{"if": "m", "emit": "alarm"}])
    model = net("p", "true", {"hello": step("p", "q", label="hello"), "alarm": alarm}, bits=["m"])
    result = verify(model, probabilities={"alarm": "m"}, depth=1, engine=engine)
    assert Runs(model, result.question, 50).caveats(passes=False)[0] == expected
    assert caveats_of(result) == (expected, expected)
