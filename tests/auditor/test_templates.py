"""The expansion of templates: what each form becomes, what is refused, and bundles that lie about their constants."""

import json
from fractions import Fraction

import pytest

import spoqpn_ref
from spoqpn_audit import Limit, Rejected, audit
from spoqpn_audit.templates import expand
from tests.auditor.support import ROTATE, assert_rejected, changed, honest

CONSTANTS = {"n": Fraction(3), "p": Fraction(1, 10)}
FLIPS = """
constants = { n = 2, p = "1/(5*n)" }
places = ["start", "at[0..n]"]
marked = "start"
qubits = "q"
attacker = "q"
secret = "fired(hide)"
verify.observations = "hop^n"
[transitions]
hide = { from = "start", to = "at[0]", do = "X q" }
show = { from = "start", to = "at[0]" }
"hop[i]" = { for = "i in 1..n", from = "at[i-1]", to = "at[i]", do = "X_ERROR(i*p) q", label = "hop" }
"""


def expanded(**data):
    return expand({"constants": dict.fromkeys(CONSTANTS, 0), **data}, CONSTANTS)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2*n - 4/8", "13/2"),
        ("n - 2 - 1", "0"),
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("2^-n * - -p", "1/80"),
        ("0^0 + 0^n + (-1)^(10^30)", "2"),
        ("-7//2 + 1//p", "6"),
        ("-7 % n + 1 % .3", "21/10"),
        ("12/2/n", "2"),
        ("5e-2 + 1. + 02", "61/20"),
    ],
)
def test_an_expression_is_exact(text, value):
    assert expanded(verify={"epsilon": text})["verify"]["epsilon"] == Fraction(value)


@pytest.mark.parametrize(
    ("word", "names"),
    [
        ("q[n-1]", "q_2"),
        ("q[2..n]", "q_2 q_3"),
        ("q[1..0]", ""),
        ("q[-1..-2]", ""),
        ("e[0..1, (n+1)%2..1]x", "e_0_0x e_0_1x e_1_0x e_1_1x"),
        ("a[1]b[1..2]", "a_1b_1 a_1b_2"),
    ],
)
def test_indexed_names(word, names):
    assert expanded(places=["first", word])["places"] == ["first", *names.split()]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("M q[1..2], r -> m[1..n] if a[0]", "M q_1 q_2 r -> m_1 m_2 m_3 if a_0"),
        ("PAULI_CHANNEL_1(p, (p + p)/n, 0) q # FOR {", "PAULI_CHANNEL_1(1/10, 1/15, 0) q"),
        ("for i in 1..n, j in i+1..n\n{ CX q[i] q[j] } H r", "CX q_1 q_2; CX q_1 q_3; CX q_2 q_3; H r"),
        ("FOR i in 1..2 { H q[i]; FOR j in 2..i { S q[j] } }", "H q_1; H q_2; S q_2"),
        ("FOR i in 1..0 { never ( read }; X_ERROR(1/0) q[1..0] if nothing", ""),
        ("SET (any or all(a, m[1..2])) -> for", "SET ( any or (a and m_1 and m_2) ) -> for"),
        ("R_X(n*pi/2) a b; r_y(-2*acos(0)) a; R_Z(0) a", "SQRT_X_DAG a b; Y a; I a"),
        (
            "R_PAULI(asin(1)) XY a b if m",
            "H a if m; H_YZ b if m; CX a b if m; S b if m; CX a b if m; H_YZ b if m; H a if m",
        ),
        ("R_Z(π/4 - pi) a", "R_Z(-acos(-sqrt(1/2))) a"),
        ("R_X(-2*asin(-n*sqrt(p))) a", "R_X(acos(-sqrt(16/25))) a"),
    ],
)
def test_programs(text, plain):
    assert "; ".join(expanded(prepare=text)["prepare"]) == plain


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("parity(m[1..2], a) and not any(m[2..n])", "(m_1 xor m_2 xor a) and not (m_2 or m_3)"),
        ("any(m[1..0]) or all(m[1..0]) or parity(m[1..0])", "(false) or (true) or (false)"),
        ("fired(t[1..0]) or marking(p[1..0]) or fired(t[1..2])", "false or marking() or fired(t_1, t_2)"),
    ],
)
def test_conditions(text, plain):
    assert expanded(secret=text)["secret"] == plain


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("(a; b)^(n-1) || c^n*2", "( a ; b ) ^2 || c ^6"),
        ("a^2^n; (all^n)", "a ^2 ^3 ; ( all ^3 )"),
        ("all(a, x[1..2]); y[2..n]; z[1..0]", "(a || x_1 || x_2) ; (y_2; y_3) ; (_^0)"),
    ],
)
def test_observations(text, plain):
    assert expanded(verify={"observations": text})["verify"]["observations"] == [plain]


