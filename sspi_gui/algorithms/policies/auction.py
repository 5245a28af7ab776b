"""Algorithm 7: a combinatorial auction with budget-additive buyers."""

from sspi_gui.algorithms.policy import Ids, Numbers, Policy
from sspi_gui.model.drawn import UNPRICED, largest_first


class BudgetAuction(Policy):
    """Sells an item if the reward beats its price and fits the buyer's budget, in the sample pass and online.

    24-competitive against an almighty adversary (Theorem 4.1). One run costs a sort of the samples.
    """

    guarantee = 24

    def prepare(self, samples: Numbers) -> None:
        self.greedy: list[str] = []
        self.prices: dict[str, float] = dict.fromkeys(self.problem.items, UNPRICED)
        # Each buyer's samples in the greedy assignment, and the sample that overflowed its budget.
        self.held: dict[str, list[float]] = {buyer: [] for buyer in self.problem.buyers}
        self.blocked_at: dict[str, float] = dict.fromkeys(self.problem.buyers, UNPRICED)
        for edge in largest_first(samples):
            buyer, item = self.problem.ends[edge]
            if self.prices[item] is not UNPRICED or self.blocked_at[buyer] is not UNPRICED:
                continue
            if self.problem.fits_budget(buyer, sum(self.held[buyer]) + samples[edge]):
                self.greedy.append(edge)
                self.held[buyer].append(samples[edge])
                self.prices[item] = samples[edge]
            else:
                self.blocked_at[buyer] = samples[edge]

    def larger_samples(self, buyer: str, reward: float) -> float:
        """How much of the buyer's budget is filled by its greedy samples above this reward."""
        return sum(sample for sample in self.held[buyer] if sample > reward)

    def eligible(self, rewards: Numbers) -> list[str]:
        """The edges, best first, that the sample pass would have taken with the reward as their sample."""
        eligible = []
        for edge in largest_first(rewards):
            buyer, item = self.problem.ends[edge]
            reward = rewards[edge]
            is_open = reward > self.prices[item] and reward > self.blocked_at[buyer]
            if is_open and self.problem.fits_budget(buyer, reward + self.larger_samples(buyer, reward)):
                eligible.append(edge)
        return eligible

    def choose(self, rewards: Numbers, accepted: Ids, arrived: Ids) -> list[str]:
        bought: list[str] = []
        for edge in self.eligible(rewards):
            buyer, item = self.problem.ends[edge]
            total = sum(rewards[each] for each in [*bought, edge])
            if self.problem.fits_budget(buyer, total) and self.problem.is_free(item, accepted.union(bought)):
                bought.append(edge)
        return bought
