"""Trials a second of Algorithm 1 with its prophet, against a plain Python and networkx loop."""

import random
import time
from dataclasses import replace
from pathlib import Path

import networkx as nx

import sspi_gui as sspi
from sspi_gui.algorithms.settings import empty_scenario
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.simulation import simulate
from sspi_gui.files.examples import example_names, load_example
from sspi_gui.model.scenario import Edge, Node

ALGORITHM_1_FILE = Path(__file__).parent.parent / "rules" / "algorithm_1.py"


def scenario_of(graph):
    nodes = tuple(Node(str(node)) for node in graph)
    return replace(
        empty_scenario(), nodes=nodes, edges=tuple(Edge(f"{u}-{v}", (str(u), str(v))) for u, v in graph.edges)
    )


def plain_trial(edges, generator):
    samples = {edge: generator.random() for edge in edges}
    rewards = {edge: generator.random() for edge in edges}
    prices = {}
    for u, v in sorted(edges, key=samples.get, reverse=True):
        if u not in prices and v not in prices:
            prices[u] = prices[v] = samples[u, v]
    matched = set()
    value = 0.0
    for u, v in edges:
        if rewards[u, v] > max(prices.get(u, 0), prices.get(v, 0)) and u not in matched and v not in matched:
            matched |= {u, v}
            value += rewards[u, v]
    weighted = nx.Graph()
    weighted.add_weighted_edges_from((u, v, reward) for (u, v), reward in rewards.items())
    return value, sum(weighted.edges[pair]["weight"] for pair in nx.max_weight_matching(weighted))


def rate(work, trials, repeats=3):
    """The best of a few runs, in trials a second."""
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        work(trials)
        seconds.append(time.perf_counter() - started)
    return trials / min(seconds)


def against_plain_python():
    for name, graph, plain_trials, trials, target in (
        ("Petersen graph", nx.petersen_graph(), 1_000, 400_000, 200),
        ("karate club", nx.karate_club_graph(), 150, 30_000, 35),
        ("3,000 edges", nx.gnm_random_graph(1_000, 3_000, seed=1), 1, 60, 60),
    ):
        edges = list(graph.edges)
        generator = random.Random(0)
        scenario = scenario_of(graph)
        # The two sides take turns, since a shared machine's speed drifts within seconds.
        rounds = [
            (
                rate(lambda count, e=edges, g=generator: [plain_trial(e, g) for _ in range(count)], plain_trials, 1),
                rate(lambda count, s=scenario: simulate(resolve(s), count), trials, 1),
            )
            for _ in range(5)
        ]
        plain, ours = map(max, zip(*rounds, strict=True))
        figure = f"{ours / plain:.0f}× ({ours:,.0f} against {plain:,.1f} a second)"
        yield f"Trials against a plain loop, {name}", figure, f"{target}×", ours / plain >= target


def every_policy():
    rates = {}
    for name in example_names():
        example = replace(load_example(name), adversary="manual")
        # A policy without a kernel is measured on its own examples.
        for spec in (each for each in example.setting.policies if each.under({}).kernel or each.name == example.policy):
            scenario = replace(
                example, policy=spec.name, options=example.options if spec.name == example.policy else ()
            )
            rates[f"{spec.name} on {name}"] = rate(
                lambda count, s=scenario: simulate(resolve(s), count), 20_000, repeats=2
            )
    slowest = min(rates, key=rates.get)
    figure = f"{rates[slowest]:,.0f} ({slowest})"
    yield "Trials a second, slowest policy on any example", figure, "20,000", rates[slowest] >= 20_000


def own_policy():
    graph = nx.petersen_graph()
    edges = list(graph.edges)
    generator = random.Random(0)
    scenario = sspi.from_networkx(graph)
    rounds = [
        (
            rate(lambda count: [plain_trial(edges, generator) for _ in range(count)], 1_000, 1),
            rate(lambda count: sspi.simulate(scenario, policy=ALGORITHM_1_FILE, trials=count), 10_000, 1),
        )
        for _ in range(5)
    ]
    plain, ours = map(max, zip(*rounds, strict=True))
    figure = f"{ours / plain:.1f}× ({ours:,.0f} against {plain:,.1f} a second)"
    yield "The same with Algorithm 1 as a user's file, Petersen graph", figure, "5×", ours / plain >= 5


def several_samples():
    measured = rate(lambda count: sspi.simulate("half-price", options={"sample_count": 10}, trials=count), 20_000)
    yield "Trials a second with ten samples, on half-price", f"{measured:,.0f}", "20,000", measured >= 20_000
