"""A narrower search, over graphs with a fringe: a core, and a pendant edge at each of its vertices.

The prophet takes all pendant edges, which lie a hair below the core's. Only the core changes, and all that it has to
do is price them out and collect little. Free annealing rarely builds such a graph, since half a fringe gains nothing.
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

_FEWEST_ELEMENTS = 8
_ELEMENTS_A_HUB = 2.6


def suits(space: Space) -> bool:
    return space.setting in ("matching", "bipartite") and space.elements >= _FEWEST_ELEMENTS


def random_candidate(space: Space, random: Random) -> Candidate:
    """The fringe comes first, and has the lowest values of its level."""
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
    count = _hub_count(space)
    links = list(candidate.links)
    values = list[float](candidate.values)
    choices = _core_links(space, links[:count])
    lowest = UNIT + 2 * count + 0.1
    highest = max(values) + 1
    while True:
        edge, other = random.choices(range(count, len(links)), k=2)
        pair = slice(2 * edge, 2 * edge + 2)
        match random.choices(("rewire", "exchange", "one value", "low value", "both", "all"), (6, 2, 2, 3, 4, 3))[0]:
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
                links[edge] = random.choice(choices) if move == "all" else links[edge]
        if random.random() > PROBABILITY_OF_ANOTHER_MOVE:
            return Candidate(tuple(links), ranked(values))


def _hub_count(space: Space) -> int:
    """Even, since an odd core leaves a vertex unpriced."""
    return 2 * round(space.elements / _ELEMENTS_A_HUB / 2)


def _core_links(space: Space, fringe: list[int]) -> list[int]:
    count = len(fringe)
    vertices = union(fringe)
    hubs = list(bits_of(vertices & ((1 << count) - 1) * (1 + FIRST_ITEM)))
    pairs = product(hubs[: count // 2], hubs[count // 2 :]) if space.setting.two_sided else combinations(hubs, 2)
    return [first | second for first, second in pairs]


def _core_pair(high: float, random: Random) -> list[float]:
    """The low value is right below the high one, or near 0."""
    return [high, max(high - 1e-4, 0.0) if random.random() < 0.5 else random.random()]
