"""What a kernel is: a policy's quick form, for many draws at once."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sspi_gui.algorithms.constraints.constraint import Constraint
from sspi_gui.algorithms.kernels.online_phase import OnlinePhase
from sspi_gui.algorithms.kernels.walks import Part, Walk
from sspi_gui.model.arrays import Bools, Floats, Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.scenario import Element


class Prices(NamedTuple):
    """The nodes or elements that have prices, and a row of prices for each. No price counts as 0."""

    owners: Sequence[Element]
    values: Floats


@dataclass(frozen=True)
class BatchResult:
    """All that a kernel works out before anything arrives, with a row for each element and a column for each trial.

    ``taken`` marks what the sample pass took, and ``eligible`` what passes its prices.
    ``blocks`` numbers each element's block, in a partition.
    ``prices`` works the prices out as values, which sampling a ratio does not need.
    """

    phase: OnlinePhase
    taken: Bools | None = None
    eligible: Bools | None = None
    blocks: Ints | None = None
    prices: Callable[[], Prices] | None = None


class Coins:
    """A policy's own randomness, as a column of integers for each trial. This base has none."""

    def toss(self, seed: int, trials: range) -> Ints:
        """The coins of these trials, which depend only on the seed and the trial's number."""
        return np.zeros((0, len(trials)), dtype=np.intp)

    def outcome_count(self) -> int:
        """How many columns ``outcomes`` has, without building them."""
        return 1

    def outcomes(self) -> Ints:
        """Every outcome once."""
        return np.zeros((0, 1), dtype=np.intp)

    def probabilities(self) -> Floats:
        """The probability of each of ``outcomes``. Here they are equally likely."""
        return np.full(self.outcome_count(), 1 / self.outcome_count())

    def distinct_outcomes(self) -> tuple[Ints, Floats]:
        """Outcomes with their probabilities, where those with the same effect may be merged."""
        return self.outcomes(), self.probabilities()


class Kernel(ABC):
    """A policy on one instance, vectorised over trials. It compares ranks, so that ties follow their tags."""

    # If not, exact answers need not go through the samples.
    uses_samples = True

    def __init__(self, constraint: Constraint) -> None:
        self.constraint = constraint
        self.instance = constraint.instance
        self.coins = Coins()

    @abstractmethod
    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        """Does the work that does not depend on the arrival order."""

    def samples_seen(self, samples: Floats, coins: Ints) -> Floats:
        """The samples as this policy gets to compare them."""
        return samples


class MergingKernel(Kernel):
    """A kernel that can also give exact answers, since its walk says which cases end alike."""

    # False if a coin's probability is only known as a float.
    is_rational = True

    @abstractmethod
    def walk(self, coins: list[int]) -> Walk:
        """The policy's walk down the draws, for one outcome of its coins."""

    def parts(self) -> list[Part] | None:
        """The sets of elements that can be solved apart. None if the walk does not tell what is accepted."""
        walk = self.walk([])
        return [Part(Fraction(1), elements, walk) for elements in self.instance.components]


class SamplePass(NamedTuple):
    """What a pass over the samples gives. ``price_ranks`` has the rank of each of ``prices``, or else UNPRICED_RANK.

    The other fields are those of a ``BatchResult``.
    """

    price_ranks: Floats
    prices: Callable[[], Prices]
    taken: Bools | None = None
    blocks: Ints | None = None


class PriceKernel(MergingKernel):
    """A kernel whose prices are samples. Its two halves are apart, so that an option can change the prices."""

    @abstractmethod
    def sample_pass(self, draws: Draws, coins: Ints) -> SamplePass:
        """Sets the prices. It does not look at the rewards."""

    @abstractmethod
    def under_prices(self, draws: Draws, passed: SamplePass) -> BatchResult:
        """Compares the rewards with the prices. It does not look at the samples."""

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        return self.under_prices(draws, self.sample_pass(draws, coins))
