"""The auditor finds the caveats itself, in any lawful graph, and says them beside the verdict."""

import json
from pathlib import Path

import pytest

from spoqpn_audit import audit, interleavings
from spoqpn_audit.cli import main
from spoqpn_audit.core.proof import choices
from spoqpn_audit.report import describe
from tests.auditor.support import ROTATE, changed, exactly, go, honest, net, with_graph

STORED = Path(__file__).parents[2] / "certificates"
COINS = {"bits": ["k", "e"], "prepare": "COIN -> k; COIN(1/3) -> e", "secret": "k", "verify": {"overall": True}}
HEADS, TAILS = {"if": "k"}, {"if": "not k"}
IDLING = {"good": ("a", "", {"if": "not e", "label": "ok"}), "bad": ("a", "b", {"if": "e"}), "wait": ("b", "b", {})}
UNEVEN = {"left": ("a", "", HEADS), "right": ("a", "", HEADS), "only": ("a", "", TAILS)}
both_engines = pytest.mark.parametrize("engine", ["states", "paulis"])


def caveats(transitions, *, marked="a", keys=COINS, **options):
    return audit(json.dumps(honest(net(transitions, marked=marked, **keys), **options))).caveat_messages


@both_engines
def test_a_run_that_idles_for_ever(engine):
    found = caveats(IDLING, engine=engine)
    assert list(found) == ["unsettled"]
    assert found["unsettled"].startswith("after `bad`, silent steps lead to nothing settled")


@both_engines
def test_under_the_scheduler_it_has_a_probability(engine):
    assert "with probability 1/3 a run never ends" in caveats(IDLING, engine=engine, scheduler="random")["unsettled"]


def test_a_retry_is_no_trap_at_every_depth_where_the_bundle_has_only_a_violation():
    steps = {"retry": ("a", "a", {"if": "not e", "do": "COIN -> e"}), "tell": ("a", "", {"if": "e", "label": "x{k}"})}
    assert not caveats(steps, overall=False, depth="all")


def test_a_classical_question_judges_such_a_run():
    assert not caveats(IDLING, classical=True, overall=False)


def test_a_trap_is_found_at_every_depth_and_where_no_listed_log_can_come():
    assert "unsettled" in caveats(IDLING, overall=False, depth="all")
    assert "unsettled" in caveats(IDLING, overall=False, observations=["ok"])


def test_a_loop_that_only_a_label_leaves_is_a_trap_unless_a_scheduler_draws():
    steps = {"wait": ("a", "a", {"weight": "1/2"}), "go": ("a", "", {"label": "x"})}
    assert list(caveats(steps)) == ["unsettled"]
    assert not caveats(steps, scheduler="random")


def test_a_trap_cannot_be_put_to_sleep(monkeypatch):
    """After `talk` only `wait` is left. In this graph it is asleep there, so no loop shows that."""
    steps = {"wait": ("a", "a", {"weight": "1/2"}), "stop": ("ab", "", {}), "talk": ("b", "", {"label": "x"})}
    nodes = [[go("wait", 0), go("stop", 1), go("talk", 2)], [], [["wait"]]]
    bundle = with_graph(honest(net(steps, marked="ab", secret=True), epsilon=1), nodes, {"0": "2"})
    assert "after `talk`, silent steps lead" in audit(json.dumps(bundle)).caveat_messages["unsettled"]
    monkeypatch.setattr(interleavings, "SMALL", 0)
    assert "after `talk`, silent steps may lead" in audit(json.dumps(bundle)).caveat_messages["unsettled"]


def test_a_retry_that_sleeps_is_no_trap():
    retry = {"retry": ("a", "a", {"if": "not e", "do": "COIN -> e"}), "talk": ("b", "", {"label": "x"})}
    nodes = [[go("retry", 0, 1), go("talk", 2)], [go("talk", 3)], [["retry"]], []]
    bundle = with_graph(honest(net(retry, marked="ab", secret=True, bits=["e"]), epsilon=1), nodes, {"0": "2"})
    assert audit(json.dumps(bundle)).caveats == []


