"""The proof's chain, measured: each term's mean, and how often each node's edge is safe."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from sspi_gui.algorithms.policy import Plan, Policy
from sspi_gui.algorithms.proofs.chain import ALGORITHM, GREEDY, OPTIMUM, Link
from sspi_gui.algorithms.registry import policy_for
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.estimate import Z_95, Estimate, Tally
from sspi_gui.analysis.exact import exact_ratio
from sspi_gui.analysis.jobs import Throttle, pieces, quick_exact, usual_trials
from sspi_gui.analysis.sampling import Sampler, simulate
from sspi_gui.analysis.trace import Run
from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Ref, Scenario

_LONGEST_SECONDS = 20


class Chance(NamedTuple):
    """Of being safe, given that the node has an edge on trial. ``margin`` is 0 when exact."""

    chance: float
    margin: float


class Ledger(NamedTuple):
    estimate: Estimate
    links: tuple[Link, ...]
    means: tuple[float, ...]
    safe: dict[str, Chance]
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


class Auditor:
    """Listens to the draws of a simulation or an enumeration, and sums the proof's middle terms."""

    def __init__(self, policy: Policy) -> None:
        self._proof, self._nodes = policy.proof, policy.instance.node_ids
        self._sums: dict[str, float] = {}
        self._candidates, self._safe = np.zeros((2, len(self._nodes)))

    def __call__(self, draws: Draws, coins: Ints, plan: Plan, chances: Floats | None) -> None:
        audit = self._proof.audit(draws, coins, plan)
        for term, counts in audit.counts.items():
            worth = np.einsum("et,et->t", counts, draws.samples if term == GREEDY else draws.rewards)
            total = float(worth.sum()) if chances is None else math.fsum(chances * worth)
            self._sums[term] = self._sums.get(term, 0.0) + total
        if audit.candidates is not None and audit.safe is not None:
            self._candidates += audit.candidates.sum(axis=1) if chances is None else audit.candidates @ chances
            self._safe += audit.safe.sum(axis=1) if chances is None else audit.safe @ chances

    def ledger(self, estimate: Estimate, finished: bool = True) -> Ledger:
        means = {term: total / (estimate.trials or 1) for term, total in self._sums.items()}
        means |= {OPTIMUM: estimate.optimum, ALGORITHM: estimate.algorithm}
        safe = {}
        for name, cases, successes in zip(self._nodes, self._candidates.tolist(), self._safe.tolist(), strict=True):
            if cases:
                # Two successes and two failures are added, so that a few draws never claim certainty.
                wary = (successes + 2) / (cases + 4)
                safe[name] = Chance(
                    successes / cases, 0.0 if estimate.exact else Z_95 * math.sqrt(wary * (1 - wary) / cases)
                )
        links = self._proof.links
        return Ledger(
            estimate, links, tuple(means[link.term] for link in links), safe, self._proof.safe_chance, finished
        )


def measure_ledger(scenario: Scenario, trials: int | None, progress: Callable[[Any], object] = float) -> Ledger:
    """Sampled over ``trials``, or exact if that is None."""
    auditor = Auditor(policy_for(Instance(scenario)))
    return auditor.ledger(
        exact_ratio(scenario, progress, auditor) if trials is None else simulate(scenario, trials, progress, auditor)
    )


def running_ledger(cache: DrawCache, scenario: Scenario) -> Iterator[Ledger | None]:
    """Sampled on the chart's draws, and then exact if that is quick."""
    sampler, tally, throttle = Sampler(scenario), Tally(), Throttle()
    auditor = Auditor(sampler.policy)
    for piece in pieces(cache.store(scenario), slow=scenario.adversary == "almighty"):
        outcome = sampler.batch(piece.trials, piece.optimum, auditor).play(scenario.adversary, sampler.instance)
        tally.add(outcome.values, piece.optimum, outcome.complete)
        if tally.count >= usual_trials(sampler.instance) or throttle.seconds > _LONGEST_SECONDS:
            break
        yield auditor.ledger(tally.estimate(), False) if throttle.due() else None
    ledger = auditor.ledger(tally.estimate(), False)
    yield ledger
    auditor = Auditor(sampler.policy)
    for estimate in quick_exact(cache, scenario, auditor):
        ledger = auditor.ledger(estimate) if estimate else ledger
        yield None
    yield ledger._replace(finished=True)


def counted_in(run: Run, term: str) -> list[Ref]:
    """What a term of the chain counts in this run."""
    instance, record = run.instance, run.record
    edges, nodes = instance.scenario.edges, instance.scenario.nodes
    if not run.draw.samples:
        return []
    if term == OPTIMUM:
        return [edges[edge].ref for edge in run.prophet.edges] + [nodes[node].ref for node in run.prophet.nodes]
    if term == ALGORITHM:
        return [(nodes if record.accepts_nodes else edges)[index].ref for index in record.accepted]
    owners = edges if record.blocks is None else instance.elements
    return [
        owners[index].ref for index in dict.fromkeys(policy_for(instance).proof.counted(record, run.draw).get(term, ()))
    ]
