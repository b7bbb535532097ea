"""The linear systems of the kernel's evidence."""

from fractions import Fraction as F
from functools import reduce

import pytest

from spoqpn_audit.kernel import generated
from spoqpn_audit.kernel.values import decoded
from spoqpn_ref.formal.systems import Equation, NoConvergence, solve
from spoqpn_ref.formal.values import rational, surd
from spoqpn_ref.surds import sqrt


def turning(chance):
    """A retry that turns its qubit by an eighth each time."""
    step = chance * sqrt(F(1, 2))
    return [Equation(F(1), [(0, step), (1, -step)]), Equation(F(0), [(0, step), (1, step)])]


SYSTEMS = {
    "empty": [],
    "acyclic": [Equation(F(0), [(1, F(-3)), (2, F(1, 2)), (1, F(1))]), Equation(F(1), []), Equation(F(2), [(1, F(5))])],
    "retry": [Equation(F(1), [(1, F(999, 1000))]), Equation(F(0), [(0, F(1))]), Equation(F(0), [(1, F(1, 1000))])],
    "slow turn": turning(F(1, 2)),
    "quick turn": turning(F(9, 10)),
    "never entered": [
        Equation(F(1), []),
        Equation(F(1), []),
        Equation(F(0), [(0, F(1, 2)), (1, F(-1, 2)), (2, F(2))]),
    ],
}


@pytest.mark.parametrize("name", SYSTEMS)
def test_the_solution_is_the_limit(name):
    equations = SYSTEMS[name]
    floats = [(float(constant), [(j, float(a)) for j, a in terms]) for constant, terms in equations]
    x = [0.0] * len(equations)
    for _ in range(50_000 if name == "retry" else 400):
        x = [constant + sum(a * x[j] for j, a in terms) for constant, terms in floats]
    assert list(map(float, solve(equations).values)) == pytest.approx(x)


def test_rounds_are_added_only_where_signs_cancel():
    rounds = {name: solve(equations).rounds for name, equations in SYSTEMS.items()}
    assert {name: count for name, count in rounds.items() if count} == {"quick turn": 1, "never entered": 1}


@pytest.mark.parametrize("gain", [F(1), F(2), F(-1), F(-2), sqrt(F(2))])
def test_a_loop_that_does_not_die_away_is_refused(gain):
    with pytest.raises(NoConvergence, match="every silent loop dies away"):
        solve([Equation(F(1), [(0, gain)])])


def kernel_accepts(equations, values, bounds, rounds):
    def number(x):
        return decoded("list(prod(q, positive))", surd(x), "")

    def linked(items):
        return reduce(lambda rest, item: (item, rest), reversed(items), ())

    records = [
        (number(constant), linked([(j, number(a)) for j, a in terms]), number(value), decoded("q", rational(bound), ""))
        for (constant, terms), value, bound in zip(equations, values, bounds, strict=True)
    ]
    return generated.solved(rounds, linked(records))


@pytest.mark.parametrize("equations", SYSTEMS.values(), ids=SYSTEMS)
def test_the_kernel_accepts_the_proof_and_needs_all_its_rounds(equations):
    values, bounds, rounds = solve(equations)
    assert kernel_accepts(equations, values, bounds, rounds)
    assert not any(kernel_accepts(equations, values, bounds, fewer) for fewer in range(rounds))


@pytest.mark.parametrize("bound", [F(-1), F(0), F(1)])
@pytest.mark.parametrize(("constant", "gain", "value"), [(1, 2, -1), (0, 1, 7), (1, F(1, 2), 3)])
def test_the_kernel_refuses_a_value_that_is_not_the_limit(constant, gain, value, bound):
    equations = [Equation(F(constant), [(0, F(gain))])]
    assert not any(kernel_accepts(equations, [F(value)], [bound], rounds) for rounds in range(3))
