"""The instructions that are not Clifford. Each comes with its adjoint, on strings whose qubit k is its k-th target."""

import re
from fractions import Fraction
from functools import cache, partial
from typing import Any, NamedTuple

from ..core.errors import require
from ..core.input.bundle import integer
from ..core.input.gates import LETTERS, pauli_string
from ..core.input.instructions import Operation
from ..core.input.names import Names
from ..core.input.source import exact
from ..core.meaning.stabilizers import anticommute, quarter_turns
from ..core.numbers import HALF, ONE, combination, paid, scaled
from .linear import through
from .operators import PauliSum
from .surds import Real, sqrt

# `templates` brings every angle that is no multiple of pi/2 into this form.
ANGLE = re.compile(r"(-?)acos\((-?)sqrt\(([1-9][0-9]*/[1-9][0-9]*)\)\)")
# Up to a phase these gates are rotations by ±pi/4, in the order written, each with a letter for every target.
GATES = {
    "T": "+Z",
    "T_DAG": "-Z",
    "CH": "-IY +ZI +ZI +IZ +IZ -ZZ -ZZ +IY",
    "CCZ": "+ZII +IZI +IIZ -ZZI -ZIZ -IZZ +ZZZ",
    "CCX": "+ZII +IZI +IIX -ZZI -ZIX -IZX +ZZX",
    "CSWAP": "+ZII +IXX +IZZ +IYY -ZXX -ZZZ -ZYY",
}


class Rotation(NamedTuple):
    """exp(−iθP/2), for the Pauli string P that is its `axis`."""

    axis: int
    cosine: Real
    sine: Real

    def image(self, string: int) -> PauliSum:
        """Q if it commutes with P, and else cos θ · Q + sin θ · iPQ."""
        if not anticommute(self.axis, string):
            return {string: ONE}
        sine = self.sine if quarter_turns(self.axis, string) % 4 == 3 else -self.sine
        return {string: self.cosine, string ^ self.axis: sine}


class Unitary:
    """Some rotations in a row. Calling it gives its adjoint's image of a string."""

    def __init__(self, rotations: list[Rotation]) -> None:
        self.rotations = rotations
        self.images: dict[int, PauliSum] = {}

    def __call__(self, string: int) -> PauliSum:
        if string not in self.images:
            image: PauliSum = {string: ONE}
            for rotation in reversed(self.rotations):
                image = through(image, {term: rotation.image(term) for term in image})
            self.images[string] = image
        return self.images[string]


@cache
def spelled(definition: str, cosine: Real, sine: Real) -> Unitary:
    """The gate with a definition as in GATES, for rotations by plus or minus this angle."""
    return Unitary([Rotation(pauli_string(r[1:]), cosine, sine if r[0] == "+" else -sine) for r in definition.split()])


def damped(chance: Fraction, string: int) -> PauliSum:
    """The image of a letter under the adjoint of amplitude damping."""
    if string == LETTERS["Z"]:
        return combination([(1 - chance, {string: ONE}), (chance, {0: ONE})])
    return scaled({string: ONE}, sqrt(1 - chance) if string else ONE)


def repeated(operation: Operation, size: int, targets: list[str], names: Names, where: str) -> list[Operation]:
    """The operation on each group of `size` targets."""
    qubits = [names.find("qubit", target, where) for target in targets]
    groups = [tuple(qubits[i : i + size]) for i in range(0, len(qubits), size)]
    valid = groups and all(len(set(group)) == size for group in groups)
    require(valid, "model", where, f"expected {size} different qubits")
    return [operation._replace(targets=group) for group in groups]


def read_gate(name: str, arguments: str, targets: list[str], names: Names, where: str) -> list[Operation]:
    """Reads an instruction that is one of GATES."""
    require(not arguments.strip(), "model", where, "this instruction takes 0 arguments")
    definition = GATES[name]
    gate = Operation("split", adjoint=spelled(definition, sqrt(HALF), sqrt(HALF)), written=(name, definition))
    return repeated(gate, len(definition.split()[0]) - 1, targets, names, where)


def read_damping(name: str, arguments: str, targets: list[str], names: Names, where: str) -> list[Operation]:
    """Reads AMPLITUDE_DAMP."""
    chance: Any = exact(arguments)
    require(chance is not None and 0 <= chance <= 1, "model", where, "the argument is not a probability")
    damping = Operation("split", adjoint=cache(partial(damped, chance)), written=(name, chance))
    return repeated(damping, 1, targets, names, where)


def read_rotation(name: str, arguments: str, targets: list[str], names: Names, where: str) -> list[Operation]:
    """Reads R_X, R_Y, R_Z or R_PAULI."""
    angle = ANGLE.fullmatch(arguments)
    square = paid(Fraction(*(integer(part, where) for part in angle[3].split("/")))) if angle else ONE
    require(square < 1, "model", where, "the angle is not in its plain form")
    letters = "".join(targets[:1]).upper() if name == "R_PAULI" else name[-1]
    qubits = targets[1:] if name == "R_PAULI" else targets
    valid = letters and set(letters) <= set("XYZ") and (name != "R_PAULI" or len(letters) == len(qubits))
    require(valid, "model", where, "expected a Pauli letter for each qubit")
    squares = -square if "(-" in arguments else square, square - 1 if arguments.startswith("-") else 1 - square
    cosine, sine = (sqrt(signed) if signed > 0 else -sqrt(-signed) for signed in squares)
    adjoint = Unitary([Rotation(pauli_string(letters), cosine, sine)])
    rotation = Operation("split", adjoint=adjoint, written=("R_PAULI", letters, *squares))
    return repeated(rotation, len(letters), qubits, names, where)


INSTRUCTIONS = {
    **dict.fromkeys(GATES, read_gate),
    **dict.fromkeys(("R_X", "R_Y", "R_Z", "R_PAULI"), read_rotation),
    "AMPLITUDE_DAMP": read_damping,
}
