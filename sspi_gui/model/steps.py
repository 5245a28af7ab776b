"""A run as a list of steps. A step says what changes on the stage, in terms that know no policy and no widget."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

# A phase of a run, and the pane that shows it.
SAMPLES, PRICES, ONLINE = range(3)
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
    PLAIN = 0
    FADED = 1
    TAKEN = 2  # by the sample pass
    ECHO = 3  # a reminder of what the sample pass took
    PRICE = 4
    ASKING = 5  # a price in outline: 0, or one that is being asked
    OFFERED = 6  # revealed, with no verdict yet
    ACCEPTED = 7
    BELOW = 8
    BLOCKED = 9
    WATCHED = 10
    PROPHET = 11
    BLOCK = 12  # a member of a partition's block
    ELIGIBLE = 13


SIGNS = {MarkStyle.ACCEPTED: "✓", MarkStyle.BELOW: "↓", MarkStyle.BLOCKED: "✗", MarkStyle.WATCHED: "○"}


class Mark(NamedTuple):
    """``amount`` is a bar's height or a meter's filled share. ``block`` numbers a partition's block."""

    style: MarkStyle = MarkStyle.PLAIN
    text: str = ""
    amount: float = 0.0
    block: int = -1


Target = tuple[int, Part, int]  # pane, part, index
Marks = dict[Target, Mark]


class MoveAnimation(NamedTuple):
    """A number that travels from one place to another while its step plays."""

    mark: Mark
    source: Target
    destination: Target


class Step(NamedTuple):
    """``marks`` last until they are replaced; ``passing`` ones show during this step alone."""

    phase: int
    line: str
    caption: str
    marks: Marks
    focus: tuple[Target, ...] = ()
    moves: tuple[MoveAnimation, ...] = ()
    passing: Marks | None = None
    arrival: int = -1


class Line(NamedTuple):
    """A line of pseudocode. Steps light it by its key."""

    key: str
    phase: int
    depth: int
    text: str


@dataclass(frozen=True)
class Pseudocode:
    """The fixed words around a run: a title and a short name for each phase, the pseudocode and the legend."""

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
        self._touches: dict[int, list[int]] = {}
        for position, step in enumerate(self.steps):
            for target in step.marks:
                self._history.setdefault(target, []).append(position)
            for pane in {target[0] for target in (*step.marks, *step.focus, *(step.passing or ()))}:
                self._touches.setdefault(pane, []).append(position)

    def __len__(self) -> int:
        return len(self.steps)

    def mark(self, target: Target, position: int) -> Mark | None:
        passing = self.steps[position].passing if position >= 0 else None
        if passing and target in passing:
            return passing[target]
        changes = self._history.get(target)
        if not changes or changes[0] > position:
            return None
        return self.steps[changes[bisect_right(changes, position) - 1]].marks[target]

    @cached_property
    def halos(self) -> list[Target]:
        return [target for target in self._history if target[1] in (Part.EDGE_HALO, Part.NODE_HALO)]

    def last_touch(self, pane: int, position: int) -> int:
        """The latest step up to ``position`` that did anything in the pane, or -1."""
        touches = self._touches.get(pane, [])
        earlier = bisect_right(touches, position)
        return touches[earlier - 1] if earlier else -1

    def longest_text(self, part: Part, index: int) -> int:
        """In characters, over all panes and steps: the room that a label must be given."""
        targets = [(pane, part, index) for pane in self._touches]
        marks = (self.steps[at].marks[target] for target in targets for at in self._history.get(target, ()))
        return max((len(mark.text) for mark in marks), default=0)

    def largest_amount(self) -> float:
        return max((mark.amount for step in self.steps for mark in step.marks.values()), default=0.0)

    def phase_spans(self) -> list[tuple[int, int, int]]:
        """Each phase with its first and last step."""
        spans: dict[int, tuple[int, int, int]] = {}
        for position, step in enumerate(self.steps):
            spans[step.phase] = (step.phase, spans.get(step.phase, (0, position))[1], position)
        return list(spans.values())
