"""The best measurement between two operators, or among several that commute, with a dual that bounds it.

Between two, it is the projector on the positive eigenvalues of their difference, and the dual is the second plus the
difference's positive part. Both are exact unless they need new square roots, or other roots. Then the best is
irrational, and rational operators close to them will do.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from math import floor, isqrt
from typing import NamedTuple

from ..explore.linear import ONE
from ..leakage.blocks import products, trace_and_discriminant, whole
from ..leakage.discrimination.algebra import Algebra, Matrix
from ..leakage.shrink import spanning_beyond
from ..pullback.strings import combination
from ..quantum.pauli import Pauli, positive
from ..surds import Real, root_within, total
from .squares import Operator, power_above

_Diagonals = Sequence[Sequence[Real | int]]  # blocks side by side, as `Algebra.diagonals` gives them
_Parts = tuple[Operator, Operator]  # of a difference: the projector on its positive eigenvalues, and its positive part

_IDENTITY: Operator = {0: ONE}


class Measurement(NamedTuple):
    """An effect Σ M(P) P for each view, and a dual that is above them all. `margin` is as for `squares`."""

    effects: Sequence[Operator]
    dual: Operator
    margin: int | None = None

    def bounds(self, views: Sequence[Operator]) -> tuple[Real, Real]:
        """The weight that it gets right, and that which no measurement exceeds."""
        pairs = zip(self.effects, views, strict=True)
        won = total(x * view[pauli] for effect, view in pairs for pauli, x in effect.items() if pauli in view)
        return won, min(weight([self.dual]), weight(views))


def weight(views: Iterable[Operator]) -> Real:
    """The sum of their traces."""
    return total(view[0] for view in views if 0 in view)


def best(views: Sequence[Operator], primes: int, bits: int) -> Measurement:
    """The best measurement among the views, whose radicands divide `primes`.

    Where it rounds, that is to 2^-bits of the size of their difference.
    """
    last = views[-1]
    differences = [combination((ONE, view), (-ONE, last)) for view in views]
    if not any(differences):
        return Measurement([_IDENTITY, *({} for _ in views[1:])], last)
    blocks = _Blocks(pauli for difference in differences for pauli in difference)
    if blocks.size == 1:
        spaces = list(zip(*(blocks.diagonals(difference)[0] for difference in differences), strict=True))
        heaviest = [weights.index(max(weights)) for weights in spaces]
        effects = [blocks.operator([[guess == i for guess in heaviest]]) for i in range(len(views))]
        return Measurement(effects, combination((ONE, last), (ONE, blocks.operator([list(map(max, spaces))]))))

    difference, _ = differences
    exact = _exactly(blocks, difference, primes)
    effect, excess = exact or _nearly(blocks, difference, bits)
    return Measurement(
        [effect, combination((ONE, _IDENTITY), (-ONE, effect))],
        combination((ONE, last), (ONE, excess)),
        None if exact else bits + blocks.generators + 1,
    )


def by_block(operator: Operator) -> list[Operator]:
    """An irrational operator as a sum with one block in each term, so that no roots of two blocks are multiplied."""
    if all(isinstance(x, Fraction) for x in operator.values()):
        return [operator]
    blocks = _Blocks(operator)
    diagonals = blocks.diagonals(operator)
    return [
        blocks.operator([[x if j // blocks.size == block else 0 for j, x in enumerate(each)] for each in diagonals])
        for block in range(blocks.count)
    ]


class _Blocks(Algebra):
    """An algebra whose blocks may hold square roots."""

    def __init__(self, paulis: Iterable[Pauli]) -> None:
        generators = spanning_beyond((), sorted(paulis))
        super().__init__(generators)
        self.generators = len(generators)
        self._members = {pauli: self.diagonals({pauli: 1}) for pauli in map(positive, products(generators))}

    def operator(self, diagonals: _Diagonals) -> Operator:
        """Undoes `diagonals`, since the Pauli strings are orthogonal. Diagonals that are left out at the end are 0."""
        entries = [(x, j, entry) for x, diagonal in enumerate(diagonals) for j, entry in enumerate(diagonal) if entry]
        sums = {p: sum(e * signs[x][j] for x, j, e in entries if signs[x][j]) for p, signs in self._members.items()}
        return {pauli: value * Fraction(1, self.size * self.count) for pauli, value in sums.items() if value}


def _exactly(blocks: _Blocks, difference: Operator, primes: int) -> _Parts | None:
    """The parts, if they are rational, or if the blocks have size 2 and eigenvalues without new roots."""
    if blocks.size == 2:
        return _of_pairs(blocks, difference, lambda square: root_within(square, primes))
    rational = {pauli: x for pauli, x in difference.items() if isinstance(x, Fraction)}
    if len(rational) < len(difference):
        return None
    from ..leakage.discrimination import exact  # loads flint

    projectors, parts = [], []
    for block in blocks.blocks(*whole(rational)):
        if not (solution := exact.solve([0 * block, block])):
            return None
        projectors.append(solution.measurement[1])
        parts.append(solution.dual)
    return blocks.coefficients(projectors), blocks.coefficients(parts)


def _nearly(blocks: _Blocks, difference: Operator, bits: int) -> _Parts:
    """Rational parts, moved inwards by more than all that was rounded."""
    step = power_above(max(max(x, -x) for x in difference.values())) / (1 << bits)
    steps = {pauli: floor(x / step) for pauli, x in difference.items()}
    if blocks.size == 2:
        parts = _of_pairs(blocks, steps, lambda square: Fraction(isqrt(floor(square)) + 1))
        assert parts, "every square has a rounded root"
        effect, excess = parts
    else:
        found = [_by_iteration(block, bits + blocks.generators + 16) for block in blocks.blocks(steps, 1)]
        effect, excess = (blocks.coefficients(each) for each in zip(*found, strict=True))
    room = Fraction(1, 1 << bits)
    return (
        combination((1 - 2 * room, effect), (room, _IDENTITY)),
        combination((step, excess), (step * (len(steps) + 2), _IDENTITY)),
    )


def _of_pairs(
    blocks: _Blocks, difference: Mapping[Pauli, Real | int], root: Callable[[Real], Real | None]
) -> _Parts | None:
    """The parts, where blocks have size 2. With roots that are too large they are still an effect and an excess."""
    diagonals = blocks.diagonals(difference)
    effect: list[list[Real | int]] = [[] for _ in diagonals]
    excess: list[list[Real | int]] = [[] for _ in diagonals]
    for start in range(0, 2 * blocks.count, 2):
        block = [diagonal[start : start + 2] for diagonal in diagonals]
        trace, discriminant = trace_and_discriminant(block)
        # Each part is a multiple of the block plus one of the identity.
        factors: Iterable[tuple[Real | int, Real | int]]
        if discriminant <= trace * trace:
            factors = (0, int(trace > 0)), (int(trace > 0), 0)
        elif gap := root(discriminant):
            slope, offset, larger = ONE / gap, (ONE - trace / gap) / 2, (trace + gap) / 2
            factors = (slope, offset), (larger * slope, larger * offset)
        else:
            return None
        for part, (times, plus) in zip((effect, excess), factors, strict=True):
            for x, pair in enumerate(block):
                part[x] += [times * entry + (0 if x else plus) for entry in pair]
    return blocks.operator(effect), blocks.operator(excess)


def _by_iteration(block: Matrix, bits: int) -> tuple[Matrix, Matrix]:
    """The parts of an integer block, from its sign S, which is the limit of S ← S (3 - S²) / 2 (Newton and Schulz)."""
    from flint import fmpq_mat, fmpz_mat

    from ..leakage.discrimination.exact import identity

    def divided(matrix: Matrix, divisor: int) -> Matrix:
        """Rounds towards 0, which keeps the form [[A, -B], [B, A]]."""
        return fmpz_mat([[x // divisor if x >= 0 else -(-x // divisor) for x in row] for row in matrix.tolist()])

    entries, _ = block.numer_denom()
    unit, norm = 1 << bits + 16, max(sum(map(abs, row)) for row in entries.tolist())
    sign = divided(entries * unit, norm + 1)
    for _ in range(2 * bits):  # each step multiplies a small eigenvalue by 3/2
        sign, before = divided(sign * (3 * unit * unit) - sign * sign * sign, 2 * unit * unit), sign
        if max(map(abs, (sign - before).entries())) <= 2:
            break
    effect = (identity(block.nrows()) + fmpq_mat(sign) / unit) / 2
    return effect, (effect * block + block * effect) / 2
