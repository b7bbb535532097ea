"""A model, read from its plain data."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from ..bitsets import mask_of
from ..errors import Rejected, limit, require
from ..numbers import ONE
from .conditions import RESERVED, TRUE, Condition
from .instructions import Program, Readers
from .names import Counter, Names
from .transitions import Spellers, Transition, read_transition
from .values import condition, distinct, ends, flag, listed, number, observations, program, strings, table

TOP_KEYS = dict.fromkeys((1, 2), "name places marked qubits bits prepare attacker secret transitions verify enforce")
TOP_KEYS[3] = TOP_KEYS[2] + " counters"
VERIFY_KEYS = {1: "epsilon observations depth stop_before"}
VERIFY_KEYS[2] = VERIFY_KEYS[1] + " finished overall probabilities observer engine"
VERIFY_KEYS[3] = VERIFY_KEYS[2] + " scheduler identify classical"


class Probability(NamedTuple):
    """The share of the weight in which `of` holds, among that in which `given` does."""

    of: Condition
    given: Condition


def read_probabilities(value: Any, names: Names, where: str) -> dict[str, Probability]:
    """Reads a table of probabilities, from a model or from a question."""
    probabilities = {}
    for name, item in table(value, where).items():
        at = f"{where}.{name}"
        item = table(item if type(item) is dict else {"of": item}, at, "of given", required="of")
        of, given = (condition(item.get(key, True), names, at, on_places=True) for key in ("of", "given"))
        probabilities[name] = Probability(of, given)
    return probabilities


def read_identify(value: Any, names: Names, where: str) -> tuple[Counter, ...]:
    """The bits and counters whose joint value the attacker guesses."""
    return tuple(names.counter(name, where) for name in distinct(value, where))


class Mask(NamedTuple):
    """A program on the attacker's qubits that a policy may apply just before the attacker reads."""

    program: Program
    cost: Fraction
    tunable: bool


