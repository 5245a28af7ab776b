"""The kernels of Algorithms 1, 3, 5 and 6."""

from functools import cached_property, partial

import numpy as np

from sspi_gui.algorithms.kernels.buyer_phases import NOTHING, MenuPhase, OneTryPhase, SlotPhase
from sspi_gui.algorithms.kernels.edge_phase import EdgePhase, first_fit
from sspi_gui.algorithms.kernels.kernel import BatchResult, PriceKernel, Prices, SamplePass
from sspi_gui.algorithms.kernels.walks import EdgeWalk, OneTryWalk, TransversalWalk, TruthfulWalk, Walk
from sspi_gui.algorithms.policies.truthful import UTILITY_PARTS
from sspi_gui.model.arrays import Bools, Floats, Ints
from sspi_gui.model.draws import UNPRICED_RANK, Draws
from sspi_gui.model.instance import Instance


class GreedyPricesKernel(PriceKernel):
    """The offline half of Algorithms 1, 3 and 5: each sample in the greedy matching M_S prices both its ends."""

    def sample_pass(self, draws: Draws, coins: Ints) -> SamplePass:
        taken = first_fit(self.instance, descending(draws.ranks[0]), draws.seen)
        price_ranks = node_prices(self.instance, taken, draws.ranks[0], UNPRICED_RANK).values
        return SamplePass(price_ranks, partial(node_prices, self.instance, taken, draws.samples), taken)

    def thresholds(self, prices: Floats) -> Floats:
        """For each edge, the larger of its ends' prices, or of their ranks."""
        first, second = self.instance.end_arrays
        return np.asarray(np.maximum(prices[first], prices[second]))


class EdgeArrivalsKernel(GreedyPricesKernel):
    """Algorithm 1: an arriving edge is eligible if it beats the prices of both its ends."""

    def walk(self, coins: list[int]) -> Walk:
        return EdgeWalk(self.instance)

    def under_prices(self, draws: Draws, passed: SamplePass) -> BatchResult:
        eligible = draws.selectable_ranks > self.thresholds(passed.price_ranks)
        phase = EdgePhase(draws.rewards, eligible, self.instance)
        return BatchResult(phase, passed.taken, eligible, prices=passed.prices)


class BuyerArrivalsKernel(GreedyPricesKernel):
    """Algorithm 3: each buyer tries its best edge above the prices."""

    def walk(self, coins: list[int]) -> Walk:
        return OneTryWalk(self.instance)

    def under_prices(self, draws: Draws, passed: SamplePass) -> BatchResult:
        instance = self.instance
        columns = np.arange(draws.count)
        thresholds = self.thresholds(passed.price_ranks)
        selectable_ranks = np.where(draws.selectable_ranks > thresholds, draws.selectable_ranks, -np.inf)
        eligible = np.zeros(draws.rewards.shape, dtype=bool)
        gains = np.zeros((len(instance.buyers), draws.count))
        slots = np.full((len(instance.buyers), draws.count), NOTHING)
        for arrival, edges in enumerate(instance.elements_of_arrival):
            if edges:
                best = np.array(edges)[selectable_ranks[edges].argmax(axis=0)]
                tries = selectable_ranks[best, columns] > -np.inf
                eligible[best, columns] = tries
                gains[arrival] = draws.rewards[best, columns] * tries
                slots[arrival] = np.where(tries, instance.end_arrays[1][best], NOTHING)
        phase = OneTryPhase(gains, slots, len(instance.node_ids), eligible, instance)
        return BatchResult(phase, passed.taken, eligible, prices=passed.prices)


