"""Turns the search's best candidate into a scenario that people can read."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from sspi_gui.algorithms.table import find_row
from sspi_gui.analysis.search.candidates import STEP, TOP_LEVEL, UNIT, Candidate, Space, level_of, ranked
from sspi_gui.analysis.search.scenarios import scenario_of
from sspi_gui.analysis.search.scoring import ratios
from sspi_gui.model.layout import placed
from sspi_gui.model.numbers import counted
from sspi_gui.model.scenario import Scenario

# The share of the ratio that rounder numbers may cost.
_AFFORDABLE_LOSS = 0.002


def tidy_scenario(space: Space, candidate: Candidate) -> Scenario:
    scenario = placed(scenario_of(space, rounded(space, candidate)))
    size = counted(len(candidate.links), space.shape.element_noun)
    return replace(
        scenario,
        title=f"{find_row(space.setting, space.policy).title}: a hard instance with {size}",
        notes="Found by search. A coin makes one value of each pair the sample, and the other the reward.",
    )


def rounded(space: Space, candidate: Candidate) -> Candidate:
    """The same order of values, on the roundest levels that keep the ratio."""
    needed = ratios(space, [candidate])[0] * (1 - _AFFORDABLE_LOSS)
    uses = Counter(level_of(value) for value in candidate.values if value > STEP)
    if not uses:
        return candidate
    commonest = uses.most_common(1)[0][0]
    for grid in (UNIT, UNIT // 2, UNIT // 10, STEP):
        for scale in (UNIT / commonest, 2 * UNIT / commonest, 5 * UNIT / commonest, 1):
            levels = {level: round(level * scale / grid) * grid for level in uses}
            if max(levels.values()) <= TOP_LEVEL:
                simpler = _moved(candidate, levels, scale)
                if ratios(space, [simpler])[0] >= needed:
                    return simpler
    return candidate


def _moved(candidate: Candidate, levels: Mapping[int, int], scale: float) -> Candidate:
    values = [levels.get(level_of(value), 0) + value / (TOP_LEVEL + STEP) for value in candidate.values]
    budgets = (round(level_of(budget) * scale / STEP) * STEP + budget % STEP for budget in candidate.budgets)
    return Candidate(candidate.links, ranked(values), tuple(budgets))
