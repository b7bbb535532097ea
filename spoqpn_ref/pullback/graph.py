"""The graph that the paulis engine returns. It is apart from `engine`, so that its readers need not load that."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from ..explore.firing import Firing
from ..explore.graph import Graph, Node
from ..model.question import Policy
from ..model.runs import Run
from ..surds import Real


@dataclass(eq=False, repr=False, kw_only=True)
class PauliGraph(Graph):
    """The graph of the paulis engine.

    Only the nodes in `order` exist, and all their edges in scope are possible. Only the ends have weights.
    """

    engine = "paulis"

    # By node, the values that lie on the cycles of large loops. A string is the letter of each register that has one.
    solution: Mapping[int, Mapping[tuple[tuple[str, str], ...], Real]]
    posterior: Callable[[Iterable[int], Policy | None], Mapping[str, Real]]  # of some ends: the values that are not 0
    reads_state: Callable[[Firing, int], bool]  # of a firing and the bits that it names
    find_run: Callable[[int], Run]

    def is_blind(self, node: Node, firing: Firing) -> bool:
        return self.reads_state(firing, node.bits & firing.named_bits)

    def run_to(self, number: int) -> Run:
        return self.find_run(number)
