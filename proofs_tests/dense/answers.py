"""What the simulator finds."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from .orders import Order, isomorphic
from .programs import Matrix, fingerprint, trace_distance


@dataclass
class Side:
    """Ω, as the weight of each distinct state that a configuration leaves the attacker in."""

    terms: dict[bytes, tuple[float, Matrix]] = field(default_factory=dict)

    def add(self, weight: float, state: Matrix) -> None:
        key = fingerprint(state)
        earlier, alike = self.terms.get(key, (0.0, state))
        share = weight / (earlier + weight) if earlier else 0
        self.terms[key] = (earlier + weight, alike + share * (state - alike))

    @property
    def weight(self) -> float:
        return sum(weight for weight, _ in self.terms.values())

    @property
    def states(self) -> list[Matrix]:
        return [state for _, state in self.terms.values()]

    @property
    def omega(self) -> Matrix:
        return np.asarray(sum(weight * state for weight, state in self.terms.values()))

    @property
    def posterior(self) -> Matrix:
        return self.omega / self.weight


@dataclass
class Row:
    """One observation. For the classical question, only whether each side exists means anything."""

    observation: Order
    secret: Side | None = None
    public: Side | None = None
    by_value: dict[tuple[int, ...], Side] = field(default_factory=dict)  # of what the question identifies

    @property
    def secret_only(self) -> bool:
        return self.secret is not None and self.public is None

    @property
    def leakage(self) -> float:
        if self.secret and self.public:
            return trace_distance(self.secret.posterior, self.public.posterior)
        return float(self.secret_only)

    @property
    def robust(self) -> float:
        if self.secret and self.public:
            return max(trace_distance(first, second) for first in self.secret.states for second in self.public.states)
        return self.leakage


@dataclass
class Answer:
    rows: list[Row]
    steps: int = 0  # the runs that were walked
    lost: float = 0.0  # the weight of the runs at which silent loops were cut
    # For each of the question's probabilities, the weight where `given` holds, and where `of` does too.
    given: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    both: dict[str, float] = field(default_factory=lambda: defaultdict(float))

    def row(self, observation: Order) -> Row | None:
        return next((row for row in self.rows if isomorphic(row.observation, observation)), None)

    @property
    def overall(self) -> dict[str, float]:
        secret = sum(row.secret.weight for row in self.rows if row.secret)
        public = sum(row.public.weight for row in self.rows if row.public)
        return {
            "leakage": self._distance(1 / secret, 1 / public) if secret and public else float(secret > 0),
            "guess": 1 / 2 + self._distance(1, 1) / (secret + public),
            "prior": max(secret, public) / (secret + public),
        }

    def _distance(self, secret_factor: float, public_factor: float) -> float:
        """Half the trace norm of the difference of the two whole views, each scaled."""
        total = 0.0
        for row in self.rows:
            if row.secret and row.public:
                total += trace_distance(secret_factor * row.secret.omega, public_factor * row.public.omega)
            elif side := row.secret or row.public:
                total += side.weight * (secret_factor if row.secret else public_factor) / 2
        return total
