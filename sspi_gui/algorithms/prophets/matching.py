"""The prophet of the matching settings: a maximum-weight matching."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from sspi_gui.algorithms.prophets.exact import heaviest_matching
from sspi_gui.algorithms.prophets.frontier import Frontier, find_frontier
from sspi_gui.algorithms.prophets.prophet import Choice, Prophet
from sspi_gui.model.arrays import Floats

# rustworkx wants integers. Scaled to 60 bits, they lose less than the floats' own rounding.
_INTEGER_SCALE = 2.0**60


class MatchingProphet(Prophet):
    """The heaviest matching: by the frontier recursion if the graph is narrow, else by a solver for each trial."""

    def values(self, rewards: Floats) -> Floats:
        if self._frontier:
            return self._frontier.optimum(rewards)
        solve = self._assign if self.instance.setting.two_sided else self._blossom
        return np.array([column[solve(column)].sum() for column in rewards.T], dtype=float)

    def choice(self, rewards: Floats) -> Choice:
        edges = self._blossom(rewards)
        return Choice(float(rewards[edges].sum()), edges, [])

    def best_set(self, values: Mapping[int, int], budgets: Sequence[int | None]) -> list[int]:
        return heaviest_matching(self.instance, values)

    @cached_property
    def _frontier(self) -> Frontier | None:
        return find_frontier(self.instance)

    @cached_property
    def _parallel(self) -> dict[tuple[int, int], list[int]]:
        bundles: dict[tuple[int, int], list[int]] = {}
        for edge, ends in enumerate(self.instance.ends):
            bundles.setdefault((min(ends), max(ends)), []).append(edge)
        return bundles

    @cached_property
    def _graph(self) -> Any:
        """One edge for each pair of joined vertices, carrying the pair's number."""
        import rustworkx

        graph: Any = rustworkx.PyGraph()
        graph.add_nodes_from(range(len(self.instance.node_ids)))
        graph.add_edges_from([(*pair, number) for number, pair in enumerate(self._parallel)])
        return graph

    @cached_property
    def _pair_of_edge(self) -> list[int]:
        numbers = {pair: number for number, pair in enumerate(self._parallel)}
        return [numbers[min(ends), max(ends)] for ends in self.instance.ends]

    def _heaviest(self, u: int, v: int, weights: Floats) -> int:
        return max(self._parallel[min(u, v), max(u, v)], key=lambda edge: weights[edge])

    def _blossom(self, weights: Floats) -> list[int]:
        import rustworkx

        if not weights.any():
            return []
        best = np.zeros(len(self._parallel))
        np.maximum.at(best, self._pair_of_edge, weights)
        integers = (best / best.max() * _INTEGER_SCALE).astype(np.int64).tolist()
        pairs = rustworkx.max_weight_matching(self._graph, weight_fn=integers.__getitem__)
        return sorted(self._heaviest(u, v, weights) for u, v in pairs)

    def _assign(self, weights: Floats) -> list[int]:
        from scipy.optimize import linear_sum_assignment

        buyers = self.instance.buyers
        items = self.instance.items
        first, second = self.instance.end_arrays
        table = np.zeros((len(buyers), len(items)))
        np.maximum.at(table, (np.searchsorted(buyers, first), np.searchsorted(items, second)), weights)
        pairs = zip(*linear_sum_assignment(table, maximize=True), strict=True)
        return [self._heaviest(buyers[row], items[column], weights) for row, column in pairs if table[row, column]]


class TransversalProphet(MatchingProphet):
    """The heaviest set of buyers that can be matched, found by giving every edge its buyer's reward."""

    def values(self, rewards: Floats) -> Floats:
        return super().values(self._inherited(rewards))

    def choice(self, rewards: Floats) -> Choice:
        value, edges, _ = super().choice(self._inherited(rewards))
        return Choice(value, edges, [self.instance.ends[edge][0] for edge in edges])

    def best_set(self, values: Mapping[int, int], budgets: Sequence[int | None]) -> list[int]:
        instance = self.instance
        inherited = {
            edge: value for buyer, value in values.items() for edge in instance.incident[instance.buyers[buyer]]
        }
        return list(map(instance.element_of_edge, heaviest_matching(instance, inherited)))

    def _inherited(self, rewards: Floats) -> Floats:
        return rewards[np.searchsorted(self.instance.buyers, self.instance.end_arrays[0])]
