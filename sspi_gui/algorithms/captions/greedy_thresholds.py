"""The captions of greedy thresholds on a matroid."""

from collections.abc import Iterator

from sspi_gui.algorithms.captions.captions import MAX_FOCUSED
from sspi_gui.algorithms.captions.default import DefaultCaptions
from sspi_gui.algorithms.captions.narrator import listed
from sspi_gui.algorithms.run_result import Turn
from sspi_gui.model.instance import Instance
from sspi_gui.model.steps import ONLINE, PRICES, SAMPLES, Line, Mark, Marks, MarkStyle, Pseudocode, Step

# Finding the elements that span another takes a test for each, so a long list is not narrowed down.
_MAX_TO_NARROW = 60


class GreedyThresholdsCaptions(DefaultCaptions):
    """The greedy basis of the samples, each element's threshold with what spans it, and the arrivals."""

    @classmethod
    def pseudocode(cls, instance: Instance, title: str) -> Pseudocode:
        noun = instance.setting.element_noun
        lines = (
            Line("sort", SAMPLES, 0, f"for each {noun}, largest sample first"),
            Line("take", SAMPLES, 1, "if it is not spanned, take it"),
            Line("price", PRICES, 0, "threshold: the sample that spans it"),
            Line("arrive", ONLINE, 0, f"for each {noun}, as it arrives"),
            Line("choose", ONLINE, 1, "if it beats its threshold"),
            Line("accept", ONLINE, 2, "and fits, accept it"),
        )
        legend = (
            (MarkStyle.ACCEPTED, "accepted"),
            (MarkStyle.BELOW, "below its threshold"),
            (MarkStyle.BLOCKED, "beat it, but did not fit"),
        )
        panes = ("Greedy on the samples", "Thresholds", "Online selection")
        return Pseudocode(title, panes, ("Greedy pass", "Prices", "Online selection"), lines, legend)

    def offline_steps(self) -> Iterator[Step]:
        narrator = self.narrator
        order = narrator.draw.by_sample()
        for element in order:
            is_taken = self.instance.element_ids[element] in self.policy.greedy
            verdict = "Those taken so far do not span it: taken." if is_taken else "It is spanned already: skipped."
            mark = narrator.sample_mark(element, MarkStyle.TAKEN if is_taken else MarkStyle.FADED)
            caption = f"{narrator.name(element)} is next with {narrator.sample(element)}. {verdict}"
            marks = narrator.marks(SAMPLES, element, mark)
            yield Step(SAMPLES, "take" if is_taken else "sort", caption, marks, (narrator.target(SAMPLES, element),))
        yield from map(self._threshold_step, order)

    def arrival_step(self, turn: Turn, accepted: list[str], gain: float) -> Step:
        step = super().arrival_step(turn, accepted, gain)
        if turn.taken:
            price = self.policy.prices[turn.taken[0].id]
            verdict = f"It beats its threshold, {self.narrator.number(price)}, and fits: accepted."
            step = step._replace(
                caption=f"{self.revealed(turn.arrival)} {verdict}{self.narrator.tie(turn.arrival, price)}"
            )
        return step._replace(focus=(self.narrator.target(PRICES, turn.arrival), *step.focus))

    def refusal(self, element: int, accepted: list[str]) -> tuple[MarkStyle, str, str]:
        name = self.instance.element_ids[element]
        price = self.policy.prices.get(name)
        if price is None:
            return MarkStyle.BELOW, "never fits", "It has no threshold: refused."
        threshold = f"its threshold, {self.narrator.number(price)}"
        if not self.narrator.beats(element, price):
            return (
                MarkStyle.BELOW,
                "too low",
                f"It does not beat {threshold}: refused.{self.narrator.tie(element, price)}",
            )
        return (
            MarkStyle.BLOCKED,
            "did not fit",
            f"It beats {threshold}, but {self.policy.problem.obstacle(name, accepted)}.",
        )

    def _threshold_step(self, element: int) -> Step:
        narrator = self.narrator
        name = self.instance.element_ids[element]
        target = narrator.target(PRICES, element)
        if name not in self.policy.prices:
            caption = f"{narrator.name(element)} can never be taken, since {self.policy.problem.obstacle(name, [])}."
            return Step(
                PRICES, "price", caption, narrator.marks(PRICES, element, Mark(MarkStyle.FADED, "∞")), (target,)
            )
        price = self.policy.prices[name]
        spanning = [self.instance.element_index[each] for each in self._spanning(name)]
        is_own = spanning == [element]
        mark = Mark(MarkStyle.PRICE if is_own else MarkStyle.PRICE_OUTLINE, narrator.number(price), float(price))
        if is_own:
            caption = (
                f"Nothing spans {narrator.name(element)} before its own sample does, so its threshold is {mark.text}."
            )
        else:
            caption = f"{narrator.name(element)} is spanned by {listed(map(narrator.name, spanning))}. "
            caption += f"The last of their samples, {mark.text}, is its threshold."
        marks: Marks = narrator.marks(PRICES, element, mark)
        focus = (target, *(narrator.target(SAMPLES, each) for each in spanning[:MAX_FOCUSED]))
        return Step(
            PRICES,
            "price",
            caption,
            marks,
            focus,
            (narrator.price_move(narrator.target(SAMPLES, spanning[-1]), price, target),),
        )

    def _spanning(self, name: str) -> list[str]:
        """The greedy elements that form a circuit with this one, or the element itself if greedy took it."""
        first: list[str] = self.policy.greedy[: self.policy.span(name)]
        if name in first:
            return [name]
        if len(first) > _MAX_TO_NARROW:
            return first
        return [each for each in first if self.policy.problem.is_feasible({*first, name} - {each})]
