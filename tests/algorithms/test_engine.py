"""What the engine gives a policy, and what it refuses."""

import math
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sspi_gui as sspi
from sspi_gui.algorithms.randomness import SeededRandomness
from sspi_gui.analysis.ledger import measure_ledger
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.trace import record_trace
from sspi_gui.files.policy_file import policy_template
from sspi_gui.files.scenario_file import scenario_to_json
from sspi_gui.model.edits import change
from sspi_gui.model.scenario import Ref
from tests import brute
from tests.support import POLICIES, by_definition, every_kernel, every_spec, graph, scenarios

TRIANGLE = graph({"AB": 1, "BC": 1, "AC": 1})


def chooser(choose, **attributes):
    return type("Rule", (sspi.Policy,), {"choose": choose, **attributes})


def take_all(self, rewards, accepted, arrived):
    return list(rewards)


def played(scenario, choose, **attributes):
    return record_trace(by_definition(scenario, chooser(choose, **attributes)))


@pytest.mark.parametrize(
    ("setting", "words"),
    [("matching", "“BC” arrives: it takes “BC”, but B is taken"), ("graphic", "“AC” arrives.*close a cycle")],
)
@pytest.mark.parametrize("arguments", [{}, {"exact": True}, {"adversary": "manual", "trials": 1}])
def test_taking_a_whole_triangle_names_the_policy_the_arrival_and_the_constraint(setting, words, arguments):
    source = scenario_to_json(graph({"AB": 1, "BC": 1, "AC": 1}, setting))
    with pytest.raises(sspi.InputError, match=f"^Rule, when {words}.*constraint of the setting {setting}"):
        sspi.simulate(source, policy=chooser(take_all), **arguments)


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (["BC"], "“BC”, which is not on offer. This arrival offers AB"),
        ([["AB"]], "not on offer"),
        (["AB", "AB"], "twice"),
        ("AB", "must return a list"),
        (True, "must return a list"),
    ],
)
def test_a_wrong_answer_names_its_arrival(answer, words):
    with pytest.raises(sspi.PolicyError, match=f"when “AB” arrives.*{words}"):
        played(TRIANGLE, lambda *_: answer)


def test_a_buyers_total_is_capped_at_its_budget():
    scenario = change(graph({"Ax": 3, "Ay": 4, "Bz": 2}, "auction"), [Ref("node", "A")], budget=5.0)
    assert played(scenario, take_all).as_json()["value"] == 7


def test_a_transversal_edge_fixes_its_item_and_a_buyer_does_not():
    scenario = graph({"Ax": 1, "Ay": 1, "Bx": 1}, "transversal")
    assert played(scenario, take_all).as_json()["accepted"] == ["A", "B"]
    with pytest.raises(sspi.PolicyError, match="no item is left"):
        played(scenario, lambda self, rewards, *_: ["Ax"] if "A" in rewards else ["B"])


def test_a_policy_is_told_the_problem_and_who_has_arrived():
    seen = {}

    def choose(self, rewards, accepted, arrived):
        problem = self.problem
        seen[tuple(rewards)] = accepted, arrived
        seen["problem"] = problem.nodes, problem.ends["xB"], problem.budgets["A"], problem.order
        seen["values"] = (
            problem.distribution("Ax").mean,
            problem.optimum({"Ax": 2, "xB": 5}),
            problem.coefficients["Ax"],
        )
        return [] if arrived else list(rewards)

    played(graph({"Ax": "uniform(0, 4)", "xB": 1}, "bipartite", order=["B"]), choose)
    assert seen == {
        ("xB",): (set(), set()),
        ("Ax",): ({"xB"}, {"B"}),
        "problem": (("A", "B", "x"), ("B", "x"), math.inf, ("B", "A")),
        "values": (2, 5, 1),
    }


def test_setup_runs_once_unless_the_policy_reads_an_order_that_changes():
    for reads, expected in ((False, 1), (True, 2)):
        calls = []
        definition = chooser(lambda *_: [], setup=lambda self, c=calls, r=reads: c.append(r and self.problem.order))
        policy = by_definition(TRIANGLE, definition).bind()
        for order in ((0, 1, 2), (2, 1, 0), (0, 1, 2)):
            policy.run(lambda engine: None, order)
        assert len(calls) == expected


@pytest.mark.parametrize("setting", sorted({each.setting for each in POLICIES}))
@given(data=st.data())
def test_is_feasible_equals_brute_force_in_any_order_of_questions(setting, data):
    scenario = data.draw(scenarios(setting, "first-come"))
    view = resolve(scenario).bind().run(lambda engine: engine.view, None)
    for ids in data.draw(st.permutations(list(brute.subsets(view.elements))))[:20]:
        assert view.is_feasible(ids) == brute.is_feasible(scenario, ids, {})