class Model:
    """The net, its programs and conditions, and the question that the model's own text asks."""

    def __init__(self, data: Any, version: int, readers: Readers) -> None:
        """Reads and checks plain data. `version` is the bundle's format; an earlier one knows less of the language."""
        self.version, self.readers = version, readers
        later = version > 2
        data = table(
            data, "the model", TOP_KEYS[version], required="places marked" if later else "places marked secret"
        )
        require(type(data.get("name", "")) is str, "model", "name", "expected text")
        keys = "qubits", "bits", "places", "attacker", "marked"
        qubits, bits, places, attacker, marked = (distinct(data.get(key, []), key) for key in keys)
        limit(len({*qubits, *attacker}), "qubits")
        transitions = table(data.get("transitions", {}), "transitions")
        counters = table(data.get("counters", {}), "counters")
        ranges = {name: ends(value, f"counters.{name}") for name, value in counters.items()}
        digits = sum((upper - lower + 1).bit_length() for lower, upper in ranges.values())
        limit(len(places) + len(bits) + digits + len(transitions), "places, bits and transitions")
        for name in [*distinct([*qubits, *bits, *counters, *places], "qubits, bits and places"), *transitions]:
            require(name.isidentifier() and name not in RESERVED, "model", "the names", f"{name!r} cannot be a name")
        # What the attacker holds comes first, so that a reduced state needs no renumbering. For each of its bits
        # there is a nameless qubit, which stays in |0> until the attacker's view is taken.
        held, classical = set(attacker), set(bits if version > 1 else ())
        numbered = [None if name in classical else name for name in attacker] + [q for q in qubits if q not in held]
        for name in sorted(held - classical - set(qubits)):
            raise Rejected("model", "attacker", f"{name!r} is not a qubit")
        names = self.names = Names(numbered, bits, places, list(transitions), ranges if later else None)
        self.declared_qubits = [names.positions["qubit"][name] // 2 for name in qubits]
        self.width, self.attacker = len(attacker), (1 << 2 * len(attacker)) - 1
        self.attacker_bits = {names.find("bit", b, "attacker"): q for q, b in enumerate(attacker) if b in classical}
        self.marked = names.mask("place", marked, "marked")
        # It fires as a transition does, but has no name and no places, and is in no set of transitions.
        prepare = program(data.get("prepare", ""), names, "prepare", readers)
        self.prepare = Transition("", len(transitions), [], [], TRUE, prepare, [], ONE)
        self.has_secret = "secret" in data
        self.secret = condition(data.get("secret", False), names, "secret", on_places=True)
        self.read_verify(table(data.get("verify", {}), "verify", VERIFY_KEYS[version]))
        self.read_enforce(table(data.get("enforce", {}), "enforce", "controllable must_observe must_reach masks"))
        self.transitions = {name: read_transition(name, value, names, readers) for name, value in transitions.items()}
        self.spellers = Spellers(self.transitions.values())

    def read_verify(self, verify: dict[str, Any]) -> None:
        """Reads the model's own question, which only serves to tell how the bundle's differs."""
        self.epsilon = number(verify.get("epsilon", 0), "verify.epsilon")
        require(self.epsilon <= 1, "model", "verify.epsilon", "epsilon is at most 1")
        self.endless = self.version > 1 and verify.get("depth") == "all"
        self.depth = number(verify["depth"], "verify.depth") if "depth" in verify and not self.endless else None
        require(self.depth is None or self.depth.denominator == 1, "model", "verify.depth", "expected a whole number")
        self.observations = observations(verify.get("observations", []), "verify.observations")
        valid = "observations" not in verify or (self.observations and "depth" not in verify)
        require(valid, "model", "verify.observations", "the list is empty, or comes with a depth")
        where = "verify.stop_before"
        self.stop_before = self.names.mask("transition", strings(verify.get("stop_before", []), where), where)
        self.finished, self.overall = (flag(verify.get(key, False), f"verify.{key}") for key in ("finished", "overall"))
        self.probabilities = read_probabilities(verify.get("probabilities", {}), self.names, "verify.probabilities")
        self.observer = verify.get("observer", "causal")
        require(self.observer in ("causal", "log"), "model", "verify.observer", "expected causal or log")
        engines = ["states", "paulis"] + ["fastest"] * (self.version > 2)
        require(verify.get("engine", "states") in engines, "model", "verify.engine", "expected states or paulis")
        self.scheduler = verify.get("scheduler", "none")
        require(self.scheduler in ("none", "random"), "model", "verify.scheduler", "expected random")
        self.classical = flag(verify.get("classical", False), "verify.classical")
        self.identify = read_identify(verify.get("identify", []), self.names, "verify.identify")

    def read_enforce(self, enforce: dict[str, Any]) -> None:
        """Reads what a policy may do, what that costs, and what it must preserve."""
        where = "enforce.controllable"
        self.costs = {name: number(cost, where) for name, cost in table(enforce.get("controllable", {}), where).items()}
        self.controllable = self.names.mask("transition", self.costs, where)
        self.must_observe = observations(enforce.get("must_observe", []), "enforce.must_observe")
        goals = listed(enforce.get("must_reach", []))
        self.must_reach = [condition(goal, self.names, "enforce.must_reach", on_places=True) for goal in goals]
        self.masks = {}
        for name, value in table(enforce.get("masks", {}), "enforce.masks").items():
            where = f"enforce.masks.{name}"
            require(name.isidentifier(), "model", where, f"{name!r} cannot be a name")
            value = table(value, where, "do cost tunable", required="do")
            action = program(value["do"], self.names, where, self.readers)
            touched = action.changes | action.reads
            require(not touched & ~self.attacker, "model", where, "a mask acts on the attacker's qubits alone")
            tunable = flag(value.get("tunable", False), where)
            self.masks[name] = Mask(action, number(value.get("cost", 1), where), tunable)

    def is_stabilizer(self) -> bool:
        """Whether no program has an operation that an extension adds."""
        programs = [t.program for t in (self.prepare, *self.transitions.values())]
        programs += [mask.program for mask in self.masks.values()]
        return not any(operation.adjoint for program in programs for operation in program.operations)

    def transition_set(self, names: Iterable[str], obligation: str, where: str) -> int:
        """The set of the transitions that a bundle names. They must be different ones of the model."""
        numbers = [self.names.positions["transition"].get(name, -1) for name in names]
        valid = -1 not in numbers and len(set(numbers)) == len(numbers)
        require(valid, obligation, where, "expected different transitions of the model")
        return mask_of(numbers)
