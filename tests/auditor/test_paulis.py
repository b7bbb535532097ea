"""Each obligation on the evidence of the paulis engine, against a bundle that is nearly right.

A lie is often the honest bundle of a model that differs in one place, since that is consistent in every other respect.
"""

import json
from fractions import Fraction

import pytest

from spoqpn_audit import Limit, audit
from spoqpn_audit.core.errors import LIMITS
from tests.auditor.support import REPAIRABLE, assert_rejected, changed, exactly, honest, net

ROW = "claims.observations.0"


def choice(hidden, qubits="q", **keys):
    """The attacker holds all the qubits, on which `hidden` may have run."""
    transitions = {"hide": ("a", "b", {"do": hidden}), "show": ("a", "b", {}), "send": ("b", "", {"label": "x"})}
    keys = {"qubits": list(qubits), "attacker": list(qubits), "verify": {"observations": ["x"]}} | keys
    return net(transitions, secret="fired(hide)", **keys)


def retry(attempt, weight=1):
    """Silent attempts until one sets m."""
    transitions = {
        "try": ("a", "a", {"if": "not m", "do": attempt, "weight": weight}),
        "stop": ("a", "", {"if": "m", "label": "x"}),
    }
    return net(transitions, secret=True, qubits=["q"], bits=["m"], attacker=["q"], prepare="H q")


def paulis(text, command="verify", **options):
    return honest(text, command, engine="paulis", **options)


def with_text(bundle, old, new):
    assert old in bundle["model"]["text"]
    return changed(bundle, "model.text", bundle["model"]["text"].replace(old, new))


def with_leakage(bundle, lower, upper):
    bound = {"lower": str(lower), "upper": str(upper)}
    return changed(changed(bundle, f"{ROW}.leakage", bound), "claims.leakage", bound)


def bounds(bundle):
    return map(Fraction, bundle["claims"]["leakage"].values())


TEE = choice("H q; T q")
READING = {"read": ("a", "", {"do": "T q; M q -> m; COIN -> k", "label": "x{m}"})}
READ = net(READING, secret="k", qubits=["q"], bits=["k", "m", "r"], verify={"finished": True})
CLICK = net(
    {"wait": ("a", "b", {"do": "T q; M q -> m", "label": [{"if": "not m", "emit": "x"}]})}, qubits=["q"], bits=["m"]
)
ENTANGLED = "H q; CX q r; H r; T q r; AMPLITUDE_DAMP(1/3) q"
STEPS = "H q; S q; CX q r; H r; DEPOLARIZE1(1/4) q r"


@pytest.mark.parametrize(
    ("text", "values"),
    [
        (TEE, {"I": "1", "X": "1/2*sqrt(2)", "Y": "1/2*sqrt(2)"}),
        (choice("X q; AMPLITUDE_DAMP(1/4) q"), {"I": "1", "Z": "-1/2"}),
        (choice("R_X(2*acos(sqrt(1/3))) q"), {"I": "1", "Y": "-2/3*sqrt(2)", "Z": "-1/3"}),
        (choice("X q; CH q r", "qr", attacker=["r"]), {"I": "1", "X": "1"}),
        (choice("H q r; CCX q r s", "qrs", attacker=["s"]), {"I": "1", "Z": "1/2"}),
        (choice("H q r s; CCZ q r s", "qrs", attacker=["s"]), {"I": "1", "X": "1/2"}),
        (choice("H q; X r; S r; H s; S s; CSWAP q r s", "qrs", attacker=["s"]), {"I": "1", "Y": "1/2", "Z": "-1/2"}),
        (
            choice("COIN(1/3) -> k m; X q if k or m", bits=["k", "m"], attacker=["k", "q"]),
            {"II": "1", "IZ": "-1/9", "ZI": "1/3", "ZZ": "5/9"},
        ),
        (
            retry("T q; COIN(1/10) -> m"),
            {"I": "1", "X": "-729/16561+95/16561*sqrt(2)", "Y": "900/16561+905/16561*sqrt(2)"},
        ),
        (retry("M q -> m"), {"I": "1", "Z": "-1"}),
    ],
)
def test_the_values_that_are_accepted(text, values):
    bundle = paulis(text)
    assert bundle["claims"]["observations"][0]["secret"]["paulis"] == values
    assert "paulis" in audit(json.dumps(bundle)).parts


