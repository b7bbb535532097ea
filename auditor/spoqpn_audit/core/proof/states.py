"""The engine whose nodes hold stabilizer states, and whose posteriors are mixtures of them."""

import re
from collections.abc import Iterable
from fractions import Fraction

from ..errors import limit, require
from ..input.bundle import Json, Unread, nullable, number, text
from ..input.gates import pauli_string
from ..input.model import Model
from ..input.question import Question
from ..meaning.net import Net
from ..meaning.programs import run
from ..meaning.stabilizers import State, flipped, generated, traced_out
from ..numbers import add, scaled, total
from .blocks import coefficients
from .engine import Difference, Engine
from .graph import End, Graph, graph_shape
from .leakage import Mixture, by_group, check_sum, exactly, positive_part
from .weights import check_weights
from .witness import Replayer

STABILIZER = re.compile("[+-][IXYZ]*")


def attacker_state(net: Net, values: int, state: State) -> State:
    """The attacker's qubits, and each of its bits as a qubit in |0> or |1>."""
    group, signs = traced_out(state, net.names.qubits & ~net.model.attacker)
    xs = sum(1 << 2 * qubit for bit, qubit in net.model.attacker_bits.items() if values & bit)
    return group, signs ^ flipped(group, xs)


def masked(net: Net, view: Mixture) -> Mixture:
    """A mixture after the policy's masks."""
    for name, mask in net.model.masks.items():
        if strength := net.question.policy.masks.get(name):
            after = scaled(view, 1 - strength)
            for state, weight in view.items():
                for _, new_state, chance in run(mask.program, 0, state):
                    add(after, new_state, weight * strength * chance)
                limit(len(after), "terms of a posterior")
            view = after
    return view


def read_posterior(terms: tuple[Json, ...], width: int, where: str) -> Mixture:
    """Reads a claimed mixture. Generators that anticommute need no check: their span is that of no true state."""
    posterior = {}
    for term in terms:
        texts = term["stabilizers"]
        valid = all(len(text) == width + 1 and STABILIZER.fullmatch(text) for text in texts)
        require(valid, "sides", where, "a stabilizer is not a sign and a letter for each of the attacker's qubits")
        rows = [(pauli_string(text[1:]), text[0] == "-") for text in texts]
        group, signs = generated(rows).of(0)
        require(len(group.generators()) == len(texts), "sides", where, "the stabilizers are not independent")
        posterior[group, signs] = term["weight"]
    require(len(posterior) == len(terms), "sides", where, "a state is there twice")
    return posterior


class States(Engine):
    """Checks the graph and its weights, and sums the states of the nodes that count."""

    SIDE = {"weight": number, "state": [{"weight": number, "stabilizers": [text]}]}  # noqa: RUF012
    NUMBER = staticmethod(number)

    def __init__(self, model: Model, question: Question, evidence: Unread) -> None:
        weights = {str: number if model.version == 1 else nullable(number)}
        graph = evidence.read({"graph": graph_shape() | {"weights": weights}})["graph"]
        self.net = Net(model, question)
        self.graph, self.replayer = Graph(self.net, graph), Replayer(self.net)
        self.weights = check_weights(self.graph, graph["weights"])
        self.weighed = None not in graph["weights"].values()

    def weight(self, ends: list[End]) -> Fraction:
        """The sum of these nodes' weights."""
        return total([self.weights[end.number] for end in ends])

    def view(self, ends: list[End]) -> Mixture:
        """The sum over these nodes of weight times the attacker's state, after the masks."""
        view: Mixture = {}
        for end in ends:
            add(view, attacker_state(self.net, end.values, end.state), self.weights[end.number])
        return masked(self.net, view)

    def expectations(self, ends: list[End]) -> dict[int, Fraction]:
        """The expectation values of that sum."""
        families = [(group.generators(), terms) for group, terms in by_group(self.view(ends)).items()]
        values, denominator = coefficients(families)
        return scaled(values, Fraction(1, denominator))

    def check_side(self, claim: Json, ends: list[End], where: str) -> Mixture:
        """Checks the claimed mixture of a side whose weight is right, and returns it."""
        posterior = read_posterior(claim["state"], self.net.model.width, where)
        right = posterior == scaled(self.view(ends), 1 / claim["weight"])
        require(right, "sides", where, "the state is not the sum over the graph")
        return posterior

    def check_bound(
        self, bound: Json, base: Fraction, parts: Iterable[Difference], obligation: str, where: str
    ) -> None:
        """Checks a bound on `base` plus the positive parts of the differences."""
        values = [positive_part(*part, self.net.model.version, where) for part in parts]
        check_sum(bound, [exactly(base), *values], obligation, where)
