"""Counters, the scheduler and the solutions of loops in bundles of the paulis engine."""

import json
import random
from collections import Counter
from fractions import Fraction
from math import pi, sin

import pytest

from spoqpn_audit import Rejected, audit
from spoqpn_audit.core.input.model import Model
from spoqpn_audit.core.input.question import IN_FORMAT_1, read_question
from spoqpn_audit.core.meaning.programs import run
from spoqpn_audit.paulis.linear import dot
from spoqpn_audit.paulis.net import PauliNet
from tests.auditor.support import assert_rejected, changed, net
from tests.auditor.test_paulis import paulis, with_text

CONDITIONS = ["k", "not m", "m xor r", "c > 0", "c + count(m, r) == d", "k and d < 1", "count(k, m, r) >= 2"]
VALUES = ["0", "min(c + 1, 2)", "count(m, r)", "(c + d + count(k)) % 3", "max(d, 0)", "c + count(r)"]


def random_program(generator):
    lines = []
    for _ in range(generator.randint(2, 7)):
        bit, condition = generator.choice("kmr"), generator.choice(CONDITIONS)
        others = [f"COIN(1/3) -> {bit}", f"M q -> {bit}", "H q", "X q", f"SET {generator.choice(CONDITIONS)} -> {bit}"]
        line = generator.choice([*others, *(f"SET {generator.choice(VALUES)} -> {name}" for name in "ccd")])
        lines.append(generator.choice([line, f"{line} if {condition}"]))
    return "H q; COIN(1/5) -> r m; " + "; ".join(lines)


def net_of(program):
    steps = {"t": ("a", "", {"do": program, "label": [{"if": "c + count(k) > d + 1", "emit": "x"}]})}
    text = net(steps, qubits=["q"], bits=list("kmr"), counters={"c": "0..2", "d": "-1..2"})
    model, asked = (
        Model(json.loads(text), 3, {}),
        {"command": "verify", "classical": False, "robust": False, "epsilon": 0, "stop_before": []},
    )
    question = read_question(IN_FORMAT_1 | asked | dict.fromkeys(["observations", "depth", "policy"]), model)
    return PauliNet(model, question, ("k", "m"))


def test_edges_and_silences_have_the_probabilities_of_the_cores_branches():
    """The core runs a program forwards, on stabilizer states. Where it meets an overflow, some probability is lost."""
    generator, fates = random.Random(0), Counter()
    for _ in range(80):
        net = net_of(random_program(generator))
        t, (c, d) = net.by_name["t"], net.names.counters.values()
        values = (c.encoded(generator.randint(0, 2)) | d.encoded(generator.randint(-1, 2))) & t.bits
        firing, written = net.firing(t, values, 0), t.program.writes & net.control_bits
        tags = {edge: firing.tag(edge) for edge in range(written + 1) if not edge & ~written}
        images = {edge: firing.adjoint.image(tag) for edge, tag in tags.items() if tag is not None}
        found = {edge: chance for edge, image in images.items() if (chance := dot(image, net.at_origin(image)))}
        try:
            branches = list(run(t.program, values, net.zero_state))
        except Rejected:
            assert sum(found.values()) < 1
            fates["overflow"] += 1
            continue
        expected = Counter()
        for bits, _, chance in branches:
            expected[bits & written] += chance
        assert found == expected
        silence = net.silence(t, values)
        assert dot(silence, net.at_origin(silence)) == sum(chance for bits, _, chance in branches if not t.label(bits))
        fates["by chance" if firing.adjoint.counters else "folded"] += 1
    assert min(fates[fate] for fate in ("overflow", "by chance", "folded")) >= 3


def waiting(attempt="AMPLITUDE_DAMP(1/2) q; COIN -> ok", prepare="X q", **more):
    """The secret half of the example in docs/paulis.md. Its loop is node 0."""
    steps = {
        "retry": ("a", "a", {"if": "not ok", "do": attempt, **more}),
        "send": ("a", "", {"if": "ok", "label": "x"}),
    }
    return net(steps, qubits=["q"], bits=["ok"], attacker=["q"], prepare=prepare, verify={"observations": ["x"]})


