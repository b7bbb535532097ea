"""Reduces a configuration's diagram and a state's to one normal form."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ..model.net import Model
from ..model.programs import Gate
from ..model.runs import Run
from .circuit import Element, circuit_of
from .diagram import Diagram, build_configuration, state_diagram
from .rewriting import OverBudget, Rewrite, Rewriter
from .words import word_of


class RewriteProof(NamedTuple):
    """The rewrites that take a run's diagram and a state's to one normal form, and the scalar that is left."""

    steps: tuple[Rewrite, ...]
    state_steps: tuple[Rewrite, ...]
    scalar: tuple[int, int]

    def to_json(self) -> dict[str, object]:
        return {
            "steps": [list(step) for step in self.steps],
            "state_steps": [list(step) for step in self.state_steps],
            "scalar": list(self.scalar),
        }


class Proved(NamedTuple):
    """What a bundle says of one term that has been proved."""

    proof: int  # its place in `Prover.proofs`
    probability: Fraction  # of the run's outcomes


class _Reduction(NamedTuple):
    """The rewrites of one diagram, and the normal form that they reach."""

    steps: tuple[Rewrite, ...]
    end: Diagram


class Prover:
    """Collects the distinct proofs for one model, and the words that they use, within a budget of work."""

    def __init__(self, model: Model, budget: int) -> None:
        self.words: dict[str, str] = {}
        self.proofs: dict[RewriteProof, int] = {}
        self._model = model
        self._budget = budget
        self._configurations: dict[tuple[Element, ...], _Reduction] = {}
        self._states: dict[tuple[str, ...], _Reduction] = {}

    def prove(self, run: Run, stabilizers: tuple[str, ...]) -> Proved | None:
        """Proves that the run leaves the attacker in this state. None if the budget does not suffice."""
        elements, chance = circuit_of(self._model, run)
        words = {element.name: word_of(element.name) for element in elements if isinstance(element, Gate)}
        try:
            if elements not in self._configurations:
                self._configurations[elements] = self._reduce(build_configuration(self._model, elements, words).diagram)
            if stabilizers not in self._states:
                self._states[stabilizers] = self._reduce(state_diagram(self._model.attacker, stabilizers))
        except OverBudget:
            return None
        (steps, end), (state_steps, state) = self._configurations[elements], self._states[stabilizers]
        if replace(end, power=state.power) != state:
            raise RuntimeError(f"the ZX diagram of the run '{run}' is not the state {list(stabilizers)}")
        self.words |= words
        index = self.proofs.setdefault(RewriteProof(steps, state_steps, (end.power, end.eighths)), len(self.proofs))
        random_outcomes = (state.power - end.power) // 2
        return Proved(index, chance / 2**random_outcomes)

    def _reduce(self, diagram: Diagram) -> _Reduction:
        """Rewrites a diagram to its normal form, at the budget's expense."""
        rewriter = Rewriter(diagram, self._budget)
        end = rewriter.normalize()
        self._budget -= rewriter.work
        return _Reduction(tuple(rewriter.steps), end)
