"""The kernel of the option ``sample_count``. It serves sampling only, since no walk can follow a mean."""

import numpy as np

from sspi_gui.algorithms.bound_policy import BoundPolicy
from sspi_gui.algorithms.definition_kernel import TrialNumbers
from sspi_gui.algorithms.kernels.kernel import BatchResult, Kernel, PriceKernel, Prices
from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.atom_values import snapped
from sspi_gui.model.drawn import UNPRICED
from sspi_gui.model.draws import UNPRICED_RANK, Draws, sample_sets


class AveragedKernel(Kernel):
    """Runs a kernel's sample pass on each set of samples, and its other half on ``scale`` times the mean prices."""

    def __init__(self, policy: BoundPolicy, seed: int) -> None:
        super().__init__(policy.constraint)
        wrapped = policy.spec.averaged_kernel and policy.spec.averaged_kernel(policy.constraint)
        assert isinstance(wrapped, PriceKernel)
        self.coins = TrialNumbers()
        self._wrapped = wrapped
        self._seed = seed
        self._sample_count = policy.sample_count
        self._scale = policy.options.get("scale", 1)

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        trials = TrialNumbers.trials(coins)
        own_coins = self._wrapped.coins.toss(self._seed, trials)
        sets = sample_sets(self.instance, self._seed, trials, draws, self._sample_count)
        first_set = next(sets)
        first = self._wrapped.sample_pass(first_set, own_coins)
        owners, total = first.prices()
        for samples in sets:
            total = total + self._wrapped.sample_pass(samples, own_coins).prices().values
        prices = self._scale * (total / self._sample_count)
        if self.instance.can_tie:
            prices = snapped(self.instance, prices)
        tags = None
        if draws.tags is not None:
            tags = np.vstack([_price_tags(first_set, first.price_ranks), draws.tags[len(draws.samples) :]])
        # The prices take the samples' place, so that they are ranked together with the rewards.
        priced = Draws(prices, draws.rewards, tags)
        averaged = first._replace(price_ranks=priced.ranks[0], prices=lambda: Prices(owners, prices))
        return self._wrapped.under_prices(priced, averaged)


def _price_tags(samples: Draws, price_ranks: Floats) -> Floats:
    """The tag of the sample that has each of these ranks."""
    assert samples.tags is not None
    tag_of_rank = np.empty((len(samples.tags) + 1, samples.count))
    tag_of_rank[int(UNPRICED_RANK)] = UNPRICED.tag
    np.put_along_axis(tag_of_rank, samples.ranks[0].astype(np.intp), samples.tags, axis=0)
    return np.take_along_axis(tag_of_rank, price_ranks.astype(np.intp), axis=0)
