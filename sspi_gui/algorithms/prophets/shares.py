"""Each element's part in the prophet's mean, for a policy that knows the distributions."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from sspi_gui.algorithms.constraints.constraint import Constraint
from sspi_gui.algorithms.prophets.cases import ProphetCases
from sspi_gui.algorithms.prophets.prophet import Prophet
from sspi_gui.model.arrays import Bools, Floats
from sspi_gui.model.draws import draw_trials
from sspi_gui.model.errors import InputError
from sspi_gui.model.exact_instance import ExactInstance
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import as_float
from sspi_gui.model.rare_outcomes import missed_values
from sspi_gui.model.weighted_draws import weighted_draws

# Each optimum counts as its elements, and eight more. The limit takes about a third of a second.
_MAX_EXACT_WORK = 100_000
_SAMPLED_VALUES = 50_000
_MIN_DRAWS = 100
_MAX_DRAWS = 20_000
# No run gets this far, so the estimate shares no draw with the trials that it is used on.
_FIRST_TRIAL = 2**48


class ProphetShares(NamedTuple):
    """By element id: what it adds to the prophet's mean, and the probability that it is taken. No 0 is taken.

    ``draws`` is the number of draws behind an estimate, or None if they are exact.
    """

    contribution: dict[str, Any]
    probability: dict[str, Any]
    draws: int | None = None

    def converted(self, convert: Callable[[Any], Any]) -> "ProphetShares":
        """The same in another kind of number."""
        return self._replace(
            contribution={element: convert(each) for element, each in self.contribution.items()},
            probability={element: convert(each) for element, each in self.probability.items()},
        )


def float_shares(constraint: Constraint, prophet: Prophet) -> ProphetShares:
    """The shares in floats: true if that is within reach, and else estimated."""
    instance = constraint.instance
    if instance not in _last_shares:
        exact = exact_shares(constraint, prophet, ExactInstance(instance))
        _last_shares.clear()
        _last_shares[instance] = exact.converted(as_float) if exact else _sampled_shares(prophet)
    return _last_shares[instance]


# The stage and each chart ask for the same ones.
_last_shares: dict[Instance, ProphetShares] = {}


def exact_shares(constraint: Constraint, prophet: Prophet, numbers: ExactInstance) -> ProphetShares | None:
    """The shares in exact numbers, or None if there are too many cases or infinitely many."""
    try:
        _ = numbers.atoms
    except InputError:
        return None
    ids = numbers.instance.element_ids
    shares = ProphetShares(dict.fromkeys(ids, 0), dict.fromkeys(ids, 0))
    work = 0
    for elements in constraint.components:
        cases = ProphetCases(prophet, numbers, elements)
        for _ in cases.fork():
            work += len(elements) + 8
            if work > _MAX_EXACT_WORK:
                return None
        for element, probability, contribution in cases.shares():
            shares.probability[ids[element]] += probability
            shares.contribution[ids[element]] += contribution
    return shares


def _sampled_shares(prophet: Prophet) -> ProphetShares:
    """An estimate from draws of its own, which are the same for every seed."""
    instance = prophet.instance
    count = (
        min(max(_SAMPLED_VALUES // len(instance.elements), _MIN_DRAWS), _MAX_DRAWS) if prophet.is_quick else _MIN_DRAWS
    )
    trials = range(_FIRST_TRIAL, _FIRST_TRIAL + count)
    draws = (
        weighted_draws(instance).draws(0, trials)
        if missed_values(instance, count)
        else draw_trials(instance, 0, trials)
    )
    weights = (np.ones(count) if draws.weights is None else draws.weights) / count
    taken = prophet.selections(draws.rewards)
    means = contributions(instance, draws.rewards, taken) @ weights
    ids = instance.element_ids
    return ProphetShares(
        dict(zip(ids, means.tolist(), strict=True)), dict(zip(ids, (taken @ weights).tolist(), strict=True)), count
    )


def contributions(instance: Instance, rewards: Floats, taken: Floats | Bools) -> Floats:
    """What each element adds in each trial. An overfilled budget is shared in proportion to the rewards."""
    values: Floats = rewards * taken
    if instance.setting.has_budgets:
        for buyer, edges in zip(instance.buyers, instance.elements_of_arrival, strict=True):
            totals = values[edges].sum(axis=0)
            is_over = totals > instance.budgets_with_tolerance[buyer]
            values[edges] *= np.divide(instance.budgets[buyer], totals, out=np.ones_like(totals), where=is_over)
    return values
