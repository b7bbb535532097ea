"""Many branches of a program at once.

Noise makes branches that differ only in bits and signs. On those every operation but SET is an affine map, so it is
worked out on a few branches, and the others follow by XOR. Weights stay integers over one denominator until the end.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache, partial
from math import lcm

from ..bitsets import bitset, members, union
from ..model.programs import Assign, Measure, Operation, PauliNoise, Tally
from .mixtures import Action, Branch, Memory, Outcomes, merge
from .pauli import MINUS
from .stabilizers import Group

_Key = int  # from the highest digits down: the bits, the signs, the number of the frame
_Trail = tuple["_Trail | None", Outcomes]
_Weight = int | Fraction
_Map = Callable[[_Key], tuple[_Key, Outcomes]]  # where one of an operation's outcomes takes a branch

_FRAME_DIGITS = 32
_FRAME = (1 << _FRAME_DIGITS) - 1
_TABLE_DIGITS = 7


class Ensemble:
    """Weighted branches, each packed into one int, with the outcomes that first led to it."""

    def __init__(self, branches: Sequence[Branch]) -> None:
        self._numbers: dict[Group, int] = {}  # of the frames, which are states without their signs
        self._frames: list[Group] = []
        self._denominator = _denominator(weight for _, weight, _ in branches)
        self._weights = {self._key(memory): _scaled(weight, self._denominator) for memory, weight, _ in branches}
        self._trails: list[_Trail] = [(None, outcomes) for _, _, outcomes in branches]

    def __len__(self) -> int:
        return len(self._weights)

    def branches(self) -> list[Branch]:
        """Unpacks the branches."""
        unit = Fraction(1, self._denominator)
        pairs = zip(self._weights.items(), self._trails, strict=True)
        return [(self._memory(key), unit * weight, _unrolled(trail)) for (key, weight), trail in pairs]

    def apply(self, operation: Operation, action: Action) -> None:
        """Takes all branches through one operation, and merges those that meet."""
        by_frame = defaultdict(list)
        for key in self._weights:
            by_frame[key & _FRAME].append(key)
        ways = {frame: self._ways(operation, action, keys) for frame, keys in by_frame.items()}
        scale = _denominator(chance for each in ways.values() for _, chance in each)
        scaled = {frame: [(way, _scaled(chance, scale)) for way, chance in each] for frame, each in ways.items()}
        weights: dict[_Key, _Weight] = {}
        trails: list[_Trail] = []
        for (key, weight), trail in zip(self._weights.items(), self._trails, strict=True):
            for way, chance in scaled[key & _FRAME]:
                after, outcomes = way(key)
                if after in weights:
                    weights[after] += weight * chance
                else:
                    weights[after] = weight * chance
                    trails.append((trail, outcomes))
        self._weights, self._trails, self._denominator = weights, trails, self._denominator * scale

    def _ways(self, operation: Operation, action: Action, keys: list[_Key]) -> list[tuple[_Map, Fraction]]:
        """Each outcome and its chance, for the branches of one frame."""
        origin = keys[0]

        @cache
        def results(key: _Key) -> list[tuple[_Key, Outcomes]]:
            return [(self._key(memory), outcomes) for memory, _, outcomes in action(*self._memory(key))]

        def result(i: int, key: _Key) -> tuple[_Key, Outcomes]:
            return results(key)[i]

        chances = [chance for _, chance, _ in action(*self._memory(origin))]
        if isinstance(operation, PauliNoise):
            flips = merge((after ^ origin, p, each) for (after, each), p in zip(results(origin), chances, strict=True))
            return [(_flipping(flip, outcomes), chance) for flip, chance, outcomes in flips]
        varying = [1 << digit for digit in members(union(key ^ origin for key in keys))]
        ways: list[tuple[_Map, Fraction]] = [(partial(result, i), chance) for i, chance in enumerate(chances)]
        if isinstance(operation, Assign | Tally) or len(keys) <= 4 * len(varying):
            return ways
        return [(_affine(way, origin, varying, isinstance(operation, Measure)), chance) for way, chance in ways]

    def _key(self, memory: Memory) -> _Key:
        """Packs the bits and the state of a branch."""
        bits, group = memory
        frame = tuple([row & ~MINUS for row in group])
        number = self._numbers.setdefault(frame, len(self._frames))
        if number == len(self._frames):
            self._frames.append(frame)
        signs = bitset(i for i, row in enumerate(group) if row & MINUS)
        return (bits << len(group) | signs) << _FRAME_DIGITS | number

    def _memory(self, key: _Key) -> Memory:
        """Undoes `_key`."""
        frame, digits = self._frames[key & _FRAME], key >> _FRAME_DIGITS
        return digits >> len(frame), tuple([row | MINUS if digits >> i & 1 else row for i, row in enumerate(frame)])


def _flipping(flip: _Key, outcomes: Outcomes) -> _Map:
    """The map of a Pauli error, which flips the same signs in every branch of a frame."""
    return lambda key: (key ^ flip, outcomes)


def _affine(way: _Map, origin: _Key, varying: list[int], measures: bool) -> _Map:
    """The same map from tables, a few digits at a time. A measurement's result goes along as one more digit."""

    def packed(key: _Key) -> int:
        after, outcomes = way(key)
        return after << 1 | (outcomes[0] if measures else 0)

    base, tables = packed(origin), []
    for first in range(0, len(varying), _TABLE_DIGITS):
        digits, table = varying[first : first + _TABLE_DIGITS], {0: 0}
        for digit in digits:
            change = packed(origin ^ digit) ^ base
            table |= {part | digit: image ^ change for part, image in table.items()}
        tables.append((union(digits), table))
    outcomes = [(0,), (1,)] if measures else [way(origin)[1]]

    def mapped(key: _Key) -> tuple[_Key, Outcomes]:
        image, difference = base, key ^ origin
        for mask, table in tables:
            image ^= table[difference & mask]
        return image >> 1, outcomes[image & 1]

    return mapped


def _denominator(numbers: Iterable[Fraction]) -> int:
    """The least common denominator of the fractions among some numbers."""
    return lcm(*(number.denominator for number in numbers if isinstance(number, Fraction)))


def _scaled(number: Fraction, denominator: int) -> _Weight:
    """The number times the denominator: an integer, unless the number is `Symbolic`."""
    if isinstance(number, Fraction):
        return number.numerator * (denominator // number.denominator)
    return number * denominator


def _unrolled(trail: _Trail | None) -> Outcomes:
    """All the outcomes of a trail, the earliest first."""
    outcomes: list[int] = []
    while trail:
        trail, latest = trail
        outcomes += reversed(latest)
    return tuple(reversed(outcomes))
