"""A policy's masks, as one channel on the attacker's qubits."""

from collections.abc import Iterator
from fractions import Fraction

from ..model.net import Model
from ..model.question import Policy
from ..model.runs import Step
from ..quantum.instrument import Instrument, Registers
from ..quantum.mixtures import merge
from ..quantum.stabilizers import Group

# A state with its weight, and one way to it: a node, and the masks that acted after it.
Share = tuple[Group, Fraction, tuple[int, tuple[Step, ...]]]


class Masking:
    """The masks of a policy, in the model's order."""

    def __init__(self, model: Model, policy: Policy | None) -> None:
        self.policy = policy
        strengths = dict(policy.masks if policy else ())
        registers = Registers({name: number for number, name in enumerate(model.attacker)}, {})
        self._masks = [
            (mask.name, strengths[mask.name], Instrument(mask.program, registers, f"mask {mask.name}"))
            for mask in model.architecture.masks
            if mask.name in strengths
        ]

    def apply(self, mixture: list[Share]) -> list[Share]:
        """The mixture after all the masks."""
        for name, strength, instrument in self._masks:
            mixture = merge(_masked(mixture, name, strength, instrument), f"mask {name}")
        return mixture


def _masked(mixture: list[Share], name: str, strength: Fraction, instrument: Instrument) -> Iterator[Share]:
    """Yields what becomes of each state where one mask acts, and where it does not."""
    for group, weight, (node, acted) in mixture:
        if strength < 1:
            yield group, weight * (1 - strength), (node, acted)
        for (_, after), chance, outcomes in instrument.branches(0, group):
            yield after, weight * strength * chance, (node, (*acted, Step(name, outcomes)))
