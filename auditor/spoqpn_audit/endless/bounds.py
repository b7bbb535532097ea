"""Bounds on the leakage of every set: from its single runs, or from vectors that cover its weights."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from itertools import product

from ..core.errors import require
from ..core.input.bundle import Json
from ..core.meaning.stabilizers import State
from ..core.numbers import ONE, Vector, add, combination, difference, scaled, total
from ..core.proof.blocks import coefficients, without_common
from ..core.proof.leakage import Mixture, by_group, check_sum, positive_part
from ..core.proof.overall import SIDES
from ..core.proof.states import attacker_state, masked
from .sets import Sets


def normalized(vector: Vector[int]) -> frozenset[tuple[int, Fraction]]:
    """A vector divided by its first entry, which is the same for all its multiples."""
    return frozenset(scaled(vector, 1 / vector[min(vector)]).items() if vector else ())


def cleared(vector: Vector[int], rows: dict[int, Vector[int]]) -> Vector[int]:
    """The vector less the multiples of the rows that make it 0 at their pivots."""
    return combination([(ONE, vector), *((-vector[pivot], rows[pivot]) for pivot in vector.keys() & rows.keys())])


class Span:
    """A linear span, in reduced echelon form."""

    def __init__(self, vectors: Iterable[Vector[int]]) -> None:
        self.rows: dict[int, Vector[int]] = {}  # by their pivots: each has 1 at its own, and 0 at the others
        for vector in vectors:
            if rest := self.remainder(vector):
                pivot, new = min(rest), dict(normalized(rest))
                self.rows |= {key: cleared(row, {pivot: new}) for key, row in self.rows.items() if pivot in row}
                self.rows[pivot] = new

    def remainder(self, vector: Vector[int]) -> Vector[int]:
        """What is left of a vector outside the span: nothing, if it is inside."""
        return cleared(vector, self.rows)

    def square(self, vector: Vector[int]) -> Vector[int]:
        """The tensor square of a vector in the span, which its entries at the pivots determine."""
        entries = {i: vector[pivot] for i, pivot in enumerate(self.rows) if pivot in vector}
        return combination(
            (x, {i * len(self.rows) + j: y for j, y in entries.items() if j >= i}) for i, x in entries.items()
        )


def same_state(first: Mixture, second: Mixture) -> bool:
    """Whether two mixtures are one state. Different ones can be, so their Pauli coefficients are compared."""
    terms = difference(first, second)
    return not terms or not any(coefficients(without_common(by_group(terms)))[0].values())


class Bounds:
    """Checks the `pairs` or the `vectors` of an invariant whose sets are closed."""

    def __init__(self, sets: Sets) -> None:
        self.sets, self.members, self.net = sets, sets.members, sets.members.net
        self.state = cache(self._state)

    def _state(self, node: int) -> State:
        """The attacker's state at a node, before the masks."""
        values, state, *_ = self.members.nodes.nodes[node]
        return attacker_state(self.net, values, state)

    def state_of(self, member: int) -> State:
        """The attacker's state at a member's node."""
        return self.state(self.members.members[member][0])

    def check_leakage(self, entry: Json, secret: Mixture, public: Mixture, where: str) -> None:
        """Checks an entry's bounds on the distance of two mixtures. Without a secret one it is 0."""
        a = Fraction(bool(secret))
        value = positive_part(secret, a, public, a, entry["spectrum"], self.net.model.version, where)
        check_sum(entry["leakage"], [value], "leakage", where)

    def check_pairs(self, pairs: tuple[Json, ...]) -> None:
        """Checks that each secret and public run of one set are measured. No mixtures of them are farther apart."""
        measured = set()
        for i, pair in enumerate(pairs):
            require(max(pair[side] for side in SIDES) < self.members.nodes.size, "cover", f"pairs[{i}]", "no such node")
            secret, public = (self.state(pair[side]) for side in SIDES)
            self.check_leakage(pair, masked(self.net, {secret: ONE}), masked(self.net, {public: ONE}), f"pairs[{i}]")
            measured.add((secret, public))
        for number, runs in enumerate(self.sets.sets):
            ours, theirs = ({self.state_of(each) for each in self.sets.side(runs, side)} for side in SIDES)
            require(measured.issuperset(product(ours, theirs)), "cover", f"sets[{number}]", "two runs are not compared")

    def check_vectors(self, entries: tuple[Json, ...], method: str) -> None:
        """Checks each vector's leakage, and that the vectors cover the weights of every observation."""
        inflows: dict[int, list[Vector[int]]] = defaultdict(list)
        brought = [(0, self.sets.start)] if self.sets.sets else []
        sides: dict[int, list[tuple[Fraction, Mixture]]] = defaultdict(list)  # the odds, and the secret posterior
        for i, entry in enumerate(entries):
            number, where = entry["set"], f"vectors[{i}]"
            weights, inflow = self.read_vector(entry, where)
            inflows[number].append(inflow)
            for letter, successor in self.sets.successors[number].items():
                arrivals = combination((weight, self.members.follow(each, letter)) for each, weight in weights.items())
                brought.append((successor, arrivals))
            (w1, secret), (w0, public) = (self.posterior(number, weights, side) for side in SIDES)
            self.check_leakage(entry, secret, public, where)
            require(method == "repetition" or entry["leakage"]["upper"] == 0, "cover", where, "a span proves only 0")
            sides[number] += [(w1 / w0, secret)] if secret else []
        self.check_cover(inflows, brought, method)
        for number, found in sides.items() if method == "span" else ():
            linear = len({odds for odds, _ in found}) <= 1 or all(same_state(found[0][1], each) for _, each in found)
            require(linear, "cover", f"sets[{number}]", "a sum of its vectors may leak")

    def read_vector(self, entry: Json, where: str) -> tuple[Vector[int], Vector[int]]:
        """Reads a vector's weights, and finds the inflow from which silent steps make them."""
        require(entry["set"] < len(self.sets.sets), "cover", where, "no such set")
        runs = self.sets.sets[entry["set"]]
        positive = len(entry["weights"]) == len(runs.members) and min(entry["weights"]) > 0
        require(positive, "cover", where, "each member needs a positive weight")
        weights = dict(zip(runs.members, entry["weights"], strict=True))
        silent = [(-weight, self.members.silent_steps(member)) for member, weight in weights.items()]
        inflow = combination([(ONE, weights), *silent])
        require(inflow.keys() <= set(runs.entries), "cover", where, "weight comes from nowhere")
        return weights, inflow

    def posterior(self, number: int, weights: Vector[int], side: str) -> tuple[Fraction, Mixture]:
        """The weight and the masked posterior of one side of a set, under these weights of its members."""
        members = self.sets.side(self.sets.sets[number], side)
        weight, view = total([weights[each] for each in members]), Mixture()
        for each in members:
            add(view, self.state_of(each), weights[each] / weight)
        return weight, masked(self.net, view)

    @staticmethod
    def check_cover(inflows: dict[int, list[Vector[int]]], brought: list[tuple[int, Vector[int]]], method: str) -> None:
        """Checks that what the start and each vector bring to a set is covered by that set's own vectors."""
        directions = cache(lambda number: set(map(normalized, inflows[number])))
        span = cache(lambda number: Span(inflows[number]))
        squares = cache(lambda number: Span(map(span(number).square, inflows[number])))
        for number, vector in brought:
            if method == "repetition":
                covered = normalized(vector) in directions(number)
            else:
                covered = not span(number).remainder(vector)
            if method == "squares":
                covered = covered and not squares(number).remainder(span(number).square(vector))
            require(covered, "cover", f"sets[{number}]", "its vectors do not cover the weights that come to it")
