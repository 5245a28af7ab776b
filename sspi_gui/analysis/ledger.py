"""The proof's chain, measured: each term's mean, and how often each node's edge is safe."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from sspi_gui.algorithms.bound_policy import BoundPolicy
from sspi_gui.algorithms.kernels.kernel import BatchResult
from sspi_gui.algorithms.proofs.chain import ALGORITHM, GREEDY, OPTIMUM, Link
from sspi_gui.analysis.cache import DrawCache, usual_trials
from sspi_gui.analysis.estimate import Z_95, Estimate, RatioAccumulator
from sspi_gui.analysis.exact.means import exact_ratio
from sspi_gui.analysis.jobs import Throttle, is_slow, pieces, quick_exact
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Progress, Sampler
from sspi_gui.analysis.simulation import sum_trials
from sspi_gui.model.arrays import Floats
from sspi_gui.model.draws import Draws
from sspi_gui.model.numbers import short_text

_MAX_SECONDS = 20
# A relative margin below this is what rounding leaves of a variance of 0.
_ROUNDING = 1e-7


class SafeProbability(NamedTuple):
    """The probability that a node's edge is safe, given that it has one that could be.

    ``margin`` is half the width of the 95% interval, and 0 when exact.
    """

    probability: float
    margin: float


class Ledger(NamedTuple):
    """A proof's chain, with the measured mean of each term.

    ``means`` has one entry for each of the ``links``.
    ``margins`` has half the width of each mean's 95% interval, and ``loss_margins`` that of each loss.
    ``safe`` maps a node's id to how often its edge is safe.
    ``safe_bound`` is the paper's lower bound on that, with its lemma.
    ``finished`` is False while the figures may still change.
    """

    estimate: Estimate
    links: tuple[Link, ...]
    means: tuple[float, ...]
    margins: tuple[float, ...]
    loss_margins: tuple[float, ...]
    safe: dict[str, SafeProbability]
    safe_bound: tuple[float, str] | None
    finished: bool = True

    def losses(self) -> list[float | None]:
        """What each link really loses. None for the first, and where nothing is left."""
        losses: list[float | None] = [None]
        for before, after in pairwise(self.means):
            losses.append(before / after if after else None)
        return losses

    def mean_text(self, row: int, digits: int = 3) -> str:
        """A term's mean with its margin, if it has one that can be trusted. An exact mean has ``digits`` digits."""
        mean = self.means[row]
        margin = self.margins[row]
        if self.estimate.unsettled or margin <= _ROUNDING * mean:
            return short_text(mean, digits)
        return _with_margin(mean, margin)

    def factor_text(self, factor: float, margin: float) -> str:
        """A loss or a gain, with its margin if it has one that can be trusted."""
        if self.estimate.unsettled or margin <= _ROUNDING * factor:
            return f"×{factor:.2f}"
        return f"×{factor:.2f} ± {math.ceil(100 * margin) / 100:.2f}"

    def as_json(self) -> list[dict[str, Any]]:
        """Each term with its mean, that mean's margin and its proven factor, as plain values for JSON."""
        return [
            {"term": link.term, "mean": mean, "margin": margin, "factor": link.factor}
            for link, mean, margin in zip(self.links, self.means, self.margins, strict=True)
        ]


def _with_margin(mean: float, margin: float) -> str:
    """The margin rounded up to one digit, and the mean to the same place."""
    place = math.floor(math.log10(margin))
    margin = math.ceil(margin / 10.0**place) * 10.0**place
    if not -6 <= place <= 5:
        return f"{mean:.4g} ± {margin:.1g}"
    decimals = max(0, -place)
    return f"{mean:,.{decimals}f} ± {margin:,.{decimals}f}"


