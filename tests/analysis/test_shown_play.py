"""A family's shown draw. The oracle is the same instance written in decimals, at an ε that floats can show."""

import json
import pickle
import random
import re
from fractions import Fraction

import pytest

import sspi_gui as sspi
from sspi_gui.algorithms.captions.number_labels import NumberLabels
from sspi_gui.algorithms.prophets import exact
from sspi_gui.algorithms.settings import SETTINGS
from sspi_gui.analysis.adversary_game import Round
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.trace import record_trace
from sspi_gui.analysis.twin_trace import record_twin
from sspi_gui.files.scenario_file import scenario_from_json
from sspi_gui.model.expression import Quantity
from sspi_gui.model.symbolic import Symbolic
from tests.support import KNOW_DISTRIBUTIONS

# Those that know the distributions work out their means in floats, which do not see a tiny ε.
POLICIES = [
    (name, spec.name)
    for name, setting in SETTINGS.items()
    for spec in setting.policies
    if spec.name not in KNOW_DISTRIBUTIONS
]
TWINS = [(name, spec.name) for name, setting in SETTINGS.items() for spec in setting.policies if spec.twin]


def family(setting, policy, seed, eps, *, in_decimals=False, adversary="manual"):
    """Three buyers and three items, with values and budgets that tie unless ε is seen."""
    rng = random.Random(seed)

    def number(*wholes):
        whole = rng.choice(wholes)
        multiple = rng.randint(-2, 2)
        return round(whole + multiple * float(eps), 9) if in_decimals else f"{whole} + {multiple}*eps"

    def value():
        return f"empirical({number(1)}, {number(1, 2)}, {number(1, 2)})"

    buyers = [{"id": name, "side": "buyer", "value": value(), "budget": number(2, 3)} for name in "abc"]
    items = [{"id": name, "side": "item", "value": value()} for name in "xyz"]
    edges = [{"ends": [buyer, item], "value": value()} for buyer in "abc" for item in "xyz" if rng.random() < 0.7]
    data = {"format": 2, "setting": setting, "policy": policy, "seed": seed, "adversary": adversary}
    data |= {"parameters": {} if in_decimals else {"eps": eps}, "nodes": buyers + items, "edges": edges}
    return resolve(scenario_from_json(data))


def candidates(*values, eps="1e-30", **keys):
    nodes = [{"id": f"c{at}", "value": value} for at, value in enumerate(values)]
    return {"format": 2, "setting": "single-choice", "parameters": {"eps": eps}, "nodes": nodes, **keys}


def captions(trace):
    return [step.caption for step in trace.timeline.steps]


def at_a_thousandth(number):
    formula = number.formula if isinstance(number, Symbolic) else number
    return float(formula.at(Fraction(1, 1000)) if hasattr(formula, "at") else formula)


@pytest.mark.parametrize(("setting", "policy"), POLICIES)
def test_a_tiny_epsilon_plays_as_decimals_do(setting, policy):
    for seed in range(12):
        tiny = record_trace(family(setting, policy, seed, "1e-30"))
        plain = record_trace(family(setting, policy, seed, "0.001", in_decimals=True))
        assert tiny.result.accepted == plain.result.accepted
        assert tiny.result.greedy == plain.result.greedy
        assert at_a_thousandth(tiny.result.value) == pytest.approx(plain.result.value, abs=1e-9)
        assert at_a_thousandth(tiny.optimum) == pytest.approx(plain.optimum, abs=1e-9)
        assert ["tie" in each for each in captions(tiny)] == ["tie" in each for each in captions(plain)]
        assert captions(tiny) == captions(record_trace(family(setting, policy, seed, "0.001")))


@pytest.mark.parametrize(("setting", "policy"), POLICIES)
def test_the_almighty_adversary_sees_a_tiny_epsilon(setting, policy):
    for seed in range(6):
        tiny = record_trace(family(setting, policy, seed, "1e-30", adversary="almighty"))
        plain = record_trace(family(setting, policy, seed, "0.001", in_decimals=True, adversary="almighty"))
        assert at_a_thousandth(tiny.result.value) == pytest.approx(plain.result.value, abs=1e-9)


@pytest.mark.parametrize(("setting", "policy"), TWINS)
def test_the_twin_builds_the_same_sets_at_a_tiny_epsilon(setting, policy):
    for seed in range(12):
        tiny = record_twin(family(setting, policy, seed, "1e-30"))
        assert "exactly the sets" in captions(tiny)[-1]
        assert all(re.fullmatch(r"[123]( [+−] 2?ε)?", entry.label) for entry in tiny.row)