def with_solution(text, **values):
    bundle = paulis(text)
    bundle["question"] |= {"scheduler": None, "identify": []}
    bundle["evidence"]["identify"], bundle["format"] = None, 3
    given = {"registers": ["q"], "numbers": [*values.values()], "values": {"0": {s: i for i, s in enumerate(values)}}}
    return changed(bundle, "evidence.graph.solution", given)


@pytest.mark.parametrize("values", [{"I": "2", "Z": "-2/3"}, {"I": "2"}, {"Z": "-2/3", "X": "0"}])
def test_what_a_solution_leaves_out_is_worked_out(values):
    assert audit(json.dumps(with_solution(waiting(), **values))).verdict["opaque"]


@pytest.mark.parametrize("values", [{"I": "2", "Z": "2/3"}, {"I": "1"}, {"X": "1*sqrt(2)"}])
def test_a_wrong_solution(values):
    assert_rejected(with_solution(waiting(), **values), "solution", "not what flows into it")


@pytest.mark.parametrize(
    ("key", "value", "reason"),
    [
        ("values", {"1": {"I": 0}}, "in no loop"),
        ("values", {"00": {"I": 0}}, "in no loop"),
        ("values", {"0": {"I": 1}}, "no such number"),
        ("values", {"0": {"II": 0}}, "a letter for each"),
        ("values", {"0": {"A": 0}}, "no register with the letter"),
        ("registers", ["a"], "no register with the letter"),
    ],
)
def test_a_malformed_solution(key, value, reason):
    bundle = changed(with_solution(waiting(), I="2"), f"evidence.graph.solution.{key}", value)
    assert_rejected(bundle, "solution", reason)


def test_the_solution_of_a_loop_that_gains_weight_proves_nothing():
    """x = 1 + 3x/2 has the solution -2."""
    bundle = with_text(with_solution(waiting(weight=1), I="-2"), '"weight": 1', '"weight": 3')
    assert_rejected(bundle, "convergence", "no finite sum")


def test_the_solution_of_a_loop_that_one_state_never_leaves_plays_no_part():
    """Its equations leave open how much of |0> there is."""
    assert audit(json.dumps(with_solution(waiting("M q -> ok", "H q"), I="7"))).verdict["opaque"]


def test_a_loop_whose_way_out_depends_on_the_state_can_have_a_solution():
    text = waiting("H q; M q -> ok")
    assert audit(json.dumps(with_solution(text, I="2"))).verdict["opaque"]
    assert_rejected(with_solution(text, I="3"), "solution", "not what flows into it")


TALLY = net(
    {
        "try": (
            "a",
            "a",
            {"if": "n < 12", "do": "T q; COIN -> k; SET n + 1 -> n; SET hits + count(k) -> hits if n > 10"},
        ),
        "tell": ("a", "", {"if": "n == 12", "label": "x"}),
    },
    secret="hits > 0",
    qubits=["q"],
    bits=["k"],
    counters={"n": "0..12", "hits": "-1..1"},
    verify={"observations": ["x"]},
)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("n=12,hits=1", "n=12,hits=0", "other side"),
        ("n=3,hits=-1", "n=3,hits=0", "probability is 0"),
        ("n=3,hits=-1", "n=4,hits=-1", "probability is 0"),
        ("n=3,hits=-1", "n=03,hits=-1", "names other bits"),
        ("n=3,hits=-1", "n=13,hits=-1", "a 0 or 1 for each"),
    ],
)
def test_a_witness_gives_the_counters(old, new, reason):
    bundle = paulis(TALLY)
    side = bundle["claims"]["observations"][0]["secret"]
    side["witness"] = side["witness"].replace(old, new)
    assert_rejected(bundle, "witness", reason)


