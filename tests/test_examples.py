"""Each example against a published value, or one derived on paper."""

import re
from fractions import Fraction
from itertools import combinations
from math import comb

import pytest

import spoqpn_ref
from spoqpn_ref import examples
from spoqpn_ref.errors import InputError
from spoqpn_ref.language.observations import show
from spoqpn_ref.language.reader import loads
from spoqpn_ref.parametric.points import Point
from tests.support import ROOT, audited

PAGE = (ROOT / "docs" / "examples.md").read_text(encoding="utf-8")
ROWS = re.findall(r"(?m)^\| `([\w-]+)([^`]*)` \|(.*)\| (.*) \|$", PAGE)


def verify(name, edits=(), **question):
    text = examples.text(name)
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    return spoqpn_ref.verify(loads(text), **question)


def exact(distance):
    assert distance.lower == distance.upper
    return distance.lower


def is_root_of(distance, square):
    return distance.lower**2 < square < distance.upper**2 and distance.upper - distance.lower <= Fraction(1, 10**15)


def leakages(result):
    return {show(verdict.observation): exact(verdict.leakage) for verdict in result.observations}


def swept(name, grid, **constants):
    """Each point's values of the grid, and its numbers."""
    points = spoqpn_ref.sweep(loads(examples.text(name), constants=constants), grid).points
    assert all(point.numbers for point in points)
    return [(*point.constants.values(), point.numbers) for point in points]


def test_every_example_is_named_described_and_in_the_table():
    assert {row[0] for row in ROWS} == examples.names().keys()
    for name, summary in examples.names().items():
        assert loads(examples.text(name)).name == name
        assert examples.text(name).startswith(f"# {summary}\n")


@pytest.mark.parametrize(("name", "options", "middle", "values"), ROWS, ids=[row[0] + row[1] for row in ROWS])
def test_the_table_has_the_audited_values(name, options, middle, values):
    model = loads(examples.text(name), constants=dict(re.findall(r"--set (\w+)=(\S+)", options)))
    formal = name != "endless-repeater"
    if "`enforce`" in middle:
        result = audited(spoqpn_ref.enforce(model), formal=formal).closed_loop
    else:
        result = audited(spoqpn_ref.verify(model), formal=formal)
    assert set(values.split("; ")) <= {f"{title} {number}" for title, number in Point.of({}, result).numbers.items()}
    assert result.warnings == ()


@pytest.mark.parametrize(
    ("name", "message"),
    [("repeter", "did you mean `repeater`"), ("../../pyproject", "there is no example `../../pyproject`")],
)
def test_an_unknown_example_gets_a_suggestion(name, message):
    with pytest.raises(InputError, match=message):
        examples.text(name)


def test_repeater_leaks_the_distance_of_the_mixed_state_from_zero():
    # I/2 - |0><0| has the eigenvalues ±1/2.
    result = verify("repeater")
    assert (exact(result.leakage), result.opaque, result.structurally_opaque) == (Fraction(1, 2), False, True)


@pytest.mark.parametrize(("strength", "opaque"), [(Fraction(9, 10), True), (Fraction(899_999, 1_000_000), False)])
def test_repeater_is_repaired_from_strength_nine_tenths(strength, opaque):
    # Depolarizing scales the difference of the posteriors by 1 - strength.
    result = verify("repeater", policy={"masks": {"depolarize": strength}})
    assert (exact(result.leakage), result.opaque) == ((1 - strength) / 2, opaque)


def test_private_teleportation_leaks_nothing_until_it_is_corrected():
    # Nothing that Alice does changes Bob's reduced state.
    assert leakages(verify("teleport-private")) == {"": 0, "sent": 0}
    assert is_root_of(verify("teleport-private", stop_before=[]).leakage, Fraction(1, 2))


def test_announced_teleportation_leaks_the_distance_of_the_payloads():
    # A known Pauli keeps the distance of two pure states, which is the root of 1 - |<0|+>|² = 1/2.
    announced = [verdict for verdict in verify("teleport-announced").observations if verdict.observation.events]
    assert sorted(show(verdict.observation) for verdict in announced) == ["sent_00", "sent_01", "sent_10", "sent_11"]
    assert all(is_root_of(verdict.leakage, Fraction(1, 2)) for verdict in announced)


