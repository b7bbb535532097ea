import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import prod

import numpy as np
import pytest
import stim

from spoqpn_ref import verify
from spoqpn_ref.errors import InputError, LimitError
from spoqpn_ref.importers.circuits.stim.circuit import import_stim
from spoqpn_ref.importers.writer import model_text
from tests.importers.support import model_of, public_view, save

SHOTS = 10_000
SIGNS = np.array([[(-1) ** (subset & outcome).bit_count() for outcome in range(16)] for subset in range(16)])
GATES = sorted(name for name, gate in stim.gate_data().items() if gate.is_unitary and not gate.takes_pauli_targets)


@pytest.fixture
def convert(tmp_path):
    def convert(public, secret=None, attacker="0", tsim=False):
        texts = {"public.stim": public, "secret.stim": secret}
        paths = [save(tmp_path, name, text.replace(";", "\n")) for name, text in texts.items() if text is not None]
        return import_stim(paths, [attacker], tsim=tsim)

    return convert


def random_instruction(rng):
    a, b, c = rng.sample(range(3), 3)
    x, y, z = rng.choices("XYZ", k=3)
    sign, other_sign = rng.choices(["", "!"], k=2)
    p, noisy, rec = rng.choice([0.2, 0.5, 0.7]), rng.choice(["", "(0.2)"]), f"rec[-{rng.randint(1, 2)}]"
    gate = rng.choice(GATES)
    pauli_2 = rng.sample([0.4, 0.3, 0.2] + [0] * 12, 15)
    return rng.choice(
        [
            f"{gate} {a} {b}",
            f"{rng.choice(['R', 'RX', 'RY'])} {a}",
            f"{rng.choice(['M', 'MX', 'MY', 'MR', 'MRX', 'MRY'])}{noisy} {sign}{a} {rng.choice([a, b])}",
            f"M{x}{x}{noisy} {sign}{a} {other_sign}{b}",
            f"MPP{noisy} {sign}{x}{a}*{y}{b}*{other_sign}{z}{c} {y}{a}*{x}{b}*{z}{a}*{y}{a}",
            f"MPP X{a}*X{b}*Z{a}*Z{b} {sign}{x}{c}*{x}{c}",
            f"MPAD{noisy} {rng.randrange(2)}",
            f"{rng.choice(['SPP', 'SPP_DAG'])} {sign}{x}{a}*{y}{b}*{z}{c} {y}{a}",
            f"C{x} {rec} {a} {b} {c}",
            f"{rng.choice(['CZ', 'XCZ', 'YCZ'])} {a} {rec}",
            f"{rng.choice([f'{x}_ERROR', 'DEPOLARIZE1', 'DEPOLARIZE2', 'I_ERROR'])}(0.2) {a} {b}",
            f"PAULI_CHANNEL_1(0.1, 0, 0.3) {a}",
            f"PAULI_CHANNEL_2({', '.join(map(str, pauli_2))}) {a} {b}",
            f"E({p}) {x}{a} {y}{b}",
            f"E({p}) {x}{a};H {b};ELSE_CORRELATED_ERROR(0.6) {y}{b}",
            f"ELSE_CORRELATED_ERROR({p}) {z}{a}",
            f"HERALDED_ERASE({p}) {sign}{a}",
            f"HERALDED_PAULI_CHANNEL_1(0.1, 0.4, 0, 0.2) {a}",
            f"REPEAT 2 {{;CX {rec} {a};MR {a};H {a};}}",
        ]
    )


def expectations(side):
    """Of every Pauli string, in the posterior that `verify --json` prints."""
    values = Counter()
    for term in side["state"]:
        generators = [stim.PauliString(text) for text in term["stabilizers"]]
        for size in range(len(generators) + 1):
            for subset in combinations(generators, size):
                element = prod(subset, start=stim.PauliString(4))
                values[str(element)[1:]] += int(element.sign.real) * Fraction(term["weight"])
    return values


