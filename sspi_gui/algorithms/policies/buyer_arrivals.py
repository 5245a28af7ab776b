"""Algorithm 3: bipartite matching whose buyers arrive."""

from collections.abc import Callable

import numpy as np

from sspi_gui.algorithms.captions.buyers import LEGEND, Visit
from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.algorithms.kernels.buyer_phases import NOTHING, SlotPhase
from sspi_gui.algorithms.kernels.tie_states import MatchingTieState, TieState
from sspi_gui.algorithms.policies import sample_matching
from sspi_gui.algorithms.policies.sample_matching import Prices
from sspi_gui.algorithms.policy import BatchResult, Policy, RunResult, Steps
from sspi_gui.algorithms.proofs.buyer_proofs import OneTryProof
from sspi_gui.model.arrays import Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.steps import ONLINE, Line, Pseudocode

ONE_TRY_LINES = (
    Line("free", ONLINE, 1, "if that item is still unsold"),
    Line("accept", ONLINE, 2, "match them"),
)


class BuyerArrivals(Policy):
    """A buyer tries the best of its edges that beat both prices, and no other.

    8-competitive against an almighty adversary (Theorem 3.1). One run costs a sort of the samples.
    """

    guarantee = 8.0
    pseudocode = Pseudocode(
        "Algorithm 3",
        sample_matching.PANES,
        sample_matching.PHASES,
        (
            *sample_matching.LINES,
            Line("arrive", ONLINE, 0, "for each buyer, as it arrives"),
            Line("choose", ONLINE, 1, "pick its best edge above both prices"),
            *ONE_TRY_LINES,
        ),
        LEGEND,
    )

    @property
    def proof(self) -> OneTryProof:
        return OneTryProof(self.instance)

    def steps(self, narrator: Narrator, coins: list[int], order: list[int]) -> Steps:
        greedy, prices = yield from sample_matching.greedy_prices(narrator)
        why = "its best edge above the prices"
        return (
            yield from one_try_each(
                narrator, order, greedy, prices, lambda visit: max(visit.affordable, key=visit.reward), why
            )
        )

    def tie_state(self, coins: list[int]) -> TieState:
        return MatchingTieState(self.instance, one_try=True)

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        instance = self.instance
        columns = np.arange(draws.count)
        taken, thresholds = sample_matching.greedy_price_ranks(instance, draws)
        selectable_ranks = np.where(draws.selectable_ranks > thresholds, draws.selectable_ranks, -np.inf)
        eligible = np.zeros_like(taken)
        gains = np.zeros((len(instance.buyers), draws.count))
        slots = np.full((len(instance.buyers), draws.count), NOTHING)
        for arrival, edges in enumerate(instance.elements_of_arrival):
            if edges:
                best = np.array(edges)[selectable_ranks[edges].argmax(axis=0)]
                eligible[best, columns] = tries = selectable_ranks[best, columns] > -np.inf
                gains[arrival] = draws.rewards[best, columns] * tries
                slots[arrival] = np.where(tries, instance.end_arrays[1][best], NOTHING)
        return BatchResult(SlotPhase(gains, slots, len(instance.node_ids)), taken, eligible)


def one_try_each(
    narrator: Narrator, order: list[int], greedy: list[int], prices: Prices, choose: Callable[[Visit], int], why: str
) -> Steps:
    """The online phase of Algorithms 3 and 6. The edge is chosen by prices alone, whatever has been sold."""
    eligible: list[int] = []
    result = RunResult(greedy=greedy, prices=prices, eligible=eligible)
    sold: set[int] = set()
    for arrival in order:
        visit = Visit(narrator, arrival, prices)
        if visit.is_watched:
            yield visit.watched()
            continue
        yield visit.reveal()
        if not visit.affordable:
            yield visit.nothing_affordable()
            continue
        edge = choose(visit)
        eligible.append(edge)
        is_sold = visit.item(edge) in sold
        if not is_sold:
            sold.add(visit.item(edge))
            result.accepted.append(edge)
            result.value += visit.reward(edge).value
        yield visit.one_try(edge, why, is_sold, result.value)
    return result
