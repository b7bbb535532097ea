import random
from fractions import Fraction as F

import pytest
import sympy

from spoqpn_ref import InputError, LimitError, build, examples, formula, loads, sweep
from spoqpn_ref.parametric import formulas
from tests.support import choice, net, step

p = sympy.Symbol("p")
HALF = sympy.Rational(1, 2)


def noisy(hidden, plain="", at=0.1, **more):
    return choice(hidden, plain, bits=["k", "j"], constants={"p": at}, **more)


def same(a, b):
    return sympy.cancel(sympy.expand(a - b)) == 0


def test_the_chain_has_its_power_and_its_range():
    found = formula(loads(examples.text("swap-chain"), constants={"n": 6}), "p")
    power = (1 - 4 * p / 3) ** 7 / 2
    assert found.leakage.args == ((power, p <= sympy.Rational(3, 4)), (-power, True))
    assert found.range == sympy.Interval(0, 1)
    assert sympy.sympify(found.to_json()["leakage"]) == found.leakage
    assert sympy.sympify(found.to_json()["range"]) == found.range
    assert len(found.checked_at) >= 3


@pytest.mark.parametrize("engine", ["states", "paulis"])
@pytest.mark.parametrize("at", [0, 0.3, 1])
def test_a_block_of_size_two_gives_a_root_whatever_the_constants_own_value(at, engine):
    # The Bloch vectors are px + (1 - p)z and 0.
    found = formula(noisy("COIN(p) -> k; H q if k", "MIX q", at), "p", engine=engine)
    assert same(found.leakage, sympy.sqrt(p**2 + (1 - p) ** 2) / 2)


@pytest.mark.parametrize("engine", ["states", "paulis"])
def test_a_silent_loop_is_summed_and_an_end_without_an_answer_is_left_out(engine):
    text = examples.text("heralded-link").replace("COIN(1/10)", "COIN(p)")
    found = formula(loads("constants.p = 0.1\n" + text), "p", engine=engine)
    shrink = sympy.Rational(49, 50)
    assert same(found.leakage, (1 - p * shrink / (1 - (1 - p) * shrink)) / 2)
    assert found.range == sympy.Interval.open(0, 1)


@pytest.mark.parametrize(("weight", "end"), [("2*p", HALF), ("2*p^2", sympy.sqrt(HALF))])
def test_a_weight_ranges_as_far_as_its_loop_converges(weight, end):
    transitions = {"again": step("a", "a", weight=weight), "stop": step("a", "b"), "show": step("b", label="x")}
    found = formula(
        net("a", "fired(again)", transitions, constants={"p": 0.1}), "p", probabilities={"s": "fired(again)"}
    )
    assert found.range == sympy.Interval.open(0, end)
    assert same(found.probabilities["s"], sympy.sympify(weight))


def test_the_whole_view_of_a_weighted_choice():
    transitions = {"hidden": step("a", do="X_ERROR(1/2) q", weight="p"), "plain": step("a")}
    found = formula(
        net("a", "fired(hidden)", transitions, qubits="q", attacker="q", constants={"p": 1}), "p", overall=True
    )
    assert found.range == sympy.Interval.open(0, sympy.oo)
    assert found.overall["leakage"] == HALF
    for at in HALF, sympy.Rational(3, 2), sympy.Integer(5):
        assert found.overall["prior"].subs(p, at) == max(at, 1) / (1 + at)
        assert found.overall["guess"].subs(p, at) == (at / 2 + max(at / 2, 1)) / (1 + at)


def test_an_end_at_which_the_leakage_jumps_is_left_out():
    # At p = 0 only the secret side shows `x_1`.
    transitions = {
        "hidden": step("a", do="COIN -> k", label="x_{k}"),
        "plain": step("a", do="COIN(p) -> k", label="x_{k}"),
    }
    found = formula(net("a", "fired(hidden)", transitions, bits="k", constants={"p": 0.5}), "p")
    assert (found.leakage, found.range) == (0, sympy.Interval.open(0, 1))


def test_an_irrational_crossing_stays_in_the_formula():
    found = formula(noisy("X_ERROR(p^2) q", "X_ERROR(1/2) q"), "p")
    assert found.leakage.has(sympy.Abs)
    assert [found.leakage.subs(p, at) for at in (HALF, 1)] == [HALF / 2, HALF]


def test_the_strength_of_a_mask_may_vary():
    model = noisy("X q", enforce={"masks": {"blur": {"do": "MIX q", "tunable": True}}})
    assert formula(model, "p", policy={"masks": {"blur": "p"}}).leakage == 1 - p


@pytest.mark.parametrize("name", ["gamma", "N", "lambda", "sqrt", "γ"])
def test_sympy_reads_back_a_constant_of_any_name(name):
    found = formula(choice(f"COIN({name}) -> k; H q if k", "MIX q", bits="k", constants={name: 0.1}), name)
    assert sympy.sympify(found.to_json()["leakage"]) == found.leakage


