"""What a bundle asks about its model."""

from fractions import Fraction
from typing import NamedTuple

from ..errors import require, within
from .bundle import BOOLEAN, POMSET, Json, Unread, index, nullable, number, one_of, text
from .model import Model, Probability, read_identify, read_probabilities
from .names import Counter
from .pomsets import Catalogue, Pomset, read_pomset

POLICY = {"disable": [text], "masks": {str: number}}
FORMAT_1 = {
    "command": one_of("verify", "enforce"),
    "classical": BOOLEAN,
    "robust": BOOLEAN,
    "epsilon": number,
    "observations": nullable([POMSET]),
    "depth": nullable(index),
    "stop_before": [text],
    "policy": nullable(POLICY),
}
FORMAT_2 = FORMAT_1 | {
    "depth": nullable(lambda value, path: value if value == "all" else index(value, path)),
    "finished": BOOLEAN,
    "overall": BOOLEAN,
    "probabilities": {str: {"of": text, "given": text}},
    "observer": one_of("causal", "log"),
    "engine": one_of("states", "paulis"),
    "constants": {str: number},
}
FORMAT_3 = FORMAT_2 | {"scheduler": one_of(None, "random"), "identify": [text]}
FORMATS = {1: FORMAT_1, 2: FORMAT_2, 3: FORMAT_3}
IN_FORMAT_1: Json = {"finished": False, "overall": False, "probabilities": {}, "constants": {}}
IN_FORMAT_1 |= {"observer": "causal", "engine": "states", "scheduler": None, "identify": ()}


class Policy(NamedTuple):
    """The set of the disabled transitions, and the strength of each mask that acts."""

    disable: int
    masks: dict[str, Fraction]


class Question(NamedTuple):
    """What the claims are about. docs/bundle.md describes each part."""

    classical: bool
    robust: bool
    epsilon: Fraction
    listed: Catalogue | None
    depth: int | None
    stop_before: int
    policy: Policy
    endless: bool  # every depth
    finished: bool
    overall: bool
    probabilities: dict[str, Probability]
    observer: str
    engine: str
    scheduler: str | None
    identify: tuple[Counter, ...]

    @property
    def has_figures(self) -> bool:
        """Whether it asks for shares of the weight that counts."""
        return bool(self.overall or self.probabilities or self.identify)

    def asks_about(self, pomset: Pomset) -> bool:
        """Whether an observation is one of those listed, or within the depth."""
        if self.listed:
            return self.listed.find(pomset) is not None
        return self.depth is None or len(pomset.labels) <= self.depth


def read_asked(question: Unread, version: int) -> Json:
    """The question as plain data, with the keys of the latest format."""
    return IN_FORMAT_1 | dict(question.read(FORMATS[version]))


def read_policy(value: Json, model: Model, where: str) -> Policy:
    """Reads a policy, which may do only what the model allows."""
    disable = model.transition_set(value["disable"], "policy", where)
    require(not disable & ~model.controllable, "policy", where, "it disables a transition that is not controllable")
    for name, strength in value["masks"].items():
        require(name in model.masks, "policy", where, f"the model has no mask {name!r}")
        possible = 0 < strength <= 1 if model.masks[name].tunable else strength == 1
        require(possible, "policy", where, f"the mask {name!r} cannot have this strength")
    return Policy(disable, value["masks"])


def read_listed(asked: Json, model: Model) -> Catalogue | None:
    """Reads the listed observations, if there are any."""
    if asked["observations"] is None:
        return None
    where = "question.observations"
    require(asked["observations"] and asked["depth"] is None, "question", where, "none, or also a depth")
    listed = Catalogue(read_pomset(pomset, "question", where) for pomset in asked["observations"])
    require(listed.distinct(), "question", where, "two of them are isomorphic")
    # A lookalike of a label would be opaque only because it never happens.
    for label in sorted({label for pomset in listed.pomsets for label in pomset.labels}):
        require(model.spellers.of(label), "question", where, f"no transition spells {label!a}")
    return listed


def read_question(asked: Json, model: Model) -> Question:
    """Checks that the parts of a question go together and fit the model, and reads them."""
    require(0 <= asked["epsilon"] <= 1, "question", "question.epsilon", "epsilon is not between 0 and 1")
    figures = asked["overall"] or asked["probabilities"] or asked["identify"]
    weighs = asked["robust"] or asked["finished"] or figures
    require(not (asked["classical"] and weighs), "question", "question.classical", "it is also classical")
    implied = asked["scheduler"] or (figures and asked["observations"] is None)
    require(asked["finished"] or not implied, "question", "question.finished", "what else is asked implies it")
    clashes = asked["robust"] or asked["command"] == "enforce"
    require(not (asked["scheduler"] and clashes), "question", "question.scheduler", "it has no robust bound or repair")
    only_figures = figures and not (asked["overall"] or clashes)
    require(model.has_secret or only_figures, "question", "question", "it needs a secret, and the model has none")
    bounded = asked["depth"] != "all" or not asked["identify"]
    require(bounded, "question", "question.identify", "it cannot be asked at every depth")
    with within("question", "question"):
        probabilities = read_probabilities(asked["probabilities"], model.names, "probabilities")
        identify = read_identify(list(asked["identify"]), model.names, "identify")
    return Question(
        listed=read_listed(asked, model),
        depth=None if asked["depth"] == "all" else asked["depth"],
        endless=asked["depth"] == "all",
        stop_before=model.transition_set(asked["stop_before"], "question", "question.stop_before"),
        policy=read_policy(asked["policy"], model, "question.policy") if asked["policy"] else Policy(0, {}),
        probabilities=probabilities,
        identify=identify,
        scheduler=asked["scheduler"],
        **{key: asked[key] for key in ("classical", "robust", "epsilon", "finished", "overall", "observer", "engine")},
    )


def departures(question: Question, model: Model, *, has_policy: bool) -> list[str]:
    """The parts of the question that are not what the model's own text asks."""
    own, listed = Catalogue(model.observations), question.listed or Catalogue([])
    figures = bool(model.overall or model.probabilities or model.identify)
    implied = model.scheduler == "random" or (figures and not model.observations)
    differs = {
        "classical": question.classical != model.classical,
        "epsilon": question.epsilon != model.epsilon and not question.classical,
        "observations": not (own.covers(listed) and listed.covers(own)),
        "depth": (question.depth, question.endless) != (model.depth, model.endless),
        "stop_before": question.stop_before != model.stop_before,
        "policy": has_policy,
        "finished": question.finished != (model.finished or implied),
        "overall": question.overall != model.overall,
        "probabilities": question.probabilities != model.probabilities,
        "observer": question.observer != model.observer,
        "scheduler": (question.scheduler or "none") != model.scheduler,
        "identify": question.identify != model.identify,
    }
    return [part for part, different in differs.items() if different]
