"""The ZX kernel: graph-like diagrams with an exact scalar, how they are built, and the three rules."""

from collections.abc import Iterable, Sequence
from itertools import combinations

from ..core.budget import spend
from ..core.errors import limit, require
from ..core.input.instructions import Operation

PAULI_WORDS = {"I": "", "Z": "S0 S0", "X": "H0 S0 S0 H0", "Y": "S0 S0 H0 S0 S0 H0"}
CONTROLLED_WORDS = {"Z": "CZ", "X": "H1 CZ H1", "Y": "CZ H1 CZ H1 S0"}
RESET_WORDS = {"Z": "H0", "X": "", "Y": "S0"}
CONTROL = -1  # the wire of a projector


class Diagram:
    """Z spiders and Hadamard edges. Phases are in units of π/2, and the scalar is √2^k e^(iπm/4)."""

    def __init__(self, outputs: int) -> None:
        """Begins with the outputs, each joined to its tail."""
        self.outputs, self.k, self.m = outputs, -2 * outputs, 0
        self.phase = [0] * 2 * outputs
        self.neighbours = {v: {(v + outputs) % (2 * outputs)} for v in range(2 * outputs)}
        self.wires: dict[int, tuple[int, int]] = {}  # each qubit's current ket and bra

    def spider(self, joined: Sequence[int] = ()) -> int:
        """Adds a spider with edges to these, and returns it."""
        new = len(self.phase)
        self.phase.append(0)
        self.neighbours[new] = set()
        self.toggle([new] * len(joined), joined)
        return new

    def toggle(self, us: Iterable[int], vs: Iterable[int]) -> None:
        """Adds or removes the edge between each of `us` and its counterpart in `vs`, which is another spider."""
        for u, v in zip(us, vs, strict=True):
            self.neighbours[u] ^= {v}
            self.neighbours[v] ^= {u}

    def open(self, qubit: int) -> None:
        """Starts a qubit's ket and bra with new spiders."""
        self.wires[qubit] = self.spider(), self.spider()
        self.k -= 2

    def tie(self, qubit: int) -> int:
        """Joins a qubit's ket and bra, which traces it out. Returns the spider between them."""
        self.k -= 2
        return self.spider(self.wires[qubit])

    def end(self, attacker: Iterable[int]) -> None:
        """Joins the attacker's wires to the outputs."""
        self.toggle([v for qubit in attacker for v in self.wires[qubit]], range(self.outputs, 2 * self.outputs))

    def add_word(self, word: str, *qubits: int) -> None:
        """Appends a word over H, S and CZ to the kets, and its conjugate to the bras."""
        spend(10 + 3 * len(word), "diagrams")
        for letter in word.split():
            if letter == "CZ":
                self.toggle(self.wires[qubits[0]], self.wires[qubits[1]])
                continue
            qubit = qubits[int(letter[1])]
            ket, bra = self.wires[qubit]
            if letter[0] == "H":
                self.open(qubit)
                self.toggle((ket, bra), self.wires[qubit])
            else:
                self.phase[ket] += 1
                self.phase[bra] += 3

    def add_operation(self, operation: Operation, outcome: int) -> None:
        """Appends an operation with this outcome. Gates are left out, as the bundle gives their words."""
        pauli = operation.paulis[outcome if operation.kind == "noise" else 0] if operation.paulis else 0
        if operation.kind == "measure":
            self.open(CONTROL)
            self.k -= 2
            self.add_word("S0 S0" if outcome else "", CONTROL)
        for target in operation.targets:
            qubit = target.bit_length() // 2 - 1
            letter = "IXZY"[pauli >> 2 * qubit & 3]
            if operation.kind == "measure":
                self.add_word(CONTROLLED_WORDS[letter], CONTROL, qubit)
            elif operation.kind == "noise":
                self.add_word(PAULI_WORDS[letter], qubit)
            elif operation.kind == "reset":
                self.tie(qubit)
                self.open(qubit)
                self.add_word(RESET_WORDS[letter], qubit)
            elif operation.kind == "mix" and outcome:
                self.tie(qubit)
                self.open(qubit)
                self.tie(qubit)

    def rewrite(self, steps: Iterable[tuple[str, Sequence[int]]], where: str) -> None:
        """Applies the steps of a proof. Each rule sums out the bits of its spiders, so the matrix stays the same."""
        rules = {"lcomp": self.lcomp, "pivot": self.pivot, "scalar": self.scalar}
        ends = self.degrees(self.neighbours)
        for i, (rule, spiders) in enumerate(steps):
            at = f"{where}[{i}]"
            for v in spiders:
                require(v in self.neighbours, "zx-rules", at, "there is no such spider")
                require(v >= self.outputs, "zx-rules", at, "an output cannot be removed")
            around = set(spiders).union(*(self.neighbours[v] for v in spiders))
            toggled = len(self.neighbours[spiders[0]]) * len(self.neighbours[spiders[-1]])
            spend(10 + len(around) + toggled, "diagrams")
            limit(max(ends, toggled) // 2, "edges in a diagram")
            ends -= self.degrees(around)
            rules[rule](spiders, at)
            ends += self.degrees(around)

    def degrees(self, spiders: Iterable[int]) -> int:
        """How many ends of edges these spiders have."""
        return sum(len(self.neighbours.get(v, ())) for v in spiders)

    def remove(self, v: int) -> set[int]:
        """Removes a spider, and returns the neighbours that it had."""
        around = self.neighbours.pop(v)
        for u in around:
            self.neighbours[u].remove(v)
        return around

    def lcomp(self, spiders: Sequence[int], where: str) -> None:
        """Local complementation: removes a spider of phase ±π/2, and toggles the edges among its neighbours."""
        (v,) = spiders
        require(self.phase[v] % 2, "zx-rules", where, "lcomp needs phase 1 or 3")
        around = self.remove(v)
        for u in around:
            self.phase[u] -= self.phase[v]
            self.neighbours[u] ^= around
            self.neighbours[u].remove(u)
        self.k += 1
        self.m += 1 if self.phase[v] % 4 == 1 else -1

    def pivot(self, spiders: Sequence[int], where: str) -> None:
        """Removes two joined spiders of phase 0 or π, and toggles the edges between their neighbourhoods."""
        u, v = spiders
        require(v in self.neighbours[u], "zx-rules", where, "pivot needs two neighbours")
        require(self.phase[u] % 2 == self.phase[v] % 2 == 0, "zx-rules", where, "pivot needs phases 0 or 2")
        around_u, around_v = self.remove(u) - {v}, self.remove(v)
        for ours, theirs, phase in (around_u, around_v, self.phase[v]), (around_v, around_u, self.phase[u]):
            for w in ours:
                self.phase[w] += phase
                self.neighbours[w] ^= theirs
        # A common neighbour's loop came and went above. It stands for a phase of π.
        for w in around_u & around_v:
            self.phase[w] += 2
        self.k += 2
        self.m += 4 if self.phase[u] % 4 == self.phase[v] % 4 == 2 else 0

    def scalar(self, spiders: Sequence[int], where: str) -> None:
        """Removes a spider of phase 0 without neighbours, which is the number 2."""
        (v,) = spiders
        require(self.phase[v] % 4 == 0, "zx-rules", where, "scalar needs phase 0")
        require(not self.remove(v), "zx-rules", where, "scalar needs a spider without neighbours")
        self.k += 2

    def graph(self) -> dict[int, tuple[int, set[int]]]:
        """Each spider's phase and neighbours."""
        return {v: (self.phase[v] % 4, around) for v, around in self.neighbours.items()}


def state_diagram(stabilizers: Sequence[str], width: int) -> Diagram:
    """The diagram of a stabilizer state: 2^-width times the product of 1 + g over its generators g."""
    diagram, ties = Diagram(2 * width), []
    for qubit in range(width):
        diagram.open(qubit)
        ties.append(diagram.tie(qubit))
    diagram.end(range(width))
    spend(len(stabilizers) * width * (1 + width // 100), "diagrams")
    factors = []
    for text in stabilizers:
        xs, zs = ({q for q, letter in enumerate(text[1:]) if letter in letters} for letters in ("XY", "ZY"))
        spider = diagram.spider([ties[q] for q in xs] + [diagram.wires[q][1] for q in zs])
        diagram.phase[spider] = text.count("Y") + 2 * text.count("-")
        factors.append((spider, xs, zs))
    for (earlier, _, zs), (later, xs, _) in combinations(factors, 2):
        if len(zs & xs) % 2:
            diagram.toggle([earlier], [later])
    return diagram
