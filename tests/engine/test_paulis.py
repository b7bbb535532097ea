"""The paulis engine where it differs from listing states. The properties compare the two on generated models."""

from fractions import Fraction

import pytest
import stim

from benchmarks.families import FAMILIES, has_leakage
from spoqpn_ref import InputError, LimitError, Policy, build, enforce, verify
from spoqpn_ref.explore.budget import Budget
from spoqpn_ref.explore.linear import fixed_point
from spoqpn_ref.model.programs import Gate
from spoqpn_ref.pullback.batch import pull_back
from spoqpn_ref.pullback.forms import form
from spoqpn_ref.pullback.operations import map_of
from spoqpn_ref.pullback.programs import CompiledProgram, Residual
from spoqpn_ref.pullback.recurrences import converges, first_relation, series
from spoqpn_ref.pullback.strings import spell
from spoqpn_ref.surds import to_text
from tests.support import audited, choice, net, step

HELD = {"qubits": ["q"], "attacker": ["q"]}
CLICK = [{"if": "m", "emit": "click"}]


def paulis(model, **options):
    return audited(verify(model, engine="paulis", **options))


def longest(model, **options):
    """The secret side of the longest observation that has one."""
    verdicts = [each for each in paulis(model, **options).observations if each.secret]
    return max(verdicts, key=lambda each: len(each.observation.events)).secret


def secret_side(model, **options):
    side = longest(model, **options)
    return to_text(side.weight), {string: to_text(value) for string, value in side.paulis.items()}


def names(letter, count):
    return " ".join(f"{letter}{i}" for i in range(count))


def retrying(attempt, prepare="", **more):
    """`attempt` is repeated unseen until it sets `ok`."""
    transitions = {
        "attempt": step("try", "tried", attempt),
        "again": step("tried", "try", **{"if": "not ok"}),
        "finish": step("tried", "end", label="done", **{"if": "ok"}),
    }
    return net("try", "true", transitions, **HELD | {"bits": ["ok", "m", "c"], "prepare": prepare} | more)


def test_every_gate_conjugates_as_in_stim():
    for name, gate in stim.gate_data().items():
        if gate.is_unitary and (gate.is_single_qubit_gate or gate.is_two_qubit_gate):
            size = len(gate.tableau)
            before = list(stim.PauliString.iter_all(size))
            after = [gate.tableau.inverse()(pauli) for pauli in before]
            strings = [
                [spell(str(each)[1:].replace("_", "I"), range(size)) for each in side] for side in (before, after)
            ]
            images = pull_back([map_of(Gate(name, ("q", "r")[:size]), {"q": 0, "r": 1})], strings[0])
            assert [*images] == [((string, each.sign),) for string, each in zip(strings[1], after, strict=True)], name


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        ("H q; T q", {"X": "1/2*sqrt(2)", "Y": "1/2*sqrt(2)"}),
        ("R_X(pi/6) q", {"Y": "-1/2", "Z": "1/2*sqrt(3)"}),
        ("H q; AMPLITUDE_DAMP(0.19) q", {"X": "9/10", "Z": "19/100"}),
        ("H q; AMPLITUDE_DAMP(1) q", {"Z": "1"}),
        ("H r s; CCX r s q", {"Z": "1/2"}),
        ("H r s; M r s -> a b; SET a or b -> a; X q if a", {"Z": "-1/2"}),
        ("H r; CX r s; MPP YY r s -> a; X q if not a", {"Z": "1"}),
        ("COIN(1/4) -> a; H q if a", {"X": "1/4", "Z": "3/4"}),
        ("X r; SET true -> a; M s r -> a b if a; X q if b", {"Z": "-1"}),
        ("RY q; PAULI_CHANNEL_1(0.1, 0.2, 0.3) q; MIX(1/2) q r", {"Y": "1/10"}),
    ],
)
def test_expectation_values(program, expected):
    assert secret_side(choice(program, qubits=["q", "r", "s"], bits=["a", "b"])) == ("1", {"I": "1", **expected})


