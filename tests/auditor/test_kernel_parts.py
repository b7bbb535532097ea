"""Between a bundle and the kernel's theorem: the printed Python, the translation, the decoder, the meter."""

import gc
import itertools
import json
import random
import sys
from functools import reduce

import pytest

import spoqpn_ref
from proofs_tests.dense import programs as dense
from spoqpn_audit import Limit, Rejected
from spoqpn_audit.core.budget import CURRENT, budget_for
from spoqpn_audit.core.input.gates import GATES, MAIN_NAME
from spoqpn_audit.core.input.source import load
from spoqpn_audit.core.input.values import condition
from spoqpn_audit.kernel import generated, models, native
from spoqpn_audit.kernel.models import Translation
from spoqpn_audit.kernel.values import decoded, record
from spoqpn_audit.parts import Parts
from spoqpn_ref.language.gates import NOT_CLIFFORD
from tests.auditor import kernel_samples
from tests.auditor.support import net

PROGRAM = "list(prod(expression(nat), list(action)))"
OBSERVABLE = "list(prod(prod(n, n), list(prod(q, positive))))"


def read(text):
    return Parts().read_model(load(text, "json"), 3, {"engine": "paulis", "constants": {}})


def linked(items):
    return reduce(lambda rest, item: (item, rest), reversed(items), ())


def test_python_computes_what_coq_computes():
    assert kernel_samples.recomputed(0) == kernel_samples.computed


INSTRUCTIONS = [f"{name} {'c a'[: 2 * GATES[name][0]]}" for name in ["CNOT", *dict.fromkeys(MAIN_NAME.values())]]
INSTRUCTIONS += [f"{name} {'c a b'[: 2 * size]}" for name, (size, _) in NOT_CLIFFORD.items()]
INSTRUCTIONS += [f"{name} b" for name in ("R", "RX", "RY", "M", "AMPLITUDE_DAMP(1/3)", "DEPOLARIZE1(1/7)")]
INSTRUCTIONS += [f"{name} c a b" for name in ("MPP XYZ", "R_PAULI(-2*pi/3) YZX", "MIX(1/3)")]
INSTRUCTIONS += [f"{name} c a" for name in ("DEPOLARIZE2(1/5)", "R_X(pi/6)", "R_Y(-pi/4)", "R_Z(5*pi/6)")]
INSTRUCTIONS += ["PAULI_CHANNEL_1(1/2, 1/3, 0) a", "MY a b -> m n; S c if m xor n", "COIN(1/3) -> m; X a c if not m"]
INSTRUCTIONS += ["MX c -> n; SET not n -> m; H a if m", "M a -> m; M a b -> m n if m; Y c if n"]


@pytest.mark.parametrize("instruction", INSTRUCTIONS)
def test_an_instruction_means_to_the_kernel_what_it_means_to_the_dense_simulator(instruction):
    turns = "R_Y(acos(3/5)) a; R_Y(acos(5/13)) b; R_Y(acos(-8/17)) c; R_Z(acos(7/25)) a b c"
    qubits = {"qubits": ["a", "b", "c"], "attacker": ["c", "b"], "bits": ["m", "n"]}
    text = net({"t": ("A", "", {})}, marked="A", prepare=f"{turns}; {instruction}", **qubits)
    generator = random.Random(0)
    weights = {"".join(word): generator.randint(1, 99) for word in itertools.product("IXYZ", repeat=3)}

    branches = dense.run_program(spoqpn_ref.loads(text).prepare, frozenset(), dense.all_zeros("abc"), tuple("abc"))
    state = sum(branch.probability * branch.state for branch in branches)
    expected = sum(weight * (dense.pauli(word) @ state).trace().real for word, weight in weights.items())

    def mask(word, letters):
        return sum(1 << q for q, letter in enumerate(word) if letter in letters)

    terms = [[mask(word, "XY"), mask(word, "ZY"), [[[weight, 1], 1]]] for word, weight in weights.items()]
    observable, model = generated.normalize(decoded(OBSERVABLE, terms, "")), read(text)
    program = decoded(PROGRAM, Translation(model).program(model.prepare.program), "")
    assert generated.valid(3, program)
    [tree] = generated.unfold(linked([2, 3, 6]), lambda _: 0, lambda _: (0,), program, generated.defaults)
    with budget_for(0, 1), native.metered():
        value, found = generated.initial_value(3, generated.pull(lambda _: observable, tree)), 0
    while value:
        ((above, below), radicand), value = value
        found += above / below * radicand**0.5
    assert found == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("instruction", ["T b", "CH c a", "CCX c a b"])