@pytest.mark.parametrize("seed", range(60))
def test_the_state_is_the_one_that_stim_samples(convert, seed):
    """Qubit 3 starts entangled with the others and takes the last result, so that signs and records both show."""
    rng = random.Random(seed)
    start = "H 0 1;CX 0 3 1 2;S 1;MPAD 1 0;"
    text = start + ";".join(random_instruction(rng) for _ in range(5)) + ";CX rec[-1] 3"
    (observation,) = verify(model_of(convert(text, attacker="0..3"))).to_json()["observations"]
    exact = expectations(observation["public"])
    circuit = stim.Circuit(text.replace(";", "\n"))
    for bases in product("XYZ", repeat=4):
        measured = circuit + stim.Circuit("\n".join(f"M{basis} {qubit}" for qubit, basis in enumerate(bases)))
        shots = measured.compile_sampler(seed=seed).sample(SHOTS)[:, -4:]
        counts = np.bincount(shots @ (1 << np.arange(4)), minlength=16)
        for subset in range(1, 16):
            pauli = "".join(basis if subset >> qubit & 1 else "_" for qubit, basis in enumerate(bases))
            mean = counts @ SIGNS[subset] / SHOTS
            assert abs(exact[pauli] - mean) < 7 / SHOTS**0.5, (text, pauli)


@pytest.mark.parametrize(
    ("public", "secret", "leakage"),
    [
        ("X_ERROR(0.1) 0", None, "1/10"),
        ("X_ERROR(1e-30) 0", None, Fraction(1, 10**30)),
        ("M(0.123456789) 1;CX rec[-1] 0", None, "0.123456789"),
        ("H 0;CX 0 1", "H 0;M 0", "0"),
        ("X 0", "E(0.5) Z0;ELSE_CORRELATED_ERROR(0.2) X0", "9/10"),
        ("PAULI_CHANNEL_2(0.1,0,0,0.2,0,0,0,0,0,0,0.07,0,0,0,0) 0 1", None, "27/100"),
        ("PAULI_CHANNEL_1(0.3333333333333334, 0.3333333333333334, 0.3333333333333334) 0", None, "2/3"),
        ("REPEAT 99999999999999 {;TICK;};X[tag] 0;M 0 0;CZ rec[-1] rec[-2]", None, "1"),
    ],
)
def test_exact_leakage(convert, public, secret, leakage):
    result = verify(model_of(convert(public, secret)))
    assert (result.leakage.lower, result.leakage.upper) == (Fraction(leakage),) * 2
    assert [verdict.observation.events for verdict in result.observations] == [("done",)]


def test_only_results_that_are_read_hold_a_bit_and_not_for_long(convert):
    draft = convert("REPEAT 40 {;H 1 2;MR 1 2;CZ rec[-1] 0;DETECTOR rec[-2];}", "X_ERROR(0.01000000) 0")
    assert draft.bits == ["m0"]
    assert draft.transitions[1].program == "X_ERROR(0.01) q0\n"
    assert verify(model_of(draft)).leakage.upper == Fraction(1, 100)


def test_results_detectors_and_observables_are_those_that_stim_samples(convert):
    text = "H 0;CX 0 1;M(0.1) !0;HERALDED_ERASE(0.3) 1;CX rec[-2] 1;DETECTOR rec[-1];"
    text += "REPEAT 2 {;MR(0.2) 1;H 1;DETECTOR rec[-1] rec[-3];OBSERVABLE_INCLUDE(1) rec[-1] rec[-2];}"
    a, b, c, d = stim.Circuit(text.replace(";", "\n")).compile_sampler(seed=1).sample(SHOTS).T
    sampled = np.bincount(np.array([a, c, a ^ c, b ^ d, b ^ c ^ c ^ d]).T @ (16 >> np.arange(5)), minlength=32) / SHOTS
    exact = public_view(convert(text, attacker="rec0,rec2 D1..D2 L1")).diagonal()
    assert np.abs(exact - sampled).max() < 2 / SHOTS**0.5


