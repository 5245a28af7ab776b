"""An instant of a trace: a step, and how far its animation has come."""

from dataclasses import dataclass
from functools import cached_property

from sspi_gui.model.steps import SIGNS, Mark, MarkStyle, Part, Step, Target, Timeline

PAUSE_SECONDS = 1.1
# Fractions of a step with moves: numbers travel until the first, are compared until the second, and then the
# verdict appears.
_MOVES_END = 0.45
_VERDICT_START = 0.72
_NO_MARK = Mark()


def motion_seconds(step: Step) -> float:
    """How long a step's animation lasts at normal speed."""
    return 1.4 if step.moves else 0.5


def eased(fraction: float) -> float:
    """The smoothstep easing curve, clamped to [0, 1]."""
    fraction = max(0.0, min(fraction, 1.0))
    return fraction * fraction * (3 - 2 * fraction)


@dataclass(frozen=True)
class Frame:
    """One instant of a timeline's animation.

    ``position`` is the index of the step.
    ``progress`` goes from 0 to 1 while the step plays.
    """

    timeline: Timeline
    position: int
    progress: float = 1.0

    @cached_property
    def step(self) -> Step:
        """The step that is playing."""
        return self.timeline.steps[self.position]

    @cached_property
    def is_undecided(self) -> bool:
        """Whether the step's numbers are still moving or being compared, so that its verdicts do not show yet."""
        return bool(self.step.moves) and self.progress < _VERDICT_START

    @property
    def move_progress(self) -> float:
        """The fraction of their way that the moving numbers have covered."""
        return eased(self.progress / _MOVES_END)

    def growth(self, target: Target) -> float:
        """How far the target's new mark has appeared, from 0 to 1. It is 1 if none is appearing."""
        if self.progress == 1 or target not in self.step.marks or self.is_undecided:
            return 1.0
        start = _VERDICT_START if self.step.moves else 0.0
        return eased((self.progress - start) / (1 - start))

    def mark(self, target: Target) -> Mark:
        """The mark that the target shows now. Until the step is decided, a new value shows without its verdict."""
        if self.is_undecided and target in self.step.marks:
            new_mark = self.step.marks[target]
            if new_mark.style in SIGNS and new_mark.text and target[1] != Part.CARD:
                text_without_sign = new_mark.text.removeprefix(SIGNS[new_mark.style]).strip()
                return new_mark._replace(style=MarkStyle.OFFERED, text=text_without_sign)
            return self.earlier(target)
        return self.timeline.mark(target, self.position) or _NO_MARK

    def earlier(self, target: Target) -> Mark:
        """The target's mark in the previous step."""
        return self.timeline.mark(target, self.position - 1) or _NO_MARK

    def without_animation(self) -> "Frame":
        """The same instant without growth, for pictures too large to redraw in every frame."""
        return Frame(self.timeline, self.position, 0.0 if self.is_undecided else 1.0)
