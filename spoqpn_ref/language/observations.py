"""Observations as text: `req; swap_ok; done || cal^12`, or a table of events and their order."""

import re
from collections.abc import Iterable, Mapping
from heapq import heappop, heappush
from itertools import accumulate
from typing import NamedTuple

from .. import limits
from ..errors import InputError, LimitError
from ..model.net import Transition
from ..model.pomset import Pomset
from .descent import Descent
from .documents import MAX_NESTING
from .fields import LISTS, Field, as_text
from .labels import Alphabet, is_label
from .series_parallel import expression
from .wording import count, lookalike, quote

MAX_PAIRS = 500_000

_TOKEN = re.compile(r"\|\||[();^|,]|[^\s();^|,]+")
_TABLE = '{ events = ["a", "b"], order = [[0, 1]] }'


def parse(text: str) -> Pomset:
    """Reads an observation's text. Events are numbered from left to right."""
    return _ObservationParser(text).pomset() if text.strip() else Pomset()


def show(pomset: Pomset) -> str:
    """Short text that reads back as this pomset, up to isomorphism: an expression if there is one, else a table."""
    text = expression(pomset)
    if text is not None and not _too_deep(text):
        return text
    events = ", ".join(f'"{label}"' for label in pomset.events)
    return f"{{ events = [{events}], order = {[list(pair) for pair in pomset.order]} }}"


def read_observations(field: Field, transitions: Iterable[Transition]) -> tuple[Pomset, ...]:
    """Reads a list of observations, whose labels these transitions must be able to spell."""
    alphabet = Alphabet(transitions)
    return tuple(_read_observation(item, alphabet) for item in field.items())


def _read_observation(field: Field, alphabet: Alphabet) -> Pomset:
    """Reads a text or a table, and records each of its labels that the model cannot spell."""
    if isinstance(field.value, Mapping):
        pomset = _read_table(field)
    else:
        pomset = field.read(lambda value: parse(as_text(value, "an observation")), Pomset())
    for label in dict.fromkeys(pomset.events):
        try:
            alphabet.require(label)
        except InputError as error:
            field.complain(str(error), label)
    return pomset


def _too_deep(text: str) -> bool:
    """Whether the parentheses of a text are nested beyond the limit."""
    depths = accumulate((sign == "(") - (sign == ")") for sign in text)
    return text.count("(") > MAX_NESTING and any(depth > MAX_NESTING for depth in depths)


def _check_size(events: int, pairs: int) -> None:
    if events > limits.MAX_EVENTS:
        raise LimitError(f"the observation has more than {limits.MAX_EVENTS:,} events; ask about a shorter one")
    if pairs > MAX_PAIRS:
        raise LimitError(
            f"the observation orders more than {MAX_PAIRS:,} pairs of neighbouring events; ask about a narrower one"
        )


class _Extremes(NamedTuple):
    """The minimal and the maximal events of a part of an observation."""

    first: list[int]
    last: list[int]


