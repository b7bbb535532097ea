"""`evidence.kernel`: the value of `Kernel.evidence` in coq/, as JSON. Nothing here is trusted."""

from collections.abc import Mapping
from typing import NamedTuple

from ..bitsets import members
from ..errors import InputError, LimitError
from ..explore.budget import Budget
from ..limits import MAX_FORMAL_TERMS
from ..model.net import Model
from ..model.programs import Damping, Rotation
from ..progress import Progress
from ..pullback.compiler import Compiler
from ..pullback.strings import PauliSum
from ..surds import sqrt, terms_of
from ..verification.results import Result
from .claims import Row, claims_evidence
from .graph import KernelGraph, KernelNode
from .histories import Events, History
from .net import KernelNet
from .quantities import Quantities, coordinates
from .readings import Attacker
from .roles import Counts, Role, Roles, Unsettled
from .search import search
from .systems import NoConvergence, Solution, solve, value
from .values import integer, rational, surd


def kernel_evidence(result: Result, progress: Progress) -> list[object]:
    """Returns the evidence from which the kernel proves the result, whichever engine has found that."""
    model, question = result.model, result.question
    uncovered = {"--classical": question.classical, "--robust": question.robust, "--depth all": question.depth == "all"}
    for option in filter(uncovered.get, uncovered):
        raise InputError(f"the kernel does not cover {option}, so it cannot go with --formal. Leave one of them out")
    budget = Budget(MAX_FORMAL_TERMS, _too_many_terms)
    compiler = Compiler({qubit: number for number, qubit in enumerate(model.qubits)}, budget)
    graph = KernelGraph(KernelNet(model, question, compiler))
    nodes = search(graph, budget, progress)
    progress(f"making the kernel's evidence: {len(nodes):,} nodes")
    finder = Roles(graph, [verdict.observation for verdict in result.observations], budget)
    roles = {node: finder.of(node) for node in nodes}
    attacker = Attacker(model, question, compiler)
    try:
        ledger = _ledger(graph, roles, attacker, Quantities(nodes, budget))
    except NoConvergence:
        ledger = _ledger(graph, roles, attacker, Quantities(nodes, budget, spans=True))
    identify = result.identify.evidence() if result.identify else None
    figures = claims_evidence(ledger.rows, len(model.attacker), result.to_json(), question.epsilon, identify)
    return [_graph_json(graph, roles, ledger), figures]


def _too_many_terms() -> LimitError:
    return LimitError(
        f"--formal needs more than {MAX_FORMAL_TERMS:,} Pauli terms. They multiply with the attacker's registers, the "
        "values of the bits and the steps that are not Clifford. Ask about less, or leave --formal out"
    )


class _Ledger(NamedTuple):
    """The quantities with their values, and a row for each node that counts."""

    quantities: Quantities
    solution: Solution
    rows: list[Row]


def _ledger(
    graph: KernelGraph, roles: Mapping[KernelNode, Role], attacker: Attacker, quantities: Quantities
) -> _Ledger:
    """Demands all that the kernel will, and solves for it."""
    for node in roles:
        for move in node.moves or ():
            if left_out := move.left_out:
                quantities.express(node, move.tree.probability(left_out))
    counting = {node: role for node, role in roles.items() if isinstance(role, Counts)}
    silences = [
        (rule, quantities.express(node, each)) for node, role in counting.items() for rule, each in role.silences
    ]
    readings = {node: [quantities.express(node, each) for each in attacker.operators] for node in counting}
    solution = solve(quantities.equations())
    for rule, parts in silences:
        if value(parts, solution.values):
            raise InputError(
                f"transition {rule.transition.name} is silent in some states and not in others, which the kernel does "
                "not cover. For --formal, give each outcome a label, or measure in one transition and label the next"
            )
    rows = []
    for node, role in counting.items():
        assert role.position is not None, "the verifier has missed an observation"
        seen = attacker.readings(node.store, [value(parts, solution.values) for parts in readings[node]])
        joint_value = tuple(node.store[name] for name in graph.net.question.identify)
        rows.append(Row(role.position, graph.is_secret(node), joint_value, seen))
    return _Ledger(quantities, solution, rows)


def _graph_json(graph: KernelGraph, roles: Mapping[KernelNode, Role], ledger: _Ledger) -> list[object]:
    """`graph_evidence` of coq/Accounts.v."""
    numbers = {node: number for number, node in enumerate(roles)}
    positions = {node.content.history.seen: role.position for node, role in roles.items() if isinstance(role, Counts)}
    sightings = {seen: number for number, seen in enumerate(positions)}
    quantities = zip(ledger.quantities.all, ledger.solution.values, ledger.solution.bounds, strict=True)
    return [
        [[label, integer(past)] for label, past in zip(graph.chronicle.labels, graph.chronicle.pasts, strict=True)],
        list(map(integer, _radicands(graph.net.model))),
        [[*_node_json(graph.net, node, numbers), _role_json(role, sightings, node)] for node, role in roles.items()],
        [[numbers[node], _observable(operator), surd(x), rational(bound)] for (node, operator), x, bound in quantities],
        ledger.solution.rounds,
        [[_history_json(History(seen)), position] for seen, position in positions.items()],
        [[t for t, facts in enumerate(graph.net.establishes) if facts & fact] for fact in graph.net.facts.values()],
    ]


def _node_json(net: KernelNet, node: KernelNode, numbers: Mapping[KernelNode, int]) -> list[object]:
    """The fields of a node but the last, its role. The kernel numbers places from 0, and not after the bits."""
    marking, changed, facts, history, asleep = node.content
    variables = [integer(net.remembered(marking).forgotten), [[net.variables[name], integer(x)] for name, x in changed]]
    moves = [
        [rule.t, [*([edge.label, numbers[edge.target]] for edge in edges), *([label, None] for label in beyond)]]
        for rule, _, edges, beyond in node.moves or ()
    ]
    fired = [bool(facts & fact) for fact in net.facts.values()]
    control = [integer(marking >> net.all_bits.bit_length()), variables, fired]
    return [control, _history_json(history), integer(node.touched), [*members(asleep)], moves]


def _history_json(history: History) -> list[object]:
    """`history` of coq/History.v."""
    seen, lost, pasts = history
    return [integer(seen), seen.bit_count(), integer(lost), [[key, integer(past)] for key, past in pasts]]


def _role_json(role: Role, sightings: Mapping[Events, int], node: KernelNode) -> list[object]:
    """The role's name, and then its fields. A node that counts has the number of its set of events."""
    if isinstance(role, Counts):
        return ["Counts", sightings[node.content.history.seen]]
    return ["Unsettled", role.rule.t, _observable(role.root)] if isinstance(role, Unsettled) else [role]


def _observable(operator: PauliSum) -> list[object]:
    """An operator's terms, in the kernel's order."""
    return [[*map(integer, coordinates(s)), surd(operator[s])] for s in sorted(operator, key=coordinates)]


def _radicands(model: Model) -> list[int]:
    """The square-free parts of the numbers whose roots the model takes."""
    operations = [operation for program in model.programs for operation in program.operations]
    squares = {abs(square) for each in operations if isinstance(each, Rotation) for square in each.angle}
    squares |= {1 - each.probability for each in operations if isinstance(each, Damping)}
    return sorted({radicand for square in squares for radicand in terms_of(sqrt(square))} - {1})
