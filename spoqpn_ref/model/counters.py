"""Bounded integers."""

from typing import NamedTuple


class Counter(NamedTuple):
    """An integer from `low` to `high`, both included. It starts at `low`."""

    name: str
    low: int
    high: int