def test_only_a_bundle_of_this_engine_loads_it():
    acceptance = audit(json.dumps(honest(choice("R_Y(pi/2) q; R_PAULI(-pi/2) YXZ r q s", "qrs"), zx=True)))
    assert acceptance.parts == ["core", "zx", "templates"]


@pytest.mark.parametrize(
    ("instruction", "reason"),
    [
        ("T(1) q", "takes 0 arguments"),
        ("CH q q", "2 different qubits"),
        ("CCX q r", "3 different qubits"),
        ("T", "1 different qubits"),
        ("AMPLITUDE_DAMP(3/2) q", "not a probability"),
        ("R_PAULI(pi/4) XX q r q r", "a Pauli letter for each qubit"),
        ("R_PAULI(pi/4) I q", "a Pauli letter for each qubit"),
    ],
)
def test_a_wrong_instruction(instruction, reason):
    assert_rejected(with_text(paulis(choice("T q", "qr")), "T q", instruction), "model", reason)


def test_an_angle_that_only_looks_plain_is_expanded_first():
    assert_rejected(with_text(paulis(TEE), "T q", "R_Z(acos(sqrt(3/2))) q"), "expansion", "from -1 to 1")


@pytest.mark.parametrize(
    ("path", "value", "obligation", "reason"),
    [
        ("evidence.graph.control", ["m", "k"], "control", "in its order"),
        ("evidence.graph.control", ["k", "m", "q"], "control", "in its order"),
        ("evidence.graph.control", ["k"], "control", "is missing"),
        ("evidence.graph.control", ["m", "r"], "control", "is missing"),
        ("evidence.graph.nodes.0.0.3", ["0", "1"], "edges", "a 0 or 1 for each"),
        ("evidence.graph.nodes.0.0.3", ["00", "20"], "edges", "a 0 or 1 for each"),
        ("evidence.graph.nodes.0.0.3", ["00", "00"], "edges", "different and ascending"),
        ("evidence.graph.nodes.0.0.3", ["00", "11"], "impossible", "a missing edge can happen"),
        (f"{ROW}.secret.weight", "1/2*sqrt(2)", "sides", "weight is not the sum"),
        (f"{ROW}.secret.paulis", {"": "1", "I": "1"}, "sides", "a letter for each"),
        (f"{ROW}.secret.paulis", {}, "sides", "not the sums"),
        (f"{ROW}.secret.witness", "read(k=1)", "witness", "a 0 or 1 for each"),
        (f"{ROW}.secret.witness", "read(k=2,m=0)", "witness", "a 0 or 1 for each"),
        (f"{ROW}.secret.witness", "read(m=1,k=0)", "witness", "names other bits"),
        (f"{ROW}.secret.witness", "read(k=1,m=1)", "witness", "probability is 0"),
        (f"{ROW}.secret.witness", "read(k=0,m=0)", "witness", "other side"),
    ],
)
def test_one_wrong_value(path, value, obligation, reason):
    assert_rejected(changed(paulis(READ), path, value), obligation, reason)


def test_more_control_bits_and_impossible_edges_are_accepted():
    graph = {
        "control": ["k", "m", "r"],
        "nodes": [[["read", [], [1, 2, 3, 4], ["00", "01", "10", "11"]]], [], [], [], []],
    }
    bundle = paulis(READ)
    assert audit(json.dumps(changed(bundle, "evidence.graph", bundle["evidence"]["graph"] | graph))).verdict["opaque"]


@pytest.mark.parametrize("values", [{"Y": "-1/2*sqrt(2)"}, {"Y": "1/2*sqrt(3)"}, {"Y": "7071/10000"}, {"Z": "0"}])
def test_a_wrong_posterior(values):
    bundle = paulis(TEE)
    bundle["claims"]["observations"][0]["secret"]["paulis"] |= values
    assert_rejected(bundle, "sides", "not the sums")