class ProofAccumulator:
    """Sums the proof's middle terms. It is called with each batch of a simulation or an enumeration.

    For intervals, a simulation calls ``add_ends`` after each batch.
    """

    def __init__(self, policy: BoundPolicy) -> None:
        self._proof = policy.proof
        self._nodes = policy.instance.node_ids
        self._sums: dict[str, float] = {}
        self._latest: dict[str, Floats] = {}
        self._products = np.zeros((len(self._proof.links),) * 2)
        self._candidates = np.zeros(len(self._nodes))
        self._squared_weights = np.zeros(len(self._nodes))
        self._safe = np.zeros(len(self._nodes))

    def __call__(self, draws: Draws, batch_result: BatchResult, probabilities: Floats | None) -> None:
        audit = self._proof.audit(draws, batch_result)
        weights = draws.weights if probabilities is None else probabilities
        for term, counts in audit.counts.items():
            worth = np.einsum("et,et->t", counts, draws.samples if term == GREEDY else draws.rewards)
            self._latest[term] = worth
            total = float(worth.sum()) if weights is None else math.fsum(weights * worth)
            self._sums[term] = self._sums.get(term, 0.0) + total
        if audit.candidates is not None and audit.safe is not None:
            if weights is None:
                cases = audit.candidates.sum(axis=1)
                self._candidates += cases
                self._squared_weights += cases
                self._safe += audit.safe.sum(axis=1)
            else:
                self._candidates += audit.candidates @ weights
                self._squared_weights += audit.candidates @ weights**2
                self._safe += audit.safe @ weights

    def add_ends(self, optimum: Floats, algorithm: Floats, weights: Floats | None) -> None:
        """Completes the latest batch with what the prophet and the policy got in each draw."""
        values = self._latest | {OPTIMUM: optimum, ALGORITHM: algorithm}
        terms = np.stack([values[link.term] for link in self._proof.links])
        if weights is not None:
            terms *= weights
        self._products += terms @ terms.T
        self._latest = {}

    def merge(self, other: "ProofAccumulator") -> None:
        """Adds the sums of other trials."""
        for term, total in other._sums.items():
            self._sums[term] = self._sums.get(term, 0.0) + total
        self._products += other._products
        self._candidates += other._candidates
        self._squared_weights += other._squared_weights
        self._safe += other._safe

    def _margins(self, means: tuple[float, ...], trials: int | None) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """The margins of the means, and by the delta method those of the losses."""
        if trials is None:
            return (0.0,) * len(means), (0.0,) * len(means)
        covariance = (self._products / trials - np.outer(means, means)) / max(trials - 1, 1)

        def margin(variance: float) -> float:
            return Z_95 * math.sqrt(max(variance, 0.0))

        loss_margins = [0.0]
        for row, (before, after) in enumerate(pairwise(means)):
            gradient = np.array([1.0, -before / after]) if after else np.zeros(2)
            variance = float(gradient @ covariance[row : row + 2, row : row + 2] @ gradient)
            loss_margins.append(margin(variance) / (after or 1))
        return tuple(map(margin, covariance.diagonal())), tuple(loss_margins)

    def ledger(self, estimate: Estimate, finished: bool = True) -> Ledger:
        """The chain's means so far. ``estimate`` must come from the same draws."""
        means = {term: total / (estimate.trials or 1) for term, total in self._sums.items()}
        means |= {OPTIMUM: estimate.optimum, ALGORITHM: estimate.algorithm}
        safe = {}
        sums = np.stack([self._candidates, self._safe, self._squared_weights], axis=1).tolist()
        for name, (cases, successes, squared_weights) in zip(self._nodes, sums, strict=True):
            if cases:
                # Weighted draws count as the number of plain ones that would be as precise.
                scale = cases / squared_weights if squared_weights else 1.0
                # Two successes and two failures are added, so that a few draws never claim certainty.
                adjusted = (successes * scale + 2) / (cases * scale + 4)
                margin = 0.0 if estimate.exact else Z_95 * math.sqrt(adjusted * (1 - adjusted) / (cases * scale))
                safe[name] = SafeProbability(successes / cases, margin)
        links = self._proof.links
        link_means = tuple(means[link.term] for link in links)
        margins, loss_margins = self._margins(link_means, estimate.trials)
        return Ledger(estimate, links, link_means, margins, loss_margins, safe, self._proof.safe_probability, finished)


class _LedgerSums:
    """The sums behind a sampled ledger."""

    def __init__(self, sampler: Sampler) -> None:
        self.ratio = RatioAccumulator(keeps_curve=False)
        self.proof = ProofAccumulator(sampler.policy)

    def add_trials(self, sampler: Sampler, trials: range, optimum: Floats | None = None) -> None:
        batch = sampler.batch(trials, optimum, self.proof)
        outcome = sampler.problem.adversary.collect(batch)
        self.ratio.add(outcome.values, batch.optimum, outcome.complete, batch.weights)
        self.proof.add_ends(batch.optimum, outcome.values, batch.weights)

    def merge(self, other: "_LedgerSums") -> None:
        self.ratio.merge(other.ratio)
        self.proof.merge(other.proof)


def measure_ledger(problem: Problem, trials: int | None, progress: Progress | None = None, jobs: int = 1) -> Ledger:
    """Measures the proof's chain by sampling ``trials`` draws, or exactly if that is None."""
    if trials is None:
        proof_accumulator = ProofAccumulator(problem.bind())
        return proof_accumulator.ledger(exact_ratio(problem, progress, proof_accumulator))
    sums = sum_trials(_LedgerSums, Sampler(problem, trials), progress, jobs)
    return sums.proof.ledger(sums.ratio.estimate(problem.instance))


def running_ledger(cache: DrawCache, problem: Problem) -> Iterator[Ledger | None]:
    """Yields ever better ledgers: sampled on the chart's draws, and then exact if that is quick."""
    store = cache.store(problem)
    sampler = Sampler(problem, is_weighted=store.sampler.is_weighted)
    sums = _LedgerSums(sampler)
    throttle = Throttle()
    for piece in pieces(store, slow=is_slow(problem)):
        sums.add_trials(sampler, piece.trials, piece.optimum)
        if sums.ratio.count >= usual_trials(problem) or throttle.seconds > _MAX_SECONDS:
            break
        yield sums.proof.ledger(sums.ratio.estimate(), finished=False) if throttle.due() else None
    ledger = sums.proof.ledger(sums.ratio.estimate(problem.instance), finished=False)
    yield ledger
    proof_accumulator = ProofAccumulator(sampler.policy)
    for estimate in quick_exact(cache, problem, proof_accumulator):
        if estimate:
            ledger = proof_accumulator.ledger(estimate)
        yield None
    yield ledger._replace(finished=True)
