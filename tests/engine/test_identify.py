"""The attacker's best chance of naming a value."""

import json
import pickle
from fractions import Fraction

import pytest

from spoqpn_ref import InputError, LimitError, build, enforce, examples, verify
from spoqpn_ref.cli import main
from spoqpn_ref.testing import assert_identify
from spoqpn_ref.verification.oversized import refuse_oversized_key
from tests.support import audited, net, step

ENGINES = ["states", "paulis"]


def sending(program, label="sent", **more):
    """Two fair bits, of which the attacker learns a label and the qubit q."""
    table = {"places": "a", "marked": "a", "qubits": "q", "bits": "k[1..2]", "attacker": "q"}
    transitions = {"send": step("a", "", f"COIN -> k[1..2]; {program}", label)}
    return build(table | {"transitions": transitions, "verify": {"identify": "k[1..2]"}} | more)


@pytest.mark.parametrize("engine", ENGINES)
def test_commuting_states_give_an_exact_guess_and_its_table(engine):
    model = sending("X q if k[1]; X_ERROR(1/10) q", "sent_{k[2]}")
    found = audited(verify(model, engine=engine)).identify
    assert (str(found.guess), str(found.prior), round(found.bits, 3)) == ("9/10", "1/4", 1.848)
    assert found.table[0, 1] == {(0, 1): Fraction(9, 40), (1, 1): Fraction(1, 40)}


@pytest.mark.parametrize("engine", ENGINES)
def test_one_qubit_names_one_of_the_four_bb84_states_half_the_time(engine):
    result = assert_identify(sending("X q if k[1]; H q if k[2]"), "1/2", tolerance="1e-6", engine=engine, strict=True)
    assert audited(result).opaque is None and pickle.loads(pickle.dumps(result)) == result


def test_the_evidence_follows_the_observations_as_the_result_sorts_them():
    program = "COIN(1/3) -> late; X q if k[1]; H q if k[2] and late"
    label = [{"if": "late", "emit": "z"}, {"emit": "a"}]
    model = sending(program, label, bits=["k[1..2]", "late"], secret="k[2]")
    first, second = audited(verify(model, epsilon=1)).identify.evidence()
    assert (first is None) != (second is None)


def test_the_verdict_is_not_affected():
    model = sending("X q if k[1]", secret="k[2]")
    assert verify(model).opaque and str(verify(model).identify.guess) == "1/2"
    assert verify(model, identify=[]).identify is None


def test_a_race_needs_the_scheduler_for_the_prior_to_be_a_chance():
    steps = {"ask": step("free one", "free", **{"if": "k"}), "other": step("free two", "free")}
    model = net("free one two", "false", steps, bits="k", prepare="COIN -> k", verify={"identify": "k"})
    weighed, drawn = verify(model), audited(verify(model, scheduler="random"))
    assert str(weighed.identify.prior) == "2/3" and "choices" in [caveat.name for caveat in weighed.caveats]
    assert str(drawn.identify.prior) == "1/2"


def test_a_repairs_masks_act_before_the_attacker_measures():
    model = sending("X q if k[1]", secret="k[1]", enforce={"masks": {"mix": {"do": "MIX q", "tunable": True}}})
    repair = audited(enforce(model, epsilon="1/2"))
    assert [str(each.identify.guess) for each in (repair.before, repair.closed_loop)] == ["1/2", "3/8"]


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ({"identify": "q"}, "`q` is a qubit, not a bit"),
        ({"identify": ["k_1", "k[1]"]}, "listed twice"),
        ({"identify": "k_1", "classical": True}, "at no weight"),
        ({"depth": "all"}, "does not combine with identify"),
    ],
)
def test_a_bad_question_is_refused(question, message):
    with pytest.raises(InputError, match=message):
        verify(sending("", secret="k[1]"), **question)


def test_too_many_values_are_refused_before_their_states_are_written_out():
    coding = "; ".join(f"X q_{i} if k_{i}; H q_{i} if b_{i}" for i in range(1, 5))
    registers = {"qubits": "q[1..4]", "attacker": "q[1..4]", "bits": ["k[1..4]", "b[1..4]"]}
    model, statuses = sending(f"COIN -> k[3..4] b[1..4]; {coding}", **registers), []
    with pytest.raises(LimitError, match=r"^the best measurement is among 256 values, in 2\^0 blocks of size 2\^4"):
        verify(model, identify=registers["bits"], progress=statuses.append)
    assert statuses and not any("best measurement" in status for status in statuses)


def long_key(coding, **steps):
    """Eleven fair bits, and two qubits that the attacker holds."""
    toss = step("a", "b", f"COIN -> k[1..11]; {coding}")
    registers = {"qubits": ["q", "r"], "attacker": ["q", "r"], "bits": "k[1..11]"}
    return net("a", "false", {"toss": toss, **steps}, verify={"identify": "k[1..11]"}, **registers)


def test_a_key_that_the_text_shows_to_be_too_long_is_refused_before_the_search():
    statuses = []
    with pytest.raises(LimitError, match="among 2,048 values"):
        verify(long_key("X q if k_1; H q if k_3; X r if k_5; H r if k_7"), progress=statuses.append)
    assert not statuses


def test_a_long_key_is_not_refused_if_its_states_commute_or_a_run_may_show_some_of_it():
    show = step("b", "", "", "saw_{k_2}")
    for model in long_key("X q if k_1; X r if k_3"), long_key("X q if k_1; H q if k_3; H r if k_7; X r", show=show):
        assert refuse_oversized_key(model, model.question) is None


def test_a_wrong_expectation_fails():
    with pytest.raises(AssertionError, match="the best guess of k_1, k_2 in model is 1/2, not 1/4"):
        assert_identify(sending("X q if k[1]"), "1/4")
    with pytest.raises(AssertionError, match="known only to 1e-6"):
        assert_identify(sending("R_Y(pi/4) q; X q if k[1]; Z q if k[2]"), "1/2")


def test_the_command_says_how_to_give_several_names(tmp_path, capsys):
    (model := tmp_path / "route.toml").write_text(examples.text("which-route"), encoding="utf-8")
    assert main(["verify", str(model), "--identify", "a,b"]) == 2
    assert "repeat the option" in capsys.readouterr().err


def test_the_command_shows_the_guess_the_bits_and_the_table(tmp_path, capsys):
    model, page = tmp_path / "route.toml", tmp_path / "page.html"
    model.write_text(examples.text("which-route"), encoding="utf-8")
    assert main(["verify", str(model), "--set", "n=2", "--set", "p=1/2", "--report", str(page)]) == 0
    out = capsys.readouterr().out
    assert "route: right with probability 19/32, against 1/2 with nothing seen; min-entropy leakage 0.2479 bits" in out
    assert "guessed" in page.read_text(encoding="utf-8")
    main(["verify", str(model), "--json"])
    assert json.loads(capsys.readouterr().out).keys() == {"identify", "observations"}
