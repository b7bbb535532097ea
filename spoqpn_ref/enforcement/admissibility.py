"""Whether a closed loop still does what the model requires of it."""

from typing import NamedTuple

from ..bitsets import bitset, members
from ..explore.graph import Graph
from ..language.observations import show
from ..model.conditions import Atom, Condition, evaluate
from ..model.isomorphism import isomorphic
from ..model.runs import Run
from ..verification.odds import missing
from .plant import Plant


class Breach(NamedTuple):
    """A requirement that a closed loop does not meet."""

    requirement: str
    lasting: bool  # proved to stay broken whatever more is disabled


class Requirements:
    """Checks `must_observe` and `must_reach` under a policy.

    Disabling more can mend a breach of `must_reach`: a configuration may become settled.
    """

    def __init__(self, plant: Plant) -> None:
        self._plant = plant
        self._lasting: dict[frozenset[str], Breach] = {}

    def breach(self, disable: tuple[str, ...]) -> Breach | None:
        """A requirement that fails with these transitions disabled; None if all hold."""
        for smaller, known in self._lasting.items():
            if smaller.issubset(disable):
                return known
        breach = self._find_breach(disable)
        if breach and breach.lasting:
            self._lasting[frozenset(disable)] = breach
        return breach

    def witnesses(self, disable: tuple[str, ...]) -> tuple[Run, ...]:
        """A run for each `must_reach` that holds with these transitions disabled."""
        runs = (self._plant.reach(disable, condition) for condition in self._plant.watched)
        return tuple(filter(None, runs))

    def _find_breach(self, disable: tuple[str, ...]) -> Breach | None:
        """Explores the closed loop for a breach, and prefers a lasting one."""
        architecture = self._plant.model.architecture
        graph, classes = self._plant.closed_loop(disable)
        question = self._plant.question
        for needed in architecture.must_observe:
            # Without loops every configuration settles, and shows no more; so then none at all has this observation.
            # It need not finish, though, until more is disabled.
            if not any(isomorphic(needed, pomset) for pomset, ends in classes.items() if any(ends)):
                return Breach(f'must_observe "{show(needed)}"', lasting=not (graph.has_loops or question.only_finished))
        breaches = [
            Breach(f'must_reach "{" ".join(text.split())}"', _out_of_reach(graph, condition))
            for text, condition in architecture.must_reach
            if not self._plant.reach(disable, condition)
        ]
        if missing(graph, classes, question):
            breaches.append(Breach("the question, which would have no answer", lasting=False))
        return max(breaches, key=lambda breach: breach.lasting, default=None)


def _out_of_reach(graph: Graph, condition: Condition) -> bool:
    """Whether the condition needs a transition that can never fire, or a place that can never be marked."""
    net = graph.net
    possible = net.may_fire(net.initial_marking)
    transitions = set(net.transition_names(possible))
    places = net.initial_marking | bitset(place for t in members(possible) for place in net.outputs[t])

    def value(atom: Atom) -> bool | None:
        if atom.kind == "fired":
            return False if transitions.isdisjoint(atom.names) else None
        return False if atom.kind in ("place", "marking") and net.set_of(atom.names) & ~places else None

    return evaluate(condition, value) is False
