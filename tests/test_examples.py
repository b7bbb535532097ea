"""Each example against a value derived on paper."""

from fractions import Fraction
from itertools import combinations

import pytest

import spoqpn_ref
from spoqpn_ref import examples
from spoqpn_ref.errors import InputError
from spoqpn_ref.language.observations import show
from spoqpn_ref.language.reader import loads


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


@pytest.mark.parametrize("name", examples.names())
def test_an_example_is_named_described_and_raises_no_warning(name):
    assert loads(examples.text(name)).name == name
    assert examples.text(name).startswith(f"# {examples.names()[name]}\n")
    assert verify(name).warnings == ()


@pytest.mark.parametrize(
    ("name", "message"), [("repeter", "did you mean `repeater`"), ("../../pyproject", "the examples are anonymous")]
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
