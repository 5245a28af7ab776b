"""Instances that rest on rare large values, and how often sampling covers their exact ratios."""

from dataclasses import replace
from typing import NamedTuple

from sspi_gui.analysis.exact.means import exact_ratio
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.simulation import simulate
from sspi_gui.files.scenario_file import scenario_from_json

SETTINGS = ("single-choice", "matching", "auction")


class Coverage(NamedTuple):
    covered: int
    unsettled: int
    # The widest interval, as a fraction of the exact ratio.
    width: float


def single_choice(values, **keys):
    nodes = [{"id": name, "value": value} for name, value in values.items()]
    return scenario_from_json({"format": 1, "setting": "single-choice", "nodes": nodes, "edges": [], **keys})


def with_jackpots(setting, probability, count):
    """A constant 1, then ``count`` unequal jackpots that add about as much to the prophet's mean, then a coin."""
    jackpots = [f"bernoulli({probability}, {round((10 + n) / (10 * count * probability))})" for n in range(count)]
    values = ["1", *jackpots, "bernoulli(0.5, 0.5)"]
    if setting == "single-choice":
        return single_choice({f"e{n:02}": value for n, value in enumerate(values)})
    # Paths of three edges. In an auction their vertices are buyers and items in turn.
    ends = [(f"v{n // 3}-{n % 3}", f"v{n // 3}-{n % 3 + 1}") for n in range(len(values))]
    nodes = [{"id": name} for name in sorted({name for pair in ends for name in pair})]
    if setting == "auction":
        buyer = {"side": "buyer", "budget": 2 / probability}
        nodes = [node | (buyer if node["id"][-1] in "02" else {"side": "item"}) for node in nodes]
    edges = [{"id": f"e{n:02}", "ends": list(ends[n]), "value": value} for n, value in enumerate(values)]
    return scenario_from_json({"format": 1, "setting": setting, "nodes": nodes, "edges": edges})


def coverage(scenario, seeds, trials=10_000):
    truth = exact_ratio(resolve(scenario)).ratio
    estimates = [simulate(resolve(replace(scenario, seed=seed)), trials) for seed in range(seeds)]
    intervals = [each.interval for each in estimates]
    return Coverage(
        sum(low <= truth <= high for low, high in intervals),
        sum(each.unsettled for each in estimates),
        max(high - low for low, high in intervals) / truth,
    )