def test_the_attacker_may_hold_a_bit_that_steers_and_one_that_does_not():
    transitions = {"read": step("a", "b", "R_Y(pi/3) q; M q -> m; SET not m -> n", "seen")}
    model = net("a", "m or b", transitions, qubits=["q"], bits=["m", "n"], attacker=["m", "n"])
    assert secret_side(model) == ("1", {"II": "1", "IZ": "-1/2", "ZI": "1/2", "ZZ": "-1"})


def test_a_layer_of_rotations_is_taken_a_qubit_at_a_time():
    """In the order of the text it would make 2^60 terms."""
    many = names("r", 60)
    program = f"H {many}; T {many}; H {many}; " + "; ".join(f"CX {r} q" for r in many.split())
    (verdict,) = paulis(choice(program, qubits=["q", *many.split()])).observations
    assert verdict.secret.paulis == {"I": 1, "Z": Fraction(1, 2**30)}


def test_a_mask_need_not_be_clifford():
    model = choice("X q", enforce={"masks": {"decay": {"do": "AMPLITUDE_DAMP(1) q", "cost": 1, "tunable": True}}})
    assert str(paulis(model, policy=Policy(masks=(("decay", Fraction(1, 4)),))).leakage) == "3/4"
    assert audited(enforce(model, epsilon="1/10")).policy.masks == (("decay", Fraction(9, 10)),)


@pytest.mark.parametrize(
    ("attempt", "prepare", "expected"),
    [
        # The absolute values of this loop's matrix do not shrink.
        ("COIN(0.1) -> ok; R_Z(acos(3/5)) q if not ok", "H q", ("1", {"I": "1", "X": "23/365", "Y": "36/365"})),
        # Half of the weight goes round for ever.
        ("M q -> m; SET not m -> ok", "H q", ("1/2", {"I": "1", "Z": "1"})),
        # It would go round for ever on |1>, which never comes, so the linear system is singular.
        ("M q -> m; COIN -> c; SET c and not m -> ok", "", ("1", {"I": "1", "Z": "1"})),
        ("R_Y(pi/3) q; M q -> ok", "", ("1", {"I": "1", "Z": "-1"})),
    ],
)
def test_loops_are_summed(attempt, prepare, expected):
    assert secret_side(retrying(attempt, prepare)) == expected


def spinning(program, **more):
    """A loop that has no sum, entered only if q is measured as 1."""
    transitions = {
        "test": step("a", "b", f"{program}; M q -> m"),
        "spin": step("b", "b", **{"if": "m"}),
        "leave": step("b", "c", label="left_{m}"),
        "escape": step("b", "d", **{"if": "m"}),
        "show": step("d", "c", "M q -> m", "late_{m}"),
    }
    return net("a", "true", transitions, **HELD, bits=["m"], **more)


def test_a_loop_is_refused_only_if_it_is_possible_and_something_behind_it_counts():
    assert secret_side(spinning("I q")) == ("1", {"I": "1", "Z": "1"})
    assert secret_side(spinning("H q"), observations=["left_0", "late_0"]) == ("1/2", {"I": "1", "Z": "1"})
    with pytest.raises(InputError, match="loop through spin has no finite sum"):
        verify(spinning("H q"), engine="paulis")


def test_weight_without_bound_may_meet_weight_that_counts_and_then_die():
    transitions = {
        "flip": step("a", "b", "X q"),
        "spin": step("b", "b"),
        "join": step("b", "c"),
        "skip": step("a", "c"),
        "show": step("c", "d", "M q -> m", "saw_{m}"),
    }
    model = net("a", "true", transitions, **HELD, bits=["m"])
    assert secret_side(model, observations="saw_0") == ("1", {"I": "1", "Z": "1"})


def test_a_loop_that_never_settles_is_named():
    assert "no run settles: the silent loop through attempt, again" in paulis(retrying("M q -> ok")).warnings[-1]


def measuring(program, **more):
    return net("a", "true", {"look": step("a", "b", program, CLICK)}, qubits=["q", "r"], bits=["m", "n"], **more)


