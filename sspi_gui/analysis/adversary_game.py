"""A round of "Be the adversary": the draw lies face up, and a person picks who arrives next."""

from dataclasses import dataclass, replace

from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.algorithms.run_result import RunResult
from sspi_gui.analysis.adversaries import Almighty
from sspi_gui.analysis.modes import Mode
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.shown_play import ShownPlay
from sspi_gui.analysis.trace import Trace, record_trace
from sspi_gui.model.draws import ShownDraw
from sspi_gui.model.steps import ONLINE, Marks, MarkStyle, Step, Timeline
from sspi_gui.model.symbolic import is_at_most


@dataclass(frozen=True)
class Round(Mode):
    """One round of the game: a run that stops after the arrivals chosen so far.

    ``draw`` is the number of the trial.
    ``chosen`` holds the ids that the player has picked, in order.
    ``shows_worst`` plays the almighty adversary's whole order instead.
    """

    draw: int
    chosen: tuple[str, ...] = ()
    shows_worst: bool = False

    def record(self, problem: Problem) -> Trace:
        instance = problem.instance
        # An edit may have deleted what was chosen.
        chosen = [name for name in self.chosen if name in instance.arrival_index]
        rest = [instance.arrival_ids[arrival] for arrival in problem.adversary.fixed_order or ()]
        problem = replace(problem, shown=ShownDraw(self.draw))
        if self.shows_worst:
            trace = record_trace(problem.against(Almighty()))
        else:
            trace = record_trace(problem.in_order([*chosen, *rest]))
        narrator = Narrator(trace.instance, trace.draw)
        steps = list(trace.timeline.steps)
        first = next((at for at, step in enumerate(steps) if step.phase == ONLINE), len(steps))
        steps.insert(first, _reveal_step(narrator, trace.result, self.shows_worst))
        if self.shows_worst:
            return replace(trace, timeline=Timeline(steps))
        waiting = set(trace.order[len(chosen) :])
        if waiting:
            end = next((at for at, step in enumerate(steps) if step.arrival in waiting), len(steps))
            del steps[end:]
        else:
            steps[-1] = steps[-1]._replace(caption=_result_caption(narrator, trace))
        return replace(trace, timeline=Timeline(steps))


def _reveal_step(narrator: Narrator, result: RunResult, shows_worst: bool) -> Step:
    """The step that shows all rewards. If the policy says which are eligible, it marks those."""
    instance = narrator.instance
    watched = set(result.watched or ())
    eligible = {instance.element_of_edge(edge) for edge in result.edges(result.eligible)}
    eligible |= {instance.element_index[ref.id] for ref in result.eligible or () if ref.kind == "node"}
    marks: Marks = {}
    for arrival, elements in enumerate(instance.elements_of_arrival):
        shown = [element for element in elements if element in eligible]
        if shown:
            card_style = MarkStyle.ELIGIBLE
        elif elements and watched.issuperset(elements):
            card_style = MarkStyle.WATCHED
        elif elements and result.eligible is not None:
            card_style = MarkStyle.BELOW
        else:
            card_style = MarkStyle.PLAIN
        rewards = listed(map(narrator.reward, shown or elements), 3) or "no edge"
        marks |= narrator.card(arrival, card_style, f"↑ {rewards}" if shown else rewards)
        for element in elements:
            style = MarkStyle.ELIGIBLE if element in eligible else MarkStyle.PLAIN
            marks |= narrator.reward_marks(element, MarkStyle.WATCHED if element in watched else style)
    legend = "" if result.eligible is None else ", and ↑ marks the cards that beat their price"
    if shows_worst:
        prompt = "This is the almighty adversary’s order."
    else:
        prompt = "Click who arrives next, and keep the algorithm’s total low."
    return Step(ONLINE, "", f"All rewards lie face up{legend}. {prompt}", marks)


def _result_caption(narrator: Narrator, trace: Trace) -> str:
    play = ShownPlay(trace.problem.against(Almighty()))
    order, is_complete = play.order()
    minimum = play.run(lambda engine: engine.total(play.draw.rewards, order))
    value = trace.result.value
    name = "possible" if is_complete else "that a search found"
    if is_at_most(value, minimum):
        verdict = f", the worst {name}"
    else:
        verdict = f"; the worst {name} is {narrator.number(minimum)}"
    prophet = narrator.number(trace.optimum)
    return f"You held the algorithm to {narrator.number(value)}{verdict}. The prophet has {prophet}."
