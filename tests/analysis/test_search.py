"""The search for hard instances, and the examples that it found."""

import itertools
import pickle
import re
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from itertools import combinations
from math import dist
from multiprocessing import get_context
from random import Random

import pytest

from sspi_gui.algorithms.bound_policy import PolicyChoice
from sspi_gui.algorithms.settings import SETTINGS, empty_scenario
from sspi_gui.analysis.exact.means import exact_ratio
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.search import pendant_search
from sspi_gui.analysis.search.annealing import Population
from sspi_gui.analysis.search.candidates import (
    FIRST_ITEM,
    MAX_ELEMENTS,
    UNIT,
    Candidate,
    Space,
    random_candidate,
    ranked,
    union,
)
from sspi_gui.analysis.search.epsilon import in_epsilon
from sspi_gui.analysis.search.hunt import Quest, hunt
from sspi_gui.analysis.search.moves import neighbour
from sspi_gui.analysis.search.scenarios import candidate_of, coefficients_of, scenario_of
from sspi_gui.analysis.search.scoring import has_batch_scorer, ratios
from sspi_gui.analysis.search.simplify import simplified_scenario
from sspi_gui.files.examples import load_example
from sspi_gui.model.errors import InputError
from sspi_gui.model.family_edits import set_parameters
from sspi_gui.model.validation import validated
from tests.support import POLICIES


def space_of(setting, policy, *more):
    return Space(SETTINGS[setting], PolicyChoice(policy), *more)


SEARCHED = [(each.setting, each.policy) for each in POLICIES if each.faces("almighty") == "almighty"]
BATCH_SCORED = [each for each in SEARCHED if has_batch_scorer(space_of(*each, 1))]
# A quest this short ends after its first round, however slow the machine.
INSTANT = 1e-9
HARD_RATIOS = {
    "staircase": 6144 / 1163,
    "clique": 3.996 * 1540 / 1231,
    "hard-matching": 6.0862,
    "hard-one-try": 6.3896,
    "hard-truthful": 6.0809,
    "hard-transversal": 6.9931,
    "hard-auction": 7.9898,
    "path-of-constants": 3.996,
    "hard-k4-pendants": 3.996 * 1540 / 1231,
    "long-shot": 2,
}


def wandered(space, count, first=random_candidate, step=neighbour):
    random = Random(0)
    candidates = []
    for moves in range(count):
        candidate = first(space, random)
        for _ in range(2 * moves):
            candidate = step(space, candidate, random)
        candidates.append(candidate)
    return candidates


def annealed(space, steps, seed="0", start=None):
    population = Population(space, seed, start)
    for _ in range(steps):
        population.step()
    return population


def check(found):
    scenario = validated(found.scenario)
    assert scenario.adversary == "almighty"
    assert scenario.title
    assert found.ratio == exact_ratio(resolve(scenario)).ratio
    assert all(dist((one.x, one.y), (other.x, other.y)) > 0.05 for one, other in combinations(scenario.nodes, 2))
    assert pickle.loads(pickle.dumps(found)) == found


@pytest.mark.parametrize("size", [1, 3, 8])
@pytest.mark.parametrize(("setting", "policy"), BATCH_SCORED)
def test_stacked_scores_are_the_exact_ratios(setting, policy, size):
    space = space_of(setting, policy, size)
    candidates = wandered(space, 25)
    for candidate, ratio in zip(candidates, ratios(space, candidates), strict=True):
        exact = exact_ratio(resolve(validated(scenario_of(space, candidate))))
        # The prophet is spared the coins of pairs that nearly tie.
        assert ratio * exact.algorithm == pytest.approx(exact.optimum, abs=2 * size / UNIT)


