"""The proof of Theorem 2.1, which also covers the truthful mechanism."""

import numpy as np

from sspi_gui.algorithms.kernels.kernel import BatchResult
from sspi_gui.algorithms.proofs.chain import ALGORITHM, GREEDY, PROPHET, Link, Proof, Safety, TermCounts
from sspi_gui.algorithms.run_result import RunResult
from sspi_gui.model.draws import Draw, Draws
from sspi_gui.model.scenario import Ref

GREEDY_MATCHING = Link(
    GREEDY,
    "Greedy on samples",
    2,
    "greedy matching",
    "A greedy matching has at least half the weight of the best one. Samples and rewards are alike in distribution, "
    "so that holds against the prophet too.",
)


class EdgeProof(Proof):
    """The chain of Algorithms 1 and 5, in which an edge is safe for each of its ends separately."""

    safe_probability = (1 / 4, "Lemma 2.1")
    links = (
        PROPHET,
        GREEDY_MATCHING,
        Link(
            "eligible",
            "Best eligible at a vertex",
            1,
            "Theorem 2.1",
            "The first value to reach a free vertex is a reward half the time, and no later sample is larger. "
            "Each greedy edge has two ends, which makes up for that half.",
        ),
        Link(
            "safe",
            "Those that are safe",
            4,
            "Lemma 2.2",
            "An edge is safe for a vertex if it is alone there and the smallest at its other end. "
            "Two coins landing on “sample” close both ends, which happens at least one time in four.",
        ),
        Link(
            ALGORITHM,
            "Algorithm",
            2,
            "Lemma 2.3",
            "In any order, a safe edge is taken or blocked by a larger one. An accepted edge answers for two.",
        ),
    )

    def audit(self, draws: Draws, batch_result: BatchResult) -> TermCounts:
        assert batch_result.taken is not None and batch_result.eligible is not None
        eligible = batch_result.eligible
        ranks = draws.ranks[1]
        shape = (len(self.instance.node_ids), draws.count)
        # Ineligible edges are moved below all ranks for the maximum, and above them for the minimum.
        penalty = ~eligible * 1e300
        ranks_for_max = ranks - penalty
        ranks_for_min = ranks + penalty
        largest = np.full(shape, -1.0)
        smallest = np.full(shape, 1e200)
        for edge, ends in enumerate(self.instance.ends):
            for end in ends:
                np.maximum(largest[end], ranks_for_max[edge], out=largest[end])
                np.minimum(smallest[end], ranks_for_min[edge], out=smallest[end])
        best = np.zeros(ranks.shape, dtype=np.int8)
        safe = np.zeros(ranks.shape, dtype=np.int8)
        has_safe = np.zeros(shape, dtype=bool)
        for edge, (first, second) in enumerate(self.instance.ends):
            is_smallest_at_both = (smallest[first] == ranks[edge]) & (smallest[second] == ranks[edge])
            for end in (first, second):
                is_best = largest[end] == ranks[edge]
                best[edge] += is_best
                is_best &= is_smallest_at_both
                safe[edge] += is_best
                has_safe[end] |= is_best
        return TermCounts({GREEDY: batch_result.taken, "eligible": best, "safe": safe}, largest >= 0, has_safe)

    def safety(self, result: RunResult, draw: Draw) -> list[Safety]:
        """Whether each eligible edge is safe for each of its ends, by Definition 2.1."""
        around = self._eligible_at(result, draw)
        names = self.instance.node_ids
        verdicts = []
        for edge in result.edges(result.eligible):
            for node, other in (self.instance.ends[edge], self.instance.ends[edge][::-1]):
                if len(around[node]) > 1:
                    conflicting_edge = next(each for each in around[node] if each != edge)
                    verdicts.append(Safety(edge, node, conflicting_edge, f"a second eligible edge at {names[node]}"))
                elif around[other][-1] != edge:
                    verdicts.append(Safety(edge, node, around[other][-1], f"a smaller eligible edge at {names[other]}"))
                else:
                    verdicts.append(Safety(edge, node))
        return verdicts

    def counted(self, result: RunResult, draw: Draw) -> dict[str, list[Ref]]:
        return self._edge_refs(
            {
                GREEDY: result.edges(result.greedy),
                "eligible": [edges[0] for edges in self._eligible_at(result, draw).values()],
                "safe": [each.edge for each in self.safety(result, draw) if each.conflicting_edge is None],
            }
        )

    def _eligible_at(self, result: RunResult, draw: Draw) -> dict[int, list[int]]:
        """The eligible edges at each vertex, largest reward first."""
        around: dict[int, list[int]] = {}
        for edge in draw.by_reward(result.edges(result.eligible)):
            for end in self.instance.ends[edge]:
                around.setdefault(end, []).append(edge)
        return around
