"""The ledger's cost, an exact answer's time, and how time and memory grow with the graph."""

import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from unittest.mock import patch

import networkx as nx
import numpy as np

from sspi_gui.algorithms.prophets.matching import MatchingProphet
from sspi_gui.algorithms.prophets.prophet import Choice
from sspi_gui.analysis.exact.means import exact_ratio
from sspi_gui.analysis.ledger import measure_ledger
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.sampling import Sampler
from sspi_gui.analysis.simulation import simulate
from sspi_gui.analysis.trace import record_trace
from sspi_gui.files.examples import example_names, load_example
from sspi_gui.model.family_edits import set_parameters
from tests.benchmarks.throughput import rate, scenario_of
from tests.support import graph, staircase


def ledger_cost():
    slowdowns = {}
    for name in example_names():
        scenario = replace(load_example(name), adversary="manual")
        plain = rate(lambda count, s=scenario: simulate(resolve(s), count), 50_000)
        slowdowns[name] = plain / rate(lambda count, s=scenario: measure_ledger(resolve(s), count), 50_000)
    worst = max(slowdowns, key=slowdowns.get)
    yield (
        "Sampling with the ledger on, worst example",
        f"{slowdowns[worst]:.2f}× as slow ({worst})",
        "2×",
        slowdowns[worst] <= 2,
    )


def _cost(edges):
    """Two thousand trials and one recorded run."""
    scenario = scenario_of(nx.gnm_random_graph(edges // 3, edges, seed=1))

    def work(_):
        sampler = Sampler(resolve(scenario))
        for start in range(0, 2_000, 200):
            sampler.problem.adversary.collect(sampler.batch(range(start, start + 200), np.zeros(200)))
        with patch.object(MatchingProphet, "choice", return_value=Choice(0.0, [], [])):
            record_trace(resolve(scenario))

    seconds = 1 / rate(work, 1)
    tracemalloc.start()
    work(1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return np.array([seconds, peak])


def growth():
    # A fresh process for each size, or the allocator's state after earlier work would favour the small one.
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        costs = np.array(list(pool.map(_cost, 3 * (500, 5_000))))
    slower, larger = costs[1::2].min(axis=0) / costs[::2].min(axis=0)
    figure = f"{slower:.1f}× the time, {larger:.1f}× the memory"
    # Sorting ten times as many values takes 13.7 times the comparisons.
    yield (
        "From 500 to 5,000 edges, without the prophet",
        figure,
        "about 10× (n log n: 13.7×)",
        max(slower, larger) <= 13.7,
    )


def exact_answers():
    path = {"ABCDEFGHIJK"[n : n + 2]: 1 for n in range(10)}
    disjoint = {chr(0x100 + 2 * n) + chr(0x101 + 2 * n): "bernoulli(0.5, 2)" for n in range(30)}
    complete = {buyer + item: 1 for buyer in "ABC" for item in "xyz"}
    for name, scenario, target in (
        ("K₄ with pendant edges", replace(load_example("hard-k4-pendants"), adversary="almighty"), 2),
        ("the staircase at n = 4", set_parameters(load_example("staircase"), {"n": "4"}), 3),
        ("a path of ten equal constants", graph(path), 3),
        ("thirty disjoint `bernoulli` edges", graph(disjoint), 3),
        ("a unit K₃,₃ under Algorithm 5", graph(complete, "bipartite", policy="truthful"), 3),
        ("the clique at n = 6", set_parameters(load_example("clique"), {"n": "6"}), 30),
    ):
        seconds = 1 / rate(lambda _, each=scenario: exact_ratio(resolve(each)), 1, repeats=1)
        yield f"Exact answer for {name}", f"{seconds:.2f} s", f"{target} s", seconds < target


def almighty():
    for number, setting, policy in ((1, "matching", "greedy-prices"), (5, "bipartite", "truthful")):
        problem = resolve(staircase(32, setting, policy))
        phase = Sampler(problem).batch(range(2_000), np.zeros(2_000)).phase
        milliseconds = 1_000 / rate(lambda _, each=phase: each.worst(), 2_000, repeats=1)
        is_complete = phase.worst().complete
        figure = f"{milliseconds:.2f} ms a draw, {'all solved' if is_complete else 'cut short'}"
        what = f"The almighty adversary on the staircase at n = 32, Algorithm {number}"
        yield what, figure, "1 ms, all solved", is_complete and milliseconds < 1
