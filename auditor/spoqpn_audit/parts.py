"""Which parts of the auditor a bundle needs. Only this file imports extensions, and only when they are called for."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from .core.errors import Rejected, require
from .core.input.bundle import Json, Unread
from .core.input.instructions import Readers
from .core.input.model import Model
from .core.input.question import Question
from .core.obligations import BY_PART
from .core.proof.claims import Result, check_result, result_shape
from .core.proof.engine import Engine
from .core.proof.states import States


class Parts:
    """Calls the extensions, and notes which of them were used."""

    def __init__(self) -> None:
        self.extensions: set[str] = set()
        self.departures: list[str] = []  # from the model's own question, that only an extension can see

    def used(self) -> list[str]:
        """The names of the parts that ran."""
        return [part for part in BY_PART if part == "core" or part in self.extensions]

    def read_model(self, data: Any, version: int, asked: Json) -> Model:
        """Reads a model, as a template only if it is no plain one. So templates change no plain model's meaning."""
        readers: Readers = {}
        if asked["engine"] == "paulis":
            from .paulis import INSTRUCTIONS

            readers = INSTRUCTIONS
        if version == 1:
            return Model(data, version, readers)
        if not asked["constants"]:
            with suppress(Rejected):
                return Model(data, version, readers)
        from .templates import expand, sets_constants

        self.extensions.add("templates")
        model = Model(expand(data, asked["constants"]), version, readers)
        self.departures = ["constants"] if sets_constants(data, asked["constants"]) else []
        return model

    def engine(self, question: Question) -> type[Engine]:
        """The engine that the question names."""
        if question.engine != "paulis":
            return States
        from .paulis import Paulis

        self.extensions.add("paulis")
        return Paulis

    def check_kernel(self, model: Model, question: Question, claims: Unread, evidence: Any) -> Callable[[], str]:
        """Runs the kernel. What it returns writes the claims as a theorem for Coq."""
        covered = not question.classical and not question.endless
        require(covered, "kernel", "question", "the kernel covers neither the classical question nor every depth")
        from .kernel import check_kernel, statement_of, theorem

        self.extensions.add("kernel")
        shape = result_shape(self.engine(question), question, has_secret=model.has_secret)
        statement = statement_of(model, question, claims.read(shape), evidence)
        check_kernel(statement)
        return lambda: theorem(model, question, statement)

    def check_result(self, model: Model, question: Question, claims: Unread, evidence: Unread) -> Result:
        """Checks the claims of one question, with the engine and the extensions that it calls for."""
        if question.endless:
            from .endless import check_endless

            self.extensions.add("endless")
            return check_endless(model, question, claims, evidence)
        result = check_result(self.engine(question), model, question, claims, evidence)
        if question.identify:
            from .identify import check_identify

            self.extensions.add("identify")
            check_identify(result, evidence.split("identify")[0])
        return result

    def check_repair(self, model: Model, question: Question, claims: Unread, evidence: Unread) -> Result:
        """Checks the claims of `enforce`, and returns its closed loop."""
        from .repairs import check_repair

        self.extensions.add("repairs")
        return check_repair(lambda *certificate: self.check_result(model, *certificate), question, claims, evidence)

    def check_zx(self, result: Result, evidence: Unread) -> int:
        """Checks the ZX proofs, and returns how many terms they prove."""
        from .zx import check_zx

        self.extensions.add("zx")
        return check_zx(result, evidence)
