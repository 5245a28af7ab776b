"""The captions of Theorem 5.1: how the blocks come about, their prices, and the arrivals."""

from abc import abstractmethod
from collections.abc import Iterator

from sspi_gui.algorithms.captions.captions import Captions
from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.instance import Instance
from sspi_gui.model.steps import ONLINE, PRICES, SAMPLES, Line, Mark, Marks, MarkStyle, Part, Pseudocode, Step

# A block's price is animated towards this many of its members.
_MAX_PRICE_MOVES = 12


class BlockCaptions(Captions):
    """The prices and the arrivals of any partition. A subclass shows how its blocks are drawn."""

    names_blocks = True

    @classmethod
    @abstractmethod
    def partition_lines(cls, instance: Instance) -> tuple[Line, ...]:
        """The pseudocode of drawing the blocks."""

    @abstractmethod
    def partition_steps(self, blocks: list[list[int]]) -> Iterator[Step]:
        """The steps of drawing the blocks."""

    @classmethod
    def pseudocode(cls, instance: Instance, title: str) -> Pseudocode:
        if cls.names_blocks:
            heading = "Theorem 5.1"
            panes = ("Random partition", "Block prices", "Online selection")
            first_phase = "Partition"
        else:
            heading = "Single choice"
            panes = ("Samples", "Threshold", "Online selection")
            first_phase = "Samples"
        return Pseudocode(
            heading,
            panes,
            (first_phase, "Prices", "Online selection"),
            (
                *cls.partition_lines(instance),
                Line("price", PRICES, 0, "a block costs its largest sample"),
                Line("arrive", ONLINE, 0, f"for each {instance.setting.element_noun}, as it arrives"),
                Line("beats", ONLINE, 1, "if it beats its block’s price"),
                Line("free", ONLINE, 2, "and is the first to do so"),
                Line("accept", ONLINE, 3, "accept it"),
            ),
            (
                (MarkStyle.ACCEPTED, "accepted"),
                (MarkStyle.BELOW, "below its price, or in no block"),
                (MarkStyle.BLOCKED, "beat its price, too late"),
            ),
        )

    def steps(self) -> Iterator[Step]:
        blocks = self.result.blocks or []
        builder = _BlockSteps(self.narrator, self.names_blocks)
        yield from self.partition_steps([members for members, _ in blocks])
        for number, (members, price) in enumerate(blocks):
            yield builder.price(number, members, price)
        block_of = {element: number for number, (members, _) in enumerate(blocks) for element in members}
        eligible = set(self.result.eligible or ())
        winners: dict[int, int] = {}
        for element, taken, total in self.result.turns:
            block = block_of.get(element)
            if element in self.narrator.watched_elements:
                yield self.narrator.watched(element, [element])
            elif block is None:
                yield builder.outside(element)
            elif taken:
                winners[block] = element
                yield builder.accepted(element, block, blocks[block][1], total)
            elif self.instance.elements[element].ref in eligible and block in winners:
                yield builder.too_late(element, block, blocks[block][1], winners[block])
            else:
                yield builder.below(element, block, blocks[block][1])


class _BlockSteps:
    """Builds each kind of step. Single choice has one block, which needs no name and no colour."""

    def __init__(self, narrator: Narrator, names_blocks: bool) -> None:
        self._narrator = narrator
        self._names_blocks = names_blocks

    def price(self, block: int, members: list[int], price: Drawn) -> Step:
        narrator = self._narrator
        setter = max(members, key=narrator.draw.samples.__getitem__)
        marks: Marks = {}
        if self._names_blocks:
            for member in members:
                style = MarkStyle.PRICE if member == setter else MarkStyle.BLOCK
                mark = Mark(style, f"#{block + 1} · {narrator.number(price)}", block=block)
                marks |= narrator.marks(PRICES, member, mark)
        else:
            for member in members:
                style = MarkStyle.PRICE if member == setter else MarkStyle.FADED
                marks |= narrator.marks(PRICES, member, narrator.sample_mark(member, style))
            for pane in (PRICES, ONLINE):
                marks[pane, Part.RULE, 0] = Mark(MarkStyle.PRICE, narrator.number(price), float(price))
            marks |= narrator.marks(SAMPLES, setter, narrator.sample_mark(setter, MarkStyle.TAKEN))
        source = narrator.target(SAMPLES, setter)
        receivers = members[:_MAX_PRICE_MOVES] if self._names_blocks else [setter]
        moves = tuple(narrator.price_move(source, price, narrator.target(PRICES, member)) for member in receivers)
        caption = f"{narrator.name(setter)} has the largest sample, {narrator.number(price)}, "
        caption += f"which becomes {self._price_name(block)}."
        return Step(PRICES, "price", caption, marks, (source,), moves)

    def outside(self, element: int) -> Step:
        return self._arrival(element, None, "beats", "It is in no block: refused.", MarkStyle.BELOW, "no block")

    def below(self, element: int, block: int, price: Drawn) -> Step:
        verdict = f"It does not beat {self._price_name(block)}, {self._narrator.number(price)}: refused."
        return self._arrival(element, price, "beats", verdict, MarkStyle.BELOW, "below price")

    def too_late(self, element: int, block: int, price: Drawn, winner: int) -> Step:
        narrator = self._narrator
        verdict = f"It beats {self._price_name(block)}, {narrator.number(price)}, "
        verdict += f"but {narrator.name(winner)} was first: blocked."
        return self._arrival(element, price, "free", verdict, MarkStyle.BLOCKED, "too late")

    def accepted(self, element: int, block: int, price: Drawn, total: float) -> Step:
        verdict = f"It is the first to beat {self._price_name(block)}, {self._narrator.number(price)}: accepted."
        step = self._arrival(element, price, "accept", verdict, MarkStyle.ACCEPTED, self._narrator.reward(element))
        step.marks.update(self._narrator.collected(total))
        return step

    def _price_name(self, block: int) -> str:
        return f"the price of block #{block + 1}" if self._names_blocks else "the threshold"

    def _arrival(self, element: int, price: Drawn | None, line: str, verdict: str, style: MarkStyle, card: str) -> Step:
        narrator = self._narrator
        caption = f"{narrator.name(element)} arrives with reward {narrator.reward(element)}. {verdict}"
        step = narrator.arrival(element, line, caption, style, card)
        if price is None:
            return step
        step = step._replace(caption=caption + narrator.tie(element, price))
        if not self._names_blocks:
            return step
        asked = narrator.target(PRICES, element)
        return step._replace(focus=(asked, *step.focus), moves=(narrator.price_move(asked, price, step.focus[0]),))


def block_marks(narrator: Narrator, members: list[int], block: int) -> Marks:
    """A block's members in its colour, each with its sample."""
    marks: Marks = {}
    for member in members:
        marks |= narrator.marks(
            SAMPLES, member, Mark(MarkStyle.BLOCK, f"#{block + 1} · {narrator.sample(member)}", block=block)
        )
    return marks