def test_a_gate_that_the_kernel_lacks_is_given_to_it_as_rotations(instruction, monkeypatch):
    """So a new gate needs only its row in the table of `paulis`."""
    monkeypatch.delitem(models.GATES, instruction.split()[0])
    test_an_instruction_means_to_the_kernel_what_it_means_to_the_dense_simulator(instruction)


@pytest.mark.parametrize(
    "text",
    [
        "x + 1/2 <= y * (3/2)",
        "(x - 1/3) // (3/4) == y",
        "x % (3/2) > min(y, 1/2) or max(x, 0.5, y) != 2",
        "x // -2 >= y % -3",
        "count(a, b) < x - y xor a and not b",
        "not (a or b) and true or false",
    ],
)
def test_a_condition_means_to_the_kernel_what_it_means_to_the_reader(text):
    model = read(net({"t": ("p", "", {})}, marked="p", bits=["a", "b"], counters={"x": "-3..4", "y": "-1..2"}))
    parsed = condition(text, model.names, "")
    expression = decoded("expression(nat)", Translation(model).condition(parsed), "")
    counters, truths = [model.names.counter(name, "") for name in "abxy"], set()
    for values in itertools.product(*(range(c.lower, c.upper + 1) for c in counters)):
        truths.add(truth := parsed.holds(sum(c.encoded(value) for c, value in zip(counters, values, strict=True))))
        assert generated.try_evaluate(lambda v: (values[v],), expression) == (truth,)  # noqa: B023
    assert truths == {False, True}


@pytest.mark.parametrize(
    ("kind", "value"),
    [
        *(("nat", value) for value in (-1, "-0x1", True, 1.0, "1", "0x", "0x1\n", None, [1])),
        *(("q", value) for value in ([1, 0], [1, -2], [1], [1, 2, 3], "1/2", {"Qnum": 1})),
        *(("scope", value) for value in ([], "Everything", ["Everything", 1], ["Depth"], [["Depth"], 1], ["Lost"])),
        *(("string", value) for value in (1, "\ud800", ["a"], 'a"', "a\n", "\x1b")),
        *(("list(nat)", value) for value in ("", {}, [0, [1]], None)),
        ("bool", 1),
    ],
)
def test_an_ill_typed_value_is_rejected(kind, value):
    with pytest.raises(Rejected, match=r"kernel fails at here.*expected a value of the type"):
        decoded(kind, value, "here")


def test_a_rejection_has_the_path_to_the_value():
    with pytest.raises(Rejected, match=r"at here\.order\[1\]: expected a value of the type nat"):
        decoded("diagram", json.loads('[["a", "b"], [[0, "0x1"], [0, -1]]]'), "here")


def test_a_record_needs_exactly_the_fields_that_it_has_in_coq():
    assert record("diagram", {"order": 1, "events": 2}) == [2, 1]
    with pytest.raises(TypeError):
        record("diagram", {"events": 2})


def test_the_kernel_recurses_far_deeper_than_python_would():
    before = sys.getrecursionlimit()
    with budget_for(0, 1), native.metered():
        assert generated.length(generated.seq(0, 100_000)) == 100_000
    assert sys.getrecursionlimit() == before


def test_the_kernel_leaves_nothing_to_the_garbage_collector():
    terms = decoded(OBSERVABLE, [[x, 0, [[[1, 1], 1]]] for x in range(99, 0, -1)], "")
    with native.metered():
        gc.collect(0)
        generated.normalize(terms)  # this has a local fixpoint
        assert gc.collect(0) == 0
    assert gc.isenabled()


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (lambda: generated.words_of_length(40), "budget of (work|memory) ran out on the kernel"),
        (lambda: generated.seq(0, 10**12), "ran out on the kernel's recursion"),
        (lambda: generated.set_of(linked([10**15])), "bits in a computed number"),
        (lambda: generated.map(lambda _: generated.set_of(linked([10**6])), generated.seq(0, 5000)), "memory"),
        (lambda: reduce(lambda x, _: generated.qtimes(x, x), range(99), (3, 2)), "the kernel's long numbers"),
    ],
)
def test_the_budget_stops_the_kernel(work, message):
    with budget_for(0, 1):
        CURRENT.get().steps, CURRENT.get().memory = 400_000, 20_000_000
        with pytest.raises(Limit, match=message), native.metered():
            work()
