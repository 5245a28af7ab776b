"""An instant of a run: a step, and how far its animation has come."""

from dataclasses import dataclass
from functools import cached_property

from sspi_gui.model.steps import SIGNS, Mark, MarkStyle, Part, Step, Target, Timeline

PAUSE_SECONDS = 1.1
# Shares of a step with flights: numbers travel, are held against each other, and then the verdict grows.
_LANDED = 0.45
_DECIDED = 0.72
_NO_MARK = Mark()


def motion_seconds(step: Step) -> float:
    return 1.4 if step.moves else 0.5


def eased(fraction: float) -> float:
    fraction = max(0.0, min(fraction, 1.0))
    return fraction * fraction * (3 - 2 * fraction)


@dataclass(frozen=True)
class Frame:
    timeline: Timeline
    position: int
    progress: float = 1.0

    @cached_property
    def step(self) -> Step:
        return self.timeline.steps[self.position]

    @cached_property
    def is_undecided(self) -> bool:
        """While this holds, the step's numbers are in the air and its marks have not landed."""
        return bool(self.step.moves) and self.progress < _DECIDED

    @property
    def travelled(self) -> float:
        return eased(self.progress / _LANDED)

    def growth(self, target: Target) -> float:
        """From 0 to 1 while the target's new mark appears."""
        if self.progress == 1 or target not in self.step.marks or self.is_undecided:
            return 1.0
        start = _DECIDED if self.step.moves else 0.0
        return eased((self.progress - start) / (1 - start))

    def mark(self, target: Target) -> Mark:
        if self.is_undecided and target in self.step.marks:
            coming = self.step.marks[target]
            if coming.style in SIGNS and coming.text and target[1] != Part.CARD:
                return coming._replace(
                    style=MarkStyle.OFFERED, text=coming.text.removeprefix(SIGNS[coming.style]).strip()
                )
            return self.earlier(target)
        return self.timeline.mark(target, self.position) or _NO_MARK

    def earlier(self, target: Target) -> Mark:
        return self.timeline.mark(target, self.position - 1) or _NO_MARK

    def stilled(self) -> "Frame":
        """The same instant without growth, for pictures too large to redraw in every frame."""
        return Frame(self.timeline, self.position, 0.0 if self.is_undecided else 1.0)
