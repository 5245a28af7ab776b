"""The proof of Theorem 5.1."""

from sspi_gui.algorithms.kernels.buyer_phases import NOTHING, slot_maxima
from sspi_gui.algorithms.kernels.kernel import BatchResult
from sspi_gui.algorithms.proofs.chain import ALGORITHM, PROPHET, Link, Proof, TermCounts
from sspi_gui.algorithms.run_result import RunResult
from sspi_gui.model.draws import Draw, Draws
from sspi_gui.model.scenario import Ref


class BlockProof(Proof):
    """The chain from the prophet to the best of each block, which loses α, and on to the policy, which loses 2."""

    @property
    def links(self) -> tuple[Link, ...]:
        return (
            PROPHET,
            Link(
                "blocks",
                "Best of each block",
                self.guarantee and self.guarantee / 2,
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

    def audit(self, draws: Draws, batch_result: BatchResult) -> TermCounts:
        assert batch_result.blocks is not None
        slots = batch_result.blocks
        ranks = draws.ranks[1]
        return TermCounts({"blocks": (slots != NOTHING) & (slot_maxima(slots, ranks) == ranks)})

    def counted(self, result: RunResult, draw: Draw) -> dict[str, list[Ref]]:
        best = [draw.by_reward(members)[0] for members, _ in result.blocks or ()]
        return {"blocks": [self.instance.elements[element].ref for element in best]}
