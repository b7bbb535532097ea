"""Counters, comparisons and `count` in the language."""

from fractions import Fraction

import pytest

from spoqpn_ref import InputError, build, loads
from spoqpn_ref.language.reader import plain_text
from spoqpn_ref.model.conditions import evaluate

TABLE = {
    "constants": {"n": 7, "p": "1/4", "a": -2},
    "places": "start",
    "marked": "start",
    "qubits": "q",
    "bits": ["a", "b[1..400]"],
    "counters": {"hits": "0..n", "age[1..2]": "-1..n-2"},
    "secret": "a",
}
VALUES = {"hits": 3, "age_1": -1, "age_2": 0, "a": 1, "b_2": 1, "b_400": 1}


def model(do="", label="", **changes):
    return build(TABLE | {"transitions": {"t": {"from": "start", "do": do, "label": label}}} | changes)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("2*hits <= n", True),
        ("hits>n/2", False),
        ("hits >= p*12 and a", True),
        ("not hits == 3", False),
        ("(hits + 1)*2 != 2^3 or (not (a and (hits) < 4))", False),
        ("age[1] // 2 == -1 xor age[1] % 3 == 2", False),
        ("age[1]<-0.5", True),
        ("hits - 1 - 1 == 1 and hits - (1 - 1) == 3", True),
        ("min(hits, 5, n) + max(age[1], a) == 2", True),
        ("a^2 + count(a) == 5", True),
        ("count(b[1..400], a) == hits", True),
        ("count(b[1..0]) == 0 and any(b[1..2])", True),
        ("age[2] != 0 and hits // age[2] > 1", False),
    ],
)
def test_a_comparison_means_what_it_says_also_once_expanded(text, holds):
    written = model(secret=text)
    assert evaluate(written.secret, lambda atom: VALUES.get(atom.names[0], 0)) is holds
    assert loads(plain_text(written, "toml")) == written


def test_ranges_are_expressions_and_keys_may_be_ranges():
    assert model().counters == (("hits", 0, 7), ("age_1", -1, 5), ("age_2", -1, 5))


def test_a_set_reads_a_name_as_its_target_needs():
    to_counter, to_bit = model("SET a -> age[1]; SET a -> b[1]").transitions[0].program.operations
    assert (to_counter.value, to_bit.value.names) == (Fraction(-2), ("a",))


def test_counters_are_read_and_written_like_bits():
    [transition] = model("SET age[2] + count(a) -> age[1] if n > 1", "x{hits}").transitions
    assert (transition.reads, transition.program.writes) == ({"age_2", "a", "hits"}, {"age_1"})


@pytest.mark.parametrize(("label", "spelled"), [("x01", True), ("x121", True), ("x131", False), ("x011", False)])
def test_a_label_spells_the_decimals_of_its_range(label, spelled):
    [transition] = model(label="x{hits}{a}", counters={"hits": "0..12"}).transitions
    assert transition.label.may_emit(label) is spelled


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"secret": "hits"}, "`hits` gives a number, not a condition"),
        ({"secret": "count(a)"}, "`count` gives a number, not a condition"),
        ({"secret": "hits = 3"}, "numbers are compared with `==`"),
        ({"secret": "hits ≤ 3"}, "write `<=`"),
        ({"secret": "0 < hits < 3"}, "comparisons do not chain"),
        ({"secret": "hits <"}, "needs a number on each side"),
        ({"secret": "b[1] + 1 > 0"}, "`b_1` is a bit, not a number"),
        ({"secret": "count(hits) > 0"}, "takes the names of bits"),
        ({"secret": "hit > 0"}, "did you mean `hits`"),
        ({"secret": "hits / 2 > 1"}, "`/` joins only numbers and constants"),
        ({"secret": "hits % (n - 7) > 1"}, "divides by zero"),
        ({"secret": "hits > 0,5"}, "0.5"),
        ({"secret": "hits" + " - 1 + 1" * 60 + " > 0"}, "nested deeper"),
        ({"do": "COIN -> hits"}, "`hits` is a counter, not a bit"),
        ({"do": "SET true -> hits"}, "unknown counter `true`"),
        ({"label": "x{age[1]}"}, "no minus sign"),
        ({"attacker": "hits"}, "cannot hold the counter"),
        ({"counters": {"hits": 3}}, "expected a range"),
        ({"counters": {"hits": "3..1"}}, "is empty"),
        ({"counters": {"hits": "0..p"}}, "whole number"),
        ({"counters": {"q": "0..1"}}, "`q` is already a qubit"),
        ({"counters": {"n": "0..1"}, "secret": "n > 0"}, "both a counter and a constant"),
    ],
)
def test_a_mistake_is_named(changes, message):
    with pytest.raises(InputError) as refusal:
        model(**changes)
    assert message in str(refusal.value)


def test_a_comparison_alone_needs_format_3():
    plain = {"places": "p", "marked": "p", "bits": "a"}
    assert [build(plain | {"secret": text}).least_format for text in ("a", "count(a) > 0")] == [1, 3]
