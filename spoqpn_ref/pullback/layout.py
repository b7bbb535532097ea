"""Register allocation. Registers that are never live together share a column of the words.

So each stretch of a line does the same on the same columns, and is compiled, pulled back and replayed only once.
"""

from collections.abc import Mapping, Sequence
from itertools import count

from ..bitsets import members
from ..explore.graph import Fan
from ..explore.indexed_net import IndexedNet
from ..quantum.pauli import columns
from .words import Word

Names = int  # a set of registers, numbered as the net's names


class Layout:
    """A register is *live* at a node if some path to it has touched or read the register, and has not forgotten it.

    The words at a node have letters only on its live registers. The attacker's have the first columns, and stay.
    """

    def __init__(
        self,
        net: IndexedNet,
        fans: Mapping[int, Sequence[Fan]],
        parts: Sequence[Sequence[int]],
        read: Mapping[int, Names],
    ) -> None:
        """`fans` come breadth first, and `parts`, the strongly connected components, in topological order."""
        self._net = net
        self._held = net.set_of(net.model.attacker)
        self._live = dict.fromkeys(fans, 0) | dict(read)
        for part in parts:
            self._spread(part, fans)
        self._given = self._allocate([self._in_use(number, each) for number, each in fans.items()])
        self.columns = {net.names[register]: column for register, column in self._given.items()}
        self.width = len(set(self._given.values()))
        self.qubits = columns({self.columns[name] for name in net.model.qubits if name in self.columns})

    def born(self, number: int, fan: Fan) -> Names:
        """Those that are still in |0> on every path to the node, and are needed by this move or behind it."""
        return self._in_use(number, [fan]) & ~self._live[number]

    def lost(self, number: int, fan: Fan) -> Names:
        """Those that the move forgets."""
        return (self._live[number] | fan.firing.registers) & fan.firing.dead

    def mask(self, registers: Names) -> Word:
        return columns(map(self._given.__getitem__, members(registers))) if registers else 0

    def _spread(self, part: Sequence[int], fans: Mapping[int, Sequence[Fan]]) -> None:
        """Nothing is forgotten within a loop, so all its nodes have the same live registers."""
        live, inside, own = self._live, set(part), 0
        for number in part:
            own |= live[number]
            for fan in fans[number]:
                own |= 0 if inside.isdisjoint(fan.targets) else fan.firing.registers
        for number in part:
            live[number] = own
            for firing, _, targets, _ in fans[number]:
                after = (own | firing.registers) & (~firing.dead | self._held)
                for target in targets:
                    if target is not None:
                        live[target] |= after

    def _in_use(self, number: int, fans: Sequence[Fan]) -> Names:
        used = self._live[number]
        for firing, _, targets, _ in fans:
            for target in targets:
                if target is not None:
                    used |= firing.registers | self._live[target]
        return used

    def _allocate(self, uses: Sequence[Names]) -> dict[int, int]:
        """Poletto and Sarkar's linear scan: a register has its column from the first set that holds it to the last."""
        net, last_uses, later = self._net, [], 0
        for used in reversed(uses):
            last_uses.append(used & ~later)
            later |= used
        given = {net.index[name]: column for column, name in enumerate(net.model.attacker)}
        fresh, earlier, bits = count(len(given)), self._held, len(net.model.bits)
        free: tuple[list[int], list[int]] = [], []  # of qubits and of bits, which a witness's replay keeps apart
        for used, last in zip(uses, reversed(last_uses), strict=True):
            for register in members(used & ~earlier):
                given[register] = pool.pop() if (pool := free[register < bits]) else next(fresh)
            earlier |= used
            for register in members(last):
                free[register < bits].append(given[register])
        return given
