"""Stim's instructions as a program with exactly the same effect on the qubits."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import count, groupby, pairwise, product

import stim

from ....errors import InputError
from ..cliffords import Paulis, quarter_turns
from .bits import Record
from .reader import PARITIES, names_a_gate

_Targets = Sequence[stim.GateTarget]  # of one application of an instruction

_COIN = "coin"  # a draw, cleared once it has been used
_ERRED = "erred"  # one of a list of exclusive errors has happened
_CHAINED = "chained"  # the same for E and ELSE_CORRELATED_ERROR, between which other instructions may stand

_SAME_NOISE = ("X_ERROR", "Y_ERROR", "Z_ERROR", "DEPOLARIZE1", "DEPOLARIZE2", "PAULI_CHANNEL_1")
_BASES = {"M": "Z", "MX": "X", "MY": "Y", "MR": "Z", "MRX": "X", "MRY": "Y", "MXX": "X", "MYY": "Y", "MZZ": "Z"}
# A result can stand on a gate's Z side. By gate and that side: the Pauli that it applies to the other.
_FEEDBACK = {("CX", 0): "X", ("CY", 0): "Y", ("CZ", 0): "Z", ("CZ", 1): "Z", ("XCZ", 1): "X", ("YCZ", 1): "Y"}
_GROUPS_PER_LINE = 10


class Translation:
    """Translates the instructions into `lines`, which use `bits` besides those in the attacker's view."""

    def __init__(self, instructions: Sequence[stim.CircuitInstruction], view: Collection[str], tsim: bool) -> None:
        named = [(op, bit) for op, bit in _with_parities(instructions) if not bit or bit in view]
        self._record = Record([op for op, _ in named], view)
        self._scratch: dict[str, None] = {}
        self._angles: list[object] = []  # of the rotations that tags name, as sympy's numbers
        self._rescaled = False  # some channel's rounded probabilities added up to more than 1
        self.lines: list[str] = []

        # Each ELSE_CORRELATED_ERROR is linked to the correlated error before it, however far back that is.
        chain = [(i, op.name) for i, (op, _) in enumerate(named) if op.name in ("E", "ELSE_CORRELATED_ERROR")]
        links = [(before, after) for (before, _), (after, name) in pairwise(chain) if name != "E"]
        self._continued, self._following = {before for before, _ in links}, {after for _, after in links}
        for position, (instruction, parity) in enumerate(named):
            if parity:
                self.lines += self._parity(instruction, parity)
            elif tsim and names_a_gate(instruction):
                self.lines += self._tagged(instruction)
            else:
                self.lines += self._translate(position, instruction)
            self.lines += _clear(*self._record.release(position))
        self.bits = [*self._record.bits, *self._scratch]

    def warnings(self) -> list[str]:
        """Where the program's numbers are not quite the circuit's."""
        warnings = ["A channel's probabilities add up to slightly more than 1, and are scaled to 1."] * self._rescaled
        if self._angles:
            from ..rotations import rounding_warnings

            warnings += rounding_warnings(self._angles)
        return warnings

    def _parity(self, instruction: stim.CircuitInstruction, bit: str) -> list[str]:
        """Sets the bit of a detector, or adds to that of an observable."""
        targets = instruction.targets_copy()
        if not all(target.is_measurement_record_target for target in targets):
            raise InputError(f"{bit} includes a Pauli operator, which is no result that an attacker could learn")
        so_far = [] if instruction.name == "DETECTOR" else [bit]
        terms = [*so_far, *(self._record.look_back(target.value) for target in targets)]
        return [f"SET {' xor '.join(terms)} -> {bit}"] if targets else []

    def _tagged(self, instruction: stim.CircuitInstruction) -> Iterator[str]:
        """Translates an instruction whose tag names one of tsim's gates."""
        from ..rotations import rotation_lines  # imports sympy, which is slow
        from .tags import rotations_of

        rotations = rotations_of(instruction)
        for group in instruction.target_groups():
            for axis, angle in rotations:
                paulis, negative = ([(axis, _qubit(group[0]))], False) if axis else _product(instruction.name, group)
                if paulis:
                    self._angles.append(-angle if negative else angle)
                    yield from rotation_lines(paulis, self._angles[-1])

    def _translate(self, position: int, instruction: stim.CircuitInstruction) -> Iterable[str]:
        """Translates one instruction, by its kind."""
        name, groups = instruction.name, instruction.target_groups()
        chances = self._chances(instruction.gate_args_copy())
        if any(target.is_sweep_bit_target for group in groups for target in group):
            raise InputError(f"{name} is controlled by a sweep bit, whose value is not in the circuit")
        if name in _BASES or name in ("MPP", "MPAD"):
            return self._measure(name, groups, sum(chances, Fraction()))
        if name in ("SPP", "SPP_DAG"):
            products = (_product(name, group) for group in groups)
            turns = 1 if name == "SPP" else -1
            return (line for paulis, minus in products for line in quarter_turns(paulis, -turns if minus else turns))
        if name in ("E", "ELSE_CORRELATED_ERROR"):
            paulis = [(target.pauli_type, _qubit(target)) for group in groups for target in group]
            return self._error(chances[0], paulis, _CHAINED, position in self._following, position in self._continued)
        if name == "PAULI_CHANNEL_2":
            return (line for group in groups for line in self._pauli_channel_2(chances, group))
        if name in ("HERALDED_ERASE", "HERALDED_PAULI_CHANNEL_1"):
            return self._heralded([chances[0] / 4] * 4 if name == "HERALDED_ERASE" else chances, groups)
        if name in _SAME_NOISE:
            return _lines(_call(name, *chances), groups)
        if name in ("R", "RX", "RY") or stim.gate_data(name).is_unitary:
            return self._gates(name, groups)
        raise InputError(f"{name} has no counterpart in the model language")

    def _gates(self, name: str, groups: Sequence[_Targets]) -> Iterator[str]:
        """Translates gates. One that a result controls is a Pauli gate with a condition."""
        for classical, run in groupby(groups, lambda group: any(t.is_measurement_record_target for t in group)):
            if not classical:
                yield from _lines(name, list(run))
                continue
            for pair in run:
                sides = [side for side in (0, 1) if pair[side].is_measurement_record_target]
                if any((name, side) not in _FEEDBACK for side in sides):
                    raise InputError(f"{name} would change a measurement result; rec[] can only be a control")
                if len(sides) == 1:  # CZ between two results does nothing
                    control, target = pair[sides[0]], pair[1 - sides[0]]
                    yield f"{_FEEDBACK[name, sides[0]]} {_qubit(target)} if {self._record.look_back(control.value)}"

    def _measure(self, name: str, groups: Sequence[_Targets], flip: Fraction) -> Iterator[str]:
        """Translates measurements whose results are flipped with this chance."""
        bits = [self._record.append() for _ in groups]
        reset = name[1:] if name.startswith("MR") else ""
        if name in ("M", "MX", "MY") and not any(bits):
            yield from _lines(name, groups)
            return
        for group, bit in zip(groups, bits, strict=True):
            paulis, inverted = ([], group[0].value == 1) if name == "MPAD" else _product(name, group)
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

    def _pauli_channel_2(self, chances: Sequence[Fraction], pair: _Targets) -> Iterator[str]:
        """Translates the channel as a list of exclusive errors."""
        pairs = list(product("IXYZ", repeat=2))[1:]
        errors = [(chance, letters) for chance, letters in zip(chances, pairs, strict=True) if chance]
        remaining = Fraction(1)
        for index, (chance, letters) in enumerate(errors):
            paulis = [(letter, _qubit(target)) for letter, target in zip(letters, pair, strict=True) if letter != "I"]
            yield from self._error(chance / remaining, paulis, _ERRED, index > 0, index < len(errors) - 1)
            remaining -= chance

    def _error(self, chance: Fraction, paulis: Paulis, flag: str, follows: bool, continued: bool) -> Iterator[str]:
        """One of a list of exclusive errors, with its chance given that no earlier one has happened.

        It `follows` another unless it is the first, and is `continued` unless it is the last.
        """
        yield self._toss(chance) + (f" if not {flag}" if follows else "")
        yield from (f"{letter} {qubit} if {_COIN}" for letter, qubit in paulis)
        if continued:
            self._scratch[flag] = None
            yield f"SET {flag} or {_COIN} -> {flag}"
        yield from _clear(_COIN, flag) if follows and not continued else _clear(_COIN)

    def _heralded(self, chances: Sequence[Fraction], groups: Sequence[_Targets]) -> Iterator[str]:
        """Translates heralded noise. `chances` are those of a herald together with I, X, Y and Z."""
        total = sum(chances, Fraction())
        for (target,) in groups:
            herald = self._record.append()
            if herald and total:
                yield f"{_call('COIN', total)} -> {herald}"
                yield f"{_call('PAULI_CHANNEL_1', *(p / total for p in chances[1:]))} {_qubit(target)} if {herald}"
            else:
                yield f"{_call('PAULI_CHANNEL_1', *chances[1:])} {_qubit(target)}"

    def _chances(self, arguments: Sequence[float]) -> list[Fraction]:
        """An instruction's probabilities as exact numbers, which add up to at most 1.

        The shortest decimal that gives Stim's float is the one that the file wrote, up to 15 digits.
        """
        chances = [Fraction(repr(argument)) for argument in arguments]
        total = sum(chances)
        if total <= 1:
            return chances
        self._rescaled = True  # Stim allows an excess of 1e-7
        return [chance / total for chance in chances]

    def _toss(self, chance: Fraction) -> str:
        """The instruction that sets the coin with this chance."""
        self._scratch[_COIN] = None
        return f"{_call('COIN', chance)} -> {_COIN}"


