import json
import tomllib
from fractions import Fraction

import pytest

from spoqpn_ref.cli import main
from spoqpn_ref.errors import LimitError
from spoqpn_ref.language.expressions import evaluate
from spoqpn_ref.language.questions import ask
from spoqpn_ref.language.reader import build, load, loads, plain_text, with_constants
from spoqpn_ref.language.templates import bindings
from tests.language.models import BASE, LINE, model, refusal, transition
from tests.language.test_schema import VALIDATOR

REGISTERS = {"constants": {"n": 3, "p": "1/10"}, "qubits": "q[1..n]", "bits": "m[1..n]", "attacker": []}


def template(**changes):
    return model(**REGISTERS | {"transitions": {"hidden": {"from": "start"}}} | changes)


def expanded(**changes):
    return json.loads(plain_text(template(**changes), "json"))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2*3 - 4/8", "13/2"),
        ("10-3-2", "5"),
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("2^-n", "1/8"),
        ("-7//2", "-4"),
        ("-1%n", "2"),
        ("(n+1)%n", "1"),
        ("0.1+.2+1e-1*n", "3/5"),
        ("0^0", "1"),
    ],
)
def test_arithmetic_is_exact(text, value):
    assert evaluate(text, {"n": Fraction(3)}) == Fraction(value)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("H q[1..n]", "H q_1 q_2 q_3"),
        ("M q[1..2]->m[n-1..n] if not m[1]", "M q_1 q_2 -> m_2 m_3 if not m_1"),
        ("FOR i in 1..n, j in i+1..n { CZ q[i] q[j] }", "CZ q_1 q_2; CZ q_1 q_3; CZ q_2 q_3"),
        ("FOR i in 1..2 { FOR j in i..2 {H q[j]} S q[i] } X q[n]", "H q_1; H q_2; S q_1; H q_2; S q_2; X q_3"),
        (["FOR i in -1..0 {", "H q[i+2]", "}"], "H q_1; H q_2"),
        ("H q[4..n]; M q[1..0] -> m[1..0]; COIN(p) -> m[1..0]; FOR i in 1..0 { nonsense }; X q[1]", "X q_1"),
        ("PAULI_CHANNEL_1(p/2, (1-p)^2, 0) q[1]", "PAULI_CHANNEL_1(1/20,81/100,0) q_1"),
        ("R_Z(n*pi/4 - pi) q[1]; R_Y(2*asin(sqrt(p))) q[1]", "R_Z(-pi/4) q_1; R_Y(2*asin(sqrt(1/10))) q_1"),
        ("SET parity(m[2..n]) -> m[1] if any(m[1..0])", "SET (m_2 xor m_3) -> m_1 if (false)"),
    ],
)
def test_programs(text, plain):
    assert expanded(prepare=text)["prepare"] == plain


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("not any(m[1..2], start)", "not (m_1 or m_2 or start)"),
        ("all(m[1..0])and all (m[n])", "(true)and (m_3)"),
        ("fired(t[1..0]) or marking(t[1..0])", "(false) or marking()"),
    ],
)
def test_conditions(text, plain):
    assert expanded(secret=text)["secret"] == plain


def test_names_with_several_indexes():
    names = expanded(bits=["e[1][0..1]", "f[0..1, 2..3]x"])["bits"]
    assert names == ["e_1_0", "e_1_1", "f_0_2x", "f_0_3x", "f_1_2x", "f_1_3x"]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("hop[1]^n || hop[n]^(n-1)*2", "hop_1^3 || hop_3^4"),
        ("(hop[1]; hop[2]^n-2)^2", "(hop_1; hop_2)^2"),
        ("hop[1]^(2^(n-1))", "hop_1^4"),
        ("hop[1]; all(hop[2..n], hop[1])", "hop_1; (hop_2 || hop_3 || hop_1)"),
        ("hop[1..n]; all(hop[1..0])", "hop_1; hop_2; hop_3"),
        (
            '{ events = ["hop[1..n]"], order = [[0, "n-1"]] }',
            {"events": ["hop_1", "hop_2", "hop_3"], "order": [[0, 2]]},
        ),
    ],
)
def test_observations(text, plain):
    assert ask(loads(LINE), observations=text) == ask(loads(LINE), observations=plain)


