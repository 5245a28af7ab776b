"""The walk that all twins share: down the 2m values, with a coin at each element's first."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.algorithms.twins.rules import Twin
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.draws import Draw
from sspi_gui.model.steps import ROW, Line, Mark, Marks, MarkStyle, MoveAnimation, Part, Pseudocode, Step

# The panes.
TWIN, ONLINE_RUN = range(2)
# The phases.
SORTING, WALKING, ARRIVING = range(3)


class Cell(NamedTuple):
    """One of the 2m values in the sorted row. ``is_first`` says that it is the larger of its element's two."""

    value: Drawn
    element: int
    is_first: bool


def cells_and_coins(draw: Draw) -> tuple[list[Cell], list[bool]]:
    """The draw as the twin sees it: all values in a row, and for each element whether the larger is its reward."""
    pairs = list(zip(draw.samples, draw.rewards, strict=True))
    cells = [Cell(value, element, value == max(pair)) for element, pair in enumerate(pairs) for value in pair]
    heads = [reward > sample for sample, reward in pairs]
    return sorted(cells, reverse=True), heads


def pseudocode_of(twin: Twin, online_title: str) -> Pseudocode:
    """The titles, lines and legend that are shown around a twin's walk."""
    return Pseudocode(
        twin.title,
        (f"Offline twin: {twin.title}", f"Online run: {online_title}"),
        ("Values", "The walk", "Arrivals"),
        (
            Line("sort", SORTING, 0, "put all values in one falling row"),
            Line("each", WALKING, 0, "for each value, largest first"),
            Line("coin", WALKING, 1, "if it is a first value, toss its coin"),
            Line("reward", WALKING, 1, twin.reward_line),
            Line("sample", WALKING, 1, twin.sample_line),
            Line("arrive", ARRIVING, 0, f"for each edge of {twin.eligible_name}, as it arrives"),
            Line("accept", ARRIVING, 1, "accept it if it fits"),
        ),
        ((MarkStyle.TAKEN, "greedy solution: s"), (MarkStyle.ELIGIBLE, f"{twin.eligible_name}: r, and ✓ if accepted")),
    )


def walk(twin: Twin, narrator: Narrator, cells: list[Cell], heads: list[bool], order: list[int]) -> Iterator[Step]:
    """Runs the twin and yields its steps: one for each value, and then one for each eligible edge as it arrives."""
    for position, cell in enumerate(cells):
        is_reward = heads[cell.element] == cell.is_first
        yield _value_step(twin, narrator, position, cell, is_reward)
    instance = twin.instance
    for arrival in order:
        edges = instance.incident[instance.buyers[arrival]] if instance.setting.two_sided else [arrival]
        # A buyer's edges entered E′ largest first, which is also the order in which it is offered them.
        for edge in [each for each in twin.eligible if each in edges]:
            yield _arrival_step(twin, narrator, arrival, edge)


def _value_step(twin: Twin, narrator: Narrator, position: int, cell: Cell, is_reward: bool) -> Step:
    """Hands one value to the twin, and describes what it did."""
    value, element, is_first = cell
    if is_reward:
        edge, reason = twin.reward(element, value.value)
        role = "reward"
        destination = twin.eligible_name
        style = MarkStyle.ELIGIBLE
    else:
        edge, reason = twin.sample(element, value.value)
        role = "sample"
        destination = "the greedy solution"
        style = MarkStyle.TAKEN
    lead = f"The coin makes it the {role}" if is_first else f"It is the second value, so it is the {role}"
    # A node's id keeps its case at the start of a sentence.
    if reason.split()[0] not in twin.names:
        reason = reason[0].upper() + reason[1:]
    caption = f"{narrator.number(value)} belongs to {narrator.name(element)}. {lead}. {reason}: "
    source = (ROW, Part.CELL, position)
    moves: tuple[MoveAnimation, ...] = ()
    if edge is None:
        style = MarkStyle.FADED
        caption += "it is passed over."
    else:
        caption += f"into {destination}."
        moves = (MoveAnimation(Mark(style, narrator.number(value)), source, (TWIN, Part.EDGE, edge)),)
    marks: Marks = {source: Mark(style, role)}
    marks |= set_marks(narrator, TWIN, twin.greedy, twin.eligible, twin.accepted, edge)
    for end in _ends(twin, element, edge):
        if end not in twin.free:
            marks[TWIN, Part.NODE, end] = Mark(MarkStyle.TAKEN)
    focus = (source, narrator.target(TWIN, element))
    return Step(WALKING, role, caption, marks, focus, moves)


def _arrival_step(twin: Twin, narrator: Narrator, arrival: int, edge: int) -> Step:
    """Accepts an eligible edge if it fits, and describes that."""
    if twin.fits(edge):
        twin.accepted[edge] = twin.eligible[edge]
        line = "accept"
        verdict = "fits: accepted"
        card = narrator.card(arrival, MarkStyle.ACCEPTED, "accepted")
    else:
        line = "arrive"
        verdict = "is blocked"
        card = narrator.card(arrival, MarkStyle.BLOCKED, "blocked")
    marks = set_marks(narrator, TWIN, twin.greedy, twin.eligible, twin.accepted, edge) | card
    caption = f"{twin.instance.edge_labels[edge]} of {twin.eligible_name} arrives, and {verdict}."
    return Step(ARRIVING, line, caption, marks, ((TWIN, Part.EDGE, edge),), arrival=arrival)


def set_marks(
    narrator: Narrator,
    pane: int,
    greedy: Mapping[int, float],
    eligible: Mapping[int, float],
    accepted: Mapping[int, float],
    edge: int | None,
) -> Marks:
    """How an edge looks for the sets that it is in. It can be in both, with its reward and with its sample."""
    if edge is None:
        return {}
    parts = []
    if edge in eligible:
        sign = "✓" if edge in accepted else "r"
        parts.append(f"{sign} {narrator.number(eligible[edge])}")
    if edge in greedy:
        parts.append(f"s {narrator.number(greedy[edge])}")
    style = MarkStyle.TAKEN if edge in greedy else MarkStyle.ELIGIBLE
    marks = {(pane, Part.EDGE, edge): Mark(style, " · ".join(parts))}
    if edge in eligible:
        marks[pane, Part.EDGE_HALO, edge] = Mark(MarkStyle.ELIGIBLE)
    return marks


def _ends(twin: Twin, element: int, edge: int | None) -> tuple[int, ...]:
    if edge is None and twin.instance.element_nodes:
        return ()
    return twin.instance.ends[element if edge is None else edge]
