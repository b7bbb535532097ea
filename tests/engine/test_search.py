"""Loops, limits, warnings, and the sizes of graphs."""

import json
import random
from fractions import Fraction

import pytest

from benchmarks.families import FAMILIES, has_leakage, parallel
from spoqpn_ref import InputError, LimitError, build, verify
from spoqpn_ref.explore import linear, observations
from spoqpn_ref.language.reader import plain_text
from spoqpn_ref.posterior import classes
from spoqpn_ref.quantum import mixtures
from tests.support import audited, choice, net, step


def plain(table):
    return json.loads(plain_text(build(table), "json"))


def shuffled(table, seed):
    table, chance = plain(table), random.Random(seed)
    lists = {key: chance.sample(table[key], len(table[key])) for key in ("places", "marked", "qubits") if key in table}
    transitions = chance.sample(list(table["transitions"].items()), len(table["transitions"]))
    return build(table | lists | {"transitions": dict(transitions)})


@pytest.mark.parametrize("family", FAMILIES)
def test_families_have_their_closed_forms(family):
    case = FAMILIES[family](3)
    assert has_leakage(case, audited(verify(shuffled(case.model, 0))).leakage.to_json())


@pytest.mark.parametrize("family", ["calibration", "chain", "parallel", "retries"])
def test_graphs_grow_linearly_in_any_order_of_declaration(family):
    nodes = {size: len(verify(shuffled(FAMILIES[family](size).model, size)).graph.nodes) for size in (4, 12)}
    assert nodes[12] < 4 * nodes[4]


def test_equal_heralds_are_not_interleaved():
    table = plain(parallel(12).model)
    distinct = verify(build(table))
    for transition in table["transitions"].values():
        transition["label"] = transition.get("label", "").rstrip("_0123456789")
    table["verify"]["observations"] = f"({' || '.join(['link'] * 13)}); done"
    equal = audited(verify(build(table)))
    assert (equal.leakage, len(equal.graph.nodes)) == (distinct.leakage, len(distinct.graph.nodes))


def test_a_long_chain_needs_no_recursion():
    assert str(audited(verify(build(FAMILIES["calibration"](3000).model))).leakage) == "1/2"


def spinning(**spin):
    return net("a", "fired(spin)", {"spin": step("a", "a", **spin), "leave": step("a", "b")})


def test_a_loop_is_summed_exactly():
    (verdict,) = audited(verify(spinning(weight="999/1000"))).observations
    assert (verdict.secret.weight, verdict.public.weight) == (999, 1)


@pytest.mark.parametrize("weight", [1, "1001/1000"])
def test_a_loop_without_a_finite_sum_is_refused_by_name(weight):
    with pytest.raises(InputError, match="the silent loop through spin has no finite sum"):
        verify(spinning(weight=weight))


def test_a_loop_that_never_settles_is_named():
    result = audited(verify(net("a", "a", {"there": step("a", "b"), "back": step("b", "a")})))
    assert not result.observations
    assert any("no run settles: the silent loop through there, back" in warning for warning in result.warnings)


@pytest.mark.parametrize("order", ["spin wait", "wait spin"])
def test_a_loop_behind_which_nothing_counts_plays_no_part(order):
    loops = {"spin": step("r", "r"), "wait": step("p", "p", weight="1/2")}
    transitions = {"leave": step("start", "", "", "left"), "enter": step("start", "p r", "", "entered")}
    result = audited(verify(net("start", "fired(enter)", transitions | {name: loops[name] for name in order.split()})))
    assert [verdict.observation.events for verdict in result.observations] == [(), ("left",)]


def test_nor_does_one_that_only_resembles_a_listed_observation():
    transitions = {
        "fork": step("start", "p q"),
        "a1": step("p", "p1", "", "a"),
        "a2": step("q", "q1", "", "a"),
        "b1": step("p1", "", "", "b"),
        "b2": step("q1", "", "", "b"),
        "other": step("start", "r s"),
        "lone": step("r", "", "", "a"),
        "both": step("s", "t u", "", "a"),
        "b3": step("t", "v", "", "b"),
        "b4": step("u", "", "", "b"),
        "spin": step("v", "v"),
        "leave": step("v"),
    }
    model = net("start", "false", transitions)
    assert audited(verify(model, observations="(a; b) || (a; b)")).opaque
    with pytest.raises(InputError, match="spin has no finite sum"):
        verify(model, observations="a || (a; (b || b))")


def test_the_classical_question_allows_any_loop():
    assert audited(verify(spinning(), classical=True)).opaque


def ticking():
    return net("a", "a", {"tick": step("a", "a", label="t")})


def test_infinitely_many_observations_need_a_bound():
    with pytest.raises(InputError, match=r"infinitely many observations, because tick .*--depth"):
        verify(ticking())


@pytest.mark.parametrize(
    ("module", "limit", "model", "message"),
    [
        (observations, "MAX_EVENTS", ticking(), "an observation grew past 3 events"),
        (classes, "MAX_RESULT_EVENTS", ticking(), "the 10 observations have more than 3 events in all"),
        (mixtures, "MAX_OUTCOMES", choice("X_ERROR(0.1) q r", held="q r"), "transition hidden has more than 3"),
        (
            linear,
            "MAX_LOOP_NODES",
            net("a", "a", {"turn": step("a", "a", "SQRT_X q", weight="1/2"), "leave": step("a")}, qubits=["q"]),
            "the silent loop through turn has 4 nodes",
        ),
    ],
)
def test_limits_say_what_grew(monkeypatch, module, limit, model, message):
    monkeypatch.setattr(module, limit, 3)
    with pytest.raises(LimitError, match=message):
        verify(model, depth=9, engine="states")


