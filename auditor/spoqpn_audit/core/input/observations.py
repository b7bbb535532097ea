"""The two ways in which a model writes an observation."""

import re
from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from ..errors import Rejected, limit, require
from .pomsets import Pomset, covering, is_label
from .tokens import Tokens


def from_relation(labels: list[str], pairs: list[Any], where: str) -> Pomset:
    """Reads an observation given as events and any acyclic relation between them."""
    require(all(map(is_label, labels)), "model", where, "an event has no valid label")
    earlier: dict[int, list[int]] = {i: [] for i in range(len(labels))}
    for pair in pairs:
        valid = type(pair) is list and len(pair) == 2 and all(type(i) is int and i in earlier for i in pair)
        require(valid, "model", where, "the order is not pairs of indexes of events")
        earlier[pair[1]].append(pair[0])
    try:
        place = {event: i for i, event in enumerate(TopologicalSorter(earlier).static_order())}
    except CycleError:
        raise Rejected("model", where, "the order has a cycle") from None
    return Pomset([labels[event] for event in place], covering(len(labels), [(place[i], place[j]) for i, j in pairs]))


class Term(NamedTuple):
    """An expression, whose size is known before it is spelled out."""

    word: str  # ";", "||" or a label
    size: int
    parts: Sequence[tuple["Term", int]] = ()  # none of them empty, each with its number of repeats


def combined(operator: str, parts: list[tuple[Term, int]]) -> Term:
    """The term that joins these parts with `;` or `||`."""
    parts = [(part, count) for part, count in parts if part.size and count]
    size = sum(part.size * count for part, count in parts)
    limit(size, "events in an observation")
    return parts[0][0] if parts and parts[0][0].size == size else Term(operator, size, parts)


def from_expression(text: str, where: str) -> Pomset:
    """Reads an observation such as `a; (b || c^2)`."""
    tokens = Tokens(re.findall(r"\|\||[^\s;|^()]+|\S", text), where)
    labels: list[str] = []
    order: list[tuple[int, int]] = []

    def chain(operator: str, depth: int) -> Term:
        parts: list[tuple[Term, int]] = []
        while not parts or tokens.skip(operator):
            parts.append((chain(";", depth) if operator == "||" else power(depth), 1))
        return combined(operator, parts)

    def power(depth: int) -> Term:
        limit(depth, "levels of nesting")
        if tokens.skip("("):
            term = chain("||", depth + 1)
            tokens.expect(")")
        else:
            term = Term(tokens.take(), 1)
            # A silent label is refused only where it would make an event: `tau^0` is none.
            require(is_label(term.word) or term.word in ("tau", "τ"), "model", where, "expected a label")
        while tokens.skip("^"):
            count = tokens.take()
            require(re.fullmatch("[0-9]{1,1000}", count), "model", where, "expected a count after ^")
            term = combined(";", [(term, int(count))])
        return term

    def append(term: Term, after: list[int]) -> list[int]:
        """Adds the term's events above `after`, and returns the last ones."""
        if not term.parts:
            require(is_label(term.word), "model", where, "a silent label is never observed")
            order.extend((i, len(labels)) for i in after)
            labels.append(term.word)
            limit(len(order), "events and ordered pairs in a list of observations")
            return [len(labels) - 1]
        if term.word == "||":
            return [i for part, _ in term.parts for i in append(part, after)]
        for part, count in term.parts:
            for _ in range(count):
                after = append(part, after)
        return after

    if tokens.rest and (whole := chain("||", 0)).size:
        append(whole, [])
    tokens.expect("")
    return Pomset(labels, order)
