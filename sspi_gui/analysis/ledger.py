"""The proof's chain, measured: each term's mean, and how often each node's edge is safe."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from sspi_gui.algorithms.bound_policy import BoundPolicy
from sspi_gui.algorithms.kernels.kernel import BatchResult
from sspi_gui.algorithms.proofs.chain import ALGORITHM, GREEDY, OPTIMUM, Link
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.estimate import Z_95, Estimate, RatioAccumulator
from sspi_gui.analysis.exact.means import exact_ratio
from sspi_gui.analysis.jobs import Throttle, is_slow, pieces, quick_exact, usual_trials
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Progress, Sampler, simulate
from sspi_gui.model.arrays import Floats
from sspi_gui.model.draws import Draws

_LONGEST_SECONDS = 20


class SafeProbability(NamedTuple):
    """Of being safe, given that the node has an edge on trial. ``margin`` is 0 when exact."""

    probability: float
    margin: float


class Ledger(NamedTuple):
    estimate: Estimate
    links: tuple[Link, ...]
    means: tuple[float, ...]
    safe: dict[str, SafeProbability]
    safe_bound: tuple[float, str] | None
    finished: bool = True

    def losses(self) -> list[float | None]:
        """What each link really loses. None for the first, and where nothing is left."""
        return [
            None,
            *(before / after if after else None for before, after in zip(self.means, self.means[1:], strict=False)),
        ]

    def as_json(self) -> list[dict[str, Any]]:
        return [
            {"term": link.term, "mean": mean, "factor": link.factor}
            for link, mean in zip(self.links, self.means, strict=True)
        ]


class ProofAccumulator:
    """Listens to the draws of a simulation or an enumeration, and sums the proof's middle terms."""

    def __init__(self, policy: BoundPolicy) -> None:
        self._proof = policy.proof
        self._nodes = policy.instance.node_ids
        self._sums: dict[str, float] = {}
        self._candidates, self._safe = np.zeros((2, len(self._nodes)))

    def __call__(self, draws: Draws, batch_result: BatchResult, probabilities: Floats | None) -> None:
        audit = self._proof.audit(draws, batch_result)
        for term, counts in audit.counts.items():
            worth = np.einsum("et,et->t", counts, draws.samples if term == GREEDY else draws.rewards)
            total = float(worth.sum()) if probabilities is None else math.fsum(probabilities * worth)
            self._sums[term] = self._sums.get(term, 0.0) + total
        if audit.candidates is not None and audit.safe is not None:
            self._candidates += (
                audit.candidates.sum(axis=1) if probabilities is None else audit.candidates @ probabilities
            )
            self._safe += audit.safe.sum(axis=1) if probabilities is None else audit.safe @ probabilities

    def ledger(self, estimate: Estimate, finished: bool = True) -> Ledger:
        means = {term: total / (estimate.trials or 1) for term, total in self._sums.items()}
        means |= {OPTIMUM: estimate.optimum, ALGORITHM: estimate.algorithm}
        safe = {}
        for name, cases, successes in zip(self._nodes, self._candidates.tolist(), self._safe.tolist(), strict=True):
            if cases:
                # Two successes and two failures are added, so that a few draws never claim certainty.
                wary = (successes + 2) / (cases + 4)
                safe[name] = SafeProbability(
                    successes / cases, 0.0 if estimate.exact else Z_95 * math.sqrt(wary * (1 - wary) / cases)
                )
        links = self._proof.links
        return Ledger(
            estimate, links, tuple(means[link.term] for link in links), safe, self._proof.safe_probability, finished
        )


def measure_ledger(problem: Problem, trials: int | None, progress: Progress | None = None) -> Ledger:
    """Sampled over ``trials``, or exact if that is None."""
    proof_accumulator = ProofAccumulator(problem.bind())
    return proof_accumulator.ledger(
        exact_ratio(problem, progress, proof_accumulator)
        if trials is None
        else simulate(problem, trials, progress, proof_accumulator)
    )


def running_ledger(cache: DrawCache, problem: Problem) -> Iterator[Ledger | None]:
    """Sampled on the chart's draws, and then exact if that is quick."""
    sampler = Sampler(problem)
    accumulator = RatioAccumulator()
    throttle = Throttle()
    proof_accumulator = ProofAccumulator(sampler.policy)
    for piece in pieces(cache.store(problem), slow=is_slow(problem)):
        outcome = problem.adversary.collect(sampler.batch(piece.trials, piece.optimum, proof_accumulator))
        accumulator.add(outcome.values, piece.optimum, outcome.complete)
        if accumulator.count >= usual_trials(problem) or throttle.seconds > _LONGEST_SECONDS:
            break
        yield proof_accumulator.ledger(accumulator.estimate(), False) if throttle.due() else None
    ledger = proof_accumulator.ledger(accumulator.estimate(), False)
    yield ledger
    proof_accumulator = ProofAccumulator(sampler.policy)
    for estimate in quick_exact(cache, problem, proof_accumulator):
        ledger = proof_accumulator.ledger(estimate) if estimate else ledger
        yield None
    yield ledger._replace(finished=True)
