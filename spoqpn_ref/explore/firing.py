"""A firing: its edges, and the names that it leaves dead. What a node carries through it is up to the engine."""

from fractions import Fraction
from functools import cache
from typing import NamedTuple, Protocol

from ..bitsets import bitset, members
from ..errors import InputError
from ..model.labels import Label
from ..model.net import Transition
from ..model.runs import Run
from ..quantum.mixtures import Outcomes
from ..quantum.state import State
from .indexed_net import IndexedNet

_MANY = 1024  # transitions. In a net of places alone, forgetting those of more at once would cost more than it saves


class Edge(NamedTuple):
    """The branches of a firing that agree in label, bits and state."""

    label: str  # empty if silent
    bits: int  # those that the transition names
    state: State
    weight: Fraction  # their probability times the transition's `weight`
    outcomes: Outcomes  # of the first of them


class Carrier(Protocol):
    """All that the search knows of an engine."""

    def edges(self, firing: "Firing", bits: int, state: State) -> list[Edge]:
        """The edges of a firing from a node with these bits and this state."""

    def is_silent(self, firing: "Firing", bits: int, state: State) -> bool:
        """Whether a silent branch keeps a node with these from being settled."""


class Firing:
    """A transition, followed by forgetting the names that it leaves dead. `prepare` has no name, and -1 for `t`."""

    def __init__(self, net: IndexedNet, carrier: Carrier, t: int, transition: Transition, dead: int) -> None:
        self.t = t
        self.transition = transition
        self.name = transition.name
        self.dead = dead
        self.dead_names = [*members(dead)]
        self.named_bits = net.set_of(transition.reads | transition.program.writes)  # no others affect its edges
        # What needs a column of a Pauli string: also the control bits, which are projected onto each edge's values.
        self.registers = self.named_bits & ~net.counter_digits | net.set_of(transition.program.qubits)
        self.cleared_bits = dead & net.all_bits & ~net.read_bits  # set to 0, so that more nodes merge
        self.untouched_bits = ~(self.named_bits | self.cleared_bits)
        self.worked_out = 0  # edges kept in memory
        self._net = net
        self._carrier = carrier
        self._known: dict[tuple[int, State], list[Edge]] = {}

    @property
    def forget(self) -> list[str]:
        """The names that it leaves dead."""
        return self._net.names_in(self.dead)

    def edges(self, bits: int, state: State) -> list[Edge]:
        """Its edges from a node with these bits and this state. Each list is worked out once."""
        key = bits & self.named_bits, state
        edges = self._known.get(key)
        if edges is None:
            edges = self._known[key] = self._carrier.edges(self, *key)
            self.worked_out += len(edges)
        return edges

    def is_silent(self, bits: int, state: State) -> bool:
        """Whether it has a silent branch there. The paulis engine says so only if it has one in every state."""
        return self._carrier.is_silent(self, bits & self.named_bits, state)

    def effect(self, bits: int, state: State) -> tuple[str, int, State]:
        """The label, the bits and the state of the edge of a branch that ends with these."""
        label = self.transition.label.emit(lambda name: self._net.registers.value(name, bits))
        return label, bits & ~self.cleared_bits, state


def fault(error: InputError, run: Run | None, transition: str = "") -> InputError:
    """Adds to a fault in a counter's arithmetic the run before it, and the transition unless it is in a guard."""
    where = f"when {transition} fires" if transition else "in a guard"
    return InputError(f"{error}, {where} {f'after the run `{run}`' if run and str(run) else 'at the start'}")


class Firings:
    """Makes each firing once, so that what it has worked out is kept."""

    def __init__(self, net: IndexedNet, carrier: Carrier) -> None:
        self.net = net
        self._carrier = carrier
        self._only_places = len(net.names) == len(net.model.places)
        self.at = cache(self._at)
        self.forgetting = cache(self._forgetting)

    def prepare(self) -> Firing:
        """The firing of `prepare`, which forgets all that no transition can touch."""
        net, unused = self.net, 0
        if not (self._only_places and len(net.transitions) > _MANY):
            used = {name for t in members(net.may_fire(net.initial_marking)) for name in net.footprints[t].names}
            unused = bitset(name for name in range(len(net.names)) if name not in used)
        as_transition = Transition("", (), (), True, net.model.prepare, Label(), Fraction(1))
        return Firing(net, self._carrier, -1, as_transition, unused & ~net.watched_bits)

    def _at(self, marking: int, t: int) -> Firing:
        """The firing of t in a marking."""
        return self.forgetting(t, self._dying(self.net.may_fire(marking), self.net.marking_after(marking, t)))

    def _forgetting(self, t: int, dead: int) -> Firing:
        """The firing of t that leaves these names dead."""
        return Firing(self.net, self._carrier, t, self.net.transitions[t], dead)

    def _dying(self, possible: int, marking: int) -> int:
        """The names that the transitions possible so far touch, and none that may fire from this marking."""
        net, left = self.net, self.net.may_fire(marking)
        lost = possible & ~left
        if self._only_places and lost.bit_count() > _MANY:
            return 0
        names = [name for t in members(lost) for name in net.footprints[t].names]
        return bitset([name for name in names if not net.users[name] & left]) & ~net.watched_bits
