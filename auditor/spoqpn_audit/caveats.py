"""What a true result does not say. A caveat is no claim, so nothing here decides whether a bundle is accepted."""

from collections import defaultdict
from collections.abc import Collection
from fractions import Fraction
from functools import cached_property

from .core.errors import Limit
from .core.input.bundle import Json
from .core.input.question import Question
from .core.numbers import Real
from .core.proof.choices import has_chance_and_choice, uneven_move
from .core.proof.claims import Result
from .core.proof.edges import START, Edge, Move, leaving_scope, parents
from .core.proof.graph import Graph
from .core.proof.overall import log_leakage
from .core.proof.traps import Traps, find_traps, leading_to_ends, never_ending
from .interleavings import Interleavings, if_small
from .wording import bounds, counted, enclosure

STEPS_SHOWN = 6
REMEDIES = {
    "odds": "--overall judges them",
    "vacuous": "check the secret, and the observations or the depth",
    "unsettled": "give the silent loop an exit or a label, or ask with --classical, which judges every run",
    "choices": "--scheduler random gives probabilities",
    "cut": "try a larger --depth",
    "listed": "--depth in place of the list counts every log",
}


class Caveats:
    """Finds the caveats of a checked result. The method of each name says what is wrong, or returns None."""

    def __init__(self, result: Result, question: Question) -> None:
        self.result, self.engine, self.graph = result, result.engine, result.engine.graph
        self.question, self.passes = question, result.claims.get("opaque", False)
        self.has_secret_side = any(row["secret"] for row in result.claims["observations"])
        self.log_leakage: Json | None = None  # set where it is the reason for `odds`

    def messages(self) -> dict[str, str]:
        """A sentence for each caveat that applies, by its name. One that would take too long to rule out is given."""
        found = {}
        for name, remedy in REMEDIES.items():
            try:
                reason = getattr(self, name)()
            except Limit:
                reason = "the auditor could not rule this out"
            if reason:
                found[name] = f"{reason}; {remedy}"
        return found

    def odds(self) -> str | None:
        """A plain verdict ignores how likely each log is, and that alone may give the secret away."""
        if not self.passes or self.question.classical or self.question.overall:
            return None
        ignored = "this verdict ignores how likely each log is"
        if self.question.endless:
            possible = self.has_secret_side and self.question.epsilon < 1
            return f"{ignored}, and those odds may leak, which takes a depth to tell" if possible else None
        if (leakage := log_leakage(self.engine)) <= self.question.epsilon:
            return None
        self.log_leakage = enclosure(leakage)
        return f"{ignored}, and those odds alone leak {bounds(self.log_leakage)} overall, which is above epsilon"

    def vacuous(self) -> str | None:
        """A pass shows nothing if no observation has a secret side."""
        return "it passes, but nothing secret was judged" if self.passes and not self.has_secret_side else None

    def unsettled(self) -> str | None:
        """A run that never settles, or under the scheduler never ends, is not judged."""
        if self.question.classical or (self.question.endless and not self.result.unsettled):
            return None
        steps, goal = ("steps", "no end") if self.question.scheduler else ("silent steps", "nothing settled")
        certain, possible = Traps(set(), {START}) if self.question.endless else self.traps
        if self.question.scheduler and not self.question.listed and self.weight != 1:
            example = f", as {self.after(possible)}" if certain else ""
            return f"with probability {bounds(enclosure(1 - self.weight))} a run never ends and is left out{example}"
        graph: Graph | Interleavings = self.graph
        if possible and not certain and self.whole:
            graph, certain, possible = self.whole, self.whole.traps, self.whole.traps
        if not possible:
            return None
        if START in possible:
            return "a run may reach a silent loop in which it never settles"
        where = self.after(certain or possible, graph)
        return f"{where}, {steps} {'may ' * (not certain)}lead to {goal}: that is not judged"

    def choices(self) -> str | None:
        """Each way to resolve a choice or a race counts in full, which tilts the odds of what came before."""
        if not self.question.has_figures or self.question.scheduler:
            return None
        graph: Graph | Interleavings = self.graph
        move, sleeps = self.balance[0], any(node.sleep for node in self.graph.nodes.values())
        sure = not (sleeps or self.lost or self.has_impossible_edges)
        doubt = not sure if move else (sleeps or self.graph.reduced) and has_chance_and_choice(self.graph)
        if doubt and (whole := self.whole) and (uneven := if_small(whole.uneven_moves)) is not None:
            if uneven:
                graph, move, sure = whole, uneven[0], True
            elif not (whole.traps or whole.unlisted):
                return None
        if not move:
            return None
        firing = "prepare" if move.parent == START else f"{move.transition.name} {self.after({move.parent}, graph)}"
        verb = "can" if sure else "may"
        return f"more weight {verb} follow one outcome of {firing} than another, so the shares are no probabilities"

    def cut(self) -> str | None:
        """A run that the depth has ended counts as if it were complete."""
        ends = self.graph.ends if self.question.has_figures else []
        deepest = (end for end in ends if end.observation.size == self.question.depth)
        cut = [end for end in deepest if self.graph.net.enabled(end.values)]
        if not cut or (weight := self.engine.weight(cut)) == 0:
            return None
        share, depth = bounds(enclosure(weight / self.weight)), counted(self.question.depth or 0, "event")
        return f"the runs that only the limit of {depth} has ended have a share of {share} in the figures"

    def listed(self) -> str | None:
        """The figures leave out the runs whose logs are not listed."""
        if not (self.question.has_figures and self.question.listed):
            return None
        if not self.leaving and not self.unlisted:
            return None
        if (self.has_impossible_edges or self.traps.possible) and self.whole and not self.whole.unlisted:
            return None
        uneven, whole = self.balance
        if not uneven and whole == self.weight and self.leaving.isdisjoint(end.number for end in self.graph.ends):
            return None  # no weight is missing, so those edges are impossible ones of the paulis engine
        where = self.after(self.unlisted | self.leaving)
        share = "" if uneven or whole <= self.weight else f", with a share of {bounds(enclosure(self.weight / whole))}"
        return f"the figures are about the listed logs alone{share}, and a run may leave those {where}"

    @cached_property
    def whole(self) -> Interleavings | None:
        """The graph with nothing left out, if the model is a small stabilizer one."""
        model = self.graph.net.model
        return if_small(lambda: Interleavings(model, self.question)) if model.is_stabilizer() else None

    @cached_property
    def leaving(self) -> set[int]:
        """The nodes with an edge out of scope."""
        return leaving_scope(self.graph.moves)

    @cached_property
    def has_impossible_edges(self) -> bool:
        """Whether an edge out of scope may have no probability, as the paulis engine works none out for those."""
        return self.question.engine == "paulis" and bool(self.leaving)

    @cached_property
    def weight(self) -> Real:
        """Of all that counts."""
        return self.engine.weight(self.graph.ends)

    @cached_property
    def traps(self) -> Traps:
        """The nodes that are, or may be, the reason for `unsettled`."""
        if self.question.scheduler and self.weight == 1:
            return Traps(set(), set())
        if self.question.scheduler:
            endless = never_ending(self.graph.nodes, self.graph.moves, self.graph.edges)
            traps = Traps(endless, endless)
        else:
            traps = find_traps(self.graph, weighed=self.engine.weighed)
        doubtful = None if traps.possible else self.engine.may_be_trapped()
        return traps if doubtful is None else Traps(set(), {doubtful})

    @cached_property
    def unlisted(self) -> set[int]:
        """The nodes that do not count and have no moves, not even sleeping ones: no listed log can come of them."""
        graph = self.graph
        idle = graph.nodes.keys() - parents(graph.moves) - {end.number for end in graph.ends}
        return {n for n in idle if graph.reduced.get(n) == 0 or not graph.net.enabled(graph.nodes[n].values)}

    @cached_property
    def lost(self) -> set[int]:
        """The nodes whose runs are left out for a reason that another caveat gives."""
        return self.unlisted | (self.traps.certain and self.traps.certain - leading_to_ends(self.graph))

    @cached_property
    def balance(self) -> tuple[Move | None, Fraction]:
        """A move whose outcomes are followed by different weights, or else the weight of all runs."""
        return (None, Fraction(1)) if self.question.scheduler else uneven_move(self.graph, self.lost)

    def after(self, nodes: Collection[int], graph: Graph | Interleavings | None = None) -> str:
        """The transitions of a shortest path to one of these nodes, as in `after send; wait`.

        They are nodes of the bundle's graph, unless another is given.
        """
        last: dict[int, Edge] = {}  # of a shortest path to each node
        leaving, queue = defaultdict(list), [START]
        for edge in (graph or self.graph).edges:
            leaving[edge.parent].append(edge)
        for node in queue:
            if node in nodes:
                break
            for edge in leaving[node]:
                if last.setdefault(edge.child, edge) is edge:
                    queue.append(edge.child)
        names = []
        while node != START and last[node].parent != START:
            names.append(last[node].transition.name)
            node = last[node].parent
        shown = ["..."] * (len(names) > STEPS_SHOWN) + names[STEPS_SHOWN - 1 :: -1]
        return f"after `{'; '.join(shown)}`" if names else "at the start"
