"""A program apart from the names of its registers. Most of a network's programs are the same few on other registers."""

from collections.abc import Hashable, Mapping

from ..model.conditions import Atom, Condition, Connective
from ..model.programs import Assign, Operation
from .programs import Residual


def form(residual: Residual, columns: Mapping[str, int]) -> Hashable:
    """The residual with columns for names. Two that have the same form do the same to Pauli strings."""

    def of_condition(condition: Condition) -> Hashable:
        if isinstance(condition, Connective):
            return condition.kind, *map(of_condition, condition.operands)
        return ("bit", columns[condition.names[0]]) if isinstance(condition, Atom) else condition

    def of_operation(operation: Operation) -> tuple[object, ...]:
        renamed: dict[str, Hashable] = {
            "qubits": tuple([columns[name] for name in operation.qubits]),
            "bit": columns[operation.bit] if operation.bit else None,
        }
        if isinstance(operation, Assign):
            renamed["value"] = of_condition(operation.value)
        return type(operation), *(vars(operation) | renamed).values()

    program = [(of_condition(each.condition), *map(of_operation, each.operations)) for each in residual.instructions]
    known = [(columns[bit], value) for bit, value in residual.known.items()]
    return bool(residual.name), tuple(program), tuple(known), *[columns[bit] for bit in residual.written]
