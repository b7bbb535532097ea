"""The paper's results about leakage, as properties of the engine's exact numbers."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from proofs_tests.support import checked_result, paired, policies, same_number, strengths, verify_masked
from spoqpn_ref import verify
from spoqpn_ref.language.reader import build
from spoqpn_ref.testing import model_tables, models

with_an_attacker = model_tables().filter(lambda table: table["attacker"])


def distribution(side, width):
    """The exact probabilities of the bit strings in a diagonal posterior."""
    total = Counter()
    for term in side.state:
        assert set("".join(term.stabilizers)) <= set("+-IZ")
        support = [
            string
            for string in product((0, 1), repeat=width)
            if all(parity(string, text[1:]) == (text[0] == "-") for text in term.stabilizers)
        ]
        total.update({string: term.weight / len(support) for string in support})
    return total


def parity(string, letters):
    return sum(bit for bit, letter in zip(string, letters, strict=True) if letter == "Z") % 2


@given(models(diagonal=True))
def test_on_diagonal_models_the_leakage_is_the_total_variation_distance(model):
    for verdict in checked_result(model).observations:
        if verdict.secret and verdict.public:
            secret, public = (distribution(side, len(model.attacker)) for side in (verdict.secret, verdict.public))
            variation = Fraction(sum(abs(secret[string] - public[string]) for string in {*secret, *public}), 2)
            assert verdict.leakage.lower == variation == verdict.leakage.upper


@given(model_tables(scope="depth"))
def test_where_nothing_is_silent_structural_opacity_is_classical_opacity(table):
    transitions = {
        name: transition if isinstance(transition.get("label"), str) else transition | {"label": "a"}
        for name, transition in table["transitions"].items()
    }
    model = build(table | {"transitions": transitions})
    for quantum, classical in paired(verify(model), verify(model, classical=True)):
        assert quantum.secret_only is not classical.opaque


@given(st.one_of(models(), models(loops=True)))
def test_leakage_lies_between_zero_and_the_robust_bound_which_is_at_most_one(model):
    for verdict in verify(model, robust=True).observations:
        assert verdict.leakage.compare(Fraction(0)) >= 0
        assert verdict.leakage.compare(verdict.robust.upper) <= 0
        assert verdict.robust.compare(Fraction(1)) <= 0


@given(model_tables(), st.data())
def test_the_robust_bound_holds_whatever_the_priors(table, data):
    priors = st.sampled_from(["1/1000", "1/3", 7, 1000])
    transitions = {name: each | {"weight": data.draw(priors)} for name, each in table["transitions"].items()}
    biased = verify(build(table | {"transitions": transitions}))
    for original, verdict in paired(verify(build(table), robust=True), biased):
        assert verdict.leakage.compare(original.robust.upper) <= 0


@given(models(enforce=True), st.data())
def test_no_mask_increases_the_leakage(model, data):
    masks_only = replace(data.draw(policies(model)), disable=())
    for before, after in paired(verify(model), verify(model, policy=masks_only)):
        assert after.leakage.compare(before.leakage.upper) <= 0


@given(with_an_attacker, st.booleans())
def test_complete_twirling_gives_zero_leakage_where_both_sides_exist(table, by_random_paulis):
    twirl = "DEPOLARIZE1(3/4)" if by_random_paulis else "MIX"
    for verdict in verify_masked(table, " ".join([twirl, *table["attacker"]])).observations:
        assert verdict.leakage.lower == verdict.leakage.upper == int(verdict.secret_only)


@given(with_an_attacker, strengths, st.booleans())
def test_depolarizing_scales_the_leakage_by_one_minus_p(table, p, as_strength):
    qubits = " ".join(table["attacker"])
    masked = verify_masked(table, f"MIX {qubits}", p) if as_strength else verify_masked(table, f"MIX({p}) {qubits}")
    for before, after in paired(verify(build(table)), masked):
        assert same_number(after.leakage, before.leakage, 1 if before.secret_only else 1 - p)
