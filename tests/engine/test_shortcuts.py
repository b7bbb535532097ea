"""Each quick way against the plain one, on seeded random inputs."""

import random
from fractions import Fraction

import pytest

from benchmarks.families import cutoff, surface
from spoqpn_ref import LimitError, build, bundle, verify
from spoqpn_ref.bitsets import bitset, members
from spoqpn_ref.explore import forecast, linear, search, states
from spoqpn_ref.explore.indexed_net import IndexedNet
from spoqpn_ref.model.programs import Measure, Mix
from spoqpn_ref.pullback import adjoints, amplitudes, loops, operations
from spoqpn_ref.pullback.batch import pull_back
from spoqpn_ref.pullback.strings import span, spell, z_on
from spoqpn_ref.quantum import instrument, mixtures
from spoqpn_ref.quantum.instrument import Instrument, Registers
from spoqpn_ref.verification.engines import explore
from tests.support import audited, choice, net, step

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
        patch.setattr(states, "refuse_hopeless", lambda *_: None)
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
    monkeypatch.delattr(states, "search")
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


@pytest.mark.parametrize("seed", range(10))
def test_amplitudes_give_the_values_that_pauli_strings_do(monkeypatch, seed):
    chance = random.Random(seed)
    gates = (
        "H {0}",
        "T {0}",
        "CCX {0} {1} {2}",
        "CH {0} {1}",
        "ISWAP {0} {1}",
        "C_XYZ {0}",
        "SQRT_YY {0} {1}",
        "H {0} {1}",
    )
    gates += "R_Y(acos(3/5)) {0}", "R_PAULI(-pi/6) XYZY {0} {1} {2} {3}", "CSWAP {0} {1} {2}"
    lines = [chance.choice(gates).format(*chance.sample(QUBITS, 4)) for _ in range(12)]
    model = choice("; ".join(["R q r", "T s", *lines, "DEPOLARIZE1(0.1) q", "CX s q"]), qubits=QUBITS, held="q r")
    by_strings = verify(model).to_json()
    monkeypatch.setattr(adjoints, "_PATIENCE", 0)
    monkeypatch.setattr(amplitudes, "_AMPLITUDES_FOR_A_TERM", 10**9)
    asked, images = [], amplitudes.Opening.images
    monkeypatch.setattr(
        amplitudes.Opening, "images", lambda self, each: asked.append(self.length) or images(self, each)
    )
    assert (verify(model).to_json(), set(asked)) == (by_strings, {14})


def test_a_deep_classical_circuit_is_one_amplitude():
    chance, many = random.Random(0), [f"q{i}" for i in range(14)]
    gates, ones = [chance.sample(many, 3) for _ in range(80)], set(many[::2])
    program = f"X {' '.join(ones)}; " + "; ".join(f"CCX {' '.join(gate)}" for gate in gates)
    for *controls, target in gates:
        ones ^= {target} if ones.issuperset(controls) else set()
    (verdict,) = verify(choice(program, qubits=many, held="q0")).observations
    assert verdict.secret.paulis == {"I": 1, "Z": -1 if "q0" in ones else 1}


def waiting(slot, size=20):
    """A counter goes round a ring, unseen, until `ok`."""
    transitions = {
        "slot": step("a", "a", f"{slot}; SET (c + 1) % {size} -> c", **{"if": "not ok"}),
        "done": step("a", label="done", **{"if": "ok"}),
    }
    more = {"qubits": ["q", "r"], "attacker": ["q"], "bits": ["ok"], "counters": {"c": f"0..{size}"}}
    return net("a", "c < 9", transitions, prepare="H q", **more)


@pytest.mark.parametrize(
    "model",
    [
        build(cutoff(2, 3).model),
        waiting("COIN(0.1) -> ok; Z_ERROR(0.1) q; S q if c == 3"),  # a memory that decays all the way round
        waiting("R r; H r; CZ q r; X_ERROR(0.1) r; M r -> ok"),
        waiting("X_ERROR(0.1) r; M r -> ok"),  # success depends on the state
    ],
)
def test_a_loop_summed_by_its_equations_has_the_same_values(monkeypatch, model):
    monkeypatch.setattr(loops, "_SMALL", 5)
    by_equations = audited(verify(model, engine="paulis"))
    assert bundle(by_equations)["evidence"]["graph"]["solution"]
    assert by_equations.leakage.upper == verify(model, engine="states").leakage.upper
    monkeypatch.setattr(loops, "_SMALL", 10**9)
    assert verify(model, engine="paulis").to_json() == by_equations.to_json()


@pytest.mark.parametrize("engine", ["states", "paulis"])
def test_a_long_thin_loop_needs_no_dense_solve(monkeypatch, engine):
    monkeypatch.setattr(linear, "MAX_LOOP_NODES", 5)
    (verdict,) = verify(waiting("COIN -> ok", 200), engine=engine, observations="done").observations
    assert verdict.secret.weight == (1 - Fraction(1, 2**8) + Fraction(1, 2**200)) / (1 - Fraction(1, 2**200))


def concurrent(events):
    return net(
        " ".join(f"p{i}" for i in range(events)), "p0", {f"t{i}": step(f"p{i}", label="a") for i in range(events)}
    )


def test_too_many_concurrent_events_are_foreseen_and_no_fewer(monkeypatch):
    with pytest.raises(LimitError, match=r"would grow past 500,000 nodes.* Count only --finished runs[^.]*$"):
        verify(concurrent(22))
    assert verify(concurrent(22), finished=True).opaque
    monkeypatch.setattr(search, "_WIDE", 0)
    assert len(verify(concurrent(6), depth=2, max_nodes=22).graph.nodes) == 22
    with pytest.raises(LimitError, match="would grow past 21"):
        verify(concurrent(6), depth=2, max_nodes=21)


def test_a_batch_takes_wide_maps_by_kinds_as_it_would_string_by_string():
    chance, columns = random.Random(1), {name: i for i, name in enumerate("qrstab")}
    strings = span([*(spell(letter, [i]) for i in range(4) for letter in "XZ"), z_on(4), z_on(5)])
    parity = {z_on(4) | z_on(5): Fraction(-1)}
    for _ in range(20):
        qubits, letters = tuple(chance.sample("qrst", 4)), "".join(chance.choices("XYZ", k=4))
        maps = [
            operations.map_of(Measure(letters, qubits, chance.choice(["a", None])), columns),
            operations.map_of(Mix(Fraction(1, 3), qubits[:3]), columns),
            operations.assignment(parity, z_on(5)),
            operations.feed_forward(parity, spell(letters[::-1], range(4))),
        ]
        for each in maps:
            plain = [each.pull(string & each.mask) if string & each.mask else (0, 1) for string in strings]
            images = [((s & ~each.mask | part, x),) if x else () for s, (part, x) in zip(strings, plain, strict=True)]
            assert list(pull_back([each], strings)) == images