def test_families_keep_their_order_and_every_table_is_expanded():
    family = {"for": "i in 1..2", "from": "p[i]", "weight": "2^i", "label": [{"if": "m[i]", "emit": "x[i]_{m[i]}"}]}
    plain = expanded(
        transitions={"t[i]": family, "u": {"if": True}},
        verify={
            "depth": "all",
            "observations": {"events": "x[0..1]", "order": [[0, "n-2"]]},
            "probabilities": {"one[i]": {"for": "i in n..n", "of": "m[i]", "given": "m[0]"}},
        },
        enforce={
            "controllable": {"t[1..2]": "n"},
            "masks": {"m[i]": {"for": "i in 2..2", "do": "Z q[i]", "cost": "i"}},
        },
    )
    assert list(plain["transitions"]) == ["t_1", "t_2", "u"]
    assert plain["transitions"]["t_2"] == {"from": ["p_2"], "weight": 4, "label": [{"if": "m_2", "emit": "x_2_{m_2}"}]}
    assert plain["verify"] == {
        "depth": "all",
        "observations": [{"events": ["x_0", "x_1"], "order": [[0, 1]]}],
        "probabilities": {"one_3": {"of": "m_3", "given": "m_0"}},
    }
    assert plain["enforce"] == {"controllable": {"t_1": 3, "t_2": 3}, "masks": {"m_2": {"do": ["Z q_2"], "cost": 2}}}


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        ({"places": "q[k]"}, "no number, constant or index"),
        ({"places": "q[__import__('os')]"}, "no number, constant or index"),
        ({"places": "q[pi]"}, "no number, constant or index"),
        ({"places": "q[1/(n-3)]"}, "divides by zero"),
        ({"places": "q[0^-1]"}, "divides by zero"),
        ({"places": "q[4^(1/2)]"}, "exponent is not an integer"),
        ({"places": "q[n/2]"}, "not an integer"),
        ({"places": "q[-1..1]"}, "negative index"),
        ({"places": "q[1, -1]"}, "negative index"),
        ({"secret": "m[1..1]"}, "where one name must stand"),
        ({"verify": {"observations": "a^(2-n)"}}, "fewer than 0"),
        ({"transitions": {"t": {"for": "i in 1..2"}}}, "two entries become 't'"),
        ({"enforce": {"controllable": {"t[1..2]": 1, "t_2": 5}}}, "two entries become 't_2'"),
        ({"prepare": "FOR i in n { H q }"}, "expected a loop"),
        ({"prepare": "FOR n in 1..2 { H q }"}, "cannot be an index"),
        ({"prepare": "FOR i in 1..2 { FOR i in 1..2 { H q } }"}, "cannot be an index"),
        ({"prepare": "FOR 2 in 1..2 { H q }"}, "cannot be an index"),
        ({"prepare": "FOR i in 1..2 { H q"}, "has no }"),
        ({"prepare": "H q }"}, "closes no loop"),
        ({"prepare": "R_X(0.785) q"}, "none of the exact forms"),
        ({"prepare": "R_X(3*acos(p)) q"}, "none of the exact forms"),
        ({"prepare": "R_X(pi/12) q"}, "no multiple of pi/4 or pi/6"),
        ({"prepare": "R_X(pi*pi/4) q"}, "may only be scaled"),
        ({"prepare": "R_X(1/pi) q"}, "may only be scaled"),
        ({"prepare": "R_X(acos(p) + acos(2*p)) q"}, "may only be scaled"),
        ({"prepare": "R_X(acos(sqrt(-p))) q"}, "from 0 up"),
        ({"prepare": "R_X(acos(n/2)) q"}, "from -1 to 1"),
        ({"prepare": "R_PAULI(pi) ZZZ a a b"}, "a different qubit for each"),
    ],
)
def test_what_does_not_expand(data, reason):
    with pytest.raises(Rejected, match=reason) as caught:
        expanded(**data)
    assert caught.value.obligation == "expansion"


