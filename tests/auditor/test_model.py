"""The auditor's own reading of the model language."""

import json
import random
import tomllib
import unicodedata
from fractions import Fraction
from itertools import product

import pytest

from spoqpn_audit import Limit, Rejected, Unreadable, audit
from spoqpn_audit.core.input.model import Model
from spoqpn_audit.core.input.names import Names
from spoqpn_audit.core.input.source import exact, load, nfc
from spoqpn_audit.core.input.values import condition
from tests.auditor.support import REPAIRABLE, ROTATE, assert_rejected, changed, honest, net

BASE = {"places": ["a", "b"], "marked": "a", "qubits": ["q", "r"], "bits": "m", "attacker": "q", "secret": True}


def step(**keys):
    return {"transitions": {"t": {"from": "a", **keys}}}


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"verfy": {}}, "'verfy' is unknown"),
        ({"verify": []}, "expected a table"),
        ({"name": 1}, "expected text"),
        ({"marked": [1]}, "expected text"),
        ({"marked": ["a", "a"]}, "twice"),
        ({"bits": "q"}, "twice"),
        ({"bits": "xor"}, "cannot be a name"),
        ({"bits": "\ud800"}, "cannot be a name"),
        ({"attacker": "m"}, "'m' is not a qubit"),
        ({"secret": 1}, "expected a condition"),
        ({"secret": "(a"}, r"expected \)"),
        ({"secret": "a b"}, "nothing more"),
        ({"secret": "fired()"}, "needs a transition"),
        ({"prepare": "T q"}, "unknown"),
        ({"prepare": "H if m"}, "no target"),
        ({"enforce": {"masks": {"a; b": {"do": "X q"}}}}, "cannot be a name"),
        ({"prepare": "DEPOLARIZE3 q"}, "unknown"),
        ({"prepare": "MPP XI q r"}, "unknown"),
        ({"prepare": "CX q q"}, "2 different qubits"),
        ({"prepare": "CX q"}, "2 different qubits"),
        ({"prepare": "X_ERROR(0,5) q"}, "1 arguments"),
        ({"prepare": "M(0.1) q"}, "0 arguments"),
        ({"prepare": "PAULI_CHANNEL_1(.5, .5, .5) q"}, "not probabilities"),
        ({"prepare": "X_ERROR(-1/2) q"}, "not probabilities"),
        ({"prepare": "M q r -> m"}, "one bit for each"),
        ({"prepare": "H q -> m"}, "one bit for each"),
        ({"prepare": "COIN"}, "one bit for each"),
        (step(**{"from": []}), "at least one place"),
        (step(**{"if": "a"}), "'a' is not a bit"),
        (step(weight=0), "above 0"),
        (step(weight=True), "expected a number"),
        (step(weight="-1"), "expected a number"),
        (step(label="a b"), "not a label"),
        (step(label=[{"if": "m"}]), "'emit' is missing"),
        ({"verify": {"epsilon": 2}}, "at most 1"),
        ({"verify": {"depth": "1/2"}}, "whole number"),
        ({"verify": {"observations": []}}, "empty"),
        ({"verify": {"observations": "a", "depth": 1}}, "depth"),
        ({"verify": {"observations": "a;;b"}}, "expected a label"),
        ({"verify": {"observations": "a; tau"}}, "never observed"),
        ({"verify": {"observations": "a^-1"}}, "expected a count"),
        ({"verify": {"observations": {"events": ["tau"]}}}, "valid label"),
        ({"verify": {"observations": {"events": ["a", "b"], "order": [[0, True]]}}}, "pairs of indexes"),
        ({"verify": {"observations": {"events": ["a"], "order": [[0, 0]]}}}, "cycle"),
        ({"enforce": {"masks": {"x": {"do": "X r"}}}}, "attacker's qubits alone"),
        ({"enforce": {"masks": {"x": {"do": "M q -> m"}}}}, "attacker's qubits alone"),
        ({"enforce": {"masks": {"x": {"do": "X q", "tunable": 1}}}}, "true or false"),
    ],
)
def test_an_invalid_model(keys, reason):
    with pytest.raises(Rejected, match=f"^model fails at .*{reason}"):
        Model(BASE | keys, 1, {})


@pytest.mark.parametrize(
    ("keys", "what"),
    [
        ({"secret": "(" * 5000 + "a" + ")" * 5000}, "nesting"),
        ({"verify": {"observations": "(" * 5000}}, "nesting"),
        ({"verify": {"observations": "a^" + "9" * 900}}, "events in an observation"),
        ({"qubits": [f"q{i}" for i in range(20_000)]}, "qubits"),
        ({"bits": [f"b{i}" for i in range(500_000)]}, "places, bits"),
    ],
)
def test_a_model_beyond_the_limits(keys, what):
    with pytest.raises(Limit, match=what):
        Model(BASE | keys, 1, {})


