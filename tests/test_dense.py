"""The dense simulator against values worked out on paper, and the judge of claims that is built on it."""

import copy
from math import comb

import numpy as np
import pytest
import stim

from proofs_tests.dense.orders import is_prefix, isomorphic, order_of, pomset_of
from proofs_tests.dense.programs import pauli, run_program
from proofs_tests.dense.simulator import OutOfSteps, simulate
from proofs_tests.oracle import FalseClaim, check_claims, claims_hold, replay
from spoqpn_ref.language.gates import NOT_CLIFFORD, cliffords
from spoqpn_ref.language.observations import parse
from spoqpn_ref.language.questions import ask
from spoqpn_ref.language.reader import build
from spoqpn_ref.model.pomset import Pomset
from spoqpn_ref.model.programs import Gate, Instruction, Program


def choice(hidden, plain="", **more):
    """A hidden choice between two programs, which both show `sent`."""
    transitions = {
        "hidden": {"from": ["start"], "to": ["end"], "label": "sent", "do": hidden},
        "plain": {"from": ["start"], "to": ["end"], "label": "sent", "do": plain},
    }
    table = {
        "places": ["start", "end", "side"],
        "marked": ["start", "side"],
        "qubits": ["q", "r"],
        "bits": ["b"],
        "attacker": ["q"],
        "secret": "fired(hidden)",
        "verify": {"observations": ["sent"]},
    }
    return build(table | more | {"transitions": transitions | more.get("transitions", {})})


def only_row(model, **options):
    (row,) = simulate(model, ask(model, **options)).rows
    return row


@pytest.mark.parametrize(
    ("hidden", "leakage", "robust"),
    [
        ("Z q", 0, 0),
        ("X q", 1, 1),
        ("H q", 0.5**0.5, 0.5**0.5),
        ("H r; CX r q", 0.5, 0.5),
        ("H r; CX r q; M r", 0.5, 1),
        ("H r; CX r q; M r -> b; X q if b", 0, 0),
        ("H r; CX r q; R r", 0.5, 0.5),
        ("H r; CX r q; MPP YY q r -> b; R q; X q if b", 1, 1),
        ("RY q; MY q -> b; R q; SET not b -> b; X q if b", 1, 1),
        ("COIN(1/5) -> b; X q if b", 0.2, 1),
        ("DEPOLARIZE1(3/10) q", 0.2, 1),
        ("DEPOLARIZE2(15/80) r q", 0.1, 1),
        ("MIX(1/2) q r", 0.25, 0.5),
        ("X q; AMPLITUDE_DAMP(0.36) q", 0.64, 0.64),
        ("R_Y(2*asin(3/5)) q", 0.6, 0.6),
    ],
)
def test_leakage_and_robust_bound(hidden, leakage, robust):
    row = only_row(choice(hidden))
    assert (row.leakage, row.robust) == pytest.approx((leakage, robust), abs=1e-12)


def test_every_gate_conjugates_paulis_as_stim_says():
    for name, width in set(cliffords().values()):
        register = ("q", "r")[:width]
        program = Program((Instruction((Gate(name, register),)),))
        for before in stim.PauliString.iter_all(width):
            after = stim.Tableau.from_named_gate(name)(before)
            (branch,) = run_program(program, frozenset(), pauli(str(before)[1:].replace("_", "I")), register)
            assert np.allclose(branch.state, after.to_unitary_matrix(endian="big"), atol=1e-14, rtol=0), name


def turn(letters, angle):
    return np.cos(angle / 2) * pauli("I" * len(letters)) - 1j * np.sin(angle / 2) * pauli(letters)


def controlled(matrix):
    return np.kron(np.diag([1, 0]), np.eye(len(matrix))) + np.kron(np.diag([0, 1]), matrix)


MATRICES = {
    "T q": np.diag([1, np.exp(1j * np.pi / 4)]),
    "T_DAG q": np.diag([1, np.exp(-1j * np.pi / 4)]),
    "CH q r": controlled((pauli("X") + pauli("Z")) / 2**0.5),
    "CCX q r s": controlled(controlled(pauli("X"))),
    "CCZ q r s": controlled(controlled(pauli("Z"))),
    "CSWAP q r s": controlled(np.eye(4)[[0, 2, 1, 3]]),
}


