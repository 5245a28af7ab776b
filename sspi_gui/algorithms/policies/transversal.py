"""Algorithm 6: a transversal matroid, where a buyer has one value for any of its items."""

import numpy as np

from sspi_gui.algorithms.captions.buyers import LEGEND
from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.algorithms.kernels.buyer_phases import NOTHING, SlotPhase
from sspi_gui.algorithms.kernels.tie_states import MatchingTieState, TieState
from sspi_gui.algorithms.policies import sample_matching
from sspi_gui.algorithms.policies.buyer_arrivals import ONE_TRY_LINES, one_try_each
from sspi_gui.algorithms.policy import BatchResult, Policy, Steps
from sspi_gui.algorithms.proofs.buyer_proofs import OneTryProof
from sspi_gui.model.arrays import Ints
from sspi_gui.model.draws import UNPRICED, UNPRICED_RANK, Draws
from sspi_gui.model.steps import ONLINE, SAMPLES, Line, Mark, MarkStyle, Part, Pseudocode, Step


class TransversalPrices(Policy):
    """Algorithm 3 with a fixed order of the items in place of a buyer's preferences.

    8-competitive against an almighty adversary (Theorem 3.3). One run costs a sort of the samples.
    """

    guarantee = 8.0
    pseudocode = Pseudocode(
        "Algorithm 6",
        sample_matching.PANES,
        sample_matching.PHASES,
        (
            Line("sort", SAMPLES, 0, "for each buyer, largest sample first"),
            Line("take", SAMPLES, 1, "it takes its first free item"),
            *sample_matching.LINES[2:],
            Line("arrive", ONLINE, 0, "for each buyer, as it arrives"),
            Line("choose", ONLINE, 1, "pick the first item it can afford"),
            *ONE_TRY_LINES,
        ),
        LEGEND,
    )

    @property
    def proof(self) -> OneTryProof:
        return OneTryProof(self.instance)

    def steps(self, narrator: Narrator, coins: list[int], order: list[int]) -> Steps:
        instance = self.instance
        taken: list[tuple[int, int]] = []
        holders: dict[int, int] = {}
        weight = 0.0
        for element in narrator.draw.by_sample():
            edges = instance.by_item_order(instance.buyers[element])
            edge = next((edge for edge in edges if instance.ends[edge][1] not in holders), None)
            if edge is not None:
                holders[instance.ends[edge][1]] = element
                taken.append((element, edge))
                weight += narrator.draw.samples[element].value
            yield _sample_step(narrator, element, edge, weight, holders)
        prices = dict.fromkeys(range(len(instance.node_ids)), UNPRICED)
        yield from sample_matching.post_prices(narrator, taken, prices)
        greedy = [edge for _, edge in taken]
        why = "the first item whose prices it beats"
        return (yield from one_try_each(narrator, order, greedy, prices, lambda visit: visit.affordable[0], why))

    def tie_state(self, coins: list[int]) -> TieState:
        return MatchingTieState(self.instance, one_try=True)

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
        for buyers in sample_matching.descending(ranks):
            free = prices[table[buyers].T, columns] == UNPRICED_RANK
            taken[buyers, columns] = takes = free.any(axis=0)
            prices[table[buyers, free.argmax(axis=0)][takes], columns[takes]] = ranks[buyers, columns][takes]
        slots = np.full(ranks.shape, NOTHING)
        for buyer, menu in enumerate(menus):
            own = np.where(taken[buyer], ranks[buyer], UNPRICED_RANK)
            for item in reversed(menu):
                slots[buyer, draws.selectable_ranks[buyer] > np.maximum(own, prices[item])] = item
        return BatchResult(SlotPhase(draws.rewards, slots, len(instance.node_ids)), taken, slots != NOTHING)


def _sample_step(narrator: Narrator, element: int, edge: int | None, weight: float, holders: dict[int, int]) -> Step:
    instance = narrator.instance
    samples = narrator.draw.samples
    opening = f"{narrator.name(element)} is next with sample {narrator.sample(element)}"
    focus = (narrator.target(SAMPLES, element),)
    rivals = {holders.get(instance.ends[each][1], element) for each in instance.incident[instance.buyers[element]]}
    tied = [rival for rival in rivals - {element} if samples[rival].value == samples[element].value]
    tie = f" It ties with {narrator.name(min(tied))}, whose random tag came first." if tied else ""
    if edge is None:
        marks = narrator.marks(SAMPLES, element, narrator.sample_mark(element, MarkStyle.FADED))
        return Step(SAMPLES, "sort", f"{opening}, but has no free item: skipped.{tie}", marks, focus)
    marks = narrator.marks(SAMPLES, element, narrator.sample_mark(element, MarkStyle.TAKEN)) | narrator.ends(
        SAMPLES, edge, MarkStyle.TAKEN
    )
    marks |= {(SAMPLES, Part.EDGE, edge): Mark(MarkStyle.TAKEN)} | narrator.summary(
        SAMPLES, f"matching {narrator.number(weight)}"
    )
    caption = (
        f"{opening}, and takes {narrator.node(instance.ends[edge][1])}, its first free item in the item order.{tie}"
    )
    return Step(SAMPLES, "take", caption, marks, focus)
