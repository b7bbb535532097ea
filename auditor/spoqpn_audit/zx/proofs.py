"""The ZX proofs: a configuration's diagram and a claimed term's diagram are rewritten to the same end."""

from fractions import Fraction
from math import prod
from typing import Any

from ..core.errors import require
from ..core.input.bundle import Json, Unread, expect, index, number, one_of, text
from ..core.input.gates import GATES, MAIN_NAME, Circuit
from ..core.input.model import Model
from ..core.input.pomsets import Pomset, isomorphic
from ..core.meaning.net import Net
from ..core.meaning.programs import Executed, execute
from ..core.meaning.stabilizers import conjugated, generated
from ..core.numbers import product
from ..core.proof.claims import Result
from ..core.proof.overall import SIDES
from ..core.proof.witness import Configuration, read_steps
from .diagrams import Diagram, state_diagram


def exponent(value: Any, path: str) -> Any:
    """The shape of a JSON integer of either sign."""
    expect(type(value) is int, path, "an integer")
    return value


def step(value: Any, path: str) -> Any:
    """The shape of one use of a rule."""
    lengths = (["lcomp"], 2), (["pivot"], 3), (["scalar"], 2)
    expect(type(value) is list and (value[:1], len(value)) in lengths, path, "a rule and its spiders")
    return value[0], [index(spider, path) for spider in value[1:]]


PROOF = {"steps": [step], "state_steps": [step], "scalar": [exponent, exponent]}
TERM = {"observation": index, "side": one_of(*SIDES), "term": index}
TERM |= {"run": text, "masks": text, "probability": number, "proof": index}
ZX = {"words": {str: text}, "proofs": [PROOF], "terms": [TERM], "left": index}
SPARE = 1000  # spiders, so that a proof that is nearly right fails at its first wrong step
GATE_OF = {"H0": ("H", [0]), "S0": ("S", [0]), "H1": ("H", [1]), "S1": ("S", [1]), "CZ": ("CZ", [0, 1])}
# Qubits 0 and 1 in Bell pairs with 2 and 3. Two circuits agree on this state only if they differ by a phase.
BELL_PAIRS = generated((0b10001 << k, 0) for k in range(4)).group


def read_words(given: dict[str, str]) -> dict[str, str]:
    """Checks that each word is its gate up to a phase. Returns them under the main names of their gates."""
    words = {}
    for name, word in given.items():
        where = f"zx.words.{name}"
        require(name in GATES, "zx-words", where, "there is no such gate")
        require(MAIN_NAME[name] not in words, "zx-words", where, "the gate has two words")
        qubits, letters = list(range(GATES[name][0])), word.split(" ") if word else []
        valid = len(letters) <= 64 and all(x in GATE_OF and GATE_OF[x][1][-1] in qubits for x in letters)
        require(valid, "zx-words", where, "expected at most 64 letters on the gate's qubits")
        ours, theirs = Circuit([(name, qubits)]), Circuit([GATE_OF[letter] for letter in letters])
        same = conjugated(BELL_PAIRS, ours).of(0) == conjugated(BELL_PAIRS, theirs).of(0)
        require(same, "zx-words", where, "the word is another gate")
        words[MAIN_NAME[name]] = word
    return words


def replay_masks(net: Net, last: Configuration, masks: str, where: str) -> tuple[Executed, Fraction]:
    """Replays the masks after a run. Returns what they execute, and the chance that exactly these act."""
    steps = read_steps(masks, where)
    strengths, acted = net.question.policy.masks, dict(steps)
    in_order = [name for name in net.model.masks if name in strengths and name in acted]
    require(in_order == [name for name, _ in steps], "zx-terms", where, "expected the policy's masks, in order")
    state, executed = last.state, []
    for name, chosen in steps:
        _, state, more = execute(net.model.masks[name].program, last.values, state, chosen, where)
        executed += more
    return executed, Fraction(prod(strength if name in acted else 1 - strength for name, strength in strengths.items()))


