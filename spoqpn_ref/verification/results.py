"""What `verify` returns."""

from dataclasses import dataclass, field
from fractions import Fraction

from ..explore.graph import Graph
from ..leakage.distance import Distance
from ..model.net import Model
from ..model.pomset import Pomset
from ..model.question import Question
from ..model.runs import Run
from ..posterior.sides import Side, Term
from ..rationals import to_text


@dataclass(frozen=True)
class Verdict:
    """The answer for one observation. A missing side is None; so are the numbers that were not asked for."""

    observation: Pomset
    opaque: bool
    leakage: Distance | None
    robust: Distance | None
    secret: Side | None
    public: Side | None

    @property
    def secret_only(self) -> bool:
        """Whether the observation gives the secret away by itself."""
        return self.secret is not None and self.public is None

    @property
    def alpha(self) -> Fraction | None:
        """Where both sides exist and nothing leaks, the α with Ω_secret = α Ω_public."""
        if self.secret and self.public and self.leakage and self.leakage.upper == 0:
            return self.secret.weight / self.public.weight
        return None

    @property
    def rank(self) -> tuple[object, ...]:
        """Sorts the worst first; among equal leakages, those that reveal the secret by themselves."""
        return self.opaque, -self.leakage.upper if self.leakage else 0, not self.secret_only

    def to_json(self) -> dict[str, object]:
        numbers = {"leakage": self.leakage, "robust": self.robust}
        sides = {"secret": self.secret, "public": self.public}
        return {
            **self.observation.to_json(),
            "opaque": self.opaque,
            **{key: number.to_json() for key, number in numbers.items() if number},
            **{key: side and side.to_json() for key, side in sides.items()},
        }


@dataclass(frozen=True)
class Result:
    """The answer to a question. `observations` come worst first; `leakage` is None for the classical question."""

    model: Model = field(repr=False)
    question: Question
    leakage: Distance | None
    observations: tuple[Verdict, ...]
    warnings: tuple[str, ...]
    graph: Graph = field(repr=False, compare=False)  # evidence for the bundle; not part of the public API

    @property
    def opaque(self) -> bool:
        return all(verdict.opaque for verdict in self.observations)

    @property
    def structurally_opaque(self) -> bool:
        return not any(verdict.secret_only for verdict in self.observations)

    def run_of(self, term: Term) -> Run:
        """A settled configuration, with the masks' outcomes, that leaves the attacker in this term's state."""
        return self.graph.nodes[term.node].run(term.masks)

    def to_json(self) -> dict[str, object]:
        """What `--json` prints."""
        summary: dict[str, object] = {"opaque": self.opaque}
        if self.leakage:
            summary["structurally_opaque"] = self.structurally_opaque
            summary["epsilon"] = to_text(self.question.epsilon)
            summary["leakage"] = self.leakage.to_json()
        return summary | {"observations": [verdict.to_json() for verdict in self.observations]}

    def _repr_html_(self) -> str:
        from ..report.notebook import fragment

        return fragment(self)
