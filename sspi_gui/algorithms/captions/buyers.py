"""The steps that Algorithms 3, 5 and 6 share while a buyer is served."""

from collections.abc import Mapping

from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.model.draws import Tagged
from sspi_gui.model.steps import ONLINE, PRICES, Mark, Marks, Part, Step, Tone

LEGEND = ((Tone.ACCEPTED, "accepted"), (Tone.BELOW, "below its price"), (Tone.BLOCKED, "beat its price, but sold"))


class Visit:
    """One buyer's arrival. ``needs`` holds, for each of its edges, the dearer of the two prices."""

    def __init__(self, tell: Narrator, arrival: int, prices: Mapping[int, Tagged]) -> None:
        self.tell, self.arrival, self._prices = tell, arrival, prices
        instance = tell.instance
        self.buyer = instance.buyers[arrival]
        self.name = tell.node(self.buyer)
        self.edges = instance.by_item_order(self.buyer)
        self.needs = {edge: max(prices[end] for end in instance.ends[edge]) for edge in self.edges}
        self._has_one_value = bool(instance.element_nodes)
        self.affordable = [edge for edge in self.edges if tell.draw.beats(self.element(edge), self.needs[edge])]

    def element(self, edge: int) -> int:
        return self.arrival if self._has_one_value else edge

    def item(self, edge: int) -> int:
        return self.tell.instance.ends[edge][1]

    def item_name(self, edge: int) -> str:
        return self.tell.node(self.item(edge))

    def reward(self, edge: int) -> Tagged:
        return self.tell.draw.rewards[self.element(edge)]

    @property
    def is_watched(self) -> bool:
        elements = self.tell.instance.brings[self.arrival]
        return bool(elements) and self.tell.draw.watched.issuperset(elements)

    def watched(self) -> Step:
        return self.tell.watched(self.arrival, self.tell.instance.brings[self.arrival])

    def reveal(self, caption: str = "") -> Step:
        tell = self.tell
        marks: Marks = {(ONLINE, Part.NODE, self.buyer): Mark(Tone.OFFERED)}
        for element in tell.instance.brings[self.arrival]:
            marks |= tell.reward_marks(element, Tone.OFFERED)
        if self._has_one_value:
            wants = listed(map(self.item_name, self.edges)) or "nothing"
            offer = f"with reward {tell.reward(self.arrival)}, and wants {wants}"
        else:
            rewards = listed(f"{tell.reward(edge)} for {self.item_name(edge)}" for edge in self.edges)
            offer = f"and reveals {rewards}" if self.edges else "with no edge"
        return self._step("arrive", caption or f"{self.name} arrives {offer}.", marks)

    def verdict(
        self, line: str, caption: str, edge: int | None, tone: Tone, card: str, extra: Marks | None = None
    ) -> Step:
        """``edge`` is the one that the buyer tried, if any."""
        tell = self.tell
        marks = tell.card(self.arrival, tone, card)
        for other in self.edges:
            passed = Tone.FADED if other in self.affordable else Tone.BELOW
            outcome = tone if other == edge else Tone.WATCHED if self.element(other) in tell.draw.watched else passed
            marks |= (
                {(ONLINE, Part.EDGE, other): Mark(outcome)}
                if self._has_one_value
                else tell.reward_marks(other, outcome)
            )
        marks[ONLINE, Part.NODE, self.buyer] = Mark(tone)
        if self._has_one_value:
            marks |= tell.reward_marks(self.arrival, tone)
        step = self._step(line, caption + self._tie(edge), marks | (extra or {}))
        if edge is None:
            return step
        if tone == Tone.ACCEPTED:
            step.marks.update(tell.ends(ONLINE, edge, tone))
        dearer = max(tell.instance.ends[edge], key=self._prices.__getitem__)
        offered = tell.target(ONLINE, self.element(edge))
        flight = tell.price_flight((PRICES, Part.BADGE, dearer), self.needs[edge], offered)
        return step._replace(focus=((PRICES, Part.EDGE, edge), (ONLINE, Part.EDGE, edge)), flights=(flight,))

    def nothing_affordable(self) -> Step:
        needs = listed(f"{self.tell.number(self.needs[edge])} for {self.item_name(edge)}" for edge in self.edges)
        caption = (
            f"{self.name} beats none of its prices ({needs}), and gets nothing."
            if needs
            else f"{self.name} gets nothing."
        )
        return self.verdict("choose", caption, None, Tone.BELOW, "below price" if needs else "no edge")

    def one_try(self, edge: int, why: str, is_sold: bool, total: float) -> Step:
        tell, item = self.tell, self.item_name(edge)
        reward = tell.number(self.reward(edge))
        caption = f"{self.name} tries {item}, {why} ({reward} against {tell.number(self.needs[edge])})."
        if is_sold:
            return self.verdict(
                "free", f"{caption} It is sold, and there is no second choice.", edge, Tone.BLOCKED, f"{item} is sold"
            )
        return self.verdict(
            "accept", f"{caption} It is free: accepted.", edge, Tone.ACCEPTED, f"{item} {reward}", tell.collected(total)
        )

    def _tie(self, tried: int | None) -> str:
        """Says where a tag decided: for the edge that was tried, against one that was refused, or between two."""
        for edge in sorted(self.edges, key=lambda each: each != tried):
            if self.tell.tie(self.element(edge), self.needs[edge]) and (edge == tried or edge not in self.affordable):
                if self.needs[edge].tag < 0:
                    return self.tell.tie(self.element(edge), self.needs[edge])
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
        passing: Marks = {
            (PRICES, Part.EDGE, edge): Mark(Tone.ASKING, self.tell.number(price)) for edge, price in self.needs.items()
        }
        focus = ((PRICES, Part.NODE, self.buyer), (ONLINE, Part.NODE, self.buyer))
        return Step(ONLINE, line, caption, marks, focus, passing=passing, arrival=self.arrival)
