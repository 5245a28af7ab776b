"""Algorithm 1: matching in a general graph whose edges arrive."""

from sspi_gui.algorithms.policies.greedy_prices import GreedyPrices
from sspi_gui.algorithms.policy import Ids, Numbers


class EdgeArrivals(GreedyPrices):
    """Accepts an arriving edge if it beats the prices of both its ends and both are free.

    16-competitive against an almighty adversary (Theorem 2.1). One run costs a sort of the samples.

    >>> import sspi_gui as sspi
    >>> sspi.simulate("path-of-constants", policy=EdgeArrivals, exact=True).algorithm
    0.5
    """

    guarantee = 16

    def choose(self, rewards: Numbers, accepted: Ids, arrived: Ids) -> list[str]:
        for edge in self.eligible(rewards):
            u, v = self.problem.ends[edge]
            if self.problem.is_free(u, accepted) and self.problem.is_free(v, accepted):
                return [edge]
        return []
