"""The captions of the secretary reduction."""

from collections.abc import Iterator
from dataclasses import replace

from sspi_gui.algorithms.captions.captions import MAX_FOCUSED, WrappingCaptions
from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.model.draws import Draw
from sspi_gui.model.instance import Instance
from sspi_gui.model.steps import ONLINE, SAMPLES, Line, Mark, Marks, MarkStyle, Pseudocode, Step


class SecretaryCaptions(WrappingCaptions):
    """The coins and the zeros, the wrapped policy's own steps, and what watching has cost."""

    @classmethod
    def pseudocode(cls, instance: Instance, title: str) -> Pseudocode:
        inner = cls.wrapped.pseudocode(instance, title)
        lines = (
            Line("coins", SAMPLES, 0, "a coin marks each one as watched"),
            Line("zeros", SAMPLES, 0, "the others give the sample 0"),
            *inner.lines,
            Line("watched", ONLINE, 0, "refuse whatever was watched"),
        )
        return replace(
            inner,
            title=f"Secretary: {inner.title}",
            lines=lines,
            legend=(*inner.legend, (MarkStyle.WATCHED, "watched")),
        )

    def steps(self) -> Iterator[Step]:
        watched = self.result.watched or []
        yield _coins(self.narrator, watched)
        seen = Draw(list(self.policy.seen.values()), self.narrator.draw.rewards)
        narrator = self.narrator.about(seen, watched)
        yield _zeros(narrator)
        yield from self.wrapped(narrator, self.result, self.policy).steps()
        if watched:
            yield _losses(narrator, watched)


def _coins(narrator: Narrator, watched: list[int]) -> Step:
    marks: Marks = {}
    for element in watched:
        mark = narrator.sample_mark(element, MarkStyle.WATCHED)._replace(text=f"○ {narrator.sample(element)}")
        marks |= narrator.marks(SAMPLES, element, mark)
        marks |= narrator.marks(ONLINE, element, Mark(MarkStyle.WATCHED, "○"))
    names = listed(map(narrator.name, watched), 8) or "none of them"
    return Step(
        SAMPLES,
        "coins",
        f"A fair coin is tossed for each {narrator.instance.setting.element_noun}. Heads, so watched: {names}.",
        marks,
    )


def _zeros(narrator: Narrator) -> Step:
    marks: Marks = {}
    for element in set(range(len(narrator.draw.samples))) - narrator.watched_elements:
        marks |= narrator.marks(SAMPLES, element, narrator.sample_mark(element))
    return Step(SAMPLES, "zeros", "A secretary has seen only what it watched, so every other sample becomes 0.", marks)


def _losses(narrator: Narrator, watched: list[int]) -> Step:
    lost = narrator.number(sum(narrator.draw.rewards[element].value for element in watched))
    caption = f"The price of watching: rewards worth {lost} in all were refused, and the prophet may still use them."
    focus = tuple(narrator.target(ONLINE, element) for element in watched[:MAX_FOCUSED])
    return Step(ONLINE, "watched", caption, {}, focus)
