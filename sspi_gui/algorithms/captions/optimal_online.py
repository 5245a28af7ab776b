"""The captions of the optimal online policy."""

from collections.abc import Iterator

from sspi_gui.algorithms.captions.known_distributions import DistributionCaptions
from sspi_gui.algorithms.captions.narrator import listed
from sspi_gui.algorithms.run_result import Turn
from sspi_gui.model.instance import Instance
from sspi_gui.model.steps import ONLINE, PRICES, SAMPLES, Line, Mark, MarkStyle, Pseudocode, Step


class OptimalOnlineCaptions(DistributionCaptions):
    """At each arrival, the reward against what waiting is worth."""

    @classmethod
    def pseudocode(cls, instance: Instance, title: str) -> Pseudocode:
        lines = (
            Line("know", SAMPLES, 0, "it knows the order too"),
            Line("price", PRICES, 0, "from the last arrival backwards,"),
            Line("price", PRICES, 1, "find the mean of what comes later"),
            Line("arrive", ONLINE, 0, "for each arrival"),
            Line("choose", ONLINE, 1, "if reward + later ≥ waiting"),
            Line("accept", ONLINE, 2, "accept it"),
        )
        legend = (
            (MarkStyle.ACCEPTED, "accepted"),
            (MarkStyle.BELOW, "waiting is worth more"),
            (MarkStyle.BLOCKED, "did not fit"),
        )
        panes = ("Distributions", "What taking gives up", "Online selection")
        return Pseudocode(title, panes, ("Priors", "Induction", "Online selection"), lines, legend)

    def opening(self) -> Step:
        return super().opening()._replace(line="know")

    def offline_steps(self) -> Iterator[Step]:
        mean = self.narrator.number(self.policy.induction.value)
        about = "about " if self.policy.induction.is_numerical else ""
        caption = (
            f"It works back from the last arrival. Played perfectly, this order is worth {about}{mean} on average."
        )
        yield Step(PRICES, "price", caption, self.narrator.summary(PRICES, f"to come {mean}"))

    def arrival_step(self, turn: Turn, accepted: list[str], gain: float) -> Step:
        step = super().arrival_step(turn, accepted, gain)
        narrator = self.narrator
        ids = self.instance.element_ids
        elements = self.instance.elements_of_arrival[turn.arrival]
        if not elements:
            return step
        later = self.policy.induction.later_values(ids[elements[0]], frozenset(accepted))
        taken = next(bundle for bundle in later if set(bundle) == {ref.id for ref in turn.taken})
        step.marks.update(narrator.summary(PRICES, f"to come {narrator.number(later[taken])}"))
        fitting = [element for element in elements if (ids[element],) in later]
        for element in fitting:
            cost = max(0.0, later[()] - later[ids[element],])
            step.marks[narrator.target(PRICES, element)] = Mark(MarkStyle.PRICE_OUTLINE, narrator.number(cost), cost)
        if not fitting:
            return step
        rewards = {ids[element]: narrator.draw.rewards[element] for element in elements}
        gains = {bundle: self.policy.induction.gain(bundle, rewards) for bundle in later if bundle}
        best = taken or max(gains, key=lambda bundle: gains[bundle] + later[bundle])
        total, waiting = narrator.apart(gains[best] + later[best], later[()])
        terms = f"{narrator.number(gains[best])} + {narrator.number(later[best])} later = " if later[best] else ""
        verdict = f"Taking {self._names(best)} is worth {terms}{total}, and waiting {waiting}"
        caption = f"{self.revealed(turn.arrival)} {verdict}: {'accepted' if taken else 'refused'}."
        return step._replace(caption=caption, focus=(*(narrator.target(PRICES, each) for each in fitting), *step.focus))

    def refusal(self, element: int, accepted: list[str]) -> tuple[MarkStyle, str, str]:
        style, card, sentence = super().refusal(element, accepted)
        return style, "wait" if style == MarkStyle.BELOW else card, sentence

    def _names(self, bundle: tuple[str, ...]) -> str:
        instance = self.instance
        if instance.setting.elements_arrive_alone:
            return "it"
        return listed(self.narrator.node(instance.ends[instance.edge_index[edge]][1]) for edge in bundle)