def _with_parities(instructions: Sequence[stim.CircuitInstruction]) -> Iterator[tuple[stim.CircuitInstruction, str]]:
    """Each instruction with the detector or observable that it defines, if any."""
    detectors = count()
    for op in instructions:
        if op.name not in PARITIES:
            yield op, ""
        else:
            yield op, f"D{next(detectors)}" if op.name == "DETECTOR" else f"L{int(op.gate_args_copy()[0])}"


def _product(name: str, group: _Targets) -> tuple[Paulis, bool]:
    """The product with each qubit at most once, and whether its sign is negative."""
    qubits = {qubit: index for index, qubit in enumerate(dict.fromkeys(map(_qubit, group)))}
    total = stim.PauliString("*".join(f"{_BASES.get(name, t.pauli_type)}{qubits[_qubit(t)]}" for t in group))
    if total.sign.imag:
        factors = "*".join(f"{target.pauli_type}{target.value}" for target in group)
        raise InputError(f"{name} names the product {factors}, which is not Hermitian")
    inversions = sum(target.is_inverted_result_target for target in group) + (total.sign == -1)
    return [("IXYZ"[total[i]], qubit) for qubit, i in qubits.items() if total[i]], inversions % 2 == 1


def _qubit(target: stim.GateTarget) -> str:
    return f"q{target.value}"


def _lines(head: str, groups: Sequence[_Targets]) -> Iterator[str]:
    """One instruction on all these qubits, split into lines of a readable length."""
    for start in range(0, len(groups), _GROUPS_PER_LINE):
        yield " ".join((head, *(_qubit(t) for group in groups[start : start + _GROUPS_PER_LINE] for t in group)))


def _clear(*bits: str) -> list[str]:
    return [f"SET false -> {bit}" for bit in bits]


def _call(name: str, *chances: Fraction) -> str:
    return f"{name}({', '.join(map(_number, chances))})"


def _number(value: Fraction) -> str:
    """A decimal where that is exact, and else a fraction."""
    decimal = repr(float(value)).removesuffix(".0")
    return decimal if Fraction(decimal) == value else str(value)
