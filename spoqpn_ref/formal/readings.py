"""What the attacker reads at a node that counts."""

from collections.abc import Sequence
from itertools import product

from ..explore.linear import ONE, ZERO
from ..model.net import Model
from ..model.question import Question
from ..pullback.compiler import Compiler
from ..pullback.strings import PauliSum, combination, spell
from ..surds import Real
from .trees import Store


class Attacker:
    """`operators` has, for each word on the attacker's qubits, what it reads before the masks."""

    def __init__(self, model: Model, question: Question, compiler: Compiler) -> None:
        self._names, self._budget = model.attacker, compiler.budget
        self._qubits = {name: compiler.column_of[name] for name in model.attacker if name in compiler.column_of}
        self._budget.spend(4 ** len(self._names))
        words = map("".join, product("IXYZ", repeat=len(self._qubits)))
        self.operators: list[PauliSum] = [{spell(word, self._qubits.values()): ONE} for word in words]
        strengths = dict(question.policy.masks if question.policy else ())
        for mask in reversed(model.architecture.masks):
            if strength := strengths.get(mask.name):
                adjoint = compiler.compile(mask.program.instructions)
                pairs = zip(self.operators, adjoint.pull_each(self.operators), strict=True)
                self.operators = [combination((1 - strength, idle), (strength, masked)) for idle, masked in pairs]

    def readings(self, store: Store, values: Sequence[Real]) -> list[Real]:
        """Returns the value of each word on all the attacker's registers, from those of `operators`."""
        self._budget.spend(4 ** len(self._names))
        blocks = [[value] for value in values]
        for name in reversed(self._names):
            if name in self._qubits:
                blocks = [[x for block in blocks[i : i + 4] for x in block] for i in range(0, len(blocks), 4)]
            else:  # only I and Z occur on a bit
                sign = -1 if store[name] else 1
                blocks = [block + [ZERO] * 2 * len(block) + [sign * x for x in block] for block in blocks]
        return blocks[0]
