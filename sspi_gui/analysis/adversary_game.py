"""A round of "Be the adversary": the draw lies face up, and a person picks who arrives next."""

from dataclasses import dataclass, replace

from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.analysis.adversaries import Almighty
from sspi_gui.analysis.modes import Mode
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Sampler
from sspi_gui.analysis.trace import Trace, record_trace
from sspi_gui.model.draws import ShownDraw, shown_draws
from sspi_gui.model.steps import ONLINE, Mark, Marks, MarkStyle, Part, Step, Timeline


@dataclass(frozen=True)
class Round(Mode):
    """The run on the trial ``draw``, as far as the chosen arrivals go, or in the almighty adversary's order."""

    draw: int
    chosen: tuple[str, ...] = ()
    shows_worst: bool = False

    def record(self, problem: Problem) -> Trace:
        instance = problem.instance
        # An edit may have deleted what was chosen.
        chosen = [name for name in self.chosen if name in instance.arrival_index]
        rest = [instance.arrival_ids[arrival] for arrival in problem.adversary.fixed_order or ()]
        problem = replace(problem, shown=ShownDraw(self.draw))
        trace = record_trace(problem.against(Almighty()) if self.shows_worst else problem.in_order([*chosen, *rest]))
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
    problem = trace.problem
    draws = shown_draws(problem.instance, problem.seed, problem.shown)
    worst = Sampler(problem).run(draws, problem.shown.trials).phase.worst()
    least = min(float(worst.values[0]), trace.result.value)
    value = trace.result.value
    name = "possible" if worst.complete else "that a search found"
    verdict = (
        f", the worst {name}" if value <= least * (1 + 1e-12) else f"; the worst {name} is {narrator.number(least)}"
    )
    prophet = narrator.number(trace.optimum)
    return f"You held the algorithm to {narrator.number(value)}{verdict}. The prophet has {prophet}."
