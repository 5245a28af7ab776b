"""What a buyer gains or loses by misreporting, when it is charged the dearer of the two prices."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.algorithms.registry import PolicySpec, find_spec, policy_for, specs_of
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.trace import drain, record_trace
from sspi_gui.model.draws import shown_trial
from sspi_gui.model.errors import InputError
from sspi_gui.model.scenario import Scenario


class Deal(NamedTuple):
    """``item`` is empty if the buyer gets nothing. The utility is by its true values."""

    item: str
    charge: float
    utility: float


class Piece(NamedTuple):
    start: float
    end: float
    deal: Deal


class UtilityCurve(NamedTuple):
    """The deal for every report on one edge, while the buyer's other reports stay as they are."""

    pieces: list[Piece]
    truths: dict[str, float]
    honest: Deal
    present: Deal


def other_mechanism(scenario: Scenario) -> PolicySpec | None:
    """The setting's other policy whose prices can be read as charges."""
    return next((spec for spec in specs_of(scenario.setting) if spec.charges and spec.policy != scenario.policy), None)


def check_charges(scenario: Scenario) -> None:
    if not find_spec(scenario.setting, scenario.policy).charges:
        raise InputError("Lying is about Algorithms 5 and 3, where buyers arrive and pay.")


def utility_curve(
    cache: DrawCache, scenario: Scenario, edge_id: str, reports: Mapping[str, float]
) -> Iterator[UtilityCurve | None]:
    """The arrival order stays that of the honest run. The deal changes only where two comparisons cross."""
    check_charges(scenario)
    trace = record_trace(scenario)
    instance = trace.instance
    draw = trace.draw
    prices = trace.result.prices or {}
    policy = policy_for(instance)
    varied = instance.edge_index[edge_id]
    coins = policy.coins.toss(shown_trial(instance))[:, 0].tolist()
    edges = instance.incident[instance.ends[varied][0]]
    charges = {edge: max(prices[end] for end in instance.ends[edge]).value for edge in edges}
    truths = {edge: draw.rewards[edge].value for edge in edges}
    reported = {edge: reports.get(instance.edge_ids[edge], truths[edge]) for edge in edges}

    def deal(claims: Mapping[int, float]) -> Deal:
        rewards = [each._replace(value=claims.get(edge, each.value)) for edge, each in enumerate(draw.rewards)]
        result = drain(policy.steps(Narrator(instance, replace(draw, rewards=rewards)), coins, trace.order), [])
        won = next((edge for edge in result.accepted if edge in charges), None)
        if won is None:
            return Deal("", 0.0, 0.0)
        return Deal(instance.node_ids[instance.ends[won][1]], charges[won], truths[won] - charges[won])

    others = [edge for edge in edges if edge != varied]
    crossings = [
        charges[varied],
        *(reported[edge] for edge in others),
        *(reported[edge] - charges[edge] + charges[varied] for edge in others),
    ]
    top = 1.3 * max(*truths.values(), *charges.values()) or 1.0
    pieces: list[Piece] = []
    for start, end in pairwise(sorted({0.0, top, *(place for place in crossings if 0 < place < top)})):
        outcome = deal(reported | {varied: (start + end) / 2})
        start = pieces.pop().start if pieces and pieces[-1].deal == outcome else start
        pieces.append(Piece(start, end, outcome))
        yield None
    yield UtilityCurve(
        pieces, {instance.edge_ids[edge]: truth for edge, truth in truths.items()}, deal(truths), deal(reported)
    )
