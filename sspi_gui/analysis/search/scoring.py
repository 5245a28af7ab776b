"""The ratios of candidates against the almighty adversary."""

from collections.abc import Callable, Sequence

from sspi_gui.algorithms.policies.auction import BudgetAuction
from sspi_gui.algorithms.policies.buyer_arrivals import BuyerArrivals
from sspi_gui.algorithms.policies.edge_arrivals import EdgeArrivals
from sspi_gui.algorithms.policies.transversal import TransversalPrices
from sspi_gui.algorithms.policies.truthful import Truthful
from sspi_gui.algorithms.policy import Policy
from sspi_gui.analysis.exact.cases import Limits
from sspi_gui.analysis.exact.means import exact_steps
from sspi_gui.analysis.search import optimum, policy_values
from sspi_gui.analysis.search.candidate_batch import CandidateBatch
from sspi_gui.analysis.search.candidates import Candidate, Space
from sspi_gui.analysis.search.scenarios import scenario_of
from sspi_gui.model.arrays import Floats
from sspi_gui.model.errors import InputError, PolicyError

_Mean = Callable[[CandidateBatch], Floats]

# The prophet's mean and the policy's, for a whole batch of candidates. Other policies go through the exact method.
_BATCH_SCORERS: dict[type[Policy], tuple[_Mean, _Mean]] = {
    EdgeArrivals: (optimum.best_matching, policy_values.edge_arrivals),
    BuyerArrivals: (optimum.best_matching, policy_values.buyer_arrivals),
    Truthful: (optimum.best_matching, policy_values.truthful),
    TransversalPrices: (optimum.best_transversal, policy_values.transversal),
    BudgetAuction: (optimum.best_allocation, policy_values.auction),
}
# A candidate with more would stall the search. Work is counted and not timed, so that a seed fixes the course.
_LIMITS = Limits(
    cases=2**16, steps=400_000, steps_a_case=50_000, cases_at_once=512, small_steps=1_600_000, wants_fractions=False
)


def has_batch_scorer(space: Space) -> bool:
    """Whether many candidates are scored at once."""
    return _batch_scorer(space) is not None


def ratios(space: Space, candidates: Sequence[Candidate]) -> list[float]:
    """The ratios of candidates of one size. One with too many cases gets 0."""
    scorer = _batch_scorer(space)
    if scorer is None:
        return [_exact_ratio(space, candidate) for candidate in candidates]
    prophet, policy = scorer
    batch = CandidateBatch(candidates)
    return list((prophet(batch) / policy(batch)).tolist())


def _batch_scorer(space: Space) -> tuple[_Mean, _Mean] | None:
    if space.policy.code:
        return None
    spec = space.setting.find_policy(space.policy.name)
    if spec.under(space.policy.exact_options) is not spec:
        return None
    # The options of the prices are a subclass around the paper's definition.
    return _BATCH_SCORERS.get(spec.definition.__bases__[0] if spec.for_options else spec.definition)


def _exact_ratio(space: Space, candidate: Candidate) -> float:
    try:
        problem = space.resolve(scenario_of(space, candidate))
        *_, last_step = exact_steps(problem, _LIMITS)
        _, (estimate,) = last_step
    except PolicyError:
        raise
    except InputError:
        return 0.0
    return estimate.ratio or 0.0
