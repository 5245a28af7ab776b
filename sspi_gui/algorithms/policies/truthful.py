"""Algorithm 5: the truthful mechanism for bipartite matching."""

from sspi_gui.algorithms.policies.greedy_prices import GreedyPrices
from sspi_gui.algorithms.policy import Ids, Numbers
from sspi_gui.model.symbolic import is_rounded

# Utilities count as equal if they agree in this many parts of the buyer's largest reward.
UTILITY_PARTS = 1e12


class Truthful(GreedyPrices):
    """Offers each unsold item at the dearer of the two prices. The buyer takes the one of the highest utility.

    Truthful and 16-competitive (Theorem 3.2). One run costs a sort of the samples.
    """

    guarantee = 16

    def choose(self, rewards: Numbers, accepted: Ids, arrived: Ids) -> list[str]:
        menu = [edge for edge in self.eligible(rewards) if self.problem.is_free(self.problem.ends[edge][1], accepted)]
        if not menu:
            return []
        # Equal utilities go to the larger reward.
        return [max(menu, key=lambda edge: (self.utility(edge, rewards), rewards[edge]))]

    def payment(self, edge: str) -> float:
        """What the buyer pays for this edge's item."""
        return self.threshold(edge)

    def utility(self, edge: str, rewards: Numbers) -> float:
        """The reward less the payment, for comparing. Floats are rounded, so that 0.3 − 0.1 equals 0.4 − 0.2."""
        utility = rewards[edge] - self.payment(edge)
        if not is_rounded(utility):
            return utility
        return round(utility / max(*map(float, rewards.values()), 1e-300) * UTILITY_PARTS)