def test_a_counter_may_not_leave_its_range():
    bundle = paulis(TALLY)
    assert_rejected(with_text(bundle, "hits + count(k)", "hits + 3 * count(k)"), "impossible", "leave its range")
    assert_rejected(changed(paulis(TALLY), "evidence.graph.nodes.0.0.3", ["100011"]), "edges", "out of range")


RACE = net(
    {
        "turn": ("a", "b", {"do": "H q; T q; H q", "weight": 3}),
        "read": ("c", "d", {"do": "M q -> m"}),
        "tell": ("bd", "", {"label": "x"}),
    },
    marked="ac",
    secret="m",
    qubits=["q"],
    bits=["m"],
    verify={"scheduler": "random", "probabilities": {"one": "m"}},
)


def test_the_scheduler_divides_by_the_weights_of_the_race():
    """`turn` wins 3 times in 4, and then m is 1 with the probability sin²(π/8)."""
    acceptance = audit(json.dumps(paulis(RACE)))
    assert float(Fraction(acceptance.verdict["probabilities"]["one"]["lower"])) == pytest.approx(
        0.75 * sin(pi / 8) ** 2
    )
    assert "choices" not in acceptance.caveats
    assert_rejected(with_text(paulis(RACE), '"weight": 3', '"weight": 2'), "sides", "weight is not the sum")


def test_the_scheduler_leaves_out_the_runs_that_one_state_keeps_in_a_loop():
    bundle = paulis(waiting("M q -> ok", "H q"), scheduler="random")
    assert bundle["claims"]["observations"][0]["public"]["weight"] == "1/2"
    assert "unsettled" in audit(json.dumps(bundle)).caveats


def test_a_solution_behind_a_loop_without_a_sum_is_set_aside():
    steps = {
        "measure": ("a", "a", {"if": "not m", "do": "M q -> m"}),
        "on": ("a", "b", {"if": "m"}),
        "retry": ("b", "b", {"if": "not ok", "do": "COIN -> ok"}),
        "send": ("b", "", {"if": "ok", "label": "x"}),
    }
    text = net(steps, qubits=["q"], bits=["m", "ok"], prepare="H q", verify={"observations": ["x"]})
    bundle = with_solution(text, I="1")
    node = next(n for n, moves in enumerate(bundle["evidence"]["graph"]["nodes"]) if moves[0][0] == "retry")
    assert audit(json.dumps(changed(bundle, "evidence.graph.solution.values", {node: {"I": 0}}))).verdict["opaque"]


def dividing(program):
    """A bundle whose program is replaced. The attacker's Z is pulled back through it, and is 0 whatever it does."""
    steps = {"t": ("a", "", {"do": "COIN -> k m; I q", "label": "x"})}
    text = net(steps, qubits=["q"], bits=list("kmr"), counters={"c": "0..1"}, attacker=["q"], prepare="H q")
    return with_text(changed(paulis(text), "evidence.graph.start.forget", []), "I q", program)


@pytest.mark.parametrize(
    "program",
    [
        "SET 1 // count(k) > 0 -> r",
        "Z q if 1 % count(k, m) > 0",
        "SET 1 // count(k) > 0 and false -> r",
        "SET k or 1 // count(k) > 0 -> r",
        "SET 1 // count(k) > 0 -> r if m",
        "SET 1 // (1 // count(k, m)) > 0 -> r if k",
        "SET 1 // c > 0 -> r if k",
    ],
)
def test_a_division_by_0_is_found_though_nothing_depends_on_it(program):
    assert_rejected(dividing(program), "impossible", "a divisor be 0")


@pytest.mark.parametrize(
    "program",
    [
        "X q if k and 1 // count(k) > 0",
        "SET not k or 1 // count(k) > 0 -> r; X q if r",
        "SET 1 // count(k) > 0 -> r if k; X q if r",
        "SET not k -> m; X q if 1 // count(k, m) > 0",
    ],
)
def test_a_division_by_0_that_cannot_happen_is_no_fault(program):
    assert audit(json.dumps(dividing(program)))
