"""Balanced prices, for a policy that knows the distributions. They hold against a fixed or a random order."""

from functools import cached_property

from sspi_gui.algorithms.policy import Ids, Numbers, Policy
from sspi_gui.algorithms.vertex_prices import edge_surpluses
from sspi_gui.model.symbolic import is_at_most, untagged


class BalancedPrices(Policy):
    """Accepts a reward above 0 that is at least its price and still fits. A buyer takes what leaves it most.

    A subclass sets the prices from M, what an element adds to the prophet's mean, and Q, how often it is taken.
    """

    guarantee_against = ("manual", "random")
    prices: dict[str, float]

    def setup(self) -> None:
        self.M, self.Q, self.draws = self.problem.prophet_shares()
        if self.draws:
            self.notes = [f"The prices are estimates, from {self.draws:,} draws of their own."]

    @cached_property
    def costs(self) -> dict[str, float]:
        """The price of each element. An edge costs the prices of its ends together."""
        return {edge: sum(self.prices.get(end, 0) for end in ends) for edge, ends in self.problem.ends.items()}

    def eligible(self, rewards: Numbers) -> list[str]:
        """The arriving elements that are above 0 and reach their price."""
        reaching = []
        for each, reward in rewards.items():
            value = untagged(reward)
            if value > 0 and is_at_most(self.costs[each], value):
                reaching.append(each)
        return reaching

    def choose(self, rewards: Numbers, accepted: Ids, arrived: Ids) -> list[str]:
        menu = [each for each in self.eligible(rewards) if self.problem.is_feasible(accepted | {each})]
        return [max(menu, key=lambda each: (rewards[each] - self.costs[each], rewards[each]))] if menu else []


class HalfTheProphet(BalancedPrices):
    """Single choice: the price is half the prophet's mean (Kleinberg and Weinberg 2012)."""

    guarantee = 2

    def setup(self) -> None:
        super().setup()
        self.prices = dict.fromkeys(self.problem.elements, sum(self.M.values()) / 2)

    @cached_property
    def costs(self) -> dict[str, float]:
        return self.prices


class ItemPrices(BalancedPrices):
    """Buyers arrive: an item costs half of what the prophet gets from it (Feldman, Gravin and Lucier 2015)."""

    guarantee = 2

    def setup(self) -> None:
        super().setup()
        self.prices = {
            item: sum(self.M[edge] for edge in self.problem.edges_at[item]) / 2 for item in self.problem.items
        }


class VertexPrices(BalancedPrices):
    """Edges arrive: p(v) sums z over the edges at v, where z = max(0, M − Q·(p(u) + p(v))).

    Gravin and Wang (2019), and Correa, Cristi, Fielbaum, Pollner and Weinberg (2022).
    """

    guarantee = 3

    def setup(self) -> None:
        super().setup()
        self.z = edge_surpluses(self.problem.ends, self.M, self.Q)
        self.prices = {node: sum(self.z[edge] for edge in edges) for node, edges in self.problem.edges_at.items()}
