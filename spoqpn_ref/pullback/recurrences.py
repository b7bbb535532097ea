"""Sequences that obey a linear recurrence: finding it, and what it says of their sum. docs/paulis.md has the proofs."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, islice, repeat
from math import comb

from ..errors import LimitError
from ..explore.budget import Budget
from ..explore.linear import ONE, ZERO, Key, Span, add_all
from ..limits import MAX_RECURRENCE
from ..surds import Real, total
from .strings import IDENTITY, PauliSum, product


class LongRecurrence(LimitError):
    """No relation was found within the limit."""


def first_relation(vectors: Iterable[Mapping[Key, Real]], what: str, budget: Budget) -> list[Real]:
    """The shortest c with Σ c[j] · vectors[j] = 0. Its last entry is 1. `what` names the purpose, for a refusal.

    Each vector gets one more entry, a 1 of its own. So a remainder tells how it was made from the vectors.
    """
    span: Span[object] = Span(budget, reduced=False)
    own: list[object] = []  # the keys of those entries
    for vector in islice(vectors, MAX_RECURRENCE + 1):
        own.append(object())
        rest = span.remainder(dict([(own[-1], ONE), *vector.items()]))
        pivot = next((key for key in rest if key not in own), None)
        if pivot is None:
            return [rest.get(key, ZERO) for key in own]
        span.extend(rest, pivot)
    raise LongRecurrence(
        f"{what} needs a recurrence of more than {MAX_RECURRENCE} terms, the most for the paulis engine"
    )


def minimal_polynomial(operator: PauliSum, what: str, budget: Budget) -> list[Real]:
    """The first relation among an operator's powers. It is invertible exactly if the constant term is not 0."""
    powers: Iterator[PauliSum] = accumulate(repeat(operator), product, initial={IDENTITY: ONE})
    return first_relation(powers, what, budget)


def converges(relation: Sequence[Real]) -> bool:
    """Whether c(1 + t) has only positive coefficients, which decides it for a sequence that its weights bound."""
    return all(total(c * comb(j, k) for j, c in enumerate(relation) if j >= k) > 0 for k in range(len(relation)))


def series(relation: Sequence[Real], terms: Sequence[Mapping[Key, Real]]) -> dict[Key, Real]:
    """The sum of a convergent sequence, from its first terms."""
    result: dict[Key, Real] = {}
    for k, term in enumerate(terms[: len(relation) - 1]):
        add_all(result, term, total(relation[k + 1 :]) / total(relation))
    return result
