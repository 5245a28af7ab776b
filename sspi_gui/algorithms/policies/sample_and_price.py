"""Sample and price: Korula and Pál (2009), with the probabilities that give Kaplan, Naori and Raz's bounds (2022)."""

import math
from collections.abc import Mapping
from typing import ClassVar

from sspi_gui.algorithms.policies.buyer_arrivals import BuyerArrivals
from sspi_gui.algorithms.policy import Ids, Numbers

# The two best bounds are not confirmed for an adversary that sees the coins.
NOT_ALMIGHTY = ("manual", "random", "increasing", "decreasing")


class SampleAndPrice(BuyerArrivals):
    """Watches each arrival with probability ``watch``, and refuses it. Greedy on their samples sets the prices.

    Any other arrival tries its best edge above both prices, with no second choice.
    """

    watch = math.sqrt(2) - 1
    option_ranges: ClassVar[Mapping[str, tuple[float, float]]] = {"watch": (0, 1)}
    # For each published probability: the guarantee, and the adversaries against which it holds.
    published: ClassVar[Mapping[float, tuple[float, tuple[str, ...] | None]]] = {
        watch: (3 + 2 * math.sqrt(2), NOT_ALMIGHTY),
        2 / 3: (13.5, None),
    }

    def setup(self) -> None:
        self.guarantee, self.guarantee_against = self.published.get(float(self.watch), (None, None))

    def prepare(self, samples: Numbers) -> None:
        self.watched: set[str] = set()
        for arrival, edges in self.problem.arrivals.items():
            if self.random.coin(self.watch, stream=f"watch/{arrival}"):
                self.watched.update(edges)
        super().prepare({edge: sample for edge, sample in samples.items() if edge in self.watched})

    def eligible(self, rewards: Numbers) -> list[str]:
        return super().eligible({edge: reward for edge, reward in rewards.items() if edge not in self.watched})

    def choose(self, rewards: Numbers, accepted: Ids, arrived: Ids) -> list[str]:
        return [edge for edge in self.eligible(rewards) if self.problem.is_feasible(accepted | {edge})]


class SampleAndPriceEdges(SampleAndPrice):
    """The same in a general graph, whose edges arrive."""

    watch = 1 / math.sqrt(2)
    published: ClassVar[Mapping[float, tuple[float, tuple[str, ...] | None]]] = {
        watch: (6 + 4 * math.sqrt(2), NOT_ALMIGHTY)
    }
