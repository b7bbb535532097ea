import math
import re
from fractions import Fraction

import numpy as np
import pytest

from spoqpn_ref import loads, verify
from spoqpn_ref.errors import InputError, LimitError
from spoqpn_ref.importers.circuits.qasm import tape
from spoqpn_ref.importers.circuits.qasm.circuit import import_qasm
from spoqpn_ref.importers.writer import model_text
from tests.importers.support import model_of, public_view, save

HEAD = 'OPENQASM 3.0; include "stdgates.inc"; qubit[3] q; bit[3] c;\n'
HEAD_2 = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[3]; creg c[3];\n'


@pytest.fixture
def convert(tmp_path):
    def convert(*texts, attacker="q", head=HEAD):
        paths = [save(tmp_path, f"{name}.qasm", head + text) for name, text in zip("ab", texts, strict=False)]
        return import_qasm(paths, [attacker])

    return convert


def program(draft):
    return "; ".join(draft.transitions[0].program.splitlines())


def reading(draft):
    """The attacker's registers, where they are certain, from left to right."""
    (index,) = np.flatnonzero(np.isclose(public_view(draft).diagonal(), 1))
    return f"{index:0{len(draft.attacker)}b}"


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("rz(pi/2) q[0]; rx(-0.5*pi) q[1]; ry(3*pi) q[2]; p(2*τ) q;", "S q_0; SQRT_X_DAG q_1; Y q_2"),
        ("cp(pi) q[0], q[1]; ctrl @ gphase(pi) q[2]; gphase(0.3);", "CZ q_0 q_1; Z q_2"),
        ("U(0, 0.3, -0.3) q[0]; U(pi, 0.3, 0.3) q[1];", "Y q_1"),
        ("t q[0]; cx q[0], q[1]; t q[0];", "S q_0; CX q_0 q_1"),
        ("rx(0.3) q[0]; h q[0]; rz(-0.3) q[0];", "H q_0"),
        ("pow(1/2) @ z q[0]; pow(-1.0/4) @ z q[1]; pow(10**9 + 1) @ h q[2];", "S q_0; T_DAG q_1; H q_2"),
        ("ctrl(2) @ x q[0], q[1], q[2]; ctrl @ swap q[0], q[1], q[2];", "CCX q_0 q_1 q_2; CSWAP q_0 q_1 q_2"),
        ("pow(3) @ p(3*pi/2) q[0];", "S q_0"),
        ("rx(pi/3) q[0]; ry(-7*pi/4) q[1];", "R_X(pi/3) q_0; R_Y(pi/4) q_1"),
        ("rx(pi/12) q[0];", "R_X(pi/4) q_0; R_X(-pi/6) q_0"),
        ("ry(2*arccos(1/sqrt(3))) q[0];", "R_Y(2*acos(sqrt(1/3))) q_0"),
        ("rx(arccos(-0.25)) q[0]; rz(arctan(0.5)) q[1];", "R_X(-acos(1/4)) q_0; X q_0; R_Z(asin(sqrt(1/5))) q_1"),
        ("cp(pi/4) q[0], q[1];", "CCX q_0 q_1 ancilla_0; T ancilla_0; CCX q_0 q_1 ancilla_0"),
        ("barrier q; delay[10ns] q; duration d = 1us; box { id q; }", ""),
    ],
)
def test_what_can_be_spelled_is_exact_and_what_is_clifford_stays_so(convert, text, lines):
    draft = convert(text)
    assert (program(draft), draft.warnings) == (lines, [])
    model_of(draft)


@pytest.mark.parametrize("angle", [0.3, -2.0, 3.1, 1e-9, math.pi / 8, 1e6 + 0.5])
def test_a_rounded_angle_is_near_and_adds_no_square_root(convert, angle):
    draft = convert(f"rx({angle}) q[0];")
    sign, cosine = re.fullmatch(r"R_X\((-?)acos\((.*)\)\) q_0", program(draft)).groups()
    square = 1 - Fraction(cosine) ** 2
    sine = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
    assert sine**2 == square
    assert abs(complex(Fraction(cosine), -sine if sign else sine) - np.exp(1j * angle)) < 1e-12
    for syntax in "toml", "json":
        assert "rounded by less than 1e-12" in model_text(draft, syntax)


@pytest.mark.parametrize(("angle", "lines"), [("1.5707963267948966", "S q_0"), ("1e-13", "")])
def test_even_the_least_rounding_is_told(convert, angle, lines):
    draft = convert(f"rz({angle}) q[0];")
    assert program(draft) == lines
    assert "rounded" in draft.warnings[0]


def test_rounding_keeps_opposite_angles_opposite(convert):
    draft = convert("h q[1]; c[0] = measure q[1]; rx(0.3) q[0]; if (c[0]) rx(-0.3) q[0]; else rx(pi - 0.3) q[0];")
    cosines = re.findall(r"acos\(-?(.*?)\)", program(draft))
    assert len(cosines) == 3 and len(set(cosines)) == 1


