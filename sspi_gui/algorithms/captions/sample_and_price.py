"""The captions of sample and price."""

from collections.abc import Iterator
from dataclasses import replace

from sspi_gui.algorithms.captions.captions import Captions
from sspi_gui.algorithms.captions.edge_arrivals import EdgeArrivalsCaptions
from sspi_gui.algorithms.captions.narrator import listed
from sspi_gui.algorithms.captions.one_try import BuyerArrivalsCaptions
from sspi_gui.algorithms.policies.buyer_arrivals import BuyerArrivals
from sspi_gui.algorithms.policies.edge_arrivals import EdgeArrivals
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import short_text
from sspi_gui.model.steps import ONLINE, SAMPLES, Line, Mark, Marks, MarkStyle, Pseudocode, Step


class SampleAndPriceCaptions(Captions):
    """The coins, and then the steps of Algorithm 1 or 3 on what they leave."""

    @classmethod
    def pseudocode(cls, instance: Instance, title: str) -> Pseudocode:
        inner = _wrapped(instance).pseudocode(instance, title)
        lines = (
            Line("coins", SAMPLES, 0, "a coin marks each as watched"),
            Line("sort", SAMPLES, 0, "for their edges, largest sample first"),
            *inner.lines[1:],
            Line("watched", ONLINE, 0, "refuse whatever was watched"),
        )
        return replace(inner, title=title, lines=lines, legend=(*inner.legend, (MarkStyle.WATCHED, "watched")))

    def steps(self) -> Iterator[Step]:
        watched = self.result.watched or []
        narrator = self.narrator.about(self.narrator.draw, watched)
        narrator.unseen_elements = frozenset(range(len(self.instance.elements))).difference(watched)
        marks: Marks = {}
        for element in watched:
            marks |= narrator.marks(SAMPLES, element, Mark(MarkStyle.WATCHED, f"○ {narrator.sample(element)}"))
            marks |= narrator.marks(ONLINE, element, Mark(MarkStyle.WATCHED, "○"))
        for element in narrator.unseen_elements:
            marks |= narrator.marks(SAMPLES, element, Mark(MarkStyle.FADED))
        arrivals = sorted({self.instance.arrival_of[element] for element in watched})
        names = listed((self.instance.arrival_labels[arrival] for arrival in arrivals), 8) or "none of them"
        caption = f"Each arrival is watched with probability {short_text(self.policy.watch)}: here {names}."
        yield Step(SAMPLES, "coins", f"{caption} Only their samples count.", marks)
        yield Step(SAMPLES, "coins", self._guarantees(), {})
        yield from _wrapped(self.instance)(narrator, self.result, self.policy).steps()

    def _guarantees(self) -> str:
        is_edges = self.instance.setting.elements_arrive_alone
        own = f"Algorithm 1 has {EdgeArrivals.guarantee}" if is_edges else f"Algorithm 3 has {BuyerArrivals.guarantee}"
        published = listed(
            f"{short_text(bound, 4 if bound > 10 else 3)} for probability {short_text(watch)}"
            for watch, (bound, _) in self.policy.published.items()
        )
        return f"This rule is proved to reach {published}. The paper’s {own}."


def _wrapped(instance: Instance) -> type[Captions]:
    return EdgeArrivalsCaptions if instance.setting.elements_arrive_alone else BuyerArrivalsCaptions
