"""Random programs and conditions, as text."""

from collections.abc import Sequence

from .dice import Dice

_ONE_QUBIT_GATES = ("X", "H", "H", "H", "S", "SQRT_X", "SQRT_Y_DAG", "C_XYZ", "H_YZ", "Y", "Z", "S_DAG", "C_NZYX")
_TWO_QUBIT_GATES = ("CX", "CX", "CX", "CZ", "CY", "SWAP", "ISWAP", "XCY", "SQRT_XX", "SQRT_YY_DAG", "CXSWAP")
_ANGLES = ("pi/4", "-pi/6", "acos(4/5)", "2*asin(sqrt(1/3))", "pi/2", "2*pi/3", "-acos(-1/3)", "pi", "asin(sqrt(1/5))")
_PROBABILITIES = ("1/2", "1/3", "1/4", "0.1", "2/3", "3/4", "1/5", "1", "0")


def condition(dice: Dice, atoms: Sequence[str]) -> str:
    """A random condition on these atoms."""

    def literal() -> str:
        return dice.pick(("", "not ")) + dice.pick(atoms)

    return f"{literal()} {dice.pick(('and', 'or', 'xor'))} {literal()}" if dice.chance(3) else literal()


class Programs:
    """Writes the programs of one model, with about `splits` two-way outcomes in all: brute force must follow them.

    Diagonal programs keep every state diagonal in the computational basis. Only with `rotations` do they leave the
    stabilizer states.
    """

    def __init__(self, dice: Dice, *, diagonal: bool, splits: int, rotations: bool = False) -> None:
        self.dice = dice
        self.diagonal = diagonal
        self.splits = splits
        self.rotations = rotations

    def program(self, length: int, qubits: Sequence[str], bits: Sequence[str], flags: Sequence[str] = ()) -> list[str]:
        """Instructions that may write `bits`, and read `flags` as well."""
        readable = [*bits, *flags]
        lines = []
        for _ in range(length):
            if bits and self.dice.chance(10):
                line = f"SET {condition(self.dice, readable)} -> {self.dice.pick(bits)}"
            elif self.splits > 0 and self.dice.chance(2):
                line = self.branching(qubits, bits)
            elif self.dice.chance(10):
                line = f"R{self._basis()} {self.dice.pick(qubits)}"
            else:
                line = self.gate(qubits)
            lines.append(f"{line} if {condition(self.dice, readable)}" if readable and self.dice.chance(4) else line)
        return lines

    def gate(self, qubits: Sequence[str]) -> str:
        """A random Clifford gate or, with `rotations`, sometimes an instruction from `beyond`."""
        if self.rotations and self.dice.chance(3):
            return self.beyond(qubits)
        if len(qubits) > 1 and self.dice.chance(2):
            name = self.dice.pick(("CX", "SWAP", "CZ", "CY") if self.diagonal else _TWO_QUBIT_GATES)
            return " ".join([name, *self.dice.sample(qubits, 2)])
        return f"{self.dice.pick(('X', 'Y', 'S') if self.diagonal else _ONE_QUBIT_GATES)} {self.dice.pick(qubits)}"

    def beyond(self, qubits: Sequence[str]) -> str:
        """A rotation, a damping, or a gate that is not Clifford."""
        dice = self.dice
        some = dice.sample(qubits, 1 + dice.below(3))
        kind = dice.pick(("gate", "rotation", "damping", "rotation"))
        if kind == "damping":
            return f"AMPLITUDE_DAMP({dice.pick(('0.36', *_PROBABILITIES))}) {some[0]}"
        if kind == "gate":
            names = [("T", "T_DAG"), ("CZ" if self.diagonal else "CH",), ("CCX", "CCZ", "CSWAP")][len(some) - 1]
            return " ".join([dice.pick(names), *some])
        paulis, angle = "".join(self._basis() for _ in some), dice.pick(_ANGLES)
        return " ".join([f"R_{paulis}({angle})" if len(some) == 1 else f"R_PAULI({angle}) {paulis}", *some])

    def branching(self, qubits: Sequence[str], bits: Sequence[str]) -> str:
        """A random instruction that has several outcomes."""
        dice = self.dice
        self.splits -= 1
        some = dice.sample(qubits, 1 + dice.below(3))
        kind = dice.pick(("measure", "coin", "error", "mix", "measure", "coin", "product", "channel"))
        if kind == "coin" and bits:
            return f"COIN({dice.pick(_PROBABILITIES)}) -> {dice.pick(bits)}"
        if kind in ("measure", "product"):
            result = f" -> {dice.pick(bits)}" if bits and not dice.chance(6) else ""
            if kind == "measure":
                return f"M{self._basis()} {some[0]}{result}"
            return f"MPP {''.join(self._basis() for _ in some)} {' '.join(some)}{result}"
        if kind == "mix":
            return f"MIX({dice.pick(_PROBABILITIES)}) {' '.join(some)}"
        if kind != "channel":
            return f"{dice.pick('XYZ')}_ERROR({dice.pick(_PROBABILITIES)}) {some[0]}"
        if len(some) > 1 and self.splits >= 3 and dice.chance(2):
            self.splits -= 3
            return f"DEPOLARIZE2({dice.pick(_PROBABILITIES)}) {some[0]} {some[1]}"
        self.splits -= 1
        name = dice.pick(("DEPOLARIZE1(1/3)", "PAULI_CHANNEL_1(1/2, 0, 1/5)", "PAULI_CHANNEL_1(1/7, 1/3, 0.1)"))
        return f"{name} {some[0]}"

    def mixture(self, qubits: Sequence[str], bit: str) -> list[str]:
        """A coin between two circuits. On several qubits, a few of these have no simple spectrum."""
        self.splits -= 1
        lines = [f"COIN({self.dice.pick(_PROBABILITIES[:-2])}) -> {bit}"]
        length = len(qubits) + self.dice.below(2 * len(qubits))
        return lines + [self.gate(qubits) + self.dice.pick((f" if {bit}", "")) for _ in range(length)]

    def _basis(self) -> str:
        return "Z" if self.diagonal else self.dice.pick("ZXY")
