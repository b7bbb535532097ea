"""Counters in the paulis engine, which runs a program's classical part first, against the states engine."""

import random

import pytest

from spoqpn_ref import InputError, LimitError, verify
from tests.support import audited, net, step

REGISTERS = {"qubits": ["q", "r"], "bits": ["m", "n", "k"], "counters": {"c": "1..3"}, "attacker": ["q"]}
LINES = (
    "H q", "CX q r", "M r -> {0}", "MX q -> {0}", "COIN(1/3) -> {0} {1}", "COIN(1/4) -> {0} if {1}", "X_ERROR(0.1) q",
    "SET min(c + count({0}, {1}), 3) -> c", "SET 1 -> c if {0} or {1}", "SET c + 1 -> c if c < 3 and not {0}",
    "H q if c == 2", "M q -> {0} if {1} xor c > 1", "SET count({0}, {1}) < c -> {0}", "SET not {1} -> {0}",
    "SET false -> {0}", "X q if 1 < 2", "S q if {0}",
)  # fmt: skip


def counting(chance, *more):
    def program():
        return "; ".join(chance.choice(LINES + more).format(*chance.sample("mnk", 2)) for _ in range(4))

    transitions = {
        "first": step("a", "b", program(), chance.choice(["", "saw_{c}"])),
        "second": step("b", "c_", program(), chance.choice(["", "saw_{m}"])),
        "third": step("b", "c_", program(), **{"if": chance.choice(["c > 1", "m"])}),
    }
    return net("a", chance.choice(["n", "c == 3"]), transitions, prepare=program(), **REGISTERS)


def weights(result):
    sides = ((each.observation, each.secret, each.public) for each in result.observations)
    return {observation: [side and side.weight for side in both] for observation, *both in sides}


def test_the_engines_agree_and_the_witnesses_replay(seeds=range(15)):
    for seed in seeds:
        model = counting(random.Random(seed))
        listed, pulled = verify(model, engine="states"), audited(verify(model, engine="paulis"))
        assert (weights(listed), listed.leakage.upper) == (weights(pulled), pulled.leakage.upper), seed


@pytest.mark.parametrize(
    ("program", "leakage"), [("SET 1 < 2 -> b; X q if b and k", 1), ("SET k and 2 < 1 -> b; X q if b", 0)]
)
def test_a_comparison_of_constants_needs_no_counter(program, leakage):
    registers = {"qubits": "q", "bits": ["k", "b"], "attacker": "q", "prepare": "COIN -> k"}
    model = net("a", "k", {"go": step("a", "", program)}, **registers)
    assert audited(verify(model, engine="paulis")).leakage.upper == leakage


def test_min_is_refused_in_an_argument():
    with pytest.raises(InputError, match="`min` works only in comparisons and SET"):
        net("a", "a", {"go": step("a", "", "Z_ERROR(min(1/2, 1)) q")}, **REGISTERS)


def test_beyond_stabilizer_states_the_auditor_agrees(seeds=range(8)):
    for seed in seeds:
        audited(verify(counting(random.Random(seed), "T q", "R_Y(pi/3) r", "R_X(pi/3) q if c == 1")))


@pytest.mark.parametrize("options", [{"engine": "states"}, {"engine": "paulis"}, {"depth": "all"}])
def test_a_counter_may_leave_its_range_only_in_a_run_that_cannot_happen(options):
    def model(noise):
        transitions = {"noise": step("a", "b", noise), "count": step("b", "", "M q -> m; SET c + 3*count(m) -> c")}
        return net("a", "c == 3", transitions, **REGISTERS)

    assert verify(model("Z_ERROR(0.1) q"), **options).opaque
    with pytest.raises(InputError, match=r"c would be 4, .* 1\.\.3, when count fires after the run `noise\(1\)`"):
        verify(model("X_ERROR(0.1) q"), **options)
    with pytest.raises(InputError, match=r"c would be 0, .* in `prepare`"):
        verify(net("a", "a", {"go": step("a")}, prepare="H q; M q -> m; SET 0 -> c if m", **REGISTERS), **options)


def test_coins_that_are_only_counted_do_not_multiply_but_results_do(monkeypatch):
    def model(toss):
        program = f"FOR i in 1..30 {{ {toss}; SET c + count(m) -> c }}"
        return net("a", "m and c > 9", {"count": step("a", "", program)}, **REGISTERS | {"counters": {"c": "0..30"}})

    monkeypatch.setattr("spoqpn_ref.pullback.variants.MAX_VARIANTS", 64)
    assert weights(verify(model("COIN -> m"), engine="paulis")) == weights(verify(model("COIN -> m"), engine="states"))
    with pytest.raises(LimitError, match="the counters of transition count depend on have more than 64 cases"):
        verify(model("H q; M q -> m"), engine="paulis")
