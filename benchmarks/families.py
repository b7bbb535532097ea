"""Families of models, each with its leakage in closed form."""

import random
import tomllib
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from spoqpn_ref import examples
from spoqpn_ref.rationals import from_text

Table = dict[str, Any]

NOISE = Fraction(1, 100)


class Case(NamedTuple):
    model: Table
    leakage_squared: Fraction  # squared, so that 1/√2 is exact too


def calibration(events: int) -> Case:
    """The paper's E_m: one round of the repeater beside m calibration events."""
    return Case(_repeater(observations=[f"req; swap_ok; done || cal^{events}"], stop_before=["reset"]), Fraction(1, 4))


def rounds(depth: int) -> Case:
    """Every observation of the cyclic repeater up to a depth. `fail` gives the secret away."""
    return Case(_repeater(depth=depth), Fraction(1))


def _repeater(**question: object) -> Table:
    return tomllib.loads(examples.text("repeater")) | {"verify": question}


def chain(swaps: int) -> Case:
    """Noisy entanglement swaps in a row. The first node may secretly measure its half."""
    transitions = _first_link("start", "at0")
    for i in range(1, swaps + 1):
        transitions[f"link{i}"] = _step(f"at{i - 1}", f"linked{i}", _link(i))
        transitions[f"swap{i}"] = _step(f"linked{i}", f"swapped{i}", _swap(i))
        transitions[f"fix{i}"] = _step(f"swapped{i}", f"at{i}", f"Z r{i} if z{i}; X r{i} if x{i}", "hop")
    return _line(swaps, transitions, ["start"], f"hop^{swaps}")


def parallel(swaps: int) -> Case:
    """The same line with all links and swaps concurrent, and a public herald for each link."""
    transitions = _first_link("idle0", "right0 frame0", "link0")
    for i in range(1, swaps + 1):
        transitions[f"link{i}"] = _step(f"idle{i}", f"left{i} right{i}", _link(i), f"link{i}")
        transitions[f"swap{i}"] = _step(f"right{i - 1} left{i}", f"swapped{i}", _swap(i))
        frame = f"SET z xor z{i} -> z; SET x xor x{i} -> x"
        transitions[f"relay{i}"] = _step(f"swapped{i} frame{i - 1}", f"frame{i}", frame)
    transitions["fix"] = _step(f"frame{swaps} right{swaps}", "end", f"Z r{swaps} if z; X r{swaps} if x", "done")
    heralds = " || ".join(f"link{i}" for i in range(swaps + 1))
    return _line(swaps, transitions, [f"idle{i}" for i in range(swaps + 1)], f"({heralds}); done", "z", "x")


def retries(swaps: int) -> Case:
    """`parallel`, with each link after the first made by a hidden loop that succeeds one time in ten."""
    model, leakage_squared = parallel(swaps)
    transitions = model["transitions"]
    for i in range(1, swaps + 1):
        transitions[f"try{i}"] = _step(f"idle{i}", f"tried{i}", f"COIN(1/10) -> ok{i}")
        transitions[f"again{i}"] = _step(f"tried{i}", f"idle{i}") | {"if": f"not ok{i}"}
        transitions[f"link{i}"] |= {"from": [f"tried{i}"], "if": f"ok{i}"}
        model["bits"].append(f"ok{i}")
    return Case(model | {"places": _places(transitions)}, leakage_squared)


def _first_link(before: str, after: str, label: str = "") -> Table:
    return {"tap": _step(before, after, f"{_link(0)}; M r0", label), "relay": _step(before, after, _link(0), label)}


def _link(i: int) -> str:
    return f"H l{i}; CX l{i} r{i}; DEPOLARIZE1({NOISE}) r{i}"


def _swap(i: int) -> str:
    return f"CX r{i - 1} l{i}; H r{i - 1}; M r{i - 1} l{i} -> z{i} x{i}"


def _line(swaps: int, transitions: Table, marked: list[str], observation: str, *more_bits: str) -> Case:
    model = {
        "qubits": [f"{half}{i}" for i in range(swaps + 1) for half in "lr"],
        "bits": [*more_bits, *(f"{kind}{i}" for i in range(1, swaps + 1) for kind in "zx")],
        "places": _places(transitions),
        "marked": marked,
        "attacker": ["l0", f"r{swaps}"],
        "secret": "fired(tap)",
        "transitions": transitions,
        "verify": {"observations": [observation]},
    }
    return Case(model, ((1 - 4 * NOISE / 3) ** (swaps + 1) / 2) ** 2)


def wide(qubits: int, seed: int = 0) -> Case:
    """|0> or |+> is spread over all of the attacker's qubits, a quarter of which are entangled with the outside."""
    held, outside = [f"a{i}" for i in range(qubits)], [f"e{i}" for i in range(qubits // 4)]
    prepare = "\n".join(f"H {e}; CX {e} {a}" for e, a in zip(outside, held[1:], strict=False))
    return Case(_hidden_choice(held, "H a0", seed) | {"qubits": held + outside, "prepare": prepare}, Fraction(1, 2))


def noisy(qubits: int, seed: int = 0) -> Case:
    """The secret posterior is a mixture of 2^n commuting stabilizer states."""
    held = [f"a{i}" for i in range(qubits)]
    return Case(_hidden_choice(held, f"X_ERROR({NOISE}) {' '.join(held)}", seed), (1 - (1 - NOISE) ** qubits) ** 2)


def _hidden_choice(held: list[str], hidden: str, seed: int) -> Table:
    chance = random.Random(seed)
    pairs = [chance.sample(held, 2) for _ in range(12 * len(held))]
    scramble = "\n".join(f"{chance.choice(['H', 'S', 'SQRT_X'])} {a}; CX {a} {b}" for a, b in pairs)
    transitions = {
        "hidden": _step("start", "chosen", hidden),
        "plain": _step("start", "chosen"),
        "send": _step("chosen", "end", scramble, "sent"),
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


def _step(before: str, after: str, program: str = "", label: str = "") -> Table:
    return {"from": before.split(), "to": after.split(), "do": program, "label": label}


def _places(transitions: Table) -> list[str]:
    return sorted({place for each in transitions.values() for place in each["from"] + each["to"]})


FAMILIES: dict[str, Callable[[int], Case]] = {
    family.__name__: family for family in (calibration, rounds, chain, parallel, retries, wide, noisy, alarms)
}


def has_leakage(case: Case, bounds: dict[str, str]) -> bool:
    """Whether a result's bounds enclose the closed form."""
    return from_text(bounds["lower"]) ** 2 <= case.leakage_squared <= from_text(bounds["upper"]) ** 2
