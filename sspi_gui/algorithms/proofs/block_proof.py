"""The proof of Theorem 5.1."""

from sspi_gui.algorithms.kernels.buyer_phases import NOTHING, slot_maxima
from sspi_gui.algorithms.matroids.partitions import Partition
from sspi_gui.algorithms.policy import BatchResult, RunResult
from sspi_gui.algorithms.proofs.chain import ALGORITHM, PROPHET, Audit, Link, Proof
from sspi_gui.model.arrays import Ints
from sspi_gui.model.draws import Draw, Draws


class BlockProof(Proof):
    def __init__(self, partition: Partition) -> None:
        super().__init__(partition.instance)
        self._partition = partition

    @property
    def links(self) -> tuple[Link, ...]:
        return (
            PROPHET,
            Link(
                "blocks",
                "Best of each block",
                float(self._partition.alpha),
                "Definition 5.1",
                "Any choice of one element a block is independent. "
                "Over the random partition, the best such choice keeps 1/α of the optimum.",
            ),
            Link(
                ALGORITHM,
                "Algorithm",
                2,
                "Theorem 5.1",
                "Each block is a single choice. Its largest sample, as a threshold, earns half its best reward.",
            ),
        )

    def audit(self, draws: Draws, coins: Ints, batch_result: BatchResult) -> Audit:
        slots = self._partition.slots(coins)
        ranks = draws.ranks[1]
        return Audit({"blocks": (slots != NOTHING) & (slot_maxima(slots, ranks) == ranks)})

    def counted(self, result: RunResult, draw: Draw) -> dict[str, list[int]]:
        return {"blocks": [draw.by_reward(members)[0] for members, _ in result.blocks or ()]}
