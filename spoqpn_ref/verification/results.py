"""What `verify` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Literal

from ..explore.graph import Graph
from ..explore.signs import signs
from ..leakage.distance import Distance
from ..leakage.identification import Identification
from ..leakage.measures import Overall
from ..limits import MAX_NODES
from ..model.caveats import Caveat, Sign
from ..model.net import Model
from ..model.pomset import Pomset
from ..model.question import Engine, Question
from ..model.runs import Run
from ..notebooks import Displayed
from ..posterior.sides import Side, Term
from ..rationals import to_text
from ..surds import Real

# What bounds the leakage at every depth; docs/every-depth.md explains each.
Method = Literal["sets", "pairs", "repetition", "span", "squares", "trivial"]


@dataclass(frozen=True)
class Verdict:
    """The answer for one observation. A missing side is None; so are the numbers that were not asked for."""

    observation: Pomset
    opaque: bool | None  # None if the model has no secret
    leakage: Distance | None
    robust: Distance | None
    secret: Side | None
    public: Side | None

    @property
    def secret_only(self) -> bool:
        """Whether the observation gives the secret away by itself."""
        return self.secret is not None and self.public is None

    @property
    def alpha(self) -> Real | None:
        """Where both sides exist and nothing leaks, the α with Ω_secret = α Ω_public."""
        if self.secret and self.public and self.leakage and self.leakage.upper == 0:
            return self.secret.weight / self.public.weight
        return None

    @property
    def rank(self) -> tuple[object, ...]:
        """A key that sorts the worst first; among equal leakages, those that reveal the secret by themselves."""
        return self.opaque, -self.leakage.upper if self.leakage else 0, not self.secret_only

    @property
    def rank_by_length(self) -> tuple[bool, int]:
        """A key that sorts the violations first, the shorter before the longer. All other verdicts tie."""
        return (False, len(self.observation.events)) if self.opaque is False else (True, 0)

    def to_json(self) -> dict[str, object]:
        numbers = {"leakage": self.leakage, "robust": self.robust}
        sides = {"secret": self.secret, "public": self.public}
        return {
            **self.observation.to_json(),
            **({} if self.opaque is None else {"opaque": self.opaque}),
            **{key: number.to_json() for key, number in numbers.items() if number},
            **{key: side and side.to_json() for key, side in sides.items()},
        }


@dataclass(frozen=True, eq=False, repr=False)
class Findings:
    """What a result says, without its evidence. What was not asked for is None or empty."""

    model: Model = field(repr=False)
    question: Question
    leakage: Distance | None  # the largest of the observations'; None for the classical question, or without a secret
    observations: tuple[Verdict, ...]
    warnings: tuple[str, ...]
    overall: Overall | None = None
    probabilities: Mapping[str, Distance] = field(default_factory=dict, hash=False)
    log_leakage: Distance | None = None  # the overall leakage that the weights of the finished logs alone give
    engine: Engine = "states"
    # For every depth, `observations` are only those worth showing, and `leakage` encloses the supremum.
    method: Method | None = None
    structure_decided: bool = True
    caveats: tuple[Caveat, ...] = ()  # those that `--strict` refuses
    notes: tuple[Caveat, ...] = ()  # shown beside them, but no reason to refuse a pass
    identify: Identification | None = None

    @property
    def opaque(self) -> bool | None:
        """The verdict; None if the model has no secret."""
        if not self.model.has_secret:
            return None
        if self.overall:
            return not self.overall.leakage.exceeds(self.question.epsilon)
        return all(verdict.opaque for verdict in self.observations)

    @property
    def caveat(self) -> str | None:
        """The sentence of the caveat `odds`, if it applies."""
        return next((str(each) for each in self.caveats if each.name == "odds"), None)

    @property
    def structurally_opaque(self) -> bool | None:
        """Whether no log proves the secret; None without one, or if a limit left that open at every depth."""
        if not (self.model.has_secret and self.structure_decided):
            return None
        return not any(verdict.secret_only for verdict in self.observations)


@dataclass(frozen=True)
class Result(Findings, Displayed):
    """The answer to a question. `observations` come worst first."""

    # Not part of the public API: the evidence, in fields that are keyword-only, and the limit under which it was found.
    max_nodes: int = field(default=MAX_NODES, repr=False, compare=False)
    graph: Graph = field(repr=False, compare=False, kw_only=True)

    def __getstate__(self) -> dict[str, object]:
        """The evidence is large and full of caches, so it does not travel to another process."""
        return {each.name: getattr(self, each.name) for each in fields(self) if not each.kw_only}

    @property
    def has_evidence(self) -> bool:
        """Whether it still has its graph, which stays behind when it is pickled."""
        return hasattr(self, "graph")

    def signs(self) -> list[Sign]:
        """What the evidence shows of the caveats."""
        return signs(self.graph)

    def run_of(self, term: Term) -> Run:
        """A settled configuration, with the masks' outcomes, that leaves the attacker in this term's state."""
        return self.graph.nodes[term.node].run(term.masks)

    def to_json(self) -> dict[str, object]:
        """What `--json` prints."""
        summary: dict[str, object] = {} if self.opaque is None else {"opaque": self.opaque}
        if self.leakage:
            summary["structurally_opaque"] = self.structurally_opaque
            summary["epsilon"] = to_text(self.question.epsilon)
            summary["leakage"] = self.leakage.to_json()
        if self.overall:
            summary["overall"] = self.overall.to_json()
        if self.probabilities:
            summary["probabilities"] = {name: share.to_json() for name, share in self.probabilities.items()}
        if self.identify:
            summary["identify"] = self.identify.to_json()
        return summary | {"observations": [verdict.to_json() for verdict in self.observations]}
