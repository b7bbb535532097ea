"""Each quick way against the plain one, on seeded random inputs."""

import random
from fractions import Fraction

import pytest

from benchmarks.families import surface
from spoqpn_ref import LimitError, build, verify
from spoqpn_ref.bitsets import bitset, members
from spoqpn_ref.explore import forecast, linear, search
from spoqpn_ref.explore.indexed_net import IndexedNet
from spoqpn_ref.quantum import instrument, mixtures
from spoqpn_ref.quantum.instrument import Instrument, Registers
from spoqpn_ref.verification.engines import explore
from tests.support import choice, net, step

QUBITS, BITS = [*"qrstu"], [*"abc"]
INSTRUCTIONS = (
    "H {0}", "S {0}", "CX {0} {1}", "CX {0} {1}", "R {0}", "M {0}", "MX {0} -> {2}", "MPP ZY {0} {1} -> {2}",
    "X_ERROR(0.1) {0} {1}", "DEPOLARIZE2(0.3) {0} {1}", "PAULI_CHANNEL_1(0.1, 0.2, 0) {0}", "X_ERROR(1) {0}",
    "MIX(1/3) {0}", "COIN(1/3) -> {2}", "SET a and not b -> {2}", "X {0} if {2}", "Y_ERROR(0.5) {0} if not {2}",
)  # fmt: skip


def program(chance, length):
    lines = (chance.choice(INSTRUCTIONS) for _ in range(length))
    return "; ".join(line.format(*chance.sample(QUBITS, 2), chance.choice(BITS)) for line in lines)


@pytest.mark.parametrize("seed", range(12))
def test_many_branches_at_once_are_the_same_in_the_same_order(monkeypatch, seed):
    text = f"X_ERROR(0.2) {' '.join(QUBITS)}; COIN -> a; {program(random.Random(seed), 10)}"
    prepare = choice("", qubits=QUBITS, bits=BITS, prepare=text).prepare
    registers = Registers(*({name: i for i, name in enumerate(names)} for names in (QUBITS, BITS)))
    found = []
    for many in 0, 10**9:
        monkeypatch.setattr(instrument, "_MANY", many)
        found.append(Instrument(prepare, registers, "it").branches(0, tuple(8 << 2 * q for q in range(5))))
    assert found[0] == found[1]


@pytest.mark.parametrize("seed", range(12))
def test_a_forecast_is_never_wrong(monkeypatch, seed):
    """With the limit at what the search really needs, nothing is refused."""
    chance = random.Random(seed)
    transitions = {f"t{i}": step(f"p{i // 2}", f"p{i // 2 + 1}", program(chance, 3)) for i in range(4)}
    model = net("p0", "a", transitions, qubits=QUBITS, bits=BITS, attacker=QUBITS[:3], prepare=program(chance, 3))
    sizes = []
    with monkeypatch.context() as patch:
        patch.setattr(search, "refuse_hopeless", lambda *_: None)
        patch.setattr(mixtures, "MAX_OUTCOMES", 0)
        patch.setattr(mixtures, "check_outcomes", lambda size, _: sizes.append(size))
        patch.setattr(instrument, "_MANY", 10**9)
        nodes = len(explore(model, model.question).nodes)
    monkeypatch.setattr(forecast, "_HARMLESS", -1)
    monkeypatch.setattr(mixtures, "MAX_OUTCOMES", max(sizes))
    assert len(explore(model, model.question, max_nodes=nodes).nodes) == nodes


def test_what_is_hopeless_is_not_searched(monkeypatch):
    many = [f"q{i}" for i in range(20)]
    spread = {f"t{i}": step(f"p{i}", f"p{i + 1}", f"X_ERROR(0.1) {q}") for i, q in enumerate(many)}
    again = {"tick": step("p0", "p0", f"X_ERROR(0.1) {' '.join(many[:12])}", "tick")}
    monkeypatch.delattr(search, "search")
    for model, message in (
        (build(surface(3).model), "send has more than 65,536 different outcomes"),
        (net("p0", "true", spread, qubits=many, attacker=many), "past 500,000 nodes"),
        (net("p0", "true", again, qubits=many, verify={"depth": 9}), "tick alone has 4,096"),
    ):
        with pytest.raises(LimitError, match=message):
            verify(model, engine="states")


@pytest.mark.parametrize("seed", range(6))
def test_what_is_enabled_and_may_fire_does_not_depend_on_what_was_asked_before(seed):
    chance = random.Random(seed)

    def near(i):
        return " ".join({f"p{(i + chance.randint(-2, 2 + seed)) % 90}" for _ in range(chance.choice((1, 1, 2)))})

    model = net("p0 p30 p60", "true", {f"t{i}": step(near(i // 2), near(i // 2)) for i in range(180)})
    indexed = IndexedNet(model, model.question)
    marking = indexed.initial_marking
    consumes, produces = ([*map(bitset, each)] for each in (indexed.inputs, indexed.outputs))
    for _ in range(60):
        held = bitset(chance.sample(range(180), chance.choice((0, 0, 3))))
        places, possible = marking, 0
        while more := bitset(t for t in range(180) if not consumes[t] & ~places) & ~held & ~possible:
            possible |= more
            places |= bitset(place for t in members(more) for place in members(produces[t]))
        assert indexed.may_fire(marking, held) == possible
        supplied = bitset(t for t in range(180) if not consumes[t] & ~marking)
        blocked = bitset(t for t in range(180) if produces[t] & ~consumes[t] & marking) & supplied
        assert indexed.enabled(marking, 0) == (supplied ^ blocked, blocked)
        marking = indexed.marking_after(marking, chance.choice([*members(supplied), chance.randrange(180)]))


def test_elimination_agrees_with_flint(monkeypatch):
    chance = random.Random(0)
    columns = {k: {j: Fraction(chance.choice((-1, 1)), 5) for j in chance.sample(range(30), 4)} for k in range(30)}
    dense = linear.fixed_point({0: Fraction(1)}, columns)
    monkeypatch.setattr(linear, "_FEW", 30)
    assert linear.fixed_point({0: Fraction(1)}, columns) == dense
    assert len(dense) > 20
    assert linear.fixed_point({0: Fraction(1)}, {0: {1: Fraction(2)}, 1: {0: Fraction(1, 2)}}) is None
