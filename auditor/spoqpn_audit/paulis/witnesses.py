"""Witnesses of a model that has no stabilizer states to replay: runs that give only the control bits."""

import re

from ..core.bitsets import union
from ..core.budget import spend
from ..core.errors import require
from ..core.input.transitions import Transition
from ..core.meaning.stabilizers import State
from ..core.proof.witness import Configuration, Executed, Replayer
from .linear import Sum, apply
from .net import PauliNet
from .stages import Stage, footprint, pull

BIT_NAME = re.compile(r"(?<=[(,])[^(),=]*=")


class Run:
    """The beginning of some witnesses, which share the values at its end."""

    def __init__(self, stages: list[Stage], tag: int, touched: int, step: str) -> None:
        self.stages, self.tag, self.touched, self.step = stages, tag, touched, step  # `step` is its last, as written
        self.known: set[int] = set()
        self.values: Sum = {}  # of the known words
        self.longer: dict[tuple[Transition | None, tuple[int, ...]], Run] = {}


class Trails(Replayer):
    """Follows a witness as the core does, and then pulls the identity back along it."""

    net: PauliNet

    def __init__(self, net: PauliNet) -> None:
        super().__init__(net)
        self.path = [Run([], 0, 0, "")]  # the runs that the current witness begins with

    def branch(
        self, transition: Transition | None, bits: int, state: State, chosen: tuple[int, ...], where: str
    ) -> tuple[int, State, Executed]:
        net, run, program = self.net, self.path[-1], self.net.program(transition)
        written = net.written(program)
        valid = len(chosen) == len(written) and set(chosen) <= {0, 1}
        require(valid, "witness", where, "expected a 0 or 1 for each control bit that is written")
        edge = union(value << k for k, value in zip(written, chosen, strict=True))
        if (transition, chosen) not in run.longer:
            values = ",".join(f"{net.bit_names[k]}={edge >> k & 1}" for k in written)
            step = (transition.name if transition else "") + (values and f"({values})")
            spend(20, "witnesses", memory=1000 + 2 * net.mask_size + len(step))
            adjoint = net.adjoint(transition, net.known(transition, bits, net.registers(transition) & ~run.touched))
            touched = run.touched | net.changes(transition)
            run.longer[transition, chosen] = Run(adjoint.stages, edge << adjoint.shift, touched, step)
        self.path.append(run.longer[transition, chosen])
        return bits & ~program.writes | edge, state, []

    def is_possible(self) -> bool:
        """Whether the path has a weight. Words are pulled back only as far as a run that knows them all."""
        words, pulled = {0}, []
        for run in reversed(self.path[1:]):
            if not (words := words - run.known):
                values = run.values
                break
            spend(len(words), "witnesses", memory=len(words) * (300 + self.net.mask_size))
            run.known |= words
            layers, earlier = pull(run.stages, {word | run.tag for word in words})
            words = set(earlier)
            pulled.append((run, layers))
        else:
            values = self.net.at_origin(words)
        for run, layers in reversed(pulled):
            spend(len(values), "witnesses", memory=-sum(map(footprint, layers)))  # they are not kept
            run.values |= {word ^ run.tag: value for word, value in apply(layers, values).items()}
            values = run.values
        return 0 in values

    def replay(self, witness: str, where: str) -> Configuration:
        del self.path[1:]
        last = super().replay(BIT_NAME.sub("", witness), where)
        spelled = "; ".join(run.step for run in self.path if run.step)
        require(witness == spelled, "witness", where, "it names other bits than those that are written")
        require(self.is_possible(), "witness", where, "its probability is 0")
        return last._replace(unknown=self.net.names.bits & ~self.net.control_bits)
