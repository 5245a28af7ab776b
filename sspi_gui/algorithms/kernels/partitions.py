"""The kernel of Theorem 5.1, with the coins of each random partition."""

import math
from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property, partial
from itertools import combinations, permutations

import numpy as np

from sspi_gui.algorithms.constraints.matroid import Matroid
from sspi_gui.algorithms.constraints.matroids import NodeMatroid
from sspi_gui.algorithms.constraints.splitting import Split, split_by_density
from sspi_gui.algorithms.kernels.buyer_phases import NOTHING, SlotPhase, slot_maxima
from sspi_gui.algorithms.kernels.kernel import BatchResult, Coins, PriceKernel, Prices, SamplePass
from sspi_gui.algorithms.kernels.walks import BlockWalk, Part, Walk
from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.errors import InputError
from sspi_gui.model.streams import uniforms

_MAX_NEIGHBOURS = 12
_MAX_BLOCKS = 20_000


class Partition(Coins, ABC):
    """A random partition into blocks, as a function of its coins."""

    @abstractmethod
    def slots(self, coins: Ints) -> Ints:
        """Each element's block in each trial, or NOTHING."""

    @abstractmethod
    def block_probabilities(self) -> dict[tuple[int, ...], Fraction]:
        """Each set of elements that can be a block, with the probability that it is one."""


class OneBlock(Partition):
    """All elements in one block."""

    def __init__(self, matroid: Matroid) -> None:
        self.instance = matroid.instance

    def slots(self, coins: Ints) -> Ints:
        return np.zeros((len(self.instance.elements), coins.shape[1]), dtype=np.intp)

    def block_probabilities(self) -> dict[tuple[int, ...], Fraction]:
        return {tuple(range(len(self.instance.elements))): Fraction(1)}


class NodeOrder(Partition):
    """The partition in which an element joins the first node that it touches. The coins rank the nodes."""

    def __init__(self, matroid: Matroid) -> None:
        assert isinstance(matroid, NodeMatroid)
        self.instance = matroid.instance
        self._touches = matroid.contacts
        self._nodes = sorted({node for nodes in self._touches for node in nodes})

    def toss(self, seed: int, trials: range) -> Ints:
        ids = [self.instance.node_ids[node] for node in self._nodes]
        return np.argsort(np.argsort(uniforms(seed, "rank", ids, trials), axis=0), axis=0)

    def outcome_count(self) -> int:
        return math.factorial(len(self._nodes))

    def outcomes(self) -> Ints:
        return np.array(list(permutations(range(len(self._nodes)))), dtype=np.intp).T

    def distinct_outcomes(self) -> tuple[Ints, Floats]:
        """Orders that give every element to the same node are merged."""
        coins = self.outcomes()
        if not self._nodes:
            return super().distinct_outcomes()
        node_of_rank = np.argsort(coins, axis=0)
        owners = np.take_along_axis(node_of_rank, np.maximum(self.slots(coins), 0), axis=0).astype(np.int8)
        # Each order's column is viewed as one opaque value, so that ``unique`` compares whole columns.
        rows = np.ascontiguousarray(owners.T).view(np.dtype((np.void, len(owners)))).ravel()
        _, firsts, counts = np.unique(rows, return_index=True, return_counts=True)
        return coins[:, firsts], counts / coins.shape[1]

    def slots(self, coins: Ints) -> Ints:
        row_of = {node: row for row, node in enumerate(self._nodes)}
        slots = np.full((len(self._touches), coins.shape[1]), NOTHING)
        for element, nodes in enumerate(self._touches):
            if nodes:
                # A block is named by its node's rank.
                slots[element] = coins[[row_of[node] for node in nodes]].min(axis=0)
        return slots

    def block_probabilities(self) -> dict[tuple[int, ...], Fraction]:
        """A node's block depends only on which of its neighbours come before it."""
        elements_at: dict[int, list[int]] = defaultdict(list)
        for element, nodes in enumerate(self._touches):
            for node in nodes:
                elements_at[node].append(element)
        blocks: dict[tuple[int, ...], Fraction] = defaultdict(Fraction)
        for node, elements in elements_at.items():
            neighbours = {other for element in elements for other in self._touches[element]} - {node}
            if len(neighbours) > _MAX_NEIGHBOURS or len(blocks) > _MAX_BLOCKS:
                raise InputError("Too many cases for an exact answer: the blocks that the partition can draw.")
            for count in range(len(neighbours) + 1):
                probability = Fraction(1, (len(neighbours) + 1) * math.comb(len(neighbours), count))
                for earlier in map(set, combinations(neighbours, count)):
                    blocks[tuple(each for each in elements if earlier.isdisjoint(self._touches[each]))] += probability
        return blocks


