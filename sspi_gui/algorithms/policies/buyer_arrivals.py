"""Algorithm 3: bipartite matching whose buyers arrive."""

from sspi_gui.algorithms.policies.greedy_prices import GreedyPrices
from sspi_gui.algorithms.policy import Ids, Numbers


class BuyerArrivals(GreedyPrices):
    """A buyer tries the best of its edges that beat both prices, and no other.

    8-competitive against an almighty adversary (Theorem 3.1). One run costs a sort of the samples.
    """

    guarantee: float | None = 8

    def eligible(self, rewards: Numbers) -> list[str]:
        """The edge that the buyer tries, if there is one. Prices alone decide it, whatever has been sold."""
        affordable = super().eligible(rewards)
        return [max(affordable, key=rewards.__getitem__)] if affordable else []

    def choose(self, rewards: Numbers, accepted: Ids, arrived: Ids) -> list[str]:
        for edge in self.eligible(rewards):
            _, item = self.problem.ends[edge]
            if self.problem.is_free(item, accepted):
                return [edge]
        return []
