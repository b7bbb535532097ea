"""Seeing at once that a search would meet a limit. It predicts only what is certain, so it changes no answer.

A Pauli error, or a result that is not kept, changes only the signs of a state's stabilizers. So k independent *flips*
make 2^k states, which all have the same bits and take the same transitions. To find k without listing them, a *probe*
follows one branch, and beside it the even mixture of all those states. Each flip makes one stabilizer of the branch
random, so the mixture has k fewer.

For example, `X_ERROR(p) a b` takes the branch |00>, with ZI and IZ, to itself, and the mixture to one without
stabilizers: four nodes.
"""

from collections.abc import Callable
from math import comb
from typing import NamedTuple

from ..bitsets import members
from ..model.programs import Measure, Operation, PauliNoise
from ..quantum.instrument import Registers
from ..quantum.mixtures import Action, check_outcomes
from ..quantum.pauli import from_letters
from ..quantum.stabilizers import Group, dephase, trace_out
from ..quantum.state import State
from .control import Control, Controls, Plan
from .firing import Firing
from .room import Room
from .states import States

_HARMLESS = 10  # so few flips of signs make a small graph
_FIRINGS = 2_000  # after which the forecast gives up


class _Probe(NamedTuple):
    """One branch of a run, and the mixture that tells how many others there are beside it."""

    bits: int
    state: State  # of the one branch that is followed
    mixture: State  # of all branches that differ from it only in signs
    most: int = 0  # flips at once so far, within a firing too

    @property
    def flips(self) -> int:
        """The k for which 2^k branches differ from this one only in signs."""
        return self.state.rank - self.mixture.rank


def refuse_hopeless(controls: Controls, states: States, new_room: Callable[[], Room]) -> bool:
    """Raises the refusal that the search would. Short of that, says whether the noise makes many states.

    It takes a probe depth first through the markings, and counts in a room of its own the nodes and edges that are sure
    to come.
    """
    net, room = controls.net, new_room()
    if sum(_most_flips(operation) for program in net.model.programs for operation in program.operations) <= _HARMLESS:
        return False
    initial = State.initial(len(net.registers.qubits))
    _, first, _ = _fire(states, net.registers, controls.firings.prepare(), _Probe(0, initial, initial))
    stack: list[tuple[Control, _Probe]] = [(controls.initial, first)]
    sizes: dict[int, int] = {}  # for each marking, how many nodes certainly have it
    fired, most = 0, first.most
    while stack and fired < _FIRINGS:
        control, probe = stack.pop()
        more = (1 << probe.flips) - sizes.get(control.marking, 0)
        if more <= 0:  # nothing new can be learned from here
            continue
        sizes[control.marking] = 1 << probe.flips
        room.add_nodes(more, control.observation.size)
        for move in controls.plan(control, probe.bits).moves:
            if firing := move.firing:
                fired += 1
                label, after, edges = _fire(states, net.registers, firing, probe)
                most = max(most, after.most)
                # Under a condition, the other states may make fewer edges than this one.
                alike = all(each.condition is True for each in firing.transition.program.instructions)
                # A room of its own: a marking may be probed again, and its edges must not count twice.
                new_room().add_edges(firing.transition, edges, edges, 1 << probe.flips if alike else 1)
                if child := controls.child(control, move, firing, label):
                    stack.append((child, after))
    return most > _HARMLESS


def concurrent_nodes(controls: Controls, control: Control, plan: Plan) -> int:
    """How many nodes there are at least behind this one, from its independent moves that each take a token.

    Each subset of them leads to a marking of its own, and all are visited if nothing can make the search leave one out.
    """
    net, scope = controls.net, controls.scope
    if scope.listed or not controls.interleaves(net.may_fire(control.marking)):
        return 0
    apart = 0
    for t in members(plan.chosen & ~control.asleep):
        if not net.dependents[t] & apart and set(net.inputs[t]) - set(net.outputs[t]):
            apart |= 1 << t
    k = apart.bit_count()
    return sum(
        comb(k, size) for size in range(1 + (k if scope.depth is None else scope.depth - control.observation.size))
    )


def _most_flips(operation: Operation) -> int:
    """How many independent flips of signs one operation can add."""
    return 2 * len(operation.qubits) if isinstance(operation, PauliNoise) else int(isinstance(operation, Measure))


def _fire(states: States, registers: Registers, firing: Firing, probe: _Probe) -> tuple[str, _Probe, int]:
    """Takes a probe through a firing. Returns the label, the probe after it, and how many edges the firing has at
    least.
    """
    instrument, lost, touched = states.reach(firing)
    bits, (group, rest), (mixture, others) = probe.bits, probe.state.split(touched), probe.mixture.split(touched)
    most = probe.most
    own = group  # the mixture that this firing makes by itself
    for operation, action, (after, _, outcomes) in instrument.first_branch(bits, group):
        mixture, own = (_follow(operation, action, registers, bits, each, outcomes) for each in (mixture, own))
        bits, group = after
        most = max(most, len(group) - len(mixture))
        check_outcomes(1 << len(group) - len(own), instrument.where)
    group, mixture, own = (trace_out(each, lost) for each in (group, mixture, own))
    label, bits, state = firing.effect(bits, rest.join(group))
    return label, _Probe(bits, state, others.join(mixture), most), 1 << len(group) - len(own)


def _follow(
    operation: Operation, action: Action, registers: Registers, bits: int, mixture: Group, outcomes: tuple[int, ...]
) -> Group:
    """Takes a mixture through one operation: with the branch's outcome where a bit shows it, and else with all."""
    paulis = []
    if isinstance(operation, Measure) and not operation.bit:
        paulis = [operation.paulis]
    else:
        mixture = next(after for (_, after), _, each in action(bits, mixture) if each == outcomes)
    if isinstance(operation, PauliNoise) and operation.errors[0][1]:
        # The errors that are mixed in must form a group.
        paulis = [letters for letters, probability in operation.errors[1:] if probability]
        paulis = paulis if len(paulis) == len(operation.errors) - 1 else paulis[:1]
    if isinstance(operation, Measure | PauliNoise):
        for letters in paulis:
            mixture = dephase(mixture, from_letters(letters, [registers.qubits[q] for q in operation.qubits]))
    return mixture
