"""Counters, comparisons and figures without a secret, in bundles written out in full."""

import json
from fractions import Fraction

import pytest

from spoqpn_audit import Limit, Rejected, audit
from spoqpn_audit.core.input.model import Model
from spoqpn_audit.core.input.question import IN_FORMAT_1
from spoqpn_audit.templates import expand
from tests.auditor.support import assert_rejected, changed, exactly, go, honest, net

TOSS = {"do": "COIN -> a b; SET n + count(a, b) -> n", "label": "n{n}"}


def model(toss=TOSS, **keys):
    table = json.loads(net({"toss": ("p", "", toss)}, marked="p", bits=["a", "b"], counters={"n": "1..3"}))
    del table["secret"]
    return table | keys


def tossed(toss=TOSS, **keys):
    """One more than the heads of two coins, shown in a label."""
    question = {"command": "verify", "classical": False, "robust": False, "epsilon": "0", "stop_before": []}
    question |= IN_FORMAT_1 | dict.fromkeys(["observations", "depth", "policy"])
    question |= {"finished": True, "probabilities": {"few": {"of": "2*n <= 4", "given": "true"}}}
    state = [{"weight": "1", "stabilizers": []}]
    rows = [
        {"events": [label], "order": [], "secret": None, "public": {"weight": weight, "state": state, "witness": run}}
        for label, weight, run in [("n1", "1/4", "toss(0,0)"), ("n2", "1/2", "toss(0,1)"), ("n3", "1/4", "toss(1,1)")]
    ]
    graph = {"start": {"forget": [], "to": [0]}, "nodes": [[go("toss", 1, 2, 3, forget="abn")], [], [], []]}
    evidence = {"graph": graph | {"weights": {}}, "observations": [{"alpha": None, "spectrum": None}] * 3}
    return {
        "format": 3,
        "model": {"syntax": "json", "text": json.dumps(model(toss, **keys))},
        "question": question,
        "claims": {"observations": rows, "probabilities": {"few": exactly("3/4")}},
        "evidence": evidence | dict.fromkeys(["overall", "identify", "zx"]),
    }


def test_figures_without_a_secret_have_no_verdict():
    acceptance = audit(json.dumps(tossed()))
    assert (acceptance.verdict, acceptance.caveats) == ({"probabilities": {"few": exactly("3/4")}}, [])
    assert "range" in acceptance.obligations and not {"verdict", "leakage"} & set(acceptance.obligations)
    assert_rejected(changed(tossed(), "claims.probabilities.few", exactly("1/2")), "probabilities", "exact value")


@pytest.mark.parametrize(("key", "value"), [("probabilities", {}), ("overall", True), ("robust", True)])
def test_a_verdict_needs_a_secret(key, value):
    assert_rejected(changed(tossed(), f"question.{key}", value), "question", "needs a secret")


@pytest.mark.parametrize("value", ["n + 2*count(a, b)", "n - count(a)", "n // count(a)", "n + 1/2"])
def test_a_counter_stays_in_its_range(value):
    assert_rejected(tossed(TOSS | {"do": f"COIN -> a b; SET {value} -> n"}), "range", "no value of its range")


def test_only_a_division_by_0_that_happens_is_refused():
    assert_rejected(tossed(TOSS | {"if": "1 // (n - 1) > 0"}), "range", "divides by 0")
    assert audit(json.dumps(tossed(TOSS | {"if": "n == 1 or 1 // (n - 1) > 0"})))


