"""The engine whose posteriors are the values of the attacker's Pauli strings."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache

from ..core.bitsets import unions
from ..core.errors import limit, require
from ..core.input.bundle import NULL, Json, Unread, nullable, text
from ..core.input.gates import LETTERS, read_strings
from ..core.input.model import Model
from ..core.input.question import Question
from ..core.numbers import ONE, ZERO, combination, scaled
from ..core.proof.engine import Difference, Engine
from ..core.proof.graph import End, Graph, graph_shape
from ..core.proof.witness import Replayer
from .folding import folded, instructions
from .frames import Known
from .leakage import Total
from .linear import sum_of_products
from .moves import Moves
from .net import PauliNet
from .operators import Expectations, product
from .solutions import SOLUTION, read_solutions
from .stages import Pullback
from .surds import Real, real
from .traps import first_doubtful
from .values import Values
from .witnesses import ControlReplayer


def all_strings(qubits: list[int], zs: list[int]) -> set[int]:
    """The strings with any letter on each of these qubits, times any product of these Zs."""
    generators = [letter << k for k in qubits for letter in (LETTERS["X"], LETTERS["Z"])] + zs
    limit(2 ** len(generators), "words on the attacker's registers")
    return set(unions([(0, generator) for generator in generators]))


class Paulis(Engine):
    """Checks the graph and its values, and gives the core the sums of those at the nodes that count."""

    SIDE = {"weight": real, "state": NULL, "paulis": {str: real}}  # noqa: RUF012
    NUMBER = staticmethod(real)

    def __init__(self, model: Model, question: Question, evidence: Unread) -> None:
        solution = {"solution": nullable(SOLUTION)} if model.version > 2 else {}
        graph = evidence.read({"graph": graph_shape(values=[text]) | {"control": [text]} | solution})["graph"]
        sums = not question.classical and not question.robust
        require(sums, "question", "question.engine", "it has no robust bound and no classical verdict")
        net = self.net = PauliNet(model, question, graph["control"])
        self.graph = Graph(net, graph)
        self.moves = Moves(net, self.graph)
        self.qubits = [k for k in model.names.positions["qubit"].values() if k < 2 * model.width]
        # The letter Z of each bit that the attacker holds, in a string as the claims write it.
        self.letters = {bit: LETTERS["Z"] << 2 * place for bit, place in model.attacker_bits.items()}
        wanted = all_strings(self.qubits, [bit for bit in self.letters if not bit & net.control_bits])
        values = Values(net, self.moves, self.graph, wanted)
        self.values = values.checked(*read_solutions(net, self.moves, graph.get("solution")))
        self.mask = cache(self._mask)
        # A witness at whose end nothing is surely silent is in a node that counts, and so is known to be settled.
        self.replayer = Replayer(net) if model.is_stabilizer() else ControlReplayer(net)

    def weight(self, ends: list[End]) -> Real:
        """The sum of the identity's values at these nodes."""
        return sum_of_products([(ONE, self.values.get(end.number, {}).get(0, ZERO)) for end in ends])

    def view(self, end: End) -> Expectations:
        """A node's values, with the attacker's bits at their letters."""
        view = self.values.get(end.number, {})
        for bit, letter in self.letters.items():
            if bit & self.net.control_bits:
                view = product({0: ONE, letter: -ONE if end.values & bit else ONE}, view)
            else:
                view = {string ^ bit ^ letter if string & bit else string: value for string, value in view.items()}
        return view

    def _mask(self, name: str) -> Pullback:
        """All the attacker's strings, pulled back through a mask."""
        residual, _ = folded(instructions(self.net.model.masks[name].program), Known(0), 0)
        return self.net.adjoint(residual).pull(frozenset(all_strings(self.qubits, list(self.letters.values()))))

    def expectations(self, ends: list[End]) -> Expectations:
        """tr(PΩ) for the sum Ω over these nodes, after the masks, and each of the attacker's strings P."""
        view = combination((ONE, self.view(end)) for end in ends)
        for name in self.net.model.masks:
            if strength := self.net.question.policy.masks.get(name):
                view = combination([(1 - strength, view), (strength, self.mask(name).push(view))])
        return view

    def check_side(self, claim: Json, ends: list[End], where: str) -> Expectations:
        """Checks the claimed expectation values of a side whose weight is right, and returns them."""
        posterior = read_strings(claim["paulis"], self.net.model.width, "sides", where)
        view = self.expectations(ends)
        right = all(posterior.values()) and view == scaled(posterior, claim["weight"])
        require(right, "sides", where, "the Pauli values are not the sums over the graph")
        self.decides_rationality &= all(isinstance(value, Fraction) for value in view.values())
        return posterior

    def may_be_trapped(self) -> int | None:
        """A node in a loop that some state may never leave, whatever edges lead out."""
        return first_doubtful(self.net, self.graph, self.moves)

    def check_bound(self, bound: Json, base: Real, parts: Iterable[Difference], obligation: str, where: str) -> None:
        """Checks a bound on `base` plus the positive parts of the differences."""
        total = Total(base)
        for part in parts:
            total.add(part, where)
        total.check(bound, obligation, where)
