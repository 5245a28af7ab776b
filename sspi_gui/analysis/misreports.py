"""What a buyer gains or loses by misreporting, when it is charged the dearer of the two prices."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from sspi_gui.algorithms.engine import Engine
from sspi_gui.algorithms.randomness import SeededRandomness
from sspi_gui.algorithms.run_result import RunResult, run_once
from sspi_gui.algorithms.spec import PolicySpec
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.trace import record_trace
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.errors import InputError

# The curve extends to this multiple of the buyer's largest value or charge.
_AXIS_HEADROOM = 1.3


class Purchase(NamedTuple):
    """What a buyer gets and pays.

    ``item`` is empty if it gets nothing.
    ``utility`` is measured by its true values.
    """

    item: str
    charge: float
    utility: float


class ReportInterval(NamedTuple):
    """An interval of reports that all lead to the same purchase."""

    start: float
    end: float
    purchase: Purchase


class UtilityCurve(NamedTuple):
    """The purchase for every report on one edge, while the buyer's other reports stay as they are."""

    pieces: list[ReportInterval]
    true_values: dict[str, float]
    honest: Purchase
    present: Purchase


def other_mechanism(problem: Problem) -> PolicySpec | None:
    """The setting's other policy whose prices can be read as charges."""
    return next((spec for spec in problem.setting.policies if spec.charges and spec.name != problem.policy.name), None)


def check_charges(problem: Problem) -> None:
    """Raises InputError unless the policy's prices can be read as charges to buyers."""
    if not (problem.built_in and problem.built_in.charges):
        raise InputError("Lying is about Algorithms 5 and 3, where buyers arrive and pay.")


def utility_curve(
    cache: DrawCache, problem: Problem, edge_id: str, reports: Mapping[str, float]
) -> Iterator[UtilityCurve | None]:
    """Yields None while it works, and then the buyer's purchase for every report on one edge.

    The arrival order stays that of the honest run. The purchase changes only where two comparisons cross.
    """
    check_charges(problem)
    trace = record_trace(problem)
    instance = trace.instance
    draw = trace.draw
    prices = trace.result.node_prices
    policy = problem.bind()
    varied = instance.edge_index[edge_id]
    edges = instance.incident[instance.ends[varied][0]]
    charges = {edge: float(max(prices[end] for end in instance.ends[edge])) for edge in edges}
    true_values = {edge: float(draw.rewards[edge]) for edge in edges}
    reported = {edge: reports.get(instance.edge_ids[edge], true_values[edge]) for edge in edges}

    def purchase(claims: Mapping[int, float]) -> Purchase:
        rewards = [Drawn(claims.get(edge, each.value), each.tag) for edge, each in enumerate(draw.rewards)]

        def play(engine: Engine) -> RunResult:
            engine.prepare([draw.samples], SeededRandomness(problem.seed, problem.shown.trials))
            return run_once(engine, replace(draw, rewards=rewards), trace.order)

        result = policy.run(play, None)
        won = next((edge for edge in result.edges(result.accepted) if edge in charges), None)
        if won is None:
            return Purchase("", 0.0, 0.0)
        return Purchase(instance.node_labels[instance.ends[won][1]], charges[won], true_values[won] - charges[won])

    others = [edge for edge in edges if edge != varied]
    crossings = [
        charges[varied],
        *(reported[edge] for edge in others),
        *(reported[edge] - charges[edge] + charges[varied] for edge in others),
    ]
    top = _AXIS_HEADROOM * max(*true_values.values(), *charges.values()) or 1.0
    pieces: list[ReportInterval] = []
    breakpoints = sorted({0.0, top, *(place for place in crossings if 0 < place < top)})
    for start, end in pairwise(breakpoints):
        outcome = purchase(reported | {varied: (start + end) / 2})
        if pieces and pieces[-1].purchase == outcome:
            start = pieces.pop().start
        pieces.append(ReportInterval(start, end, outcome))
        yield None
    true_values_by_id = {instance.edge_ids[edge]: truth for edge, truth in true_values.items()}
    yield UtilityCurve(pieces, true_values_by_id, purchase(true_values), purchase(reported))
