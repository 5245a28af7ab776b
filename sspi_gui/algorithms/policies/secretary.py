"""Theorems 6.1 and 6.2: a policy turned into an order-oblivious secretary algorithm, and back."""

from dataclasses import replace

import numpy as np

from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.algorithms.kernels.tie_states import TieState, WatchingTieState
from sspi_gui.algorithms.policy import BatchResult, Coins, Policy, Steps
from sspi_gui.algorithms.proofs.chain import Proof
from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.draws import Draw, Draws
from sspi_gui.model.instance import Instance
from sspi_gui.model.steps import ONLINE, SAMPLES, Line, Mark, Marks, MarkStyle, Pseudocode, Step
from sspi_gui.model.streams import uniforms


class Secretary(Policy):
    """A fair coin marks each element as watched: it gives its sample and is refused. The others give the sample 0.

    This loses a factor of 2 against the wrapped policy.
    """

    def __init__(self, wrapped: Policy) -> None:
        super().__init__(wrapped.instance)
        self.wrapped = wrapped
        self._size = len(self.instance.elements)

    @property
    def guarantee(self) -> float | None:
        return self.wrapped.guarantee and 2 * self.wrapped.guarantee

    @property
    def coins(self) -> Coins:
        return _WatchCoins(self.instance, self.wrapped.coins)

    @property
    def pseudocode(self) -> Pseudocode:
        inner = self.wrapped.pseudocode
        lines = (
            Line("coins", SAMPLES, 0, "a coin marks each one as watched"),
            Line("zeros", SAMPLES, 0, "the others give the sample 0"),
            *inner.lines,
            Line("watched", ONLINE, 0, "refuse whatever was watched"),
        )
        return replace(
            inner,
            title=f"Secretary: {inner.title}",
            lines=lines,
            legend=(*inner.legend, (MarkStyle.WATCHED, "watched")),
        )

    @property
    def proof(self) -> Proof:
        return Proof(self.instance, self.guarantee, "Theorem 6.2")

    def steps(self, narrator: Narrator, coins: list[int], order: list[int]) -> Steps:
        watched = [element for element in range(self._size) if coins[element]]
        yield _coins(narrator, watched)
        samples = [
            each if coins[element] else each._replace(value=0.0) for element, each in enumerate(narrator.draw.samples)
        ]
        narrator = narrator.about(Draw(samples, narrator.draw.rewards, frozenset(watched)))
        yield _zeros(narrator)
        result = yield from self.wrapped.steps(narrator, coins[self._size :], order)
        if watched:
            yield _losses(narrator, watched)
        return replace(result, watched=watched)

    def samples_seen(self, samples: Floats, coins: Ints) -> Floats:
        return samples * coins[: self._size]

    def tie_state(self, coins: list[int]) -> TieState:
        return WatchingTieState(self.wrapped.tie_state(coins[self._size :]), coins)

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        seen = replace(draws, samples=self.samples_seen(draws.samples, coins), watched=coins[: self._size] == 1)
        return self.wrapped.run_batch(seen, coins[self._size :])


class _WatchCoins(Coins):
    """A row for each element, 1 if watched, and then the wrapped policy's coins."""

    def __init__(self, instance: Instance, inner: Coins) -> None:
        self._instance = instance
        self._inner = inner

    def toss(self, trials: range) -> Ints:
        heads = uniforms(self._instance.scenario.seed, "watch", self._instance.element_ids, trials) < 0.5
        return np.vstack([heads, self._inner.toss(trials)])

    def outcome_count(self) -> int:
        return self._inner.outcome_count() << len(self._instance.elements)

    def outcomes(self) -> Ints:
        return self._with_own(self._inner.outcomes())

    def distinct_outcomes(self) -> tuple[Ints, Floats]:
        inner, probabilities = self._inner.distinct_outcomes()
        own = 1 << len(self._instance.elements)
        return self._with_own(inner), np.tile(probabilities / own, own)

    def _with_own(self, inner: Ints) -> Ints:
        size = len(self._instance.elements)
        own = np.arange(1 << size) >> np.arange(size)[:, None] & 1
        return np.vstack([np.repeat(own, inner.shape[1], axis=1), np.tile(inner, 1 << size)])


def _coins(narrator: Narrator, watched: list[int]) -> Step:
    marks: Marks = {}
    for element in watched:
        marks |= narrator.marks(
            SAMPLES,
            element,
            narrator.sample_mark(element, MarkStyle.WATCHED)._replace(text=f"○ {narrator.sample(element)}"),
        )
        marks |= narrator.marks(ONLINE, element, Mark(MarkStyle.WATCHED, "○"))
    names = listed(map(narrator.name, watched), 8) or "none of them"
    return Step(
        SAMPLES,
        "coins",
        f"A fair coin is tossed for each {narrator.instance.setting.element_noun}. Heads, so watched: {names}.",
        marks,
    )


def _zeros(narrator: Narrator) -> Step:
    marks: Marks = {}
    for element in set(range(len(narrator.draw.samples))) - narrator.draw.watched:
        marks |= narrator.marks(SAMPLES, element, narrator.sample_mark(element))
    return Step(SAMPLES, "zeros", "A secretary has seen only what it watched, so every other sample becomes 0.", marks)


def _losses(narrator: Narrator, watched: list[int]) -> Step:
    lost = narrator.number(sum(narrator.draw.rewards[element].value for element in watched))
    caption = f"The price of watching: rewards worth {lost} in all were refused, and the prophet may still use them."
    return Step(ONLINE, "watched", caption, {}, tuple(narrator.target(ONLINE, element) for element in watched[:40]))
