"""The orders of one outcome's tied draws, merged wherever the policy cannot tell them apart."""

import math
from collections.abc import Hashable
from itertools import groupby

from sspi_gui.algorithms.kernels.walks import BITS, REWARD, SAMPLE, Walk
from sspi_gui.model.errors import InputError
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import many

# A draw is numbered as its element if it is a sample, and that plus the number of elements if a reward.
DrawOrder = tuple[int, ...]
# The closed draws, the walk's memory, and as bits the options that were taken or became eligible.
State = tuple[int, Hashable, int]
# A state, and the rewards whose order among themselves still matters.
MergeKey = tuple[State, DrawOrder]

# What a state costs to keep, against one draw tried on it.
_STEPS_PER_STATE = 5
_NO_WAY: tuple[float, DrawOrder] = (0.0, ())


class TieBreaker:
    """Enumerates the ways to break an outcome's ties that a policy can tell apart.

    ``ranks_rewards`` says that the order of the eligible rewards matters.
    ``sorts_arrivals`` says that the adversary sorts the arrivals by reward.
    ``every_tie`` also breaks the ties that change which elements are taken, but not their total.
    ``steps`` is the work of the last call, which may not pass ``max_steps``.
    """

    def __init__(
        self, instance: Instance, *, ranks_rewards: bool, sorts_arrivals: bool, max_steps: int, every_tie: bool = False
    ) -> None:
        self._every_tie = every_tie
        self._size = len(instance.elements)
        self._max_steps = max_steps
        self._ranks_rewards = ranks_rewards
        self._sorts_arrivals = sorts_arrivals
        self._arrival_of = {
            self._size + each: arrival
            for arrival, elements in enumerate(instance.elements_of_arrival)
            for each in elements
        }
        # A buyer is sorted by its largest reward, eligible or not.
        self._siblings: dict[int, set[int]] = {}
        if sorts_arrivals and not instance.setting.elements_arrive_alone:
            for elements in instance.elements_of_arrival:
                rewards = {self._size + element for element in elements}
                self._siblings |= dict.fromkeys(rewards, rewards)
        self.steps = 0

    def orders(self, values: list[float], walk: Walk) -> list[tuple[float, DrawOrder]]:
        """The distinguishable ways to break the ties: a probability, and the draws that mattered, largest first.

        The draws left out have no effect when put last among their equals.
        """
        self.steps = 0
        descending = sorted(range(len(values)), key=values.__getitem__, reverse=True)
        groups = [(value, tuple(group)) for value, group in groupby(descending, values.__getitem__)]
        ways: dict[MergeKey, tuple[float, DrawOrder]] = {
            ((walk.closed_at_start, walk.memory_at_start, 0), ()): (1.0, ())
        }
        unseen = len(values)
        for value, group in groups:
            unseen -= len(group)
            # Samples of 0 price nothing that a positive reward would notice.
            if value > 0 or max(group) >= self._size or self._every_tie:
                ways = self._break_group(group, value, walk, ways)
            # Ways seldom merge again, so each will have to meet every draw that is still to come.
            if self.steps + _STEPS_PER_STATE * unseen * (len(ways) - 1) > self._max_steps:
                orders = math.prod(math.factorial(len(each)) for _, each in groups)
                raise InputError(f"Too many cases: the tied values have {many(orders)} orders, and too few end alike.")
        return list(ways.values())

    def _break_group(
        self, group: DrawOrder, value: float, walk: Walk, ways: dict[MergeKey, tuple[float, DrawOrder]]
    ) -> dict[MergeKey, tuple[float, DrawOrder]]:
        """Extends each way by the orders of one group of tied draws.

        Each draw that can still have an effect is equally likely to be the next of them.
        """
        is_ranked = self._ranks_rewards or (self._sorts_arrivals and (self._every_tie or walk.depends_on_tied_arrivals))
        layer = {(group, merge_key): way for merge_key, way in ways.items()}
        done: dict[MergeKey, tuple[float, DrawOrder]] = {}
        while layer and self.steps <= self._max_steps:
            # The next layer's cost is known before it is paid.
            self.steps += sum(_STEPS_PER_STATE + len(left) for left, _ in layer)
            if sum(len(left) ** 2 for left, _ in layer) > 8 * self._max_steps:
                self.steps += self._max_steps
                break
            following: dict[tuple[DrawOrder, MergeKey], tuple[float, DrawOrder]] = {}
            for (left, merge_key), (probability, sequence) in layer.items():
                moves = {}
                for draw in left:
                    if after := self._next(draw, value, walk, merge_key, is_ranked):
                        moves[draw] = after
                self.steps += len(moves) ** 2 // 8
                if self.steps > self._max_steps:
                    break
                if not moves:
                    earlier, _ = done.get(merge_key, _NO_WAY)
                    done[merge_key] = (probability + earlier, sequence)
                for draw, after in moves.items():
                    still_left = tuple(other for other in moves if other != draw)
                    key = (still_left, after)
                    earlier, _ = following.get(key, _NO_WAY)
                    following[key] = (probability / len(moves) + earlier, (*sequence, draw))
            layer = following
        return done

    def _next(self, draw: int, value: float, walk: Walk, merge_key: MergeKey, is_ranked: bool) -> MergeKey | None:
        state, ranked = merge_key
        is_reward = draw >= self._size
        after = _advance(walk, state, draw % self._size, is_reward, value)
        if after is None:
            is_largest = draw in self._siblings and self._siblings[draw].isdisjoint(ranked)
            return (state, (*ranked, draw)) if is_largest else None
        if is_reward and is_ranked:
            return after, (*ranked, draw)
        if is_reward and walk.compares_rewards:
            # Only a buyer's own rewards are compared, so how two buyers' interleave is forgotten.
            return after, tuple(sorted((*ranked, draw), key=self._arrival_of.__getitem__))
        return None if after == state else (after, ranked)


def _advance(walk: Walk, state: State, element: int, is_reward: bool, value: float) -> State | None:
    """The state after this draw, or None if the draw has no effect now and would have none later."""
    closed, memory, options = state
    if closed >> BITS * element & (REWARD if is_reward else SAMPLE):
        return None
    closes, memory, option = walk.read(memory, element, is_reward, value)
    if option is None and not closes:
        return None
    if option is not None and walk.reads_samples:
        options |= 1 << 2 * option + is_reward
    return closed | closes, memory, options
