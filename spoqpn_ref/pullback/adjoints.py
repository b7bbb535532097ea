"""The adjoint of a program, in stages. Sets of strings go backwards through it, and numbers come forwards."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

from ..bitsets import union
from ..explore.budget import Budget
from ..explore.linear import ONE, add
from ..surds import Real
from .strings import IDENTITY, Image, PauliString, PauliSum, check_roots, check_size

_PATIENCE = 5_000  # terms, before a shortcut is looked for


class Stage:
    """One factor of an adjoint: a linear map on strings that touches only the slots of `mask`.

    `pull` gives the images of strings within the mask, and each is asked for once. A stage is *unital* if it keeps the
    identity.
    """

    def __init__(
        self, mask: PauliString, pull: Callable[[list[PauliString]], Iterable[Image]], *, unital: bool = True
    ) -> None:
        self.mask = mask
        self._pull = pull
        self._images: dict[PauliString, Image] = {IDENTITY: ((IDENTITY, ONE),)} if unital else {}

    def images(self, strings: Iterable[PauliString], budget: Budget) -> dict[PauliString, Image]:
        """The images of these strings and of earlier ones, each by its part within the mask."""
        mask = self.mask
        if new := list({string & mask for string in strings}.difference(self._images)):
            for part, image in zip(new, self._pull(new), strict=True):
                self._images[part] = image
                if image:
                    budget.spend(len(image))
        return self._images


class Transfer(NamedTuple):
    """Gives the values of some strings after a program from the values of `sources` before it."""

    sources: frozenset[PauliString]
    layers: list[dict[PauliString, list[tuple[PauliString, Real]]]]  # for each stage, what each string's value adds to

    def push(self, values: PauliSum) -> PauliSum:
        """The values after the program, given those before it."""
        if not self.layers:
            return {string: value for string, value in values.items() if string in self.sources}
        for layer in self.layers:
            before, values = values, {}
            for source, value in before.items():
                for string, factor in layer.get(source, ()):
                    add(values, string, value if factor is ONE else value * factor)
            check_roots(values)
        return values


class Adjoint:
    """Sends a string P to the sum of strings that has, before a program, the value that P has after it."""

    def __init__(self, stages: Sequence[Stage], budget: Budget) -> None:
        """The stages come in the order of the program."""
        self.mask = union(stage.mask for stage in stages)
        # Given the terms so far and the number of strings asked for, an equal adjoint that would be quicker.
        self.shortcut: Callable[[int, int], Adjoint | None] | None = None
        self._stages = stages[::-1]
        self._budget = budget
        self._transfers: dict[frozenset[PauliString], Transfer] = {}

    def transfer(self, strings: frozenset[PauliString]) -> Transfer:
        """The map that gives the values of these strings after the program.

        No string is multiplied out, so the work is the number of strings at each stage, not its square.
        """
        if strings not in self._transfers:
            self._transfers[strings] = self._transfer(strings)
        return self._transfers[strings]

    def _transfer(self, strings: frozenset[PauliString]) -> Transfer:
        """Goes backwards stage by stage, and starts again by the shortcut as soon as that is the quicker way."""
        wanted: Collection[PauliString] = strings
        layers: list[dict[PauliString, list[tuple[PauliString, Real]]]] = []
        terms = 0
        for stage in self._stages:
            images, mask = stage.images(wanted, self._budget), stage.mask
            layer = defaultdict(list)
            for string in wanted:
                part = string & mask
                for image, factor in images[part]:
                    layer[string ^ part ^ image].append((string, factor))
            self._budget.spend(len(layer))
            layers.append(layer)
            wanted = layer
            terms += len(layer)
            if self.shortcut and terms > _PATIENCE and (shorter := self.shortcut(terms, len(strings))):
                self._stages, self.shortcut = shorter._stages, None
                return self._transfer(strings)
        return Transfer(frozenset(wanted) if layers else strings, layers[::-1])

    def pull(self, operator: PauliSum) -> PauliSum:
        """The image of an operator, multiplied out."""
        return self.pull_each([operator])[0]

    def pull_each(self, operators: list[PauliSum]) -> list[PauliSum]:
        """The images of several operators, whose strings go through each stage together."""
        for stage in self._stages:
            images = stage.images((string for operator in operators for string in operator), self._budget)
            operators = [_apply(images, stage.mask, operator) for operator in operators]
        return operators


def _apply(images: dict[PauliString, Image], mask: PauliString, operator: PauliSum) -> PauliSum:
    """The image of an operator under one stage."""
    pulled: PauliSum = {}
    for string, value in operator.items():
        part = string & mask
        for image, factor in images[part]:
            add(pulled, string ^ part ^ image, value if factor is ONE else value * factor)
    check_size(len(pulled))
    check_roots(pulled)
    return pulled