@pytest.mark.parametrize(
    ("text", "qubits"),
    [
        ("x q;", "111"),
        ("x q[0]; cx q[0], q[1:2];", "111"),
        ("x q[-1]; x q[{0, 1}]; x q[1:];", "100"),
        ("let r = q[2] ++ q[0:1]; x r[0];", "001"),
        ("for int i in [0:2:2] x q[i];", "101"),
        ("for int i in [2:-1:0] { if (i == 1) continue; x q[i]; if (i < 2) break; x q[1]; }", "111"),
        ("for uint i in {1, 2} { int k = i * 2; k -= 2; x q[k]; }", "101"),
        ("const int n = 7; uint[3] a = n - 2 + 8; for int i in [0:2] if (bool(a[i])) x q[i];", "101"),
        ("array[int, 2] a = {2, 1}; x q[a[sizeof(a) - 1]]; x q[7 / 3]; x q[-7 % 3 + 1];", "111"),
        ("angle a = 3 * pi; crx(2 * a) q[0], q[1]; rx(a) q[2];", "001"),
        ('c = "011"; for bit b in c { c = "000"; if (b) x q[0]; }', "000"),
        ('c = "001"; c[1:2] = c[0:1]; c ^= "100"; c <<= 1; for int i in [0:2] if (c[i]) x q[i];', "011"),
        ("x q[0]; c = measure q; if (c == 1) { x q[0]; c = measure q; x q[1]; } else x q[2];", "010"),
        ("x q[0]; c = measure q; int[3] k = int[3](c); c = 0; if (k == 1) x q[2];", "101"),
        ("x q[1]; c = measure q; switch (int(c)) { case 0, 1 { x q[0]; } case 2 { x q[2]; } default { x q; } }", "011"),
        (
            "def f(qubit a, bit b) -> bit { b = !b; if (b) x a; return measure a; }"
            "c[1] = f(q[0], c[0]); if (c == 2) x q[2];",
            "101",
        ),
        (
            "def f(qubit a) -> bool { x a; return true; } if (c[0] && f(q[0])) x q[1]; if (!c[0] || f(q[1])) x q[2];",
            "001",
        ),
        ("gate g(n) a { for int i in [1:3] { rx(n / 3) a; } } g(pi) q[1];", "010"),
        ("gate x a { } x q[0]; y q[1]; end; y q[2];", "010"),
        ("x q[1]; c = measure q; array[bool, 1] saved = {c[1]}; c = 0; if (saved[0]) x q[0];", "110"),
        ('c = "010"; for bit b in {c[0], c[1]} { c = "000"; if (b) x q[0]; }', "100"),
        ("array[int, 2, 2] a = {{0, 1}, {2, 0}}; for int i in a[0:1, 0] x q[i];", "101"),
        ("array[int, 2, 2] a = {{0, 1}, {2, 0}}; for int i in a[0:1][0] x q[i];", "110"),
        ("angle[4] a = 5 * (pi / 4); uint[4] two = 2; if (two * a == pi / 2) x q[0];", "100"),
        ("angle[4] a = 7 * (pi / 8); if (a / 2 == 3 * pi / 8) x q[0]; if (-a == 9 * pi / 8) x q[1];", "110"),
        ("angle[4] a = 9 * (pi / 8); if (a << 2 == pi / 2) x q[0]; if (a / (a >> 2) == 4) x q[2];", "101"),
        ("angle[8] a = 2 * pi * (125.0 / 512); c = bit[8](a)[0:2]; if (c == 6) x q[1];", "010"),
        ('const bit[2] b = "10"; rx(angle[2](b)) q[0];', "100"),
        ("angle a = pi; x q[0]; crx(a + a) q[0], q[1]; h q[2]; crx(a + a) q[2], q[1]; h q[2];", "100"),
        ("uint[32] a = 0; if (a - 1 > 0) x q[0]; if (-1 < a) x q[1]; uint[8] b = 0; if (b - 1 < 0) x q[2];", "101"),
        ("uint[4] a = 15; a += 1; int[8] b = -1; if (a == 0) x q[0]; if ((b & -2) < 0) x q[1];", "110"),
        ('c = "100"; if (int(c) << 1 == 8) x q[0]; uint n = 5; c = n; if (c[0]) x q[1];', "110"),
        ("const int n = 3; pow(n / 2) @ x q[0]; pow(5 / 2) @ x q[1]; pow(-1 / 2) @ x q[2]; sxdg q[2];", "101"),
        ("def asin(float a) -> float { return pi; } rx(asin(0)) q[0]; for int i in [0:0] { i += 2; x q[i]; }", "101"),
    ],
)
def test_the_classical_language(convert, text, qubits):
    assert reading(convert(text)) == qubits


