"""The steps of a trace. A step says what changes on the stage, in terms that know no policy and no widget."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

# A phase of a run, and the pane that shows it.
SAMPLES = 0
PRICES = 1
ONLINE = 2
# Not a pane: the twin's row of values.
ROW = 3


class Part(IntEnum):
    """What a mark is put on. Indices count edges, nodes or arrivals; a pane has one summary and one rule."""

    EDGE = 0
    NODE = 1
    BADGE = 2  # a number beside a node
    METER = 3  # a budget bar
    CARD = 4  # an arrival in the strip
    SUMMARY = 5
    RULE = 6  # a threshold line
    EDGE_HALO = 7
    NODE_HALO = 8
    CELL = 9  # a value in the twin's row


class MarkStyle(IntEnum):
    """What a mark means. The renderer chooses how each style looks."""

    PLAIN = 0
    FADED = 1
    TAKEN = 2  # by the sample pass
    TAKEN_REMINDER = 3  # a reminder of what the sample pass took
    PRICE = 4
    PRICE_OUTLINE = 5  # a price in outline: 0, or one that is being asked
    OFFERED = 6  # revealed, with no verdict yet
    ACCEPTED = 7
    BELOW = 8
    BLOCKED = 9
    WATCHED = 10
    PROPHET = 11
    BLOCK = 12  # a member of a partition's block
    ELIGIBLE = 13
    OFTEN_TAKEN = 14  # by the sample pass, on average


SIGNS = {MarkStyle.ACCEPTED: "✓", MarkStyle.BELOW: "↓", MarkStyle.BLOCKED: "✗", MarkStyle.WATCHED: "○"}


class Mark(NamedTuple):
    """What is shown on one part of the stage, such as an edge, a price badge or a budget bar.

    ``style`` says what it means.
    ``text`` is its label.
    ``amount`` is a bar's height or the fraction of a meter that is filled.
    ``block`` numbers a partition's block, or is -1.
    ``width`` is the width of its line, or 0 for the style's own.
    """

    style: MarkStyle = MarkStyle.PLAIN
    text: str = ""
    amount: float = 0.0
    block: int = -1
    width: float = 0.0


Target = tuple[int, Part, int]  # pane, part, index
Marks = dict[Target, Mark]


class MoveAnimation(NamedTuple):
    """A number that travels from one place to another while its step plays."""

    mark: Mark
    source: Target
    destination: Target


class Step(NamedTuple):
    """One step of the animation: a caption, and what changes on the stage.

    ``phase`` is the phase that it belongs to, such as ``SAMPLES``.
    ``line`` is the key of the line of pseudocode that it highlights.
    ``marks`` last until a later step replaces them.
    ``focus`` holds the targets that the step is about.
    ``moves`` are the numbers that travel while it plays.
    ``transient_marks`` marks show during this step alone.
    ``arrival`` is the arrival that it deals with, or -1.
    """

    phase: int
    line: str
    caption: str
    marks: Marks
    focus: tuple[Target, ...] = ()
    moves: tuple[MoveAnimation, ...] = ()
    transient_marks: Marks | None = None
    arrival: int = -1


class Line(NamedTuple):
    """A line of pseudocode, indented by ``depth``. A step highlights it by its ``key``."""

    key: str
    phase: int
    depth: int
    text: str


@dataclass(frozen=True)
class Pseudocode:
    """A policy's pseudocode, with the other texts that are the same at every step.

    ``panes`` holds the title of each pane.
    ``phases`` holds a short name for each phase.
    ``legend`` says what each style of mark means.
    """

    title: str
    panes: tuple[str, ...]
    phases: tuple[str, ...]
    lines: tuple[Line, ...]
    legend: tuple[tuple[MarkStyle, str], ...] = ()


class Timeline:
    """Steps with each target's history, so that the stage at any step is a look-up and no step copies it."""

    def __init__(self, steps: Iterable[Step]) -> None:
        self.steps = list(steps)
        self._history: dict[Target, list[int]] = {}
        self._steps_of_pane: dict[int, list[int]] = {}
        for position, step in enumerate(self.steps):
            for target in step.marks:
                self._history.setdefault(target, []).append(position)
            for pane in {target[0] for target in (*step.marks, *step.focus, *(step.transient_marks or ()))}:
                self._steps_of_pane.setdefault(pane, []).append(position)

    def __len__(self) -> int:
        return len(self.steps)

    def mark(self, target: Target, position: int) -> Mark | None:
        """The mark that the target has at the step ``position``, or None if it has none."""
        transient_marks = self.steps[position].transient_marks if position >= 0 else None
        if transient_marks and target in transient_marks:
            return transient_marks[target]
        changes = self._history.get(target)
        if not changes or changes[0] > position:
            return None
        latest = changes[bisect_right(changes, position) - 1]
        return self.steps[latest].marks[target]

    @cached_property
    def halos(self) -> list[Target]:
        """The halos, of edges and of nodes, on which some step puts a lasting mark."""
        return [target for target in self._history if target[1] in (Part.EDGE_HALO, Part.NODE_HALO)]

    def last_step_in_pane(self, pane: int, position: int) -> int:
        """The latest step up to ``position`` that did anything in the pane, or -1."""
        positions = self._steps_of_pane.get(pane, [])
        earlier = bisect_right(positions, position)
        return positions[earlier - 1] if earlier else -1

    def longest_text(self, part: Part, index: int) -> int:
        """The length in characters of a part's longest label, over all panes and steps."""
        targets = [(pane, part, index) for pane in self._steps_of_pane]
        marks = (self.steps[at].marks[target] for target in targets for at in self._history.get(target, ()))
        return max((len(mark.text) for mark in marks), default=0)

    def largest_amount(self) -> float:
        """The largest ``amount`` of any lasting mark, or 0 if there is none."""
        return max((mark.amount for step in self.steps for mark in step.marks.values()), default=0.0)

    def phase_spans(self) -> list[tuple[int, int, int]]:
        """Each phase with its first and last step."""
        first: dict[int, int] = {}
        last: dict[int, int] = {}
        for position, step in enumerate(self.steps):
            first.setdefault(step.phase, position)
            last[step.phase] = position
        return [(phase, first[phase], last[phase]) for phase in first]
