"""The limits on the size of a graph, and advice that fits the model and the question when one is met."""

from ..errors import LimitError
from ..limits import BRANCHES_PER_NODE, EDGES_PER_NODE, MAX_NODES, PASTS_PER_NODE
from ..model.net import Transition
from ..model.programs import Coin, Measure, Mix, PauliNoise
from ..model.question import Question


class GraphTooLarge(LimitError):
    """The graph met a limit. The search adds its size, so that the other engine need not meet the same one."""

    max_nodes = nodes = 0
    stateless_nodes = 0  # how many of those differ in more than their states and the bits that are no control bits


class Room:
    """Counts the nodes and edges of one graph."""

    def __init__(self, question: Question, max_nodes: int, max_edges: int | None = None) -> None:
        self.edges = 0
        self._nodes = self._branches = 0
        self._question = question
        self._max_nodes = max_nodes
        self._scale = max(max_nodes, MAX_NODES)  # lowering the limit on nodes does not lower the others
        self._max_edges = max_edges or EDGES_PER_NODE * self._scale

    def add_nodes(self, nodes: int, events: int) -> None:
        """Counts new nodes, whose observations have so many events."""
        self._nodes += nodes
        if self._nodes > self._max_nodes:
            grown = f"the graph grew past {self._max_nodes:,} nodes, at observations of {events} events"
            raise self._refusal(grown, narrower(self._question))

    def foresee(self, nodes: int) -> None:
        """Refuses now if so many nodes, which concurrent events are sure to make, are too many."""
        if nodes > self._max_nodes:
            question = self._question
            finished = ["count only --finished runs"] * (not (question.classical or question.scheduler))
            grown = f"the graph would grow past {self._max_nodes:,} nodes, one for each set of concurrent steps"
            raise self._refusal(grown, [*finished, *narrower(question)])

    def check_pasts(self, pasts: int) -> None:
        """Limits the causal pasts that all nodes hold together."""
        if pasts > PASTS_PER_NODE * self._scale:
            raise self._refusal(
                f"the nodes hold more than {PASTS_PER_NODE * self._scale:,} causal pasts, one for each place and "
                "register that has been used and may be again",
                ["ask --observer log, which needs none and sees the same if nothing is concurrent"],
            )

    def add_edges(self, transition: Transition, edges: int, branches: int, nodes: int = 1) -> None:
        """Counts a firing that has `edges` at each of these nodes, of which `branches` had to be worked out."""
        self.edges += nodes * edges
        self._branches += nodes * branches
        if self.edges > self._max_edges or self._branches > BRANCHES_PER_NODE * self._scale:
            kinds = set(map(type, transition.program.operations))
            less = ["less noise"] * bool(kinds & {PauliNoise, Mix}) + ["fewer results"] * bool(kinds & {Measure, Coin})
            grown = f"the graph takes {self.edges:,} edges or more"
            if not less:
                raise self._refusal(grown, narrower(self._question))
            raise self._refusal(
                f"{grown}; {transition.name} alone has {edges:,} at one node",
                [f"put {' or '.join(less)} into one transition", *narrower(self._question)],
            )

    def _refusal(self, finding: str, remedies: list[str]) -> GraphTooLarge:
        """The refusal, with these remedies and those that fit any limit."""
        if self._question.scheduler:
            remedies = [*remedies, "do without --scheduler, which has to follow every order of firing"]
        advice = f"{', '.join(remedies)}, or raise --max-nodes" if remedies else "raise --max-nodes"
        error = GraphTooLarge(f"{finding}. {advice[0].upper()}{advice[1:]}")
        error.max_nodes = self._max_nodes
        return error


def narrower(question: Question) -> list[str]:
    """The way to ask about fewer observations, if there is one."""
    if question.observations:
        return ["list fewer observations"] * (len(question.observations) > 1)
    if question.depth is None:
        return ["ask about less with --observe or --depth"]
    return ["ask about less with --observe or a smaller --depth"] * bool(question.depth)
