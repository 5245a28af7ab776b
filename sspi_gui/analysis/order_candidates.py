"""The fixed orders that a search tries: all that can differ, or those one move away."""

from collections.abc import Callable, Iterator

Order = tuple[int, ...]
# Whether the order of two arrivals may matter.
Interfere = Callable[[int, int], bool]

_MAX_ARRIVALS = 12
# Some prefixes lead to no order, so there may be this many times more of them.
_PREFIXES_AN_ORDER = 8


def distinct_orders(start: Order, interfere: Interfere, max_count: int) -> list[Order] | None:
    """All orders, ``start`` first, or None if there are over ``max_count``.

    Orders count as one if swapping neighbours that do not interfere turns one into the other.
    Each is given in its lexicographic normal form (Anisimov and Knuth, 1979), by the positions in ``start``.

    >>> distinct_orders((0, 1, 2), lambda first, second: abs(first - second) == 1, 10)
    [(0, 1, 2), (0, 2, 1), (1, 0, 2), (2, 1, 0)]
    """
    if len(start) > _MAX_ARRIVALS:
        return None
    interferes = [[interfere(first, second) for second in start] for first in start]

    def may_follow(prefix: Order, position: int) -> bool:
        for earlier in reversed(prefix):
            if interferes[position][earlier]:
                return True
            if earlier > position:
                return False
        return True

    prefixes: list[Order] = [()]
    for _ in start:
        prefixes = [
            (*prefix, position)
            for prefix in prefixes
            for position in range(len(start))
            if position not in prefix and may_follow(prefix, position)
        ]
        if len(prefixes) > _PREFIXES_AN_ORDER * max_count:
            return None
    if len(prefixes) > max_count:
        return None
    return [tuple(start[position] for position in prefix) for prefix in prefixes]


def moves_of(order: Order, moved: int, interfere: Interfere) -> Iterator[Order]:
    """The orders in which one arrival has just passed another that it interferes with."""
    origin = order.index(moved)
    rest = order[:origin] + order[origin + 1 :]
    for position, other in enumerate(rest):
        if interfere(moved, other):
            slot = position if position < origin else position + 1
            yield (*rest[:slot], moved, *rest[slot:])