@pytest.mark.parametrize("engine", ["states", "paulis"])
def test_a_race_has_a_formula_under_the_scheduler_and_a_caveat_without(engine):
    transitions = {
        "toss": step("a", "b", do="COIN(p) -> k; SET hits + count(k) -> hits"),
        "one": step("b", "c", weight="1 + p"),
        "other": step("b", "d", **{"if": "hits > 0"}),
    }
    table = {"places": list("abcd"), "marked": ["a"], "bits": ["k"], "counters": {"hits": "0..1"}}
    model = build(table | {"constants": {"p": 0.5}, "transitions": transitions})
    found = formula(model, "p", probabilities={"other": "d"}, scheduler="random", engine=engine)
    assert sympy.simplify(found.probabilities["other"] - p / (2 + p)) == 0
    assert (found.leakage, found.caveats, "leakage" in found.to_json()) == (None, (), False)
    assert [each.name for each in formula(model, "p", probabilities={"other": "d"}, engine=engine).caveats] == [
        "choices"
    ]


def random_program(dice):
    chance = dice.choice(["p", "p/2", "1-p", "p^2", "1/3", "2*p", "1/(1+p)"])
    return dice.choice(
        [
            *(f"{noise}({chance}) {q}" for noise in ("X_ERROR", "DEPOLARIZE1", "MIX") for q in "qr"),
            *(f"COIN({chance}) -> k; {gate} if k" for gate in ("H q", "SQRT_X q", "CX r q")),
            f"COIN({chance}) -> j",
            "M r -> j",
        ]
    )


@pytest.mark.parametrize("seed", range(4))
def test_random_formulas_agree_with_a_sweep_of_their_range(seed):
    dice = random.Random(seed)
    programs = ["; ".join(["COIN(p) -> j", *(random_program(dice) for _ in range(3))]) for _ in range(3)]
    transitions = {
        f"t{i}": step("a", do=program, label="x_{j}", weight=f"1+{i}*p") for i, program in enumerate(programs)
    }
    table = {"qubits": ["q", "r"], "attacker": ["q", "r"], "bits": ["k", "j"], "constants": {"p": 0.1}}
    model = net("a", "fired(t0)", transitions, verify={"overall": True, "probabilities": {"k": "k"}}, **table)
    found = formula(model, "p", engine=dice.choice(["states", "paulis"]))
    for point in sweep(model, {"p": [F(i, 9) * F(found.range.end) for i in (1, 4, 6, 8)]}).points:
        values = {
            title: float(each.xreplace({p: sympy.Rational(point.constants["p"])}))
            for title, each in found.functions.items()
        }
        assert values == pytest.approx({title: float(each) for title, each in point.numbers.items()}, abs=1e-12)


def test_a_wrong_formula_is_never_given(monkeypatch):
    honest = formulas.trace_norm
    monkeypatch.setattr(formulas, "trace_norm", lambda secret, public, a, b: honest(secret, public, a, b / 2))
    with pytest.raises(ArithmeticError, match="the formula for leakage is wrong at p = "):
        formula(noisy("X_ERROR(p) q"), "p")


@pytest.mark.parametrize(
    ("model", "question", "message"),
    [
        (noisy("X_ERROR(p) q; T q"), {}, "not Clifford"),
        (noisy("R_Y(2*asin(sqrt(p))) q", at=0), {}, "in an angle"),
        (noisy("FOR i in 1..p { X q }", at=2), {}, "needs it to be whole"),
        (noisy("X_ERROR(1/2^p) q", at=2), {}, "needs it to be whole"),
        (noisy("X_ERROR(p % 1) q"), {}, "takes `//` or `%` of it"),
        (noisy("X_ERROR(p) q if 1 > p"), {}, "or a comparison"),
        (noisy("X_ERROR(p) q"), {"identify": "k"}, "best guess"),
        (noisy("X_ERROR(p - p) q"), {}, "no probability and no weight depends on it"),
        (noisy("X_ERROR(p) q"), {"classical": True}, "classical question"),
        (noisy("X_ERROR(p) q"), {"depth": "all"}, "every depth"),
        (noisy("X_ERROR(p) q"), {"observations": "snet"}, "did you mean `sent`"),
        (noisy("COIN(p) -> k j; H q if k; H r if j", held="q r"), {}, "blocks of size 4"),
        (choice("X q"), {}, "no constant `p`; there are no constants"),
    ],
)
def test_where_there_is_no_formula_it_says_why(model, question, message):
    with pytest.raises(InputError, match=message):
        formula(model, "p", **question)


def test_the_degree_is_limited(monkeypatch):
    monkeypatch.setattr("spoqpn_ref.parametric.varying.MAX_DEGREE", 3)
    with pytest.raises(LimitError, match="degree grew past 3"):
        formula(noisy("X_ERROR(p) q q q q"), "p")


@pytest.mark.parametrize("engine", ["states", "paulis"])
def test_a_formula_does_not_take_the_point_of_an_earlier_one(engine):
    """The loop keeps 2p of its weight, so it has a sum at the second point alone."""
    transitions = {
        "hide": step("s", "l", "X q"),
        "pass": step("s", "l"),
        "try": step("l", "k", "R r; X_ERROR(p) r; M r -> m") | {"weight": 2},
        "again": step("k", "l") | {"if": "m"},
        "end": step("k", "e", "", "x") | {"if": "not m"},
    }

    def at(point):
        registers = {"qubits": ["q", "r"], "bits": ["m"], "attacker": ["q"]}
        return formula(net("s", "fired(hide)", transitions, constants={"p": point}, **registers), "p", engine=engine)

    with pytest.raises(InputError, match="no finite sum"):
        at("9/10")
    assert at("1/10").leakage == 1
