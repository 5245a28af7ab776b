"""The captions of balanced prices."""

from collections.abc import Iterator

from sspi_gui.algorithms.captions.known_distributions import DistributionCaptions
from sspi_gui.algorithms.captions.narrator import listed
from sspi_gui.algorithms.run_result import Turn
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import short_text
from sspi_gui.model.steps import ONLINE, PRICES, SAMPLES, Line, Mark, Marks, MarkStyle, Part, Pseudocode, Step

_PANES = ("Distributions", "Balanced prices", "Online selection")
_LEGEND = (
    (MarkStyle.ACCEPTED, "accepted"),
    (MarkStyle.BELOW, "below its price, or 0"),
    (MarkStyle.BLOCKED, "reached its price, but blocked"),
)


class _BalancedCaptions(DistributionCaptions):
    """The prophet's shares, where each price comes from, and the arrivals."""

    price_lines: tuple[str, ...]
    accept_line = "and it fits, accept it"

    @classmethod
    def pseudocode(cls, instance: Instance, title: str) -> Pseudocode:
        lines = (
            Line("shares", SAMPLES, 0, "M: what it adds to E[prophet]"),
            *(Line("price", PRICES, 0, text) for text in cls.price_lines),
            Line("arrive", ONLINE, 0, "for each arrival"),
            Line("choose", ONLINE, 1, "if a reward reaches its price"),
            Line("accept", ONLINE, 2, cls.accept_line),
        )
        return Pseudocode(title, _PANES, ("Priors", "Prices", "Online selection"), lines, _LEGEND)

    def offline_steps(self) -> Iterator[Step]:
        marks: Marks = {}
        for element, name in enumerate(self.instance.element_ids):
            share = self.policy.M[name]
            marks[self.narrator.target(PRICES, element)] = Mark(MarkStyle.PLAIN, f"M {short_text(share)}", share)
        caption = f"The prophet’s mean is {short_text(sum(self.policy.M.values()))}, "
        caption += f"and M is what each {self.instance.setting.element_noun} adds to it."
        if self.policy.draws:
            caption += f" These are estimates, from {self.policy.draws:,} draws of their own."
            marks |= self.narrator.summary(PRICES, "estimated")
        yield Step(SAMPLES, "shares", caption, marks)
        yield from self.price_steps()

    def price_steps(self) -> Iterator[Step]:
        """A step for each node that has a price, and one for those that are free."""
        free = []
        for node, price in self.result.node_prices.items():
            if price == 0:
                free.append(node)
                continue
            badge = PRICES, Part.BADGE, node
            focus = tuple((PRICES, Part.EDGE, edge) for edge in self.instance.incident[node])
            mark = Mark(MarkStyle.PRICE, self.narrator.number(price))
            yield Step(
                PRICES,
                "price",
                f"{self.narrator.node(node)} costs {mark.text}: {self.origin(node)}",
                {badge: mark},
                focus,
            )
        if free:
            marks: Marks = {(PRICES, Part.BADGE, node): Mark(MarkStyle.PRICE_OUTLINE, "0") for node in free}
            yield Step(
                PRICES,
                "price",
                f"By the same rule, nothing is asked for {listed(map(self.narrator.node, free))}.",
                marks,
            )

    def origin(self, node: int) -> str:
        """The rest of the sentence that gives a node's price."""
        raise NotImplementedError

    def arrival_step(self, turn: Turn, accepted: list[str], gain: float) -> Step:
        step = super().arrival_step(turn, accepted, gain)
        narrator = self.narrator
        elements = self.instance.elements_of_arrival[turn.arrival]
        if turn.taken:
            element = self.instance.element_index[turn.taken[0].id]
            price = self._price_text(element)
            verdict = f"That reaches its price, {price}, and it fits: accepted."
            if not self.instance.setting.elements_arrive_alone:
                item = narrator.node(self.instance.ends[element][1])
                verdict = f"Of the unsold items, {item} at {price} leaves it most: accepted."
            step = step._replace(caption=f"{self.revealed(turn.arrival)} {verdict}")
        elif len(elements) and not self.instance.setting.elements_arrive_alone:
            step = step._replace(caption=f"{self.revealed(turn.arrival)} No unsold item is worth its price to it.")
        if self.instance.element_nodes:
            return step
        asked = {
            (PRICES, Part.EDGE, edge): Mark(MarkStyle.PRICE_OUTLINE, f"needs {self._price_text(edge)}")
            for edge in elements
        }
        return step._replace(transient_marks=asked)

    def refusal(self, element: int, accepted: list[str]) -> tuple[MarkStyle, str, str]:
        name = self.instance.element_ids[element]
        reward = self.narrator.draw.rewards[element]
        price = self._price_text(element)
        if reward == 0:
            return MarkStyle.BELOW, "worth 0", "A reward of 0 is never taken."
        if not self.policy.eligible({name: reward}):
            return MarkStyle.BELOW, "below price", f"That is below its price, {price}: refused."
        if self.policy.problem.is_feasible([*accepted, name]):
            return MarkStyle.FADED, "", ""
        obstacle = self.policy.problem.obstacle(name, accepted)
        return MarkStyle.BLOCKED, "blocked", f"That reaches its price, {price}, but {obstacle}: blocked."

    def _price_text(self, element: int) -> str:
        return self.narrator.number(self.policy.costs[self.instance.element_ids[element]])

    def _terms(self, numbers: dict[str, float], node: int) -> str:
        edges = (edge for edge in self.instance.incident[node] if numbers[self.instance.edge_ids[edge]] > 0)
        return listed(
            (f"{short_text(numbers[self.instance.edge_ids[edge]])} on {self.narrator.name(edge)}" for edge in edges), 4
        )


class HalfTheProphetCaptions(_BalancedCaptions):
    """One price for all candidates."""

    price_lines = ("the price is half of all M",)

    def price_steps(self) -> Iterator[Step]:
        for price in list(self.policy.prices.values())[:1]:
            rule = Mark(MarkStyle.PRICE, self.narrator.number(price), price)
            marks: Marks = {(pane, Part.RULE, 0): rule for pane in (PRICES, ONLINE)}
            yield Step(PRICES, "price", f"The price is half the prophet’s mean: {rule.text}.", marks)


class ItemPricesCaptions(_BalancedCaptions):
    """A price for each item."""

    price_lines = ("an item costs half its edges’ M",)
    accept_line = "take the best unsold item"

    def origin(self, node: int) -> str:
        return f"half of what the prophet gets from it, {self._terms(self.policy.M, node)}."


class VertexPricesCaptions(_BalancedCaptions):
    """A price for each vertex."""

    price_lines = ("Q: how often the prophet takes it", "z = max(0, M − Q·(p(u) + p(v)))", "p(v) sums z over v’s edges")

    def origin(self, node: int) -> str:
        return f"what the prophet would still gain on its edges after paying, {self._terms(self.policy.z, node)}."
