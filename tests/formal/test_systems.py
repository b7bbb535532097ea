"""The linear systems of the kernel's evidence."""

from fractions import Fraction as F

import pytest

from spoqpn_ref.formal.systems import Equation, NoConvergence, solve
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