def test_nesting_up_to_the_limit():
    model = Model(BASE | {"secret": "not (" * 100 + "a" + ")" * 100}, 1, {})
    assert model.secret.holds(model.marked)
    (nested,) = Model(BASE | {"verify": {"observations": "(a; " * 100 + "a" + ")" * 100}}, 1, {}).observations
    assert len(nested.labels) == 101


@pytest.mark.parametrize(
    "text",
    [
        "a = ",
        "a = " + "[" * 5000,
        "a" + ".a" * 100_000 + " = 1",
        ROTATE + "epsilon = 1e999999999",
        ROTATE + "epsilon = nan",
    ],
    ids=["truncated", "deep", "dotted", "exponent", "nan"],
)
def test_a_hostile_model_text(text):
    assert_rejected(changed(honest(ROTATE), "model.text", text), "model", "")


@pytest.mark.parametrize("line", ["# @", 'x = "\\"@"', "x = '@'", 'x = """\n@""""', "x = '''\n#@''''"])
def test_dots_are_a_deep_key_only_outside_comments_and_strings(line):
    dotted = "a." * 200 + "a"
    assert load(line.replace("@", dotted) + "\ny = 1", "toml")["y"] == 1
    with pytest.raises(ValueError, match="nested too deeply"):
        load(f"{line}\n{dotted} = 1", "toml")


def test_numbers():
    assert {exact(text) for text in ["0.05", ".05", "5e-2", " +1 / 20 ", "5.E-2"]} == {Fraction(1, 20)}
    assert {exact(text) for text in ["1/0", "0,05", "1_0", "٣", "inf", "1e1001", "1.5/2", "", "1" * 1001]} == {None}


def test_conditions_bind_as_stated_and_follow_kleene():
    names = Names([], ["a", "b", "c", "d"], [], [])
    parsed = condition("not a and b xor c or d", names, "test")
    for d, c, b, a in product([False, True], repeat=4):
        assert parsed.holds(a + 2 * b + 4 * c + 8 * d) == (((not a and b) != c) or d)
    answers = {"a and b": False, "not a or b": True, "a or b": None, "b xor b": None, "b and not b": None}
    assert {text: condition(text, names, "test").holds(0, unknown=2) for text in answers} == answers


def test_forgiving_programs():
    program = ["h\tq # not; this", "cnot q,\u00a0r;; mpp xZ q r->m", "set(m or m) xor true -> m if(true)", "mix q"]
    text = net({"t": ("a", "b", {"do": program, "label": "é.{m}"})}, qubits=["q", "r"], bits="m", attacker="r")
    assert {row["events"][0] for row in honest(text)["claims"]["observations"] if row["events"]} == {"é.0", "é.1"}


def test_an_arrow_needs_no_blanks():
    assert len(honest(net({}, bits=["m"], prepare="COIN->m", secret="m"))["evidence"]["graph"]["start"]["to"]) == 2


def test_nfc_is_unicodes_and_takes_long_runs_of_marks():
    generator, alphabet = random.Random(1), "eéα\u1100\u1161\u11a8\uac00\u0f73\u0344" + "\u0301\u0316\u0327\u0345" * 4
    for _ in range(200):
        text = "".join(generator.choices(alphabet, k=100))
        assert nfc(text) == unicodedata.normalize("NFC", text)
    assert nfc("\u0301\u0316" * 200_000) == "\u0316" * 200_000 + "\u0301" * 200_000


ACCENTED = ROTATE.replace("sent", "envoyé")


@pytest.mark.parametrize(
    "content",
    [
        *(ACCENTED.encode(e) for e in ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]),
        ACCENTED.replace("\n", "\r\n").encode(),
        ACCENTED.replace("é", "e\u0301").encode(),
        ACCENTED.replace("é", "e\\u0301").encode(),
        json.dumps({"$schema": "any"} | tomllib.loads(ACCENTED), sort_keys=True).encode(),
    ],
    ids=lambda content: content[:4].hex(),
)
def test_the_same_model_however_it_was_saved(content):
    assert audit(json.dumps(honest(ACCENTED)), content).departures == []


def test_another_model():
    *start, blur, flip = REPAIRABLE.splitlines()
    swapped = "\n".join([*start, flip, blur])
    for other in [
        ROTATE,
        swapped,
        REPAIRABLE.replace("reject = 1", "reject = true"),
        REPAIRABLE.replace("= 2", "= 2.5"),
    ]:
        with pytest.raises(Rejected, match="not the given file's"):
            audit(json.dumps(honest(REPAIRABLE)), other.encode())
    with pytest.raises(Unreadable, match="the model file"):
        audit(json.dumps(honest(REPAIRABLE)), b"[")


def test_where_the_question_is_not_the_models():
    bundle = honest(REPAIRABLE, depth=1, stop_before=["accept"], policy={"disable": ["reject"]}, classical=True)
    assert audit(json.dumps(bundle)).departures == ["classical", "observations", "depth", "stop_before", "policy"]
    assert audit(json.dumps(honest(ROTATE, policy={}))).departures == ["policy"]
