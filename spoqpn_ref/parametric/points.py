"""One point of a sweep. What goes to a worker and what comes back can be pickled."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from ..errors import InputError, LimitError
from ..language.reader import with_constants
from ..leakage.distance import Distance, largest
from ..leakage.identification import Identification
from ..leakage.measures import Overall
from ..model.caveats import Caveat
from ..model.net import Model
from ..model.question import Question
from ..rationals import to_text
from ..verification.results import Result
from . import decimals

Constants = Mapping[str, Fraction]


@dataclass(frozen=True)
class Point:
    """A result without its observations. If it met a `limit` or an `error`, it has that message and nothing else."""

    constants: Constants = field(hash=False)
    question: Question | None = field(default=None, repr=False)
    opaque: bool | None = None
    leakage: Distance | None = None
    robust: Distance | None = None
    overall: Overall | None = None
    probabilities: Mapping[str, Distance] = field(default_factory=dict, hash=False)
    warnings: tuple[str, ...] = ()
    limit: str | None = None
    error: str | None = None
    # These two are not part of the public API.
    all_constants: tuple[tuple[str, Fraction], ...] = field(default=(), repr=False)
    secret_text: str = field(default="", repr=False)
    identify: Identification | None = None
    caveats: tuple[Caveat, ...] = ()
    notes: tuple[Caveat, ...] = ()

    @classmethod
    def of(cls, constants: Constants, result: Result) -> "Point":
        """The point of a result."""
        bounds = [verdict.robust for verdict in result.observations if verdict.robust]
        return cls(
            constants,
            result.question,
            result.opaque,
            result.leakage,
            largest(bounds) if result.question.robust and not result.method else None,  # none holds at every depth
            result.overall,
            result.probabilities,
            result.warnings,
            all_constants=result.model.constants,
            secret_text=result.model.secret_text,
            identify=result.identify,
            caveats=result.caveats,
            notes=result.notes,
        )

    @property
    def refusal(self) -> str | None:
        """Why it has no answer, if it has none."""
        return self.error or self.limit

    @property
    def verdict(self) -> str:
        """One of "opaque", "leaks", "limit" and "error"; empty for a model without a secret."""
        if self.refusal:
            return "error" if self.error else "limit"
        return "" if self.opaque is None else "opaque" if self.opaque else "leaks"

    @property
    def numbers(self) -> dict[str, Distance]:
        """The numbers that were asked for, by their titles."""
        whole = self.overall
        numbers = {"overall leakage": whole.leakage, "guess": whole.guess, "prior": whole.prior} if whole else {}
        numbers |= {title: each for title, each in (("leakage", self.leakage), ("robust", self.robust)) if each}
        if self.identify:
            numbers |= {"identify guess": self.identify.guess, "identify prior": self.identify.prior}
        return numbers | {f"P({name})": share for name, share in self.probabilities.items()}

    def to_json(self) -> dict[str, object]:
        numbers = {"leakage": self.leakage, "robust": self.robust, "overall": self.overall, "identify": self.identify}
        shares = {name: share.to_json() for name, share in self.probabilities.items()}
        others = {"probabilities": shares, "limit": self.limit, "error": self.error}
        return {
            "constants": {name: to_text(value) for name, value in self.constants.items()},
            **({"opaque": self.opaque} if self.verdict else {}),
            **({"epsilon": to_text(self.question.epsilon)} if self.question and self.leakage else {}),
            **{key: number.to_json() for key, number in numbers.items() if number},
            **{key: each for key, each in others.items() if each},
        }


Answered = tuple[Point, str | None]  # with the text of its bundle, if one was asked for


def setting(constants: Constants) -> str:
    """The constants as text, such as "p = 0.01, n = 2"."""
    return ", ".join(f"{name} = {decimals.exact(value)}" for name, value in constants.items())


@dataclass(frozen=True)
class Job:
    """What to do at each point: `verify` the model and, with `certify`, give the text of the result's bundle."""

    model: Model
    verify: Callable[[Model], Result]
    certify: Callable[[Result], str] | None = None

    def __call__(self, constants: Constants) -> Answered:
        try:
            result = self.verify(with_constants(self.model, constants))
            return Point.of(constants, result), self.certify(result) if self.certify else None
        except InputError as error:
            return Point(constants, error=str(error)), None
        except LimitError as error:
            return Point(constants, limit=str(error)), None
        except MemoryError:
            return Point(constants, limit="out of memory. Ask about less, or lower --max-nodes"), None
