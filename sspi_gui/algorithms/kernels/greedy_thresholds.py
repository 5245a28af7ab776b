"""The kernel and the walk of greedy thresholds on a matroid."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

import numpy as np

from sspi_gui.algorithms.constraints.matroid import Matroid
from sspi_gui.algorithms.kernels.greedy_prices import descending
from sspi_gui.algorithms.kernels.kernel import BatchResult, MergingKernel, Prices
from sspi_gui.algorithms.kernels.matroid_phase import MatroidPhase, MatroidPlays
from sspi_gui.algorithms.kernels.menu_plays import MenuPlays, Weight
from sspi_gui.algorithms.kernels.walks import Part, Reading, Walk, draws_of
from sspi_gui.model.arrays import Bools, Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.scenario import Element

# Up to this many elements, one vectorised greedy pass for each is quicker than going through the trials.
_MAX_VECTORISED = 40


class ThresholdWalk(Walk):
    """A sample closes all that it newly spans, and a reward that comes before that is eligible.

    The memory is the set that the samples have taken.
    """

    depends_on_tied_arrivals = False

    def __init__(self, matroid: Matroid) -> None:
        super().__init__(matroid.instance)
        self._matroid = matroid
        self.spanned = lru_cache(maxsize=1 << 16)(self._spanned)
        self.memory_at_start = frozenset()
        self.closed_at_start = draws_of(self.spanned(frozenset()))

    def read(self, memory: Any, element: int, is_reward: bool, value: Any) -> Reading:
        if is_reward:
            return Reading(0, memory, element)
        taken = memory | {element}
        return Reading(draws_of(self.spanned(taken)), taken, element)

    def claims(self, option: int) -> int:
        return 1 << option

    def plays(self, divide: Callable[[Weight, int], Weight], count_steps: Callable[[int], None]) -> MenuPlays:
        return MatroidPlays(divide, count_steps, self._matroid)

    def price_owners(self) -> Sequence[Element]:
        return self.instance.elements

    def priced(self, memory: Any, element: int, option: int | None) -> Sequence[Element]:
        return [self.instance.elements[each] for each in self.spanned(memory | {element}) - self.spanned(memory)]

    def _spanned(self, taken: frozenset[int]) -> frozenset[int]:
        others = (each for each in range(self._matroid.size) if each not in taken)
        return taken.union(each for each in others if not self._matroid.is_independent([*taken, each]))


class GreedyThresholdsKernel(MergingKernel):
    """An element is eligible if its reward beats its sample, and the greedy pass would take it with that reward."""

    def __init__(self, matroid: Matroid) -> None:
        super().__init__(matroid)
        self._matroid = matroid

    def walk(self, coins: list[int]) -> Walk:
        return ThresholdWalk(self._matroid)

    def parts(self) -> list[Part]:
        walk = self.walk([])
        return [Part(Fraction(1), elements, walk) for elements in self._matroid.components]

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        taken = self._matroid.greedy(descending(draws.ranks[0]))
        eligible = self._eligible(draws) if self._matroid.size <= _MAX_VECTORISED else self._eligible_by_trial(draws)
        phase = MatroidPhase(draws.rewards, eligible, self._matroid)
        return BatchResult(phase, taken, eligible, prices=partial(self._prices, draws, taken))

    def _eligible(self, draws: Draws) -> Bools:
        samples, rewards = draws.ranks
        eligible = rewards > samples
        for element, is_above in enumerate(eligible):
            ranks = samples[:, is_above]
            ranks[element] = rewards[element, is_above]
            if ranks.size:
                is_above[is_above] = self._matroid.greedy(descending(ranks))[element]
        return eligible

    def _eligible_by_trial(self, draws: Draws) -> Bools:
        size = self._matroid.size
        eligible = draws.ranks[1] > draws.ranks[0]
        for trial, order in enumerate(descending(np.vstack(draws.ranks)).T.tolist()):
            taken: list[int] = []
            try_add = self._matroid.incremental_test()
            for is_reward, element in (divmod(draw, size) for draw in order):
                if not is_reward:
                    if try_add(element):
                        taken.append(element)
                elif eligible[element, trial]:
                    eligible[element, trial] = try_add(element)
                    if eligible[element, trial]:
                        # The test has added it, and nothing can be taken out.
                        try_add = self._matroid.incremental_test()
                        all(map(try_add, taken))
        return eligible

    def _prices(self, draws: Draws, taken: Bools) -> Prices:
        walk = ThresholdWalk(self._matroid)
        values = np.zeros(taken.shape)
        for trial, order in enumerate(descending(draws.ranks[0]).T.tolist()):
            basis: frozenset[int] = frozenset()
            for element in filter(taken[:, trial].tolist().__getitem__, order):
                before = walk.spanned(basis)
                basis |= {element}
                values[list(walk.spanned(basis) - before), trial] = draws.samples[element, trial]
        return Prices(self.instance.elements, values)
