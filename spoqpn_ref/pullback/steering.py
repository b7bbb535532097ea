"""What a node of the paulis engine carries: the control bits, and no state."""

from collections.abc import Hashable, Iterator, Mapping
from functools import cache
from itertools import accumulate, count, repeat

from ..explore.firing import Edge, Firing
from ..explore.indexed_net import IndexedNet
from ..explore.linear import ONE
from ..model.runs import Setting
from ..quantum.state import State
from ..surds import total
from .actions import Action
from .compiler import Compiler
from .forms import Forms
from .recurrences import first_relation
from .words import IDENTITY, Budget, Sum, product

Columns = Mapping[str, int]


class Steering:
    """A firing has an edge for each value that it may give the control bits. The state is handed on unread."""

    def __init__(self, net: IndexedNet, budget: Budget) -> None:
        self.net, self.budget = net, budget
        shown = net.set_of(bit for transition in net.transitions for bit in transition.label.reads)
        self.control = net.guard_bits | shown | net.asked_bits | net.watched_bits
        self._is_invertible = cache(self._invertible)
        self.reads_state = cache(self._reads_state)
        self._forms = Forms()
        self._actions: dict[Hashable, Action] = {}

    def action(self, firing: Firing, bits: int, columns: Columns | None = None) -> Action:
        """Without `columns`, the registers are numbered as they come. What is the same on its columns is shared."""
        net, program = self.net, firing.transition.program
        form = self._forms.of(program)
        used = dict.fromkeys(form.names)
        columns = columns or dict(zip(used, count()))
        steered = net.names_in(firing.named_bits & self.control if firing.name else firing.named_bits)
        known = {bit: bool(bits >> net.index[bit] & 1) for bit in steered if bit in used}
        numbered = [columns[name] for name in form.names]
        key = form.number, bool(firing.name), *numbered, *[(columns[bit], value) for bit, value in known.items()]
        if key not in self._actions:
            compiler = Compiler(columns, self.budget)
            self._actions[key] = Action(compiler, firing.name, program, self._written(firing), known)
        return self._actions[key]

    def edges(self, firing: Firing, bits: int, state: State) -> list[Edge]:
        edges: list[Edge] = []
        written = self._written(firing)
        for values in self.action(firing, bits).choices if written else [()]:
            for bit, value in zip(written, values, strict=True):
                bits = bits & ~(1 << self.net.index[bit]) | value << self.net.index[bit]
            edges.append((firing.effect(bits, state), firing.transition.weight, tuple(map(Setting, written, values))))
        return edges

    def is_silent(self, firing: Firing, bits: int, state: State) -> bool:
        """In every state. Whether it is so in some is for the values to show."""
        return self._is_invertible(firing, bits, state)

    def silence(self, firing: Firing, bits: int, state: State, columns: Columns | None = None) -> Sum:
        """The operator whose value is the probability that the firing is silent."""
        edges = firing.edges(bits, state)
        silent = [choice for (label, _, _), _, choice in edges if not label]
        if len(silent) == len(edges):
            return {IDENTITY: ONE}
        action = self.action(firing, bits, columns)
        return action.adjoint().pull(action.indicator(silent))

    def _reads_state(self, firing: Firing, bits: int) -> bool:
        """Whether the chances of the firing's edges depend on the state."""
        action = self.action(firing, bits)
        return not action.adjoint().transfer(action.demand(frozenset([IDENTITY]))).sources <= {IDENTITY}

    def _written(self, firing: Firing) -> list[str]:
        steered = self.net.names_in(firing.named_bits & self.control)
        return [bit for bit in steered if bit in firing.transition.program.writes]

    def _invertible(self, firing: Firing, bits: int, state: State) -> bool:
        silence = self.silence(firing, bits, state)
        if not silence or 2 * silence[IDENTITY] > total(-x if x < 0 else x for x in silence.values()):
            return bool(silence)
        powers: Iterator[Sum] = accumulate(repeat(silence), product, initial={IDENTITY: ONE})
        what = f"telling whether transition {firing.name} can always be silent"
        return bool(first_relation(powers, what, self.budget)[0])