@pytest.mark.parametrize(
    "program",
    [
        "COIN -> m",
        "R q; H q; M q -> m",
        "X_ERROR(0.1) q; M q -> m",
        "X_ERROR(0.01) q r; M q r -> m n; SET m or n -> m",  # invertible, though I does not outweigh the rest
        "X q; M q -> m",  # silent in some states, but not in this one
    ],
)
def test_settled_as_by_listing_states(program):
    ours, theirs = paulis(measuring(program)), verify(measuring(program))
    assert [(each.observation, each.secret.weight) for each in ours.observations] == [
        (each.observation, each.secret.weight) for each in theirs.observations
    ]


def test_silence_that_depends_on_the_state_is_named_where_it_matters():
    model = measuring("M q -> m", prepare="H q")
    with pytest.raises(LimitError, match="transition look can be silent in some states"):
        verify(model, engine="paulis")
    assert secret_side(model, observations="click")[0] == "1/2"


def repeating(program, prepare):
    transitions = {"tick": step("a", "a", f"{program}; M q -> m", "tick", **{"if": "not m"})}
    return net("a", "true", transitions, qubits=["q", "r", "s"], bits=["m"], prepare=prepare)


def test_observations_end_if_the_cycle_becomes_impossible():
    result = paulis(repeating("SWAP q r r s", "X s"))
    assert sorted(len(each.observation.events) for each in result.observations) == [0, 1, 2]
    with pytest.raises(InputError, match="infinitely many observations, because tick can"):
        verify(repeating("R_Y(pi/6) q", ""))


def test_a_cycle_is_judged_on_its_own_registers_where_they_follow_others():
    """The cycle's qubits take the columns of those that were left in |1>."""
    transitions = {
        "first": step("start", "used", "X u v"),
        "wait": step("used", "a"),
        "tick": step("a", "a", "SWAP q r; M q -> m", "tick", **{"if": "not m"}),
    }
    with pytest.raises(InputError, match="infinitely many observations, because tick can"):
        verify(net("start", "true", transitions, qubits=[*"uvqr"], bits=["m"]), engine="paulis")


def test_a_register_keeps_its_column_through_the_move_that_forgets_it_untouched():
    transitions = {
        "first": step("start", "a", "X u"),
        "use": step("a", "end", "H u", "other"),
        "skip": step("a", "b", "X v"),
        "read": step("b", "end", "M v", "done"),
    }
    model = net("start", "true", transitions, qubits=["u", "v"])
    assert str(longest(model, observations="done").witness) == "first; skip; read(1)"


def test_a_bit_never_takes_a_qubits_column():
    transitions = {
        "first": step("start", "a", "H u v w"),
        "wait": step("a", "b"),
        "read": step("b", "c", "X_ERROR(0.1) q; M q -> m", "saw_{m}"),
        "fix": step("c", "d", "X q if m"),
    }
    model = net("start", "true", transitions, qubits=[*"uvwq"], bits=["m"])
    assert str(longest(model, observations="saw_1").witness) == "first; wait; read(1,1); fix"


def test_only_prepare_starts_from_zeros():
    transitions = {"turn": step("a", "b", "H q"), "read": step("b", "c", "M q -> m", "saw_{m}")}
    model = net("a", "true", transitions, **HELD, bits=["m"], prepare="M q -> m")
    assert len(paulis(model).observations) == 3


