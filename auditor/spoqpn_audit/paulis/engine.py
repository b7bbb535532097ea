"""The engine whose posteriors are the values of the attacker's Pauli words."""

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import Any

from ..core.budget import spend
from ..core.errors import limit, require
from ..core.input.bundle import NULL, Json, Unread, text
from ..core.input.gates import LETTERS
from ..core.input.model import Model
from ..core.input.question import Question
from ..core.input.transitions import Transition
from ..core.proof.engine import Difference, Engine
from ..core.proof.graph import End, Graph, graph_shape
from ..core.proof.states import AS_DIGITS
from ..core.proof.witness import Configuration, Replayer
from .adjoints import Adjoint
from .frames import Known
from .leakage import Total
from .linear import ONE, Matrix, Sum, apply, combination
from .links import ORIGIN, Firing
from .net import PauliNet
from .operators import product
from .stages import pull
from .surds import Real, kept, real
from .values import Values
from .witnesses import Trails

WORD = re.compile("[IXYZ]*")


def all_words(qubits: list[int], zs: list[int]) -> set[int]:
    """Any letter on each of these qubits, times any product of these Zs."""
    generators = [letter << k for k in qubits for letter in (LETTERS["X"], LETTERS["Z"])] + zs
    count = 2 ** len(generators)
    limit(count, "words on the attacker's registers")
    spend(count, "Pauli words", memory=count * (100 + max(zs, default=0).bit_length() // 8))
    words = [0]
    for generator in generators:
        words += [word | generator for word in words]
    return set(words)


class Paulis(Engine):
    SIDE = {"weight": real, "state": NULL, "paulis": {str: real}}  # noqa: RUF012
    NUMBER = staticmethod(real)

    def __init__(self, model: Model, question: Question, evidence: Unread) -> None:
        graph = evidence.read({"graph": graph_shape(values=[text]) | {"control": [text]}})["graph"]
        sums = not question.classical and not question.robust
        require(sums, "question", "question.engine", "it has no robust bound and no classical verdict")
        net = self.net = PauliNet(model, question, graph["control"])
        self.graph = Graph(net, graph)
        self.qubits = [k for k in model.names.positions["qubit"].values() if k < 2 * model.width]
        # The letter Z of each bit that the attacker holds, in a word as the claims write it.
        self.letters = {bit: LETTERS["Z"] << 2 * place for bit, place in model.attacker_bits.items()}
        self.values = self.solve(graph)
        self.mask_matrices = cache(self._mask_matrices)
        # A witness at whose end nothing is surely silent is in a node that counts, and so is known to be settled.
        beyond = any(operation.adjoint for program in model.programs() for operation in program.operations)
        self.replayer = Trails(net) if beyond else Replayer(net)

    def solve(self, graph: Json) -> dict[int, Sum]:
        """The values at the nodes that count."""
        net, start = self.net, graph["start"]

        def firing(transition: Transition | None, values: int, to: tuple[int | None, ...], texts: Any) -> Firing:
            edges = net.outcomes(transition, texts)
            return Firing(transition, values, edges, {e: n for e, n in zip(edges, to, strict=True) if n is not None})

        firings = {ORIGIN: [firing(None, 0, start["to"], start["values"])]}
        for node, moves in enumerate(graph["nodes"]):
            values = self.graph.nodes[node].values
            firings[node] = [firing(net.by_name[move[0]], values, *move[2:]) for move in moves if len(move) > 1]
        words = all_words(self.qubits, [bit for bit in self.letters if not bit & net.control_bits])
        return Values(net, firings, self.graph.ends, words).checked()

    def weight(self, ends: list[End]) -> Real:
        total: Real = Fraction(0)
        for end in ends:
            total = kept(total + self.values.get(end.number, {}).get(0, 0))
        return total

    def view(self, end: End) -> Sum:
        """A node's values, with the attacker's bits at their letters."""
        view = self.values.get(end.number, {})
        for bit, letter in self.letters.items():
            spend(2 * len(view), "Pauli words")
            if bit & self.net.control_bits:
                view = product({0: ONE, letter: -ONE if end.values & bit else ONE}, view)
            else:
                view = {word ^ bit ^ letter if word & bit else word: value for word, value in view.items()}
        return view

    def _mask_matrices(self, name: str) -> list[Matrix]:
        stages = Adjoint(self.net.model.masks[name].program, Known(0)).stages
        return pull(stages, all_words(self.qubits, list(self.letters.values())))[0]

    def check_side(self, claim: Json, ends: list[End], where: str) -> Sum:
        view = combination((ONE, self.view(end)) for end in ends)
        for name in self.net.model.masks:
            if strength := self.net.question.policy.masks.get(name):
                view = combination([(1 - strength, view), (strength, apply(self.mask_matrices(name), view))])
        valid = all(len(word) == self.net.model.width and WORD.fullmatch(word) for word in claim["paulis"])
        require(valid, "sides", where, "a word does not have a letter for each name that the attacker holds")
        posterior = {int("0" + word[::-1].translate(AS_DIGITS), 4): value for word, value in claim["paulis"].items()}
        right = view == {word: kept(value * claim["weight"]) for word, value in posterior.items()}
        require(right, "sides", where, "the Pauli values are not the sums over the graph")
        self.decides_rationality &= all(isinstance(value, Fraction) for value in view.values())
        return posterior

    def replay(self, witness: str, where: str) -> Configuration:
        return self.replayer.replay(witness, where)

    def check_bound(self, bound: Json, base: Real, parts: Iterable[Difference], obligation: str, where: str) -> None:
        total = Total(base)
        for part in parts:
            total.add(part, where)
        total.check(bound, obligation, where)