def test_a_trap_cannot_be_freed_by_a_reduction():
    """Until `talk` has fired, nothing ends the waiting. This graph fires it first."""
    steps = {"wait": ("a", "a", {"weight": "1/2"}), "talk": ("b", "c", {"label": "x"}), "stop": ("ac", "", {})}
    nodes = [[go("talk", 1)], [go("wait", 1), go("stop", 2)], []]
    bundle = with_graph(honest(net(steps, marked="ab", secret=True), epsilon=1, finished=True), nodes, {"1": "2"})
    assert audit(json.dumps(bundle)).caveats == ["unsettled"]


@pytest.mark.parametrize(("prepare", "words"), [("H q", "steps lead"), ("H q; T q", "steps may lead")])
def test_a_trap_of_some_states_is_found_without_states(prepare, words):
    steps = {"look": ("a", "a", {"if": "not m", "do": "M q -> m"}), "done": ("a", "", {"if": "m", "label": "x"})}
    keys = {"bits": ["m"], "qubits": ["q"], "prepare": prepare, "secret": True}
    assert words in caveats(steps, keys=keys, engine="paulis", epsilon=1)["unsettled"]


@both_engines
@pytest.mark.parametrize(
    ("steps", "firing"),
    [
        (UNEVEN, "prepare"),
        ({"heavy": ("a", "", HEADS | {"weight": 2}), "only": ("a", "", TAILS)}, "prepare"),
        ({"toss": ("a", "b", {"do": "COIN -> e"}), "x": ("b", "", {}), "y": ("b", "", {"if": "e"})}, "toss"),
        ({"again": ("a", "a", HEADS | {"weight": "1/2"}), "stop": ("a", "", {})}, "prepare"),
    ],
)
def test_more_weight_after_one_outcome(steps, firing, engine):
    assert f"follow one outcome of {firing}" in caveats(steps, engine=engine)["choices"]
    assert not caveats(steps, engine=engine, scheduler="random")


@both_engines
@pytest.mark.parametrize(
    "steps",
    [
        UNEVEN | {"other": ("a", "", TAILS)},
        {"left": ("a", "", HEADS | {"weight": "1/3"}), "right": ("a", "", HEADS | {"weight": "2/3"})}
        | {"only": ("a", "", TAILS)},
        {"again": ("a", "b", HEADS | {"weight": "9/10"}), "back": ("b", "a", {}), "only": ("a", "", TAILS)}
        | {"stop": ("a", "", HEADS | {"weight": "1/10"})},
        {"retry": ("a", "a", {"if": "not e", "do": "COIN -> e"}), "done": ("a", "", {"if": "e"})},
    ],
    ids=["alike", "priors", "priors in a loop", "retry"],
)
def test_the_same_weight_after_each_outcome(steps, engine):
    assert not caveats(steps, engine=engine)


def test_a_choice_before_all_chance_is_none():
    steps = {"x": ("a", "b", {}), "y": ("a", "b", {"weight": 5}), "z": ("a", "", {})}
    assert not caveats(steps | {"toss": ("b", "", {"do": "COIN -> k"})}, keys=COINS | {"prepare": ""})


def test_a_caveat_that_is_too_costly_to_rule_out_is_given(monkeypatch):
    monkeypatch.setattr(choices, "PATIENCE", (0, 0))
    assert "could not rule this out" in caveats(UNEVEN | {"other": ("a", "", TAILS)})["choices"]


