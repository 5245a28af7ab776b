"""The walk that all twins share: down the 2m values, with a coin at each element's first."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.algorithms.twins.rules import Twin
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.draws import Draw
from sspi_gui.model.steps import ROW, Line, Mark, Marks, MarkStyle, MoveAnimation, Part, Pseudocode, Step

TWIN, ONLINE_RUN = range(2)
SORTING, WALKING, ARRIVING = range(3)


class Cell(NamedTuple):
    value: Drawn
    element: int
    is_first: bool


def cells_and_coins(draw: Draw) -> tuple[list[Cell], list[bool]]:
    """The draw as the twin sees it: all values in a row, and for each element whether the larger is its reward."""
    pairs = list(zip(draw.samples, draw.rewards, strict=True))
    cells = [Cell(value, element, value == max(pair)) for element, pair in enumerate(pairs) for value in pair]
    return sorted(cells, reverse=True), [reward > sample for sample, reward in pairs]


def pseudocode_of(twin: Twin, online_title: str) -> Pseudocode:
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
    instance = twin.instance
    for position, (value, element, is_first) in enumerate(cells):
        is_reward = heads[element] == is_first
        edge, reason = (twin.reward if is_reward else twin.sample)(element, value.value)
        role, home = ("reward", twin.eligible_name) if is_reward else ("sample", "the greedy solution")
        lead = f"The coin makes it the {role}" if is_first else f"It is the second value, so it is the {role}"
        verdict = (
            f"{reason[0].upper()}{reason[1:]}: " if reason.split()[0] not in instance.node_index else f"{reason}: "
        )
        caption = f"{narrator.number(value)} belongs to {narrator.name(element)}. {lead}. {verdict}"
        style = MarkStyle.FADED if edge is None else MarkStyle.ELIGIBLE if is_reward else MarkStyle.TAKEN
        cell = (ROW, Part.CELL, position)
        marks = {cell: Mark(style, role)} | set_marks(narrator, TWIN, twin.greedy, twin.eligible, twin.accepted, edge)
        marks |= {
            (TWIN, Part.NODE, end): Mark(MarkStyle.TAKEN) for end in _ends(twin, element, edge) if end not in twin.free
        }
        moves = (
            () if edge is None else (MoveAnimation(Mark(style, narrator.number(value)), cell, (TWIN, Part.EDGE, edge)),)
        )
        focus = cell, narrator.target(TWIN, element)
        yield Step(
            WALKING, role, caption + ("it is passed over." if edge is None else f"into {home}."), marks, focus, moves
        )
    for arrival in order:
        edges = instance.incident[instance.buyers[arrival]] if instance.setting.two_sided else [arrival]
        # A buyer's edges entered E′ largest first, which is also the order in which it is offered them.
        for edge in [each for each in twin.eligible if each in edges]:
            if fits := twin.fits(edge):
                twin.accepted[edge] = twin.eligible[edge]
            marks = set_marks(narrator, TWIN, twin.greedy, twin.eligible, twin.accepted, edge)
            marks |= (
                narrator.card(arrival, MarkStyle.ACCEPTED, "accepted")
                if fits
                else narrator.card(arrival, MarkStyle.BLOCKED, "blocked")
            )
            verdict = "fits: accepted" if fits else "is blocked"
            caption = f"{instance.edge_ids[edge]} of {twin.eligible_name} arrives, and {verdict}."
            yield Step(
                ARRIVING, "accept" if fits else "arrive", caption, marks, ((TWIN, Part.EDGE, edge),), arrival=arrival
            )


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
    parts = [f"{'✓' if edge in accepted else 'r'} {narrator.number(eligible[edge])}"] if edge in eligible else []
    parts += [f"s {narrator.number(greedy[edge])}"] if edge in greedy else []
    marks = {
        (pane, Part.EDGE, edge): Mark(MarkStyle.TAKEN if edge in greedy else MarkStyle.ELIGIBLE, " · ".join(parts))
    }
    return marks | ({(pane, Part.EDGE_HALO, edge): Mark(MarkStyle.ELIGIBLE)} if edge in eligible else {})


def _ends(twin: Twin, element: int, edge: int | None) -> tuple[int, ...]:
    if edge is None and twin.instance.element_nodes:
        return ()
    return twin.instance.ends[element if edge is None else edge]