def test_every_gate_that_is_not_clifford_has_a_matrix():
    assert {text.split()[0] for text in MATRICES} == NOT_CLIFFORD.keys()


@pytest.mark.parametrize(
    ("text", "unitary"),
    [
        *MATRICES.items(),
        ("R_PAULI(-2*acos(1/3)) XY q r", turn("XY", -2 * np.arccos(1 / 3))),
        *((f"R_{axis}({k}*pi/2) q", turn(axis, k * np.pi / 2)) for axis in "XYZ" for k in range(4)),
        *((f"R_PAULI({k}*pi/2) YZXY q r s t", turn("YZXY", k * np.pi / 2)) for k in range(4)),
    ],
)
def test_the_reader_takes_each_gate_apart_into_the_same_unitary(text, unitary):
    register = ("q", "r", "s", "t")[: len(unitary).bit_length() - 1]
    operator = np.random.default_rng(0).normal(size=unitary.shape)
    (branch,) = run_program(choice("", prepare=text, qubits=[*"qrst"]).prepare, frozenset(), operator, register)
    assert np.allclose(branch.state, unitary @ operator @ unitary.conj().T)


def test_the_whole_view_weighs_each_log():
    tell = {"from": ["end"], "do": "COIN(1/4) -> b if not b", "label": "said_{b}"}
    model = choice("SET true -> b", transitions={"tell": tell}, verify={"overall": True})
    answer = simulate(model, ask(model, probabilities={"caught": {"of": "fired(hidden)", "given": "b"}}))
    assert [len(row.observation) for row in answer.rows] == [2, 2]
    assert answer.overall == pytest.approx({"leakage": 3 / 4, "guess": 7 / 8, "prior": 1 / 2})
    assert (answer.both["caught"], answer.given["caught"]) == pytest.approx((1, 5 / 4))


def test_a_log_puts_concurrent_events_in_either_order():
    model = choice("", transitions={"tick": {"from": ["side"], "label": "tick"}})
    rows = simulate(model, ask(model, depth=2, finished=True, observer="log")).rows
    assert {pomset_of(row.observation) for row in rows} == {parse("sent; tick"), parse("tick; sent")}


def test_the_attackers_registers_are_in_the_attackers_order():
    assert only_row(choice("X q", attacker=["r", "q"])).secret.posterior == pytest.approx(np.diag([0, 1, 0, 0]))
    assert only_row(choice("COIN(1) -> b", attacker=["b", "q"])).secret.posterior == pytest.approx(
        np.diag([0, 0, 1, 0])
    )


def test_every_interleaving_is_walked_and_each_configuration_counted_once():
    model = choice("H q", transitions={"tick": {"from": ["side"], "to": ["side"], "label": "tick"}})
    question = ask(model, observations="sent || tick^5")
    walked, visited = simulate(model, question), simulate(model, question, every_interleaving=False)
    assert (walked.steps, visited.steps) == (6 + 2 * comb(7, 2), 6 + 2 * 6)
    assert [answer.rows[0].secret.weight for answer in (walked, visited)] == pytest.approx([1, 1])


def test_only_the_classical_question_sees_an_unsettled_alibi():
    model = choice("", secret="fired(hidden, slip)", transitions={"slip": {"from": ["end"]}})
    assert only_row(model).secret_only
    assert not only_row(model, classical=True).secret_only
    assert not only_row(model, stop_before="slip").secret_only


def test_masks_act_in_the_models_order_and_their_outcomes_are_branches():
    masks = {"turn": {"do": "H q"}, "blur": {"do": "MIX q", "tunable": True}, "read": {"do": "M q"}}
    model = choice("H q", enforce={"masks": masks})
    row = only_row(model, policy={"masks": {"read": 1, "blur": "3/4", "turn": 1}})
    assert (row.leakage, row.robust) == pytest.approx((1 / 8, 1))


def test_a_retry_loop_is_cut_where_its_weight_is_negligible():
    retry = {"from": ["end"], "to": ["end"], "if": "b", "do": "X q; COIN(1/3) -> b"}
    model = choice("SET true -> b", transitions={"retry": retry})
    answer = simulate(model, model.question)
    assert answer.rows[0].leakage == pytest.approx((2 / 3) / (1 - 1 / 9), abs=1e-11)
    assert 0 < answer.lost < 1e-12


