"""The admissible updates against one violation, cheapest first."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from ..errors import LimitError
from ..language.observations import show
from ..limits import MAX_COMBINATIONS
from ..model.net import Mask
from ..model.pomset import Pomset
from ..model.programs import Gate
from ..model.question import Policy
from ..posterior.classes import classify
from . import causes, solver
from .admissibility import Breach, Requirements
from .plant import Plant
from .results import Round


def subject(observation: Pomset | None) -> str:
    """Names what leaks, for a message."""
    return "the whole view" if observation is None else f'"{show(observation)}"'


class Candidates:
    """The `rounds` that could follow a policy, against one observation or else the whole view.

    They are found lazily, since each test of admissibility explores a closed loop.
    """

    def __init__(self, plant: Plant, requirements: Requirements, policy: Policy, observation: Pomset | None) -> None:
        self.policy = policy
        self._plant = plant
        self._requirements = requirements
        self._observation = observation
        self._shown_by, self._concern = plant.judge_one(policy, observation)
        self._secret = [number for ends in self._concern for number in ends.secret]
        self._public = [number for ends in self._concern for number in ends.public]
        self._graph = self._shown_by.graph
        self._breaches: list[Breach] = []
        self.rounds = self._quantitative() if observation is None or self._public else self._structural()

    def _structural(self) -> Iterator[Round]:
        """Yields the admissible minimal hitting sets, for an observation that only secret runs show."""
        controllable = list(self._plant.costs)
        sets = causes.minimal_sets(self._graph, self._secret, controllable)
        hitting_sets = solver.minimal_hitting_sets(sets, controllable)
        script = solver.smtlib(sets, hitting_sets)
        for update in sorted(map(Policy, hitting_sets), key=self._total_cost):
            if self._breach(update):
                continue
            if self._shown_by.engine == "states":
                yield Round(update, hitting_sets, self._shown_by, sets, script)
            else:  # its graph has paths that cannot happen, so the sets are a guide, but no claim
                yield Round(update, None, self._shown_by, None, None)

    def _quantitative(self) -> Iterator[Round]:
        """Yields masks and partial restrictions, merged by cost. At equal cost a mask wins: it forbids nothing."""
        masks = sorted(filter(None, map(self._mask_update, self._plant.masks.values())), key=self._total_cost)
        # The whole view also shows how the public runs spread over the logs.
        ends = self._secret + self._public if self._observation is None else self._secret
        usable = causes.used(self._graph, ends, self._plant.costs)
        restrictions = solver.Restrictions({name: self._plant.costs[name] for name in usable})
        combinations = 0
        while (names := restrictions.cheapest()) or masks:
            if masks and (not names or self._total_cost(masks[0]) <= self._total_cost(Policy(names))):
                update = masks.pop(0)
            else:
                update = Policy(names or ())
            breach = self._breach(update)
            if not breach:
                yield Round(update, None, self._shown_by, None, None)
            if update.disable:
                combinations += len(update.disable) > 1
                mendable = breach and not breach.lasting and combinations < MAX_COMBINATIONS
                restrictions.exclude(update.disable, with_supersets=not mendable)

    def _mask_update(self, mask: Mask) -> Policy | None:
        """The update that gives this mask the strength that it needs; None if it has that already."""
        current = dict(self.policy.masks).get(mask.name, Fraction(0))
        strength = Fraction(1)
        if mask.tunable:
            # One that does not suffice alone may with others. A unitary hides nothing unless it acts only sometimes.
            unitary = all(isinstance(operation, Gate) for operation in mask.program.operations)
            strength = Fraction(1, 2) if unitary else strength
            if least := self._plant.least_strength(self._graph, self._concern, self.policy, mask, current):
                strength = self._plant.first_strength(self.policy, mask, least, strength)
        return Policy(masks=((mask.name, strength),)) if strength > current else None

    def _total_cost(self, update: Policy) -> Fraction:
        """The cost of the whole policy with this update."""
        return self._plant.cost(self._plant.updated(self.policy, update))

    def _breach(self, update: Policy) -> Breach | None:
        """The requirement that an update breaks, which is also kept for `why_none`."""
        breach = self._requirements.breach(self._plant.updated(self.policy, update).disable)
        if breach:
            self._breaches.append(breach)
        return breach

    def why_none(self) -> str:
        """Says why there is no candidate, once `rounds` has turned out empty."""
        if self._breaches:
            broken = dict.fromkeys(breach.requirement for breach in self._breaches)
            why = f"every candidate breaks {' or '.join(broken)}"
        elif self._observation is None:
            why = "no controllable transition is in its runs, and no mask is left that could help"
        elif self._public:
            why = "no controllable transition is in its secret runs, and no mask is left that could help"
        else:
            why = "one of its secret runs has no controllable transition, and no mask helps where no public run exists"
        proved = ". No policy exists" if self._proves_none_exists() else ""
        return f"{subject(self._observation)} could not be repaired: {why}{proved}"

    def _proves_none_exists(self) -> bool:
        """Whether the lack of candidates shows that no policy at all repairs the model.

        Every policy must hit all secret runs, unless it can give the observation a public side.

        Disabling can do that only by settling a public configuration, and the classical question sees all of those.
        """
        plant = self._plant
        if not plant.costs and not plant.masks:
            return True
        if self._observation is None or self._public or self._shown_by.engine != "states":
            return False
        if self.policy != Policy() or not all(breach.lasting for breach in self._breaches):
            return False
        try:
            graph = plant.explore(replace(self._shown_by.question, classical=True, finished=False))
        except LimitError:
            return False
        return not classify(graph, (self._observation,))[self._observation].public
