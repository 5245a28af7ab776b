"""A proof as a chain of terms. Each term's mean is at least the one before, divided by its factor."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sspi_gui.model.arrays import Ints
from sspi_gui.model.draws import Draw, Draws
from sspi_gui.model.instance import Instance

if TYPE_CHECKING:
    from sspi_gui.algorithms.policy import BatchResult, RunResult

OPTIMUM = "optimum"
GREEDY = "greedy"
ALGORITHM = "algorithm"


class Link(NamedTuple):
    term: str
    title: str
    factor: float | None
    source: str
    explanation: str


class Audit(NamedTuple):
    """For many trials: how often each middle term counts each element, and by node, its edges on trial and safe.

    ``greedy`` counts samples, and the other terms count rewards.
    """

    counts: Mapping[str, np.ndarray]
    candidates: np.ndarray | None = None
    safe: np.ndarray | None = None


class Safety(NamedTuple):
    """Whether an eligible edge is safe for a node, and if not, the edge that spoils it and how."""

    edge: int
    node: int
    spoiler: int | None = None
    reason: str = ""


PROPHET = Link(
    OPTIMUM,
    "Prophet",
    None,
    "",
    "The prophet sees all rewards in advance and takes the best feasible set. "
    "Each bar below may lose only its factor, which would bring it down to its tick.",
)


class Proof:
    """The shortest chain: from the prophet straight to the policy."""

    # The least chance that a node's edge is safe, and the lemma that says so.
    safe_probability: tuple[float, str] | None = None

    def __init__(self, instance: Instance, guarantee: float | None = None, source: str = "") -> None:
        self.instance = instance
        self._guarantee = guarantee
        self._source = source

    @property
    def links(self) -> tuple[Link, ...]:
        words = (
            "Refusing the watched half costs at most a factor 2. The rest is the wrapped policy’s own guarantee."
            if self._guarantee
            else "Nothing is proven for this policy. A cheap early arrival can block any later one."
        )
        return PROPHET, Link(ALGORITHM, "Algorithm", self._guarantee, self._source, words)

    def audit(self, draws: Draws, coins: Ints, batch_result: "BatchResult") -> Audit:
        return Audit({})

    def safety(self, result: "RunResult", draw: Draw) -> list[Safety]:
        """For one run."""
        return []

    def counted(self, result: "RunResult", draw: Draw) -> dict[str, list[int]]:
        """For one run: the edges, or else the elements, that each middle term counts, as often as it does."""
        return {}