def test_the_pasts_of_a_long_ring_are_limited(monkeypatch):
    ring = net("p0", "false", {f"t{i}": step(f"p{i}", f"p{(i + 1) % 20}", label="tick") for i in range(20)})
    monkeypatch.setattr("spoqpn_ref.explore.room.MAX_NODES", 1)
    monkeypatch.setattr("spoqpn_ref.explore.room.PASTS_PER_NODE", 1)
    with pytest.raises(LimitError, match=r"more than 50 causal pasts.*--observer log"):
        verify(ring, depth=20, max_nodes=50)
    assert verify(ring, depth=20, max_nodes=50, observer="log").opaque


def test_the_limit_on_nodes_is_exact():
    assert len(verify(ticking(), depth=9, max_nodes=10).graph.nodes) == 10
    with pytest.raises(LimitError, match=r"past 9 nodes.*--max-nodes"):
        verify(ticking(), depth=9, max_nodes=9)


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ({"depth": 9}, "Ask about less with --observe or a smaller --depth, or raise"),
        ({"observations": "t^9"}, "Raise"),
        ({"observations": ["t^9", "t"]}, "List fewer observations, or raise"),
        ({"observations": "t^9", "scheduler": "random"}, "Do without --scheduler, .*, or raise"),
    ],
)
def test_a_limit_is_met_once_and_its_advice_fits(options, advice):
    statuses = []
    with pytest.raises(LimitError, match=f"events. {advice} --max-nodes$"):
        verify(ticking(), max_nodes=5, progress=statuses.append, **options)
    assert statuses.count("exploring: 1 nodes") == 1


@pytest.mark.parametrize(("program", "advice"), [("X_ERROR(0.1) q r", "less noise"), ("H q r; M q r", "fewer results")])
def test_the_advice_on_edges_fits_the_transition(monkeypatch, program, advice):
    monkeypatch.setattr("spoqpn_ref.explore.room.BRANCHES_PER_NODE", Fraction(3, 500_000))
    with pytest.raises(LimitError, match=f"hidden alone has 4 at one node. Put {advice} into one transition, or raise"):
        verify(choice(program, held="q r"), engine="states")


@pytest.mark.parametrize(
    ("family", "size", "engine"),
    [("chain", 3, "states"), ("chain", 30, "paulis"), ("noisy", 10, "states"), ("switch", 6, "states")],
)
def test_the_fastest_engine(family, size, engine):
    assert verify(build(FAMILIES[family](size).model), engine="fastest").engine == engine


def test_warns_of_a_listed_observation_that_cannot_happen():
    result = audited(verify(choice("H q"), observations=["sent", "sent || sent", "(sent)"]))
    assert result.warnings == ('the listed observation "sent || sent" cannot happen',)
    assert [(v.secret, v.public) for v in result.observations[1:]] == [(None, None)]


def test_refuses_a_list_of_which_nothing_can_happen():
    with pytest.raises(InputError, match=r'can happen: "sent\^2". These can: "sent", ""'):
        verify(choice("H q"), observations="sent; sent")


def test_warns_of_a_secret_that_never_holds():
    (warning,) = verify(net("a", "a", {"go": step("a", "b")})).warnings
    assert "the secret holds in no settled configuration" in warning


def test_warns_of_contact():
    (warning,) = verify(net("a b", "a", {"fill": step("a", "b")})).warnings
    assert "transition fill is blocked by contact" in warning


def test_warns_of_races_but_not_of_each():
    racing = {f"t{i}": step(f"p{i}", do="H q") for i in range(5)}
    result = verify(net("p0 p1 p2 p3 p4", "true", racing, qubits=["q"]))
    assert "t0 and t1 are enabled together and share no place, but are dependent through q" in result.warnings[0]
    assert result.warnings[5:] == ("5 more such pairs",)
    assert result.observations[0].secret.weight == Fraction(120)


@pytest.mark.parametrize(
    ("secret", "weight"), [("b or c", 3), ("not (b or c)", 4), ("(b or c) and (c or d)", 2), ("b or fired(z)", 5)]
)
def test_alternative_places_anywhere_in_a_secret(secret, weight):
    ends = {"x": ("b", 1), "y": ("c", 2), "z": ("d", 4)}
    transitions = {name: step("a", place, "", "sent") | {"weight": each} for name, (place, each) in ends.items()}
    (verdict,) = audited(verify(net("a", secret, transitions), observations="sent")).observations
    assert (verdict.secret.weight, verdict.public.weight) == (weight, 7 - weight)


@pytest.mark.parametrize("engine", ["states", "paulis"])
def test_a_secret_stops_at_the_operand_that_decides_it(engine):
    """The public run ends with n = 0, where the second operand would divide by 0."""
    transitions = {"hidden": step("a", "b", "SET 1 -> n", "sent"), "plain": step("a", "b", "", "sent")}
    model = net("a", "n > 0 and 4 // n > 1", transitions, counters={"n": "0..2"})
    (verdict,) = audited(verify(model, engine=engine, observations="sent")).observations
    assert (verdict.secret.weight, verdict.public.weight) == (1, 1)
