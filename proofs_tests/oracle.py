"""Judges a `--json` result, or one run, by the dense simulator."""

import math
import re
from fractions import Fraction

import numpy as np

from proofs_tests.dense.net import DenseNet, net_for
from proofs_tests.dense.orders import isomorphic, order_of
from proofs_tests.dense.programs import pauli, value_of
from proofs_tests.dense.simulator import counts, simulate, situation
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
    _need(has_an_answer(question, answer), "the question has no answer")
    _check_odds(question, claims, answer)
    if question.overall:
        _check_verdict(claims["opaque"], claims["overall"]["leakage"], question.epsilon, "overall")
    else:
        _need(claims["opaque"] is all(claim["opaque"] for claim in claimed), "the verdict is wrong")
    if not question.classical:
        _need(Fraction(claims["epsilon"]) == question.epsilon, "epsilon is not the question's")
        structural = not any(row.secret_only for row in rows)
        _need(claims["structurally_opaque"] is structural, "the structural verdict is wrong")
        for end in ("lower", "upper"):
            largest = max((Fraction(claim["leakage"][end]) for claim in claimed), default=0)
            _need(Fraction(claims["leakage"][end]) == largest, "the top leakage is not the largest")


def has_an_answer(question, answer):
    """Not if it asks about finished runs or odds, and nothing counts."""
    if (question.only_finished or question.asks_figures) and not any(row.secret or row.public for row in answer.rows):
        return False
    return all(answer.given[each.name] for each in question.probabilities)


def replay(model, run, never_fire=frozenset(), observer="causal"):
    """The configuration that a Run, or a witness's text, leads to; None if it cannot happen."""
    return _replay(DenseNet(model, never_fire, observer), parse_run(run) if isinstance(run, str) else run)


def _replay(net, run):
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


def real(text):
    """A fraction, or a sum such as 1/2-1/4*sqrt(2)."""
    parts = re.findall(r"([-+]?[\d/]+)(?:\*sqrt\((\d+)\))?", text)
    return sum(Fraction(factor) * math.sqrt(int(radicand or 1)) for factor, radicand in parts)


def posterior(side, width):
    """The matrix of a side, as either engine gives it."""
    if side["state"] is None:
        return sum(real(value) * pauli(word) for word, value in side["paulis"].items()) / 2**width
    weights = [Fraction(term["weight"]) for term in side["state"]]
    _need(sum(weights) == 1 and min(weights) > 0, "a posterior is not a mixture")
    return density_matrix(side["state"], width)


def _check_odds(question, claims, answer):
    sides = [[side.weight for row in answer.rows if (side := getattr(row, key))] for key in ("secret", "public")]
    tolerance = CLOSE + sum(LOSS_GROWTH * answer.lost / sum(weights) for weights in sides if weights)
    for key, value in answer.overall.items() if question.overall else ():
        _check_number(claims["overall"][key], value, tolerance, f"overall.{key}")
    for name in (each.name for each in question.probabilities):
        tolerance = CLOSE + LOSS_GROWTH * answer.lost / answer.given[name]
        _check_number(claims["probabilities"][name], answer.both[name] / answer.given[name], tolerance, name)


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
    _check_number(claim["leakage"], row.leakage, tolerance, f"{name}: the leakage")
    _check_verdict(claim["opaque"], claim["leakage"], question.epsilon, name)
    if question.robust or "robust" in claim:
        _check_number(claim["robust"], row.robust, CLOSE, f"{name}: the robust bound")


def _check_verdict(opaque, leakage, epsilon, name):
    lower, upper = Fraction(leakage["lower"]), Fraction(leakage["upper"])
    # An irrational leakage lies strictly between its bounds.
    exceeds = lower > epsilon or lower == epsilon < upper
    _need(exceeds or upper <= epsilon, f"{name}: the bounds do not decide the verdict")
    _need(opaque is not exceeds, f"{name}: the verdict is wrong")


def _check_side(claim, side, width, tolerance, name):
    error = abs(real(claim["weight"]) - side.weight)
    _need(error <= tolerance * side.weight, f"{name} weight is {side.weight}, not {claim['weight']}")
    error = np.abs(posterior(claim, width) - side.posterior).max()
    _need(error <= tolerance, f"{name} posterior is off by {error}")


def _check_number(claim, value, tolerance, name):
    lower, upper = Fraction(claim["lower"]), Fraction(claim["upper"])
    _need(
        0 <= upper - lower <= Fraction(1, 10**15) and abs(lower - value) <= tolerance, f"{name} is {value}, not {claim}"
    )


def _check_witness(model, question, witness, row, key):
    net = net_for(model, question)
    if model.stabilizer:
        ends = list(filter(None, [_replay(net, parse_run(witness))]))
    else:
        ends = _steered(net, Run.parse(witness))
    _need(ends, f"the witness {witness!r} cannot happen")
    for end in ends:
        _need(isomorphic(end.observation, row.observation), f"the witness {witness!r} has another observation")
        _need(end.satisfies(model.secret) == (key == "secret"), f"the witness {witness!r} is not {key}")
    _need(
        any(counts(end, net.extensions(end), question) for end in ends),
        f"the witness {witness!r} is not settled, or not finished",
    )


def _steered(net, run):
    """The configurations with these transitions and these values of bits, one for each situation."""

    def fitting(configurations, settings):
        fit = (now for now in configurations if all(value_of(value.bit, now.bits) == value for value in settings))
        return list({situation(now): now for now in fit}.values())

    ends = fitting(net.starts(), run.prepare)
    for name, settings in run.steps:
        fired = (after for now in ends for t in net.enabled(now) if t.name == name for after in net.fire(now, t))
        ends = fitting(fired, settings)
    return ends


def _observation(claim):
    pairs = tuple(map(tuple, claim["order"]))
    _need(all(0 <= i < j < len(claim["events"]) for i, j in pairs), f"{_name(claim)} is not in causal order")
    return order_of(Pomset(tuple(claim["events"]), pairs))


def _name(claim):
    return f"{claim['events']} {claim['order']}"


def _need(holds, message):
    if not holds:
        raise FalseClaim(message)
