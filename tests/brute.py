"""Feasibility and optima straight from the definitions, with none of the program's algorithms."""

from collections import Counter
from itertools import chain, combinations

import networkx as nx
import numpy as np


def subsets(names):
    return chain.from_iterable(combinations(names, size) for size in range(len(names) + 1))


def buyer_of(scenario, edge_id):
    ends = next(edge.ends for edge in scenario.edges if edge.id == edge_id)
    return next(node.id for node in scenario.nodes if node.id in ends and node.side == "buyer")


def components(scenario, edges):
    graph = nx.MultiGraph([edge.ends for edge in edges])
    graph.add_nodes_from(node.id for node in scenario.nodes)
    return nx.number_connected_components(graph)


def bundles(scenario, chosen, rewards):
    """Each buyer's total with its budget."""
    for node in scenario.arrivals:
        total = sum(rewards[edge] for edge in chosen if buyer_of(scenario, edge) == node.id)
        yield total, np.inf if node.budget is None else node.budget


def is_feasible(scenario, chosen, rewards):
    edges = [edge for edge in scenario.edges if edge.id in chosen]
    degrees = Counter(end for edge in edges for end in edge.ends)
    items = [node.id for node in scenario.nodes if node.side == "item"]
    match scenario.setting:
        case "matching" | "bipartite":
            return max(degrees.values(), default=0) <= 1
        case "auction":
            within = not rewards or all(total <= limit + 1e-9 for total, limit in bundles(scenario, chosen, rewards))
            return within and all(degrees[item] <= 1 for item in items)
        case "single-choice":
            return len(chosen) <= 1
        case "graphic":
            return components(scenario, edges) == len(scenario.nodes) - len(edges)
        case "cographic":
            rest = [edge for edge in scenario.edges if edge not in edges]
            return components(scenario, rest) == components(scenario, scenario.edges)
        case "transversal":
            graph = nx.Graph([edge.ends for edge in scenario.edges if set(edge.ends) & set(chosen)])
            return len(nx.max_weight_matching(graph)) == len(chosen)
    matrix = [[sum(e.coefficient for e in scenario.edges if set(e.ends) == {b, i}) for b in chosen] for i in items]
    return not chosen or np.linalg.matrix_rank(np.array(matrix, dtype=float)) == len(chosen)


def optimum(scenario, rewards):
    feasible = [chosen for chosen in subsets(list(rewards)) if is_feasible(scenario, chosen, {})]
    if scenario.setting == "auction":
        return max(sum(map(min, bundles(scenario, chosen, rewards))) for chosen in feasible)
    return max(sum(rewards[name] for name in chosen) for chosen in feasible)
