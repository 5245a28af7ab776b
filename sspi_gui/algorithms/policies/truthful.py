"""Algorithm 5: the truthful mechanism for bipartite matching."""

from typing import Any

import numpy as np

from sspi_gui.algorithms.captions.buyers import LEGEND, Visit
from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.algorithms.kernels.buyer_phases import MenuPhase
from sspi_gui.algorithms.kernels.tie_states import MatchingTieState, TieState
from sspi_gui.algorithms.policies import sample_matching
from sspi_gui.algorithms.policy import BatchResult, Policy, RunResult, Steps
from sspi_gui.algorithms.proofs.edge_proof import EdgeProof
from sspi_gui.model.arrays import Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.steps import ONLINE, PRICES, Line, Mark, Marks, MarkStyle, Part, Pseudocode, Step


class Truthful(Policy):
    """Posts a price for each unsold item, and the buyer takes the one of the highest utility.

    Truthful and 16-competitive (Theorem 3.2). One run costs a sort of the samples.
    """

    guarantee = 16.0
    pseudocode = Pseudocode(
        "Algorithm 5",
        sample_matching.PANES,
        sample_matching.PHASES,
        (
            *sample_matching.LINES,
            Line("arrive", ONLINE, 0, "for each buyer, as it arrives"),
            Line("choose", ONLINE, 1, "offer unsold items at the dearer price"),
            Line("accept", ONLINE, 1, "it buys the one of highest utility"),
        ),
        LEGEND,
    )

    @property
    def proof(self) -> EdgeProof:
        return EdgeProof(self.instance)

    def steps(self, narrator: Narrator, coins: list[int], order: list[int]) -> Steps:
        greedy, prices = yield from sample_matching.greedy_prices(narrator)
        eligible: list[int] = []
        payments: dict[int, float] = {}
        result = RunResult(greedy=greedy, prices=prices, eligible=eligible, payments=payments)
        sold: set[int] = set()
        for arrival in order:
            visit = Visit(narrator, arrival, prices)
            yield visit.reveal()
            eligible += visit.affordable
            menu = [edge for edge in visit.affordable if visit.item(edge) not in sold]
            if not menu:
                yield _all_sold(visit) if visit.affordable else visit.nothing_affordable()
                continue
            yield _menu(visit, sold)
            edge = favourite(visit, menu)
            sold.add(visit.item(edge))
            payments[visit.buyer] = visit.thresholds[edge].value
            result.accepted.append(edge)
            result.value += visit.reward(edge).value
            yield _sale(visit, edge, menu, result.value, sum(payments.values()))
        return result

    def tie_state(self, coins: list[int]) -> TieState:
        return MatchingTieState(self.instance, compares_rewards=True)

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        instance = self.instance
        taken, thresholds = sample_matching.greedy_price_ranks(instance, draws)
        eligible = draws.selectable_ranks > thresholds
        charges = sample_matching.dearer_price(instance, taken, draws.samples, 0.0)
        scales = np.ones_like(charges)
        for edges in filter(None, instance.elements_of_arrival):
            scales[edges] = draws.rewards[edges].max(axis=0)
        preference = [draws.ranks[1], _comparable(draws.rewards - charges, scales)]
        return BatchResult(MenuPhase.of(instance, draws.rewards, eligible, preference), taken, eligible)


def favourite(visit: Visit, menu: list[int]) -> int:
    """Equal utilities go to the larger reward."""
    scale = max(visit.reward(edge).value for edge in visit.edges)
    return max(menu, key=lambda edge: (_comparable(_utility(visit, edge), scale), visit.reward(edge)))


def _utility(visit: Visit, edge: int) -> float:
    return visit.reward(edge).value - visit.thresholds[edge].value


def _comparable(utility: Any, scale: Any) -> Any:
    """Rounds off the noise of subtraction, so that 0.3 − 0.1 equals 0.4 − 0.2."""
    with np.errstate(over="ignore"):
        return np.round(utility / np.maximum(scale, 1e-300), 12)


def _menu(visit: Visit, sold: set[int]) -> Step:
    narrator = visit.narrator
    offers = []
    passing: Marks = {}
    for edge in visit.edges:
        price = narrator.number(visit.thresholds[edge])
        utility = _utility(visit, edge)
        if visit.item(edge) in sold:
            offers.append(f"{visit.item_name(edge)} is sold")
            continue
        gain = f"{'+' if utility >= 0 else '−'}{narrator.number(abs(utility))}"
        offers.append(f"{visit.item_name(edge)} costs {price} (utility {gain})")
        passing[PRICES, Part.EDGE, edge] = Mark(MarkStyle.ASKING, price)
        passing[ONLINE, Part.EDGE, edge] = Mark(
            MarkStyle.OFFERED if edge in visit.affordable else MarkStyle.BELOW, gain
        )
    focus = ((PRICES, Part.NODE, visit.buyer), (ONLINE, Part.NODE, visit.buyer))
    return Step(
        ONLINE, "choose", f"The menu for {visit.name}: {listed(offers, 4)}.", {}, focus, (), passing, visit.arrival
    )


def _sale(visit: Visit, edge: int, menu: list[int], total: float, revenue: float) -> Step:
    narrator = visit.narrator
    item = visit.item_name(edge)
    price = narrator.number(visit.thresholds[edge])
    utility = narrator.number(_utility(visit, edge))
    caption = f"{visit.name} buys {item}, worth {narrator.reward(edge)}, and pays {price}: a utility of {utility}."
    dearest = max(menu, key=visit.reward)
    if dearest != edge:
        caption += f" {visit.item_name(dearest)} is worth more, but leaves less."
    extra = narrator.collected(total) | narrator.summary(PRICES, f"revenue {narrator.number(revenue)}")
    return visit.verdict("accept", caption, edge, MarkStyle.ACCEPTED, f"{item}, pays {price}", extra)


def _all_sold(visit: Visit) -> Step:
    names = listed(dict.fromkeys(map(visit.item_name, visit.affordable)))
    caption = f"All that {visit.name} could afford is sold ({names}), so it leaves with nothing and pays nothing."
    return visit.verdict("choose", caption, max(visit.affordable, key=visit.reward), MarkStyle.BLOCKED, "sold out")
