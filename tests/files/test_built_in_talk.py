"""Each live stop of the built-in talk shows what its headline claims."""

from itertools import pairwise

import pytest

import sspi_gui as sspi
from sspi_gui.analysis.ledger import measure_ledger
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.trace import record_trace
from sspi_gui.files.scenario_file import scenario_to_json
from sspi_gui.files.talk_file import built_in_talk, guided_tour
from sspi_gui.render.slide_check import talk_flaws


def stop_about(words):
    (stop,) = [each for each in built_in_talk().stops if words in each.headline]
    return stop


def source_of(words):
    return scenario_to_json(stop_about(words).scenario)


@pytest.mark.parametrize(
    ("headline", "phrases"),
    [
        ("single choice", ["becomes the threshold", "refused", "accepted"]),
        ("can block two", ["B is taken", "C is taken"]),
        ("sets the prices", ["becomes the price"]),
        ("beats both prices", ["accepted", "refused", "blocked"]),
        ("Algorithm 3: buyers", ["its best edge", "no second choice"]),
        ("Algorithm 5", ["worth more, but leaves less"]),
        ("Algorithm 6", ["the first item whose prices it beats"]),
        ("Algorithm 7", ["accepted", "budget"]),
        ("cut into blocks", ["accepted", "was first"]),
    ],
)
def test_the_steps_that_are_shown_make_the_point(headline, phrases):
    stop = stop_about(headline)
    steps = record_trace(resolve(stop.scenario)).timeline.steps
    shown = " ".join(steps[at].caption for at in stop.steps(len(steps)))
    assert [phrase for phrase in phrases if phrase not in shown] == []


def test_the_order_matters():
    own, worst = (sspi.simulate(source_of("order matters"), adversary=each) for each in ("manual", "almighty"))
    assert worst.interval[0] > 1.5 * own.interval[1]


def test_a_safe_edge_is_on_show_and_the_links_lose_less_than_they_may():
    assert record_trace(resolve(stop_about("safe edge").scenario)).counted_in("safe")
    terms = measure_ledger(resolve(stop_about("links lose").scenario), 2_000).as_json()
    assert all(above["mean"] < 0.8 * term["factor"] * term["mean"] for above, term in pairwise(terms))


def test_greedy_prices_fail_where_the_partition_does_not():
    source = source_of("fail on forests")
    ratios = [sspi.simulate(source, policy=each, parameters={"n": 6}).interval for each in (None, "partition")]
    assert ratios[1][1] < 4 < ratios[0][0]


def test_the_staircase_prices_out_and_climbs():
    shares = sspi.simulate(source_of("prices out"), exact=True, breakdown=True).breakdown.values()
    assert sum(each["algorithm"] for each in shares if each["optimum"]) < 0.1 * sum(each["optimum"] for each in shares)
    ratios = [sspi.simulate(source_of("climbs"), parameters={"n": n}, trials=2_000).ratio for n in (1, 4, 16)]
    assert 3.5 < ratios[0] < ratios[1] < 7 < ratios[2] < 8


def test_each_kind_of_knowledge_lowers_the_ratio():
    policies = ("first-come", "greedy-prices", "optimal-online")
    ratios = [sspi.simulate(source_of("knowledge"), policy=each, trials=3_000).ratio for each in policies]
    assert ratios[0] > 1.3 * ratios[1] > 1.3**2 * ratios[2]


def test_the_tour_has_five_stops_that_fit_and_its_advice_works():
    tour = guided_tour()
    assert (len(tour.stops), talk_flaws(tour)) == (5, [])
    source = scenario_to_json(tour.stops[1].scenario)
    moved = source | {"order": ["CE", *(each for each in source["order"] if each != "CE")]}
    assert ("CE" in sspi.trace(source).accepted, "CE" in sspi.trace(moved).accepted) == (False, True)
    assert sspi.simulate(moved).interval[1] < sspi.simulate(source).interval[0]
