"""Theorem 5.1: a matroid is cut into blocks, and each block is a single choice."""

from sspi_gui.algorithms.constraints.matroid import Matroid
from sspi_gui.algorithms.constraints.matroids import NodeMatroid
from sspi_gui.algorithms.constraints.splitting import split_by_density, split_in_three
from sspi_gui.algorithms.policy import Ids, Numbers, Policy


class BlockPrices(Policy):
    """A block's price is its largest sample, and the first arrival to beat it is accepted.

    2α-competitive if the blocks keep 1/α of the optimum in expectation. A subclass draws the blocks.
    """

    def draw_blocks(self) -> list[list[str]]:
        """Lists of elements, such that any choice of one element from each is independent."""
        raise NotImplementedError

    def prepare(self, samples: Numbers) -> None:
        self.blocks = self.draw_blocks()
        self.block_of = {element: block for block in self.blocks for element in block}
        self.price_blocks(samples)

    def price_blocks(self, samples: Numbers) -> None:
        """Gives each element the largest sample of its block as its price."""
        self.prices: dict[str, float] = {}
        for block in self.blocks:
            self.prices |= dict.fromkeys(block, max(samples[element] for element in block))

    def eligible(self, rewards: Numbers) -> list[str]:
        """The arrival, if it is in a block and beats that block's price."""
        return [each for each, reward in rewards.items() if each in self.prices and reward > self.prices[each]]

    def choose(self, rewards: Numbers, accepted: Ids, arrived: Ids) -> list[str]:
        return [element for element in self.eligible(rewards) if accepted.isdisjoint(self.block_of[element])]


class Threshold(BlockPrices):
    """Single choice, with one block: the rule of Rubinstein, Wang and Weinberg (2020)."""

    guarantee = 2

    def draw_blocks(self) -> list[list[str]]:
        return [list(self.problem.elements)] if self.problem.elements else []


class FirstContact(BlockPrices):
    """Nodes come in random order, and an element joins the block of the first that it touches.

    For graphic matroids α is 2 (Korula and Pál 2009). For a matrix it is k, the most entries in a column (Soto 2013).
    """

    def setup(self) -> None:
        matroid = self.problem.constraint
        assert isinstance(matroid, NodeMatroid)
        self.guarantee = 2 * matroid.max_contacts
        self.touching: dict[str, list[str]] = {}
        for element, nodes in zip(self.problem.elements, matroid.contacts, strict=True):
            for node in nodes:
                self.touching.setdefault(self.problem.nodes[node], []).append(element)

    def draw_blocks(self) -> list[list[str]]:
        self.node_order = self.random.permutation(self.touching, stream="rank")
        self.block_of_node: dict[str, list[str]] = {}
        placed: set[str] = set()
        for node in self.node_order:
            if block := [element for element in self.touching[node] if element not in placed]:
                self.block_of_node[node] = block
                placed.update(block)
        return list(self.block_of_node.values())


class DensityPartition(BlockPrices):
    """Splits the elements into independent sets, and picks one set at random (Soto 2013). Here α is the density γ.

    Parallel elements form a group, and each group in the picked set becomes a block.
    """

    split_matroid = staticmethod(split_by_density)

    def setup(self) -> None:
        assert isinstance(self.problem.constraint, Matroid)
        self.split = self.split_matroid(self.problem.constraint)
        self.guarantee = float(2 * self.split.alpha)

    def draw_blocks(self) -> list[list[str]]:
        self.picked = self.random.choice(range(len(self.split.sets)), stream="pick")
        groups = (self.split.groups[kept] for kept in sorted(self.split.sets[self.picked]))
        return [[self.problem.elements[element] for element in group] for group in groups]


class CographicPartition(DensityPartition):
    """The same with three sets, which always cover a co-graphic matroid (Soto 2013). So α is 3."""

    split_matroid = staticmethod(split_in_three)
