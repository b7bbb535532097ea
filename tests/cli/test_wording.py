"""What the terminal says must be true, and must not suggest more than was proved."""

import pytest

from spoqpn_ref import enforce, examples, loads, verify
from spoqpn_ref.terminal import console, repairs, verdicts, witnesses
from tests.support import choice, net, step

KEY_IN_THE_LOG = net(
    "p", "k", {"send": step("p", "", "COIN -> k; COIN(1e-6) -> e; SET k xor e -> e", "key_{e}")}, bits=["k", "e"]
)
WEARING = net(
    "start",
    "noisy",
    {
        "hidden": step("start", "noisy"),
        "plain": step("start", "quiet"),
        "wear": step("noisy", "noisy", "X_ERROR(0.1) q", "tick"),
        "rest": step("quiet", "quiet", "", "tick"),
    },
    qubits="q",
    attacker="q",
)
REPEATER = loads(examples.text("repeater"))


def shown(model, **question):
    """With single spaces, so that no test depends on the widths of columns."""
    text = verdicts.describe(verify(model, **question), console.Style())
    return "\n".join(" ".join(line.split()) for line in text.splitlines())


def test_a_pass_shows_the_odds_that_it_ignores():
    text = shown(KEY_IN_THE_LOG)
    assert "(caveat: odds)\n! odds the odds of the logs alone give an overall leakage of 499999/500000" in text
    assert "guess at even odds odds of secret observation\nok 0 1/2 999999:1 key_1\nok 0 1/2 1:999999 key_0" in text


def test_an_overall_verdict_passes_no_single_log():
    text = shown(KEY_IN_THE_LOG, overall=True, probabilities={"lie": {"of": "k xor e", "given": "k"}})
    assert "NOT OPAQUE, overall leakage 499999/500000 > epsilon 0" in text
    assert "right with probability 999999/1000000, against 1/2 with nothing seen" in text
    assert "P(lie) 1/1000000, the chance of k xor e, given k" in text
    assert "\n999999/1000000 1/1000000 999999:1 key_1" in text and "ok" not in text


def test_among_ties_an_observation_with_events_is_shown():
    model = net("s", "fired(a)", {"a": step("s", "t"), "b": step("s", "t"), "send": step("t", "", "", "sent")})
    assert verify(model).observations[0].observation.events == ()
    assert "Worst: sent" in shown(model)


def test_a_verdict_to_a_depth_says_so_and_points_further():
    text = shown(WEARING, depth=2, epsilon=1)
    assert "OPAQUE up to depth 2, leakage 9/50" in text and "--depth all judges every one" in text
    assert "--depth all" not in shown(WEARING, depth=2, overall=True)
    assert "longer observations" not in shown(KEY_IN_THE_LOG, depth=2)
    assert "longer observations" in shown(KEY_IN_THE_LOG, depth=0)  # a net without a cycle can be cut too


def test_every_depth_names_what_decided():
    text = shown(WEARING, depth="all", epsilon="0.4")
    assert "NOT OPAQUE, leakage between 325089/781250 and 1, above epsilon 2/5" in text
    assert "method a violation, with 8 events" in text
    assert "Shortest violation found: tick^8" in text and "run plain; rest × 8" in text
    assert "CLASSICALLY OPAQUE at every depth" in (text := shown(WEARING, depth="all", classical=True))
    assert "method sets: " in text
    assert "how likely each log is on each side was not judged" in shown(KEY_IN_THE_LOG, depth="all")


def test_the_worst_found_is_not_a_shorter_one_that_must_stay_observable():
    transitions = {
        "hidden": step("start", "noisy", "", "a"),
        "plain": step("start", "quiet", "", "a"),
        "wear": step("noisy", "", "X_ERROR(0.1) q", "b"),
        "rest": step("quiet", "", "", "b"),
    }
    model = net("start", "fired(hidden)", transitions, qubits="q", attacker="q", enforce={"must_observe": ["a"]})
    closed_loop = enforce(model, depth="all", epsilon="1/2").closed_loop
    assert "Worst found: a; b" in verdicts.describe(closed_loop, console.Style())


def test_nothing_judged_is_no_bare_pass():
    model = net("p", "p", {"wait": step("p", "p", weight="1/2")})
    assert "NOTHING JUDGED" in shown(model) and "OPAQUE" not in shown(model)
    assert "NOTHING JUDGED" in repairs.describe(enforce(model), console.Style())


@pytest.mark.parametrize(
    ("program", "named"),
    [
        ("COIN(1) -> a; COIN(0) -> b", "hidden: a=1 b=0"),
        ("DEPOLARIZE1(0.1) q; X_ERROR(1) r; M r", "hidden: X_error(r) MZ(r)=1"),
        ("PAULI_CHANNEL_1(0, 1, 0) q; MIX q r", "hidden: Y_error(q) mixed(q,r)"),
        ("SET true -> a; M r -> a if not a; X q; M q -> b if a", "hidden: b=1"),
        ("X_ERROR(1) r; M q q q q q r q q q q", "hidden: X_error(r) MZ(r)=1 (9 outcomes are 0)"),
        ("X q", "hidden"),
    ],
)
def test_a_witness_names_its_outcomes(program, named):
    model = choice(program, held="q r", bits=["a", "b"])
    assert witnesses.describe(model, verify(model).observations[0].secret.witness) == named


def test_the_attackers_bits_are_shown_by_their_values():
    model = choice("X r; M r -> note; H q", held="q r", bits="note", attacker=["q", "note"])
    assert "posterior note=1 |+><+|" in shown(model)


def test_the_paulis_engine_shows_what_steers_a_run_and_expectation_values():
    program = "R_Y(pi/4) q; M q -> m; H q; T q"
    model = net("p", "m", {"send": step("p", "", program, "sent")}, qubits="q", bits="m", attacker="q")
    text = shown(model, finished=True)
    assert "engine paulis" in text and "≈ 1:5.82843 sent" in text
    assert "run send: m=1\nweight (2 - √2)/4\nposterior <X> = -√2/2\n<Y> = -√2/2" in text


def test_a_round_of_an_overall_repair_is_about_the_whole_view():
    text = repairs.describe(enforce(REPEATER, overall=True), console.Style())
    assert "REPAIRED, overall leakage 1/2 before and 1/20 after" in text
    assert "Round 1: the whole view leaks 1/2" in text


@pytest.mark.parametrize("command", ["verify", "enforce", "check"])
def test_a_constant_is_set_and_shown(run, folder, command):
    (folder / "m.toml").write_text('constants = { n = 1 }\nplaces = "p[1..n]"\nmarked = "p[1]"\nsecret = "false"\n')
    assert "constants  n = 3" in run(command, "m.toml", "--set", "n=3").out
    assert "takes a name, = and a value" in run(command, "m.toml", "--set", "n").err
