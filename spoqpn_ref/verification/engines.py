"""Choosing between the two engines. Each is loaded only when it is used."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

from ..errors import InherentLimit, InputError, LimitError
from ..explore.graph import Graph
from ..explore.indexed_net import IndexedNet
from ..explore.room import GraphTooLarge, Room
from ..limits import MAX_NODES, pauli_nodes
from ..model.conditions import Condition
from ..model.net import Model
from ..model.programs import Coin, Measure, Mix, PauliNoise, Program
from ..model.question import Engine, Question
from ..progress import Progress, quiet

_Answer = TypeVar("_Answer")

_GLANCE = 500  # nodes, which the states engine makes in a tenth of a second
_FEW_STRINGS = 4**6
_FEW_REGISTERS = 3  # qubits, and bits that steer nothing
_FEW_TOSSES = 12  # operations with several outcomes, in one program


def with_engine(model: Model, question: Question, answer: Callable[[Question], _Answer]) -> _Answer:
    """Answers with the engine that is named, or else with the first that stays within its limits."""
    first, *others = _engines(model, question)
    try:
        return answer(replace(question, engine=first))
    except LimitError as error:
        if not others or isinstance(error, InherentLimit) or (first == "states" and _is_not_for_states(error)):
            raise
        refusal = str(error)  # the error itself would keep its graph alive
    try:
        return answer(replace(question, engine=others[0]))
    except InherentLimit:
        raise
    except LimitError as error:
        second = str(error)
    same_advice = f". {refusal.partition('. ')[2]}"
    both = f"{refusal}. Nor does the {others[0]} engine help: {second.removesuffix(same_advice)}"
    raise LimitError(refusal if second == refusal else both)


def _engines(model: Model, question: Question) -> list[Engine]:
    """The engines to try, in order. Unless the fastest is asked for, `states` comes first, as it gives more."""
    if question.engine == "states" and not model.stabilizer:
        raise InputError(
            f"the states engine takes only stabilizer models, and this one has {_beyond_stabilizers(model)}. "
            "Use --engine paulis, or name no engine"
        )
    needs_states = "--classical" if question.classical else "--robust" if question.robust else None
    if question.engine == "paulis" or not model.stabilizer:
        if needs_states:
            way_out = (
                "Use --engine states" if model.stabilizer else f"This model needs it for {_beyond_stabilizers(model)}"
            )
            raise InputError(
                f"{needs_states} looks at single configurations, and the paulis engine knows only their sums. {way_out}"
            )
        return ["paulis"]
    if question.engine == "states" or needs_states or question.depth == "all":
        return ["states"]
    no_state_promised = (
        question.engine == "fastest" or model.least_format > 2 or question.identify or question.scheduler
    )
    return ["paulis", "states"] if no_state_promised and _paulis_is_quicker(model, question) else ["states", "paulis"]


def _paulis_is_quicker(model: Model, question: Question) -> bool:
    """Guesses which engine is quicker, from the model and from a glance at the graph of the states engine.

    `paulis` pays for each Pauli string of the attacker's, and up to three times as much for a node. But its graph does
    not grow with the states that chance makes, which may come long after the glance unless the registers are few.
    """
    kinds = Coin, Measure, Mix, PauliNoise
    tosses = max(sum(isinstance(operation, kinds) for operation in program.operations) for program in model.programs)
    strings = 2 ** sum(2 if name in model.qubits else 1 for name in model.attacker)
    if not tosses or strings > _FEW_STRINGS:
        return False
    if tosses > _FEW_TOSSES:  # a single firing may take longer than a glance
        return True
    from ..explore.states import search_states

    net = IndexedNet(model, question)
    try:
        search_states(net, question, Room(question, _GLANCE, 4 * _GLANCE), quiet)
    except GraphTooLarge as error:
        registers = len(model.qubits) + (net.all_bits & ~net.control_bits).bit_count()
        return registers > _FEW_REGISTERS or error.nodes >= 2 * error.stateless_nodes
    except LimitError:
        return True
    return False


def _is_not_for_states(error: LimitError) -> bool:
    """Whether a graph of the states engine has met a limit that it would also meet without its states."""
    return (
        isinstance(error, GraphTooLarge) and error.stateless_nodes >= min(error.nodes, pauli_nodes(error.max_nodes)) > 0
    )


def explore(
    model: Model,
    question: Question,
    *,
    watched: Iterable[Condition] = (),
    max_nodes: int = MAX_NODES,
    progress: Progress = quiet,
) -> Graph:
    """Makes the graph of a question with its engine. `watched` are conditions that will be asked of its nodes."""
    net = IndexedNet(model, question, watched)
    if question.engine == "paulis":
        from ..pullback.engine import explore_paulis

        return explore_paulis(net, question, max_nodes, progress)
    from ..explore.states import explore_states

    return explore_states(net, question, max_nodes, progress)


def _beyond_stabilizers(model: Model) -> str:
    """The name of the first instruction that makes the model no stabilizer model."""
    instructions = (instruction for program in model.programs for instruction in program.instructions)
    return next(each.name for each in instructions if not Program((each,)).stabilizer)
