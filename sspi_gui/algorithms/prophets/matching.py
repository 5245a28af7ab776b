"""The prophet of the matching settings: a maximum-weight matching."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from sspi_gui.algorithms.prophets.exact import heaviest_matching
from sspi_gui.algorithms.prophets.frontier import Frontier, find_frontier
from sspi_gui.algorithms.prophets.prophet import Choice, Prophet
from sspi_gui.model.arrays import Floats, Ints

# rustworkx wants integers. Scaled to 60 bits, they lose less than the floats' own rounding.
_INTEGER_SCALE = 2.0**60


class MatchingProphet(Prophet):
    """The heaviest matching: by the frontier recursion if the graph is narrow, else by a solver for each trial."""

    def values(self, rewards: Floats) -> Floats:
        if self._frontier:
            return self._frontier.optimum(rewards)
        if self.instance.setting.two_sided:
            return self._assignment_values(rewards)
        return np.array([column[self._blossom(column)].sum() for column in rewards.T], dtype=float)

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

    @cached_property
    def _cell_of_edge(self) -> Ints:
        """Each edge's place in the flattened table, which has a row for each buyer and a column for each item."""
        first, second = self.instance.end_arrays
        rows = np.searchsorted(self.instance.buyers, first)
        return rows * len(self.instance.items) + np.searchsorted(self.instance.items, second)

    def _assignment_values(self, rewards: Floats) -> Floats:
        from scipy.optimize import linear_sum_assignment

        table = np.zeros((len(self.instance.buyers), len(self.instance.items)))
        cells = table.ravel()
        values = np.empty(rewards.shape[1])
        for trial, weights in enumerate(np.ascontiguousarray(rewards.T)):
            cells[self._cell_of_edge] = 0
            np.maximum.at(cells, self._cell_of_edge, weights)
            matched = table[linear_sum_assignment(table, maximize=True)]
            # Zeros would change how the sum rounds.
            values[trial] = matched[matched > 0].sum()
        return values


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