@pytest.mark.parametrize(
    ("text", "old", "new", "obligation", "reason"),
    [
        (READ, "T q;", "R_X(2*asin(1e-30)) q;", "impossible", "a missing edge can happen"),
        (CLICK, "T q;", "R_X(acos(0.6)) q;", "impossible", "a missing edge can happen"),
        (retry("COIN -> m"), '"weight": 1', '"weight": 2', "convergence", "no finite sum"),
        (retry("COIN -> m", "2/3"), '"2/3"', "6", "convergence", "no finite sum"),
    ],
)
def test_the_bundle_of_a_similar_model(text, old, new, obligation, reason):
    assert_rejected(with_text(paulis(text), old, new), obligation, reason)


def test_a_node_that_counts_must_be_settled_in_all_its_states():
    """Nothing is left out here: the silent outcome leads to a node of its own."""
    bundle = with_text(paulis(CLICK), "T q;", "R_X(acos(0.6)) q;")
    assert_rejected(
        changed(bundle, "evidence.graph.nodes", [[["wait", [], [1, 2], ["0", "1"]]], [], []]), "settled", "wait"
    )


def test_a_write_that_is_skipped_leaves_the_old_value_to_decide_the_silence():
    wait = {"do": "COIN(0) -> m if not m", "label": [{"if": "not m", "emit": "x"}]}
    bundle = paulis(net({"wait": ("a", "", wait)}, bits=["m"], prepare="COIN(1/3) -> m"))
    assert [row["public"]["weight"] for row in bundle["claims"]["observations"]] == ["1", "2/3"]


def test_a_layer_of_rotations_is_taken_a_qubit_at_a_time():
    """In the order of the text it would make 2^40 terms."""
    qubits = [f"r{i}" for i in range(40)]
    layer = " ".join(qubits)
    text = choice(f"H {layer}; T {layer}; H {layer}; CX {' q '.join(qubits)} q", ["q", *qubits], attacker=["q"])
    assert paulis(text)["claims"]["observations"][0]["secret"]["paulis"]["Z"] == f"1/{2**20}"


def test_conditions_on_many_bits_are_taken_one_at_a_time():
    """Each flip halves Z, so the bundle of one flip with the same effect holds for them."""
    flip, flips = "X_ERROR((1 - 2^-20)/2) q", "FOR i in 1..20 { X q if a[i] and b[i] }"
    bundle = paulis(choice(f"T q; COIN -> a[1..20] b[1..20]; {flip}", bits=["a[1..20]", "b[1..20]"]))
    assert audit(json.dumps(with_text(bundle, flip, flips))).verdict["leakage"] == exactly(f"{2**20 - 1}/{2**21}")


def test_an_outcome_that_every_state_has_is_surely_silent():
    """The coin makes the silence invertible, though its I does not outweigh its other words."""
    label = [{"if": "not (k or m and n)", "emit": "x"}]
    do = "COIN(1/100) -> k; R_Y(pi/4) q; M q -> m; MX r -> n"
    bundle = paulis(net({"wait": ("a", "", {"do": do, "label": label})}, qubits=["q", "r"], bits=["k", "m", "n"]))
    assert [row["public"]["witness"][:5] for row in bundle["claims"]["observations"]] == ["wait(", "wait("]


def test_it_has_no_robust_bound():
    bundle = changed(paulis(TEE), "question.robust", True)
    assert_rejected(changed(bundle, f"{ROW}.robust", exactly("1")), "question", "no robust bound")


def test_roots_that_cancel_give_an_exact_leakage():
    """Where k is 1 the leakage is the nested root s = √(2 - √3)/2, and where it is 0 it is (1 - s)/2."""
    hidden = "R_Y(pi/6) q; R_Y(pi/4) q if not k; M q if not k"
    bundle = paulis(choice(hidden, prepare="COIN(1/3) -> k", bits=["k"], attacker=["k", "q"]))
    third, hair = Fraction(1, 3), Fraction(1, 10**60)
    assert bundle["claims"]["leakage"] == exactly("1/3")
    for wrong in [(third + hair, third + hair), (third, third + hair), (third - hair, third)]:
        assert_rejected(with_leakage(bundle, *wrong), "leakage", "not the exact value")


