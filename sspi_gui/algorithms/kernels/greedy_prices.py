"""The kernels of Algorithms 1, 3, 5 and 6."""

from functools import partial

import numpy as np

from sspi_gui.algorithms.kernels.buyer_phases import NOTHING, MenuPhase, OneTryPhase, SlotPhase
from sspi_gui.algorithms.kernels.edge_phase import EdgePhase, first_fit
from sspi_gui.algorithms.kernels.kernel import BatchResult, MergingKernel, Prices
from sspi_gui.algorithms.kernels.walks import EdgeWalk, OneTryWalk, TransversalWalk, TruthfulWalk, Walk
from sspi_gui.algorithms.policies.truthful import UTILITY_PARTS
from sspi_gui.model.arrays import Bools, Floats, Ints
from sspi_gui.model.draws import UNPRICED_RANK, Draws
from sspi_gui.model.instance import Instance


class EdgeArrivalsKernel(MergingKernel):
    """Algorithm 1: an arriving edge is eligible if it beats the prices of both its ends."""

    def walk(self, coins: list[int]) -> Walk:
        return EdgeWalk(self.instance)

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        taken, thresholds = greedy_price_ranks(self.instance, draws)
        eligible = draws.selectable_ranks > thresholds
        return BatchResult(
            EdgePhase(draws.rewards, eligible, self.instance),
            taken,
            eligible,
            prices=partial(node_prices, self.instance, taken, draws.samples),
        )


class BuyerArrivalsKernel(MergingKernel):
    """Algorithm 3: each buyer tries its best edge above the prices."""

    def walk(self, coins: list[int]) -> Walk:
        return OneTryWalk(self.instance)

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        instance = self.instance
        columns = np.arange(draws.count)
        taken, thresholds = greedy_price_ranks(instance, draws)
        selectable_ranks = np.where(draws.selectable_ranks > thresholds, draws.selectable_ranks, -np.inf)
        eligible = np.zeros_like(taken)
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
        return BatchResult(phase, taken, eligible, prices=partial(node_prices, instance, taken, draws.samples))


class TruthfulKernel(MergingKernel):
    """Algorithm 5: each buyer takes the unsold item of highest utility."""

    def walk(self, coins: list[int]) -> Walk:
        return TruthfulWalk(self.instance)

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        instance = self.instance
        taken, thresholds = greedy_price_ranks(instance, draws)
        eligible = draws.selectable_ranks > thresholds
        charges = max_end_price(instance, taken, draws.samples, 0.0)
        scales = np.ones_like(charges)
        for edges in filter(None, instance.elements_of_arrival):
            scales[edges] = draws.rewards[edges].max(axis=0)
        with np.errstate(over="ignore"):
            utilities = np.rint((draws.rewards - charges) / np.maximum(scales, 1e-300) * UTILITY_PARTS)
        preference = [draws.ranks[1], utilities]
        phase = MenuPhase.of(instance, draws.rewards, eligible, preference)
        return BatchResult(phase, taken, eligible, prices=partial(node_prices, instance, taken, draws.samples))


class TransversalKernel(MergingKernel):
    """Algorithm 6: each buyer tries the first item whose prices it beats."""

    def walk(self, coins: list[int]) -> Walk:
        return TransversalWalk(self.instance)

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        instance = self.instance
        columns = np.arange(draws.count)
        ranks = draws.ranks[0]
        menus = [[instance.ends[edge][1] for edge in instance.by_item_order(buyer)] for buyer in instance.buyers]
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
        slots = np.full(ranks.shape, NOTHING)
        for buyer, menu in enumerate(menus):
            own = np.where(taken[buyer], ranks[buyer], UNPRICED_RANK)
            for item in reversed(menu):
                slots[buyer, draws.selectable_ranks[buyer] > np.maximum(own, prices[item])] = item
        phase = SlotPhase(draws.rewards, slots, len(instance.node_ids))
        return BatchResult(phase, taken, slots != NOTHING, prices=partial(self._prices, draws, taken, prices[:NOTHING]))

    def _prices(self, draws: Draws, taken: Bools, item_ranks: Floats) -> Prices:
        values = np.zeros(item_ranks.shape)
        for buyer, sample, rank, is_taken in zip(
            self.instance.buyers, draws.samples, draws.ranks[0], taken, strict=True
        ):
            values += sample * (item_ranks == rank)
            values[buyer] = sample * is_taken
        return Prices(self.instance.nodes, values)


def greedy_price_ranks(instance: Instance, draws: Draws) -> tuple[Bools, Floats]:
    """Which edges M_S takes, and for each edge the rank of the dearer of its two prices."""
    taken = first_fit(instance, descending(draws.ranks[0]), draws.seen)
    return taken, max_end_price(instance, taken, draws.ranks[0], UNPRICED_RANK)


def max_end_price(instance: Instance, taken: Bools, samples: Floats, unpriced: float) -> Floats:
    """For each edge, the larger of the samples, or of their ranks, that priced its ends."""
    first, second = instance.end_arrays
    prices = node_prices(instance, taken, samples, unpriced).values
    return np.asarray(np.maximum(prices[first], prices[second]))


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