def test_bb84_hides_the_basis_only_while_the_key_bit_is_fair_and_unknown():
    # The Bloch vectors are (1 - 2p) z and (1 - 2p) x, and the leakage is half their distance.
    [verdict] = verify("bb84", robust=True).observations
    assert exact(verdict.leakage) == 0
    assert is_root_of(verdict.robust, Fraction(1, 2))
    biased = verify("bb84", [("COIN -> key", "COIN(0.4) -> key")])
    assert is_root_of(biased.leakage, (1 - 2 * Fraction(2, 5)) ** 2 / 2)


@pytest.mark.parametrize("shares", list(combinations(range(1, 6), 3)))
def test_any_two_shares_learn_nothing_and_any_three_everything(shares):
    # The code has distance 3, so two shares are maximally mixed and the other three recover the orthogonal inputs.
    edits = [(f"s{old} loot{i}", f"s{new} loot{i}") for i, old, new in zip((1, 2, 3), (1, 2, 4), shares, strict=True)]
    expected = {"": 0, "dealt": 0, "dealt; stolen": 0, "dealt; stolen^2": 0, "dealt; stolen^3": 1}
    assert leakages(verify("secret-sharing", edits)) == expected


def test_broadcast_is_anonymous_over_a_ghz_state():
    # Z on any qubit gives |0000> - |1111>. Each of the three parties has announced 0, 1 or nothing yet.
    result = verify("anonymous-broadcast")
    assert list(leakages(result).values()) == [0] * 3**3
    for verdict in result.observations:
        assert verdict.observation.order == ()
        assert verdict.secret.weight == Fraction(1, 2 ** len(verdict.observation.events))
        assert verdict.public.weight == 2 * verdict.secret.weight


def test_broadcast_without_entanglement_names_the_sender():
    result = verify("anonymous-broadcast", [("H a; CX a b  a c  a e", "H a b c e")], observations="alice_1")
    assert not result.structurally_opaque


def test_heralded_link_leaks_the_sum_of_a_geometric_series():
    # k retries have probability s (1 - s)^k and leave <X> = λ^k.
    success, shrink = Fraction(1, 10), 1 - 2 * Fraction(1, 100)
    ratio = (1 - success) * shrink
    mean_x = success * ratio / (1 - ratio) / (1 - success)
    result = verify("heralded-link")
    assert exact(result.leakage) == (1 - mean_x) / 2 == Fraction(5, 59)
    assert result.opaque


def test_purification_leaks_the_distance_of_two_bell_mixtures():
    # A pair is its error (bit flip, phase flip). A round keeps pairs whose bit flips agree, and adds the phase flips.
    raw = {(0, 0): Fraction(7, 10), **dict.fromkeys([(0, 1), (1, 0), (1, 1)], Fraction(1, 10))}
    kept = {(x, z): sum(raw[x, first] * raw[x, first ^ z] for first in (0, 1)) for x, z in raw}
    success = sum(kept.values())
    distance = sum(abs(kept[error] / success - raw[error]) for error in raw) / 2
    [verdict] = verify("purification").observations
    assert exact(verdict.leakage) == distance == Fraction(12, 85)
    assert verdict.secret.weight == success == Fraction(17, 25)
    assert not verify("purification", observations="discarded").structurally_opaque


def test_the_best_attack_follows_the_published_curve():
    for d, numbers in swept("best-attack", {"D": "0..0.5:0.125"}):
        above_half = [bound - Fraction(1, 2) for bound in (numbers["guess"].lower, numbers["guess"].upper)]
        assert above_half[0] ** 2 <= d * (1 - d) <= above_half[1] ** 2
        assert exact(numbers["P(error)"]) == d


def test_partial_interception_scales_both_the_gain_and_the_errors():
    for tapped, numbers in swept("intercept-resend", {"tapped": "0,0.4"}):
        assert (exact(numbers["guess"]), exact(numbers["P(error)"])) == (Fraction(1, 2) + tapped / 4, tapped / 4)


def test_without_the_random_flip_the_server_holds_the_clients_angle():
    # Eight angles average to I/2, so the seven others are (8 I/2 - |+><+|)/7: a Bloch vector of -1/7 against 1.
    [(_, numbers)] = swept("blind-computation", {"flip": 0})
    assert exact(numbers["overall leakage"]) == Fraction(4, 7)


def test_a_cheating_bob_wins_with_the_states_own_bias():
    assert all(exact(numbers["guess"]) == a for a, numbers in swept("coin-flipping", {"a": "0.5,0.7"}))