def configuration_diagram(model: Model, executed: Executed, words: dict[str, str], steps: int, where: str) -> Diagram:
    """The diagram of a configuration. It may not outgrow its proof, in which a step removes two spiders at most."""
    diagram = Diagram(2 * model.width)

    def check_size() -> None:
        require(len(diagram.phase) <= 2 * (diagram.outputs + steps) + SPARE, "zx-end", where, "it has too few steps")

    for qubit in model.declared_qubits:
        diagram.open(qubit)
        diagram.add_word("H0", qubit)
    for operation, outcome, _ in executed:
        for name, qubits in operation.circuit.gates if operation.circuit else ():
            require(MAIN_NAME[name] in words, "zx-words", where, f"{name} has no word")
            diagram.add_word(words[MAIN_NAME[name]], *qubits)
            check_size()
        diagram.add_operation(operation, outcome or 0)
        check_size()
    for qubit in model.declared_qubits:
        if qubit >= model.width:
            diagram.tie(qubit)
    diagram.end(range(model.width))
    return diagram


def check_proof(proof: Json, ours: Diagram, claimed: Diagram, halvings: int, where: str) -> None:
    """Checks that the proof's steps show `ours` to be the matrix of `claimed` over 2^halvings."""
    ours.rewrite(proof["steps"], f"{where}, steps")
    claimed.rewrite(proof["state_steps"], f"{where}, state_steps")
    require(all(v < 2 * ours.outputs for v in ours.neighbours), "zx-end", where, "more than outputs and tails is left")
    require(ours.graph() == claimed.graph(), "zx-end", where, "the two diagrams end differently")
    require(proof["scalar"] == (ours.k, ours.m % 8), "zx-scalar", where, "the steps leave another scalar")
    same = (ours.k, ours.m % 8) == (claimed.k - 2 * halvings, claimed.m % 8)
    require(same, "zx-scalar", where, "the scalars' ratio is not the probability of the measurements")


def check_zx(result: Result, evidence: Unread) -> int:
    """Checks each term's proof against the term and its run. Returns how many terms are proved."""
    zx, rows, net = evidence.read(ZX), result.claims["observations"], result.engine.graph.net
    possible = net.question.engine == "states" and not net.model.attacker_bits
    require(possible, "zx-terms", "zx", "there are proofs only for the stabilizer states of qubits")
    terms = {
        (i, side, j): term["stabilizers"]
        for i, row in enumerate(rows)
        for side in SIDES
        for j, term in enumerate((row[side] or {}).get("state", ()))
    }
    used = {entry["proof"] for entry in zx["terms"]}
    require(used == set(range(len(zx["proofs"]))), "zx-terms", "zx.proofs", "they are not those that the terms use")
    words = read_words(zx["words"])
    for i, entry in enumerate(zx["terms"]):
        where, row, side = f"zx.terms[{i}]", entry["observation"], entry["side"]
        require((row, side, entry["term"]) in terms, "zx-terms", where, "there is no such term, or it is named twice")
        stabilizers = terms.pop((row, side, entry["term"]))

        last = result.engine.replayer.replay(entry["run"], where)
        same = isomorphic(net.history.pomset(last.observation), Pomset(rows[row]["events"], rows[row]["order"]))
        require(same, "zx-terms", where, "the run has another observation")
        require(net.side(last.values) == side, "zx-terms", where, "it is on the other side")
        masked, chance = replay_masks(net, last, entry["masks"], f"{where}.masks")
        executed = [operation for step in last.executed for operation in step] + masked
        probability = product([chance, *(p for _, _, p in executed)])
        require(0 < probability == entry["probability"], "zx-scalar", where, "the probability is 0, or not the run's")

        halvings = sum(operation.kind == "measure" and p < 1 for operation, _, p in executed)
        proof = zx["proofs"][entry["proof"]]
        ours = configuration_diagram(net.model, executed, words, len(proof["steps"]), where)
        check_proof(proof, ours, state_diagram(stabilizers, net.model.width), halvings, where)
    require(zx["left"] == len(terms), "zx-terms", "zx.left", "it is not the number of terms without a proof")
    return len(zx["terms"])
