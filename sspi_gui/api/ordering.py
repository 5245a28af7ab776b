"""Finding the fixed order that hurts a policy most."""

from collections.abc import Sequence

from sspi_gui.analysis import sampling
from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.problem import Problem, resolve
from sspi_gui.analysis.simulation import simulate
from sspi_gui.analysis.stepwise import map_steps, run_to_end
from sspi_gui.analysis.worst_order import FoundOrder, search_orders
from sspi_gui.api.results import Result
from sspi_gui.api.scenario import Options, Overrides, PolicyLike, ScenarioLike, load, whole_number

_MAX_RIVALS_PRINTED = 5
_MAX_ARRIVALS_OF_A_RIVAL = 16


class WorstOrderResult(Result):
    """The ``Result`` in the order that ``worst_order`` found."""

    def __init__(self, problem: Problem, estimate: Estimate, found: FoundOrder, file_notes: Sequence[str]) -> None:
        super().__init__(problem, estimate, problem.bind().guarantee, file_notes=file_notes)
        self._found = found
        # The ids as they arrive.
        self.order: list[str] = list(found.order)
        # Whether every order was tried, or one that always ends alike.
        self.exhaustive: bool = found.exhaustive
        # The orders tried that sampling could not tell apart from ``order``, the closest first.
        self.rivals: list[list[str]] = list(map(list, found.rivals))
        # How the orders were chosen and ranked, in words.
        self.method: str = found.method
        if found.rivals:
            self.notes.append(found.doubt)

    def __repr__(self) -> str:
        return f"<WorstOrderResult: ratio {self._estimate}>"

    def __str__(self) -> str:
        lines = [super().__str__(), f"\norder      {', '.join(self.order)}", f"method     {self.method}"]
        if self.rivals:
            lines.append(f"note       {self._found.doubt}")
            rivals = self._found.rival_texts(_MAX_RIVALS_PRINTED, _MAX_ARRIVALS_OF_A_RIVAL)
            lines += [f"rival      {text}" for text in rivals]
        return "\n".join(lines)

    @property
    def _adversary_label(self) -> str:
        return "the order found"


def worst_order(
    scenario: ScenarioLike,
    *,
    policy: PolicyLike | None = None,
    trials: int = sampling.DEFAULT_TRIALS,
    seed: int | None = None,
    options: Options | None = None,
    parameters: Options | None = None,
    progress: sampling.Progress | None = None,
) -> WorstOrderResult:
    """The fixed arrival order with the highest ratio that a search finds, starting from the scenario's own.

    Orders are ranked exactly where that is quick. Otherwise ``rivals`` has those that cannot be told apart.
    The ratio is exact where that is quick too, and else measured on ``trials`` draws that the search has not seen.
    ``progress`` is called with the fraction of each stage that is done. The other arguments are those of ``simulate``.

    >>> nodes = [{"id": "long", "value": "bernoulli(0.0001, 10000)"}, {"id": "sure", "value": 1}]
    >>> found = worst_order({"format": 1, "setting": "single-choice", "nodes": nodes})
    >>> found.order, round(found.ratio, 3), found.exact, found.exhaustive
    (['sure', 'long'], 2.0, True, True)
    """
    source = load(scenario)
    overrides = Overrides(source, policy, options, None, seed, parameters)
    applied = overrides.apply(source.opened.scenario)
    problem = resolve(applied, overrides.policies).for_statistics().in_order(applied.order)
    trials = whole_number("trials", trials, 1)
    found = run_to_end(map_steps(search_orders(problem), lambda stage: stage.fraction), progress)
    problem = problem.in_order(found.order)
    estimate = found.exact[1] if found.exact else simulate(problem, trials, progress)
    return WorstOrderResult(problem, estimate, found, source.notes)
