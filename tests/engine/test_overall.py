"""The whole view, finished runs, probabilities, the attacker's bits and the log observer."""

import json
from fractions import Fraction

import numpy
import pytest

import spoqpn_ref
from spoqpn_ref import InputError, bundle, enforce, verify
from spoqpn_ref.cli import main
from spoqpn_ref.testing import assert_guess, assert_leakage, assert_opaque, assert_probability
from tests.support import audited, choice, net, step


def exact(distance):
    assert distance.lower == distance.upper
    return distance.lower


def key_in_the_log(**more):
    send = step("p", "", "COIN -> k; COIN(1e-6) -> e; SET k xor e -> e", "key_{e}")
    return net("p", "k", {"send": send}, bits=["k", "e"], **more)


def intercept_resend():
    transitions = {
        "alice": step("p0", "p1", "COIN -> k a; X q if k; H q if a"),
        "eve": step("p1", "p2", "COIN -> e; H q if e; M q -> r; H q if e"),
        "bob": step("p2", "", "COIN -> c; H q if c; M q -> b", "basis_{a}{c}"),
    }
    question = {"overall": True, "probabilities": {"error": {"of": "k xor b", "given": "not (a xor c)"}}}
    return net("p0", "k", transitions, qubits=["q"], bits=list("kaercb"), attacker=["e", "r"], verify=question)


def broadcast(parties, **question):
    ready = " ".join(f"r{i}" for i in range(parties))
    transitions = {"hidden": step("start", ready), "plain": step("start", ready)}
    transitions |= {f"say{i}": step(f"r{i}", "", f"COIN -> m{i}", f"p{i}_{{m{i}}}") for i in range(parties)}
    return net("start", "fired(hidden)", transitions, bits=[f"m{i}" for i in range(parties)], verify=question)


def test_intercept_resend_guesses_three_in_four_and_errs_in_one():
    result = audited(verify(intercept_resend()), zx=True)
    assert [exact(each) for each in vars(result.overall).values()] == [Fraction(1, 2), Fraction(3, 4), Fraction(1, 2)]
    assert exact(result.probabilities["error"]) == Fraction(1, 4)
    assert not result.opaque


def test_a_plain_pass_is_qualified_where_the_odds_give_the_secret_away():
    plain = audited(verify(key_in_the_log()))
    assert plain.opaque
    assert bundle(plain)["format"] == 1
    assert plain.to_json().keys() == {"opaque", "structurally_opaque", "epsilon", "leakage", "observations"}
    [warning] = plain.warnings
    assert "499999/500000" in warning
    assert "--overall" in warning
    assert not verify(key_in_the_log(), epsilon="499999/500000").warnings


@pytest.mark.parametrize(("epsilon", "opaque"), [("499999/500000", True), ("0.9999979999999999999999999", False)])
def test_the_overall_verdict_is_exact(epsilon, opaque):
    assert audited(verify(key_in_the_log(), overall=True, epsilon=epsilon)).opaque is opaque


def test_a_pad_does_not_leak_before_its_message_is_drawn():
    transitions = {"open": step("a", "b", "", "open"), "send": step("b", "", "COIN -> m k; SET m xor k -> k", "c_{k}")}
    pad = net("a", "not m", transitions, bits=["m", "k"])
    assert exact(verify(pad).leakage) == 1
    assert exact(audited(verify(pad, finished=True)).leakage) == 0
    assert exact(audited(verify(pad, overall=True)).overall.guess) == Fraction(1, 2)


def test_a_sum_of_irrationals_is_enclosed_and_compared_exactly():
    transitions = {
        "hidden": step("start", "", "COIN(1/3) -> b; H q; S q if b; X_ERROR(0.2) q", "log_{b}"),
        "plain": step("start", "", "COIN -> b; H q if b", "log_{b}"),
    }
    model = net("start", "fired(hidden)", transitions, qubits=["q"], attacker=["q"], bits=["b"])
    leakage = audited(verify(model, overall=True)).overall.leakage
    # The Bloch vectors differ by (2/3, 0, -1/2) and by (-1/2, 1/5, 0).
    assert float(leakage) == pytest.approx((5 / 6 + (1 / 4 + 1 / 25) ** 0.5) / 2)
    for epsilon, opaque in (leakage.narrower().lower, False), (leakage.narrower().upper, True):
        assert audited(verify(model, overall=True, epsilon=epsilon)).opaque is opaque


