"""Automatic positions for a family: the copies of each rule form a row or a ring, whatever their number."""

from dataclasses import replace

from sspi_gui.model.numbers import exact_text
from sspi_gui.model.rule import Rule
from sspi_gui.model.rule_updates import with_rules
from sspi_gui.model.scenario import Scenario

_COLUMN_DISTANCE = 0.8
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
    levels = [free for level in levels if (free := [number for number in level if number not in kept])]
    left = max((node.x for node in scenario.nodes if kept and node.x is not None), default=-_COLUMN_DISTANCE)
    left += _COLUMN_DISTANCE
    rules = list(scenario.rules)
    if in_rings:
        repeated = [number for level in levels for number in level if rules[number].repeat]
        centre = left + 1 if kept else 0
        for ring, number in enumerate(repeated, start=1):
            rules[number] = _at(rules[number], centre, 0, ring=round((ring + 0.3) / (len(repeated) + 0.3), 4))
        levels = [plain for level in levels if (plain := [number for number in level if number not in repeated])]
        left = centre + 1 + _COLUMN_DISTANCE
    for column, level in enumerate(levels):
        height = _COLUMN_HEIGHT / len(level)
        for place, number in enumerate(level):
            middle = (place + 0.5) * height - _COLUMN_HEIGHT / 2
            row = (0.0, round(height * (1 if len(level) == 1 else 0.7), 4)) if rules[number].repeat else None
            rules[number] = _at(rules[number], left + column * _COLUMN_DISTANCE, middle, row=row)
    return with_rules(scenario, rules)


def _at(rule: Rule, x: float, y: float, row: tuple[float, float] | None = None, ring: float | None = None) -> Rule:
    return replace(rule, x=exact_text(round(x, 4)), y=exact_text(round(y, 4)), row=row, ring=ring)


def _neighbours(scenario: Scenario) -> dict[int, set[int]]:
    """For each node rule, the rules that an edge joins it to."""
    neighbours: dict[int, set[int]] = {at: set() for at, rule in enumerate(scenario.rules) if rule.kind == "node"}
    rule_of = {node.id: node.origin.rule for node in scenario.nodes if node.origin}
    for first, second in (edge.ends for edge in scenario.edges):
        neighbours[rule_of[first]].add(rule_of[second])
        neighbours[rule_of[second]].add(rule_of[first])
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
