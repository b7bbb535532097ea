"""The evidence for the claims: `claims_evidence` of coq/Claims.v, with a certificate for each best measurement."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import lcm
from typing import Any, NamedTuple

from ..errors import LimitError
from ..explore.linear import ONE
from ..leakage.identification import JointValue
from ..limits import MAX_FORMAL_BITS
from ..pullback.strings import combination
from ..quantum.pauli import Pauli, from_letters
from ..rationals import from_text
from ..surds import Real, terms_of, total
from .measurements import Measurement, best, by_block, weight
from .squares import Operator, Square, squares
from .values import integer, surd

_FIRST_BITS = 80
_SOLVER_MARGIN = 80  # that `leakage.discrimination` leaves, where it leaves any

_Bounds = Mapping[str, str]  # as they are claimed
_Sides = tuple[Operator, Operator]


class Row(NamedTuple):
    """A node that counts: the position of its observation, how its runs end, and its Ω, word by word."""

    shown: int
    secret: bool
    joint_value: JointValue
    readings: Sequence[Real]


def claims_evidence(
    rows: Sequence[Row], width: int, claims: Mapping[str, Any], epsilon: Fraction, identify: Sequence[Any] | None
) -> list[object]:
    """Proves the claims, as JSON has them, from the rows. `identify` is the bundle's `evidence.identify`."""
    prover = _Prover(rows, width)
    groups: list[list[Row]] = [[] for _ in claims["observations"]]
    for row in rows:
        groups[row.shown].append(row)
    sides = [
        (prover.view(r for r in each if r.secret), prover.view(r for r in each if not r.secret)) for each in groups
    ]
    leakages = [
        prover.distance([pair], finding.get("leakage"), epsilon)
        for pair, finding in zip(sides, claims["observations"], strict=True)
    ]
    whole_leakage, whole_guess, namings = [], [], []
    if overall := claims.get("overall"):
        whole_leakage = prover.distance(sides, overall["leakage"], epsilon)
        whole_guess = prover.guess(sides, overall["guess"], [None] * len(sides))
    values = sorted({row.joint_value for row in rows}) if identify else []
    if identify:
        views = [prover.views_by_value(group, values) for group in groups]
        given = [_given(entry, values, width) for entry in identify]
        namings = prover.guess(views, claims["identify"]["guess"], given)
    return [leakages, whole_leakage, whole_guess, [list(map(integer, value)) for value in values], namings]


def _given(entry: Any, values: Sequence[JointValue], width: int) -> Measurement | None:
    """The measurement in an entry of `evidence.identify`. The claimed bounds are its own, so no other would serve."""

    def operator(numbers: Mapping[str, str]) -> Operator:
        return {from_letters(word, range(width)): from_text(number) for word, number in numbers.items()}

    if not entry or "measurement" not in entry:
        return None
    effects = [operator(entry["measurement"].get(",".join(map(str, value)), {})) for value in values]
    return Measurement(effects, operator(entry["dual"]), _SOLVER_MARGIN)


class _Problem(NamedTuple):
    """Some views as shares of a unit: those that are not 0, and their positions."""

    views: tuple[Operator, ...]
    positions: tuple[int, ...]
    given: Measurement | None


