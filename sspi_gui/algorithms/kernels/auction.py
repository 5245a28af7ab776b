"""The kernel of Algorithm 7."""

from functools import partial

import numpy as np

from sspi_gui.algorithms.kernels.buyer_phases import MenuPhase
from sspi_gui.algorithms.kernels.greedy_prices import descending, node_prices
from sspi_gui.algorithms.kernels.kernel import BatchResult, MergingKernel, Prices
from sspi_gui.algorithms.kernels.walks import AuctionWalk, Walk
from sspi_gui.model.arrays import Bools, Ints
from sspi_gui.model.draws import UNPRICED_RANK, Draws


class AuctionKernel(MergingKernel):
    """Algorithm 7."""

    def walk(self, coins: list[int]) -> Walk:
        return AuctionWalk(self.instance)

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        instance = self.instance
        columns = np.arange(draws.count)
        ranks = draws.ranks[0]
        first, second = instance.end_arrays
        budgets_with_tolerance = np.array(instance.budgets_with_tolerance)
        # By node: the rank that priced an item, or that blocked a buyer.
        closed = np.full((len(instance.node_ids), draws.count), UNPRICED_RANK)
        spent = np.zeros_like(closed)
        taken = np.zeros(ranks.shape, dtype=bool)
        for edges in descending(ranks):
            buyers = (first[edges], columns)
            items = (second[edges], columns)
            rank = ranks[edges, columns]
            value = draws.samples[edges, columns]
            is_open = (closed[buyers] == UNPRICED_RANK) & (closed[items] == UNPRICED_RANK)
            take = is_open & (spent[buyers] + value <= budgets_with_tolerance[buyers[0]])
            taken[edges, columns] = take
            spent[buyers] += value * take
            closed[items] = np.where(take, rank, closed[items])
            closed[buyers] = np.where(is_open & ~take, rank, closed[buyers])
        # By edge: the sum of its buyer's taken samples that are larger than its reward.
        larger_samples = np.zeros_like(draws.rewards)
        for edges in instance.elements_of_arrival:
            selectable_ranks = draws.selectable_ranks[edges]
            held = np.zeros((len(edges), draws.count))
            for edge in edges:
                held += (ranks[edge] > selectable_ranks) * (draws.samples[edge] * taken[edge])
            larger_samples[edges] = held
        eligible = draws.selectable_ranks > np.maximum(closed[first], closed[second])
        eligible &= draws.rewards + larger_samples <= budgets_with_tolerance[first, None]
        phase = MenuPhase.of(instance, draws.rewards, eligible, [draws.ranks[1]])
        return BatchResult(phase, taken, eligible, prices=partial(self._prices, draws, taken))

    def _prices(self, draws: Draws, taken: Bools) -> Prices:
        items = self.instance.items
        values = node_prices(self.instance, taken, draws.samples).values
        return Prices([self.instance.nodes[item] for item in items], values[items])
