"""Register allocation. Registers that are never live together share a column of the Pauli strings.

So each link of a line does the same on the same columns, and is compiled, pulled back and replayed only once.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import count

from ..bitsets import members
from ..explore.budget import Budget
from ..explore.indexed_net import IndexedNet
from ..explore.nodes import Move
from ..quantum.pauli import columns, to_letters
from .compiler import Compiler
from .strings import PauliString

RegisterSet = int  # a set of registers, numbered as the net's names


class Layout:
    """Gives each register a column.

    A register is *live* at a node if some path to it has touched or read the register, and has not forgotten it. The
    strings at a node have letters only on its live registers. The attacker's have the first columns, and stay.
    """

    def __init__(
        self,
        net: IndexedNet,
        moves: Mapping[int, Sequence[Move]],
        components: Sequence[Sequence[int]],
        read: Mapping[int, RegisterSet],
        budget: Budget,
    ) -> None:
        """`moves` come breadth first, and `components`, the strongly connected components, in topological order.

        `read` are the registers whose values are asked at a node.
        """
        self._net = net
        self._held = net.set_of(net.model.attacker)
        self._live = dict.fromkeys(moves, 0) | dict(read)
        for component in components:
            self._spread(component, moves)
        self._given = self._allocate([self._in_use(number, each) for number, each in moves.items()])
        self._mask = cache(lambda registers: columns(map(self._given.__getitem__, members(registers))))
        self.compiler = Compiler({net.names[register]: column for register, column in self._given.items()}, budget)
        self.width = len(set(self._given.values()))
        self.qubits = columns({column for register, column in self._given.items() if not net.all_bits >> register & 1})

    def born(self, number: int, move: Move) -> PauliString:
        """The columns that are still in |0> on every path to the node, and are needed by this move or behind it."""
        return self._mask(self._in_use(number, [move]) & ~self._live[number])

    def lost(self, number: int, move: Move) -> PauliString:
        """The columns of the registers that a move forgets."""
        return self._mask((self._live[number] | move.firing.registers) & move.firing.dead)

    def letters(self, number: int, string: PauliString) -> tuple[tuple[str, str], ...]:
        """A string at a node, as the names of the registers on which it acts, each with its letter."""
        live = self._net.names_in(self._live[number]) if string else []
        letters = zip(live, to_letters(string, [self.compiler.column_of[name] for name in live]), strict=True)
        return tuple([(name, letter) for name, letter in letters if letter != "I"])

    def _spread(self, component: Sequence[int], moves: Mapping[int, Sequence[Move]]) -> None:
        """Passes a component's live registers on. A loop forgets nothing, so all its nodes have the same."""
        live, inside, own = self._live, set(component), 0
        for number in component:
            own |= live[number]
            for move in moves[number]:
                own |= 0 if inside.isdisjoint(move.targets) else move.firing.registers
        for number in component:
            live[number] = own
            for firing, _, targets, _ in moves[number]:
                after = (own | firing.registers) & (~firing.dead | self._held)
                for target in targets:
                    if target is not None:
                        live[target] |= after

    def _in_use(self, number: int, moves: Sequence[Move]) -> RegisterSet:
        """The registers that need a column at a node: the live ones, and those of these moves and their targets."""
        used = self._live[number]
        for firing, _, targets, _ in moves:
            for target in targets:
                if target is not None:
                    used |= firing.registers | self._live[target]
        return used

    def _allocate(self, uses: Sequence[RegisterSet]) -> dict[int, int]:
        """Gives each register a column from its first use to its last: Poletto and Sarkar's linear scan."""
        net, last_uses, later = self._net, [], 0
        for used in reversed(uses):
            last_uses.append(used & ~later)
            later |= used
        given = {net.index[name]: column for column, name in enumerate(net.model.attacker)}
        fresh, earlier, bits = count(len(given)), self._held, net.all_bits.bit_length()
        free: tuple[list[int], list[int]] = [], []  # of qubits and of bits, which a witness's replay keeps apart
        for used, last in zip(uses, reversed(last_uses), strict=True):
            for register in members(used & ~earlier):
                pool = free[register < bits]
                given[register] = pool.pop() if pool else next(fresh)
            earlier |= used
            for register in members(last):
                free[register < bits].append(given[register])
        return given
