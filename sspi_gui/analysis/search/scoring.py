"""The ratios of candidates against the almighty adversary."""

import time
from collections.abc import Callable, Sequence

from sspi_gui.analysis.exact import Effort, exact_steps
from sspi_gui.analysis.search import optimum, policy_values
from sspi_gui.analysis.search.candidate_batch import Stack
from sspi_gui.analysis.search.candidates import Candidate, Space
from sspi_gui.analysis.search.scenarios import scenario_of
from sspi_gui.model.arrays import Floats
from sspi_gui.model.errors import InputError

_Mean = Callable[[Stack], Floats]

_STACKED: dict[tuple[str, str], tuple[_Mean, _Mean]] = {
    ("matching", "greedy-prices"): (optimum.best_matching, policy_values.edge_arrivals),
    ("bipartite", "greedy-prices"): (optimum.best_matching, policy_values.buyer_arrivals),
    ("bipartite", "truthful"): (optimum.best_matching, policy_values.truthful),
    ("transversal", "greedy-prices"): (optimum.best_transversal, policy_values.transversal),
    ("auction", "greedy-prices"): (optimum.best_allocation, policy_values.auction),
}

# A candidate that takes longer than this would stall the search.
_EFFORT = Effort(cases=2**16, steps=400_000, steps_a_case=50_000, cases_at_once=512)
_LONGEST_SECONDS = 1.5


def is_stacked(space: Space) -> bool:
    """Whether many candidates are scored at once."""
    return (space.setting, space.policy) in _STACKED


def ratios(space: Space, candidates: Sequence[Candidate]) -> list[float]:
    """The candidates must be of one size. One with too many cases gets 0."""
    if not is_stacked(space):
        return [_through_the_kernels(space, candidate) for candidate in candidates]
    (prophet, policy), stack = _STACKED[space.setting, space.policy], Stack(candidates)
    return list((prophet(stack) / policy(stack)).tolist())


def _through_the_kernels(space: Space, candidate: Candidate) -> float:
    started = time.monotonic()
    try:
        for share, estimate in exact_steps(scenario_of(space, candidate), _EFFORT):
            if estimate:
                return estimate.ratio or 0.0
            if time.monotonic() - started > _LONGEST_SECONDS * max(share, 0.1):
                break
    except InputError:
        pass
    return 0.0