def test_programs_have_one_form_only_if_they_differ_in_names_alone():
    texts = [
        *("X {0}", "RX {0}", "MX {0}", "MZ {0}", "MZ {0} -> {2}", "RZ {0}", "Z {0}", "CX {0} {1}", "X {0} {1}"),
        *("X {0}; X {1}", "X {0} if {2}", "X {0} if not {2}", "X {0} if false", "X {0} if {2} and {3}"),
        *("X {0} if {2} xor {3}", "X {0} {1} if {2}", "X {0} if {2}; X {1}", "X_ERROR(1/3) {0}", "X_ERROR(1/4) {0}"),
        *("Z_ERROR(1/3) {0}", "PAULI_CHANNEL_1(0, 1/3, 0) {0}", "MIX(1/3) {0}", "MIX(1/4) {0}", "MIX(1/3) {0} {1}"),
        *("AMPLITUDE_DAMP(1/3) {0}", "COIN(1) -> {2}", "COIN(1/3) -> {2}", "SET true -> {2}", "SET {3} -> {2}"),
        *("R_X(pi/4) {0}", "R_X(-pi/4) {0}", "R_Z(pi/4) {0}", "MPP XZ {0} {1}", "MPP ZX {0} {1}"),
    ]
    renamings = "qrmn", "rsnk"
    transitions = {
        f"{each}{k}": step("a", "b", text.format(*each)) for each in renamings for k, text in enumerate(texts)
    }
    model = net("a", "true", transitions, qubits=[*"qrs"], bits=[*"mnk"])
    forms = [
        form(Residual(each.name, each.program.instructions, [], {}), dict(zip(each.name[:4], range(4), strict=True)))
        for each in model.transitions
    ]
    assert len(set(forms)) == len(texts)
    assert forms[: len(texts)] == forms[len(texts) :]


@pytest.mark.parametrize("family", ["chain", "retries"])
def test_a_longer_line_compiles_no_more_programs(family, monkeypatch):
    made, make = [], CompiledProgram.__init__
    monkeypatch.setattr(CompiledProgram, "__init__", lambda *arguments: made.append(make(*arguments)))
    counts = []
    for size in 30, 90:
        verify(build(FAMILIES[family](size).model), engine="paulis")
        counts.append(len(made))
        made.clear()
    assert 0 < counts[1] <= counts[0] + 4


def test_a_witness_takes_the_rare_errors_that_its_path_needs():
    transitions = {
        "noise": step("a", "b", "DEPOLARIZE1(0.001) q r; MIX(0.1) s; H r"),
        "read": step("b", "c", "M q s -> m n; MX r -> k", "saw_{m}{n}{k}"),
    }
    model = net("a", "true", transitions, qubits=["q", "r", "s"], bits=["m", "n", "k"])
    assert str(longest(model, observations="saw_111").witness) == "noise(1,1,1); read(1,1,1)"


def test_a_witness_goes_round_a_loop_as_often_as_it_must():
    model = retrying("COIN -> ok; SWAP q r r s if not ok; T q; M q -> m; SET ok and m -> ok", "X s", qubits=[*"qrs"])
    assert str(longest(model).witness) == "attempt(ok=0); again; attempt(ok=0); again; attempt(ok=1); finish"


@pytest.mark.parametrize("label", ["saw_{m}", [{"if": "not m", "emit": "quiet"}]])
def test_a_witness_is_known_to_be_settled_without_listing_the_outcomes_of_what_follows(label):
    noisy = f"X_ERROR(0.1) {names('r', 18)}; M q -> m"
    model = net("a", "true", {"read": step("a", "b", noisy, label)}, qubits=["q", *names("r", 18).split()], bits=["m"])
    assert sorted(len(each.observation.events) for each in paulis(model).observations) == [0, 1]


def test_an_impossible_marking_brings_no_warning():
    transitions = {"test": step("a", "b", "M q -> m"), "fill": step("b", "full", **{"if": "m"})}
    assert not paulis(net("a full", "true", transitions, **HELD, bits=["m"])).warnings


@pytest.mark.parametrize("family", ["chain", "parallel", "retries", "repetition"])
def test_families_have_their_closed_forms(family):
    case = FAMILIES[family](7)
    assert has_leakage(case, paulis(build(case.model)).leakage.to_json())


@pytest.mark.parametrize(("flips", "robust", "hinted"), [(11, False, True), (11, True, False), (3, False, False)])
def test_the_progress_names_the_other_engine_where_noise_makes_many_states(flips, robust, hinted):
    statuses, spare = [], names("r", flips)
    model = choice(f"X_ERROR(0.1) {spare}; R {spare}", qubits=["q", *spare.split()])
    assert verify(model, robust=robust, progress=statuses.append).engine == "states"
    assert any("--engine paulis may be faster" in status for status in statuses) == hinted


