"""A prover that takes any freedom which the auditor's own rules give it, at random."""

from fractions import Fraction
from itertools import combinations

from flint import fmpq, fmpq_mat

from spoqpn_audit import Rejected
from spoqpn_audit.core.input.bundle import Unread
from spoqpn_audit.core.input.model import Model
from spoqpn_audit.core.input.question import read_asked, read_question
from spoqpn_audit.core.meaning.net import Net
from spoqpn_audit.core.proof.edges import START, Node
from spoqpn_audit.core.proof.omissions import Omissions

MAX_NODES = 250


class TooLarge(Exception):
    pass


def net_of(table, question, version):
    model = Model(table, version, {})
    return Net(model, read_question(read_asked(Unread(question, "question"), version), model))


def allowed(check, *arguments):
    try:
        check([(*arguments, "")])
    except Rejected:
        return False
    return True


class RandomProver:
    """`choices` counts the kinds of freedom that it has used."""

    def __init__(self, net, names, rng, choices):
        self.net, self.rules, self.names, self.rng, self.choices = net, Omissions(net), names, rng, choices
        self.nodes, self.copies, self.edges = [], {}, []

    def graph(self):
        origin = Node(self.net.model.marked, self.net.zero_state, self.net.history.empty)
        forget, to = self.follow(START, origin, self.net.model.prepare, 0)
        moves = [self.moves(number, node) for number, node in enumerate(self.nodes)]  # the list grows meanwhile
        return {"start": {"forget": forget, "to": to}, "nodes": moves}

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
        return allowed(self.rules.check_reductions, node, sum(t.bit for t in some))

    def follow(self, parent, node, t, sleep):
        net, values = self.net, self.net.moved(node.values, t)
        dead = [name for name in self.names if allowed(self.rules.check_dead_names, values, self.rules.named((name,)))]
        forgotten = [name for name in dead if self.rng.random() < 0.9]
        self.choices["dead name kept"] += forgotten != dead
        forget, to = self.rules.named(tuple(forgotten)), []
        for effect, weight in net.effects_of(t, node.values, node.state, forget, []):
            seen = net.history.after(node.observation, node.pasts, t, effect.label, forget)
            to.append(seen and self.number(Node(net.without(values, forget) | effect.bits, effect.state, *seen, sleep)))
            if seen:
                self.edges.append((parent, to[-1], weight))
        return forgotten, to

    def number(self, node):
        copies = self.copies.setdefault(node, [])
        if not copies or (len(copies) < 3 and self.rng.random() < 0.2):
            if len(self.nodes) == MAX_NODES:
                raise TooLarge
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
        for parent, child, weight in self.edges:
            if parent == START:
                inflow[child, 0] += fmpq(*weight.as_integer_ratio())
            else:
                system[child, parent] -= fmpq(*weight.as_integer_ratio())
        solution = system.solve(inflow)
        looped = {child for parent, child, _ in self.edges if child <= parent}
        self.choices["cycle"] += self.has_cycle()
        return {str(number): str(Fraction(str(solution[number, 0]))) for number in looped}

    def has_cycle(self):
        pairs = {(parent, child) for parent, child, _ in self.edges}
        while sources := {parent for parent, _ in pairs} - {child for _, child in pairs}:
            pairs = {pair for pair in pairs if pair[0] not in sources}
        return bool(pairs)