class PickedSet(Partition):
    """The partition made from one random independent set of a split. The coin is that set's number."""

    def __init__(self, matroid: Matroid, splitter: Callable[[Matroid], Split] = split_by_density) -> None:
        self._matroid = matroid
        self._splitter = splitter

    @cached_property
    def split(self) -> Split:
        """The independent sets. Raises InputError if finding them takes too long."""
        return self._splitter(self._matroid)

    def toss(self, seed: int, trials: range) -> Ints:
        return (uniforms(seed, "pick", [""], trials) * len(self.split.sets)).astype(np.intp)

    def outcome_count(self) -> int:
        return len(self.split.sets)

    def outcomes(self) -> Ints:
        return np.arange(len(self.split.sets))[None]

    def slots(self, coins: Ints) -> Ints:
        return self._table[:, coins[0]]

    def block_probabilities(self) -> dict[tuple[int, ...], Fraction]:
        counts = Counter(kept for members in self.split.sets for kept in members)
        return {tuple(self.split.groups[kept]): Fraction(count, len(self.split.sets)) for kept, count in counts.items()}

    @cached_property
    def _table(self) -> Ints:
        table = np.full((self._matroid.size, len(self.split.sets)), NOTHING)
        for pick, members in enumerate(self.split.sets):
            for block, kept in enumerate(members):
                table[self.split.groups[kept], pick] = block
        return table


class PartitionKernel(PriceKernel):
    """Block prices on a random partition."""

    def __init__(self, matroid: Matroid, partition: Callable[[Matroid], Partition]) -> None:
        super().__init__(matroid)
        self.partition = partition(matroid)
        self.coins = self.partition

    def walk(self, coins: list[int]) -> Walk:
        slots = self.partition.slots(np.array(coins, dtype=np.intp)[:, None])[:, 0].tolist()
        return BlockWalk(self.instance, {element: slot for element, slot in enumerate(slots) if slot != NOTHING})

    def parts(self) -> list[Part]:
        return [
            Part(probability, block, BlockWalk(self.instance, dict.fromkeys(block, 0)))
            for block, probability in self.partition.block_probabilities().items()
        ]

    def sample_pass(self, draws: Draws, coins: Ints) -> SamplePass:
        slots = self.partition.slots(coins)
        return SamplePass(slot_maxima(slots, draws.ranks[0]), partial(self._prices, draws, slots), blocks=slots)

    def under_prices(self, draws: Draws, passed: SamplePass) -> BatchResult:
        slots = passed.blocks
        assert slots is not None
        eligible = (slots != NOTHING) & (draws.selectable_ranks > passed.price_ranks)
        phase = SlotPhase(draws.rewards, np.where(eligible, slots, NOTHING), int(slots.max(initial=0)) + 1)
        return BatchResult(phase, eligible=eligible, blocks=slots, prices=passed.prices)

    def _prices(self, draws: Draws, slots: Ints) -> Prices:
        return Prices(self.instance.elements, slot_maxima(slots, draws.samples) * (slots != NOTHING))
