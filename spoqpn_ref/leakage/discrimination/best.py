"""The best guess among the states of one observation, with what proves it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import floor
from typing import TYPE_CHECKING, Any, NamedTuple

from ...errors import InherentLimit, LimitError
from ...limits import MAX_COEFFICIENTS, MAX_MEASURED_QUBITS, MAX_MEASUREMENT_ENTRIES
from ...posterior.sides import Side
from ...quantum.pauli import Pauli, from_letters, positive, to_letters
from ...quantum.stabilizers import by_frame
from ...rationals import to_text
from ...surds import Real, total
from ..blocks import expansion, whole
from ..identification import JointValue
from .algebra import Algebra, Matrix

if TYPE_CHECKING:
    from .exact import BlockSolution

Omega = Mapping[Pauli, Real]  # the non-zero tr(P Ω); that of the identity, 0, is the weight

_GAP = Fraction(1, 2 * 10**6)  # between the bounds, as a share of the weight
_SURD_BITS = 64  # to which square roots are rounded, relative to the weight
_FEWER = "Identify fewer names, or give the attacker fewer registers"


class Discrimination(NamedTuple):
    """Bounds on the largest Σ tr(M_v Ω_v). `table[v][g]` is tr(M_g Ω_v) for the measurement found, where not 0."""

    lower: Real
    upper: Real
    table: dict[JointValue, dict[JointValue, Real]]
    entry: object = None  # of the bundle's `evidence.identify`


def expectations(side: Side, width: int) -> dict[str, Real]:
    """The non-zero tr(P Ω) of a side of either engine, by Pauli string. The attacker holds `width` registers."""
    if side.paulis:
        return {string: side.weight * value for string, value in side.paulis.items()}
    weights, denominator = whole(side.mixture())
    frames = by_frame(weights)
    _check_coefficients(sum(1 << len(frame) for frame in frames))
    sums: dict[Pauli, int] = defaultdict(int)
    for frame, groups in frames.items():
        for pauli, value in expansion(dict(enumerate(frame)), groups, weights):
            sums[positive(pauli)] += value if pauli == positive(pauli) else -value
    unit = side.weight / denominator
    return {to_letters(pauli, range(width)): unit * value for pauli, value in sums.items() if value}


def best_measurement(omegas: Mapping[JointValue, Mapping[str, Real]]) -> Discrimination:
    """Tells the values apart, given the non-zero tr(P Ω_v) of each that has weight, by Pauli string.

    The bounds are equal if the optimum is rational and the Ω_v are two or commute. Otherwise they are at most 5e-7 of
    the weight apart.
    """
    paulis = _paulis(omegas.values())
    states = {value: {paulis[string]: x for string, x in omegas[value].items()} for value in sorted(omegas)}
    if len(states) < 2:
        weight = total(state[0] for state in states.values())
        return Discrimination(weight, weight, {value: {value: weight} for value in states})
    algebra = Algebra(paulis.values())
    _check_size(len(states), algebra)
    return _of_commuting(states, algebra) if algebra.size == 1 else _of_blocks(states, algebra, len(min(paulis)))


def refuse_oversized(values: int, some: Iterable[Mapping[str, Real]]) -> None:
    """Refuses so many values if some of their states already span too much. More states can only span more."""
    _check_size(values, Algebra(_paulis(some).values()))


def _paulis(omegas: Iterable[Mapping[str, Real]]) -> dict[str, Pauli]:
    """The Pauli strings that occur in these states, by their letters."""
    strings = {string for omega in omegas for string in omega}
    return {string: from_letters(string, range(len(string))) for string in sorted(strings)}


def _check_coefficients(number: int) -> None:
    """Refuses states that take too many numbers to write out."""
    if number > MAX_COEFFICIENTS:
        raise LimitError(f"the states to tell apart have more than {MAX_COEFFICIENTS:,} Pauli coefficients. {_FEWER}")


def _check_size(values: int, algebra: Algebra) -> None:
    """Refuses a measurement among so many values whose states span this algebra, if that is past the limits."""
    r, c = algebra.shrinking.r, algebra.shrinking.c
    if r == 0:
        _check_coefficients(values << c)
    elif values << 2 * r + c > MAX_MEASUREMENT_ENTRIES or (values > 2 and r > MAX_MEASURED_QUBITS):
        raise InherentLimit(
            f"the best measurement is among {values:,} values, in 2^{c} blocks of size 2^{r} or larger; the limits "
            f"for n values in 2^c blocks of size 2^r are n·2^(2r + c) ≤ {MAX_MEASUREMENT_ENTRIES:,} and, unless n is "
            f"2, r ≤ {MAX_MEASURED_QUBITS}. {_FEWER}"
        )


def _of_commuting(states: Mapping[JointValue, Omega], algebra: Algebra) -> Discrimination:
    """Names the heaviest value in each joint eigenspace."""
    numbers: dict[tuple[JointValue, Pauli], Any] = {(v, p): x for v, state in states.items() for p, x in state.items()}
    denominator = 1
    if all(isinstance(number, Fraction) for number in numbers.values()):  # integers are ten times as quick
        numbers, denominator = whole(numbers)
    weights = {v: algebra.diagonals({pauli: numbers[v, pauli] for pauli in states[v]})[0] for v in states}
    guesses = [max(states, key=lambda value: weights[value][space]) for space in range(algebra.count)]
    table: dict[JointValue, dict[JointValue, Real]] = {value: {} for value in states}
    unit = Fraction(1, denominator * algebra.count)
    for value, row in table.items():
        for guess, weight in zip(guesses, weights[value], strict=True):
            if weight:
                row[guess] = row.get(guess, 0) + weight * unit
    best = total(row[value] for value, row in table.items() if value in row)
    return Discrimination(best, best, table)


def _of_blocks(states: Mapping[JointValue, Omega], algebra: Algebra, width: int) -> Discrimination:
    """Measures each block in the best way, and joins the results."""
    weight = total(state[0] for state in states.values())
    step = Fraction(1, (floor(1 / weight) + 1) << _SURD_BITS)
    blocks = [algebra.blocks(*whole(_rounded_up(state, step))) for state in states.values()]
    solutions = [_of_block(block) for block in zip(*blocks, strict=True)]

    effects = zip(*(solution.measurement for solution in solutions), strict=True)
    measurement = {v: effect for v, each in zip(states, effects, strict=True) if (effect := algebra.coefficients(each))}
    dual = algebra.coefficients([solution.dual for solution in solutions])
    lower = total(_trace(effect, states[value]) for value, effect in measurement.items())
    if dual[0] - lower > weight * _GAP:
        raise _unsolved()

    def spelled(operator: Mapping[Pauli, Fraction]) -> dict[str, str]:
        return {to_letters(pauli, range(width)): to_text(number) for pauli, number in operator.items()}

    table = {v: {g: x for g, m in measurement.items() if (x := _trace(m, state))} for v, state in states.items()}
    by_value = {",".join(map(str, value)): spelled(effect) for value, effect in measurement.items()}
    return Discrimination(lower, dual[0], table, {"measurement": by_value, "dual": spelled(dual)})


def _rounded_up(state: Omega, step: Fraction) -> dict[Pauli, Fraction]:
    """A rational state that is above this one: each square root is rounded, and the identity makes up for that."""
    rational = {pauli: x if isinstance(x, Fraction) else floor(x / step) * step for pauli, x in state.items()}
    rational[0] += step * sum(not isinstance(x, Fraction) for x in state.values())
    return rational


def _of_block(states: Sequence[Matrix]) -> "BlockSolution":
    """Solves one block, among the states that have weight in it."""
    from . import exact  # loads flint

    present = {place: state for place, state in enumerate(states) if exact.trace(state)} or {0: states[0]}
    solution = exact.solve(among := list(present.values()))
    if not solution:
        from . import rounded  # loads numpy

        solution = rounded.solve(among)
        if not solution.is_feasible(among):
            raise _unsolved()
    effects = dict(zip(present, solution.measurement, strict=True))
    return solution._replace(measurement=[effects.get(place, 0 * states[0]) for place in range(len(states))])


def _trace(effect: Mapping[Pauli, Fraction], state: Omega) -> Real:
    """tr(M Ω), from the coefficients of M and the expectation values of Ω."""
    return total(number * state[pauli] for pauli, number in effect.items() if pauli in state)


def _unsolved() -> LimitError:
    return InherentLimit(f"the solver did not find the best measurement to within 1e-6. {_FEWER}")
