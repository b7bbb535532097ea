"""A bundle as a Coq file, whose theorem Coq checks by running the kernel itself."""

import re
import textwrap
from collections.abc import Iterable

from ..core.input.model import Model
from ..core.input.question import Question
from .generated import ARGUMENTS, FIELDS, TYPES
from .values import LEAST, Value, constructed, number

WIDTH = 100
APPLICATION = re.compile(r"\w+\s")
SCOPES = {"nat": "", "n": "%N", "z": "%Z", "positive": "%positive"}
FILE = """(** The claims of a bundle of spoqpn-ref, as a theorem. After `python3 run.py prove`, check it with

      coqc -Q build/coq Spoqpn FILE.v

    Semantics.v says what [truthful] means. The model, the question and the claims are to be read; the evidence is not.
    The model is shown with its templates expanded and its constants set. These are its numbers:

{legend} *)

From Coq Require Import QArith String List.
From Spoqpn Require Kernel.
From Spoqpn Require Import Semantics.
Import ListNotations.
Open Scope string_scope.
Open Scope nat_scope.

Definition the_model : model :=
{0}.

Definition the_question : question :=
{1}.

Definition the_claims : claims :=
{2}.

Module Evidence.
Import Known Events History Control Graph Quantities Roles Accounts Measurements Claims Kernel.
Arguments Build_known {{A}}.
Definition it : Kernel.evidence :=
{3}.
End Evidence.

Theorem claims_are_true : truthful the_model the_question the_claims.
Proof. apply (Kernel.check_sound _ _ _ Evidence.it). vm_compute. reflexivity. Qed.

Print Assumptions claims_are_true.
"""


def grouped(opening: str, items: list[str], separator: str, closing: str) -> str:
    """On one line if it is short, and else with a line for each item."""
    line = opening + f"{separator} ".join(items) + closing
    if len(line) < WIDTH and "\n" not in line:
        return line
    return opening + f"{separator}\n".join(items).replace("\n", "\n" + " " * min(len(opening), 3)) + closing


def term(kind: str, value: Value, *, named: bool) -> str:
    """A value that `decoded` has taken, in Coq's syntax. The fields of its records may be `named`."""
    if kind in LEAST:
        n = number(kind, value)
        digits = str(n) if n.bit_length() < 200 else hex(n)
        return (f"({digits})" if n < 0 else digits) + SCOPES[kind]
    if kind == "string":
        return f'"{value}"'
    if kind == "bool":
        return "true" if value else "false"
    if "Cons" in TYPES[kind]:
        return grouped("[", [term(TYPES[kind]["Cons"][0][0], item, named=named) for item in value], ";", "]")
    name, arguments = constructed(kind, value)
    parts = [term(field, value, named=named) for field, value in zip(TYPES[kind][name][0], arguments, strict=True)]
    if name == "Qmake":
        return f"({parts[0].removesuffix('%Z')} # {parts[1].removesuffix('%positive')})%Q"
    if name == "Pair":
        return grouped("(", parts, ",", ")")
    if named and kind in FIELDS:
        fields = [f"{field} := {part}" for field, part in zip(FIELDS[kind], parts, strict=True)]
        return grouped("{| ", [field.replace(" := ", " :=\n", "\n" in field) for field in fields], ";", " |}")
    enclosed = [f"({part})" if APPLICATION.match(part) else part for part in parts]
    return grouped("", [name, *enclosed], "", "").replace("\n", "\n  ")


def numbering(title: str, names: Iterable[str]) -> str:
    """The legend's entry for one kind of names."""
    text = f"{title}: " + (", ".join(f"{i}={name}" for i, name in enumerate(names)) or "none")
    return textwrap.fill(text, WIDTH, initial_indent="    ", subsequent_indent="      ", break_long_words=False)


def theorem(model: Model, question: Question, statement: Iterable[Value]) -> str:
    """The Coq file for a statement that the kernel has accepted."""
    positions = model.names.positions
    qubits = {at // 2: name for name, at in positions["qubit"].items()}
    legend = [
        numbering("places", positions["place"]),
        numbering("qubits", (qubits[k] for k in model.declared_qubits)),
        numbering("variables", [*positions["bit"], *positions["counter"]]),
        numbering("transitions", model.transitions),
        numbering("masks", (name for name in model.masks if name in question.policy.masks)),
        numbering("probabilities", (name if name.isidentifier() else "?" for name in question.probabilities)),
    ]
    terms = [term(kind, value, named=kind != "evidence") for kind, value in zip(ARGUMENTS, statement, strict=True)]
    return FILE.format(*terms, legend="\n".join(legend))
