"""The `verify` and `enforce` tables, options and policies."""

from fractions import Fraction
from inspect import signature

import pytest

from spoqpn_ref import enforce, verify
from spoqpn_ref.language.observations import parse
from spoqpn_ref.language.policies import read_policy
from spoqpn_ref.language.questions import KEYWORDS, ask
from spoqpn_ref.model.pomset import Pomset
from spoqpn_ref.model.question import Policy, Question
from tests.language.models import model, refusal

MODEL = model(
    verify={"epsilon": 0.5, "observations": "sent", "stop_before": "tell"},
    enforce={
        "controllable": {"tell": 0, "send": "1/2"},
        "must_observe": {"events": "bit_1"},
        "must_reach": ["end", True],
        "masks": {"flip": {"do": "X q"}, "twirl": {"do": "MIX q", "cost": 2, "tunable": True}},
    },
)


def test_options_replace_the_models_values():
    assert ask(MODEL) == Question(Fraction(1, 2), (parse("sent"),), None, ("tell",))
    assert ask(MODEL, epsilon=0, depth="2", stop_before=[], robust=True) == Question(depth=2, robust=True)
    assert ask(model(verify={"depth": 3}), observations="") == Question(observations=(Pomset(),))
    assert ask(MODEL, stop_before=["tell", "hidden", "tell"]).stop_before == ("hidden", "tell")


@pytest.mark.parametrize(
    "observation",
    [
        "sent; bit_0",
        parse("sent; bit_0"),
        {"events": ("bit_0", "sent"), "order": [(1, 0)]},
        '{ events = ["sent", "bit_0"], order = [[0, 1]] }',
        '{"events": ["sent", "bit_0"], "order": [[0, 1]]}',
    ],
)
def test_every_form_of_an_observation(observation):
    alone, listed = ask(MODEL, observations=observation), ask(MODEL, observations=[observation])
    assert alone.observations == listed.observations == (parse("sent; bit_0"),)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"classical": True, "robust": True}, "not both"),
        ({"depth": 1, "observations": "sent"}, "either observations or a depth"),
        ({"depth": 1.5}, "depth: the depth must be a whole number"),
        ({"depth": -1}, "whole number, 0 or more"),
        ({"epsilon": float("nan")}, "`nan` is not a number"),
        ({"observations": []}, "nothing would be judged"),
        ({"observations": "snet"}, "no transition has the label `snet`; did you mean `sent`?"),
        ({"observations": "bit_2"}, "no transition has the label `bit_2`"),
        ({"observations": "send"}, "the transition of that name is labelled `sent`"),
        ({"observations": "hidden"}, "the transition of that name is silent"),
        ({"observations": "tau"}, "is silent, so it is never observed"),
        ({"observations": "{ events = [sent] }"}, "text needs quotes"),
        ({"observations": {"events": ["bit_{a}"]}}, "is not a label"),
        ({"observations": {"events": ["sent"], "order": [[0, 0]]}}, "has a cycle"),
        ({"observations": {"events": ["sent"], "order": [[0, -1]]}}, "out of range"),
        ({"observations": {"events": ["sent"] * 2, "order": [[False, True]]}}, "expected a pair of indexes"),
        ({"stop_before": "tel"}, "unknown transition `tel`; did you mean `tell`?"),
    ],
)
def test_bad_options(options, message):
    assert message in refusal(ask, MODEL, **options)


def test_the_enforce_table():
    architecture = MODEL.architecture
    assert architecture.controllable == (("send", Fraction(1, 2)), ("tell", 0))
    assert architecture.must_observe == (parse("bit_1"),)
    assert [text for text, _ in architecture.must_reach] == ["end", "true"]
    assert [(m.name, m.cost, m.tunable) for m in architecture.masks] == [("flip", 1, False), ("twirl", 2, True)]


@pytest.mark.parametrize(
    ("enforce", "message"),
    [
        ({"controllable": ["send"]}, "with the cost of disabling each transition"),
        ({"controllable": {"sned": 1}}, "did you mean `send`?"),
        ({"controllable": {"send": -1}}, "a cost must be 0 or more"),
        ({"must_observe": ["gone"]}, "no transition has the label `gone`"),
        ({"masks": {"m": {"do": "CX p q"}}}, "`p` is not in `attacker`"),
        ({"masks": {"m": {"do": "X q if a"}}}, "cannot read or write bits"),
        ({"masks": {"m": {"do": "M q -> a"}}}, "cannot read or write bits"),
        ({"masks": {"m": {"do": "X q", "tunable": 1}}}, "expected true or false"),
        ({"masks": {"a mask": {"do": "X q"}}}, "is not a name"),
    ],
)
def test_bad_enforce_tables(enforce, message):
    assert message in refusal(model, enforce=enforce)


def test_a_policy_comes_out_in_the_models_order_from_any_form(tmp_path):
    policy = Policy(("send", "tell"), (("flip", 1), ("twirl", Fraction(9, 10))))
    (tmp_path / "p.json").write_text('{"disable": ["tell", "send"], "masks": {"twirl": 0.9, "flip": 1}}')
    for form in (policy, policy.to_json(), tmp_path / "p.json", str(tmp_path / "p.json")):
        assert ask(MODEL, policy=form).policy == policy
    assert read_policy(MODEL, {"masks": {"flip": 0}}) == read_policy(MODEL, {}) == Policy()


@pytest.mark.parametrize(
    ("policy", "message"),
    [
        ({"disable": "hidden"}, "policy: disable: the transition `hidden` is not controllable"),
        (Policy(disable=("sned",)), "unknown transition `sned`"),
        ({"disabled": []}, "did you mean `disable`?"),
        ({"masks": {"twril": 1}}, "unknown mask `twril`; did you mean `twirl`?"),
        ({"masks": {"twirl": "11/10"}}, "a strength must be between 0 and 1, not 11/10"),
        ({"masks": {"flip": 0.5}}, "is not tunable"),
    ],
)
def test_bad_policies(policy, message):
    assert message in refusal(read_policy, MODEL, policy)


def test_the_public_functions_pass_on_every_keyword():
    assert set(signature(verify).parameters) == {*KEYWORDS, "model", "max_nodes", "progress"}
    assert set(signature(enforce).parameters) ^ set(signature(verify).parameters) == {"policy", "max_rounds"}
    with pytest.raises(TypeError, match="unexpected keyword argument 'epsilom'"):
        ask(model(), epsilom=0)