def test_a_power_of_a_power_needs_parentheses():
    assert "found `^`" in refusal(ask, loads(LINE), observations="hop[1]^2^n")


def test_options_and_policies_use_the_constants():
    question = ask(
        loads(LINE),
        epsilon="p/2",
        depth="n+1",
        stop_before="hop[2..n]",
        probabilities={"any": "any(m[1..2])", "at[i]": {"for": "i in 1..2", "of": "at[i]"}},
        policy={"disable": "hop[n]", "masks": {"twirl[2..n]": "q"}},
    )
    assert (question.epsilon, question.depth, question.stop_before) == (Fraction(1, 20), 4, ("hop_2", "hop_3"))
    texts = {each.name: each.of_text for each in question.probabilities}
    assert texts == {"any": "(m_1 or m_2)", "at_1": "at_1", "at_2": "at_2"}
    assert question.policy.to_json() == {"disable": ["hop_3"], "masks": {"twirl_2": "9/10", "twirl_3": "9/10"}}


def test_a_constant_follows_those_that_it_uses_and_a_setting_stays():
    again = with_constants(loads(LINE, constants={"n": 2}), {"p": 0.25})
    assert again.constants == (("n", 2), ("p", Fraction(1, 4)), ("q", Fraction(3, 4)))
    assert [t.name for t in again.transitions] == ["hop_1", "hop_2"]
    assert again.source.text == LINE


@pytest.mark.parametrize("syntax", ["toml", "json"])
def test_the_expansion_is_a_plain_model_that_format_1_can_hold(syntax):
    short = build(tomllib.loads(LINE) | {"name": 'é "\\'})
    plain = loads(plain_text(short, syntax))
    assert (short.least_format, plain.least_format, plain.constants) == (2, 1, ())
    assert [program.instructions for program in plain.programs] == [program.instructions for program in short.programs]
    assert (plain.name, plain.places, plain.secret) == (short.name, short.places, short.secret)


def test_the_schema_knows_templates():
    assert list(VALIDATOR.iter_errors(tomllib.loads(LINE))) == []


@pytest.mark.parametrize(
    "changes",
    [
        {"constants": {}},
        {"prepare": "R_Z(0) q"},
        {"prepare": "X_ERROR(1/2/2) q"},
        {"secret": "any(a, b)"},
        {"attacker": ["a"]},
        {"verify": {"depth": "all"}},
        {"verify": {"overall": False}},
        {"enforce": {"masks": {"m": {"do": "T q"}}}},
    ],
)
def test_what_format_1_cannot_hold(changes):
    assert model(**changes).least_format == 2
    assert model().least_format == 1


@pytest.mark.parametrize("constants", [{}, {"constants": {"all": 2}}])
def test_no_word_is_reserved(constants):
    words = ["for", "in", "any", "all", "parity", "pi", "FOR"]
    step = transition(do="SET any xor all -> for; COIN -> FOR if in", label="all")
    read = model(bits=words, secret="parity and (pi)", verify={"observations": "all; (all)^2"}, **step, **constants)
    assert read.transitions[0].reads == {"any", "all", "in"}
    assert read.question.observations[0].events == ("all",) * 3


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("CX q[j] q[i]", "CX q[j] q[i+1]", ":18: transitions.hop[i].do: in `CX q_1 q_4`: unknown qubit `q_4`"),
        ("CX q[j] q[i]", "CX q[j] q[i+1]", "(for i = 3, j = 1)\n   18 | CX q[j] q[i+1]"),
        ("i*p", "5*i*p", ":15: transitions.hop[i].do: in `X_ERROR(3/2) q_3`: a probability must be between 0 and 1"),
        ("at[i-1]", "at[i-2]", ":11: transitions.hop[i].from: an index is 0 or more, but `i-2` is -1 (for i = 1)"),
        ("n//2", "n/2", ":7: secret: an end of a range is a whole number, but `n/2` is 3/2"),
        ('."hop[i]"', ".hop", ":9: transitions.hop: the name `hop` is given twice; put the index in the key"),
        ('label = "hop[i]"', 'label = "hop[1..i]"', ":13: transitions.hop[i].label: the range `[1..i]` gives several"),
        ("for j", "for n", ":16: transitions.hop[i].do: `n` is already a constant"),
        ("\n}\n", "\n", ":16: transitions.hop[i].do: this loop's `{` is never closed"),
        ("\n{\n", "\n", ":16: transitions.hop[i].do: a loop is written `FOR i in 1..n { ... }`"),
        ('\nfor = "i in 1..n"', '\nfor = "i = 1..n"', ":10: transitions.hop[i].for: expected a loop such as"),
        (
            "1-p",
            "1-r",
            ":1: constants.q: `r` is not a number or a constant; the constants that can be used here are n, p",
        ),
        ("1-p", "1/(n-3)", "`1/(n-3)` divides by zero"),
        ("1-p", "2^p", "an exponent is a whole number"),
        ("1-p", "2**n", "a power is written with `^`"),
        ("1-p", "abs(p)", "`abs(...)` cannot be used here"),
        ("1-p", "(" * 200 + "1" + ")" * 200, "nested deeper than the limit"),
        ("fired(hop[1..n//2])", "m[1..n]", "`m[1..n]` is several names: put it in `any(...)`"),
        ("fired(hop[1..n//2])", "any(m[1] m[1..0])", "`m[1] m[1..0]` is not one name with a range"),
        ("fired(hop[1..n//2])", "all(not m[1])", "`all(...)` takes names"),
    ],
)
def test_an_error_points_into_the_template(old, new, message):
    assert LINE.count(old) == 1
    refused = refusal(loads, LINE.replace(old, new))
    assert message in refused
    assert "problems" not in refused


