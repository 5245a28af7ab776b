"""Optimal solutions in integers of any size, for exact answers. Each takes the positive values alone, by element."""

import math
from collections.abc import Mapping, Sequence

from sspi_gui.model.errors import InputError
from sspi_gui.model.instance import Instance

# rustworkx adds a few weights in 128 bits.
_MAX_BITS_FOR_RUSTWORKX = 120
_MAX_ALLOCATION_STEPS = 300_000


def heaviest_matching(instance: Instance, values: Mapping[int, int]) -> list[int]:
    """The edges of a maximum-weight matching."""
    heaviest: dict[frozenset[int], int] = {}
    for edge in sorted(values, key=values.__getitem__):
        heaviest[frozenset(instance.ends[edge])] = edge
    if len(heaviest) <= 1:
        return list(heaviest.values())
    weighted = [(*instance.ends[edge], values[edge]) for edge in heaviest.values()]
    if max(values.values()).bit_length() <= _MAX_BITS_FOR_RUSTWORKX:
        import rustworkx

        graph: rustworkx.PyGraph[None, int] = rustworkx.PyGraph()
        graph.extend_from_weighted_edge_list(weighted)
        pairs = rustworkx.max_weight_matching(graph, weight_fn=int)
    else:
        import networkx

        pairs = networkx.max_weight_matching(networkx.Graph((u, v, {"weight": weight}) for u, v, weight in weighted))
    return sorted(heaviest[frozenset(pair)] for pair in pairs)


def best_allocation(instance: Instance, values: Mapping[int, int], budgets: Sequence[int | None]) -> list[int]:
    """The edges of an allocation with the largest sum of min(budget, bundle value), by branch and bound.

    Raises InputError if that takes too long.
    """
    bids: dict[int, list[int]] = {}
    for edge in sorted(values, key=values.__getitem__, reverse=True):
        bids.setdefault(instance.ends[edge][1], []).append(edge)
    items = list(bids.values())
    # The most that the items from each position on could add.
    remaining = [0] * (len(items) + 1)
    for position in reversed(range(len(items))):
        remaining[position] = remaining[position + 1] + values[items[position][0]]
    buyers = {instance.ends[edge][0] for edge in values}
    full = {buyer: remaining[0] if (budget := budgets[buyer]) is None else budget for buyer in buyers}
    best_total: float = -math.inf
    best: tuple[int, ...] = ()
    stack: list[tuple[int, int, dict[int, int], tuple[int, ...]]] = [(0, 0, full, ())]
    for _ in range(_MAX_ALLOCATION_STEPS):
        if not stack:
            return sorted(best)
        position, total, left, sold = stack.pop()
        if total + min(remaining[position], sum(left.values())) <= best_total:
            continue
        if position == len(items):
            best_total = total
            best = sold
            continue
        gains = sorted((min(values[edge], left[instance.ends[edge][0]]), -edge) for edge in items[position])
        if gains[-1][0] == 0:
            stack.append((position + 1, total, left, sold))
        for gain, negated in gains:
            if gain:
                buyer, _item = instance.ends[-negated]
                stack.append((position + 1, total + gain, {**left, buyer: left[buyer] - gain}, (*sold, -negated)))
    raise InputError(f"Too many cases for an exact answer: the prophet’s allocations of {len(items)} items.")
