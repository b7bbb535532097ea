"""The net of one question, with sets of names and of transitions as bitsets."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property
from itertools import groupby
from typing import NamedTuple, TypeVar

from ..bitsets import bitset, members, union
from ..model.conditions import Atom, Condition, Connective, atoms, bits_in, evaluate
from ..model.net import Model, Transition
from ..model.question import Question
from ..quantum.pauli import from_letters
from ..quantum.registers import Registers, digits
from ..quantum.stabilizers import Group, conjugate
from ..quantum.state import State
from .futures import Futures
from .priority import by_demand

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class Footprint(NamedTuple):
    """The names in a transition's text."""

    changes: list[int]  # its places and qubits, and the bits that it writes
    reads: list[int]  # the bits that it only reads
    names: list[int]  # both


class Table(dict[_Key, _Value]):
    """A dict that makes each entry on first use. A bitset for every transition of a large net would take gigabytes."""

    def __init__(self, make: Callable[[_Key], _Value]) -> None:
        self._make = make

    def __missing__(self, key: _Key) -> _Value:
        value = self[key] = self._make(key)
        return value


class IndexedNet:
    """The net of one question, with its names and its transitions numbered.

    `watched` are conditions, besides the question's own, that will be asked of nodes.
    """

    def __init__(self, model: Model, question: Question, watched: Iterable[Condition] = ()) -> None:
        self.model = model
        self.transitions = self._in_order(question.never_fire)
        # A counter stands once for each of its digits, so that a set of names is also a mask for the values.
        classical = model.bits + tuple([counter.name for counter in model.counters for _ in range(digits(counter))])
        self.names = classical + model.places + model.qubits
        self.index = {name: number for number, name in reversed([*enumerate(self.names)])}
        self.counters = {counter.name: counter for counter in model.counters}
        qubits = dict.fromkeys(model.attacker + model.qubits)  # the attacker's come first; a bit's column stays |0>
        self.registers = Registers({name: number for number, name in enumerate(qubits)}, self.index, self.counters)
        self.all_bits = (1 << len(classical)) - 1  # with the counters
        self.counter_digits = self.set_of(self.counters)
        self.initial_marking = self.set_of(model.marked)

        watched, read = list(watched), [model.secret, *question.conditions]
        self.asked_bits = self.set_of(bit for condition in read for bit in bits_in(condition))
        self.read_bits = self.asked_bits | self.all_bits & self.set_of(model.attacker)
        self.watched_bits = self.set_of(bit for condition in watched for bit in bits_in(condition))
        self._noted = [
            (1 << self.index[name], from_letters("X", [i]))
            for i, name in enumerate(model.attacker)
            if self.index[name] < len(model.bits)
        ]
        asked = [atom for condition in read + watched for atom in atoms(condition) if atom.kind == "fired"]
        self.facts = {atom: 1 << number for number, atom in enumerate(dict.fromkeys(asked))}
        facts_by_name: dict[str, int] = defaultdict(int)
        for atom, fact in self.facts.items():
            for name in atom.names:
                facts_by_name[name] |= fact
        self.establishes = [facts_by_name[transition.name] for transition in self.transitions]
        self._quick = [(each, _with_sets_of_places(each)) for each in read + watched]  # a long one is slow to hash
        self._places = cache(lambda names: self.set_of(names.split()))
        self._marking = cache(self.set_of)

        self.guarded = bitset(t for t, transition in enumerate(self.transitions) if transition.guard is not True)
        self.guard_bits = union(self.set_of(bits_in(self.transitions[t].guard)) for t in members(self.guarded))
        self.silent = bitset(t for t, transition in enumerate(self.transitions) if transition.label.always_silent)
        self.visible = bitset(t for t, transition in enumerate(self.transitions) if transition.label.never_silent)
        self.logged = question.observer == "log"

        self.inputs = [[self.index[place] for place in transition.consumes] for transition in self.transitions]
        self.outputs = [[self.index[place] for place in transition.produces] for transition in self.transitions]
        self._consumers, self.producers = self._by_name(self.inputs), self._by_name(self.outputs)
        self.dependents = Table(self._dependents)
        self.users: Table[int, int] = Table(lambda name: bitset(self._users[name]))
        self._changers: Table[int, int] = Table(lambda bit: bitset(self._writers[bit]))
        self.may_fire = Futures(self.inputs, self.outputs, self._consumers, self.producers).may_fire
        self._latest = 0, 0, 0  # a marking, and what `supplied` gave for it

    def _in_order(self, never_fire: frozenset[str]) -> list[Transition]:
        """The transitions that may fire, in the order in which the search prefers them."""
        return by_demand([each for each in self.model.transitions if each.name not in never_fire], self.model.marked)

    def set_of(self, names: Iterable[str]) -> int:
        """The set of these places, qubits, bits and counters."""
        return union(map(self.registers.mask, names))

    def names_in(self, names: int) -> list[str]:
        """Undoes `set_of`."""
        return list(dict.fromkeys([self.names[number] for number in members(names)]))

    def transition_names(self, transitions: int) -> tuple[str, ...]:
        """The names of a set of transitions."""
        return tuple(self.transitions[t].name for t in members(transitions))

    def enabled(self, marking: int, bits: int) -> tuple[int, int]:
        """The enabled transitions, and those that only contact blocks."""
        supplied, blocked = self.supplied(marking)
        for t in members(supplied & self.guarded):
            if not self.registers.holds(self.transitions[t].guard, bits):
                supplied ^= 1 << t
        return supplied & ~blocked, supplied & blocked

    def supplied(self, marking: int) -> tuple[int, int]:
        """The transitions whose tokens are there, and those of them in contact. It mends its previous answer."""
        earlier, before, blocked = self._latest
        supplied = before
        changed = [*members(marking ^ earlier)]
        for t in {t for place in changed for t in self._consumers[place]}:
            if all(marking >> place & 1 for place in self.inputs[t]) != supplied >> t & 1:
                supplied ^= 1 << t
        blocked &= supplied
        for t in members(supplied & (~before | bitset(t for place in changed for t in self.producers[place]))):
            if any(marking >> p & 1 for p in self.outputs[t] if p not in self.inputs[t]) != blocked >> t & 1:
                blocked ^= 1 << t
        self._latest = marking, supplied, blocked
        return supplied, blocked

    def holds(self, condition: Condition, marking: int, facts: int, bits: int) -> bool:
        """Evaluates a condition of the question, or a watched one."""

        def value(atom: Atom) -> int:
            match atom.kind:
                case "fired":
                    return facts & self.facts[atom]
                case "marking":
                    return marking == self._marking(atom.names)
                case "place":
                    return marking & self._places(atom.names[0])
            return self.registers.value(atom.names[0], bits)

        return bool(evaluate(next((quick for each, quick in self._quick if each is condition), condition), value))

    def marking_after(self, marking: int, t: int) -> int:
        """The marking after t has fired."""
        return marking & ~bitset(self.inputs[t]) | bitset(self.outputs[t])

    def still_asleep(self, asleep: int, t: int) -> int:
        """The sleep rule: a firing of t wakes all that depend on it.

        A transition goes to sleep for the moves that come after its own. So of two independent steps, only one order
        is followed, and a configuration has one path.
        """
        return asleep and asleep & ~self.dependents[t]

    def view(self, bits: int, state: State) -> Group:
        """The state of the attacker's registers."""
        group = state.first_qubits(len(self.model.attacker))
        return conjugate(group, union(flip for bit, flip in self._noted if bits & bit)) if self._noted else group

    @cached_property
    def control_bits(self) -> int:
        """All counters, and the bits that a guard, a label, the question or a watched condition reads."""
        shown = self.set_of(bit for transition in self.transitions for bit in transition.label.reads)
        return self.guard_bits | shown | self.asked_bits | self.watched_bits | self.counter_digits

    @cached_property
    def silent_loops(self) -> int:
        """The transitions that may fire unseen for ever: the most whose tokens can all come from each other."""
        looping = {t for t, transition in enumerate(self.transitions) if not transition.label.never_silent}
        doubted = list(looping)
        for t in doubted:
            if t in looping and any(looping.isdisjoint(self.producers[place]) for place in self.inputs[t]):
                looping.remove(t)
                doubted += [u for place in self.outputs[t] for u in self._consumers[place]]
        return bitset(looping)

    @cached_property
    def footprints(self) -> list[Footprint]:
        """The footprint of each transition."""
        return list(map(self._footprint, self.transitions))

    def _footprint(self, transition: Transition) -> Footprint:
        """The names that a transition changes, and those that it only reads."""
        program = transition.program
        changes = {*transition.consumes, *transition.produces, *program.qubits, *program.writes}
        changed, read = self._numbers(changes), self._numbers(transition.reads - changes)
        return Footprint(changed, read, changed + read)

    def _numbers(self, names: Iterable[str]) -> list[int]:
        """The numbers of these names, ascending; of a counter, all."""
        return [*members(self.set_of(names))] if self.counters else sorted(map(self.index.__getitem__, names))

    def _dependents(self, t: int) -> int:
        """The transitions that depend on t, which is one of them."""
        changes, reads, _ = self.footprints[t]
        dependents = union(map(self.users.__getitem__, changes)) | union(map(self._changers.__getitem__, reads))
        labelled = (1 << len(self.transitions)) - 1 ^ self.silent
        return dependents | labelled if self.logged and labelled >> t & 1 else dependents

    @cached_property
    def _users(self) -> list[list[int]]:
        """For each name, the transitions that have it."""
        return self._by_name([footprint.names for footprint in self.footprints])

    @cached_property
    def _writers(self) -> list[list[int]]:
        """For each name, the transitions that change it."""
        return self._by_name([footprint.changes for footprint in self.footprints])

    def _by_name(self, uses: Sequence[Iterable[int]]) -> list[list[int]]:
        """For each name, the transitions whose list has it."""
        users: list[list[int]] = [[] for _ in self.names]
        for t, names in enumerate(uses):
            for name in names:
                users[name].append(t)
        return users


def _with_sets_of_places(condition: Condition) -> Condition:
    """Makes one atom, named "p q ...", of each `p or q or ...`. An automaton's secret has thousands of such places."""
    if not isinstance(condition, Connective):
        return condition
    operands: list[Condition] = []
    for are_places, run in groupby(condition.operands, lambda each: isinstance(each, Atom) and each.kind == "place"):
        if are_places and condition.kind == "or":
            operands.append(Atom("place", (" ".join(atom.names[0] for each in run for atom in atoms(each)),)))
        else:
            operands += map(_with_sets_of_places, run)
    return condition._replace(operands=tuple(operands))
