"""Random partitions into blocks, such that any choice of one element a block is independent."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator
from fractions import Fraction
from functools import cached_property
from itertools import permutations

import numpy as np

from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.algorithms.kernels.buyer_phases import NOTHING
from sspi_gui.algorithms.matroids.families import MATROIDS, Linear
from sspi_gui.algorithms.matroids.matroid import Matroid
from sspi_gui.algorithms.matroids.splitting import Split, split_by_density, split_in
from sspi_gui.algorithms.policy import Coins
from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import counted
from sspi_gui.model.steps import SAMPLES, Line, Mark, Marks, MarkStyle, Part, Step
from sspi_gui.model.streams import uniforms

Building = Generator[Step, None, list[list[int]]]


class Partition(Coins, ABC):
    """The blocks keep 1/``alpha`` of the optimum in expectation."""

    lines: tuple[Line, ...]
    # Single choice has one block, which needs no name and no colour.
    names_blocks = True

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    @property
    @abstractmethod
    def alpha(self) -> Fraction: ...

    @abstractmethod
    def build(self, narrator: Narrator, coins: list[int]) -> Building:
        """Yields the steps, and returns the blocks."""

    @abstractmethod
    def slots(self, coins: Ints) -> Ints:
        """The kernel: each element's block in each trial, or NOTHING."""


class OneBlock(Partition):
    alpha = Fraction(1)
    lines = (Line("block", SAMPLES, 0, "all candidates form one block"),)
    names_blocks = False

    def build(self, narrator: Narrator, coins: list[int]) -> Building:
        yield Step(SAMPLES, "block", "Only one candidate may be accepted, so they all compete in a single block.", {})
        return [list(range(len(self.instance.elements)))] if self.instance.elements else []

    def slots(self, coins: Ints) -> Ints:
        return np.zeros((len(self.instance.elements), coins.shape[1]), dtype=np.intp)


class FirstContact(Partition):
    """Nodes come in random order, and an element joins the block of the first that it touches.

    Graphic matroids (Korula and Pál 2009) and column-sparse ones (Soto 2013). The coins rank the nodes.
    """

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        is_matrix = instance.setting.drawing == "matrix"
        self._noun, element = ("row", "column") if is_matrix else ("vertex", "edge")
        self._touches = [list(each) for each in (Linear(instance).columns if is_matrix else instance.ends)]
        self._nodes = sorted({node for nodes in self._touches for node in nodes})
        self._alpha = max([1, *map(len, self._touches)]) if is_matrix else 2
        self._summary = f"k = {self._alpha}" if is_matrix else "α = 2"
        self.lines = (
            Line("shuffle", SAMPLES, 0, f"put the {'rows' if is_matrix else 'vertices'} in random order"),
            Line("block", SAMPLES, 0, f"each {element} joins its first {self._noun}’s block"),
        )

    @property
    def alpha(self) -> Fraction:
        return Fraction(self._alpha)

    def toss(self, trials: range) -> Ints:
        ids = [self.instance.node_ids[node] for node in self._nodes]
        return np.argsort(np.argsort(uniforms(self.instance.scenario.seed, "rank", ids, trials), axis=0), axis=0)

    def outcome_count(self) -> int:
        return math.factorial(len(self._nodes))

    def outcomes(self) -> Ints:
        return np.array(list(permutations(range(len(self._nodes)))), dtype=np.intp).T

    def distinct_outcomes(self) -> tuple[Ints, Floats]:
        """Orders that give every element to the same node are merged."""
        coins = self.outcomes()
        if not self._nodes:
            return super().distinct_outcomes()
        owners = np.take_along_axis(np.argsort(coins, axis=0), np.maximum(self.slots(coins), 0), axis=0).astype(np.int8)
        rows = np.ascontiguousarray(owners.T).view(np.dtype((np.void, len(owners)))).ravel()
        _, firsts, counts = np.unique(rows, return_index=True, return_counts=True)
        return coins[:, firsts], counts / coins.shape[1]

    def build(self, narrator: Narrator, coins: list[int]) -> Building:
        shuffled = [node for _, node in sorted(zip(coins, self._nodes, strict=True))]
        caption = (
            f"The {self._noun} order is drawn at random: {listed(map(narrator.node, shuffled), 9) or 'it is empty'}."
        )
        yield Step(SAMPLES, "shuffle", caption, narrator.summary(SAMPLES, self._summary))
        touching: dict[int, list[int]] = {}
        for element, nodes in enumerate(self._touches):
            for node in nodes:
                touching.setdefault(node, []).append(element)
        blocks: list[list[int]] = []
        placed: set[int] = set()
        for node in shuffled:
            if members := [element for element in touching[node] if element not in placed]:
                placed.update(members)
                marks = _block_marks(narrator, members, len(blocks)) | {
                    (SAMPLES, Part.NODE, node): Mark(MarkStyle.BLOCK, block=len(blocks))
                }
                blocks.append(members)
                names = listed(map(narrator.name, members))
                caption = f"{narrator.node(node)} comes next, and takes {names} into block #{len(blocks)}."
                yield Step(SAMPLES, "block", caption, marks, ((SAMPLES, Part.NODE, node),))
        return blocks

    def slots(self, coins: Ints) -> Ints:
        row_of = {node: row for row, node in enumerate(self._nodes)}
        slots = np.full((len(self._touches), coins.shape[1]), NOTHING)
        for element, nodes in enumerate(self._touches):
            if nodes:
                # A block is named by its node's rank.
                slots[element] = coins[[row_of[node] for node in nodes]].min(axis=0)
        return slots


