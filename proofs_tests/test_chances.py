"""When a figure is a probability: under the scheduler, or without a caveat."""

from fractions import Fraction
from itertools import combinations

from hypothesis import assume, given
from hypothesis import strategies as st

from proofs_tests.dense.net import DenseNet
from proofs_tests.support import answered, audited_result, fewer_examples, same_number
from spoqpn_ref import build, verify
from spoqpn_ref.testing import model_tables, models

ENGINES = st.sampled_from(["states", "paulis"])


@fewer_examples
@given(st.one_of(models(odds=True), models(odds=True, loops=True), models(odds=True, rotations=True)), ENGINES)
def test_the_scheduler_equals_the_dense_simulators_and_is_audited(model, engine):
    audited_result(model, scheduler="random", engine=engine if model.stabilizer else "paulis")


def followed_by(program, more):
    return [*([program] if isinstance(program, str) else program), more]


@fewer_examples
@given(model_tables(odds=True), ENGINES)
def test_without_a_caveat_a_coin_keeps_its_odds(table, engine):
    steering = table["bits"][0]
    table["bits"].append("coin")
    table["prepare"] = followed_by(table.get("prepare", ""), f"COIN(1/3) -> coin; SET coin -> {steering}")
    result = answered(build(table), probabilities={"heads": "coin"}, finished=True, engine=engine)
    if result.probabilities["heads"].compare(Fraction(1, 3)):
        assert {caveat.name for caveat in result.caveats} & {"unsettled", "choices", "cut", "listed"}


def with_choices_first(table, weights):
    """The net without its own choices, behind one weighted choice that sets its bits."""
    consumed, kept = set(), {}
    for name, transition in table["transitions"].items():
        if consumed.isdisjoint(transition["from"]):
            kept[name] = transition | {"weight": 1}
        else:
            kept[name] = transition | {"if": False}
        consumed.update(transition["from"])
    for number, (weight, bit) in enumerate(zip(weights, table["bits"] * len(weights), strict=False)):
        choice = {"from": ["undecided"], "to": table["marked"], "do": f"SET not {bit} -> {bit}", "weight": weight}
        kept[f"choose{number}"] = choice
    return build(table | {"places": [*table["places"], "undecided"], "marked": ["undecided"], "transitions": kept})


def races(model):
    """Whether two dependent transitions are ever enabled together, after the first step."""
    net = DenseNet(model)
    pending = [after for start in net.starts() for after in net.extensions(start)]
    for steps, now in enumerate(pending):
        assume(steps < 300)
        if any(u.name in net.dependents[t.name] for t, u in combinations(net.enabled(now), 2)):
            return True
        pending += net.extensions(now)
    return False


@fewer_examples
@given(model_tables(odds=True, scope="all"), st.lists(st.integers(1, 5), min_size=1, max_size=3))
def test_where_all_choices_come_first_the_figures_are_the_schedulers(table, weights):
    model = with_choices_first(table, weights)
    assume(not races(model))
    weighed = answered(model, overall=True, observer="causal")
    assert {caveat.name for caveat in weighed.caveats} <= {"vacuous"}
    drawn = verify(model, overall=True, observer="causal", scheduler="random")
    for name in "leakage", "guess", "prior":
        assert same_number(getattr(weighed.overall, name), getattr(drawn.overall, name))
    assert weighed.probabilities == drawn.probabilities
