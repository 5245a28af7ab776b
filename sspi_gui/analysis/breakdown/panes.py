"""A breakdown as a trace of one step, whose three panes show means."""

from dataclasses import replace

from sspi_gui.analysis.breakdown.captions import largest_loss, loss_sentence, percent
from sspi_gui.analysis.breakdown_sums import Breakdown
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.trace import Trace, blank_trace
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import counted, short_text
from sspi_gui.model.steps import ONLINE, PRICES, SAMPLES, Mark, Marks, MarkStyle, Part, Step, Target, Timeline

_THINNEST = 1.5
_WIDEST_GREEDY = 11.0
_WIDEST_VALUE = 22.0
# Below this fraction of the largest, a mean gets no label and no line of its own.
_SMALL = 0.005
# The largest loss is highlighted only if it has so few elements.
_MAX_FOCUSED = 1


def average_trace(problem: Problem, breakdown: Breakdown) -> Trace:
    """The trace that shows the breakdown."""
    instance = problem.instance
    blank = blank_trace(problem, "")
    loss = largest_loss(breakdown)
    focus = tuple(_label(instance, ONLINE, element) for element in loss) if len(loss) <= _MAX_FOCUSED else ()
    marks = _sample_marks(breakdown) | _price_marks(breakdown) | _value_marks(breakdown) | _card_marks(breakdown)
    first = "Mean value" if breakdown.greedy is None else "Greedy takes"
    pseudocode = replace(
        blank.pseudocode,
        panes=(first, "Mean price" if breakdown.prices else "No prices", "Algorithm and prophet"),
        phases=(first, "Mean price", "Collected"),
    )
    timeline = Timeline([Step(ONLINE, "", loss_sentence(breakdown), marks, focus)])
    return replace(blank, pseudocode=pseudocode, timeline=timeline, breakdown=breakdown)


def _sample_marks(breakdown: Breakdown) -> Marks:
    instance = breakdown.instance
    marks: Marks = {}
    if breakdown.greedy is None:
        for element, mean in enumerate(breakdown.reward.tolist()):
            marks[_label(instance, SAMPLES, element)] = Mark(MarkStyle.PLAIN, short_text(mean), mean)
        return marks
    for element, probability in enumerate(breakdown.greedy.tolist()):
        if probability >= _SMALL:
            width = _THINNEST + (_WIDEST_GREEDY - _THINNEST) * min(probability, 1.0)
            amount = probability * float(breakdown.reward.max())
            marks[_label(instance, SAMPLES, element)] = Mark(
                MarkStyle.OFTEN_TAKEN, percent(probability), amount, width=width
            )
    return marks | {(SAMPLES, Part.SUMMARY, 0): Mark(text="how often")}


def _price_marks(breakdown: Breakdown) -> Marks:
    instance = breakdown.instance
    marks: Marks = {(PRICES, Part.EDGE, edge): Mark(MarkStyle.FADED) for edge in range(len(instance.edges))}
    basis = "exact" if breakdown.trials is None else f"from {counted(breakdown.trials, 'draw')}"
    marks[PRICES, Part.SUMMARY, 0] = Mark(text=basis)
    largest = max(breakdown.prices.values(), default=0.0)
    for ref, price in breakdown.prices.items():
        style = MarkStyle.PRICE if price > largest / 2 else MarkStyle.PRICE_OUTLINE
        amount = min(price, 2 * float(breakdown.reward.sum()))
        if ref.kind == "node":
            marks[PRICES, Part.BADGE, instance.node_index[ref.id]] = Mark(style, short_text(price), amount)
        else:
            marks[PRICES, Part.EDGE, instance.edge_index[ref.id]] = Mark(style, short_text(price), amount, width=2)
    return marks


def _value_marks(breakdown: Breakdown) -> Marks:
    """A green line for the policy within a purple one for the prophet, on one scale."""
    instance = breakdown.instance
    largest = max(breakdown.algorithm.max(), breakdown.optimum.max()) or 1.0
    marks: Marks = {}
    for element, (algorithm, optimum) in enumerate(zip(breakdown.algorithm, breakdown.optimum, strict=True)):
        label = _label(instance, ONLINE, element)
        is_shown = max(algorithm, optimum) >= _SMALL * largest
        text = f"{short_text(algorithm, 2)} of {short_text(optimum, 2)}" if is_shown else ""
        style = MarkStyle.ELIGIBLE if algorithm >= _SMALL * largest else MarkStyle.PLAIN
        marks[label] = Mark(style, text, algorithm, width=max(_THINNEST, _WIDEST_VALUE * algorithm / largest))
        if optimum >= _SMALL * largest:
            halo = ONLINE, Part.EDGE_HALO if label[1] == Part.EDGE else Part.NODE_HALO, label[2]
            marks[halo] = Mark(MarkStyle.PROPHET, width=max(_THINNEST, _WIDEST_VALUE * optimum / largest))
    summary = f"{short_text(breakdown.algorithm.sum())} of {short_text(breakdown.optimum.sum())}"
    return marks | {(ONLINE, Part.SUMMARY, 0): Mark(text=summary)}


def _card_marks(breakdown: Breakdown) -> Marks:
    arrivals = enumerate(breakdown.instance.elements_of_arrival)
    return {
        (ONLINE, Part.CARD, arrival): Mark(text=f"gives {short_text(breakdown.algorithm[elements].sum(), 2)}")
        for arrival, elements in arrivals
    }


def _label(instance: Instance, pane: int, element: int) -> Target:
    nodes = instance.element_nodes
    return (pane, Part.BADGE, nodes[element]) if nodes else (pane, Part.EDGE, element)
