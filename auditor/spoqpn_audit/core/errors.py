"""The limits, and the three ways in which an audit fails."""

from collections.abc import Iterator
from contextlib import contextmanager

LIMITS = {
    "bytes in a bundle": 2**30,
    "characters in a number": 1_000_000,
    "bits in a computed number": 4_000_000,
    "bytes in a model": 2**25,
    "levels of nesting": 100,
    "qubits": 16_384,
    "places, bits and transitions": 500_000,
    "events in an observation": 32_768,
    "events and ordered pairs in a list of observations": 2_000_000,
    "steps of an isomorphism test": 20_000_000,
    "outcomes of one firing": 131_072,
    "terms of a posterior": 2**20,
    "dimensions (2r + c) in a difference of posteriors": 20,
    "anticommuting pairs (r) in a difference of posteriors": 6,
    "minimal sets": 100_000,
    "edges in a diagram": 2_000_000,
    "repetitions in a template": 300_000,
    "characters that a template repeats": 24_000_000,
    "characters that a template becomes": 2**26,
    "bits in a number of a template": 14_000,
    "digits in an index": 18,
    "bits in the numbers of an expression": 100_000,
    "words on the attacker's registers": 2**22,
    "terms of a product of operators": 2**20,
    "square roots in a number": 1024,
}


class Rejected(Exception):
    """A readable bundle does not prove its claims."""

    def __init__(self, obligation: str, where: str, reason: str) -> None:
        super().__init__(f"{obligation} fails at {where}: {reason}")
        self.obligation, self.where, self.reason = obligation, where, reason

    def __reduce__(self) -> tuple[object, ...]:  # for process pools
        return Rejected, (self.obligation, self.where, self.reason)


class Unreadable(Exception):
    """The input is not a bundle."""


class Limit(Exception):
    """The audit stopped at one of LIMITS or at the end of its budget, without a verdict."""


def require(condition: object, obligation: str, where: str, reason: str) -> None:
    """Rejects the bundle unless the condition holds. `obligation` is one of those that docs/audit.md lists."""
    if not condition:
        raise Rejected(obligation, where, reason)


def limit(count: int, what: str) -> None:
    """Stops the audit if a count is above its entry in LIMITS."""
    if count > LIMITS[what]:
        raise Limit(f"more than {LIMITS[what]:,} {what}")


@contextmanager
def within(place: str, obligation: str | None = None) -> Iterator[None]:
    """Puts a rejection in its wider place, and under another obligation if one is given."""
    try:
        yield
    except Rejected as error:
        raise Rejected(obligation or error.obligation, f"{place}, {error.where}", error.reason) from None