def test_with_one_observation_the_overall_leakage_is_its_own():
    result = audited(verify(choice("H q; X_ERROR(0.2) q", "Y_ERROR(0.1) q"), overall=True))
    assert result.overall.leakage == result.leakage


@pytest.mark.parametrize(("secret", "leakage"), [("true", 1), ("false", 0)])
def test_one_side_alone(secret, leakage):
    whole = audited(verify(net("a", secret, {"go": step("a", "", "", "go")}), overall=True)).overall
    assert (exact(whole.leakage), exact(whole.guess), exact(whole.prior)) == (leakage, 1, 1)


@pytest.mark.parametrize("depth", [None, 8, 20])
def test_finished_runs_need_no_interleaving(depth):
    result = audited(verify(broadcast(8), finished=True, depth=depth))
    assert len(result.observations) == 2**8
    assert len(result.graph.nodes) < 2 * 2 * 2**8
    assert not result.warnings


def test_a_depth_that_cuts_concurrent_events_is_warned_of():
    result = audited(verify(broadcast(3), finished=True, depth=2))
    assert len(result.observations) == 3 * 4
    assert any("cuts through concurrent events" in warning for warning in result.warnings)
    assert not verify(broadcast(3), finished=True, depth=2, observer="log").warnings


def test_listed_observations_count_unfinished():
    model = broadcast(2, overall=True, observations=["p0_1"])
    assert exact(audited(verify(model)).overall.leakage) == 0
    assert len(verify(model, depth=2).observations) == 4
    with pytest.raises(InputError, match=r'can end a finished run: "p0_1"\. These can: '):
        verify(model, finished=True)


def test_a_run_that_two_listed_observations_count_is_warned_of():
    [warning] = verify(key_in_the_log(), overall=True, observations=["", "key_0", "key_1"]).warnings
    assert "counts again" in warning
    assert not verify(key_in_the_log(), overall=True, observations=["key_0", "key_1"]).warnings


def test_every_depth_is_not_advised_where_it_would_be_refused():
    with pytest.raises(InputError, match="infinitely many") as caught:
        verify(net("a", "a", {"tick": step("a", "a", "", "tick")}), overall=True)
    assert "--depth all" not in str(caught.value)


def test_what_has_no_answer_is_bad_input():
    with pytest.raises(InputError, match="nothing counts"):
        verify(net("a", "a", {"spin": step("a", "a")}), overall=True)
    with pytest.raises(InputError, match="probability `odd` is given `k and not k`"):
        verify(key_in_the_log(), probabilities={"odd": '{ of = "e", given = "k and not k" }'})
    with pytest.raises(InputError, match="does not go with"):
        verify(key_in_the_log(), overall=True, classical=True)


def test_the_classical_question_replaces_a_models_overall_one():
    assert audited(verify(key_in_the_log(verify={"overall": True}), classical=True)).opaque


def test_a_probability_may_ask_what_fired():
    model = choice("", "", verify={"probabilities": {"plain": "fired(plain) and end"}})
    assert exact(audited(verify(model)).probabilities["plain"]) == Fraction(1, 2)


def test_an_attackers_bit_has_its_letter():
    model = choice("SET true -> b; H q", held="q", bits=["b"], attacker=["b", "q"])
    [verdict] = audited(verify(model), zx=True).observations
    assert [set(term.stabilizers) for term in verdict.secret.state] == [{"-ZI", "+IX"}]


def test_a_log_hides_what_only_the_causal_order_shows():
    transitions = {
        "apart": step("start", "a b"),
        "say_a": step("a", "", "", "x"),
        "say_b": step("b", "", "", "y"),
        "row": step("start", "c", "", "x"),
        "then": step("c", "done", "", "y"),
    }
    model = net("start", "done", transitions)
    assert not verify(model).opaque
    logged = audited(verify(model, observer="log"))
    assert logged.opaque
    assert {each.observation.events for each in logged.observations} >= {("x", "y"), ("y", "x")}
    assert not any("dependent" in warning for warning in logged.warnings)


