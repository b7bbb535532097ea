from itertools import combinations, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spoqpn_ref.errors import LimitError
from spoqpn_ref.language.observations import from_relation, parse, show
from spoqpn_ref.model.pomset import Pomset
from tests.language.models import refusal


def closure(pairs):
    order = set(pairs)
    while more := {(a, d) for a, b in order for c, d in order if b == c} - order:
        order |= more
    return order


def has_n_shape(pomset):
    order = closure(pomset.order)
    return any(
        {pair for pair in permutations((a, b, c, d), 2) if pair in order} == {(a, c), (b, c), (b, d)}
        for a, b, c, d in permutations(range(len(pomset.events)), 4)
    )


def named(pomset):
    return {(pomset.events[i], pomset.events[j]) for i, j in pomset.order}


@pytest.mark.parametrize(
    ("text", "events", "order"),
    [
        (" ", "", []),
        ("a; b || c", "abc", [(0, 1)]),
        ("a; (b || c); d", "abcd", [(0, 1), (0, 2), (1, 3), (2, 3)]),
        ("a; b^2", "abb", [(0, 1), (1, 2)]),
        ("c || (a || b) ^ 2", "cabab", [(1, 3), (1, 4), (2, 3), (2, 4)]),
        ("a; (b; c)^0; d", "ad", [(0, 1)]),
        ("(a^0)^99999999999 || b", "b", []),
    ],
)
def test_parse(text, events, order):
    assert parse(text) == Pomset(tuple(events), tuple(order))


@pytest.mark.parametrize(
    "text",
    [
        "",
        "req; swap_ok; done || cal^12",
        "(a || b)^3; c",
        "x; (a^2; b)^4; a",
        "a; (b || c; (d || e)); f",
        pytest.param("(a; b; c)^6666", id="long"),
        pytest.param("(" + " || ".join(f"link{i}" for i in range(19_999)) + "); done", id="wide"),
    ],
)
def test_show_gives_back_the_natural_text(text):
    assert show(parse(text)) == text


def test_an_order_too_deep_for_an_expression_is_shown_as_a_table():
    spine = [(2 * i, 2 * i + step) for i in range(150) for step in (1, 2)]
    assert show(from_relation(["a"] * 301, spine)).startswith('{ events = ["a", "a"')


def test_show_finds_an_expression_for_exactly_the_orders_without_an_n():
    pairs = list(combinations(range(5), 2))
    relations = ([pair for i, pair in enumerate(pairs) if chosen >> i & 1] for chosen in range(1 << len(pairs)))
    for pomset in {from_relation(list("abcde"), relation) for relation in relations}:
        text = show(pomset)
        assert text.startswith("{") == has_n_shape(pomset)
        assert text.startswith("{") or (named(parse(text)), len(parse(text).events)) == (named(pomset), 5)


EXPRESSIONS = st.recursive(
    st.sampled_from("ab"),
    lambda inner: (
        st.builds("({}; {})".format, inner, inner)
        | st.builds("({} || {})".format, inner, inner)
        | st.builds("({})^{}".format, inner, st.integers(0, 3))
    ),
    max_leaves=10,
)


@settings(derandomize=True, deadline=None, max_examples=150)
@given(EXPRESSIONS)
def test_parsed_pairs_are_covering_and_survive_being_shown(text):
    pomset = parse(text)
    assert from_relation(list(pomset.events), list(pomset.order)) == pomset == parse(show(pomset))


def test_a_relation_is_renumbered_and_reduced():
    assert from_relation(["c", "b", "a"], [(2, 1), (1, 0), (2, 0), (2, 1)]) == parse("a; b; c")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a b", "expected `;` (then) or `||` (concurrent), found `b`"),
        ("a | b", "found `|`"),
        ("a;", "expected a label, found the end"),
        ("(a", "expected `;`, `||` or `)`"),
        ("a^-1", "a whole number after `^`"),
        ("a^²", "a whole number after `^`"),
        ("a^2^3", "found `^`"),
        ("a ∥ b", "type ||"),
        pytest.param("(" * 101 + "a" + ")" * 101, "nested deeper than the limit of 100", id="deep"),
    ],
)
def test_bad_observations(text, message):
    assert message in refusal(parse, text)


@pytest.mark.parametrize("text", ["a^20001", "(a^1000)^1000", "a^" + "9" * 5000], ids=["flat", "nested", "digits"])
def test_too_many_events(text):
    with pytest.raises(LimitError, match="more than 20,000 events"):
        parse(text)


def test_too_many_pairs():
    with pytest.raises(LimitError, match="more than 500,000 pairs"):
        parse("(" + " || ".join(["a"] * 5000) + ")^2")
