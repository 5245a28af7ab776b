"""Automatic positions for a family: the copies of each rule form a row or a ring, whatever their number."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from statistics import fmean
from typing import Literal

from sspi_gui.model.numbers import exact_text
from sspi_gui.model.rule import Rule
from sspi_gui.model.rule_updates import rules_at_ends, with_rules
from sspi_gui.model.scenario import Scenario

Shape = Literal["Column", "Row", "Rings"]

_COLUMN_DISTANCE = 0.8
# Between two columns whose edges cross, and whose labels so need more room.
_WIDE_COLUMN_DISTANCE = 1.2
_COLUMN_HEIGHT = 2.0


def has_repeated_nodes(scenario: Scenario) -> bool:
    """Whether some rule makes copies of a node."""
    return any(rule.kind == "node" and rule.repeat for rule in scenario.rules)


def has_position(rule: Rule) -> bool:
    """Whether a node's rule says where its copies are."""
    return bool(rule.row or rule.ring is not None or (rule.x is not None and rule.y is not None))


def arranged_family(scenario: Scenario, *, in_rings: bool | None = None, keep: bool = False) -> Scenario:
    """Lays the rules out in columns, or in rings, with neighbours side by side.

    Rings are the default if the copies of some rule are joined to each other.
    With ``keep``, rules that have a position keep it, and the others stand to their right.
    """
    neighbours = _neighbours(scenario)
    joined = [number for number, others in neighbours.items() if number in others]
    kept = {number for number in neighbours if keep and has_position(scenario.rules[number])}
    if in_rings is None:
        in_rings = bool(joined) and not scenario.setting.two_sided
    levels = _levels(neighbours, joined if in_rings else _far_ends(neighbours))
    if not in_rings and any(0 in level for level in levels[(len(levels) + 1) // 2 :]):
        # The first rule belongs on the left.
        levels.reverse()
    levels = [free for level in levels if (free := [number for number in level if number not in kept])]
    left = max((node.x for node in scenario.nodes if kept and node.x is not None), default=-_COLUMN_DISTANCE)
    left += _COLUMN_DISTANCE
    rules = list(scenario.rules)
    if in_rings:
        repeated = [number for level in levels for number in level if rules[number].repeat]
        centre = left + 1 if kept else 0
        for ring, number in enumerate(repeated, start=1):
            rules[number] = _at(rules[number], centre, 0, ring=_radius(ring, len(repeated)))
        levels = [plain for level in levels if (plain := [number for number in level if number not in repeated])]
        left = centre + 1 + _COLUMN_DISTANCE
        if repeated and not joined and [len(level) for level in levels] == [1]:
            # The hub of a star.
            left = centre
    crossing = _with_crossing_edges(scenario)
    for level in levels:
        height = _COLUMN_HEIGHT / len(level)
        for place, number in enumerate(level):
            middle = (place + 0.5) * height - _COLUMN_HEIGHT / 2
            row = (0.0, round(height * (1 if len(level) == 1 else 0.7), 4)) if rules[number].repeat else None
            rules[number] = _at(rules[number], left, middle, row=row)
        is_wide = any(ends.intersection(level) for ends in crossing)
        crossing = [ends for ends in crossing if ends.isdisjoint(level)]
        left += _WIDE_COLUMN_DISTANCE if is_wide else _COLUMN_DISTANCE
    return with_rules(scenario, rules)


def suggested_shape(scenario: Scenario, part: Collection[int]) -> Shape:
    """A column or a row for the copies of some node rules, whichever runs across their edges. Rings stay rings."""
    if any(scenario.rules[number].ring is not None for number in part):
        return "Rings"
    places = {node.id: (node.x or 0, node.y or 0) for node in scenario.nodes}
    chosen = {node.id for node in scenario.nodes if node.origin and node.origin.rule in part}
    lines = [[places[end] for end in edge.ends] for edge in scenario.edges if chosen.intersection(edge.ends)]
    width, height = (sum(abs(start[axis] - end[axis]) for start, end in lines) for axis in (0, 1))
    return "Row" if height > width else "Column"


def shaped(
    scenario: Scenario, rules: Sequence[Rule], part: Collection[int], shape: Shape, inner: Collection[int] = ()
) -> list[Rule]:
    """The rules, with the copies of those in ``part`` spread around where their nodes are in the scenario.

    The rules in ``inner`` get the innermost rings.
    """
    middles = {}
    for number in part:
        nodes = [node for node in scenario.nodes if node.origin and node.origin.rule == number]
        middles[number] = (fmean(node.x or 0 for node in nodes), fmean(node.y or 0 for node in nodes))
    xs = [node.x or 0 for node in scenario.nodes]
    ys = [node.y or 0 for node in scenario.nodes]
    size = round(max(max(xs) - min(xs), max(ys) - min(ys)), 4) or _COLUMN_HEIGHT
    result = list(rules)
    if shape != "Rings":
        axis = 1 if shape == "Column" else 0
        along = [middle[axis] for middle in middles.values()]
        # Long enough that four copies of the part do not overlap.
        length = round(max(size, 4.5 * (max(along) - min(along))), 4)
        for number, middle in middles.items():
            result[number] = _at(rules[number], *middle, row=(0.0, length) if axis else (length, 0.0))
        return result
    others = [node for node in scenario.nodes if node.origin and node.origin.rule not in part]
    if len(others) == 1:
        centre = (others[0].x or 0, others[0].y or 0)
    elif others:
        centre = (max(node.x or 0 for node in others) + 1.2 * size, fmean(ys))
    else:
        centre = (fmean(xs), fmean(ys))
    neighbours = _neighbours(scenario)
    starts = [*inner, *sorted(neighbours, key=lambda number: number in part)]
    outwards = [number for level in _levels(neighbours, starts) for number in level if number in part]
    for ring, number in enumerate(outwards, start=1):
        result[number] = _at(rules[number], *centre, ring=round(0.8 * size * _radius(ring, len(part)), 4))
    return result


def _radius(ring: int, count: int) -> float:
    return round((ring + 0.3) / (count + 0.3), 4)


def _with_crossing_edges(scenario: Scenario) -> list[set[int | None]]:
    """The pairs of node rules that a rule with several indices joins."""
    ends_of = rules_at_ends(scenario.rules)
    return [set(ends) for number, ends in ends_of.items() if (scenario.rules[number].repeat or "").count("=") > 1]


def _at(rule: Rule, x: float, y: float, row: tuple[float, float] | None = None, ring: float | None = None) -> Rule:
    return replace(rule, x=exact_text(round(x, 4)), y=exact_text(round(y, 4)), row=row, ring=ring)


def _neighbours(scenario: Scenario) -> dict[int, set[int]]:
    """For each node rule, the rules that an edge joins it to."""
    neighbours: dict[int, set[int]] = {at: set() for at, rule in enumerate(scenario.rules) if rule.kind == "node"}
    for first, second in rules_at_ends(scenario.rules).values():
        if first is not None and second is not None:
            neighbours[first].add(second)
            neighbours[second].add(first)
    return neighbours


def _levels(neighbours: dict[int, set[int]], starts: list[int]) -> list[list[int]]:
    """The rules by their distance from the first start. Each further component follows, from its own start."""
    levels: list[list[int]] = []
    seen: set[int] = set()
    for start in [*starts, *neighbours]:
        level = [] if start in seen else [start]
        while level:
            seen.update(level)
            levels.append(level)
            level = sorted({other for number in level for other in neighbours[number]} - seen)
    return levels


def _far_ends(neighbours: dict[int, set[int]]) -> list[int]:
    """The rules, those with the fewest neighbours first."""
    return sorted(neighbours, key=lambda number: len(neighbours[number] - {number}))
