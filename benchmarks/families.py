"""Families of models, each with its leakage in closed form."""

import random
import tomllib
from collections import defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from spoqpn_ref import examples
from spoqpn_ref.rationals import from_text

from .memories import CIRCUIT_NOISE, Memory, memory_circuit

Table = dict[str, Any]

NOISE = Fraction(1, 100)


class Case(NamedTuple):
    model: Table
    leakage_squared: Fraction  # squared, so that 1/√2 is exact too
    tolerance: Fraction = Fraction(0)  # where that comes from floats


def calibration(events: int) -> Case:
    """The paper's E_m: one round of the repeater beside m calibration events."""
    return Case(_repeater(observations=[f"req; swap_ok; done || cal^{events}"], stop_before=["reset"]), Fraction(1, 4))


def rounds(depth: int) -> Case:
    """Every observation of the cyclic repeater up to a depth. `fail` gives the secret away."""
    return Case(_repeater(depth=depth), Fraction(1))


def _repeater(**question: object) -> Table:
    return tomllib.loads(examples.text("repeater")) | {"verify": question}


def chain(swaps: int) -> Case:
    return _line("chain", swaps)


def parallel(swaps: int) -> Case:
    return _line("parallel", swaps)


def retries(swaps: int) -> Case:
    """`parallel`, with each link after the first made by a hidden loop that succeeds one time in ten."""
    case = parallel(swaps)
    model = case.model
    model["places"].append("tried[1..n]")
    model["bits"].append("ok[1..n]")
    each, transitions = {"for": "i in 1..n"}, model["transitions"]
    transitions["try[i]"] = each | _step("idle[i]", "tried[i]", "COIN(1/10) -> ok[i]")
    transitions["again[i]"] = each | _step("tried[i]", "idle[i]") | {"if": "not ok[i]"}
    transitions["link[i]"] |= {"from": "tried[i]", "if": "ok[i]"}
    return case


def _line(template: str, swaps: int) -> Case:
    return Case(_template(template, n=swaps, p=str(NOISE)), ((1 - 4 * NOISE / 3) ** (swaps + 1) / 2) ** 2)


def _template(name: str, **constants: object) -> Table:
    model = tomllib.loads((Path(__file__).parent / "templates" / f"{name}.toml").read_text("utf-8"))
    model["constants"] |= constants
    return model


def switch(users: int) -> Case:
    """The log shows how many have asked. If that is all of them, the first one has."""
    return Case(_template("switch", n=users), Fraction(1))


def cutoff(links: int, slots: int = 2) -> Case:
    """Its leakage is 3/4 of the difference that a busy first link makes to the chance that no pair is hit."""
    model = _template("cutoff", n=links, c=slots)
    hit, quick, slow = (model["constants"][name] for name in ("p", "g", "slow"))

    def intact(rates: list[float]) -> float:
        """Follows the ages of the links, -1 for none, in floats, until next to nothing is left waiting."""
        waiting, total = {(-1,) * links: 1.0}, 0.0
        while sum(waiting.values()) > 1e-13:
            for i, rate in enumerate(rates):
                before, waiting = waiting, defaultdict(float)
                for ages, weight in before.items():
                    for age, chance in [(ages[i] + 1, 1.0)] if 0 <= ages[i] < slots else [(0, rate), (-1, 1 - rate)]:
                        waiting[*ages[:i], age, *ages[i + 1 :]] += weight * chance
            total += sum(waiting.pop(ages) * (1 - hit) ** sum(ages) for ages in list(waiting) if min(ages) >= 0)
        return total

    leakage = 0.75 * abs(intact([quick] * links) - intact([slow] + [quick] * (links - 1)))
    return Case(model, Fraction(leakage) ** 2, Fraction(1, 10**13))


def toffolis(qubits: int, seed: int = 0) -> Case:
    """Four random Toffoli gates for each qubit, on a basis state. The attacker holds a qubit that ends as 1."""
    chance, names = random.Random(seed), [f"q{i}" for i in range(qubits)]
    gates, ones = [chance.sample(names, 3) for _ in range(4 * qubits)], set(names[::2])
    program = f"X {' '.join(names[::2])}; " + "; ".join(f"CCX {' '.join(gate)}" for gate in gates)
    for *controls, target in gates:
        ones ^= {target} if ones.issuperset(controls) else set()
    return Case(_hidden_choice([min(ones)], program, "") | {"qubits": names}, Fraction(1))


