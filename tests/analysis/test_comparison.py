from dataclasses import replace

import pytest

import sspi_gui as sspi
from sspi_gui.algorithms.user_policy import PolicyClass
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.comparison import compare_policies
from sspi_gui.analysis.jobs import last_result
from sspi_gui.analysis.problem import resolve
from sspi_gui.render.comparison_chart import footnotes, policy_bars


def problem_of(value, **changes):
    nodes = [{"id": name, "value": value} for name in "ab"]
    scenario = sspi.load({"format": 1, "setting": "single-choice", "nodes": nodes}).opened.scenario
    return resolve(replace(scenario, **changes))


class AboveTheMean(sspi.Policy):
    def choose(self, rewards, accepted, arrived):
        return [each for each in rewards if not accepted and rewards[each] > self.problem.distribution(each).mean]


def test_policies_are_ranked_by_what_they_know():
    result = last_result(compare_policies(DrawCache(), problem_of("bernoulli(0.5, 1)"), [PolicyClass.of(AboveTheMean)]))
    assert (result.ranked[0].policy, result.ranked[0].knowledge) == ("first-come", "nothing")
    informed = [entry.title for entry in result.ranked if entry.knowledge == "distributions"]
    assert informed == ["Balanced prices", "Optimal online", "AboveTheMean"]
    assert [entry.title for entry in result.ranked[-3:]] == informed


def test_another_adversary_costs_a_guarantee_and_leaves_out_the_open_policy():
    problem = problem_of("bernoulli(0.5, 1)", policy="optimal-online", adversary="increasing")
    result = last_result(compare_policies(DrawCache(), problem))
    remarks = {bar.name: bar.remarks[0] for bar in policy_bars(result)}
    assert "Optimal online" not in remarks
    assert remarks["Balanced prices"] == "no guarantee"
    assert remarks[result.entries[0].title] == "guarantee 2"
    assert footnotes(result)[-1].startswith("Left out: Optimal online must know the order")


def test_quick_policies_finish_before_slow_ones_start():
    results = filter(None, compare_policies(DrawCache(), problem_of("uniform(0, 1)")))
    first = next(each for each in results if any(e.estimate for e in each.entries if e.knowledge == "distributions"))
    assert {entry.estimate.trials for entry in first.entries if entry.knowledge != "distributions"} == {20_000}
    assert "Balanced prices*" in [bar.name for bar in policy_bars(first)]
    assert footnotes(first)[0].startswith("* The prices are estimates")
    assert first.ranked[0].estimate.ratio == pytest.approx((2 / 3) / (1 / 2), rel=0.02)