def test_what_the_syndrome_log_reveals(convert):
    rounds = "CX 0 2 1 2;MR 2;DETECTOR rec[-1];CX 0 2 1 2;MR 2;DETECTOR rec[-1] rec[-2]"
    assert verify(model_of(convert(rounds, f"X 0 1;{rounds}", "D"))).opaque
    draft = convert(rounds, f"X_ERROR(0.1) 0;{rounds}", "D")
    assert (draft.attacker, verify(model_of(draft)).leakage.upper) == (["D0", "D1"], Fraction(1, 10))


def test_a_result_that_one_circuit_lacks_is_named(convert):
    assert convert("M 0 0", "M 0", "rec").warnings == ["secret.stim: It has no rec1; the attacker reads 0 there."]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("S[T] 0 1;S_DAG[T:mine] 0", "T q0;T q1;T_DAG q0"),
        ("I[R_X(theta=0.5*pi)] 0;I[R_Y(theta=-25e-2*pi)] 0", "SQRT_X q0;R_Y(-pi/4) q0"),
        ("I[U3(theta=0.5*pi, phi=0.25*pi, lambda=1.0*pi)] 0", "Z q0;SQRT_Y q0;T q0"),
        ("SPP_DAG[T] X0*Y1 !Z0", "R_PAULI(-pi/4) XY q0 q1;T q0"),
        ("SPP[R_PAULI(theta=0.75*pi)] Z0*Z1", "R_PAULI(3*pi/4) ZZ q0 q1"),
    ],
)
def test_the_gates_of_tsim(convert, text, lines):
    draft = convert(text, tsim=True)
    assert (";".join(draft.transitions[0].program.splitlines()), draft.warnings) == (lines, [])
    for syntax in "toml", "json":
        assert "--tags tsim" in model_text(convert(text), syntax)


@pytest.mark.parametrize("text", ["I[R_X(theta=0.5)] 0", "I[R_W(theta=0.5*pi)] 0", "I[U3(theta=1*pi)] 0", "X[T] 0"])
def test_a_tag_that_tsim_does_not_define_is_refused(convert, text):
    with pytest.raises(InputError, match=r"public.stim: .* is not one of tsim's gates"):
        convert(text, tsim=True)


def test_other_tags_are_named(convert):
    assert convert("I_ERROR[loss](0.1) 0", tsim=True).warnings[0].endswith(": I_ERROR[loss].")


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        ("CX sweep[0] 0", InputError, "CX is controlled by a sweep bit"),
        ("M 0;CX 1 rec[-1]", InputError, "CX would change a measurement result"),
        ("M 0;CX rec[-2] 1", InputError, r"CX reads rec\[-2\], which is not among the 1 result before"),
        ("M 0;CX rec[-0] 1", InputError, r"CX reads rec\[0\], which is not among"),
        ("MPP X0*Z0", InputError, r"X0\*Z0, which is not Hermitian"),
        ("H 0;REPEAT 2 {;CX 0 1 2;}", InputError, "public.stim:3: .*even number of targets"),
        ("H 0;T 0", InputError, "public.stim:2: .*Gate not found"),
        ("H[open", InputError, "public.stim:1: .*tag"),
        ("H é", InputError, "outside ASCII"),
        ("REPEAT 2 {;H 0", InputError, "Unterminated block"),
        ("", InputError, "there is no qubit or result `0`"),
        ("H 99999", LimitError, "100,000 qubits"),
        ("REPEAT 1000 {;REPEAT 1000 {;H 0;};}", LimitError, "more than 100,000 targets"),
        ("REPEAT 1 {;" * 200, LimitError, "nested more than 100 deep"),
    ],
)
def test_refusals(convert, text, error, message):
    with pytest.raises(error, match=message):
        convert(text)