class _ObservationParser(Descent):
    """Appends events and covering pairs as it reads. It recurses on parentheses only."""

    def __init__(self, text: str) -> None:
        if _too_deep(text):
            raise InputError(f"the observation is nested deeper than the limit of {MAX_NESTING}")
        self._text = text
        super().__init__(_TOKEN.findall(text))
        self._events: list[str] = []
        self._order: list[tuple[int, int]] = []
        self._dropped = 0  # events under `^0`: they count towards the limit, which also bounds the work

    def pomset(self) -> Pomset:
        self._parallel()
        self._expect("", "`;` (then) or `||` (concurrent)")
        return Pomset(tuple(self._events), tuple(sorted(self._order)))

    def _parallel(self) -> _Extremes:
        """Reads parts joined by `||`."""
        parts = [self._series()]
        while self._take("||"):
            parts.append(self._series())
        return _Extremes([e for part in parts for e in part.first], [e for part in parts for e in part.last])

    def _series(self) -> _Extremes:
        """Reads parts joined by `;`."""
        ends = self._power()
        while self._take(";"):
            ends = self._then(ends, self._power())
        return ends

    def _then(self, before: _Extremes, after: _Extremes) -> _Extremes:
        """Orders one part before another, and returns the ends of both together."""
        self._reserve(0, len(before.last) * len(after.first))
        self._order += [(i, j) for j in after.first for i in before.last]
        return _Extremes(before.first or after.first, after.last or before.last)

    def _power(self) -> _Extremes:
        """Reads a part, and repeats it as its exponent says."""
        first_event, first_pair = len(self._events), len(self._order)
        base = self._base()
        times = self._exponent() if self._take("^") else 1
        if times == 1 or not base.first:
            return base
        events, order = self._events[first_event:], self._order[first_pair:]
        if times == 0:
            self._dropped += len(events)
            del self._events[first_event:], self._order[first_pair:]
            return _Extremes([], [])
        self._reserve((times - 1) * len(events), (times - 1) * len(order))
        ends = base
        for shift in range(len(events), times * len(events), len(events)):
            self._events += events
            self._order += [(i + shift, j + shift) for i, j in order]
            ends = self._then(ends, _Extremes([e + shift for e in base.first], [e + shift for e in base.last]))
        return ends

    def _base(self) -> _Extremes:
        """Reads a label, or an observation in parentheses."""
        if self._take("("):
            ends = self._parallel()
            self._expect(")", "`;`, `||` or `)`")
            return ends
        if not self._next or not is_label(self._next):
            raise self._unexpected("a label")
        self._reserve(1, 0)
        self._events.append(self._pop())
        return _Extremes([len(self._events) - 1], [len(self._events) - 1])

    def _exponent(self) -> int:
        if not re.fullmatch("[0-9]+", self._next):
            raise self._unexpected("a whole number after `^`")
        return int(self._pop().lstrip("0")[:18] or 0)  # 18 digits are already far past the limit

    def _reserve(self, events: int, pairs: int) -> None:
        """Refuses to grow by so much, if that passes a limit."""
        _check_size(len(self._events) + self._dropped + events, len(self._order) + pairs)

    def _unexpected(self, expected: str) -> InputError:
        token = self._next
        found = quote(token) + lookalike(token) if token else "the end"
        return InputError(f"in the observation {quote(self._text)}: expected {expected}, found {found}")


def _read_table(field: Field) -> Pomset:
    """Reads an observation that is given by its `events` and `order`."""
    table = field.table(_TABLE, required=("events",), optional=("order",))
    if not table["events"]:
        return Pomset()
    events = [item.read(_as_event, None) for item in table["events"].items()]
    pairs = [item.read(_as_pair, None, len(events)) for item in table["order"].items()]
    labels = [label for label in events if label is not None]
    if len(labels) < len(events):
        return Pomset()
    return field.read(lambda _: from_relation(labels, [pair for pair in pairs if pair]), Pomset())


def _as_event(value: object) -> str:
    label = as_text(value, "a label")
    if not is_label(label):
        raise InputError(f"{quote(label)} is not a label: use letters, digits, _ and .{lookalike(label)}")
    return label


def _as_pair(value: object, size: int) -> tuple[int, int]:
    """A pair of `order`, in an observation of so many events."""
    if not isinstance(value, LISTS) or [type(index) for index in value] != [int, int]:
        raise InputError("expected a pair of indexes into `events`, as in order = [[0, 1], [0, 2]]")
    if not all(0 <= index < size for index in value):
        raise InputError(f"an index is out of range: `events` has {count(size, 'label')}, numbered from 0")
    return value[0], value[1]


def from_relation(events: list[str], pairs: list[tuple[int, int]]) -> Pomset:
    """The pomset that any acyclic relation generates. The numbering is kept as far as the order allows."""
    _check_size(len(events), len(pairs))
    position = {event: index for index, event in enumerate(_linear_extension(len(events), pairs))}
    earlier: list[list[int]] = [[] for _ in events]
    for before, after in pairs:
        earlier[position[after]].append(position[before])
    pasts: list[int] = []  # for each event, a bit for itself and for each event before it
    covering = []
    for after, candidates in enumerate(earlier):
        past = 1 << after
        for before in sorted(candidates, reverse=True):
            if not past >> before & 1:
                covering.append((before, after))
                past |= pasts[before]
        pasts.append(past)
    return Pomset(tuple(events[event] for event in position), tuple(sorted(covering)))


def _linear_extension(size: int, pairs: Iterable[tuple[int, int]]) -> list[int]:
    """Sorts the events topologically, the lowest number first. Refuses a cycle."""
    later: list[list[int]] = [[] for _ in range(size)]
    waiting = [0] * size
    for before, after in pairs:
        later[before].append(after)
        waiting[after] += 1
    ready = [event for event in range(size) if not waiting[event]]
    extension = []
    while ready:
        extension.append(heappop(ready))
        for after in later[extension[-1]]:
            waiting[after] -= 1
            if not waiting[after]:
                heappush(ready, after)
    if len(extension) < size:
        raise InputError("`order` has a cycle, so some event would come before itself")
    return extension
