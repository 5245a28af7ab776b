"""Records the offline twin of the shown draw, beside the sets of the online run."""

from dataclasses import replace

from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.algorithms.twins.rules import Twin
from sspi_gui.algorithms.twins.walk import (
    ARRIVING,
    ONLINE_RUN,
    SORTING,
    TWIN,
    cells_and_coins,
    pseudocode_of,
    set_marks,
    walk,
)
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.trace import RowEntry, Trace, record_trace
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.errors import InputError
from sspi_gui.model.scenario import Ref
from sspi_gui.model.steps import Mark, Marks, MarkStyle, Part, Step, Timeline


def twin_of(problem: Problem) -> type[Twin]:
    """The policy's offline twin. Raises InputError, saying where to find one, if it has none."""
    if problem.built_in and problem.built_in.twin:
        return problem.built_in.twin
    nearest = next((spec.title for spec in problem.setting.policies if spec.twin), "Algorithm 1, 3, 6 or 7")
    raise InputError(f"The paper gives this policy no offline twin. Switch to {nearest}.")


def record_twin(problem: Problem) -> Trace:
    """The twin's walk on the shown draw."""
    twin = twin_of(problem)(problem.instance)
    online = record_trace(problem)
    narrator = Narrator(online.instance, online.draw)
    cells, heads = cells_and_coins(online.draw)
    greedy, eligible, accepted = online_sets(online)
    marks: Marks = {}
    for edge in {*greedy, *eligible}:
        marks |= set_marks(narrator, ONLINE_RUN, greedy, eligible, accepted, edge)
    for edge in greedy:
        for end in online.instance.ends[edge]:
            if end in online.result.node_prices:
                marks[ONLINE_RUN, Part.NODE, end] = Mark(MarkStyle.TAKEN)
    noun = problem.setting.element_noun
    caption = f"Each {noun} has two values, and nobody knows yet which is its reward. All {len(cells)} lie in one row."
    steps = [Step(SORTING, "sort", caption, marks | narrator.collected(online.result.value, ONLINE_RUN))]
    steps += walk(twin, narrator, cells, heads, online.order)
    if (twin.greedy, twin.eligible, twin.accepted) == (greedy, eligible, accepted):
        verdict = "exactly the sets of the online run"
    else:
        verdict = "OTHER sets than the online run"
    caption = (
        f"The twin has built {verdict}: the greedy solution, {twin.eligible_name} and the selection ({twin.claim})."
    )
    steps.append(Step(ARRIVING, "", caption, narrator.collected(sum(twin.accepted.values()), TWIN)))
    row = tuple(RowEntry(narrator.number(cell.value), cell.element, cell.is_first) for cell in cells)
    return replace(online, pseudocode=pseudocode_of(twin, online.pseudocode.title), timeline=Timeline(steps), row=row)


def online_sets(trace: Trace) -> tuple[dict[int, float], dict[int, float], dict[int, float]]:
    """The greedy, eligible and accepted edges of an online run, each with its value."""

    def with_values(refs: list[Ref] | None, values: list[Drawn]) -> dict[int, float]:
        return {edge: values[trace.instance.element_of_edge(edge)].value for edge in trace.result.edges(refs)}

    return (
        with_values(trace.result.greedy, trace.draw.samples),
        with_values(trace.result.eligible, trace.draw.rewards),
        with_values(trace.result.accepted, trace.draw.rewards),
    )
