"""The best guess and the prior, against a checked graph. docs/bundle.md has the evidence."""

from collections import defaultdict
from fractions import Fraction

from ..core.errors import require
from ..core.input.bundle import Json, Unread, nullable, number
from ..core.input.gates import read_strings
from ..core.numbers import ONE, ZERO, Real, combination, difference, paid, scaled
from ..core.proof.blocks import eigenvalues, symplectic_basis
from ..core.proof.claims import Result, ends_by_row
from ..core.proof.engine import Engine
from ..core.proof.graph import End
from .positivity import Operator, is_positive

EVIDENCE = [nullable({"measurement": {str: {str: number}}, "dual": {str: number}})]
WIDTH = Fraction(1, 10**6)


def by_value(engine: Engine, ends: list[End]) -> dict[str, list[End]]:
    """These nodes by the joint value that they end with, written as a bundle does."""
    groups = defaultdict(list)
    for end in ends:
        groups[",".join(str(counter.read(end.values)) for counter in engine.graph.net.question.identify)].append(end)
    return groups


def commuting_guess(states: list[Operator], where: str) -> Real:
    """The weight of the right guesses where all strings commute: in each joint eigenspace, the largest of a state."""
    pairs, central = symplectic_basis(string for state in states for string in state)
    require(not pairs, "measurement", where, "the states' strings do not commute, so a measurement is needed")
    largest = eigenvalues(states[0], central)
    for state in states[1:]:
        largest = list(map(max, largest, (paid(each, stays=False) for each in eigenvalues(state, central))))
    return sum(largest, ZERO) / len(largest)


def certified_guess(states: dict[str, Operator], proof: Json, width: int, where: str) -> tuple[Real, Real]:
    """What the given measurement reaches, and the trace of the dual Y, which no measurement can exceed.

    If each Y − ρ_v is positive, then Σ tr(M_v ρ_v) ≤ Σ tr(M_v Y) = tr Y for every measurement M.
    """
    known = proof["measurement"].keys() <= states.keys()
    require(known, "measurement", where, "it guesses a value that this observation does not have")
    elements = {value: read_strings(each, width, "measurement", where) for value, each in proof["measurement"].items()}
    complete = combination((ONE, element) for element in elements.values()) == {0: 1}
    require(complete, "measurement", where, "its elements do not add up to the identity")
    for value, element in elements.items():
        require(is_positive(element), "measurement", f"{where}, value {value}", "its element is not positive")
    dual = read_strings(proof["dual"], width, "measurement", where)
    for value, state in states.items():
        above = is_positive(difference(dual, state))
        require(above, "dual", f"{where}, value {value}", "the dual bound is not above its state")
    products = (m * states[v].get(string, 0) for v, element in elements.items() for string, m in element.items())
    return sum((paid(each, stays=False) for each in products), ZERO), dual.get(0, ZERO)


def enclose(engine: Engine, ends: list[End], whole: Real, proof: Json | None, where: str) -> tuple[Real, Real]:
    """Bounds on one observation's part of the best guess, where `whole` is the weight of all that counts."""
    groups = {value: some for value, some in by_value(engine, ends).items() if engine.weight(some) != 0}
    if proof is None and len(groups) < 2:
        return (engine.weight(ends) / whole,) * 2
    views = {value: engine.expectations(some) for value, some in groups.items()}
    if proof is None:
        return (commuting_guess(list(views.values()), where) / whole,) * 2
    states = {value: scaled(view, 1 / whole) for value, view in views.items()}
    return certified_guess(states, proof, engine.graph.net.model.width, where)


def check_identify(result: Result, evidence: Unread) -> None:
    """Checks the claimed bounds of `guess` and `prior`."""
    engine, claims, proofs = result.engine, result.claims["identify"], evidence.read(EVIDENCE)
    whole = engine.weight(engine.graph.ends)
    require(whole != 0, "identify", "identify", "nothing counts")
    rows, _ = ends_by_row(engine, result.claims["observations"])
    require(len(proofs) == len(rows), "identify", "evidence.identify", "it needs an entry for each observation")
    prior = max(map(engine.weight, by_value(engine, engine.graph.ends).values())) / whole
    engine.check_bound(claims["prior"], prior, [], "identify", "identify.prior")

    lower = upper = ZERO
    for i, (ends, proof) in enumerate(zip(rows, proofs, strict=True)):
        low, high = enclose(engine, ends, whole, proof, f"evidence.identify[{i}]")
        lower, upper = paid(lower + low, stays=False), paid(upper + high, stays=False)
    bound, where = claims["guess"], "identify.guess"
    require(bound["lower"] <= lower, "identify", where, "no given measurement reaches its lower bound")
    require(min(upper, 1) <= bound["upper"], "identify", where, "its upper bound is not proved")
    require(bound["upper"] - bound["lower"] <= WIDTH, "identify", where, "the bounds are more than 1e-6 apart")
