"""The best guess: certificates worked out on paper, and forgeries of them."""

import json
import random
from fractions import Fraction

import numpy as np
import pytest

from spoqpn_audit import audit
from spoqpn_audit.core.proof.matrices import matrix
from spoqpn_audit.identify.positivity import is_positive
from tests.auditor.support import as_format_3, assert_rejected, changed, exactly, honest, net

BB84 = "COIN -> k h; X q if k; H q if h"
# Measuring Z is right half of the time, and I/4 is above each of the four states over 4.
IN_Z = {"measurement": {"0,0": {"I": "1/2", "Z": "1/2"}, "1,0": {"I": "1/2", "Z": "-1/2"}}, "dual": {"I": "1/2"}}


def guessing(program, proof, guess, prior="1/4", names=("k", "h"), **options):
    """The graph is one for a probability that reads both bits, so its nodes keep them."""
    text = net({"send": ("a", "", {"do": program})}, qubits=["q"], bits=["k", "h"], attacker=["q"])
    bundle = as_format_3(honest(text, probabilities={"both": "k and h"}, **options))
    bundle["question"]["identify"], bundle["evidence"]["identify"] = list(names), [json.loads(json.dumps(proof))]
    bundle["claims"]["identify"] = {"guess": exactly(guess) if type(guess) is str else guess, "prior": exactly(prior)}
    return bundle


@pytest.mark.parametrize("engine", ["states", "paulis"])
def test_a_measurement_and_its_dual_bound(engine):
    acceptance = audit(json.dumps(guessing(BB84, IN_Z, "1/2", engine=engine)))
    assert {"identify", "measurement", "dual"} <= set(acceptance.obligations) and "identify" in acceptance.departures


@pytest.mark.parametrize("engine", ["states", "paulis"])
def test_states_that_commute_need_none(engine):
    noisy = "COIN(1/3) -> k; X q if k; X_ERROR(1/5) q; H q"
    assert audit(json.dumps(guessing(noisy, None, "4/5", "2/3", engine=engine)))
    assert_rejected(guessing(noisy, None, "2/3", "2/3", engine=engine), "identify", "upper bound is not proved")
    assert_rejected(guessing(BB84, None, "1/2", engine=engine), "measurement", "do not commute")


def test_one_value_is_always_guessed():
    assert audit(json.dumps(guessing("COIN -> k; H q if k", None, "1", "1", names=["h"])))


def test_square_roots_are_compared_exactly():
    """The Bloch vectors ±(1, 1, 0)/√2, measured along a rational direction just beside them."""
    program, x, y = "COIN -> k; H q; T q; Z q if k", Fraction(696, 985) / 2, Fraction(697, 985) / 2
    elements = {str(k): {"I": "1/2", "X": str(x * (-1) ** k), "Y": str(y * (-1) ** k)} for k in (0, 1)}
    proof, guess = {"measurement": elements, "dual": {"I": "1"}}, {"lower": "9999998/10000001", "upper": "1"}
    assert audit(json.dumps(guessing(program, proof, guess, "1/2", names=["k"])))
    proof["dual"]["I"] = str(1 - Fraction(1, 10**40))
    assert_rejected(guessing(program, proof, guess, "1/2", names=["k"]), "dual", "not above")


@pytest.mark.parametrize(
    ("path", "value", "obligation", "reason"),
    [
        ("claims.identify.guess", exactly("3/5"), "identify", "reaches its lower bound"),
        ("claims.identify.guess", exactly("2/5"), "identify", "upper bound is not proved"),
        ("claims.identify.guess.upper", "5000011/10000000", "identify", "1e-6 apart"),
        ("claims.identify.prior", exactly("1/2"), "identify", "not the exact value"),
        ("evidence.identify", [], "identify", "an entry for each"),
        ("evidence.identify.0.dual", {"I": "49/100"}, "dual", "not above"),
        ("evidence.identify.0.dual", {"I": "1/2", "Y": "1/1000000"}, "dual", "not above"),
        ("evidence.identify.0.dual", {"II": "1/2"}, "measurement", "a letter for each"),
        ("evidence.identify.0.measurement", {"0,0": {"I": "1"}, "1,0": {"I": "1"}}, "measurement", "add up"),
        ("evidence.identify.0.measurement", {}, "measurement", "add up"),
        (
            "evidence.identify.0.measurement",
            {"0,0": {"I": "1", "Z": "1"}, "1,0": {"Z": "-1"}},
            "measurement",
            "positive",
        ),
        ("evidence.identify.0.measurement", {"0,2": {"I": "1"}}, "measurement", "does not have"),
        ("question.identify", ["k", "k"], "question", "twice"),
        ("question.identify", ["q"], "question", "not a bit"),
    ],
)
def test_forgeries(path, value, obligation, reason):
    assert_rejected(changed(guessing(BB84, IN_Z, "1/2"), path, value), obligation, reason)


def test_it_is_not_for_every_depth_and_needs_something_that_counts():
    bundle = as_format_3(honest(net({"wait": ("a", "a", {"weight": "1/2"})}, bits=["k"]), observer="log"))
    bundle["question"] |= {"identify": ["k"], "finished": True}
    bundle["evidence"]["identify"] = []
    bundle["claims"]["identify"] = {"guess": exactly("1"), "prior": exactly("1")}
    assert_rejected(bundle, "identify", "nothing counts")
    assert_rejected(changed(bundle, "question.depth", "all"), "question", "it cannot be asked at every depth")


def test_positivity_agrees_with_the_eigenvalues():
    generator, answers = random.Random(1), []
    for _ in range(300):
        operator = {
            string: generator.randint(-2, 2) for string in generator.sample(range(1, 64), generator.randint(1, 5))
        }
        operator[0] = generator.randint(0, 5)
        rows = np.array(matrix([operator.get(string, 0) for string in range(64)]))
        least = min(np.linalg.eigvalsh(rows[:, :8] + 1j * rows[:, 8:]))
        assert is_positive({string: Fraction(c) for string, c in operator.items() if c}) == (least > -1e-9)
        answers.append(np.sign(round(least, 9)))
    assert set(answers) == {-1, 0, 1}