@pytest.mark.parametrize("operator", ["==", "!=", "<", "<=", ">", ">="])
@pytest.mark.parametrize("kind", ["uint", "int"])
def test_comparisons_of_results(convert, operator, kind):
    tests = "".join(f"r[{i}] = {kind}[2](c[0:1]) {operator} {i - 3};" for i in range(5))
    for pattern in range(4):
        value = pattern - 4 * (kind == "int" and pattern > 1)
        draft = convert(f"bit[5] r; c = {pattern}; {tests}", attacker="r", head="bit[3] c;")
        assert reading(draft) == "".join(str(int(eval(f"{value} {operator} {i - 3}"))) for i in range(5))


def test_version_2_has_its_own_power_division_and_names(convert):
    text = "qreg input[1]; gate pow(in) a { rx(in) a; } pow(2*2^2*pi/8) input; rx(1/2*pi) q[0]; sx q[0];"
    draft = convert(text, attacker="input[0],q[0]", head=HEAD_2)
    assert (reading(draft), draft.attacker) == ("11", ["input_0", "q_0"])


def test_version_2_warns_of_a_condition_that_its_own_measurement_changes(convert):
    assert "tested once" in convert("if(c==0) measure q -> c;", head=HEAD_2).warnings[0]
    assert not convert("creg d[3]; if(c==0) measure q -> d; if(c==0) measure q[0] -> c[0];", head=HEAD_2).warnings


@pytest.mark.parametrize("syntax", ["toml", "json"])
def test_a_warning_reaches_whoever_verifies_the_model(convert, syntax):
    draft = convert("rx(0.3) q[0];", "rx(0.1) q[0]; rx(0.2) q[0];")
    draft.warnings.append('a backslash \\, and """ quotes"')
    result = verify(loads(model_text(draft, syntax)))
    assert all(any(warning in str(note) for note in result.notes) for warning in draft.warnings)


def test_own_includes_are_read_from_the_folder_of_the_circuit(convert, tmp_path):
    (tmp_path / "lib").mkdir()
    save(tmp_path, "lib/outer.inc", 'include "inner.inc";\ninclude "empty.inc";\ngate flip a { turn(2^2*pi/4) a; }')
    save(tmp_path, "lib/inner.inc", "OPENQASM 2.0; opaque unused a; gate turn(in) a { rx(in) a; }")
    save(tmp_path, "empty.inc", "// nothing")
    draft = convert('include "lib/outer.inc"; flip q[1];', head=HEAD_2)
    assert reading(draft) == "010"
    assert [path.name for path in draft.includes] == ["outer.inc", "inner.inc", "empty.inc"]


@pytest.mark.parametrize(
    ("included", "message"),
    [
        ('include "../outside.inc";', "own.inc:1: include `../outside.inc` is outside the circuit's folder"),
        ('include "link.inc";', "own.inc:1: include `link.inc` is outside"),
        ('\ninclude "own.inc";', "own.inc:2: include `own.inc` makes a cycle"),
        ('include "c.qasm";', "makes a cycle"),
        ("OPENQASM 2.0;", "own.inc: is OpenQASM version 2, and is included in version 3"),
        ("def f() {\n\nh nothing; }", "own.inc:3: `nothing` is not declared"),
        ("def f() { }", "c.qasm:3: `later` is not declared"),
    ],
)
def test_refusals_in_an_include(tmp_path, included, message):
    (folder := tmp_path / "circuit").mkdir()
    (folder / "link.inc").symlink_to(save(tmp_path, "outside.inc", "def f() { }"))
    save(folder, "own.inc", included)
    with pytest.raises(InputError, match=message):
        import_qasm([save(folder, "c.qasm", HEAD + 'include "own.inc"; f();\nh later;')], ["q"])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("rx(1/2*pi) q[0];", "1/2 is 0"),
        ("gate g a { u3(pi, 0, 0) a; } ctrl @ g q[0], q[1];", "read as in Qiskit"),
        ("pow(0.5) @ p(3*pi/2) q[0];", "as the standard says"),
        ("#pragma verbatim\n", "Pragmas are left out"),
        ("uint n = 0; rx(n - 1) q[0];", "wraps around"),
        ("if (int[3](c) == 7) x q[0];", "cannot hold"),
        ("if (0.1 + 0.2 == 0.3) x q[0];", "floats may differ"),
        ("float[32] f = 0.1;", "without the rounding"),
    ],
)
def test_warnings(convert, text, warning):
    assert warning in convert(text).warnings[0]


