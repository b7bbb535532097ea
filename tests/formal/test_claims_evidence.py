"""The kernel accepts the evidence for true claims of every kind of number, and no spoiled certificate."""

import json
from fractions import Fraction as F

import pytest

import spoqpn_audit
import spoqpn_ref
from spoqpn_ref import json_text
from tests.support import choice, net, step

ENTANGLED = "H a; T a; CX a b; H b; T b; H a"
CHOICES = {
    "equal": ("H a; T a; CX a b", "H a; T a; CX a b", "a b"),
    "commuting": ("X_ERROR(0.2) a b", "X_ERROR(0.3) a", "a b"),
    "a root": ("H a", "", "a"),
    "rational from roots": ("R_Y(pi/6) a", "R_Y(-pi/6) a", "a"),
    "a nested root": ("H a; T a", "H a", "a"),
    "a rational spectrum": ("R_Y(acos(0.6)) a; CX a b; MIX(0.5) b", "H b; DEPOLARIZE1(0.1) a", "a b"),
    "a mixture of stabilizer states": ("H a; CX a b; S b; DEPOLARIZE1(0.1) a c", "H b c; X_ERROR(0.2) a", "a b c"),
    "large irrational blocks": (ENTANGLED, "R_Y(pi/3) a; H b; AMPLITUDE_DAMP(0.3) b", "a b"),
    "orthogonal in large blocks": (f"X a; {ENTANGLED}", ENTANGLED, "a b"),
    "commuting roots": ("R_Y(pi/4) a; R_Y(pi/6) b; MX a b", "R_Y(pi/6) a; CX a b; MX a b", "a b"),
    "tiny": ("H a; X_ERROR(1e-30) b; CH b a; R b", "H a", "a b"),
}


def formal(model, **question):
    return json.loads(json_text.dumps(spoqpn_ref.bundle(spoqpn_ref.verify(model, **question), zx=False, formal=True)))


def audit(bundle):
    return spoqpn_audit.audit(json.dumps(bundle), formal=True)


@pytest.mark.parametrize("name", CHOICES)
def test_leakages_and_guesses_are_proved(name):
    assert "leakages" in audit(formal(choice(*CHOICES[name]), overall=True)).machine_checked["proved"]


@pytest.mark.parametrize(("epsilon", "opaque"), [(F(1, 2), True), (F(1, 2) - F(1, 10**40), False)])
def test_a_tie_with_epsilon_is_proved(epsilon, opaque):
    bundle = formal(choice(*CHOICES["rational from roots"]), epsilon=epsilon)
    assert bundle["claims"]["opaque"] is opaque
    audit(bundle)


@pytest.mark.parametrize(("last_digit", "opaque"), [(3, False), (4, True)])
def test_measurements_are_refined_until_they_decide(last_digit, opaque):
    epsilon = F(
        f"0.707106781186547524400844362104849039284835937688474036588339868995366239231053519425193767163820786{last_digit}"
    )
    bundle = formal(choice(*CHOICES["a root"]), epsilon=epsilon)
    assert bundle["claims"]["opaque"] is opaque
    audit(bundle)


@pytest.mark.parametrize("coding", ["X a if k; X b if l", "X a if k; H a if l", "X a if k; H a if l; CH a b; T b"])
def test_the_guess_of_a_value_is_proved(coding):
    send = step("start", "end", f"COIN(0.3) -> k l; {coding}; COIN(0.5) -> m; SET l and m -> m", "sent_{m}")
    model = net("start", "k", {"send": send}, qubits=["a", "b"], bits=["k", "l", "m"], attacker=["a", "b"])
    assert "the guess of an identity" in audit(formal(model, identify=["k", "l"])).machine_checked["proved"]


@pytest.mark.parametrize(
    ("limit", "message"), [("claims.MAX_FORMAL_BITS", "binary digits"), ("squares.MAX_FORMAL_STEPS", "2 steps")]
)
def test_a_limit_says_what_to_do(monkeypatch, limit, message):
    monkeypatch.setattr(f"spoqpn_ref.formal.{limit}", 2)
    with pytest.raises(spoqpn_ref.LimitError, match=f"{message}.* leave --formal out"):
        formal(choice(*CHOICES["a root"]))


def negative_weights(certificate):
    """Squares that cancel, so that only their signs are wrong."""
    ket = [[0, [[[1, 1], 1]], []]]
    certificate[1][0][1] += [[[[[1, 1], 1]], ket], [[[[-1, 1], 1]], ket]]


def effect_twice(certificate):
    certificate[1][0][1] *= 2


def no_slack(certificate):
    certificate[1][0][2] = []


def view_without_answer(certificate):
    del certificate[1][1]


def no_dual(certificate):
    certificate[0] = []


def blind_measurement(certificate):
    first, second = certificate[1]
    first[1], second[1] = first[1] + second[1], []


@pytest.mark.parametrize(
    "spoil", [negative_weights, effect_twice, no_slack, view_without_answer, no_dual, blind_measurement]
)
def test_a_spoiled_certificate_is_refused(spoil):
    bundle = formal(choice(*CHOICES["a root"]))
    [[certificate]], *_ = bundle["evidence"]["kernel"][1]
    spoil(certificate)
    with pytest.raises(spoqpn_audit.Rejected, match="they do not follow from the evidence"):
        audit(bundle)