@pytest.mark.parametrize("text", [choice("R_Y(pi/4) q"), choice("R_Y(pi/6) q"), choice(ENTANGLED, "qr")])
def test_bounds_that_miss_an_irrational_leakage(text):
    lower, upper = bounds(paulis(text))
    for wrong in [(upper, upper), (upper, 2 * upper - lower), (2 * lower - upper, lower)]:
        assert_rejected(with_leakage(paulis(text), *wrong), "leakage", "do not enclose")
    assert_rejected(with_leakage(paulis(text), lower - Fraction(1, 10**15), upper), "leakage", "1e-15 apart")


@pytest.mark.parametrize(
    ("text", "key", "value", "reason"),
    [
        (choice(ENTANGLED, "qr"), "", None, "exactly where it is needed"),
        (choice(ENTANGLED, "qr"), ".rounding", None, "rounded if one is irrational"),
        (choice(ENTANGLED, "qr"), ".rounding", 3, "do not multiply"),
        (choice(ENTANGLED, "qr"), ".span", "terms", "coefficients' span"),
        (choice(STEPS, "qr"), ".rounding", 80, "rounded if one is irrational"),
    ],
)
def test_a_wrong_spectrum(text, key, value, reason):
    assert_rejected(changed(paulis(text), f"evidence.observations.0.spectrum{key}", value), "leakage", reason)


def test_a_repair_may_not_rest_on_a_bit_that_its_witness_hides():
    text = REPAIRABLE.replace('do = "X q"', 'do = "X q; T q; SET true -> k"').replace("qubits", 'bits = "k"\nqubits')
    bundle = paulis(text, "enforce")
    assert_rejected(with_text(bundle, '["fired(hide)"]', '["fired(hide) and not k"]'), "admissible", "does not hold")


@pytest.mark.parametrize(
    ("old", "new", "what"),
    [
        ('"attacker": ["q"]', f'"attacker": {json.dumps(list("qcdefghijklm"))}', "attacker's registers"),
        ("H q;", "".join(f"R_X(acos(sqrt(1/{p}))) q;" for p in range(30, 42)), "square roots"),
    ],
)
def test_limits(monkeypatch, old, new, what):
    monkeypatch.setitem(LIMITS, "square roots in a number", 16)
    with pytest.raises(Limit, match=what):
        audit(json.dumps(with_text(paulis(choice("H q; T q", "qcdefghijklm", attacker=["q"])), old, new)))


def test_a_number_need_not_be_spelled_as_a_bundle_would():
    assert honest(choice("R_X(acos(sqrt(36/100))) q"))["question"]["engine"] == "paulis"
    assert honest(choice("R_X(acos(2/sqrt(5))) q"))["claims"] == honest(choice("R_X(acos(sqrt(4/5))) q"))["claims"]
    assert honest(choice("X_ERROR(1e-999) q", constants={"unused": 1}))["format"] == 2


def test_a_condition_too_deep_to_follow_is_a_limit():
    bundle = honest(choice("COIN -> m n; T q; X q if m", bits=["m", "n"]))
    deep = "m or n xor m and not (" * 99 + "n" + ")" * 99
    bundle["model"]["text"] = choice(f"COIN -> m n; T q; X q if {deep}", bits=["m", "n"])
    with pytest.raises(Limit, match="nested too deeply"):
        audit(json.dumps(bundle))


@pytest.mark.parametrize(
    ("attempt", "unsettled"),
    [
        ("M q -> m", True),  # the graph has a way out, but not for |0>
        ("T q; M q -> m", True),
        ("H q; M q -> m", False),
        ("R_Y(pi/4) q; M q -> m", False),
        ("T q; COIN(1/10) -> m", False),
    ],
)
def test_a_loop_that_some_state_never_leaves_is_a_caveat(attempt, unsettled):
    assert ("unsettled" in audit(json.dumps(paulis(retry(attempt)))).caveats) == unsettled


@pytest.mark.parametrize(("prepare", "unsettled"), [("R q; H q; T q", False), ("T q", True)])
def test_a_way_out_that_an_earlier_step_opens(prepare, unsettled):
    steps = {
        "make": ("a", "b", {"if": "not m", "do": prepare}),
        "herald": ("b", "a", {"do": "M q -> m"}),
        "stop": ("a", "", {"if": "m", "label": "x"}),
    }
    bundle = paulis(net(steps, qubits=["q"], bits=["m"], prepare="H q"))
    assert ("unsettled" in audit(json.dumps(bundle)).caveats) == unsettled