class TruthfulKernel(GreedyPricesKernel):
    """Algorithm 5: each buyer takes the unsold item of highest utility."""

    def walk(self, coins: list[int]) -> Walk:
        return TruthfulWalk(self.instance)

    def under_prices(self, draws: Draws, passed: SamplePass) -> BatchResult:
        instance = self.instance
        eligible = draws.selectable_ranks > self.thresholds(passed.price_ranks)
        charges = self.thresholds(passed.prices().values)
        scales = np.ones_like(charges)
        for edges in filter(None, instance.elements_of_arrival):
            scales[edges] = draws.rewards[edges].max(axis=0)
        with np.errstate(over="ignore"):
            utilities = np.rint((draws.rewards - charges) / np.maximum(scales, 1e-300) * UTILITY_PARTS)
        preference = [draws.ranks[1], utilities]
        phase = MenuPhase.of(instance, draws.rewards, eligible, preference)
        return BatchResult(phase, passed.taken, eligible, prices=passed.prices)


class TransversalKernel(PriceKernel):
    """Algorithm 6: each buyer tries the first item whose prices it beats."""

    def walk(self, coins: list[int]) -> Walk:
        return TransversalWalk(self.instance)

    def sample_pass(self, draws: Draws, coins: Ints) -> SamplePass:
        instance = self.instance
        columns = np.arange(draws.count)
        ranks = draws.ranks[0]
        menus = self._menus
        # Short menus are padded with an item that is never free and never affordable.
        table = np.full((len(menus), 1 + max(map(len, menus), default=0)), NOTHING)
        for row, menu in zip(table, menus, strict=True):
            row[: len(menu)] = menu
        prices = np.full((len(instance.node_ids) + 1, draws.count), UNPRICED_RANK)
        prices[NOTHING] = np.inf
        taken = np.zeros(ranks.shape, dtype=bool)
        for buyers in descending(ranks):
            free = prices[table[buyers].T, columns] == UNPRICED_RANK
            takes = free.any(axis=0)
            taken[buyers, columns] = takes
            first_free = table[buyers, free.argmax(axis=0)]
            prices[first_free[takes], columns[takes]] = ranks[buyers, columns][takes]
        prices[list(instance.buyers)] = np.where(taken, ranks, UNPRICED_RANK)
        return SamplePass(prices[:NOTHING], partial(self._prices, draws, prices[:NOTHING]), taken)

    def under_prices(self, draws: Draws, passed: SamplePass) -> BatchResult:
        prices = passed.price_ranks
        slots = np.full(draws.rewards.shape, NOTHING)
        for row, (buyer, menu) in enumerate(zip(self.instance.buyers, self._menus, strict=True)):
            for item in reversed(menu):
                slots[row, draws.selectable_ranks[row] > np.maximum(prices[buyer], prices[item])] = item
        phase = SlotPhase(draws.rewards, slots, len(self.instance.node_ids))
        return BatchResult(phase, passed.taken, slots != NOTHING, prices=passed.prices)

    @cached_property
    def _menus(self) -> list[list[int]]:
        instance = self.instance
        return [[instance.ends[edge][1] for edge in instance.by_item_order(buyer)] for buyer in instance.buyers]

    def _prices(self, draws: Draws, price_ranks: Floats) -> Prices:
        values = np.zeros(price_ranks.shape)
        for sample, rank in zip(draws.samples, draws.ranks[0], strict=True):
            values += sample * (price_ranks == rank)
        return Prices(self.instance.nodes, values)


def node_prices(instance: Instance, taken: Bools, samples: Floats, unpriced: float = 0.0) -> Prices:
    """For each node, the sample of the taken edge at it."""
    count = taken.shape[1]
    prices = np.full((len(instance.node_ids), count), unpriced)
    cells = np.flatnonzero(taken)
    edges = cells // count
    set_by = samples.take(cells)
    for ends in instance.end_arrays:
        prices.ravel()[cells + (ends[edges] - edges) * count] = set_by
    return Prices(instance.nodes, prices)


def descending(ranks: Floats) -> np.ndarray:
    """Each column's rows, largest rank first."""
    return np.ascontiguousarray(np.argsort(np.ascontiguousarray(ranks.T), axis=1).T[::-1])
