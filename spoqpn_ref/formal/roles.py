"""Whether the runs of a node count, or why not (coq/Roles.v)."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from math import floor
from typing import NamedTuple

from ..errors import LimitError
from ..explore.budget import Budget
from ..explore.linear import ONE
from ..model.isomorphism import Catalogue
from ..model.pomset import Pomset
from ..pullback.recurrences import minimal_polynomial
from ..pullback.strings import HALF, IDENTITY, PauliString, PauliSum, combination, dominant, product
from ..surds import Real
from .graph import KernelGraph, KernelNode
from .histories import Events
from .net import Rule
from .quantities import prune

_UNIT: PauliSum = {IDENTITY: ONE}
_NEWTON_STEPS = 200


class Counts(NamedTuple):
    """The node counts, provided that each of the `silences` has the value 0."""

    position: int | None  # of its observation among the claimed ones
    silences: list[tuple[Rule, PauliSum]]


class Unsettled(NamedTuple):
    """The rule has a silent branch in every state: its silence, less the square of `root`, is dominant."""

    rule: Rule
    root: PauliSum


Role = Counts | Unsettled | str  # "Unfinished" or "Unasked"


class Roles:
    """Finds the role of each node, given the observations that are claimed."""

    def __init__(self, graph: KernelGraph, claimed: Sequence[Pomset], budget: Budget) -> None:
        self._graph, self._budget = graph, budget
        self._catalogue = Catalogue()
        self._positions = {self._catalogue.representative(pomset): i for i, pomset in enumerate(claimed)}
        self._sizes = {len(pomset.events) for pomset in claimed}
        self._position = cache(self._find_position)
        self._root = cache(self._find_root)

    def of(self, node: KernelNode) -> Role:
        """Returns the role that is cheapest to check."""
        question, seen = self._graph.net.question, node.content.history.seen
        if node.enabled and question.only_finished and (question.scheduler or seen.bit_count() != question.depth):
            return "Unfinished"
        for rule in node.enabled:
            if rule.transition.label.always_silent:
                return Unsettled(rule, {})
        if question.observations is not None and self._position(seen) is None:
            return "Unasked"
        silences = []
        for rule in node.enabled:
            tree = rule.trees.of(node.store)
            if silence := prune(tree.probability(tree.silent_leaves), node.touched):
                if (root := self._root(tuple(silence.items()))) is not None:
                    return Unsettled(rule, root)
                silences.append((rule, silence))
        return Counts(self._position(seen), silences)

    def _find_position(self, seen: Events) -> int | None:
        """Where the observation of these events is among the claimed ones, if it is."""
        if seen.bit_count() not in self._sizes:
            return None
        return self._positions.get(self._catalogue.representative(self._graph.chronicle.pomset(seen)))

    def _find_root(self, terms: tuple[tuple[PauliString, Real], ...]) -> PauliSum | None:
        """Returns an operator whose square leaves the silence dominant; None if some state has no silent branch."""
        silence = dict(terms)
        if dominant(silence):
            return {}
        what = "telling whether a transition can always be silent"
        constant, slope, *_ = minimal_polynomial(silence, what, self._budget)
        # -slope / constant is the sum of the inverses of the eigenvalues, so no eigenvalue is below its inverse.
        return _root_below(silence, -constant / slope / 2) if constant else None


def _root_below(silence: PauliSum, margin: Real) -> PauliSum:
    """Approximates the root of silence - margin, whose eigenvalues are between 0 and 1, by Newton and Schulz."""
    scale = 1 << 32 + 3 * floor(ONE / margin).bit_length()

    def rounded(operator: PauliSum) -> PauliSum:
        return {string: Fraction(whole, scale) for string, x in operator.items() if (whole := floor(x * scale + HALF))}

    root, inverse = rounded(combination((ONE, silence), (-margin, _UNIT))), _UNIT
    for _ in range(_NEWTON_STEPS):
        if dominant(combination((ONE, silence), (-ONE, product(root, root)))):
            return root
        step = combination((3 * HALF, _UNIT), (-HALF, product(inverse, root)))
        root, inverse = rounded(product(root, step)), rounded(product(step, inverse))
    raise LimitError("--formal found no proof that a transition can be silent in every state. Leave --formal out")
