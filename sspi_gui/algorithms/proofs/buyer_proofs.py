"""The proofs of Theorems 3.1, 3.3 and 4.1, where an edge is safe if it is the smallest eligible one at its item."""

import numpy as np

from sspi_gui.algorithms.kernels.buyer_phases import SlotPhase, slot_maxima
from sspi_gui.algorithms.kernels.kernel import BatchResult
from sspi_gui.algorithms.proofs.chain import ALGORITHM, GREEDY, PROPHET, Link, Proof, Safety, TermCounts
from sspi_gui.algorithms.proofs.edge_proof import GREEDY_MATCHING
from sspi_gui.algorithms.run_result import RunResult
from sspi_gui.model.arrays import Bools
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.draws import Draw, Draws
from sspi_gui.model.scenario import Ref

_SAFE = (
    "An edge is safe if no eligible edge at its item is smaller. "
    "The next value to reach that item is a sample at least half the time, and then closes it."
)


class OneTryProof(Proof):
    """The chain of Algorithms 3 and 6, in which each buyer tries one edge."""

    safe_probability = (1 / 2, "Lemma 3.1")
    links: tuple[Link, ...] = (
        PROPHET,
        GREEDY_MATCHING,
        Link(
            "eligible",
            "Edges tried, E⁺",
            2,
            "Theorem 3.1",
            "The first value to reach a free buyer and a free item is a reward half the time. "
            "It then enters E⁺, and no later sample of that buyer is larger.",
        ),
        Link("safe", "Those that are safe", 2, "Lemma 3.2", _SAFE),
        Link(
            ALGORITHM,
            "Algorithm",
            1,
            "Lemma 3.3",
            "Whoever comes first gets the item, and brings at least the safe edge’s reward. No order loses any.",
        ),
    )

    def audit(self, draws: Draws, batch_result: BatchResult) -> TermCounts:
        assert batch_result.taken is not None and batch_result.eligible is not None
        kept = self._kept(draws, batch_result.eligible)
        safe = kept & self._is_smallest(draws, batch_result, batch_result.eligible)
        shape = (len(self.instance.node_ids), draws.count)
        candidates = np.zeros(shape, dtype=np.int16)
        successes = np.zeros(shape, dtype=np.int16)
        for buyer, elements in zip(self.instance.buyers, self.instance.elements_of_arrival, strict=True):
            for element in elements:
                candidates[buyer] += kept[element]
                successes[buyer] += safe[element]
        return TermCounts({GREEDY: batch_result.taken, "eligible": kept, "safe": safe}, candidates, successes)

    def safety(self, result: RunResult, draw: Draw) -> list[Safety]:
        """Whether each eligible edge is safe for its buyer, by Definitions 3.1 and 4.1."""
        ends = self.instance.ends
        names = self.instance.node_ids
        descending = sorted(result.edges(result.eligible), key=lambda edge: self._reward(draw, edge), reverse=True)
        smallest = {ends[edge][1]: edge for edge in descending}
        verdicts = []
        for edge in descending:
            buyer, item = ends[edge]
            if smallest[item] == edge:
                verdicts.append(Safety(edge, buyer))
            else:
                verdicts.append(Safety(edge, buyer, smallest[item], f"a smaller eligible edge at {names[item]}"))
        return verdicts

    def counted(self, result: RunResult, draw: Draw) -> dict[str, list[Ref]]:
        kept = self._kept_edges(result, draw)
        safe = {each.edge for each in self.safety(result, draw) if each.conflicting_edge is None}
        return self._edge_refs(
            {GREEDY: result.edges(result.greedy), "eligible": kept, "safe": [edge for edge in kept if edge in safe]}
        )

    def _kept(self, draws: Draws, eligible: Bools) -> Bools:
        return eligible

    def _kept_edges(self, result: RunResult, draw: Draw) -> list[int]:
        return result.edges(result.eligible)

    def _is_smallest(self, draws: Draws, batch_result: BatchResult, eligible: Bools) -> Bools:
        ranks = draws.ranks[1]
        if self.instance.element_nodes:
            assert isinstance(batch_result.phase, SlotPhase)
            return np.asarray(slot_maxima(batch_result.phase.slots, -ranks) == -ranks)
        # Ineligible edges get a huge rank, so that the minimum ignores them.
        ranks_for_min = ranks + ~eligible * 1e300
        result = np.empty_like(eligible)
        for edges in filter(None, (self.instance.incident[item] for item in self.instance.items)):
            result[edges] = ranks_for_min[edges] == ranks_for_min[edges].min(axis=0)
        return result

    def _reward(self, draw: Draw, edge: int) -> Drawn:
        return draw.rewards[self.instance.element_of_edge(edge)]


class AuctionProof(OneTryProof):
    """The chain of Algorithm 7, which counts only the eligible edges that fit their buyer's budget."""

    safe_probability = (1 / 2, "Lemma 4.3")
    links = (
        PROPHET,
        Link(
            GREEDY,
            "Greedy on samples",
            3,
            "Lemma 4.1",
            "An item of the optimum either goes for at least as much in the greedy pass, or its buyer was blocked. "
            "A blocked buyer has spent at least half of its budget.",
        ),
        Link(
            "eligible",
            "Eligible within budget, E⁺",
            4,
            "Lemma 4.2",
            "E⁺ keeps each buyer’s largest eligible rewards for as long as they fit its budget. "
            "That cut loses at most half, and the coins another half.",
        ),
        Link("safe", "Those that are safe", 2, "Lemma 4.4", _SAFE),
        Link(
            ALGORITHM,
            "Algorithm",
            1,
            "Lemma 4.5",
            "A safe edge of E⁺ always has room in its buyer’s budget. So its item is sold, to it or for more.",
        ),
    )

    def _kept(self, draws: Draws, eligible: Bools) -> Bools:
        ranks = draws.ranks[1]
        worth = draws.rewards * eligible
        kept = eligible.copy()
        for buyer, edges in zip(self.instance.buyers, self.instance.elements_of_arrival, strict=True):
            own = ranks[edges]
            values = worth[edges]
            for edge in edges:
                kept[edge] &= ((own >= ranks[edge]) * values).sum(axis=0) <= self.instance.budgets_with_tolerance[buyer]
        return kept

    def _kept_edges(self, result: RunResult, draw: Draw) -> list[int]:
        totals: dict[int, float] = {}
        kept = []
        for edge in draw.by_reward(result.edges(result.eligible)):
            buyer = self.instance.ends[edge][0]
            totals[buyer] = totals.get(buyer, 0.0) + draw.rewards[edge].value
            if totals[buyer] <= self.instance.budgets_with_tolerance[buyer]:
                kept.append(edge)
        return kept
