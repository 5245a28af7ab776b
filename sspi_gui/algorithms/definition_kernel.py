"""Plays batches of draws through the engine, for a policy that has no kernel of its own."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, TypeVar

import numpy as np

from sspi_gui.algorithms.bound_policy import BoundPolicy, Order
from sspi_gui.algorithms.engine import Engine, Values
from sspi_gui.algorithms.engine_orders import OrderExplorer
from sspi_gui.algorithms.kernels.kernel import BatchResult, Coins, Kernel
from sspi_gui.algorithms.kernels.online_phase import Collected, OnlinePhase
from sspi_gui.algorithms.randomness import SeededRandomness
from sspi_gui.model.arrays import Bools, Floats, Ints
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.draws import Draws, sample_sets

# How many draws of each policy are played twice, to see that they end alike.
_DRAWS_TO_REPEAT = 24

Result = TypeVar("Result")


class TrialNumbers(Coins):
    """Stands in for coins: the engine tosses its own, from the trial's number."""

    def toss(self, seed: int, trials: range) -> Ints:
        return np.array([trials], dtype=np.int64)

    @staticmethod
    def trials(coins: Ints) -> range:
        """The trials that were tossed."""
        return range(int(coins[0, 0]), int(coins[0, -1]) + 1)


class DefinitionKernel(Kernel):
    """A definition in the form of a kernel. Its work is done when an order is scored, one draw at a time."""

    def __init__(self, policy: BoundPolicy, seed: int) -> None:
        super().__init__(policy.constraint)
        self.coins = TrialNumbers()
        self.policy = policy
        self.seed = seed
        self.draws_to_repeat = _DRAWS_TO_REPEAT

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        return BatchResult(self.phase(draws, TrialNumbers.trials(coins)))

    def phase(self, draws: Draws, trials: range) -> "DefinitionPhase":
        """The draws of these trials, with as many further sets of samples as the policy wants."""
        sets = list(sample_sets(self.instance, self.seed, trials, draws, self.policy.sample_count))
        samples = np.vstack([each.samples for each in sets])
        tags = np.zeros((0, draws.count))
        if draws.tags is not None:
            sample_tags = [each.tags for each in sets if each.tags is not None]
            tags = np.vstack([*sample_tags, draws.tags[len(draws.samples) :]])
        return DefinitionPhase(draws.rewards, samples, tags, self.coins.toss(self.seed, trials), self)


@dataclass(frozen=True)
class DefinitionPhase(OnlinePhase):
    """The draws themselves. ``samples`` stacks the sample sets, and ``tags`` their tags on those of the rewards.

    Where values cannot tie there are no tags, and the policy gets plain floats, which are quicker.
    """

    per_trial: ClassVar[tuple[str, ...]] = ("gains", "samples", "tags", "trials")

    samples: Floats
    tags: Floats
    trials: Ints
    kernel: DefinitionKernel

    def collect(self, order: Ints) -> Floats:
        if order.ndim == 1:
            fixed = tuple(order.tolist())
            return np.array(self.each_draw(lambda engine, rewards, _: engine.total(rewards, fixed), fixed), dtype=float)
        orders = order.T.tolist()
        return np.array(self.each_draw(lambda engine, rewards, at: engine.total(rewards, orders[at])), dtype=float)

    def accepted(self, order: Ints) -> Bools:
        fixed = tuple(order.tolist()) if order.ndim == 1 else None
        orders = [fixed] * self.count if fixed is not None else order.T.tolist()
        selections = self.each_draw(lambda engine, rewards, at: engine.selection(rewards, orders[at] or ()), fixed)
        accepted = np.zeros(self.gains.shape, dtype=bool)
        for position, elements in enumerate(selections):
            accepted[elements, position] = True
        return accepted

    def worst(self) -> Collected:
        found = self.each_draw(lambda engine, rewards, _: OrderExplorer(engine, rewards).worst())
        return Collected(np.array([total for total, _, _ in found], dtype=float), all(each[2] for each in found))

    def worst_order(self, trial: int) -> tuple[list[int], bool]:
        alone = self.part(slice(trial, trial + 1))
        ((_, order, is_complete),) = alone.each_draw(lambda engine, rewards, _: OrderExplorer(engine, rewards).worst())
        return order, is_complete

    def average(self) -> Floats:
        return np.array(
            self.each_draw(lambda engine, rewards, _: OrderExplorer(engine, rewards).average()), dtype=float
        )

    def each_draw(self, work: Callable[[Engine, Values, int], Result], order: Order = None) -> list[Result]:
        """Prepares each draw in turn, and calls ``work`` with the engine, the rewards and the draw's position."""
        kernel = self.kernel
        size = len(self.gains)
        starts = [size * copy for copy in range(kernel.policy.sample_count)]
        columns = np.vstack([self.samples, self.gains]).T.tolist()
        tags = self.tags.T.tolist()
        random = SeededRandomness(kernel.seed, TrialNumbers.trials(self.trials))

        def prepare(engine: Engine, position: int) -> Values:
            numbers = list(map(Drawn, columns[position], tags[position])) if tags[position] else columns[position]
            random.start(position)
            engine.prepare([numbers[start : start + size] for start in starts], random)
            return numbers[len(numbers) - size :]

        def play_all(engine: Engine) -> list[Result]:
            if kernel.policy.choice.code:
                for position in range(min(kernel.draws_to_repeat, self.count)):
                    kernel.draws_to_repeat -= 1
                    engine.check_repeatable(partial(prepare, engine, position), order)
            return [work(engine, prepare(engine, position), position) for position in range(self.count)]

        return kernel.policy.run(play_all, order)
