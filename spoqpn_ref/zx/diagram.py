"""Doubled graph-like diagrams: Z spiders and Hadamard edges, for a channel and its conjugate side by side."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

from ..model.net import Model
from ..model.programs import Gate, Reset
from .circuit import Element, Error, Projector, Scramble
from .words import PAULI_WORDS

_ANCILLA = ""  # the wire of a projector; no qubit has this name
_FROM_PLUS = {"X": "", "Y": "S0", "Z": "H0"}
_CONTROLLED = {"X": "H1 CZ H1", "Y": "CZ H1 CZ H1 S0", "Z": "CZ"}


class Wire(NamedTuple):
    """The latest spiders of a qubit, in the diagram and in its conjugate."""

    ket: int
    bra: int


@dataclass
class Diagram:
    """Z spiders with Hadamard edges, and a scalar.

    Spiders 2j and 2j + 1 are the ket and the bra of the attacker's j-th qubit; the next `outputs` are their tails.

    The scalar is √2^power · e^(iπ·eighths/4), and holds the 1/√2 of every edge.
    """

    outputs: int
    phases: dict[int, int] = field(default_factory=dict)  # in units of π/2
    neighbours: dict[int, set[int]] = field(default_factory=dict)
    power: int = 0
    eighths: int = 0

    def edges(self) -> list[tuple[int, int]]:
        """Each edge once, with its lower spider first."""
        return [(u, v) for u, others in self.neighbours.items() for v in sorted(others) if u < v]


class Builder:
    """The building blocks of docs/zx.md. `history` says which spiders each qubit had, for drawing."""

    def __init__(self, attacker: Sequence[str]) -> None:
        self.attacker = attacker
        self.wires: dict[str, Wire] = {}
        self.history: list[tuple[str, Wire | int]] = []  # a lone spider is a tie
        outputs = 2 * len(attacker)
        self.diagram = Diagram(outputs, power=-2 * outputs)
        for _ in range(2 * outputs):
            self.spider()
        for output in range(outputs):
            self.toggle(output, outputs + output)

    def spider(self, phase: int = 0) -> int:
        """Adds a spider, and returns its number."""
        spider = len(self.diagram.phases)
        self.diagram.phases[spider] = phase % 4
        self.diagram.neighbours[spider] = set()
        return spider

    def toggle(self, u: int, v: int) -> None:
        """Adds a Hadamard edge, or removes the one that is there."""
        self.diagram.neighbours[u] ^= {v}
        self.diagram.neighbours[v] ^= {u}

    def open(self, qubit: str) -> None:
        """A new wire in |+><+|."""
        self.wires[qubit] = Wire(self.spider(), self.spider())
        self.history.append((qubit, self.wires[qubit]))
        self.diagram.power -= 2

    def tie(self, qubit: str) -> int:
        """Makes the ket's and the bra's bits equal. If the wire is not used again, that traces it out."""
        tie = self.spider()
        self._join(self.wires[qubit], Wire(tie, tie))
        self.history.append((qubit, tie))
        self.diagram.power -= 2
        return tie

    def end(self) -> None:
        """Joins the attacker's wires to the outputs."""
        for j, qubit in enumerate(self.attacker):
            tail = self.diagram.outputs + 2 * j
            self._join(self.wires[qubit], Wire(tail, tail + 1))

    def spell(self, word: str, *qubits: str) -> None:
        """Appends a word of H, S and CZ to these qubits."""
        for letter in word.split():
            if letter == "CZ":
                self._join(self.wires[qubits[0]], self.wires[qubits[1]])
                continue
            qubit = qubits[int(letter[1])]
            wire = self.wires[qubit]
            if letter[0] == "H":
                self.open(qubit)
                self._join(wire, self.wires[qubit])
            else:
                phases = self.diagram.phases
                phases[wire.ket] = (phases[wire.ket] + 1) % 4
                phases[wire.bra] = (phases[wire.bra] - 1) % 4

    def act(self, element: Element, words: Mapping[str, str]) -> None:
        """Appends one element of a circuit. `words` spells the gates."""
        match element:
            case Gate(name, qubits):
                self.spell(words[name], *qubits)
            case Error(pauli, qubit):
                self.spell(PAULI_WORDS[pauli], qubit)
            case Reset(basis, (qubit,)):
                self.tie(qubit)
                self.open(qubit)
                self.spell(_FROM_PLUS[basis], qubit)
            case Scramble(qubit):
                self.tie(qubit)
                self.open(qubit)
                self.tie(qubit)
            case Projector(paulis, qubits, outcome):
                # (1 ± P)/2 is a controlled P between |±> and <+|.
                self.open(_ANCILLA)
                self.diagram.power -= 2
                self.spell(PAULI_WORDS["IZ"[outcome]], _ANCILLA)
                for pauli, qubit in zip(paulis, qubits, strict=True):
                    self.spell(_CONTROLLED[pauli], _ANCILLA, qubit)

    def _join(self, one: Wire, other: Wire) -> None:
        """Toggles an edge between the kets, and one between the bras."""
        self.toggle(one.ket, other.ket)
        self.toggle(one.bra, other.bra)


def build_configuration(model: Model, elements: Iterable[Element], words: Mapping[str, str]) -> Builder:
    """The attacker's state after the elements, times the probability of their measurements' outcomes."""
    builder = Builder(model.attacker)
    for qubit in model.qubits:
        builder.open(qubit)
        builder.spell(_FROM_PLUS["Z"], qubit)
    for element in elements:
        builder.act(element, words)
    held = set(model.attacker)
    for qubit in model.qubits:
        if qubit not in held:
            builder.tie(qubit)
    builder.end()
    return builder


def state_diagram(attacker: Sequence[str], stabilizers: Sequence[str]) -> Diagram:
    """The product of 1 + g over the stabilizers, over 2^n. A spider's bit chooses between 1 and its g."""
    builder = Builder(attacker)
    ties = []
    for qubit in attacker:
        builder.open(qubit)
        ties.append(builder.tie(qubit))
    builder.end()
    generators = []
    for sign, *letters in map(list, stabilizers):
        spider = builder.spider(letters.count("Y") + 2 * (sign == "-"))
        xs = {j for j, letter in enumerate(letters) if letter in "XY"}
        zs = {j for j, letter in enumerate(letters) if letter in "ZY"}
        for j in xs:
            builder.toggle(spider, ties[j])
        for j in zs:
            builder.toggle(spider, builder.wires[attacker[j]].bra)
        generators.append((spider, xs, zs))
    for (left, _, zs), (right, xs, _) in combinations(generators, 2):
        if len(zs & xs) % 2:
            builder.toggle(left, right)
    return builder.diagram
