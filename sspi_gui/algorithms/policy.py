"""What a policy is: a generator of steps for one draw, and a kernel for many."""

from abc import ABC, abstractmethod
from collections.abc import Generator
from dataclasses import dataclass, field

import numpy as np

from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.algorithms.kernels.online_phase import OnlinePhase
from sspi_gui.algorithms.kernels.tie_states import TieState
from sspi_gui.algorithms.proofs.chain import Proof
from sspi_gui.model.arrays import Bools, Floats, Ints
from sspi_gui.model.draws import Draws, Tagged
from sspi_gui.model.instance import Instance
from sspi_gui.model.steps import Pseudocode, Step


@dataclass
class RunResult:
    """The sets that a run built, as indices. What a policy does not have stays None."""

    accepted: list[int] = field(default_factory=list)
    accepts_nodes: bool = False
    value: float = 0.0
    greedy: list[int] | None = None
    prices: dict[int, Tagged] | None = None
    eligible: list[int] | None = None
    blocks: list[tuple[list[int], Tagged]] | None = None
    watched: list[int] | None = None
    payments: dict[int, float] | None = None


Steps = Generator[Step, None, RunResult]


@dataclass(frozen=True)
class BatchResult:
    """All that a kernel works out before anything arrives.

    ``taken`` marks the elements that the sample pass took, and ``eligible`` those that pass its prices.
    """

    phase: OnlinePhase
    taken: Bools | None = None
    eligible: Bools | None = None


class Coins:
    """A policy's own randomness, as a column of integers for each trial. This base has none."""

    def toss(self, trials: range) -> Ints:
        return np.zeros((0, len(trials)), dtype=np.intp)

    def outcome_count(self) -> int:
        return 1

    def outcomes(self) -> Ints:
        """Every outcome once. They are equally likely."""
        return np.zeros((0, 1), dtype=np.intp)

    def distinct_outcomes(self) -> tuple[Ints, Floats]:
        """Outcomes with their probabilities, where those with the same effect may be merged."""
        return self.outcomes(), np.full(self.outcome_count(), 1 / self.outcome_count())


class Policy(ABC):
    """A policy bound to one instance."""

    uses_samples = True

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    @property
    @abstractmethod
    def pseudocode(self) -> Pseudocode: ...

    @property
    @abstractmethod
    def guarantee(self) -> float | None:
        """The proven bound on E[prophet] / E[policy] for this instance."""

    @property
    def coins(self) -> Coins:
        return Coins()

    @property
    def proof(self) -> Proof:
        return Proof(self.instance, self.guarantee)

    def samples_seen(self, samples: Floats, coins: Ints) -> Floats:
        """The samples as this policy gets to compare them."""
        return samples

    def tie_state(self, coins: list[int]) -> TieState:
        """Overriding this makes exact answers quicker where values tie."""
        return TieState()

    @abstractmethod
    def steps(self, narrator: Narrator, coins: list[int], order: list[int]) -> Steps:
        """Plays ``narrator.draw`` in the given order."""

    @abstractmethod
    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult: ...