def test_the_tool_prefers_states_and_falls_back():
    noisy = f"X_ERROR(0.1) {names('r', 4)}; " + "; ".join(f"CX r{i} q" for i in range(4))
    transitions = {
        "hidden": step("a", "b", noisy),
        "plain": step("a", "b"),
        "use": step("b", "c", f"I {names('r', 4)}"),
    }
    model = net("a", "fired(hidden)", transitions, qubits=["q", *names("r", 4).split()], attacker=["q"])
    listed, pulled = verify(model), verify(model, max_nodes=10)
    assert (listed.engine, pulled.engine, pulled.leakage) == ("states", "paulis", listed.leakage)
    for options in {"engine": "states"}, {"robust": True}:
        with pytest.raises(LimitError, match=r"past 10 nodes.*raise --max-nodes$"):
            verify(model, max_nodes=10, **options)


@pytest.mark.parametrize(
    ("program", "options", "message"),
    [
        ("T q", {"engine": "states"}, "only stabilizer models, and this one has T"),
        ("T q", {"robust": True}, "--robust looks at single configurations.*needs it for T"),
        ("X q", {"classical": True, "engine": "paulis"}, "--classical looks at single.*Use --engine states"),
    ],
)
def test_what_an_engine_cannot_do_is_explained(program, options, message):
    with pytest.raises(InputError, match=message):
        verify(choice(program), **options)


def test_limits_say_what_grew(monkeypatch):
    bits = names("b", 13).split()
    steering = net("a", " or ".join(bits), {"toss": step("a", "b", f"COIN -> {' '.join(bits)}")}, bits=bits)
    product = choice(f"COIN -> {' '.join(bits)}; X q if {' and '.join(bits)}", bits=bits)
    turning = retrying("R_Y(pi/3) q; COIN -> c; M q -> m if c; SET c and m -> ok")
    for model, limit, message in (
        (choice("", held=names("q", 11)), None, r"have 2\^22 Paulis"),
        (steering, None, "transition toss writes 13 bits"),
        (product, "strings.MAX_OPERATOR_TERMS", "pulled back to more than 1 terms"),
        (choice("T q"), "engine.MAX_TERMS", "takes more than 1 terms"),
        (turning, "recurrences.MAX_RECURRENCE", "loop through attempt, again needs a recurrence"),
        (repeating("SWAP q r r s", "X s"), "engine.MAX_PROBED_DEPTH", "cannot tell whether there is a longest"),
    ):
        with monkeypatch.context() as patch, pytest.raises(LimitError, match=message):
            if limit:
                patch.setattr(f"spoqpn_ref.pullback.{limit}", 1)
            verify(model, engine="paulis")


@pytest.mark.parametrize(("ratio", "finite"), [("0", True), ("99/100", True), ("1", False), ("3", False)])
def test_a_recurrence_decides_convergence(ratio, finite):
    terms = [{"a": Fraction(1, 2) ** k, "b": Fraction(ratio) ** k} for k in range(3)]
    terms = [{key: value for key, value in term.items() if value} for term in terms]
    relation = first_relation(terms, "it", Budget(1000, LimitError))
    assert converges(relation) is finite
    assert not finite or series(relation, terms) == {"a": 2, "b": 1 / (1 - Fraction(ratio))}


def test_numbers_that_grow_only_in_back_substitution_meet_the_limit():
    # x[i] = x[i + 1] / 7^50 and x[20] = 1: nothing flows, and nothing grows, until the last unknown is found.
    columns = {0: {}} | {i + 1: {i: Fraction(1, 7**50)} for i in range(20)}
    assert fixed_point({20: Fraction(1)}, columns, Budget(1000, LimitError))[0] == Fraction(1, 7**1000)
    with pytest.raises(LimitError):
        fixed_point({20: Fraction(1)}, columns, Budget(100, LimitError))