def test_no_mark_shows_a_rounded_number():
    for setting, policy in POLICIES:
        for step in record_trace(family(setting, policy, 1, "1e-30")).timeline.steps:
            if (policy, step.line) == ("sample-and-price", "coins"):
                # These name its irrational probability, and no value.
                continue
            marks = [*step.marks.values(), *(step.transient_marks or {}).values()]
            assert not re.search(r"\d\.\d|e-\d", " ".join([step.caption, *(mark.text for mark in marks)]))


def test_values_compare_at_the_scenarios_own_epsilon():
    assert "choice: 20" in sspi.trace(candidates("1/eps", 20, eps="1/10")).captions[-1]
    assert "choice: 1/ε" in sspi.trace(candidates("1/eps", 20, eps="1/100")).captions[-1]


def test_a_pin_gets_no_formula_from_its_float():
    data = candidates("1 + eps", eps="1/10")
    data["nodes"][0]["reward"] = 1.1
    text = str(sspi.trace(data))
    assert "largest sample, 1 + ε," in text
    assert "arrives with reward 1.1." in text


def test_another_parameter_keeps_all_its_digits():
    data = candidates("1 + d", 1) | {"parameters": {"d": "1e-20"}}
    assert "largest sample, 1.00000000000000000001," in str(sspi.trace(data))


def test_copies_have_subscripts_in_captions_but_not_in_json():
    data = candidates() | {"nodes": [{"for": "i = 9..10", "id": "b{i}", "value": "1 + i*eps"}], "policy": "first-come"}
    run = sspi.trace(data)
    assert "b₉ arrives with reward 1 + 9ε" in str(run)
    assert run.captions[-1].endswith("1 + 10ε against the algorithm’s 1 + 9ε.")
    assert json.loads(json.dumps(run.as_json()))["accepted"] == ["b9"]
    assert {type(number) for number in (run.value, run.optimum, *run.rewards.values())} == {float}


def test_a_users_policy_gets_floats_and_all_its_sample_sets():
    class Mean(sspi.Policy):
        sample_count = 2

        def prepare(self, samples):
            assert all(isinstance(sample, float) for sample in samples.values())
            self.prices = {name: sum(each[name] for each in self.sample_sets) / 4 for name in samples}

        def choose(self, rewards, accepted, arrived):
            return [name for name, reward in rewards.items() if reward > self.prices[name]]

    assert "1/2 + 2ε for c0" in str(sspi.trace(candidates("1 + 4eps"), policy=Mean))


def test_the_game_tells_a_worse_order_by_epsilon():
    problem = resolve(scenario_from_json(candidates("1 + eps", "1", policy="first-come")))
    assert "to 1 + ε; the worst possible is 1." in captions(Round(0, ("c0", "c1")).record(problem))[-1]
    assert "to 1, the worst possible." in captions(Round(0, ("c1", "c0")).record(problem))[-1]


def test_a_prophet_that_had_to_round_says_so(monkeypatch):
    monkeypatch.setattr(exact, "_MAX_ALLOCATION_STEPS", 0)
    trace = record_trace(family("auction", "first-come", 0, "1e-30"))
    assert "only up to rounding" in captions(trace)[-1]
    assert trace.optimum >= trace.result.value


def test_a_trace_keeps_its_formulas_on_the_way_from_the_worker():
    trace = record_trace(family("auction", "first-come", 0, "1e-30"))
    received = pickle.loads(pickle.dumps(trace))
    assert [each.value.formula for each in received.draw.rewards] == [each.value.formula for each in trace.draw.rewards]


def labels_of(*texts, eps=Fraction(1, 1000)):
    quantities = [Quantity.of(text, {"eps": eps}) for text in texts]
    numbers = [Symbolic(quantity.value, quantity.formula) for quantity in quantities]
    return list(map(NumberLabels(numbers, eps), numbers))


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("1/(1 - eps)", "1/(1 − ε)"),
        ("(1 - eps)^5", "1 − 5ε + …"),
        ("(1 + eps)^4/eps", "1/ε + 4 + 6ε + …"),
        ("0.123456789 + 2eps", "0.123 + 2ε"),
        ("1/3", "1/3"),
    ],
)
def test_a_long_formula_shows_its_leading_terms(text, label):
    assert labels_of(text) == [label]


def test_leading_terms_give_way_to_the_value_when_epsilon_is_large():
    assert labels_of("(1 + eps)^9", eps=1) == ["≈512"]


def test_formulas_that_begin_alike_are_written_out():
    assert labels_of("1 + eps + eps^2 + eps^3 + eps^4", "1 + eps + eps^2 + eps^3 + eps^5") == [
        "1 + ε + ε² + ε³ + ε⁴",
        "1 + ε + ε² + ε³ + ε⁵",
    ]
