"""Judges a `--json` result, or one run, by the dense simulator."""

import re
from fractions import Fraction

import numpy as np

from benchmarks.dense import simulate
from benchmarks.dense_net import DenseNet, is_settled
from benchmarks.dense_orders import isomorphic, order_of
from benchmarks.dense_programs import pauli
from spoqpn_ref.model.pomset import Pomset
from spoqpn_ref.model.runs import Run, Step

CLOSE = 1e-9
# What follows a cut loop can outweigh the cut run, as choices carry no probability and weights can exceed 1.
LOSS_GROWTH = 1000

_STEP = re.compile(r"([^()]*)(?:\((\d+(?:,\d+)*)\))?")


class FalseClaim(AssertionError):
    pass


def claims_hold(model, question, claims):
    """Whether the claims are true, as far as floating point can tell. Malformed claims are not."""
    try:
        check_claims(model, question, claims)
    except (FalseClaim, LookupError, TypeError, ValueError, ZeroDivisionError):
        return False
    return True


def check_claims(model, question, claims, answer=None):
    """Raises FalseClaim at the first claim that is false. `answer` is the simulator's, if it is at hand."""
    answer = answer or simulate(model, question, every_interleaving=False)
    claimed = claims["observations"]
    rows = [answer.row(_observation(claim)) for claim in claimed]
    for claim, row in zip(claimed, rows, strict=True):
        _need(row is not None, f"{_name(claim)} cannot happen, or was not asked about")
    for row in answer.rows:
        count = sum(row is other for other in rows)
        _need(count == 1, f"{row.observation} is claimed {count} times")
    for claim, row in zip(claimed, rows, strict=True):
        _check_observation(model, question, claim, row, answer.lost)
    _need(claims["opaque"] is all(claim["opaque"] for claim in claimed), "the verdict is wrong")
    if not question.classical:
        _need(Fraction(claims["epsilon"]) == question.epsilon, "epsilon is not the question's")
        structural = not any(row.secret_only for row in rows)
        _need(claims["structurally_opaque"] is structural, "the structural verdict is wrong")
        for end in ("lower", "upper"):
            largest = max((Fraction(claim["leakage"][end]) for claim in claimed), default=0)
            _need(Fraction(claims["leakage"][end]) == largest, "the top leakage is not the largest")


def replay(model, run, never_fire=frozenset()):
    """The configuration that a Run, or a witness's text, leads to; None if it cannot happen."""
    run = parse_run(run) if isinstance(run, str) else run
    net = DenseNet(model, never_fire)
    now = next((start for start in net.starts() if start.run.prepare == run.prepare), None)
    for step in run.steps:
        now = now and next((after for after in net.extensions(now) if after.run.steps[-1] == step), None)
    return now


def parse_run(text):
    steps = []
    for word in text.split("; ") if text else []:
        match = _STEP.fullmatch(word)
        _need(match, f"{word!r} is not a step")
        steps.append(Step(match[1], tuple(map(int, match[2].split(","))) if match[2] else ()))
    return Run(steps[0].outcomes, tuple(steps[1:])) if steps and not steps[0].name else Run((), tuple(steps))


def density_matrix(terms, width):
    """The matrix of a side's `state`."""
    identity = np.eye(2**width)
    total = 0 * identity
    for term in terms:
        state = identity / 2**width
        for text in term["stabilizers"]:
            state = state @ (identity + {"+": 1, "-": -1}[text[0]] * pauli(text[1:]))
        is_state = np.allclose(state, state.conj().T) and abs(state.trace() - 1) < CLOSE
        _need(is_state, f"{term['stabilizers']} are not independent generators of a state")
        total = total + float(Fraction(term["weight"])) * state
    return total


def _check_observation(model, question, claim, row, lost):
    name = _name(claim)
    sides = {key: side for key, side in (("secret", row.secret), ("public", row.public)) if side}
    for key in ("secret", "public"):
        _need((claim[key] is not None) == (key in sides), f"{name}: the {key} side is {claim[key]}")
    for key in sides:
        _check_witness(model, question, claim[key]["witness"], row, key)
    if question.classical:
        _need(claim["opaque"] is not row.secret_only, f"{name}: the classical verdict is wrong")
        return
    tolerance = CLOSE + sum(LOSS_GROWTH * lost / side.weight for side in sides.values())
    for key, side in sides.items():
        _check_side(claim[key], side, len(model.attacker), tolerance, f"{name}: the {key}")
    lower, upper = _check_number(claim["leakage"], row.leakage, tolerance, f"{name}: the leakage")
    # An irrational leakage lies strictly between its bounds.
    exceeds = lower > question.epsilon or lower == question.epsilon < upper
    _need(exceeds or upper <= question.epsilon, f"{name}: the bounds do not decide the verdict")
    _need(claim["opaque"] is not exceeds, f"{name}: the verdict is wrong")
    if question.robust or "robust" in claim:
        _check_number(claim["robust"], row.robust, CLOSE, f"{name}: the robust bound")


def _check_side(claim, side, width, tolerance, name):
    weight = Fraction(claim["weight"])
    _need(abs(weight - side.weight) <= tolerance * side.weight, f"{name} weight is {side.weight}, not {weight}")
    weights = [Fraction(term["weight"]) for term in claim["state"]]
    _need(sum(weights) == 1 and min(weights) > 0, f"{name} posterior is not a mixture")
    error = np.abs(density_matrix(claim["state"], width) - side.posterior).max()
    _need(error <= tolerance, f"{name} posterior is off by {error}")


def _check_number(claim, value, tolerance, name):
    lower, upper = Fraction(claim["lower"]), Fraction(claim["upper"])
    _need(
        0 <= upper - lower <= Fraction(1, 10**15) and abs(lower - value) <= tolerance, f"{name} is {value}, not {claim}"
    )
    return lower, upper


def _check_witness(model, question, witness, row, key):
    end = replay(model, witness, question.never_fire)
    _need(end, f"the witness {witness!r} cannot happen")
    _need(isomorphic(end.observation, row.observation), f"the witness {witness!r} has another observation")
    _need(end.satisfies(model.secret) == (key == "secret"), f"the witness {witness!r} is not {key}")
    extensions = DenseNet(model, question.never_fire).extensions(end)
    _need(question.classical or is_settled(end, extensions), f"the witness {witness!r} is not settled")


def _observation(claim):
    pairs = tuple(map(tuple, claim["order"]))
    _need(all(0 <= i < j < len(claim["events"]) for i, j in pairs), f"{_name(claim)} is not in causal order")
    return order_of(Pomset(tuple(claim["events"]), pairs))


def _name(claim):
    return f"{claim['events']} {claim['order']}"


def _need(holds, message):
    if not holds:
        raise FalseClaim(message)
