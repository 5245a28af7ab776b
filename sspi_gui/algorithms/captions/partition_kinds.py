"""The steps that draw the blocks of each partition."""

from collections.abc import Iterator

from sspi_gui.algorithms.captions.captions import MAX_FOCUSED
from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.algorithms.captions.partition import BlockCaptions, block_marks
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import counted
from sspi_gui.model.steps import SAMPLES, Line, Mark, Marks, MarkStyle, Part, Step

# A few sets can be shown one by one. Many would only hold the run up.
_MAX_SETS_SHOWN = 5
_MAX_MEMBERS_NAMED = 4


class ThresholdCaptions(BlockCaptions):
    """The steps of single choice, where all candidates form one block."""

    names_blocks = False

    @classmethod
    def partition_lines(cls, instance: Instance) -> tuple[Line, ...]:
        return (Line("block", SAMPLES, 0, "all candidates form one block"),)

    def partition_steps(self, blocks: list[list[int]]) -> Iterator[Step]:
        yield Step(SAMPLES, "block", "Only one candidate may be accepted, so they all compete in a single block.", {})


class VertexOrderCaptions(BlockCaptions):
    """The steps of the graphic partition, where each edge joins its first vertex in a random order."""

    node = "vertex"
    nodes = "vertices"
    element = "edge"

    @classmethod
    def partition_lines(cls, instance: Instance) -> tuple[Line, ...]:
        return (
            Line("shuffle", SAMPLES, 0, f"put the {cls.nodes} in random order"),
            Line("block", SAMPLES, 0, f"each {cls.element} joins its first {cls.node}’s block"),
        )

    def summary(self) -> str:
        """The pane's note of what the partition loses."""
        return "α = 2"

    def partition_steps(self, blocks: list[list[int]]) -> Iterator[Step]:
        narrator = self.narrator
        index = self.instance.node_index
        order = [narrator.node(index[name]) for name in self.policy.node_order]
        caption = f"The {self.node} order is drawn at random: {listed(order, 9) or 'it is empty'}."
        yield Step(SAMPLES, "shuffle", caption, narrator.summary(SAMPLES, self.summary()))
        for number, (name, members) in enumerate(zip(self.policy.block_of_node, blocks, strict=True)):
            owner = (SAMPLES, Part.NODE, index[name])
            marks = block_marks(narrator, members, number) | {owner: Mark(MarkStyle.BLOCK, block=number)}
            taken = listed(map(narrator.name, members))
            caption = f"{narrator.node(index[name])} comes next, and takes {taken} into block #{number + 1}."
            yield Step(SAMPLES, "block", caption, marks, (owner,))


class RowOrderCaptions(VertexOrderCaptions):
    """The steps of a sparse matrix's partition, where each column joins its first row in a random order."""

    node = "row"
    nodes = "rows"
    element = "column"

    def summary(self) -> str:
        return f"k = {self.policy.problem.constraint.max_contacts}"


class DensityCaptions(BlockCaptions):
    """The steps of a split into independent sets, of which one is picked."""

    symbol = "γ"

    @classmethod
    def partition_lines(cls, instance: Instance) -> tuple[Line, ...]:
        return (
            Line("group", SAMPLES, 0, "drop loops; group parallel elements"),
            Line("split", SAMPLES, 0, "split them into independent sets"),
            Line("block", SAMPLES, 0, "pick a set: its groups are the blocks"),
        )

    def partition_steps(self, blocks: list[list[int]]) -> Iterator[Step]:
        narrator = self.narrator
        groups, sets, alpha = self.policy.split
        yield self._grouping(narrator)
        copies = "" if alpha.denominator == 1 else f"{alpha.denominator} copies of each of "
        caption = f"With {self.symbol} = {alpha}, {copies}the {counted(len(groups), 'group')} fit into "
        caption += f"{counted(len(sets), 'independent set')}, and one set is picked at random."
        yield Step(SAMPLES, "split", caption, narrator.summary(SAMPLES, f"{self.symbol} = {alpha}"))
        shown_sets = sets if len(sets) <= _MAX_SETS_SHOWN else []
        for number, members in enumerate(shown_sets):
            transient_marks: Marks = {}
            for member in members:
                transient_marks |= narrator.marks(SAMPLES, member, narrator.sample_mark(member, MarkStyle.TAKEN))
            caption = f"Set {number + 1} holds {listed(map(narrator.name, sorted(members)), 8) or 'nothing'}."
            yield Step(SAMPLES, "split", caption, {}, transient_marks=transient_marks)
        marks: Marks = {}
        for element in range(len(self.instance.elements)):
            marks |= narrator.marks(SAMPLES, element, narrator.sample_mark(element, MarkStyle.FADED))
        for number, members in enumerate(blocks):
            marks |= block_marks(narrator, members, number)
        caption = f"Set {self.policy.picked + 1} is picked, and its groups become {counted(len(blocks), 'block')}."
        caption += " All else will be refused."
        yield Step(SAMPLES, "block", caption, marks)

    def _grouping(self, narrator: Narrator) -> Step:
        groups = self.policy.split.groups.values()
        loops = sorted(set(range(len(self.instance.elements))).difference(*groups))
        name = self.policy.problem.constraint.loop_name
        caption = ""
        if loops:
            caption += f"Dropped, as no {name} can ever be chosen: {listed(map(narrator.name, loops))}. "
        group_names = []
        for group in groups:
            if len(group) > 1:
                group_name = " + ".join(map(narrator.name, group[:_MAX_MEMBERS_NAMED]))
                if len(group) > _MAX_MEMBERS_NAMED:
                    group_name += "…"
                group_names.append(group_name)
        if group_names:
            caption += f"Grouped, as no two of them can be chosen: {listed(group_names, 4)}."
        else:
            caption += "Any two of the elements can be chosen together, so each is its own group."
        marks: Marks = {}
        for loop in loops:
            marks |= narrator.marks(SAMPLES, loop, narrator.sample_mark(loop, MarkStyle.FADED))
        focus = tuple(narrator.target(SAMPLES, member) for group in groups if len(group) > 1 for member in group)
        return Step(SAMPLES, "group", caption, marks, focus[:MAX_FOCUSED])


class CographicCaptions(DensityCaptions):
    """The steps of a co-graphic matroid's split into three independent sets."""

    symbol = "α"
