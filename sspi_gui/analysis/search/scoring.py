"""The ratios of candidates against the almighty adversary."""

import time
from collections.abc import Callable, Sequence

from sspi_gui.analysis.exact import Limits, exact_steps
from sspi_gui.analysis.search import optimum, policy_values
from sspi_gui.analysis.search.candidate_batch import CandidateBatch
from sspi_gui.analysis.search.candidates import Candidate, Space
from sspi_gui.analysis.search.scenarios import scenario_of
from sspi_gui.model.arrays import Floats
from sspi_gui.model.errors import InputError

_Mean = Callable[[CandidateBatch], Floats]

_BATCH_SCORERS: dict[tuple[str, str], tuple[_Mean, _Mean]] = {
    ("matching", "greedy-prices"): (optimum.best_matching, policy_values.edge_arrivals),
    ("bipartite", "greedy-prices"): (optimum.best_matching, policy_values.buyer_arrivals),
    ("bipartite", "truthful"): (optimum.best_matching, policy_values.truthful),
    ("transversal", "greedy-prices"): (optimum.best_transversal, policy_values.transversal),
    ("auction", "greedy-prices"): (optimum.best_allocation, policy_values.auction),
}

# A candidate that takes longer than this would stall the search.
_LIMITS = Limits(cases=2**16, steps=400_000, steps_a_case=50_000, cases_at_once=512)
_LONGEST_SECONDS = 1.5


def has_batch_scorer(space: Space) -> bool:
    """Whether many candidates are scored at once."""
    return (space.setting, space.policy) in _BATCH_SCORERS


def ratios(space: Space, candidates: Sequence[Candidate]) -> list[float]:
    """The candidates must be of one size. One with too many cases gets 0."""
    if not has_batch_scorer(space):
        return [_through_the_kernels(space, candidate) for candidate in candidates]
    prophet, policy = _BATCH_SCORERS[space.setting, space.policy]
    batch = CandidateBatch(candidates)
    return list((prophet(batch) / policy(batch)).tolist())


def _through_the_kernels(space: Space, candidate: Candidate) -> float:
    started = time.monotonic()
    try:
        for fraction, estimate in exact_steps(scenario_of(space, candidate), _LIMITS):
            if estimate:
                return estimate.ratio or 0.0
            if time.monotonic() - started > _LONGEST_SECONDS * max(fraction, 0.1):
                break
    except InputError:
        pass
    return 0.0
