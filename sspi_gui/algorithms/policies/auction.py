"""Algorithm 7: a combinatorial auction with budget-additive buyers."""

from collections.abc import Generator

import numpy as np

from sspi_gui.algorithms.captions.auction import PSEUDOCODE, AuctionWords
from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.algorithms.kernels.buyer_phases import MenuPhase
from sspi_gui.algorithms.kernels.tie_states import AuctionTieState, TieState
from sspi_gui.algorithms.policies import sample_matching
from sspi_gui.algorithms.policy import BatchResult, Policy, RunResult, Steps
from sspi_gui.algorithms.proofs.buyer_proofs import AuctionProof
from sspi_gui.model.arrays import Ints
from sspi_gui.model.draws import UNPRICED, UNPRICED_RANK, Draws, Tagged
from sspi_gui.model.steps import Step


class BudgetAuction(Policy):
    """Sells an item if the reward beats its price and fits the buyer's budget, in the sample pass and online.

    24-competitive against an almighty adversary (Theorem 4.1). One run costs a sort of the samples.
    """

    guarantee = 24.0
    pseudocode = PSEUDOCODE

    @property
    def proof(self) -> AuctionProof:
        return AuctionProof(self.instance)

    def steps(self, narrator: Narrator, coins: list[int], order: list[int]) -> Steps:
        instance = self.instance
        draw = narrator.draw
        words = AuctionWords(narrator)
        greedy, blocked_at = yield from self._sample_pass(narrator, words)
        prices = dict.fromkeys(instance.items, UNPRICED)
        yield from sample_matching.post_prices(narrator, [(edge, edge) for edge in greedy], prices)
        eligible: list[int] = []
        result = RunResult(greedy=greedy, prices=prices, eligible=eligible)
        sold: set[int] = set()
        for arrival in order:
            buyer = instance.buyers[arrival]
            spent = 0.0
            held = [draw.samples[edge] for edge in set(instance.incident[buyer]).intersection(greedy)]
            yield words.arrive(arrival)
            for edge in draw.by_reward(instance.incident[buyer]):
                reward = draw.rewards[edge]
                item = instance.ends[edge][1]
                above = sum(sample.value for sample in held if sample > reward)
                if not draw.beats(edge, prices[item]):
                    yield words.below_price(edge, prices[item])
                elif blocked_at.get(buyer, UNPRICED) > reward:
                    yield words.was_blocked(edge, prices[item], blocked_at[buyer])
                elif reward.value + above > instance.allowances[buyer]:
                    yield words.over_sample_budget(edge, prices[item], above)
                else:
                    eligible.append(edge)
                    if reward.value + spent > instance.allowances[buyer]:
                        yield words.over_budget(edge, prices[item], spent)
                    elif item in sold:
                        yield words.already_sold(edge, prices[item])
                    else:
                        sold.add(item)
                        spent += reward.value
                        result.accepted.append(edge)
                        result.value += reward.value
                        yield words.accepted(edge, prices[item], spent, result.value)
        return result

    def _sample_pass(
        self, narrator: Narrator, words: AuctionWords
    ) -> Generator[Step, None, tuple[list[int], dict[int, Tagged]]]:
        """Returns G_S, and the sample at which each blocked buyer was blocked."""
        holders: dict[int, int] = {}
        blocked_at: dict[int, Tagged] = {}
        spent = dict.fromkeys(self.instance.buyers, 0.0)
        yield words.budgets()
        for edge in narrator.draw.by_sample():
            sample = narrator.draw.samples[edge]
            buyer, item = self.instance.ends[edge]
            if item in holders or buyer in blocked_at:
                yield words.skipped(edge, holders.get(item))
            elif spent[buyer] + sample.value > self.instance.allowances[buyer]:
                blocked_at[buyer] = sample
                yield words.blocks(edge, spent[buyer])
            else:
                holders[item] = edge
                spent[buyer] += sample.value
                yield words.taken(edge, spent[buyer], sum(spent.values()))
        return list(holders.values()), blocked_at

    def tie_state(self, coins: list[int]) -> TieState:
        return AuctionTieState(self.instance)

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        instance = self.instance
        columns = np.arange(draws.count)
        ranks = draws.ranks[0]
        first, second = instance.end_arrays
        allowances = np.array(instance.allowances)
        # By node: the key that priced an item, or that blocked a buyer.
        closed = np.full((len(instance.node_ids), draws.count), UNPRICED_RANK)
        spent = np.zeros_like(closed)
        taken = np.zeros(ranks.shape, dtype=bool)
        for edges in sample_matching.descending(ranks):
            buyers = (first[edges], columns)
            items = (second[edges], columns)
            rank = ranks[edges, columns]
            value = draws.samples[edges, columns]
            is_open = (closed[buyers] == UNPRICED_RANK) & (closed[items] == UNPRICED_RANK)
            taken[edges, columns] = take = is_open & (spent[buyers] + value <= allowances[buyers[0]])
            spent[buyers] += value * take
            closed[items] = np.where(take, rank, closed[items])
            closed[buyers] = np.where(is_open & ~take, rank, closed[buyers])
        above = np.zeros_like(draws.rewards)
        for edges in instance.elements_of_arrival:
            selectable_ranks = draws.selectable_ranks[edges]
            held = np.zeros((len(edges), draws.count))
            for edge in edges:
                held += (ranks[edge] > selectable_ranks) * (draws.samples[edge] * taken[edge])
            above[edges] = held
        eligible = draws.selectable_ranks > np.maximum(closed[first], closed[second])
        eligible &= draws.rewards + above <= allowances[first, None]
        return BatchResult(MenuPhase.of(instance, draws.rewards, eligible, [draws.ranks[1]]), taken, eligible)
