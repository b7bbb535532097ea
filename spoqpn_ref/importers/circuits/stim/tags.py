"""The tags with which tsim and Bloqade write gates that Stim lacks."""

import re

import stim
from sympy import Expr, Rational, pi

from ....errors import InputError
from ..rotations import euler_angles
from .reader import tagged

_PARAMETER = re.compile(r"(\w+)=([-+]?(?:[0-9]{1,50}\.?[0-9]{0,50}|\.[0-9]{1,50})(?:[eE][-+]?[0-9]{1,3})?)\*pi")


def rotations_of(instruction: stim.CircuitInstruction) -> list[tuple[str, Expr]]:
    """The rotations that a tag names: angles, each with its axis, or with "" for the targets' own product."""
    gate, _, arguments = instruction.tag.removesuffix(")").partition("(")
    found = [_PARAMETER.fullmatch(argument) for argument in "".join(arguments.split()).split(",")]
    angles = {match[1]: Rational(match[2]) * pi for match in found if match}
    sign = -1 if instruction.name.endswith("_DAG") else 1
    match instruction.name.removesuffix("_DAG"), gate.partition(":")[0], sorted(m[1] if m else "" for m in found):
        case "S" | "SPP" as carrier, "T", _:
            return [("Z" if carrier == "S" else "", sign * pi / 4)]
        case "SPP", "R_PAULI", ["theta"]:
            return [("", sign * angles["theta"])]
        case "I", "R_X" | "R_Y" | "R_Z", ["theta"]:
            return [(gate[2], angles["theta"])]
        case "I", "U3", ["lambda", "phi", "theta"]:
            return euler_angles(angles["theta"], angles["phi"], angles["lambda"])
    raise InputError(
        f"{tagged(instruction)} is not one of tsim's gates, which are written like S[T], "
        "I[R_X(theta=0.5*pi)], I[U3(theta=0.1*pi, phi=0.2*pi, lambda=0.3*pi)] and SPP[R_PAULI(theta=0.1*pi)]"
    )
