"""What the answer must not depend on."""

import json
import re

from hypothesis import given
from hypothesis import strategies as st

from proofs_tests.support import paired, same_number, verify_masked
from spoqpn_ref import verify
from spoqpn_ref.language.reader import build
from spoqpn_ref.testing import model_tables
from spoqpn_ref.testing.dice import Dice
from spoqpn_ref.testing.random_programs import Programs

tables = st.one_of(model_tables(), model_tables(loops=True))


def assert_same_numbers(first, second):
    for one, other in paired(first, second):
        assert one.opaque is other.opaque
        assert same_number(one.leakage, other.leakage)
        assert same_number(one.robust, other.robust)
        for side, partner in ((one.secret, other.secret), (one.public, other.public)):
            assert (side and side.weight) == (partner and partner.weight)


def assert_same_answer(table, variant):
    first, second = (verify(build(each), robust=True) for each in (table, variant))
    assert_same_numbers(first, second)
    for one, other in paired(first, second):
        assert [terms(one.secret), terms(one.public)] == [terms(other.secret), terms(other.public)]


def terms(side):
    return side and {tuple(term.stabilizers): term.weight for term in side.state}


@given(tables, st.data())
def test_the_answer_does_not_depend_on_names(table, data):
    names = [*table["places"], *table["qubits"], *table["bits"], *table["transitions"]]
    renamed = {name: f"ψ{index}" for index, name in enumerate(data.draw(st.permutations(names))[::-1])}
    text = re.sub(r"\w+", lambda word: renamed.get(word[0], word[0]), json.dumps(table))
    assert_same_answer(table, json.loads(text))


@given(tables, st.data())
def test_the_answer_does_not_depend_on_the_order_of_declaration(table, data):
    def shuffled(items):
        return data.draw(st.permutations(list(items)[::-1]))

    transitions = {
        name: transition | {"from": transition["from"][::-1], "to": transition["to"][::-1]}
        for name, transition in shuffled(table["transitions"].items())
    }
    lists = {key: shuffled(table[key]) for key in ("places", "marked", "qubits", "bits")}
    assert_same_answer(table, table | lists | {"transitions": transitions})


@given(model_tables().filter(lambda table: table["attacker"]), st.randoms())
def test_the_leakage_does_not_depend_on_a_final_clifford_on_the_attackers_qubits(table, random):
    programs = Programs(Dice(random.randrange), diagonal=False, splits=0)
    clifford = "; ".join(programs.gate(table["attacker"]) for _ in range(8))
    assert_same_numbers(verify(build(table), robust=True), verify_masked(table, clifford, robust=True))
