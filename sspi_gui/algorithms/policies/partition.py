"""Theorem 5.1: a matroid is cut into blocks, and each block is a single choice."""

import numpy as np

from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.algorithms.kernels.buyer_phases import NOTHING, SlotPhase, slot_maxima
from sspi_gui.algorithms.kernels.tie_states import BlockTieState, TieState
from sspi_gui.algorithms.matroids.partitions import Partition
from sspi_gui.algorithms.policy import BatchResult, Policy, RunResult, Steps
from sspi_gui.algorithms.proofs.block_proof import BlockProof
from sspi_gui.model.arrays import Ints
from sspi_gui.model.draws import Draws, Tagged
from sspi_gui.model.steps import ONLINE, PRICES, SAMPLES, Line, Mark, Marks, MarkStyle, Part, Pseudocode, Step


class BlockPrices(Policy):
    """A block's price is its largest sample, and the first arrival to beat it is accepted.

    2α-competitive for an α-partition; one block is the rule of Rubinstein, Wang and Weinberg (2020).
    """

    def __init__(self, partition: Partition) -> None:
        super().__init__(partition.instance)
        self.partition = partition

    @property
    def guarantee(self) -> float:
        return float(2 * self.partition.alpha)

    @property
    def coins(self) -> Partition:
        return self.partition

    @property
    def pseudocode(self) -> Pseudocode:
        is_plain = not self.partition.names_blocks
        return Pseudocode(
            "Single choice" if is_plain else "Theorem 5.1",
            ("Samples", "Threshold", "Online selection")
            if is_plain
            else ("Random partition", "Block prices", "Online selection"),
            ("Samples" if is_plain else "Partition", "Prices", "Online selection"),
            (
                *self.partition.lines,
                Line("price", PRICES, 0, "a block costs its largest sample"),
                Line("arrive", ONLINE, 0, f"for each {self.instance.setting.element_noun}, as it arrives"),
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

    @property
    def proof(self) -> BlockProof:
        return BlockProof(self.partition)

    def steps(self, narrator: Narrator, coins: list[int], order: list[int]) -> Steps:
        blocks = yield from self.partition.build(narrator, coins)
        words = _Words(narrator, self.partition.names_blocks)
        nodes = self.instance.element_nodes
        setters = [max(members, key=narrator.draw.samples.__getitem__) for members in blocks]
        yield from map(words.price, range(len(blocks)), blocks, setters)
        priced = [(members, narrator.draw.samples[setter]) for members, setter in zip(blocks, setters, strict=True)]
        result = RunResult(blocks=priced, accepts_nodes=bool(nodes))
        block_of = {element: block for block, members in enumerate(blocks) for element in members}
        winners: dict[int, int] = {}
        for element in order:
            block = block_of.get(element)
            if element in narrator.draw.watched:
                yield narrator.watched(element, [element])
            elif block is None:
                yield words.outside(element)
            elif not narrator.draw.beats(element, priced[block][1]):
                yield words.below(element, block, priced[block][1])
            elif block in winners:
                yield words.too_late(element, block, priced[block][1], winners[block])
            else:
                winners[block] = element
                result.accepted.append(nodes[element] if nodes else element)
                result.value += narrator.draw.rewards[element].value
                yield words.accepted(element, block, priced[block][1], result.value)
        return result

    def tie_state(self, coins: list[int]) -> TieState:
        return BlockTieState(self.partition.slots(np.array(coins, dtype=np.intp)[:, None])[:, 0].tolist())

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        slots = self.partition.slots(coins)
        eligible = (slots != NOTHING) & (draws.selectable_ranks > slot_maxima(slots, draws.ranks[0]))
        return BatchResult(
            SlotPhase(draws.rewards, np.where(eligible, slots, NOTHING), int(slots.max(initial=0)) + 1), None, eligible
        )


class _Words:
    def __init__(self, narrator: Narrator, names_blocks: bool) -> None:
        self._narrator = narrator
        self._names_blocks = names_blocks

    def price(self, block: int, members: list[int], setter: int) -> Step:
        narrator = self._narrator
        price = self._narrator.draw.samples[setter]
        marks: Marks = {}
        if self._names_blocks:
            for member in members:
                style = MarkStyle.PRICE if member == setter else MarkStyle.BLOCK
                marks |= narrator.marks(
                    PRICES, member, Mark(style, f"#{block + 1} · {narrator.number(price)}", block=block)
                )
        else:
            for member in members:
                marks |= narrator.marks(
                    PRICES,
                    member,
                    narrator.sample_mark(member, MarkStyle.PRICE if member == setter else MarkStyle.FADED),
                )
            marks |= {
                (pane, Part.RULE, 0): Mark(MarkStyle.PRICE, narrator.number(price), price.value)
                for pane in (PRICES, ONLINE)
            }
            marks |= narrator.marks(SAMPLES, setter, narrator.sample_mark(setter, MarkStyle.TAKEN))
        source = narrator.target(SAMPLES, setter)
        receivers = members[:12] if self._names_blocks else [setter]
        moves = tuple(narrator.price_move(source, price, narrator.target(PRICES, member)) for member in receivers)
        caption = f"{narrator.name(setter)} has the largest sample, {narrator.number(price)}, "
        caption += f"which becomes {self._bar(block)}."
        return Step(PRICES, "price", caption, marks, (source,), moves)

    def outside(self, element: int) -> Step:
        return self._arrival(element, None, "beats", "It is in no block: refused.", MarkStyle.BELOW, "no block")

    def below(self, element: int, block: int, price: Tagged) -> Step:
        verdict = f"It does not beat {self._bar(block)}, {self._narrator.number(price)}: refused."
        return self._arrival(element, price, "beats", verdict, MarkStyle.BELOW, "below price")

    def too_late(self, element: int, block: int, price: Tagged, winner: int) -> Step:
        narrator = self._narrator
        verdict = (
            f"It beats {self._bar(block)}, {narrator.number(price)}, but {narrator.name(winner)} was first: blocked."
        )
        return self._arrival(element, price, "free", verdict, MarkStyle.BLOCKED, "too late")

    def accepted(self, element: int, block: int, price: Tagged, total: float) -> Step:
        verdict = f"It is the first to beat {self._bar(block)}, {self._narrator.number(price)}: accepted."
        step = self._arrival(element, price, "accept", verdict, MarkStyle.ACCEPTED, self._narrator.reward(element))
        step.marks.update(self._narrator.collected(total))
        return step

    def _bar(self, block: int) -> str:
        return f"the price of block #{block + 1}" if self._names_blocks else "the threshold"

    def _arrival(
        self, element: int, price: Tagged | None, line: str, verdict: str, style: MarkStyle, card: str
    ) -> Step:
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