class _Prover:
    """Finds certificates. It measures the same operators as the verifier did, so it is exact wherever that was."""

    def __init__(self, rows: Sequence[Row], width: int) -> None:
        self._width = width
        self._words = [from_letters("".join(word), range(width)) for word in product("IXYZ", repeat=width)]
        self._primes = lcm(*{radicand for row in rows for x in row.readings for radicand in terms_of(x)})
        # Many observations have the same posteriors.
        self._measured: dict[object, Measurement] = {}
        self._squared: dict[object, list[Square]] = {}

    def view(self, rows: Iterable[Row]) -> Operator:
        """The sum of the rows."""
        return combination(*((ONE, dict(zip(self._words, row.readings, strict=False))) for row in rows))

    def views_by_value(self, rows: Iterable[Row], values: Sequence[JointValue]) -> list[Operator]:
        """For each of the joint values, the sum of the rows that end with it."""
        by_value = defaultdict(list)
        for row in rows:
            by_value[row.joint_value].append(row)
        return [self.view(by_value.get(value, ())) for value in values]

    def distance(self, parts: Sequence[_Sides], claimed: _Bounds | None, epsilon: Fraction) -> list[object]:
        """The certificates of `distance_range` in coq/Figures.v. They also decide the comparison with epsilon."""
        secret, public = (weight(part[side] for part in parts) for side in (0, 1))
        if not (secret and public and claimed):
            return []
        scales = ONE / secret, ONE / public
        problems = [_problem(part, scales, None) for part in parts]
        lower, upper = _ends(claimed)
        return self._certificates(
            problems,
            secret * public,
            lambda low, high: lower <= low - 1 and high - 1 <= upper and not low - 1 <= epsilon < high - 1,
        )

    def guess(
        self, views: Sequence[Sequence[Operator]], claimed: _Bounds, given: Sequence[Measurement | None]
    ) -> list[object]:
        """The certificates of `check_guessing` in coq/Figures.v."""
        whole = weight(view for each in views for view in each)
        scales = [ONE / whole] * len(views[0])
        problems = [_problem(each, scales, found) for each, found in zip(views, given, strict=True)]
        lower, upper = _ends(claimed)
        return self._certificates(problems, whole, lambda low, high: lower <= low and high <= upper)

    def _certificates(
        self, problems: Sequence[_Problem], unit: Real, suffices: Callable[[Real, Real], bool]
    ) -> list[object]:
        """Measures ever more finely, until the bounds of the sum suffice."""
        bits = _FIRST_BITS
        while bits <= MAX_FORMAL_BITS:
            pairs = [(problem, problem.given or self._best(problem.views, bits)) for problem in problems]
            lows, highs = zip(*(found.bounds(problem.views) for problem, found in pairs), strict=True)
            if suffices(total(lows), total(highs)):
                return [self._certificate(problem, found, unit) for problem, found in pairs]
            bits *= 2
        raise LimitError(
            f"a measurement with {MAX_FORMAL_BITS:,} binary digits does not prove the claimed bounds to the kernel. "
            "Move epsilon a little, or leave --formal out"
        )

    def _best(self, views: Sequence[Operator], bits: int) -> Measurement:
        """`best`, found once for equal views."""
        key = tuple(map(_key, views)), bits
        if key not in self._measured:
            self._measured[key] = best(views, self._primes, bits)
        return self._measured[key]

    def _certificate(self, problem: _Problem, found: Measurement, unit: Real) -> list[object]:
        """`certificate` of coq/Measurements.v, for the views times the unit."""
        answers = [
            [
                position,
                self._squares(effect, ONE, found.margin),
                self._squares(combination((ONE, found.dual), (-ONE, view)), unit, found.margin),
            ]
            for position, effect, view in zip(problem.positions, found.effects, problem.views, strict=True)
        ]
        dual = [surd(unit * found.dual[word]) if word in found.dual else [] for word in self._words]
        return [dual, answers]

    def _squares(self, operator: Operator, unit: Real, margin: int | None) -> list[object]:
        """The proof that the operator times the unit is positive: its squares, as the kernel reads them."""
        if (key := _key(operator)) not in self._squared:
            parts = [operator] if margin or self._width < 2 else by_block(operator)
            self._squared[key] = [square for part in parts for square in squares(part, self._width, margin)]
        return [
            [surd(unit * factor), [[x, surd(a), surd(b)] for x, (a, b) in sorted(amplitudes.items()) if a or b]]
            for factor, amplitudes in self._squared[key]
        ]


def _problem(views: Sequence[Operator], scales: Sequence[Real], given: Measurement | None) -> _Problem:
    """Scales the views, and drops those that are 0. If all are, the first stays: a measurement needs an outcome."""
    positions = tuple(i for i, view in enumerate(views) if view) or (0,)
    return _Problem(
        tuple(combination((scales[i], views[i])) for i in positions),
        positions,
        given and given._replace(effects=[given.effects[i] for i in positions]),
    )


def _key(operator: Operator) -> frozenset[tuple[Pauli, Real]]:
    return frozenset(operator.items())


def _ends(claimed: _Bounds) -> tuple[Fraction, Fraction]:
    return from_text(claimed["lower"]), from_text(claimed["upper"])
