"""The proof in docs/bundle.md, tried: whatever graph the rules allow has the same sums.

The prover asks the auditor's own rules what it may leave out, so a rule that allows too much shows as a changed sum.
"""

import json
from collections import Counter
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
from flint import fmpq, fmpq_mat
from hypothesis import assume, given, reject
from hypothesis import strategies as st

from proofs_tests.auditor.support import bundle_of, fewer, refusal
from spoqpn_audit import Rejected
from spoqpn_audit.core.input.bundle import read_bundle
from spoqpn_audit.core.input.model import Model
from spoqpn_audit.core.input.question import read_asked, read_question
from spoqpn_audit.core.meaning.history import Pasts
from spoqpn_audit.core.meaning.net import Net
from spoqpn_audit.core.proof.graph import Node
from spoqpn_audit.core.proof.omissions import Omissions
from spoqpn_ref import SpoqpnError, verify
from spoqpn_ref.testing import models

MAX_NODES = 250


def allowed(check, *arguments):
    try:
        check([(*arguments, "")])
    except Rejected:
        return False
    return True


class RandomProver:
    def __init__(self, bundle, names, rng, choices):
        read, version = read_bundle(json.dumps(bundle)), bundle["format"]
        model = Model(json.loads(bundle["model"]["text"]), version, {})
        self.net = Net(model, read_question(read_asked(read["question"], version), model))
        self.rules, self.names, self.rng, self.choices = Omissions(self.net), names, rng, choices
        self.nodes, self.copies, self.arcs = [], {}, []

    def graph(self):
        origin = Node(self.net.model.marked, self.net.zero_state, self.net.history.empty, Pasts(), 0)
        forget, to = self.follow(None, origin, None, 0)
        moves = [self.moves(number, node) for number, node in enumerate(self.nodes)]  # the list grows meanwhile
        return {"start": {"forget": forget, "to": to}, "nodes": moves, "weights": self.weights()}

    def moves(self, number, node):
        enabled = list(self.net.enabled(node.values).values())
        subsets = [list(some) for size in range(len(enabled) + 1) for some in combinations(enabled, size)]
        self.rng.shuffle(subsets)
        chosen = next(some for some in subsets if some == enabled or self.suffices(node, some))
        self.choices["subset"] += len(chosen) < len(enabled)
        self.rng.shuffle(chosen)
        moves, sleep = [], node.sleep
        for t in chosen:
            if node.sleep & t.bit:
                self.choices["subset with a sleeper"] += len(chosen) < len(enabled)
                moves.append([t.name])
            else:
                moves.append([t.name, *self.follow(number, node, t, sleep & ~self.net.dependents(t))])
            sleep |= t.bit
        return moves

    def suffices(self, node, some):
        return allowed(self.rules.check_reductions, node.values, sum(t.bit for t in some), node.observation)

    def follow(self, parent, node, t, sleep):
        net, values = self.net, self.net.moved(node.values, t)
        dead = [name for name in self.names if allowed(self.rules.check_dead_names, values, self.rules.named((name,)))]
        forgotten = [name for name in dead if self.rng.random() < 0.9]
        self.choices["dead name kept"] += forgotten != dead
        forget, to = self.rules.named(tuple(forgotten)), []
        for edge, weight in net.branches(t, node.values, node.state, forget, []):
            seen = node.observation, node.pasts
            if t:
                seen = net.history.after(*seen, t, edge.label, forget)
            to.append(seen and self.number(Node(net.without(values, forget) | edge.bits, edge.state, *seen, sleep)))
            if seen:
                self.arcs.append((parent, to[-1], weight))
        return forgotten, to

    def number(self, node):
        copies = self.copies.setdefault(node, [])
        if not copies or (len(copies) < 3 and self.rng.random() < 0.2):
            assume(len(self.nodes) < MAX_NODES)
            self.choices["copy"] += bool(copies)
            copies.append(len(self.nodes))
            self.nodes.append(node)
            return copies[-1]
        return self.rng.choice(copies)

    def weights(self):
        """One linear solve for the whole graph, as any node may be the target of a later one."""
        system, inflow = fmpq_mat(len(self.nodes), len(self.nodes)), fmpq_mat(len(self.nodes), 1)
        for number in range(len(self.nodes)):
            system[number, number] = 1
        for parent, child, weight in self.arcs:
            if parent is None:
                inflow[child, 0] += fmpq(*weight.as_integer_ratio())
            else:
                system[child, parent] -= fmpq(*weight.as_integer_ratio())
        solution = system.solve(inflow)
        looped = {child for parent, child, _ in self.arcs if parent is not None and child <= parent}
        self.choices["cycle"] += self.has_cycle()
        return {str(number): str(Fraction(str(solution[number, 0]))) for number in looped}

    def has_cycle(self):
        arcs = {(parent, child) for parent, child, _ in self.arcs}
        while sources := {parent for parent, _ in arcs} - {child for _, child in arcs}:
            arcs = {arc for arc in arcs if arc[0] not in sources}
        return bool(arcs)


@pytest.mark.parametrize("kind", [{"loops": True}, {"loops": True, "odds": True}], ids=["plain", "odds"])
def test_any_graph_that_the_rules_allow_proves_the_same_claims(kind):
    choices = Counter()

    @fewer
    @given(models(**kind), st.integers(0, 2**32))
    def prove(model, seed):
        try:
            bundle = bundle_of(verify(model, max_nodes=MAX_NODES, engine="states"))
        except SpoqpnError:
            reject()
        names = model.places + model.qubits + model.bits
        for attempt in range(2):
            bundle["evidence"]["graph"] = RandomProver(bundle, names, Random(seed + attempt), choices).graph()
            assert refusal(bundle) is None

    prove()
    assert (+choices).keys() == {"subset", "subset with a sleeper", "dead name kept", "copy", "cycle"}