@every_kernel
@given(data=st.data())
def test_the_engine_adds_fractions_as_it_does_floats(spec, data):
    scenario = data.draw(scenarios(spec.setting, spec.policy))
    size = len(scenario.elements)
    numbers = [Fraction(each, 64) for each in data.draw(st.permutations(range(1, 2 * size + 1)))]

    def total(engine, kind):
        values = list(map(kind, numbers))
        engine.prepare([values[:size]], SeededRandomness(0, range(1)))
        return engine.total(values[size:], order)

    order = tuple(range(len(scenario.arrivals)))
    policy = resolve(scenario).bind()
    exact = policy.run(lambda engine: total(engine, Fraction), order)
    assert not isinstance(exact, float)
    assert exact == policy.run(lambda engine: total(engine, float), order)


def test_a_policy_that_changes_itself_in_choose_is_refused():
    def choose(self, rewards, accepted, arrived):
        is_first = not self.seen
        self.seen.append(rewards)
        return list(rewards) if is_first else []

    with pytest.raises(sspi.PolicyError, match="choose must change nothing"):
        played(TRIANGLE, choose, prepare=lambda self, samples: setattr(self, "seen", []))


def test_coins_are_for_prepare_alone():
    with pytest.raises(sspi.PolicyError, match=r"test_engine.py, line \d+.*for use in prepare"):
        played(TRIANGLE, lambda self, rewards, *_: list(rewards) if self.random.coin() else [])


def test_a_guarantee_brings_no_other_policys_proof():
    problem = by_definition(TRIANGLE, chooser(lambda *_: [], guarantee=3))
    _, link = measure_ledger(problem, 10).links
    assert (link.factor, link.source, link.explanation) == (3, "", "")


def test_what_a_policy_prepares_feeds_the_trace():
    attributes = {"prices": {"A": 0.5, "BC": math.inf}, "greedy": ["AC"], "blocks": [["AB", "BC"]], "watched": {"AC"}}
    trace = played(TRIANGLE, lambda self, rewards, *_: rewards.keys() & {"AB"}, payment=lambda *_: 0.25, **attributes)
    data = trace.as_json()
    assert (data["prices"], data["greedy"], data["watched"]) == ({"A": 0.5, "BC": None}, ["AC"], ["AC"])
    assert (data["blocks"], data["payments"]) == ([{"elements": ["AB", "BC"], "price": 1}], {"AB": 0.25})
    assert [step.caption.partition(". ")[2] for step in trace.timeline.steps if step.arrival >= 0] == [
        "The policy accepts it. It pays 0.25.",
        "It does not beat its price, ∞: refused.",
        "It was only watched: refused.",
    ]


@pytest.mark.parametrize(
    "attributes", [{"prices": [1]}, {"prices": {"Z": 1}}, {"prices": {"A": "x"}}, {"greedy": 3}, {"blocks": [["Z"]]}]
)
def test_an_attribute_of_the_wrong_form_is_named(attributes):
    with pytest.raises(sspi.PolicyError, match=f"“{next(iter(attributes))}”"):
        played(TRIANGLE, lambda *_: [], **attributes)


@every_spec
@given(data=st.data())
def test_default_captions_describe_any_policy_in_any_setting(spec, data):
    scenario = data.draw(scenarios(spec.setting, spec.policy))
    own = record_trace(by_definition(scenario))
    assert own.result.accepted == record_trace(resolve(scenario)).result.accepted
    assert [step.arrival for step in own.timeline.steps if step.arrival >= 0] == (
        own.order if scenario.elements else []
    )


@pytest.mark.parametrize("setting", sorted({each.setting for each in POLICIES}))
@given(data=st.data())
def test_the_template_runs_in_every_setting(setting, data):
    module = {}
    exec(policy_template(), module)
    scenario = replace(data.draw(scenarios(setting, "first-come")), adversary="almighty")
    trace = record_trace(by_definition(scenario, module["OwnSample"])).as_json()
    assert brute.is_feasible(scenario, trace["accepted"], {})
    assert all(trace["rewards"][name] >= trace["samples"][name] for name in trace["accepted"])


def test_a_misspelling_is_pointed_at():
    with pytest.raises(sspi.PolicyError, match="Did you mean “is_feasible”"):
        played(TRIANGLE, lambda self, *_: self.problem.is_feasable([]))
    with pytest.raises(sspi.PolicyError, match="Should “prepair” be “prepare”"):
        played(TRIANGLE, lambda self, *_: self.prices, prepair=lambda self, samples: None)