@pytest.mark.parametrize("setting", ["matching", "bipartite"])
def test_a_fringe_survives_its_moves(setting):
    space = space_of(setting, "greedy-prices", 10)
    for candidate in wandered(space, 8, pendant_search.random_candidate, pendant_search.neighbour):
        scenario = validated(scenario_of(space, candidate))
        ends = [end for edge in scenario.edges for end in edge.ends]
        assert all(min(map(ends.count, edge.ends)) == 1 for edge in scenario.edges[:4])
        assert exact_ratio(resolve(scenario)).optimum == pytest.approx(4, rel=0.002)


@pytest.mark.parametrize(("setting", "policy"), SEARCHED)
def test_every_policy_can_be_searched(setting, policy):
    space = space_of(setting, policy, 3)
    assert annealed(space, 6).best_ratio >= 1
    for candidate in wandered(space, 12):
        validated(scenario_of(space, candidate))
    *_, found = hunt(Quest(setting, policy, 3, INSTANT))
    check(found)
    assert (found.scenario.setting, found.scenario.policy, found.finished, found.share) == (setting, policy, True, 1)


def test_annealing_finds_sixteen_thirds_and_tidying_keeps_it():
    space = space_of("matching", "greedy-prices", 6)
    population = Population(space, "0")
    while population.best_ratio < 5.3 and population.scored < 300_000:
        population.step()
    scenario, ratio = simplified_scenario(space, population.best)
    assert 5.3 < ratio < 16 / 3
    assert scenario.parameters == (("eps", "1/10000"),)
    texts = [rule.value for rule in scenario.rules if rule.kind == "edge"]
    number = r"(1 \+ )?\d*eps"
    assert all(re.fullmatch(rf"{number}|pair\({number}, {number}\)", text) for text in texts)
    smaller = set_parameters(scenario, {"eps": "1e-9"})
    assert exact_ratio(resolve(smaller)).ratio == pytest.approx(16 / 3, rel=1e-6)


@pytest.mark.parametrize(("setting", "policy"), SEARCHED)
def test_writing_in_epsilon_changes_no_number(setting, policy):
    def numbers(scenario):
        return [each.distribution.parameters for each in scenario.elements], [node.budget for node in scenario.nodes]

    space = space_of(setting, policy, 5)
    for candidate in wandered(space, 12):
        plain = scenario_of(space, candidate)
        assert numbers(in_epsilon(plain)) == numbers(plain)


def test_a_budget_is_written_from_its_nearest_level():
    candidate = Candidate((1 | FIRST_ITEM,), (1, 15_002), (19_999,))
    rules = in_epsilon(scenario_of(space_of("auction", "greedy-prices", 1), candidate)).rules
    assert (rules[0].budget, rules[-1].value) == ("2 - eps", "pair(eps, 1.5 + 2eps)")


def test_a_result_comes_back_as_a_start_with_the_same_numbers():
    space = space_of("auction", "greedy-prices", 6)
    for candidate in wandered(space, 12):
        if max(candidate.values) >= UNIT:
            found = in_epsilon(scenario_of(space, candidate))
            again = candidate_of(found, Random(0))
            assert sorted(again.values) == sorted(candidate.values)
            assert ratios(space, [again]) == pytest.approx(ratios(space, [candidate]))


def test_a_seed_fixes_the_course():
    space = space_of("bipartite", "truthful", 5)
    assert annealed(space, 10).best == annealed(space, 10).best != annealed(space, 10, "1").best


def test_reports_only_improve_and_only_the_last_is_finished():
    reports = list(hunt(Quest("matching", "greedy-prices", 5, 0.6)))
    assert [each.finished for each in reports] == [False] * (len(reports) - 1) + [True]
    for figures in zip(*((each.ratio, each.share, each.candidates) for each in reports), strict=True):
        assert list(figures) == sorted(figures)


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, lambda jobs: ProcessPoolExecutor(jobs, get_context("spawn"))])
def test_any_executor_will_do_and_closing_stops_it(pool):
    with pool(2) as executor:
        *_, found = hunt(Quest("bipartite", "greedy-prices", 4, INSTANT), executor, 2)
        check(found)
        endless = hunt(Quest("matching", "greedy-prices", 4, 1e6), executor, 2)
        assert not next(endless).finished
        endless.close()