def test_the_attacker_learns_only_the_results_that_it_is_given(convert):
    circuits = "x q[1]; c = measure q;", "c = measure q;"
    assert verify(model_of(convert(*circuits, attacker="q[0], c[0]"))).opaque
    draft = convert(*circuits, attacker="c[0..1]")
    assert (draft.bits, verify(model_of(draft)).leakage.lower) == (["c_0", "c_1"], 1)


def test_names_are_kept_and_shared_by_both_circuits(convert):
    draft = convert("qubit q_0; qubit start; qubit[1] or; x $1;", "qubit start; bit ran;", attacker="q_0,start,$1,ran")
    assert draft.qubits[3:] == ["q_0_2", "start_2", "or_0", "q1"]
    assert draft.attacker == ["q_0_2", "start_2", "q1", "ran_2"]
    assert draft.warnings[1] == "b.qasm: It has no q_0_2, q1; the attacker reads 0 there."
    model_of(draft)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("defcal x $0 { }", ":2: `defcal` defines pulses"),
        ("while (c[0]) { }", ":2: `while` cannot be imported"),
        ("input float theta;", "the input `theta` has no value"),
        ('include "mine.inc";', "include `mine.inc`: the circuit's folder has no such file"),
        ("extern f(int) -> bit;", "`extern` does not say"),
        ("opaque x a;\nx q[0];", ":3: `x` is `opaque`"),
        ("cnot q[0], q[1];", 'not defined; for the one of braket_gates.inc, write include "braket_gates.inc"'),
        ("def f() { x q[0]; } f();", "`q` is global"),
        ("let r = q[1]; gate g a { cx a, r; } g q[0];", "`r` is global"),
        ("gate g a { x $0; } g q[0];", "not on a physical qubit"),
        ("array[int, 2] a = {0, 1}; a[1] = 0;", "a part of the array `a`"),
        ("array[int, 2] a = {0, 1, 2};", "a list of 2"),
        ("x q[0:1, 0];", "one dimension"),
        ("let d = c[0:1];", "`let` can be imported only for qubits"),
        ("int[32] a = 2147483647; a += 1;", r"int\[32\] overflows"),
        ("angle[2] a = pi; if (a < 2 * pi) x q[0];", "wrapped or rounded"),
        ("angle[2] a = pi; x q[int(a)];", "cannot be cast to an integer"),
        ("rx(angle[3](c)) q[0];", "depends on bits"),
        ("x q[popcount(c)];", "built-in function `popcount`"),
        ("rx(0.6+0.8j) q[0];", "`0.8j` is a complex number"),
        ("#pragma braket noise bit_flip(0.1) q[0]", "acts on qubits"),
        ("h q[0]\nx q[1];", ":3: cannot read `x q\\[1\\];`: `x` is not expected"),
        ("h q[0", "the file ends too soon"),
        ("rx(–1) q[0];", "typographic dash"),
        ("gate g a { reset a; }", "non-unitary"),
        ("cnto q[0], q[1];", "the gate `cnto` is not defined"),
        ("rx q[0];", "`rx` takes 1 angle and 1 qubit, not 0 and 1"),
        ("cx q[0], q[0];", "the same qubit twice"),
        ("qubit[1] r; cx r, q;", r"different sizes \(1, 3\)"),
        ("h q[3];", "the index 3 is not among 0 to 2"),
        ("h r;", "`r` is not declared"),
        ("h c;", "a qubit is expected"),
        ("bit q;", "`q` is declared twice"),
        ("c[0] = measure q;", "3 qubits cannot be measured into 1 bit"),
        ("rx(c[0] * pi) q[0];", "a number depends on bits"),
        ("int k = 0; if (c[0]) k = 1;", "`k` is assigned under a condition"),
        ("for int i in [0:2] { if (c[0]) break; }", "`break` under a condition"),
        ("if (c[0]) end;", "`end` under a condition"),
        ("def f() { c[0] = 1; } f();", "`c` is global"),
        ("gate g a { g a; } g q[0];", "calls itself"),
        ("gate g a, b { cx a, b; h a; } pow(0.5) @ g q[0], q[1];", "a fractional `pow`"),
        ("rx(1.0 / 0) q[0];", "division by zero"),
        ("rx(sqrt(-1)) q[0];", "not real"),
        ("rx(9 ** 9 ** 9) q[0];", "an exponent is above"),
        ("rx(2im) q[0];", "a complex number"),
    ],
)
def test_refusals(convert, text, message):
    with pytest.raises(InputError, match=f"a.qasm.*{message}"):
        convert(text)


@pytest.mark.parametrize(
    "text",
    ["for int i in [0:10**12] { }", "gate g a { h a; t a; } pow(10**12) @ g q[0];", "bit[10**12] many;"],
)
def test_unrolling_has_a_limit(convert, monkeypatch, text):
    monkeypatch.setattr(tape, "MAX_STEPS", 1000)
    with pytest.raises(LimitError, match="more than 1,000 steps"):
        convert(text)