def test_a_counter_that_is_read_later_cannot_be_forgotten():
    table = model()
    table["transitions"] |= {"toss": table["transitions"]["toss"] | {"to": "q"}, "look": {"from": "q", "if": "n > 3"}}
    assert_rejected(tossed(**table | {"places": ["p", "q"]}), "dead", "may still be touched")


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("(n + 1) * 2 == 6 and (a or n < 0)", lambda n, a: n == 2 and a),
        ("not n>=2 xor a", lambda n, a: (n < 2) != a),
        ("((n - 4) // 2 == -2)", lambda n, a: n == 1),
        ("-n % 3 != count(a, b)", lambda n, a: -n % 3 != a),
        ("min(n, 2, 5) + max(count(a), 0) > 2.5", lambda n, a: min(n, 2) + a > 2.5),
        ("n - 1 - 1 <= 1e-1 * 3/2", lambda n, a: n <= 2),
    ],
)
def test_a_comparison_means_the_same_in_a_template(text, truth):
    for table in model(secret=text), expand(model(secret=text), {}):
        read = Model(table, 3, {})
        n, a = read.names.counters["n"], read.names.find("bit", "a", "")
        for value in 1, 2, 3:
            assert [read.secret.holds(n.encoded(value) | bit) for bit in (0, a)] == [truth(value, 0), truth(value, 1)]
        assert read.secret.holds(a, unknown=n.mask) is None


def test_a_template_tells_constants_from_counters_and_bits():
    table = model(
        TOSS | {"do": "FOR i in 1..2 { SET min(c[i] + i, a^2) -> c[i] }", "label": "{c[1]}"},
        constants={"a": 2},
        counters={"c[1..2]": "-a+2..a^2"},
        secret="a and count(a) + c[2] < a/3",
    )
    plain = expand(table, {"a": Fraction(2)})
    assert plain["counters"] == {"c_1": "0..4", "c_2": "0..4"}
    assert plain["transitions"]["toss"]["do"] == [f"SET min((c_{i} + {i}), 4) -> c_{i}" for i in (1, 2)]
    assert plain["secret"] == "a and (count(a) + c_2) < (2/3)"
    with pytest.raises(Rejected, match="both a counter and a constant"):
        expand(model(constants={"n": 1}), {"n": Fraction(1)})


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"counters": {"n": "3..1"}}, "expected a range"),
        ({"counters": {"n": "-1..3"}}, "may be negative"),
        ({"counters": {"a": "0..1"}}, "twice"),
        ({"attacker": "n"}, "not a qubit"),
        ({"secret": "n"}, "not a bit"),
        ({"secret": "a > 0"}, "not a counter"),
        ({"secret": "count(n) > 0"}, "not a bit"),
        ({"secret": "n / 2 > 0"}, "for numbers alone"),
        ({"secret": "n, 1 > 0"}, "expected a comparison"),
        ({"secret": "min() > 0"}, "needs operands"),
        ({"prepare": "COIN -> n"}, "not a bit"),
        ({"verify": {"scheduler": "fair"}}, "expected random"),
    ],
)
def test_an_invalid_model(keys, reason):
    with pytest.raises(Rejected, match=reason):
        Model(model(**keys), 3, {})


def test_format_2_has_no_arithmetic():
    with pytest.raises(Rejected, match="needs format 3"):
        Model(json.loads(net({}, bits=["b"], secret="count(b) > 0")), 2, {})


def test_an_expression_cannot_ask_for_a_huge_number():
    with pytest.raises(Limit, match="numbers of an expression"):
        Model(model(secret=" * ".join(["1e999"] * 50) + " > n"), 3, {})


def test_the_labels_that_a_case_spells():
    spellers = Model(model(TOSS | {"label": "x{n}{a}_{n}"}, counters={"n": "8..12"}), 3, {}).spellers
    labels = ["x80_12", "x121_9", "x101_10", "x70_8", "x131_8", "x82_8", "x080_8", "x80_", "x80_123"]
    assert [label for label in labels if spellers.of(label)] == labels[:3]


def test_a_label_is_not_held_to_values_that_it_never_meets():
    """The first node is reduced to one move, whose label would divide by 0 before its program."""
    steps = {
        n: (place, "", {"do": f"SET 1 -> {n}0", "label": [{"if": f"1 // {n}0 > 0", "emit": n}]})
        for place, n in ("ax", "by")
    }
    text = net(steps, marked="ab", counters={"x0": "0..1", "y0": "0..1"}, verify={"observations": ["x || y"]})
    assert len(honest(text)["evidence"]["graph"]["nodes"][0]) == 1