def test_only_a_broken_source_names_the_sender():
    for n, p, broken, numbers in swept("noisy-broadcast", {"n": "2,3", "p": "0,0.1", "broken": "0,0.3"}):
        assert exact(numbers["overall leakage"]) == broken * (1 - 2 * p)
        assert exact(numbers["P(garbled)"]) == (1 - (1 - 2 * p) ** n) / 2


def test_a_cut_off_bounds_the_age_of_the_memory():
    def mean_x(up, p, cutoff):
        ages = {age: (1 - up) ** age for age in range(1, int(cutoff) + 1)}
        return sum(weight * (1 - 2 * p) ** age for age, weight in ages.items()) / sum(ages.values())

    idle, busy, p = Fraction(1, 5), Fraction(1, 50), Fraction(1, 200)
    for cutoff, numbers in swept("cut-off", {"cutoff": "1,2,12"}):
        assert exact(numbers["leakage"]) == (mean_x(idle, p, cutoff) - mean_x(busy, p, cutoff)) / 2
        assert exact(numbers["P(discarded)"]) == ((1 - idle) ** cutoff + (1 - busy) ** cutoff) / 2


def test_a_chain_with_a_cut_off_of_one_slot_leaks_by_how_often_a_pair_waits():
    def intact(first, second):
        """Over the states (none up, only the first, only the second), each of which lasts one slot."""
        waits = [first * (1 - second), second * (1 - first)]
        # A pair that has waited is discarded in the next slot, which is then a fresh start.
        late = waits[0] * second + waits[1] * first
        return (first * second + late * Fraction(19, 20)) / (first * second + late)

    [(_, numbers)] = swept("cut-off-chain", {"n": 2}, cutoff=1)
    idle, busy = Fraction(1, 2), Fraction(1, 4)
    assert exact(numbers["leakage"]) == Fraction(3, 4) * abs(intact(idle, idle) - intact(busy, idle))


def test_a_forgery_succeeds_with_a_binomial_tail():
    for t, numbers in swept("wiesner-money", {"t": "0,2"}, n=6):
        assert exact(numbers["P(forged)"]) == Fraction(
            sum(comb(6, k) * 3**k * 5 ** (6 - k) for k in range(int(t) + 1)), 8**6
        )


def test_only_uneven_noise_names_the_sender_over_a_w_state():
    for n, p, numbers in swept("w-transmission", {"n": "3,5", "p": "0,0.3"}):
        assert exact(numbers["identify guess"]) == (1 + 2 * p / n) / (n - 1)


def test_a_route_is_named_by_a_bell_measurement():
    for n, numbers in swept("which-route", {"n": "1,3"}):
        shortest, longest = ((1 + 3 * Fraction(9, 10) ** hops) / 4 for hops in (1, n))
        assert exact(numbers["identify guess"]) == (1 + shortest - longest) / n


def test_a_switch_serves_you_at_a_uniform_place_among_those_who_ask():
    def mean_x(others):
        return sum(Fraction(4, 5) ** before for before in range(others + 1)) / (others + 1)

    for n, numbers in swept("switch", {"n": "2,4"}):
        rest = int(n) - 2
        gap = sum(comb(rest, k) * (mean_x(k) - mean_x(k + 1)) for k in range(rest + 1)) / 2**rest
        assert exact(numbers["overall leakage"]) == gap / 2
        assert exact(numbers["P(first)"]) == (2**n - 1) / (n * 2 ** (n - 1))


def test_a_syndrome_log_tells_more_with_each_round():
    # A quiet round either keeps 111, or turns it into 000, after which all are quiet.
    [(_, gamma, first), (_, _, second)] = swept("syndrome-log", {"rounds": "1,2", "gamma": 0.1})
    alarm = 3 * gamma * (1 - gamma)
    assert exact(first["overall leakage"]) == alarm
    assert exact(second["overall leakage"]) == alarm * (1 + (1 - gamma) ** 3)


def test_the_endless_repeater_needs_both_parts_of_its_repair():
    repair = spoqpn_ref.enforce(loads(examples.text("endless-repeater")))
    assert repair.policy.to_json() == {"disable": ["reject"], "masks": {"depolarize": "9/10"}}
    assert repair.closed_loop.opaque and not repair.before.opaque
