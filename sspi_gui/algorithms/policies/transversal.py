"""Algorithm 6: a transversal matroid, where a buyer has one value for any of its items."""

from sspi_gui.algorithms.policies.buyer_arrivals import BuyerArrivals
from sspi_gui.algorithms.policy import Numbers
from sspi_gui.model.drawn import UNPRICED, largest_first


class TransversalPrices(BuyerArrivals):
    """Algorithm 3 with a fixed order of the items in place of a buyer's preferences.

    8-competitive against an almighty adversary (Theorem 3.3). One run costs a sort of the samples.
    """

    guarantee = 8

    def prepare(self, samples: Numbers) -> None:
        self.greedy = []
        self.prices = dict.fromkeys(self.problem.nodes, UNPRICED)
        for buyer in largest_first(samples):
            for edge in self.problem.edges_at[buyer]:
                _, item = self.problem.ends[edge]
                if self.prices[item] is UNPRICED:
                    self.greedy.append(edge)
                    self.prices[buyer] = self.prices[item] = samples[buyer]
                    break

    def eligible(self, rewards: Numbers) -> list[str]:
        """The buyer's first edge whose prices its reward beats, if there is one."""
        for buyer, reward in rewards.items():
            for edge in self.problem.edges_at[buyer]:
                if reward > self.threshold(edge):
                    return [edge]
        return []
