"""A round of "Play the adversary": the draw lies face up, and a person picks who arrives next."""

from dataclasses import dataclass, replace

from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.algorithms.registry import policy_for
from sspi_gui.analysis.trace import Trace, record_trace
from sspi_gui.model.draws import shown_draws, shown_trial
from sspi_gui.model.edits import set_order, show_draw
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.steps import ONLINE, Mark, Marks, MarkStyle, Part, Step, Timeline


@dataclass(frozen=True)
class Round:
    """A recorder: called with a scenario, it gives the run as far as the chosen arrivals go."""

    draw: int
    chosen: tuple[str, ...] = ()
    shows_worst: bool = False

    def __call__(self, scenario: Scenario) -> Trace:
        scenario = show_draw(scenario, self.draw)
        # An edit may have deleted what was chosen.
        chosen = [name for name in self.chosen if name in scenario.arrival_order]
        order = scenario.completed([*chosen, *scenario.order])
        trace = record_trace(
            replace(scenario, adversary="almighty") if self.shows_worst else set_order(scenario, order)
        )
        narrator = Narrator(trace.instance, trace.draw)
        steps = list(trace.timeline.steps)
        first = next((at for at, step in enumerate(steps) if step.phase == ONLINE), len(steps))
        steps.insert(first, _face_up(narrator, trace.result.watched or [], self.shows_worst))
        if self.shows_worst:
            return replace(trace, timeline=Timeline(steps))
        waiting = set(trace.order[len(chosen) :])
        if waiting:
            del steps[next((at for at, step in enumerate(steps) if step.arrival in waiting), len(steps)) :]
        else:
            steps[-1] = steps[-1]._replace(caption=_result(narrator, trace))
        return replace(trace, timeline=Timeline(steps))


def _face_up(narrator: Narrator, watched: list[int], shows_worst: bool) -> Step:
    marks: Marks = {}
    for arrival, elements in enumerate(narrator.instance.elements_of_arrival):
        for element in elements:
            marks |= narrator.reward_marks(element, MarkStyle.WATCHED if element in watched else MarkStyle.PLAIN)
        marks[ONLINE, Part.CARD, arrival] = Mark(text=listed(map(narrator.reward, elements), 3) or "no edge")
    call = (
        "This is the almighty adversary’s order."
        if shows_worst
        else "Click who arrives next, and keep the algorithm’s total low."
    )
    return Step(ONLINE, "", f"All rewards lie face up. {call}", marks)


def _result(narrator: Narrator, trace: Trace) -> str:
    policy = policy_for(trace.instance)
    worst = policy.run_batch(shown_draws(trace.instance), policy.coins.toss(shown_trial(trace.instance))).phase.worst()
    least = min(float(worst.values[0]), trace.result.value)
    value = trace.result.value
    name = "possible" if worst.complete else "that a search found"
    verdict = (
        f", the worst {name}" if value <= least * (1 + 1e-12) else f"; the worst {name} is {narrator.number(least)}"
    )
    prophet = narrator.number(trace.optimum)
    return f"You held the algorithm to {narrator.number(value)}{verdict}. The prophet has {prophet}."
