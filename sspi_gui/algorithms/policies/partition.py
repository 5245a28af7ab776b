"""Theorem 5.1: a matroid is cut into blocks, and each block is a single choice."""

import numpy as np

from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.algorithms.kernels.buyer_phases import NOTHING, SlotMarket, slot_maxima
from sspi_gui.algorithms.kernels.tie_states import BlockSweep, Sweep
from sspi_gui.algorithms.matroids.partitions import Partition
from sspi_gui.algorithms.policy import Plan, Policy, Record, Steps
from sspi_gui.algorithms.proofs.block_proof import BlockProof
from sspi_gui.model.arrays import Ints
from sspi_gui.model.draws import Draws, Tagged
from sspi_gui.model.steps import ONLINE, PRICES, SAMPLES, Line, Mark, Marks, Part, Script, Step, Tone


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
    def script(self) -> Script:
        is_plain = not self.partition.names_blocks
        return Script(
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
                (Tone.ACCEPTED, "accepted"),
                (Tone.BELOW, "below its price, or in no block"),
                (Tone.BLOCKED, "beat its price, too late"),
            ),
        )

    @property
    def proof(self) -> BlockProof:
        return BlockProof(self.partition)

    def steps(self, tell: Narrator, coins: list[int], order: list[int]) -> Steps:
        blocks = yield from self.partition.build(tell, coins)
        words, nodes = _Words(tell, self.partition.names_blocks), self.instance.element_nodes
        setters = [max(members, key=tell.draw.samples.__getitem__) for members in blocks]
        yield from map(words.price, range(len(blocks)), blocks, setters)
        priced = [(members, tell.draw.samples[setter]) for members, setter in zip(blocks, setters, strict=True)]
        record = Record(blocks=priced, accepts_nodes=bool(nodes))
        block_of = {element: block for block, members in enumerate(blocks) for element in members}
        winners: dict[int, int] = {}
        for element in order:
            block = block_of.get(element)
            if element in tell.draw.watched:
                yield tell.watched(element, [element])
            elif block is None:
                yield words.outside(element)
            elif not tell.draw.beats(element, priced[block][1]):
                yield words.below(element, block, priced[block][1])
            elif block in winners:
                yield words.too_late(element, block, priced[block][1], winners[block])
            else:
                winners[block] = element
                record.accepted.append(nodes[element] if nodes else element)
                record.value += tell.draw.rewards[element].value
                yield words.accepted(element, block, priced[block][1], record.value)
        return record

    def sweep(self, coins: list[int]) -> Sweep:
        return BlockSweep(self.partition.slots(np.array(coins, dtype=np.intp)[:, None])[:, 0].tolist())

    def plan(self, draws: Draws, coins: Ints) -> Plan:
        slots = self.partition.slots(coins)
        eligible = (slots != NOTHING) & (draws.offers > slot_maxima(slots, draws.keys[0]))
        return Plan(
            SlotMarket(draws.rewards, np.where(eligible, slots, NOTHING), int(slots.max(initial=0)) + 1), None, eligible
        )


class _Words:
    def __init__(self, tell: Narrator, names_blocks: bool) -> None:
        self._tell, self._names_blocks = tell, names_blocks

    def price(self, block: int, members: list[int], setter: int) -> Step:
        tell, price = self._tell, self._tell.draw.samples[setter]
        marks: Marks = {}
        if self._names_blocks:
            for member in members:
                tone = Tone.PRICE if member == setter else Tone.BLOCK
                marks |= tell.marks(PRICES, member, Mark(tone, f"#{block + 1} · {tell.number(price)}", block=block))
        else:
            for member in members:
                marks |= tell.marks(
                    PRICES, member, tell.sample_mark(member, Tone.PRICE if member == setter else Tone.FADED)
                )
            marks |= {
                (pane, Part.RULE, 0): Mark(Tone.PRICE, tell.number(price), price.value) for pane in (PRICES, ONLINE)
            }
            marks |= tell.marks(SAMPLES, setter, tell.sample_mark(setter, Tone.TAKEN))
        source = tell.target(SAMPLES, setter)
        receivers = members[:12] if self._names_blocks else [setter]
        flights = tuple(tell.price_flight(source, price, tell.target(PRICES, member)) for member in receivers)
        caption = f"{tell.name(setter)} has the largest sample, {tell.number(price)}, which becomes {self._bar(block)}."
        return Step(PRICES, "price", caption, marks, (source,), flights)

    def outside(self, element: int) -> Step:
        return self._arrival(element, None, "beats", "It is in no block: refused.", Tone.BELOW, "no block")

    def below(self, element: int, block: int, price: Tagged) -> Step:
        verdict = f"It does not beat {self._bar(block)}, {self._tell.number(price)}: refused."
        return self._arrival(element, price, "beats", verdict, Tone.BELOW, "below price")

    def too_late(self, element: int, block: int, price: Tagged, winner: int) -> Step:
        tell = self._tell
        verdict = f"It beats {self._bar(block)}, {tell.number(price)}, but {tell.name(winner)} was first: blocked."
        return self._arrival(element, price, "free", verdict, Tone.BLOCKED, "too late")

    def accepted(self, element: int, block: int, price: Tagged, total: float) -> Step:
        verdict = f"It is the first to beat {self._bar(block)}, {self._tell.number(price)}: accepted."
        step = self._arrival(element, price, "accept", verdict, Tone.ACCEPTED, self._tell.reward(element))
        step.marks.update(self._tell.collected(total))
        return step

    def _bar(self, block: int) -> str:
        return f"the price of block #{block + 1}" if self._names_blocks else "the threshold"

    def _arrival(self, element: int, price: Tagged | None, line: str, verdict: str, tone: Tone, card: str) -> Step:
        tell = self._tell
        caption = f"{tell.name(element)} arrives with reward {tell.reward(element)}. {verdict}"
        step = tell.arrival(element, line, caption, tone, card)
        if price is None:
            return step
        step = step._replace(caption=caption + tell.tie(element, price))
        if not self._names_blocks:
            return step
        asked = tell.target(PRICES, element)
        return step._replace(focus=(asked, *step.focus), flights=(tell.price_flight(asked, price, step.focus[0]),))
