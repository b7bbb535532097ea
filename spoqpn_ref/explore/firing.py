"""A firing: its edges, and the names that it leaves dead. What a node carries through it is up to the engine."""

from fractions import Fraction
from functools import cache
from typing import NamedTuple, Protocol

from ..bitsets import members
from ..errors import InputError
from ..model.labels import Label
from ..model.net import Transition
from ..model.runs import Run
from ..quantum.instrument import Outcomes
from ..quantum.state import State
from .indexed_net import IndexedNet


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
    """A transition, followed by forgetting the names that it leaves dead. `prepare` is one without a name."""

    def __init__(self, net: IndexedNet, carrier: Carrier, transition: Transition, dead: int) -> None:
        self.transition = transition
        self.name = transition.name
        self.dead = dead
        self.dead_names = [*members(dead)]
        self.named_bits = net.set_of(transition.reads | transition.program.writes)
        self.registers = self.named_bits & ~net.counter_digits | net.set_of(transition.program.qubits)
        self.cleared_bits = dead & net.all_bits & ~net.read_bits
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
        """Whether it has a silent branch there."""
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
        self._net = net
        self._carrier = carrier
        self._at: dict[tuple[int, int], Firing] = {}
        self.forgetting = cache(self._forgetting)

    def prepare(self) -> Firing:
        """The firing of `prepare`, which forgets all that no transition can touch."""
        net = self._net
        as_transition = Transition("", (), (), True, net.model.prepare, Label(), Fraction(1))
        return Firing(net, self._carrier, as_transition, net.unused() & ~net.watched_bits)

    def first_edges(self, prepare: Firing) -> list[Edge]:
        """The edges of `prepare`, which starts with every register at 0."""
        try:
            return prepare.edges(0, State.initial(len(self._net.registers.qubits)))
        except InputError as error:
            raise InputError(f"{error}, in `prepare`") from None

    def at(self, marking: int, t: int) -> Firing:
        """The firing of t in a marking."""
        if (t, marking) not in self._at:
            dead = self._dying(self._net.may_fire(marking), self._net.marking_after(marking, t))
            self._at[t, marking] = self.forgetting(t, dead)
        return self._at[t, marking]

    def _forgetting(self, t: int, dead: int) -> Firing:
        """The firing of t that leaves these names dead."""
        return Firing(self._net, self._carrier, self._net.transitions[t], dead)

    def _dying(self, possible: int, marking: int) -> int:
        """The names that the transitions possible so far touch, and none that may fire from this marking."""
        return self._net.dying(possible, self._net.may_fire(marking)) & ~self._net.watched_bits