def test_seven_photons_shrink_on_their_coefficients():
    held = " ".join(f"q{i}" for i in range(7))
    random_states = "; ".join(f"COIN -> a; H q{i} if a" for i in range(7))
    keys = f"X_ERROR(0.5) {held}; {random_states}; SET false -> a"
    result = audited(verify(choice(keys, f"MIX {held}", held=held, bits=["a"])))
    assert exact(result.leakage) == 0
    assert bundle(result, zx=False)["format"] == 2


class TestRepairs:
    def test_a_mask_is_tuned_to_the_whole_view(self):
        transitions = {
            "hidden": step("start", "", "COIN -> b; X q if b", "log_{b}"),
            "plain": step("start", "", "COIN -> b", "log_{b}"),
        }
        masks = {"masks": {"mix": {"do": "MIX q", "tunable": True}}}
        model = net("start", "fired(hidden)", transitions, qubits=["q"], attacker=["q"], bits=["b"], enforce=masks)
        repair = audited(enforce(model, overall=True, epsilon="1/10", probabilities={"heads": "b"}))
        assert repair.policy.masks == (("mix", Fraction(4, 5)),)
        assert [(each.violation, exact(each.leakage)) for each in repair.rounds] == [(None, Fraction(1, 2))]
        assert enforce(model, epsilon="1/10").policy.masks == (("mix", Fraction(9, 10)),)

    def test_a_public_run_may_be_what_gives_the_odds_away(self):
        transitions = {name: step("start", "", "", label) for name, label in [("s", "x"), ("p", "x"), ("odd", "y")]}
        model = net("start", "fired(s)", transitions, enforce={"controllable": {"odd": 1, "s": 5}})
        assert audited(enforce(model, overall=True)).policy.disable == ("odd",)

    def test_a_policy_that_leaves_no_answer_is_no_repair(self):
        transitions = {"s": step("start", "", "", "x"), "p": step("start", "", "", "y")}
        model = net("start", "fired(s)", transitions, enforce={"controllable": {"s": 1}})
        repair = enforce(model, overall=True, probabilities={"sure": {"of": "true", "given": "fired(s)"}})
        assert not repair.found
        assert "no answer" in repair.reason

    def test_rounds_on_finished_runs_and_at_the_depth(self):
        repeater = spoqpn_ref.loads(spoqpn_ref.examples.text("repeater"))
        assert audited(enforce(repeater, finished=True, depth=3)).policy.disable == ("reject",)


def test_assertions_follow_the_question():
    model = intercept_resend()
    assert_guess(model, "3/4")
    assert_probability(model, "error", 0.25)
    assert_leakage(key_in_the_log(), 0.999998, overall=True)
    with pytest.raises(AssertionError, match="overall: the leakage is 1/2, and the best guess 3/4"):
        assert_opaque(model)
    with pytest.raises(AssertionError, match=r"is 3/4, not 0.8"):
        assert_guess(model, 0.8)
    with pytest.raises(InputError, match="did you mean `error`"):
        assert_probability(model, "eror", 0)


def test_a_models_own_question_can_be_switched_off(tmp_path, capsys):
    (path := tmp_path / "model.json").write_text(intercept_resend().source.text)
    main(["verify", str(path), "--no-overall", "--no-probabilities", "--json"])
    assert json.loads(capsys.readouterr().out) == verify(intercept_resend(), overall=False, probabilities={}).to_json()


def test_a_depth_may_come_from_numpy():
    assert verify(intercept_resend(), depth=numpy.int64(1)).question.depth == 1


def test_a_counter_out_of_its_range_is_bad_input_only_in_a_run_that_can_happen():
    def laps(program):
        steps = {"lap": step("a", "a", f"{program}; M q -> m; SET laps + count(m) -> laps", "x")}
        return net("a", "laps > 0", steps, qubits="q", bits="m", counters={"laps": "0..2"})

    for engine in "states", "paulis":
        assert verify(laps("R q"), depth=4, engine=engine).opaque
        with pytest.raises(InputError, match=r"(?s)laps.*0\.\.2.*lap"):
            verify(laps("RX q"), depth=4, engine=engine)