class PickedSet(Partition):
    """The elements are split into independent sets, and one set is picked (Soto 2013). The coin is its number."""

    lines = (
        Line("group", SAMPLES, 0, "drop loops; group parallel elements"),
        Line("split", SAMPLES, 0, "split them into independent sets"),
        Line("block", SAMPLES, 0, "pick a set: its groups are the blocks"),
    )

    def __init__(self, instance: Instance, splitter: Callable[[Matroid], Split], symbol: str) -> None:
        super().__init__(instance)
        self._matroid = MATROIDS[instance.setting.name](instance)
        self._splitter = splitter
        self._symbol = symbol

    @classmethod
    def in_three(cls, instance: Instance) -> "PickedSet":
        """A co-graphic matroid without loops and parallel pairs is covered by three independent sets."""
        return cls(instance, lambda matroid: split_in(matroid, 3), "α")

    @classmethod
    def by_density(cls, instance: Instance) -> "PickedSet":
        return cls(instance, split_by_density, "γ")

    @cached_property
    def split(self) -> Split:
        return self._splitter(self._matroid)

    @property
    def alpha(self) -> Fraction:
        return self.split.alpha

    def toss(self, trials: range) -> Ints:
        return (uniforms(self.instance.scenario.seed, "pick", [""], trials) * len(self.split.sets)).astype(np.intp)

    def outcome_count(self) -> int:
        return len(self.split.sets)

    def outcomes(self) -> Ints:
        return np.arange(len(self.split.sets))[None]

    def build(self, narrator: Narrator, coins: list[int]) -> Building:
        groups, sets, alpha = self.split
        yield self._grouping(narrator)
        copies = "" if alpha.denominator == 1 else f"{alpha.denominator} copies of each of "
        caption = f"With {self._symbol} = {alpha}, {copies}the {counted(len(groups), 'group')} fit into "
        caption += f"{counted(len(sets), 'independent set')}, and one set is picked at random."
        yield Step(SAMPLES, "split", caption, narrator.summary(SAMPLES, f"{self._symbol} = {alpha}"))
        # A few sets can be shown one by one; many would only hold the run up.
        for number, members in enumerate(sets if len(sets) <= 5 else []):
            passing: Marks = {}
            for member in members:
                passing |= narrator.marks(SAMPLES, member, narrator.sample_mark(member, MarkStyle.TAKEN))
            caption = f"Set {number + 1} holds {listed(map(narrator.name, sorted(members)), 8) or 'nothing'}."
            yield Step(SAMPLES, "split", caption, {}, passing=passing)
        blocks = [groups[kept] for kept in sorted(sets[coins[0]])]
        marks: Marks = {}
        for element in range(self._matroid.size):
            marks |= narrator.marks(SAMPLES, element, narrator.sample_mark(element, MarkStyle.FADED))
        for number, members in enumerate(blocks):
            marks |= _block_marks(narrator, members, number)
        caption = f"Set {coins[0] + 1} is picked, and its groups become {counted(len(blocks), 'block')}."
        caption += " All else will be refused."
        yield Step(SAMPLES, "block", caption, marks)
        return blocks

    def slots(self, coins: Ints) -> Ints:
        return self._table[:, coins[0]]

    @cached_property
    def _table(self) -> Ints:
        table = np.full((self._matroid.size, len(self.split.sets)), NOTHING)
        for pick, members in enumerate(self.split.sets):
            for block, kept in enumerate(members):
                table[self.split.groups[kept], pick] = block
        return table

    def _grouping(self, narrator: Narrator) -> Step:
        groups = self.split.groups.values()
        loops = sorted(set(range(self._matroid.size)).difference(*groups))
        name = self._matroid.loop_name
        caption = f"Dropped, as no {name} can ever be chosen: {listed(map(narrator.name, loops))}. " if loops else ""
        bundles = [
            " + ".join(map(narrator.name, group[:4])) + "…" * (len(group) > 4) for group in groups if len(group) > 1
        ]
        caption += (
            f"Grouped, as no two of them can be chosen: {listed(bundles, 4)}."
            if bundles
            else "Any two of the elements can be chosen together, so each is its own group."
        )
        marks: Marks = {}
        for loop in loops:
            marks |= narrator.marks(SAMPLES, loop, narrator.sample_mark(loop, MarkStyle.FADED))
        focus = tuple(narrator.target(SAMPLES, member) for group in groups if len(group) > 1 for member in group)
        return Step(SAMPLES, "group", caption, marks, focus[:40])


def _block_marks(narrator: Narrator, members: list[int], block: int) -> Marks:
    marks: Marks = {}
    for member in members:
        marks |= narrator.marks(
            SAMPLES, member, Mark(MarkStyle.BLOCK, f"#{block + 1} · {narrator.sample(member)}", block=block)
        )
    return marks