@pytest.mark.parametrize("name", ["order-matters", "budgets", "item-order", "sparse-columns", "long-shot"])
def test_a_start_lends_its_graph(name):
    start = load_example(name)
    space = space_of(start.setting, start.policy, len(start.elements), coefficients_of(start))
    scenario = scenario_of(space, candidate_of(start, Random(0)))
    assert [edge.coefficient for edge in scenario.edges] == [edge.coefficient for edge in start.edges]
    for one, other in combinations(zip(start.edges, scenario.edges, strict=True), 2):
        assert len({*one[0].ends, *other[0].ends}) == len({*one[1].ends, *other[1].ends})
    check(next(hunt(Quest(start.setting, start.policy, 1, INSTANT, start=start))))


@pytest.mark.parametrize(
    "name", ["path-of-constants", "hard-matching", "hard-transversal", "hard-auction", "staircase"]
)
def test_a_hard_start_stays_hard(name):
    start = load_example(name)
    *_, found = hunt(Quest(start.setting, start.policy, len(start.elements), INSTANT, start=start))
    assert found.ratio > HARD_RATIOS[name] - 0.02


def test_a_small_start_grows_and_an_empty_one_is_ignored():
    space = space_of("matching", "greedy-prices", 6)
    assert len(annealed(space, 1, start=load_example("path-of-constants")).best.links) == 6
    check(next(hunt(Quest("matching", "greedy-prices", 3, INSTANT, start=empty_scenario()))))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"elements": MAX_ELEMENTS + 1}, f"1 to {MAX_ELEMENTS} edges"),
        ({"elements": 0}, "not 0"),
        ({"policy": "greedy"}, "Unknown policy"),
        ({"setting": "matchings"}, "Unknown setting"),
        ({"seconds": 0}, "seconds"),
        ({"seconds": float("nan")}, "seconds"),
        ({"policy": "secretary", "elements": MAX_ELEMENTS}, "too many cases"),
    ],
)
def test_impossible_quests_are_refused(changes, words):
    with pytest.raises(InputError, match=words):
        list(hunt(replace(Quest("matching", "greedy-prices", 4, INSTANT), **changes)))


@pytest.mark.parametrize("name", HARD_RATIOS)
def test_the_hard_examples_have_their_ratios(name):
    scenario = load_example(name)
    assert exact_ratio(resolve(scenario)).ratio == pytest.approx(HARD_RATIOS[name], abs=1e-4)


@pytest.mark.parametrize("size", range(1, 9))
def test_the_transversal_family_approaches_its_guarantee(size):
    shared = [FIRST_ITEM << item for item in range(size)]
    menus = [union(shared) | item << size for item in shared] + shared
    crowd = [value for rank in range(size) for value in (10_090 - rank, 10_060 - 3 * rank)]
    priced_out = [value for rank in range(size) for value in (10_059 - 3 * rank, 10_058 - 3 * rank)]
    candidate = Candidate(tuple(menus), ranked(crowd + priced_out))
    ratio = exact_ratio(resolve(scenario_of(space_of("transversal", "greedy-prices", 2 * size), candidate))).ratio
    assert ratio == pytest.approx(8 * size / (size + 1), rel=0.002)


def test_the_course_of_a_search_without_a_batch_scorer_ignores_the_clock(monkeypatch):
    space = space_of("graphic", "partition", 4)
    expected = annealed(space, 15)
    hours = itertools.count(step=3_600)
    monkeypatch.setattr("time.monotonic", lambda: next(hours))
    monkeypatch.setattr("time.perf_counter", lambda: next(hours))
    slow = annealed(space, 15)
    assert (slow.best, slow.best_ratio) == (expected.best, expected.best_ratio)
