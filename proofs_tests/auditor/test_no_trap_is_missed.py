"""No graph that the rules allow hides the caveat `unsettled`, and one that is called certain is there."""

import json
from collections import Counter
from contextlib import suppress
from random import Random

import numpy as np

from proofs_tests.auditor.prover import RandomProver, TooLarge, net_of
from spoqpn_audit.core.input.bundle import read
from spoqpn_audit.core.meaning.history import Pasts
from spoqpn_audit.core.proof.graph import Graph, graph_shape
from spoqpn_audit.core.proof.traps import find_traps, leading_to_ends

ASKED = {"command": "verify", "classical": False, "robust": False, "epsilon": "0", "stop_before": [], "policy": None}
ASKED |= {"overall": False, "probabilities": {}, "constants": {}, "observer": "causal", "engine": "states"}
LABELS = ["", "", "", "", "x", "x", [{"if": "k", "emit": "x"}]]


def random_net(rng):
    """Two or three tokens that mostly keep to their own places, so that there is concurrency beside the loops."""
    lanes = ["ab", "cd", "ef"][: rng.randint(2, 3)]
    weights = rng.choice([[1], [1, "1/8"]])
    transitions = {"say": {"from": ["d"], "label": "x"}}
    for i in range(rng.randint(2, 5)):
        used = rng.sample(lanes, rng.choice([1, 1, 1, 2]))
        transitions[f"t{i}"] = {
            "from": [rng.choice(lane) for lane in used],
            "to": [rng.choice(lane) for lane in used if rng.random() < 0.7],
            "if": rng.choice([True, True, "k", "not k"]),
            "do": rng.choice(["", "", "COIN -> k"]),
            "label": rng.choice(LABELS),
            "weight": rng.choice(weights),
        }
    table = {"places": list("abcdef"), "marked": [lane[0] for lane in lanes], "bits": ["k"], "secret": False}
    listed = {"observations": [{"events": ["x"] * rng.randint(1, 2), "order": []}], "depth": None}
    scope = rng.choice([listed, {"observations": None, "depth": rng.randint(1, 2)}])
    return net_of(table | {"transitions": transitions}, ASKED | scope | {"finished": rng.random() < 0.5}, 2)


def has_trap(net):
    """By trying every order of the transitions."""
    silent, queue = {}, [(net.model.marked, net.history.empty, Pasts())]
    for values, *seen in queue:
        silent[values] = set()
        for t in net.enabled(values).values():
            for effect, _ in net.effects_of(t, values, net.zero_state, 0, []):
                after, longer = net.moved(values, t) | effect.bits, net.history.after(*seen, t, effect.label, 0)
                silent[values] |= set() if effect.label else {after}
                if longer and (after, *longer) not in queue:
                    queue.append((after, *longer))
    free = set()
    for _ in silent:
        free |= {values for values, later in silent.items() if not later or later & free}
    return len(free) < len(silent)


def converges(graph, useful):
    """Whether the weights of these nodes are finite. In a bundle that is accepted, those that lead to ends are."""
    matrix = np.zeros((graph.size, graph.size))
    for edge in graph.edges:
        matrix[edge.parent, edge.child] += edge.weight * ({edge.parent, edge.child} <= useful)
    return max(abs(np.linalg.eigvals(matrix))) < 0.999


def test_on_random_nets_and_graphs(seeds=range(400)):
    tally = Counter()
    for seed in seeds:
        net = random_net(rng := Random(seed))
        with suppress(TooLarge):
            written = json.loads(json.dumps(RandomProver(net, [], rng, Counter()).graph()))
            graph = Graph(net, read(graph_shape(), written, "graph"))
            if converges(graph, leading_to_ends(graph)):
                traps, truth = find_traps(graph, weighed=converges(graph, set(graph.nodes))), has_trap(net)
                assert bool(traps.certain) <= truth <= bool(traps.possible), seed
                tally[bool(traps.certain), truth, bool(traps.possible)] += 1
    assert tally[True, True, True] and tally[False, True, True]
    assert tally[False, False, False] > 5 * tally[False, False, True]
