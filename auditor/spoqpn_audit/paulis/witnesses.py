"""Witnesses of a model that has no stabilizer states to replay: runs that give only the control bits."""

import re
from functools import cache

from ..core.bitsets import union
from ..core.errors import require
from ..core.input.transitions import Transition
from ..core.meaning.programs import Executed
from ..core.meaning.stabilizers import State
from ..core.proof.witness import Configuration, Replayer
from .net import Firing, PauliNet

NAMED = re.compile(r"(?<=[(,])([^(),=]*)=(-?[0-9]{1,4000})")


class ControlReplayer(Replayer):
    """Follows a witness as the core does, and then pulls the identity back along it to find its probability."""

    net: PauliNet

    def __init__(self, net: PauliNet) -> None:
        super().__init__(net)
        # Of the witness in hand: each step as it must be written, with its firing and edge; and what they change.
        self.path: list[tuple[str, Firing, int]] = []
        self.touched = 0
        self.named = cache(lambda t: [held for held in net.controls if held.mask & t.program.writes])

    def as_outcomes(self, named: re.Match[str]) -> str:
        """`name=value` as the core reads it: the value of a bit, or the binary digits of a counter's."""
        counter = self.net.names.counters.get(named[1])
        if counter is None or (digits := counter.encoded(int(named[2]))) is None:
            return named[2]
        return ",".join(str(digits >> counter.shift + k & 1) for k in range(counter.digits))

    def branch(
        self, transition: Transition, bits: int, state: State, chosen: tuple[int, ...], where: str
    ) -> tuple[int, State, Executed]:
        """Takes the outcomes of a step for the values of the control bits that it writes, and notes the step."""
        net, written = self.net, self.net.written(transition)
        valid = len(chosen) == len(written) and set(chosen) <= {0, 1}
        require(valid, "witness", where, "expected a 0 or 1 for each control bit that is written")
        edge = union(value << k for k, value in zip(written, chosen, strict=True))
        values = ",".join(f"{held.name}={held.read(edge)}" for held in self.named(transition))
        step = transition.name + (values and f"({values})")
        self.path.append((step, net.firing(transition, bits, self.touched), edge))
        self.touched |= transition.program.changes
        return bits & ~transition.program.writes | edge, state, []

    def is_possible(self) -> bool:
        """Whether the path has a positive probability."""
        strings, pulled = {0}, []
        for _, firing, edge in reversed(self.path):
            if (tag := firing.tag(edge)) is None:
                return False
            pullback = firing.adjoint.pull(frozenset(string | tag for string in strings))
            strings = set(pullback.strings[0])
            pulled.append((pullback, tag))
        values = self.net.at_origin(strings)
        for pullback, tag in reversed(pulled):
            values = {string ^ tag: value for string, value in pullback.push(values).items()}
        return 0 in values

    def replay(self, witness: str, where: str) -> Configuration:
        """The configuration that a witness names, as far as its control bits tell."""
        self.path, self.touched = [], 0
        last = super().replay(NAMED.sub(self.as_outcomes, witness), where)
        spelled = "; ".join(step for step, _, _ in self.path if step)
        require(witness == spelled, "witness", where, "it names other bits than those that are written")
        require(self.is_possible(), "witness", where, "its probability is 0")
        return last._replace(unknown=self.net.names.bits & ~self.net.control_bits)
