import random
from itertools import combinations, permutations

import pytest

from spoqpn_ref import LimitError, Pomset
from spoqpn_ref.language.observations import from_relation, parse
from spoqpn_ref.model import isomorphism
from spoqpn_ref.model.isomorphism import Catalogue, isomorphic


def renumbered(pomset, chance):
    image = chance.sample(range(len(pomset.events)), len(pomset.events))
    events = [pomset.events[image.index(i)] for i in range(len(image))]
    return from_relation(events, [(image[i], image[j]) for i, j in pomset.order])


def by_brute_force(a, b):
    return any(
        [b.events[i] for i in image] == list(a.events) and {(image[i], image[j]) for i, j in a.order} == set(b.order)
        for image in permutations(range(len(a.events)))
    )


def crowns(*sizes):
    """Rings in which each lower event has two above it, so that counting neighbours tells nothing."""
    total, pairs = sum(sizes), []
    for ring, size in enumerate(sizes):
        first = sum(sizes[:ring])
        pairs += [(first + i, total + first + (i + turn) % size) for i in range(size) for turn in (0, 1)]
    return Pomset(("x",) * 2 * total, tuple(sorted(pairs)))


def test_agrees_with_brute_force():
    chance = random.Random(0)
    pomsets = [
        from_relation(chance.choices("xxxy", k=5), chance.sample(list(combinations(range(5), 2)), 3)) for _ in range(70)
    ]
    catalogue, answers = Catalogue(), set()
    for a, b in combinations(pomsets, 2):
        answers.add(expected := by_brute_force(a, b))
        assert isomorphic(a, b) is expected
        assert (catalogue.representative(a) == catalogue.representative(b)) is expected
    assert answers == {True, False}


def test_tells_apart_what_colour_refinement_cannot():
    assert not isomorphic(crowns(3, 3), crowns(6))
    assert not isomorphic(crowns(3, 4, 5), crowns(4, 4, 4))
    assert isomorphic(crowns(3, 4, 5), renumbered(crowns(5, 3, 4), random.Random(1)))


@pytest.mark.parametrize("text", ["a^1500 || a^1500", " || ".join(["(x; y)"] * 60), f"({' || '.join('x' * 300)}); y"])
def test_large_symmetric_observations(text):
    assert isomorphic(parse(text), renumbered(parse(text), random.Random(2)))


def test_gives_up_at_its_limit(monkeypatch):
    monkeypatch.setattr(isomorphism, "MAX_ISOMORPHISM_STEPS", 3)
    with pytest.raises(LimitError, match="comparing two observations of 24 events"):
        isomorphic(crowns(3, 4, 5), crowns(4, 4, 4))
