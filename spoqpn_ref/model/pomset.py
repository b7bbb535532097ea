"""Labelled partial orders."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Pomset:
    """Labelled events in a partial order.

    `order` holds the covering pairs (i, j), sorted, as indexes into `events`, always with i < j.

    Equality compares this numbering; `isomorphism.isomorphic` does not.
    """

    events: tuple[str, ...] = ()
    order: tuple[tuple[int, int], ...] = ()

    def predecessors(self) -> list[list[int]]:
        """For each event, the events that it covers."""
        covered: list[list[int]] = [[] for _ in self.events]
        for before, after in self.order:
            covered[after].append(before)
        return covered

    def to_json(self) -> dict[str, object]:
        return {"events": list(self.events), "order": [list(pair) for pair in self.order]}