def layer(qubits: int) -> Case:
    """A layer of T gates between Hadamards. The attacker gets the parity of their qubits."""
    names = [f"r{i}" for i in range(2 * (qubits // 2))]
    program = "; ".join([*(f"{gate} {' '.join(names)}" for gate in "HTH"), *(f"CX {name} q" for name in names)])
    leakage = (1 - Fraction(1, 2 ** (qubits // 2))) / 2
    return Case(_hidden_choice(["q"], program, "") | {"qubits": ["q", *names]}, leakage**2)


def wide(qubits: int, seed: int = 0) -> Case:
    """|0> or |+> is spread over all of the attacker's qubits, a quarter of which are entangled with the outside."""
    held, outside = [f"a{i}" for i in range(qubits)], [f"e{i}" for i in range(qubits // 4)]
    prepare = "\n".join(f"H {e}; CX {e} {a}" for e, a in zip(outside, held[1:], strict=False))
    return Case(
        _hidden_choice(held, "H a0", _scramble(held, seed)) | {"qubits": held + outside, "prepare": prepare},
        Fraction(1, 2),
    )


def noisy(qubits: int, seed: int = 0) -> Case:
    """The secret posterior is a mixture of 2^n commuting stabilizer states."""
    held = [f"a{i}" for i in range(qubits)]
    return Case(
        _hidden_choice(held, f"X_ERROR({NOISE}) {' '.join(held)}", _scramble(held, seed)),
        (1 - (1 - NOISE) ** qubits) ** 2,
    )


def _scramble(qubits: list[str], seed: int) -> str:
    chance = random.Random(seed)
    pairs = [chance.sample(qubits, 2) for _ in range(12 * len(qubits))]
    return "\n".join(f"{chance.choice(['H', 'S', 'SQRT_X'])} {a}; CX {a} {b}" for a, b in pairs)


def surface(distance: int) -> Case:
    return _memory(memory_circuit("surface_code:rotated_memory_z", distance))


def repetition(distance: int) -> Case:
    return _memory(memory_circuit("repetition_code:memory", distance))


def _memory(memory: Memory) -> Case:
    """The secret flips the logical qubit, and the attacker holds a logical Z. Its expectation value is the leakage."""

    def named(qubits: Iterable[int]) -> list[str]:
        return [f"q{qubit}" for qubit in qubits]

    lines = []
    for each in memory.rounds:
        targets = " ".join(named(target.value for target in each.targets_copy()))
        noise = f"({CIRCUIT_NOISE})" if each.gate_args_copy() else ""
        lines.append(f"M {targets}; R {targets}" if each.name == "MR" else f"{each.name}{noise} {targets}")
    model = _hidden_choice(named(memory.logical), f"X {' '.join(named(memory.data))}", "\n".join(lines[1:]))
    model |= {"qubits": named(memory.qubits), "prepare": lines[0]}
    return Case(model, Fraction(memory.expectation()) ** 2, Fraction(1, 10**9))


def _hidden_choice(held: list[str], hidden: str, then: str) -> Table:
    transitions = {
        "hidden": _step("start", "chosen", hidden),
        "plain": _step("start", "chosen"),
        "send": _step("chosen", "end", then, "sent"),
    }
    return {
        "qubits": held,
        "places": _places(transitions),
        "marked": ["start"],
        "attacker": held,
        "secret": "fired(hidden)",
        "transitions": transitions,
        "verify": {"observations": ["sent"]},
    }


def alarms(sites: int) -> Case:
    """For `enforce`: four controllable transitions at each site. Two secret detours set off its alarm, and the way on
    is cheapest to cut but must stay. A hidden tap also marks the attacker's qubit, which takes one more round."""
    transitions = {"tap": _step("start", "at0", "H q"), "pass": _step("start", "at0")}
    costs: Table = {}
    for i in range(sites):
        transitions[f"door{i}"] = _step(f"at{i}", f"out{i}")
        transitions[f"window{i}"] = _step(f"at{i}", f"out{i}")
        transitions[f"ring{i}"] = _step(f"out{i}", "", label=f"alarm{i}")
        transitions[f"hop{i}"] = _step(f"at{i}", f"at{i + 1}", f"DEPOLARIZE1({NOISE}) q", "hop")
        costs |= {f"door{i}": 2, f"window{i}": 3, f"ring{i}": 6, f"hop{i}": 1}
    detours = ", ".join(f"door{i}, window{i}" for i in range(sites))
    model = {
        "qubits": ["q"],
        "places": _places(transitions),
        "marked": ["start"],
        "attacker": ["q"],
        "secret": f"fired(tap, {detours})",
        "transitions": transitions,
        "verify": {"epsilon": "1/10"},
        "enforce": {
            "controllable": costs,
            "must_observe": [f"hop^{sites}"],
            "masks": {"blur": {"do": "MIX q", "cost": 1, "tunable": True}},
        },
    }
    return Case(model, Fraction(1))


def automaton(states: int, seed: int = 1) -> tuple[Table, int]:
    """Two copies of a random automaton, and the length of the shortest observation that gives the secret away.

    A silent step at the start leads to the copy with secrets. The other lacks an edge as far from the start as any.
    """
    chance, size = random.Random(seed), states // 2
    edges = [{a: chance.randrange(size) for a in "abc" if i == 0 or chance.random() < 0.7} for i in range(size)]
    order, distance = [0], {0: 0}
    for state in order:
        for target in edges[state].values():
            if target not in distance:
                distance[target] = distance[state] + 1
                order.append(target)
    last = next(state for state in reversed(order) if edges[state])
    letter, behind = next(iter(edges[last].items()))
    transitions = {"slip": _step("a0", "b0")} | {
        f"{copy}{state}_{a}": _step(f"{copy}{state}", f"{copy}{target}", label=a)
        for copy in "ab"
        for state in order
        for a, target in edges[state].items()
    }
    del transitions[f"a{last}_{letter}"]
    secret = " or ".join(f"b{state}" for state in sorted({behind, *chance.sample(order[1:], len(order) // 10)}))
    model = {"places": _places(transitions), "marked": ["a0"], "secret": secret, "transitions": transitions}
    return model, distance[last] + 1


def _step(before: str, after: str, program: str = "", label: str = "") -> Table:
    return {"from": before.split(), "to": after.split(), "do": program, "label": label}


def _places(transitions: Table) -> list[str]:
    return sorted({place for each in transitions.values() for place in each["from"] + each["to"]})


FAMILIES: dict[str, Callable[[int], Case]] = {
    family.__name__: family
    for family in (
        calibration,
        rounds,
        chain,
        parallel,
        retries,
        wide,
        noisy,
        surface,
        repetition,
        alarms,
        switch,
        cutoff,
        toffolis,
        layer,
    )
}


def has_leakage(case: Case, bounds: dict[str, str]) -> bool:
    """Whether a result's bounds enclose the closed form."""
    lower, upper = from_text(bounds["lower"]), from_text(bounds["upper"])
    return lower**2 - case.tolerance <= case.leakage_squared <= upper**2 + case.tolerance
