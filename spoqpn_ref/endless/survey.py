"""Classical and structural opacity: the sets of runs, as far as the first that gives the secret away."""

from collections.abc import Iterable
from contextlib import suppress

from ..errors import LimitError
from ..explore.indexed_net import IndexedNet
from ..model.caveats import Sign
from ..model.conditions import Condition
from ..model.net import Model
from ..model.question import Question
from ..progress import Progress
from .budget import Exhausted, worth
from .members import Members
from .nodes import EndlessSearch
from .sets import RunSet, Sets
from .words import Word


class Survey:
    """The sets of runs of one question, in which epsilon and the masks play no part.

    It ends with an `exposed` set, which has the secret side alone; or `closed`, with all sets found; or else at the
    limit.
    """

    def __init__(
        self, model: Model, question: Question, max_nodes: int, progress: Progress, watched: Iterable[Condition] = ()
    ) -> None:
        budget = worth(max_nodes)
        self._classical, self._max_nodes = question.classical, max_nodes
        self.net = IndexedNet(model, question, watched)
        try:
            self.search = EndlessSearch(self.net, question.classical, budget)
        except Exhausted:
            raise LimitError(f"`prepare` alone makes more than {max_nodes:,} nodes. Raise --max-nodes") from None
        self.sets = Sets(Members(self.search, budget), budget)
        self.exposed: RunSet | None = None
        self.closed = False
        with suppress(Exhausted):
            self.exposed = self._first_exposed(progress)
            self.closed = not self.exposed

    def _first_exposed(self, progress: Progress) -> RunSet | None:
        """Makes sets until one has the secret side alone. If none has, it also makes the remaining nodes."""
        for runs in self.sets.search():
            if runs.secret and not runs.public:
                return runs
            if runs.number % 512 == 0:
                progress(f"following every observation: {runs.number:,} sets of runs, {runs.word.length:,} events")
        self.search.complete()
        return None

    @property
    def horizon(self) -> int | None:
        """The depth up to which no observation has the secret side alone; None if there is no end to that."""
        if self.closed:
            return None
        return self.exposed.word.length - 1 if self.exposed else self.sets.depth

    def within_horizon(self) -> list[RunSet]:
        """The sets whose shortest observations are no deeper than the horizon."""
        horizon = self.horizon
        return [runs for runs in self.sets.all if horizon is None or runs.word.length <= horizon]

    def signs(self) -> list[Sign]:
        """The sign of the caveat `unsettled`, if it applies. A sleep set could hide a loop's exit, so none is used."""
        if self._classical or not self.net.silent_loops:
            return []
        try:
            sign = EndlessSearch(self.net, False, worth(self._max_nodes), sleep=False).unsettled()
        except (Exhausted, LimitError):
            sign = Sign("unsettled", certain=False, transitions=self.net.transition_names(self.net.silent_loops))
        return [sign] if sign else []

    def example(self) -> list[Word]:
        """A short observation to show, if there is any: with a secret side if possible, and then with events."""
        sets = self.sets.all
        found = [(runs.word.then(letter), after) for runs in sets for letter, after in runs.next.items()]
        found += [(runs.word, runs) for runs in sets[:1]]
        return ([word for word, runs in found if runs.secret] or [word for word, runs in found if runs.public])[:1]
