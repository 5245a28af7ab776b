"""A proof as a chain of terms. Each term's mean is at least the one before, divided by its factor."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from sspi_gui.algorithms.kernels.kernel import BatchResult
from sspi_gui.algorithms.run_result import RunResult
from sspi_gui.model.draws import Draw, Draws
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Ref

OPTIMUM = "optimum"
GREEDY = "greedy"
ALGORITHM = "algorithm"


class Link(NamedTuple):
    """One term of a proof's chain, with the inequality that leads to it.

    ``term`` is its key, and ``title`` its label.
    ``factor`` is the most that it may lose against the term before, or None if nothing is claimed.
    ``source`` names the result in the paper that says so.
    """

    term: str
    title: str
    factor: float | None
    source: str
    explanation: str


class TermCounts(NamedTuple):
    """What a proof counts in a batch, with a column for each trial.

    ``counts`` says how often each middle term counts each element: ``greedy`` its sample, the others its reward.
    ``candidates`` counts each node's edges that could be safe.
    ``safe`` counts those that are.
    """

    counts: Mapping[str, np.ndarray]
    candidates: np.ndarray | None = None
    safe: np.ndarray | None = None


class Safety(NamedTuple):
    """Whether an eligible edge is safe for a node, and if not, the edge that spoils it and how."""

    edge: int
    node: int
    conflicting_edge: int | None = None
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
    """The shortest chain: from the prophet straight to the policy. By itself it claims no proof."""

    source = ""
    explanation = ""

    # A lower bound on the probability that a node's edge is safe, and the lemma that says so.
    safe_probability: tuple[float, str] | None = None

    def __init__(self, instance: Instance, guarantee: float | None) -> None:
        self.instance = instance
        self.guarantee = guarantee

    @property
    def links(self) -> tuple[Link, ...]:
        """The chain's terms, from the prophet down."""
        return PROPHET, Link(ALGORITHM, "Algorithm", self.guarantee, self.source, self.explanation)

    def audit(self, draws: Draws, batch_result: BatchResult) -> TermCounts:
        """Counts the middle terms and the safe edges in a batch of trials."""
        return TermCounts({})

    def safety(self, result: RunResult, draw: Draw) -> list[Safety]:
        """Whether each eligible edge of one run is safe."""
        return []

    def _edge_refs(self, terms: Mapping[str, list[int]]) -> dict[str, list[Ref]]:
        return {term: [self.instance.edges[edge].ref for edge in edges] for term, edges in terms.items()}

    def counted(self, result: RunResult, draw: Draw) -> dict[str, list[Ref]]:
        """The edges or nodes that each middle term counts in one run, each as often as it is counted."""
        return {}


class SecretaryProof(Proof):
    """The reduction of Section 6."""

    source = "Theorem 6.2"
    explanation = "Refusing the watched half costs at most a factor 2. The rest is the wrapped policy’s own guarantee."


class FirstComeProof(Proof):
    """Says why the baseline has no guarantee."""

    explanation = "Nothing is proven for this policy. A cheap early arrival can block any later one."


class ChangedPricesProof(Proof):
    """Says why scaled or averaged prices have no guarantee."""

    explanation = "The paper’s proof needs a price to be one sample, as likely as not to be the reward. These are not."
