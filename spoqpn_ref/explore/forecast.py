"""Seeing at once that a search would meet a limit. It predicts only what is certain, so it changes no answer.

A Pauli error, or a result that is not kept, changes only the signs of a state's stabilizers. So k independent *flips*
make 2^k states, which all have the same bits and take the same transitions. To find k without listing them, a *probe*
follows one branch, and beside it the even mixture of all those states. Each flip makes one stabilizer of the branch
random, so the mixture has k fewer. The probe is taken through the search's own plans, and the nodes that it stands for
are counted against the search's own limits.

For example, `X_ERROR(p) a b` takes the branch |00>, with ZI and IZ, to itself, and the mixture to one without
stabilizers: four nodes.
"""

from collections.abc import Callable
from copy import copy
from typing import NamedTuple

from ..model.programs import Measure, Operation, PauliNoise
from ..quantum.instrument import Instrument
from ..quantum.mixtures import Action, Outcomes, check_outcomes
from ..quantum.pauli import from_letters
from ..quantum.stabilizers import Group, dephase, trace_out
from ..quantum.state import State
from .control import Controls
from .firing import Firing
from .room import Room

# What a firing does to the state: its instrument, the columns that it forgets, and those with its program's.
Reach = tuple[Instrument, int, int]  # a firing's program, the qubits that it traces out, and all that it touches

_HARMLESS = 10  # so few flips make a small graph
_FIRINGS = 2_000  # after which the forecast gives up


class _Probe(NamedTuple):
    """One branch of a run, and the even mixture of all branches that differ from it only in signs."""

    bits: int
    state: State
    mixture: State

    @property
    def branches(self) -> int:
        """How many branches the mixture has."""
        return 1 << self.state.rank - self.mixture.rank


def refuse_hopeless(controls: Controls, reach: Callable[[Firing], Reach], empty: Room) -> bool:
    """Raises the refusal that the search would. Short of that, says whether the noise makes many states."""
    operations = (operation for program in controls.net.model.programs for operation in program.operations)
    if sum(map(_most_flips, operations)) <= _HARMLESS:
        return False
    forecast = _Forecast(controls, reach, empty)
    forecast.run()
    return forecast.most_flips > _HARMLESS


def _most_flips(operation: Operation) -> int:
    """How many independent flips one operation can add."""
    return 2 * len(operation.qubits) if isinstance(operation, PauliNoise) else int(isinstance(operation, Measure))


class _Forecast:
    """Counts the nodes and edges that are sure to come, in copies of the search's `empty` room."""

    def __init__(self, controls: Controls, reach: Callable[[Firing], Reach], empty: Room) -> None:
        self.most_flips = 0  # at once, within a firing too
        self._controls, self._reach, self._empty = controls, reach, empty
        self._qubits = controls.net.registers.qubits

    def run(self) -> None:
        """Takes a probe depth first through the markings, as long as it brings more branches than the last one did."""
        controls, room, initial = self._controls, copy(self._empty), State.initial(len(self._qubits))
        _, first, _ = self._fire(controls.firings.prepare(), _Probe(0, initial, initial))
        stack, fired = [(controls.initial, first)], 0
        counted: dict[int, int] = {}  # for each marking, how many nodes certainly have it
        while stack and fired < _FIRINGS:
            control, probe = stack.pop()
            more = probe.branches - counted.get(control.marking, 0)
            if more <= 0:
                continue
            counted[control.marking] = probe.branches
            room.add_nodes(more, control.observation.size)
            for move in controls.plan(control, probe.bits).moves:
                if isinstance(move, str):
                    continue
                firing, fired = move.firing, fired + 1
                label, after, edges = self._fire(firing, probe)
                # Under a condition, the other branches may make fewer edges than this one.
                alike = all(each.condition is True for each in firing.transition.program.instructions)
                # A room of its own: a marking may be probed again, and its edges must not count twice.
                copy(self._empty).add_edges(firing.transition, edges, edges, probe.branches if alike else 1)
                if child := controls.child(control, *move, label):
                    stack.append((child, after))

    def _fire(self, firing: Firing, probe: _Probe) -> tuple[str, _Probe, int]:
        """Takes a probe through a firing. Returns the label, the probe after it, and the fewest edges of the firing.

        The edges are counted by a second mixture, `fresh`, which starts as the branch and so has only the new flips.
        """
        instrument, lost, touched = self._reach(firing)
        branch, branch_rest = probe.state.split(touched)
        mixture, mixture_rest = probe.mixture.split(touched)
        bits, fresh = probe.bits, branch
        for operation, action, (after, _, outcomes) in instrument.first_branch(bits, branch):
            mixture = self._mixed(mixture, operation, action, bits, outcomes)
            fresh = self._mixed(fresh, operation, action, bits, outcomes)
            bits, branch = after
            self.most_flips = max(self.most_flips, len(branch) - len(mixture))
            check_outcomes(1 << len(branch) - len(fresh), instrument.where)
        branch, mixture, fresh = (trace_out(group, lost) for group in (branch, mixture, fresh))
        label, bits, state = firing.effect(bits, branch_rest.join(branch))
        return label, _Probe(bits, state, mixture_rest.join(mixture)), 1 << len(branch) - len(fresh)

    def _mixed(self, mixture: Group, operation: Operation, action: Action, bits: int, outcomes: Outcomes) -> Group:
        """A mixture after one operation: with the branch's outcome, and then with the flips to the others mixed in."""
        if not isinstance(operation, Measure) or operation.bit:
            mixture = next(after for (_, after), _, each in action(bits, mixture) if each == outcomes)
        for letters in _flips(operation):
            mixture = dephase(mixture, from_letters(letters, [self._qubits[name] for name in operation.qubits]))
        return mixture


def _flips(operation: Operation) -> list[str]:
    """The Paulis to mix in for the outcomes that no bit shows. All their products must be possible outcomes too."""
    if isinstance(operation, Measure) and not operation.bit:
        return [operation.paulis]
    if isinstance(operation, PauliNoise) and operation.errors[0][1]:
        possible = [letters for letters, probability in operation.errors[1:] if probability]
        return possible if len(possible) == len(operation.errors) - 1 else possible[:1]
    return []
