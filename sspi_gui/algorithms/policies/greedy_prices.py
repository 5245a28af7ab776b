"""The offline half of Algorithms 1, 3 and 5."""

from sspi_gui.algorithms.policy import Numbers, Policy
from sspi_gui.model.drawn import UNPRICED, largest_first


class GreedyPrices(Policy):
    """Takes a greedy matching on the samples. Each sample in it becomes the price of both ends of its edge."""

    def prepare(self, samples: Numbers) -> None:
        self.greedy: list[str] = []
        self.prices: dict[str, float] = dict.fromkeys(self.problem.nodes, UNPRICED)
        for edge in largest_first(samples):
            u, v = self.problem.ends[edge]
            if self.prices[u] is UNPRICED and self.prices[v] is UNPRICED:
                self.greedy.append(edge)
                self.prices[u] = self.prices[v] = samples[edge]

    def threshold(self, edge: str) -> float:
        """The dearer of the edge's two prices."""
        u, v = self.problem.ends[edge]
        return max(self.prices[u], self.prices[v])

    def eligible(self, rewards: Numbers) -> list[str]:
        """The arriving edges that beat both their prices."""
        return [edge for edge, reward in rewards.items() if reward > self.threshold(edge)]
