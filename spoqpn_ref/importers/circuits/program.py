"""Stim's instructions as a program with exactly the same effect on the qubits."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby, pairwise, product

import stim

from ...errors import InputError
from .bits import Record
from .reader import Circuit

_Group = Sequence[stim.GateTarget]
_Paulis = Sequence[tuple[str, str]]  # letters, each with its qubit

_COIN = "coin"  # a draw, cleared once it has been used
_ERRED = "erred"  # one of a list of exclusive errors has happened
_CHAINED = "chained"  # the same for E and ELSE_CORRELATED_ERROR, between which other instructions may stand

_SAME_NOISE = ("X_ERROR", "Y_ERROR", "Z_ERROR", "DEPOLARIZE1", "DEPOLARIZE2", "PAULI_CHANNEL_1")
_BASES = {"M": "Z", "MX": "X", "MY": "Y", "MR": "Z", "MRX": "X", "MRY": "Y", "MXX": "X", "MYY": "Y", "MZZ": "Z"}
_TO_Z_BASIS = {"X": "H", "Y": "H_YZ"}  # each is its own inverse
# A result can stand on a gate's Z side. By gate and that side: the Pauli that it applies to the other.
_FEEDBACK = {("CX", 0): "X", ("CY", 0): "Y", ("CZ", 0): "Z", ("CZ", 1): "Z", ("XCZ", 1): "X", ("YCZ", 1): "Y"}
_GROUPS_PER_LINE = 10


class Translation:
    def __init__(self, circuit: Circuit) -> None:
        self._path = circuit.path
        self._record = Record(circuit)
        self._scratch: dict[str, None] = {}
        self.lines: list[str] = []
        self.rescaled = False  # some channel's rounded probabilities added up to more than 1

        chain = [(i, op.name) for i, op in enumerate(circuit.instructions) if op.name in ("E", "ELSE_CORRELATED_ERROR")]
        self._continued = {i for (i, _), (_, following) in pairwise(chain) if following != "E"}
        self._in_chain = False
        for position, instruction in enumerate(circuit.instructions):
            self.lines += self._translate(position, instruction)
            self.lines += _clear(*self._record.release(position))
        self.bits = [*self._record.bits, *self._scratch]

    def _translate(self, position: int, instruction: stim.CircuitInstruction) -> Iterable[str]:
        name, groups = instruction.name, instruction.target_groups()
        chances = self._chances(instruction.gate_args_copy())
        if any(target.is_sweep_bit_target for group in groups for target in group):
            raise self._refusal(name, "is controlled by a sweep bit, whose value is not in the circuit")
        if name in _BASES or name in ("MPP", "MPAD"):
            return self._measure(name, groups, sum(chances, Fraction()))
        if name in ("SPP", "SPP_DAG"):
            return (line for group in groups for line in self._phase(name, group))
        if name in ("E", "ELSE_CORRELATED_ERROR"):
            paulis = [(target.pauli_type, _qubit(target)) for group in groups for target in group]
            return self._correlated(position, chances[0], paulis)
        if name == "PAULI_CHANNEL_2":
            return (line for group in groups for line in self._pauli_channel_2(chances, group))
        if name in ("HERALDED_ERASE", "HERALDED_PAULI_CHANNEL_1"):
            return self._heralded([chances[0] / 4] * 4 if name == "HERALDED_ERASE" else chances, groups)
        if name in _SAME_NOISE:
            return _lines(_call(name, *chances), groups)
        if name in ("R", "RX", "RY") or stim.gate_data(name).is_unitary:
            return self._gates(name, groups)
        raise self._refusal(name, "has no counterpart in the model language")

    def _gates(self, name: str, groups: Sequence[_Group]) -> Iterator[str]:
        for classical, run in groupby(groups, lambda group: any(t.is_measurement_record_target for t in group)):
            if not classical:
                yield from _lines(name, list(run))
                continue
            for pair in run:
                sides = [side for side in (0, 1) if pair[side].is_measurement_record_target]
                if any((name, side) not in _FEEDBACK for side in sides):
                    raise self._refusal(name, "would change a measurement result; rec[] can only be a control")
                if len(sides) == 1:  # CZ between two results does nothing
                    control, target = pair[sides[0]], pair[1 - sides[0]]
                    yield f"{_FEEDBACK[name, sides[0]]} {_qubit(target)} if {self._record.look_back(control.value)}"

    def _measure(self, name: str, groups: Sequence[_Group], flip: Fraction) -> Iterator[str]:
        bits = [self._record.append() for _ in groups]
        reset = name[1:] if name.startswith("MR") else ""
        if name in ("M", "MX", "MY") and not any(bits):
            yield from _lines(name, groups)
            return
        for group, bit in zip(groups, bits, strict=True):
            paulis, inverted = ([], group[0].value == 1) if name == "MPAD" else self._product(name, group)
            if paulis:
                letters, qubits = "".join(letter for letter, _ in paulis), " ".join(qubit for _, qubit in paulis)
                head = f"MPP {letters}" if len(paulis) > 1 else f"M{letters}".removesuffix("Z")
                yield f"{head} {qubits}" + (f" -> {bit}" if bit else "")
            if reset:  # at once, so that the outcomes merge before the next qubit is measured
                yield f"{reset} {_qubit(group[0])}"
            if bit and inverted:
                yield f"SET not {bit} -> {bit}"
            if bit and flip:
                yield from (self._toss(flip), f"SET {bit} xor {_COIN} -> {bit}", *_clear(_COIN))

    def _product(self, name: str, group: _Group) -> tuple[_Paulis, bool]:
        """The product with each qubit at most once, and whether its sign is negative."""
        qubits = {qubit: index for index, qubit in enumerate(dict.fromkeys(map(_qubit, group)))}
        total = stim.PauliString("*".join(f"{_BASES.get(name, t.pauli_type)}{qubits[_qubit(t)]}" for t in group))
        if total.sign.imag:
            factors = "*".join(f"{target.pauli_type}{target.value}" for target in group)
            raise self._refusal(name, f"names the product {factors}, which is not Hermitian")
        inversions = sum(target.is_inverted_result_target for target in group) + (total.sign == -1)
        return [("IXYZ"[total[i]], qubit) for qubit, i in qubits.items() if total[i]], inversions % 2 == 1

    def _phase(self, name: str, group: _Group) -> list[str]:
        """Gathers the product's parity on its first qubit, applies S there, and undoes the gathering."""
        paulis, negative = self._product(name, group)
        if not paulis:
            return []
        first = paulis[0][1]
        gather = [f"{_TO_Z_BASIS[letter]} {qubit}" for letter, qubit in paulis if letter != "Z"]
        gather += [f"CX {qubit} {first}" for _, qubit in paulis[1:]]
        return [*gather, f"{'S' if negative == (name == 'SPP_DAG') else 'S_DAG'} {first}", *reversed(gather)]

    def _correlated(self, position: int, chance: Fraction, paulis: _Paulis) -> Iterator[str]:
        continued = position in self._continued
        yield from self._error(chance, paulis, _CHAINED, follows=self._in_chain, continued=continued)
        self._in_chain = continued

    def _pauli_channel_2(self, chances: Sequence[Fraction], pair: _Group) -> Iterator[str]:
        pairs = list(product("IXYZ", repeat=2))[1:]
        errors = [(chance, letters) for chance, letters in zip(chances, pairs, strict=True) if chance]
        remaining = Fraction(1)
        for index, (chance, letters) in enumerate(errors):
            paulis = [(letter, _qubit(target)) for letter, target in zip(letters, pair, strict=True) if letter != "I"]
            yield from self._error(chance / remaining, paulis, _ERRED, index > 0, index < len(errors) - 1)
            remaining -= chance

    def _error(self, chance: Fraction, paulis: _Paulis, flag: str, follows: bool, continued: bool) -> Iterator[str]:
        """One of a list of exclusive errors, with its chance given that no earlier one has happened."""
        yield self._toss(chance) + (f" if not {flag}" if follows else "")
        yield from (f"{letter} {qubit} if {_COIN}" for letter, qubit in paulis)
        if continued:
            self._scratch[flag] = None
            yield f"SET {flag} or {_COIN} -> {flag}"
        yield from _clear(_COIN, flag) if follows and not continued else _clear(_COIN)

    def _heralded(self, chances: Sequence[Fraction], groups: Sequence[_Group]) -> Iterator[str]:
        """`chances` are those of a herald together with I, X, Y and Z."""
        total = sum(chances, Fraction())
        for (target,) in groups:
            herald = self._record.append()
            if herald and total:
                yield f"{_call('COIN', total)} -> {herald}"
                yield f"{_call('PAULI_CHANNEL_1', *(p / total for p in chances[1:]))} {_qubit(target)} if {herald}"
            else:
                yield f"{_call('PAULI_CHANNEL_1', *chances[1:])} {_qubit(target)}"

    def _chances(self, arguments: Sequence[float]) -> list[Fraction]:
        """The shortest decimal that gives Stim's float is the one that the file wrote, up to 15 digits."""
        chances = [Fraction(repr(argument)) for argument in arguments]
        total = sum(chances)
        if total <= 1:
            return chances
        self.rescaled = True  # Stim allows an excess of 1e-7
        return [chance / total for chance in chances]

    def _toss(self, chance: Fraction) -> str:
        self._scratch[_COIN] = None
        return f"{_call('COIN', chance)} -> {_COIN}"

    def _refusal(self, name: str, cause: str) -> InputError:
        return InputError(f"{self._path}: {name} {cause}")


def _qubit(target: stim.GateTarget) -> str:
    return f"q{target.value}"


def _lines(head: str, groups: Sequence[_Group]) -> Iterator[str]:
    for start in range(0, len(groups), _GROUPS_PER_LINE):
        yield " ".join((head, *(_qubit(t) for group in groups[start : start + _GROUPS_PER_LINE] for t in group)))


def _clear(*bits: str) -> list[str]:
    return [f"SET false -> {bit}" for bit in bits]


def _call(name: str, *chances: Fraction) -> str:
    return f"{name}({', '.join(map(_number, chances))})"


def _number(value: Fraction) -> str:
    decimal = repr(float(value)).removesuffix(".0")
    return decimal if Fraction(decimal) == value else str(value)
