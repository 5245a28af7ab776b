"""A breakdown in words."""

from typing import NamedTuple

import numpy as np

from sspi_gui.analysis.breakdown_sums import Breakdown
from sspi_gui.model.numbers import counted, short_text
from sspi_gui.model.steps import MarkStyle

# A loss below this fraction of the prophet's mean is rounding.
_NEGLIGIBLE = 1e-9


class Fate(NamedTuple):
    """Something that can happen to an element, and how often it does."""

    style: MarkStyle
    name: str
    probability: float


def percent(probability: float) -> str:
    """A probability in whole percent, which is 0% or 100% only if it is certain.

    >>> percent(0.254), percent(1e-6), percent(0.999), percent(1.0)
    ('25%', '<1%', '>99%', '100%')
    """
    if 1e-12 < probability < 0.005:
        return "<1%"
    if 0.995 <= probability < 1 - 1e-12:
        return ">99%"
    return f"{min(max(probability, 0.0), 1.0) + 0.0:.0%}"


def basis(breakdown: Breakdown) -> str:
    """What the means are over."""
    return (
        "exact, over every draw" if breakdown.trials is None else f"sampled, over {counted(breakdown.trials, 'draw')}"
    )


def fates(breakdown: Breakdown, element: int) -> list[Fate]:
    """What the policy does with an element. The probabilities sum to 1."""
    accepted = Fate(MarkStyle.ACCEPTED, "accepted", float(breakdown.accepted[element]))
    if breakdown.eligible is None:
        return [accepted, Fate(MarkStyle.BELOW, "not accepted", max(0.0, 1 - accepted.probability))]
    eligible = max(float(breakdown.eligible[element]), accepted.probability)
    return [
        accepted,
        Fate(MarkStyle.BLOCKED, "eligible, but blocked", eligible - accepted.probability),
        Fate(MarkStyle.BELOW, "priced out", max(0.0, 1 - eligible)),
    ]


def element_sentence(breakdown: Breakdown, element: int) -> str:
    """An element's figures on one line."""
    parts = ", ".join(f"{name} {percent(probability)}" for _, name, probability in fates(breakdown, element))
    name = breakdown.instance.element_labels[element]
    return f"{name}: {parts}. The prophet takes it in {percent(breakdown.prophet_accepted[element])} of the draws."


def largest_loss(breakdown: Breakdown) -> list[int]:
    """The element on which the policy falls furthest behind the prophet, or all the copies of such a rule."""
    groups: dict[object, list[int]] = {}
    for element, each in enumerate(breakdown.instance.elements):
        groups.setdefault(each.origin.rule if each.origin else each.id, []).append(element)
    losses = breakdown.optimum - breakdown.algorithm
    worst = max(groups.values(), key=lambda group: losses[group].sum(), default=[])
    return worst if losses[worst].sum() > _NEGLIGIBLE * breakdown.optimum.sum() else []


def loss_sentence(breakdown: Breakdown) -> str:
    """The sentence that names the largest loss and its main cause, with a warning if the means are unsettled."""
    sentence = _loss_and_cause(breakdown)
    return f"{sentence} These means are unsettled." if breakdown.unsettled else sentence


def _loss_and_cause(breakdown: Breakdown) -> str:
    elements = largest_loss(breakdown)
    if not elements:
        return "Nothing is lost: the algorithm collects as much as the prophet."
    name = breakdown.instance.element_labels[elements[0]]
    if len(elements) > 1:
        name += f" and its {counted(len(elements) - 1, 'copy', 'copies')}"
    collected = float(breakdown.algorithm[elements].sum())
    optimum = float(breakdown.optimum[elements].sum())
    sentence = f"The largest loss is on {name}: the algorithm gets {short_text(collected)}"
    sentence += f" of the prophet’s {short_text(optimum)}"
    if breakdown.eligible_value is None:
        return f"{sentence}."
    reward = float(breakdown.reward[elements].sum())
    eligible = float(np.clip(breakdown.eligible_value[elements].sum(), collected, reward))
    lost, cause = max((reward - eligible, "priced out"), (eligible - collected, "blocked by other arrivals"))
    return f"{sentence}, as {percent(lost / reward)} of the value there is {cause}."
