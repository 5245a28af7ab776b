"""A narrower search, over graphs that have a core and a pendant edge at each of its vertices, the hubs.

The prophet takes all pendant edges, whose values lie just below the core's. Only the core changes, and all that it has
to do is price them out and collect little. Free annealing rarely builds such a graph, since half of the pendant edges
gain nothing without the rest.
"""

from itertools import combinations, product
from random import Random

from sspi_gui.analysis.search.candidates import (
    BUYER_BITS,
    FIRST_ITEM,
    UNIT,
    Candidate,
    Space,
    bits_of,
    ranked,
    union,
)
from sspi_gui.analysis.search.moves import PROBABILITY_OF_ANOTHER_MOVE

_MIN_ELEMENTS = 8
_ELEMENTS_PER_HUB = 2.6
_MOVES = ("rewire", "exchange", "one value", "low value", "both", "all")
_MOVE_WEIGHTS = (6, 2, 2, 3, 4, 3)
_NEAR_TIE_GAP = 1e-4


def applies_to(space: Space) -> bool:
    """Whether this search applies: to matchings with enough edges for a core."""
    return space.setting in ("matching", "bipartite") and space.elements >= _MIN_ELEMENTS


def random_candidate(space: Space, random: Random) -> Candidate:
    """A random core with its pendant edges, which come first and have the lowest values of their level."""
    count = _hub_count(space)
    if space.setting.two_sided:
        hubs = [FIRST_ITEM << place if place % 2 else 1 << place for place in range(count)]
        leaves = [(FIRST_ITEM if hub <= BUYER_BITS else 1) << (count + place) for place, hub in enumerate(hubs)]
    else:
        hubs = [FIRST_ITEM << place for place in range(count)]
        leaves = [hub << count for hub in hubs]
    links = [hub | leaf for hub, leaf in zip(hubs, leaves, strict=True)]
    values = [UNIT + place / (2 * count) for place in range(2 * count)]
    choices = _core_links(space, links)
    while len(links) < space.elements:
        links.append(random.choice(choices))
        values += _core_pair(random.uniform(UNIT + 1, UNIT + 2), random)
    return Candidate(tuple(links), ranked(values))


def neighbour(space: Space, candidate: Candidate, random: Random) -> Candidate:
    """The candidate after one random change to its core, or a few. The pendant edges stay as they are."""
    count = _hub_count(space)
    links = list(candidate.links)
    values: list[float] = list(candidate.values)
    choices = _core_links(space, links[:count])
    lowest = UNIT + 2 * count + 0.1
    highest = max(values) + 1
    while True:
        edge, other = random.choices(range(count, len(links)), k=2)
        pair = slice(2 * edge, 2 * edge + 2)
        match random.choices(_MOVES, _MOVE_WEIGHTS)[0]:
            case "rewire":
                links[edge] = random.choice([link for link in choices if link & links[edge]])
            case "exchange":
                links[edge], links[other] = links[other], links[edge]
            case "one value":
                values[2 * edge + random.randrange(2)] = random.uniform(lowest, highest)
            case "low value":
                values[pair] = _core_pair(max(values[pair]), random)
            case move:
                values[pair] = _core_pair(random.uniform(lowest, highest), random)
                if move == "all":
                    links[edge] = random.choice(choices)
        if random.random() > PROBABILITY_OF_ANOTHER_MOVE:
            return Candidate(tuple(links), ranked(values))


def _hub_count(space: Space) -> int:
    """The number of vertices in the core. It is even, since an odd core leaves a vertex unpriced."""
    return 2 * round(space.elements / _ELEMENTS_PER_HUB / 2)


def _core_links(space: Space, pendant_edges: list[int]) -> list[int]:
    """Every edge that the core may have, given the pendant edges."""
    count = len(pendant_edges)
    vertices = union(pendant_edges)
    # The hubs have the first bits of each side, and the leaves come after them.
    first_bits = (1 << count) - 1
    hub_bits = first_bits | (first_bits * FIRST_ITEM)
    hubs = list(bits_of(vertices & hub_bits))
    pairs = product(hubs[: count // 2], hubs[count // 2 :]) if space.setting.two_sided else combinations(hubs, 2)
    return [first | second for first, second in pairs]


def _core_pair(high: float, random: Random) -> list[float]:
    """The two values of a core edge. The low one is right below the high one, or near 0."""
    if random.random() < 0.5:
        return [high, max(high - _NEAR_TIE_GAP, 0.0)]
    return [high, random.random()]