def test_an_endless_loop_runs_out_of_steps_unless_the_question_is_classical():
    model = choice("", transitions={"spin": {"from": ["side"], "to": ["side"], "do": "H r"}})
    with pytest.raises(OutOfSteps, match="takes more than 100 steps"):
        simulate(model, model.question, max_steps=100)
    assert not only_row(model, classical=True).secret_only


def test_orders_are_matched_by_their_futures_too():
    n_shape = Pomset(("a", "a", "b", "b"), ((0, 2), (0, 3), (1, 3)))
    assert isomorphic(order_of(n_shape), order_of(Pomset(n_shape.events, ((0, 2), (1, 2), (1, 3)))))
    assert not isomorphic(order_of(parse("a; b || a; b")), order_of(parse("a || a; (b || b)")))
    assert is_prefix(order_of(parse("(a || a); b")), order_of(n_shape))
    assert not is_prefix(order_of(parse("b")), order_of(n_shape))
    assert pomset_of(order_of(parse("a; b; c"))) == parse("a; b; c")


def test_replay_follows_outcomes_and_refuses_what_cannot_happen():
    model = choice("M q -> b", prepare="X_ERROR(1/4) q")
    end = replay(model, "(1); hidden(1)")
    assert (end.weight, end.bits, end.marking) == (0.25, {"b"}, {"end", "side"})
    for witness in ("(0); hidden(1)", "hidden(0)", "(0); hidden", "(0); plain; plain"):
        assert replay(model, witness) is None
    assert replay(model, "(0); plain", never_fire={"plain"}) is None


HALF = {"lower": "1/2", "upper": "1/2"}
SENT = {
    "events": ["sent"],
    "order": [],
    "opaque": False,
    "leakage": HALF,
    "robust": HALF,
    "secret": {"weight": "1", "state": [{"weight": "1", "stabilizers": []}], "witness": "hidden(1)"},
    "public": {"weight": "1", "state": [{"weight": "1", "stabilizers": ["+Z"]}], "witness": "plain"},
}
CLAIMS = {"opaque": False, "structurally_opaque": True, "epsilon": "0", "leakage": HALF, "observations": [SENT]}


def test_true_claims_hold_and_malformed_ones_do_not():
    model = choice("MIX q")
    assert claims_hold(model, model.question, CLAIMS)
    assert not claims_hold(model, model.question, CLAIMS | {"observations": [{}]})


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["opaque"], True, "the verdict is wrong"),
        (["structurally_opaque"], False, "the structural verdict is wrong"),
        (["epsilon"], "1/4", "epsilon is not the question's"),
        (["leakage"], {"lower": "0", "upper": "0"}, "not the largest"),
        (["observations"], [], "is claimed 0 times"),
        (["observations"], [SENT, SENT], "is claimed 2 times"),
        (["observations", 0, "events"], [], "was not asked about"),
        (["observations", 0, "opaque"], True, r"\[\]: the verdict is wrong"),
        (["observations", 0, "leakage"], {"lower": "0", "upper": "1"}, "the leakage is 0.5"),
        (["observations", 0, "robust"], {"lower": "1", "upper": "1"}, "the robust bound is 0.5"),
        (["observations", 0, "public"], None, "the public side is None"),
        (["observations", 0, "public", "weight"], "2", "the public weight is 1.0, not 2"),
        (["observations", 0, "public", "state", 0, "weight"], "2", "not a mixture"),
        (["observations", 0, "public", "state", 0, "stabilizers"], ["-Z"], "posterior is off by 1"),
        (["observations", 0, "public", "state", 0, "stabilizers"], ["+Z", "+Z"], "not independent"),
        (["observations", 0, "public", "witness"], "hidden(1)", "is not public"),
        (["observations", 0, "public", "witness"], "", "has another observation"),
        (["observations", 0, "secret", "witness"], "hidden(0)", "cannot happen"),
    ],
)
def test_each_false_claim_is_named(path, value, message):
    model, claims = choice("MIX q"), copy.deepcopy(CLAIMS)
    place = claims
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    with pytest.raises(FalseClaim, match=message):
        check_claims(model, model.question, claims)