@pytest.mark.parametrize(
    ("data", "what"),
    [
        ({"places": "q[9^9^9^9]"}, "bits in a number"),
        ({"places": "q[10^18]"}, "digits in an index"),
        ({"places": "q[1..1000][1..1000]"}, "repetitions"),
        ({"places": "q" * 3000 + "[1..100000]"}, "becomes"),
        ({"transitions": {"t[i]": {"for": "i in 1..2000", "do": "H q;" * 5000}}}, "repeats"),
        ({"prepare": "FOR i in 1..9 { FOR j in 1..10^17 { H q } }"}, "repetitions"),
        ({"prepare": "FOR i in 1..0 {" * 101}, "nesting"),
        ({"places": "q[" + "(" * 101 + "1" + ")" * 101 + "]"}, "nesting"),
        ({"places": "q[" + "1^" * 101 + "1]"}, "nesting"),
    ],
)
def test_a_short_text_cannot_ask_for_long_work(data, what):
    with pytest.raises(Limit, match=what):
        expanded(**data)


def test_an_acceptance_says_whether_the_constants_are_the_files():
    results = (spoqpn_ref.verify(spoqpn_ref.loads(FLIPS, constants=values)) for values in ({}, {"n": 3}))
    own, other = (audit(json.dumps(spoqpn_ref.bundle(result, zx=False))) for result in results)
    assert (own.parts, own.departures, own.verdict["leakage"]["upper"]) == (["core", "templates"], [], "12/25")
    assert (other.question["constants"], other.departures) == ({"n": "3", "p": "1/15"}, ["constants"])


def test_a_constant_that_is_set_needs_no_value_of_its_own():
    bundle = honest(FLIPS)
    text = FLIPS.replace("1/(5*n)", "1/(n-2)")
    assert audit(json.dumps(changed(bundle, "model.text", text))).departures == ["constants"]


@pytest.mark.parametrize(
    ("text", "constants", "obligation", "reason"),
    [
        (FLIPS, {"n": "2", "p": "1/9"}, "sides", "not the sum"),
        (FLIPS, {"n": "1", "p": "1/10"}, "enabled", "not enabled"),
        (FLIPS, {"n": "2"}, "constants", "not the model's"),
        (FLIPS, {}, "constants", "not the model's"),
        (FLIPS, {"n": "2", "p": "1/10", "k": "1"}, "constants", "not the model's"),
        (FLIPS.replace("n = 2", "n = 2, 0 = 1"), {"n": "2", "p": "1/10", "0": "1"}, "constants", "no valid name"),
        (ROTATE, {"n": "2"}, "constants", "not the model's"),
    ],
)
def test_other_constants_are_another_model(text, constants, obligation, reason):
    bundle = changed(changed(honest(FLIPS), "question.constants", constants), "model.text", text)
    assert_rejected(bundle, obligation, reason)


def test_a_plain_model_is_not_expanded():
    assert audit(json.dumps(honest(ROTATE, finished=True))).parts == ["core"]


def test_format_1_has_no_templates():
    assert_rejected(changed(honest(ROTATE), "model.text", ROTATE.replace("H q", "FOR i in 1..1 { H q }")), "model", "")
