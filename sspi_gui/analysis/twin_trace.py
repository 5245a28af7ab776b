"""Records the offline twin of the shown draw, beside the sets of the online run."""

from dataclasses import replace

from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.algorithms.registry import find_spec, specs_of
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
from sspi_gui.analysis.trace import RowEntry, Trace, record_trace
from sspi_gui.model.errors import InputError
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.steps import Mark, Marks, MarkStyle, Part, Step, Timeline


def twin_of(scenario: Scenario) -> type[Twin]:
    """Raises InputError, saying where to find one, if the policy has no twin."""
    if twin := find_spec(scenario.setting, scenario.policy).twin:
        return twin
    nearest = next((row.title for row in specs_of(scenario.setting) if row.twin), "Algorithm 1, 3, 6 or 7")
    raise InputError(f"The paper gives this policy no offline twin. Switch to {nearest}.")


def record_twin(scenario: Scenario) -> Trace:
    online = record_trace(scenario)
    twin = twin_of(scenario)(online.instance)
    narrator = Narrator(online.instance, online.draw)
    cells, heads = cells_and_coins(online.draw)
    sets = online_sets(online)
    marks: Marks = {}
    for edge in {*sets[0], *sets[1]}:
        marks |= set_marks(narrator, ONLINE_RUN, *sets, edge)
    for edge in sets[0]:
        marks |= {
            (ONLINE_RUN, Part.NODE, end): Mark(MarkStyle.TAKEN)
            for end in online.instance.ends[edge]
            if end in (online.result.prices or ())
        }
    noun = scenario.shape.element_noun
    caption = f"Each {noun} has two values, and nobody knows yet which is its reward. All {len(cells)} lie in one row."
    steps = [Step(SORTING, "sort", caption, marks | narrator.collected(online.result.value, ONLINE_RUN))]
    steps += walk(twin, narrator, cells, heads, online.order)
    verdict = (
        "exactly the sets of the online run"
        if (twin.greedy, twin.eligible, twin.accepted) == sets
        else "OTHER sets than the online run"
    )
    caption = (
        f"The twin has built {verdict}: the greedy solution, {twin.eligible_name} and the selection ({twin.claim})."
    )
    steps.append(Step(ARRIVING, "", caption, narrator.collected(sum(twin.accepted.values()), TWIN)))
    row = tuple(RowEntry(narrator.number(cell.value), cell.element, cell.is_first) for cell in cells)
    return replace(online, pseudocode=pseudocode_of(twin, online.pseudocode.title), timeline=Timeline(steps), row=row)


def online_sets(trace: Trace) -> tuple[dict[int, float], dict[int, float], dict[int, float]]:
    """The greedy, eligible and accepted edges of an online run, each with its value."""
    nodes = trace.instance.element_nodes
    ends = trace.instance.ends
    result = trace.result
    element = [nodes.index(buyer) if nodes else edge for edge, (buyer, _) in enumerate(ends)]
    return (
        {edge: trace.draw.samples[element[edge]].value for edge in result.greedy or ()},
        {edge: trace.draw.rewards[element[edge]].value for edge in result.eligible or ()},
        {edge: trace.draw.rewards[element[edge]].value for edge in result.accepted},
    )
