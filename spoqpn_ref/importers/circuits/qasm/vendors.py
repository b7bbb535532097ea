"""The gates that Amazon Braket and Quantinuum add to the standard ones, and which of them a file may use."""

from collections.abc import Collection
from functools import partial

from sympy import Expr, pi

from .library import GATES, KnownGate, with_controls
from .unitaries import Reflection, Unitary, conjugated, pair_rotation, phase, rotation


def _idle(angles: int, qubits: int) -> KnownGate:
    """A gate that does nothing."""
    return KnownGate(angles, qubits, lambda *_: [])


def _in_plane(theta: Expr, phi: Expr, qubit: str) -> Unitary:
    """The rotation by θ about the axis cos φ X + sin φ Y."""
    return conjugated(rotation(-phi, "Z", qubit), rotation(theta, "X", qubit))


def _phase_of(values: str) -> KnownGate:
    """A phase on the one basis state of two qubits that has these values."""

    def unitary(angle: Expr, *qubits: str) -> Unitary:
        zeros = [qubit for qubit, value in zip(qubits, values, strict=True) if value == "0"]
        return conjugated([factor for qubit in zeros for factor in phase(pi, "X", qubit)], phase(angle, "ZZ", *qubits))

    return KnownGate(1, 2, unitary)


def _xy(angle: Expr, a: str, b: str) -> Unitary:
    return pair_rotation("X", -angle / 2, a, b) + pair_rotation("Y", -angle / 2, a, b)


def _phased_swap(angle: Expr, a: str, b: str) -> Unitary:
    return [*conjugated(phase(pi, "ZX", a, b), phase(angle, "Z", b)), Reflection("SWAP", (a, b))]


def _echoed_cross_resonance(a: str, b: str) -> Unitary:
    return conjugated([Reflection("H", (b,))], pair_rotation("Z", pi / 2, a, b)) + phase(pi, "X", a)


def _molmer_sorensen(first: Expr, second: Expr, theta: Expr, a: str, b: str) -> Unitary:
    return conjugated(rotation(-first, "Z", a) + rotation(-second, "Z", b), pair_rotation("X", theta, a, b))


def _xx_yy_zz(x: Expr, y: Expr, z: Expr, a: str, b: str) -> Unitary:
    return pair_rotation("X", x, a, b) + pair_rotation("Y", y, a, b) + pair_rotation("Z", z, a, b)


_BRAKET_NAMES = {
    "i": "id",
    "si": "sdg",
    "ti": "tdg",
    "v": "sx",
    "vi": "sxdg",
    "phaseshift": "p",
    "cnot": "cx",
    "ccnot": "ccx",
    "cv": "csx",
    "cphaseshift": "cp",
}
BRAKET = {
    **{name: GATES[standard] for name, standard in _BRAKET_NAMES.items()},
    **{f"cphaseshift{values}": _phase_of(values) for values in ("00", "01", "10")},
    **{2 * letter.lower(): KnownGate(1, 2, partial(pair_rotation, letter)) for letter in "XYZ"},
    "xy": KnownGate(1, 2, _xy),
    "iswap": KnownGate(0, 2, partial(_phased_swap, pi / 2)),
    "pswap": KnownGate(1, 2, _phased_swap),
    "ecr": KnownGate(0, 2, _echoed_cross_resonance),
    "prx": KnownGate(2, 1, _in_plane),
    "gpi": KnownGate(1, 1, lambda phi, qubit: phase(pi / 2) + _in_plane(pi, phi, qubit)),
    "gpi2": KnownGate(1, 1, partial(_in_plane, pi / 2)),
    "ms": KnownGate(3, 2, _molmer_sorensen),
}

# The gates that are declared `opaque` by the tools that write them, and whose meaning is known all the same.
OPAQUE = {
    "Rz": GATES["rz"],
    "U1q": KnownGate(2, 1, _in_plane),
    "ZZ": KnownGate(0, 2, partial(pair_rotation, "Z", pi / 2)),
    "RZZ": GATES["rzz"],
    "Rxxyyzz": KnownGate(3, 2, _xx_yy_zz),
    **dict.fromkeys(("delay", "sleep"), _idle(1, 1)),
}
QUANTINUUM = {
    **OPAQUE,
    "cs": with_controls(GATES["s"]),
    "csdg": with_controls(GATES["sdg"]),
    "c3sqrtx": with_controls(GATES["sxdg"], 3),  # hqslib1.inc takes the other root than qelib1.inc
    **{f"{hint}{size}": _idle(0, size) for hint in ("order", "group") for size in range(2, 21)},  # for the compiler
}

# The includes that are known without their files, with what each adds to the standard gates.
LIBRARIES: dict[str, dict[str, KnownGate]] = {
    "qelib1.inc": {},
    "stdgates.inc": {},
    "hqslib1.inc": QUANTINUUM,
    "hqslib1_dev.inc": QUANTINUUM,
    "braket_gates.inc": BRAKET,
}


def library_for(includes: Collection[str], version: int) -> dict[str, KnownGate]:
    """The gates that a program with these includes may use undefined. Braket writes version 3 and includes nothing."""
    libraries = [LIBRARIES[name] for name in includes if name in LIBRARIES] or [BRAKET] * (version == 3)
    return GATES | {name: gate for library in libraries for name, gate in library.items()}


def home_of(gate: str) -> str:
    """The end of a message about an undefined gate, if a vendor has one of that name."""
    homes = [name for name, library in LIBRARIES.items() if gate in library]
    return f'; for the one of {homes[0]}, write include "{homes[0]}";' if homes else ""