@both_engines
@pytest.mark.parametrize("scheduler", [{}, {"scheduler": "random"}])
def test_runs_that_the_depth_cuts_or_the_list_leaves_out(engine, scheduler):
    steps = {"hello": ("a", "b", {"label": "x"}), "fail": ("b", "", {"if": "e", "label": "y"})}
    assert not caveats(steps, engine=engine, depth=2, **scheduler)
    cut = caveats(steps, engine=engine, depth=1, **scheduler)
    assert list(cut) == ["cut"] and "a share of 1/3" in cut["cut"]
    for log, share in ("x", "2/3"), ("x; y", "1/3"):
        listed = caveats(steps, engine=engine, observations=[log], finished=True, **scheduler)
        assert list(listed) == ["listed"] and f"a share of {share}" in listed["listed"]
    assert not caveats(steps, engine=engine, observations=["x", "x; y"], finished=True, **scheduler)


def test_an_impossible_edge_out_of_the_list_loses_nothing():
    steps = {"read": ("a", "", {"do": "M q -> e", "label": "x{e}"})}
    assert not caveats(steps, keys=COINS | {"qubits": ["q"]}, engine="paulis", observations=["x0"])


def test_only_a_pass_is_vacuous():
    assert audit(json.dumps(honest(ROTATE, stop_before=["rotate"]))).caveats == ["vacuous"]
    assert audit(json.dumps(honest(ROTATE))).caveats == []


@pytest.mark.parametrize(("name", "expected"), [("repeater", []), ("idle-loop", ["vacuous", "unsettled"])])
def test_the_stored_bundles(name, expected):
    assert audit((STORED / f"{name}.json").read_bytes()).caveats == expected


def test_strict_exits_with_5_only_in_place_of_0(tmp_path, capsys):
    bundles = honest(net(UNEVEN, **COINS), probabilities={"heads": "k"}), honest(ROTATE)
    paths = [str(tmp_path / f"{i}.json") for i in range(3)]
    for path, bundle in zip(paths, [*bundles, changed(honest(ROTATE), "claims.opaque", True)], strict=True):
        Path(path).write_text(json.dumps(bundle))
    assert main(paths[:1]) == 0
    lines = [line.strip() for line in capsys.readouterr().out.splitlines()]
    assert lines[1] == "but with 1 caveat: choices" and "share 'heads': 2/3" in lines
    assert lines[lines.index("verdict: opaque") + 1].startswith("caveat choices: ")
    assert [main([*some, "--strict"]) for some in (paths[:1], paths[1:2], paths[:2], paths)] == [5, 0, 5, 1]
    assert "2 of 3 bundles are accepted" in capsys.readouterr().out


def test_the_robust_bound_is_shown(tmp_path, capsys):
    bundle = honest(ROTATE.replace("H q", "X_ERROR(1/100) q"), robust=True, epsilon="1/10")
    assert audit(json.dumps(bundle)).robust == exactly("1")
    (path := tmp_path / "bundle.json").write_text(json.dumps(bundle))
    assert main([str(path)]) == 0
    assert "verdict: opaque\n  leakage: 1/100\n  robust bound: 1;" in capsys.readouterr().out


def test_a_run_that_counts_for_several_listed_logs_makes_a_share():
    model = net({"send": ("a", "", {"do": "COIN -> k", "label": "x"})}, bits=["k"], secret="k")
    lines = describe(audit(json.dumps(honest(model, probabilities={"h": "k"}, observations=["", "x"]))), None)
    assert "share 'h': 1/4" in lines and any(line.startswith("note: a run counts once for each") for line in lines)


@pytest.mark.parametrize("form", ["\n".join, list])
def test_the_models_own_warnings_are_quoted(form):
    prepare = form(["# warning: an angle was rounded", "COIN -> k  # warning: no", "  # warning: it's \x1b[2J\u202e"])
    accepted = audit(json.dumps(honest(net(UNEVEN, **COINS | {"prepare": prepare}))))
    quoted = [line.partition(": ")[2] for line in describe(accepted, None) if line.startswith("the model's own warn")]
    assert quoted == ["'an angle was rounded'", '"it\'s \\x1b[2J\\u202e"']
