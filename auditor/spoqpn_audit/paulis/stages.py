"""Stages, the factors of an adjoint: each sends a Pauli string after some operations to a Pauli sum before them.

The value of a string after a stage is the value of its image before it. So `pull` takes a set of strings backwards, to
find those that they depend on, and `push` then takes numbers forwards. Nothing is multiplied out on the way, which
would cost the product of the two sets' sizes. A stage is a run of monomial operations, which `frames` pulls back
together, or one operation that splits a string into several. `adjoints` explains tags.
"""

from collections.abc import Callable, Collection, Iterable
from functools import partial
from itertools import groupby
from typing import NamedTuple

from ..core.bitsets import union
from ..core.budget import borrow, kept, spend
from ..core.numbers import HALF, ONE, combination
from .frames import Known, Monomial, pull_frames
from .linear import sum_of_products
from .operators import Expectations, PauliSum, product

Images = dict[int, PauliSum]
Signs = Callable[[int], PauliSum]  # (−1)^f for a condition f, which may depend on a string's tag


class Stage:
    """A linear map that looks only at the part of a string in `support`, and works out each part's image once."""

    def __init__(self, support: int, of_parts: Callable[[list[int]], Images]) -> None:
        """`of_parts` may leave out those that it sends to 0."""
        self.support, self.of_parts = support, of_parts
        self.table: dict[int, PauliSum | None] = {}

    def images(self, strings: Collection[int]) -> list[tuple[int, int, PauliSum]]:
        """Each string that is not sent to 0, with its part outside the support, and the image of its part inside."""
        parts = [string & self.support for string in strings]
        if new := set(parts) - self.table.keys():
            found = self.of_parts(sorted(new))
            self.table |= kept({part: found.get(part) for part in new}, "Pauli strings")
        images = [(s, s ^ part, image) for s, part in zip(strings, parts, strict=True) if (image := self.table[part])]
        terms = len(strings) + sum(len(image) for _, _, image in images)
        spend(5 + terms * (1 + self.support.bit_length() // 4000), "Pauli strings")
        borrow(terms * (100 + self.support.bit_length() // 8), "Pauli strings")
        return images

    def push(self, values: Expectations, strings: Collection[int]) -> Expectations:
        """The values of these strings after the stage, from the values before it."""
        after = {}
        for string, outside, image in self.images(strings):
            terms = [(entry, values[outside ^ part]) for part, entry in image.items() if outside ^ part in values]
            if terms and (value := sum_of_products(terms)):
                after[string] = value
        return after


class Pullback(NamedTuple):
    """Some strings, pulled back through stages."""

    stages: list[Stage]
    strings: list[Collection[int]]  # those that are needed before each stage, and after the last

    def push(self, values: Expectations) -> Expectations:
        """The values of the strings that were pulled back, and of no others, from those before the stages."""
        values = {string: values[string] for string in self.strings[0] if string in values}
        for stage, strings in zip(self.stages, self.strings[1:], strict=True):
            values = values and stage.push(values, strings)
        return values


def needs(stages: list[Stage], strings: Collection[int]) -> Iterable[Collection[int]]:
    """The strings themselves, and then those that they depend on before each stage, from the last to the first."""
    yield strings
    for stage in reversed(stages):
        strings = tuple({outside ^ part for _, outside, image in stage.images(strings) for part in image})
        yield strings


def pull(stages: list[Stage], strings: Collection[int]) -> Pullback:
    """Finds the strings that these depend on."""
    needed = [kept(each, "Pauli strings") for each in needs(stages, strings)]
    return Pullback(stages, needed[::-1])


def multiplied_out(stages: list[Stage], operator: PauliSum) -> PauliSum:
    """The image of an operator. Unlike in `pull`, terms cancel on the way."""
    for stage in reversed(stages):
        images = stage.images(operator)
        operator = combination((operator[s], {outside ^ p: image[p] for p in image}) for s, outside, image in images)
    return operator


def support(part: Monomial | Stage) -> int:
    """The positions that it acts on."""
    if isinstance(part, Stage):
        return part.support
    return part.qubits | (part.bits if isinstance(part, Known) else part.bit)


def staged(parts: Iterable[Monomial | Stage]) -> list[Stage]:
    """Makes one stage of each run of monomial operations."""
    stages = []
    for _, group in groupby(parts, key=lambda part: isinstance(part, Stage)):
        run = list(group)
        spend(30 * len(run), "Pauli strings", memory=sum(600 + support(part).bit_length() // 8 for part in run))
        stages += [part for part in run if isinstance(part, Stage)]
        if monomials := [part for part in run if not isinstance(part, Stage)]:
            stages.append(Stage(union(map(support, monomials)), partial(pull_frames, monomials)))
    return stages


def by_string(support: int, image: Callable[[int], PauliSum]) -> Stage:
    """The stage that takes its strings one at a time."""
    return Stage(support, lambda strings: {string: image(string) for string in strings})


def on_targets(targets: tuple[int, ...], local_image: Callable[[int], PauliSum]) -> Stage:
    """The stage of an operation that is given by its images of strings whose qubit k is its k-th target."""
    xs = [target // 3 for target in targets]

    def image(string: int) -> PauliSum:
        local = local_image(sum(string // x % 4 << 2 * k for k, x in enumerate(xs)))
        return {sum((new >> 2 * k & 3) * x for k, x in enumerate(xs)): local[new] for new in local}

    return by_string(sum(targets), image)


def assignment(bit: int, tags: int, value: Signs) -> Stage:
    """The stage of `SET f -> bit`, which replaces the bit's Z by (−1)^f."""
    return by_string(bit | tags, lambda s: product(value(s), {s ^ bit: ONE}) if s & bit else {s: ONE})


def projection(bit: int, tag: int) -> Stage:
    """The stage that multiplies by (I ± Z)/2 for a bit, and clears the tag that says which."""
    return by_string(bit | tag, lambda s: {s & bit: HALF, s & bit ^ bit: -HALF if s & tag else HALF})


def conditional(stages: list[Stage], tags: int, condition: Signs) -> Stage:
    """The stage of `A if f`, where A has these stages: Q becomes A†Q + (1 + (−1)^f)(Q − A†Q)/2."""

    def images(strings: list[int]) -> Images:
        pull(stages, strings)  # fills their tables for all the strings at once, which is quicker
        return {string: image(string, multiplied_out(stages, {string: ONE})) for string in strings}

    def image(string: int, done: PauliSum) -> PauliSum:
        unchanged: PauliSum = {string: ONE}
        change = combination([(HALF, unchanged), (-HALF, done)])
        signed = ((entry, product(condition(term), {term: ONE})) for term, entry in change.items())
        return combination([(ONE, done), (ONE, change), *signed])

    return Stage(tags | union(stage.support for stage in stages), images)
