import random
from itertools import combinations

import numpy as np
import pytest
import stim

from spoqpn_ref.zx.diagram import Builder, Diagram, state_diagram
from spoqpn_ref.zx.rewriting import OverBudget, Rewriter
from tests.zx.operators import state, summed


def random_diagram(dice):
    diagram = Diagram(2, {v: dice.randrange(4) for v in range(7)}, {v: set() for v in range(7)})
    for u, v in combinations(range(7), 2):
        if dice.random() < 0.5:
            diagram.neighbours[u].add(v)
            diagram.neighbours[v].add(u)
    return diagram


@pytest.mark.parametrize("seed", range(24))
def test_lcomp_and_pivot_keep_the_matrix(seed):
    diagram = random_diagram(random.Random(seed))
    diagram.phases |= {4: 1 + (seed & 2), 5: seed & 2, 6: 2 * (seed & 1)}
    diagram.neighbours[5].add(6)
    diagram.neighbours[6].add(5)
    for step in ("lcomp", 4), ("pivot", 5, 6):
        rewriter = Rewriter(diagram)
        rewriter.apply(*step)
        assert np.allclose(summed(rewriter.diagram()), summed(diagram))


@pytest.mark.parametrize("step", [("lcomp", 2), ("pivot", 2, 3), ("scalar", 2), ("fuse", 2)])
def test_a_step_that_does_not_apply_is_refused(step):
    with pytest.raises(ValueError, match=f"the ZX rule {step[0]} does not apply"):
        Rewriter(Builder(["q"]).diagram).apply(*step)


def test_work_stops_at_the_budget():
    with pytest.raises(OverBudget):
        Rewriter(state_diagram("ab", ["+XX"]), budget=150).normalize()


@pytest.mark.parametrize("seed", range(40))
def test_a_state_has_one_normal_form_whatever_its_generators(seed):
    dice = random.Random(seed)
    gates = (
        f"{dice.choice(['H', 'S', 'SQRT_X'])} {a}\nCX {a} {b}" for a, b in (dice.sample(range(3), 2) for _ in range(9))
    )
    generators = stim.Circuit("\n".join(["I 2", *gates])).to_tableau().to_stabilizers()[: seed % 4]
    others = [g * generators[0] for g in generators[:0:-1]] + generators[:1]
    one, other = ([str(g).replace("_", "I") for g in group] for group in (generators, others))
    end = Rewriter(state_diagram("abc", one)).normalize()
    assert end == Rewriter(state_diagram("abc", other)).normalize()
    assert np.allclose(summed(end), state(one, 3))


@pytest.mark.parametrize(("stabilizers", "edges"), [(["+Z"], [(0, 2), (1, 3)]), ([], [(0, 3), (1, 3)]), (["+X"], [])])
def test_the_documented_normal_forms(stabilizers, edges):
    end = Rewriter(state_diagram("q", stabilizers)).normalize()
    assert end.edges() == edges
    assert not any(end.phases.values())
