"""The captions of Algorithm 5."""

from collections.abc import Iterator

from sspi_gui.algorithms.captions.buyers import LEGEND, Visit
from sspi_gui.algorithms.captions.captions import Captions
from sspi_gui.algorithms.captions.greedy_prices import GREEDY_LINES, GREEDY_PANES, GREEDY_PHASES, greedy_steps
from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.model.instance import Instance
from sspi_gui.model.steps import ONLINE, PRICES, Line, Mark, Marks, MarkStyle, Part, Pseudocode, Step


class TruthfulCaptions(Captions):
    """The steps of Algorithm 5: what each buyer reveals, its menu and its purchase."""

    @classmethod
    def pseudocode(cls, instance: Instance, title: str) -> Pseudocode:
        return Pseudocode(
            "Algorithm 5",
            GREEDY_PANES,
            GREEDY_PHASES,
            (
                *GREEDY_LINES,
                Line("arrive", ONLINE, 0, "for each buyer, as it arrives"),
                Line("choose", ONLINE, 1, "offer unsold items at the dearer price"),
                Line("accept", ONLINE, 1, "it buys the one of highest utility"),
            ),
            LEGEND,
        )

    def steps(self) -> Iterator[Step]:
        yield from greedy_steps(self.narrator, self.result)
        payments = self.result.payments or {}
        sold: set[int] = set()
        revenue = 0.0
        for arrival, taken, total in self.result.turns:
            visit = Visit(self.narrator, arrival, self.result.node_prices)
            yield visit.reveal()
            if not taken:
                yield _all_sold(visit) if visit.affordable else visit.nothing_affordable()
                continue
            yield _menu(visit, sold)
            (edge,) = self.result.edges(taken)
            menu = [each for each in visit.affordable if visit.item(each) not in sold]
            sold.add(visit.item(edge))
            revenue += payments[self.instance.node_ids[visit.buyer]]
            yield _sale(visit, edge, menu or [edge], total, revenue)


def _utility(visit: Visit, edge: int) -> float:
    return visit.reward(edge).value - visit.thresholds[edge].value


def _signed(narrator: Narrator, utility: float) -> str:
    """A utility with its sign. A formula has the signs of its own terms."""
    label = narrator.number(utility)
    if "ε" in label:
        return label
    return f"{'+' if utility >= 0 else '−'}{narrator.number(abs(utility))}"


def _menu(visit: Visit, sold: set[int]) -> Step:
    narrator = visit.narrator
    offers = []
    transient_marks: Marks = {}
    for edge in visit.edges:
        price = narrator.number(visit.thresholds[edge])
        utility = _utility(visit, edge)
        if visit.item(edge) in sold:
            offers.append(f"{visit.item_name(edge)} is sold")
            continue
        gain = _signed(narrator, utility)
        offers.append(f"{visit.item_name(edge)} costs {price} (utility {gain})")
        transient_marks[PRICES, Part.EDGE, edge] = Mark(MarkStyle.PRICE_OUTLINE, price)
        style = MarkStyle.OFFERED if edge in visit.affordable else MarkStyle.BELOW
        transient_marks[ONLINE, Part.EDGE, edge] = Mark(style, gain)
    focus = ((PRICES, Part.NODE, visit.buyer), (ONLINE, Part.NODE, visit.buyer))
    caption = f"The menu for {visit.name}: {listed(offers, 4)}."
    return Step(ONLINE, "choose", caption, {}, focus, transient_marks=transient_marks, arrival=visit.arrival)


def _sale(visit: Visit, edge: int, menu: list[int], total: float, revenue: float) -> Step:
    narrator = visit.narrator
    item = visit.item_name(edge)
    price = narrator.number(visit.thresholds[edge])
    utility = narrator.number(_utility(visit, edge))
    caption = f"{visit.name} buys {item}, worth {narrator.reward(edge)}, and pays {price}: a utility of {utility}."
    most_valuable = max(menu, key=visit.reward)
    if most_valuable != edge:
        caption += f" {visit.item_name(most_valuable)} is worth more, but leaves less."
    extra = narrator.collected(total) | narrator.summary(PRICES, f"revenue {narrator.number(revenue)}")
    return visit.verdict("accept", caption, edge, MarkStyle.ACCEPTED, f"{item}, pays {price}", extra)


def _all_sold(visit: Visit) -> Step:
    names = listed(dict.fromkeys(map(visit.item_name, visit.affordable)))
    caption = f"All that {visit.name} could afford is sold ({names}), so it leaves with nothing and pays nothing."
    return visit.verdict("choose", caption, max(visit.affordable, key=visit.reward), MarkStyle.BLOCKED, "sold out")
