"""The steps that Algorithms 3, 5 and 6 share while a buyer is served."""

from collections.abc import Mapping

from sspi_gui.algorithms.captions.narrator import Narrator, listed, named_amount
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.steps import ONLINE, PRICES, Mark, Marks, MarkStyle, Part, Step

LEGEND = (
    (MarkStyle.ACCEPTED, "accepted"),
    (MarkStyle.BELOW, "below its price"),
    (MarkStyle.BLOCKED, "beat its price, but sold"),
)


class Visit:
    """Builds the steps of one buyer's arrival.

    ``edges`` are the buyer's edges, in the item order.
    ``thresholds`` holds, for each of them, the higher of its two prices.
    ``affordable`` lists those whose reward beats that threshold.
    """

    def __init__(self, narrator: Narrator, arrival: int, prices: Mapping[int, Drawn]) -> None:
        self.narrator = narrator
        self.arrival = arrival
        self._prices = prices
        instance = narrator.instance
        self.buyer = instance.buyers[arrival]
        self.name = narrator.node(self.buyer)
        self.edges = instance.by_item_order(self.buyer)
        self.thresholds = {edge: max(prices[end] for end in instance.ends[edge]) for edge in self.edges}
        self._has_one_value = bool(instance.element_nodes)
        self.affordable = [edge for edge in self.edges if narrator.beats(self.element(edge), self.thresholds[edge])]

    def element(self, edge: int) -> int:
        """The element whose reward an edge carries: the edge itself, or the buyer if it has one value."""
        return self.arrival if self._has_one_value else edge

    def item(self, edge: int) -> int:
        """The node at the item's end of an edge."""
        return self.narrator.instance.ends[edge][1]

    def item_name(self, edge: int) -> str:
        """The id of an edge's item, as it is drawn."""
        return self.narrator.node(self.item(edge))

    def reward(self, edge: int) -> Drawn:
        """What an edge is worth to the buyer in this draw."""
        return self.narrator.draw.rewards[self.element(edge)]

    @property
    def is_watched(self) -> bool:
        """Whether the secretary reduction watched every element of this buyer."""
        elements = self.narrator.instance.elements_of_arrival[self.arrival]
        return bool(elements) and self.narrator.watched_elements.issuperset(elements)

    def watched(self) -> Step:
        """The step that refuses a watched buyer."""
        return self.narrator.watched(self.arrival, self.narrator.instance.elements_of_arrival[self.arrival])

    def reveal(self, caption: str = "") -> Step:
        """The step in which the buyer arrives and shows its rewards. ``caption`` replaces the usual one."""
        narrator = self.narrator
        marks: Marks = {(ONLINE, Part.NODE, self.buyer): Mark(MarkStyle.OFFERED)}
        for element in narrator.instance.elements_of_arrival[self.arrival]:
            marks |= narrator.reward_marks(element, MarkStyle.OFFERED)
        if self._has_one_value:
            wants = listed(map(self.item_name, self.edges)) or "nothing"
            offer = f"with reward {narrator.reward(self.arrival)}, and wants {wants}"
        else:
            rewards = listed(f"{narrator.reward(edge)} for {self.item_name(edge)}" for edge in self.edges)
            offer = f"and reveals {rewards}" if self.edges else "with no edge"
        return self._step("arrive", caption or f"{self.name} arrives {offer}.", marks)

    def verdict(
        self, line: str, caption: str, edge: int | None, style: MarkStyle, card: str, extra: Marks | None = None
    ) -> Step:
        """The step that ends the visit. ``edge`` is the one that the buyer tried, if any."""
        narrator = self.narrator
        marks = narrator.card(self.arrival, style, card)
        for other in self.edges:
            if other == edge:
                outcome = style
            elif self.element(other) in narrator.watched_elements:
                outcome = MarkStyle.WATCHED
            elif other in self.affordable:
                outcome = MarkStyle.FADED
            else:
                outcome = MarkStyle.BELOW
            if self._has_one_value:
                marks[ONLINE, Part.EDGE, other] = Mark(outcome)
            else:
                marks |= narrator.reward_marks(other, outcome)
        marks[ONLINE, Part.NODE, self.buyer] = Mark(style)
        if self._has_one_value:
            marks |= narrator.reward_marks(self.arrival, style)
        step = self._step(line, caption + self._tie(edge), marks | (extra or {}))
        if edge is None:
            return step
        if style == MarkStyle.ACCEPTED:
            step.marks.update(narrator.ends(ONLINE, edge, style))
        dearer = max(narrator.instance.ends[edge], key=self._prices.__getitem__)
        offered = narrator.target(ONLINE, self.element(edge))
        move = narrator.price_move((PRICES, Part.BADGE, dearer), self.thresholds[edge], offered)
        return step._replace(focus=((PRICES, Part.EDGE, edge), (ONLINE, Part.EDGE, edge)), moves=(move,))

    def nothing_affordable(self) -> Step:
        """The verdict on a buyer that beats none of its prices."""
        thresholds = listed(
            f"{self.narrator.number(self.thresholds[edge])} for {self.item_name(edge)}" for edge in self.edges
        )
        if not thresholds:
            return self.verdict("choose", f"{self.name} gets nothing.", None, MarkStyle.BELOW, "no edge")
        caption = f"{self.name} beats none of its prices ({thresholds}), and gets nothing."
        return self.verdict("choose", caption, None, MarkStyle.BELOW, "below price")

    def one_try(self, edge: int, why: str, is_sold: bool, total: float) -> Step:
        """The verdict on a buyer that tries one edge. ``why`` says how the edge was picked."""
        narrator = self.narrator
        item = self.item_name(edge)
        reward = narrator.number(self.reward(edge))
        caption = f"{self.name} tries {item}, {why} ({reward} against {narrator.number(self.thresholds[edge])})."
        if is_sold:
            return self.verdict(
                "free",
                f"{caption} It is sold, and there is no second choice.",
                edge,
                MarkStyle.BLOCKED,
                f"{item} is sold",
            )
        return self.verdict(
            "accept",
            f"{caption} It is free: accepted.",
            edge,
            MarkStyle.ACCEPTED,
            named_amount(item, reward),
            narrator.collected(total),
        )

    def _tie(self, tried: int | None) -> str:
        """Says where a tag decided: for the edge that was tried, against one that was refused, or between two."""
        for edge in sorted(self.edges, key=lambda each: each != tried):
            tie = self.narrator.tie(self.element(edge), self.thresholds[edge])
            if tie and (edge == tried or edge not in self.affordable):
                if self.thresholds[edge].tag < 0:
                    return tie
                return f" For {self.item_name(edge)} it ties with the price, and the random tags decide."
        if tried is not None and not self._has_one_value:
            for edge in self.affordable:
                if (
                    edge != tried
                    and self.reward(edge).value == self.reward(tried).value
                    and self.reward(edge) < self.reward(tried)
                ):
                    return f" Its reward for {self.item_name(edge)} is the same, with a lower random tag."
        return ""

    def _step(self, line: str, caption: str, marks: Marks) -> Step:
        transient_marks: Marks = {
            (PRICES, Part.EDGE, edge): Mark(MarkStyle.PRICE_OUTLINE, self.narrator.number(price))
            for edge, price in self.thresholds.items()
        }
        focus = ((PRICES, Part.NODE, self.buyer), (ONLINE, Part.NODE, self.buyer))
        return Step(ONLINE, line, caption, marks, focus, transient_marks=transient_marks, arrival=self.arrival)
