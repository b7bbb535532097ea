"""Conditions on nodes, compiled to tests on bitsets."""

from collections.abc import Callable, Mapping

from ..bitsets import bitset
from ..model.conditions import Atom, Comparison, Condition, atoms
from ..quantum.registers import Registers

_Test = Callable[[int, int, int], bool]  # of a marking, the facts and the bits


class Predicates:
    """Evaluates conditions on nodes, and compiles each only once."""

    def __init__(self, registers: Registers, facts: Mapping[Atom, int]) -> None:
        self._registers, self._index = registers, registers.bits
        self._facts = facts
        self._tests: list[tuple[Condition, _Test]] = []  # a question has few, and a long one is slow to hash

    def holds(self, condition: Condition, marking: int, facts: int, bits: int) -> bool:
        """Evaluates a condition of the question, or a watched one."""
        for known, test in self._tests:
            if known is condition or known == condition:
                return test(marking, facts, bits)
        self._tests.append((condition, self._compile(condition)))
        return self.holds(condition, marking, facts, bits)

    def _compile(self, condition: Condition) -> _Test:
        """A function that evaluates the condition."""
        if isinstance(condition, bool):
            return lambda *_: condition
        if isinstance(condition, Comparison):
            return lambda _, __, bits: self._registers.holds(condition, bits)
        if isinstance(condition, Atom) and condition.kind == "fired":
            return lambda _, facts, __: bool(facts & self._facts[condition])
        if isinstance(condition, Atom):
            named = bitset(self._index[name] for name in condition.names)
            if condition.kind == "marking":
                return lambda marking, _, __: marking == named
            return lambda marking, _, bits: bool((marking | bits) & named)

        # The names among the operands are counted all at once.
        names, tests = 0, []
        for operand in condition.operands:
            is_name = isinstance(operand, Atom) and operand.kind in ("bit", "place")
            name = is_name and 1 << self._index[next(atoms(operand)).names[0]]
            if name & ~names:
                names |= name
            else:
                tests.append(self._compile(operand))
        kind, size = condition.kind, len(condition.operands)

        def test(marking: int, facts: int, bits: int) -> bool:
            true = ((marking | bits) & names).bit_count() + sum(each(marking, facts, bits) for each in tests)
            return {"not": not true, "and": true == size, "or": true > 0, "xor": true % 2 == 1}[kind]

        return test
