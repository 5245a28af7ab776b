"""Turns the search's best candidate into a scenario that people can read."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from sspi_gui.analysis.exact.means import exact_ratio
from sspi_gui.analysis.search.candidates import STEP, TOP_LEVEL, UNIT, Candidate, Space, bits_of, level_of, ranked
from sspi_gui.analysis.search.drawing import drawn
from sspi_gui.analysis.search.epsilon import in_epsilon
from sspi_gui.analysis.search.scenarios import scenario_of
from sspi_gui.analysis.search.scoring import has_batch_scorer, ratios
from sspi_gui.model.distributions.constant import Constant
from sspi_gui.model.edits import change_each
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import counted
from sspi_gui.model.scenario import Scenario

# The fractions of the ratio that simpler pairs, and then rounder numbers, may cost.
_LOSS_TO_SIMPLICITY = 0.0003
_LOSS_TO_ROUNDING = 0.002


def simplified_scenario(space: Space, candidate: Candidate) -> tuple[Scenario, float]:
    """A simpler, rounder form of the candidate as a drawn scenario in ε, and its exact ratio.

    Raises InputError if it has too many cases.
    """
    # Simplifying scores many variants, which only the batch scorers do quickly enough.
    if has_batch_scorer(space):
        candidate = _simplified(space, candidate)
    candidate = _rounded(space, candidate)
    plain = drawn(scenario_of(space, candidate))
    with_pairs = in_epsilon(plain)
    scenario = in_epsilon(_with_constants(plain)) if has_batch_scorer(space) else with_pairs
    ratio = exact_ratio(space.resolve(scenario)).ratio or 0.0
    # A tie-breaking offset can decide a utility or a budget.
    if scenario != with_pairs and ratio < ratios(space, [candidate])[0] * (1 - _LOSS_TO_ROUNDING):
        scenario = with_pairs
        ratio = exact_ratio(space.resolve(with_pairs)).ratio or 0.0
    size = counted(len(candidate.links), space.setting.element_noun)
    title = f"{space.resolve(scenario).policy_title}: a hard instance with {size}"
    notes = "Found by search."
    if Instance.of(scenario).is_pointwise:
        notes += " A coin makes one value of a pair its sample, the other its reward."
    return replace(scenario, title=title, notes=notes), ratio


def _simplified(space: Space, candidate: Candidate) -> Candidate:
    """Drops the elements and edges that add nothing, and moves low values up to their high one or down to 0."""
    needed = ratios(space, [candidate])[0] * (1 - _LOSS_TO_SIMPLICITY)
    for element in reversed(range(len(candidate.links))):
        candidate = _first_reaching(space, _variants(candidate, element), needed) or candidate
    if space.setting.elements == "edges":
        return _in_order(candidate, candidate.links)
    for buyer, items in enumerate(candidate.links):
        for item in bits_of(items):
            links = (*candidate.links[:buyer], candidate.links[buyer] ^ item, *candidate.links[buyer + 1 :])
            if links[buyer] and ratios(space, [candidate._replace(links=links)])[0] >= needed:
                candidate = candidate._replace(links=links)
    return _in_order(candidate, [-max(candidate.pair(buyer)) for buyer in range(len(candidate.links))])


def _in_order(candidate: Candidate, keys: Sequence[int]) -> Candidate:
    order = sorted(range(len(keys)), key=keys.__getitem__)
    values = tuple(value for element in order for value in candidate.pair(element))
    return Candidate(tuple(candidate.links[element] for element in order), values, candidate.budgets)


def _variants(candidate: Candidate, element: int) -> Iterator[Candidate]:
    """Yields the candidate with one element dropped or simplified, the simplest first."""
    links, values, budgets = candidate
    before = values[: 2 * element]
    after = values[2 * element + 2 :]
    high = max(candidate.pair(element))
    if len(links) > 1:
        yield Candidate(links[:element] + links[element + 1 :], ranked(before + after), budgets)
    for low in (high - 0.5, 0.0):
        yield Candidate(links, ranked([*before, low, high, *after]), budgets)


def _rounded(space: Space, candidate: Candidate) -> Candidate:
    """The same order of values, on the roundest levels that keep the ratio."""
    needed = ratios(space, [candidate])[0] * (1 - _LOSS_TO_ROUNDING)
    uses = Counter(level_of(value) for value in candidate.values if value > STEP)
    variants: dict[Candidate, None] = {}
    for commonest, _ in uses.most_common(1):
        for grid in (UNIT, UNIT // 2, UNIT // 10, STEP):
            for scale in (UNIT / commonest, 2 * UNIT / commonest, 5 * UNIT / commonest, 1):
                levels = {level: round(level * scale / grid) * grid for level in uses}
                if max(levels.values()) <= TOP_LEVEL:
                    variants[_moved(candidate, levels, scale)] = None
    return _first_reaching(space, variants, needed) or candidate


def _first_reaching(space: Space, variants: Iterable[Candidate], needed: float) -> Candidate | None:
    """The first variant whose ratio is at least ``needed``."""
    for variant in variants:
        if ratios(space, [variant])[0] >= needed:
            return variant
    return None


def _moved(candidate: Candidate, levels: Mapping[int, int], scale: float) -> Candidate:
    values = [levels.get(level_of(value), 0) + value / (TOP_LEVEL + STEP) for value in candidate.values]
    budgets = (round(level_of(budget) * scale / STEP) * STEP + budget % STEP for budget in candidate.budgets)
    return Candidate(candidate.links, ranked(values), tuple(budgets))


def _with_constants(scenario: Scenario) -> Scenario:
    """Turns each pair with no value between its two into a constant, whose tie then acts as its coin."""
    pairs = {element.ref: element.distribution.parameters for element in scenario.elements}
    highs = {ref: high for ref, (low, high) in pairs.items() if round((high - low) * UNIT) == 1}
    return change_each(scenario, {ref: {"distribution": Constant((high,))} for ref, high in highs.items()})