def test_bad_settings():
    assert "cannot set `nn`: there is no such constant; did you mean `n`?" in refusal(loads, LINE, constants={"nn": 1})
    assert "there are no constants" in refusal(build, BASE, constants={"n": 1})
    assert refusal(loads, LINE, constants={"p": "0,1"}).startswith("constants.p: `0,1` looks like a decimal comma")
    assert "expected a dict" in refusal(loads, LINE, constants=["n=1"])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bits": "m[1..10^12]"}, "more than 250,000 values"),
        ({"bits": "m[1..10^3][1..10^3]"}, "more than 250,000 values"),
        ({"bits": "m[10^18]"}, "at most 18 digits"),
        ({"prepare": "FOR i in 1..9, j in 1..10^9 { }"}, "more than 250,000 values"),
        ({"prepare": "FOR i in 1..10^4 { " + "H q[1];" * 1000 + "}"}, "more than 16,000,000 characters"),
        ({"prepare": "X_ERROR(p^9^9^9) q[1]"}, "longer than the limit of 3,300 bits"),
        ({"constants": {"n": "10^900", "p": "n*n"}}, "longer than the limit of 3,300 bits"),
    ],
)
def test_limits_are_met_before_the_work_is_done(changes, message):
    with pytest.raises(LimitError, match=message):
        template(**changes)


def test_the_limit_on_repeated_instructions(monkeypatch):
    monkeypatch.setattr(bindings, "MAX_REPEATED_INSTRUCTIONS", 6)
    assert len(template(prepare="H q[1]; FOR i in 1..3 { H q[i]; S q[i] }").prepare.instructions) == 7
    with pytest.raises(LimitError, match="more than 6 instructions"):
        template(prepare="FOR i in 1..7 { H q[1] }")


def test_a_limit_points_into_the_template_too():
    with pytest.raises(LimitError, match=r"(?s)^model:15: .*3,300 bits.*\(for i = 3\)\n   15 \| X_ERROR"):
        loads(LINE.replace("i*p", "p^(i^7)"))


def test_the_expand_command(tmp_path, capsys):
    short, plain = tmp_path / "line.toml", tmp_path / "plain.json"
    short.write_text(LINE, encoding="utf-8")
    assert main(["expand", str(short), "--set", "n=2"]) == 0
    assert 'places = ["at_0", "at_1", "at_2"]\n' in capsys.readouterr().out
    assert main(["expand", str(short), "--out", str(plain)]) == 0
    assert (load(plain).name, load(plain).qubits) == ("line", ("q_1", "q_2", "q_3"))
    assert main(["expand", str(short), "--out", str(short)]) == 2
    assert short.read_text(encoding="utf-8") == LINE
