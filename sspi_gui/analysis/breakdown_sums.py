"""A breakdown of the two means by element, and the running sums behind it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sspi_gui.algorithms.engine import Engine, Values
from sspi_gui.algorithms.kernels.kernel import BatchResult
from sspi_gui.algorithms.prophets.shares import contributions
from sspi_gui.algorithms.run_result import AttributeReader
from sspi_gui.analysis.estimate import RatioAccumulator
from sspi_gui.model.arrays import Bools, Floats
from sspi_gui.model.formula import Exact, Formula
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import as_float
from sspi_gui.model.scenario import Ref


@dataclass(frozen=True)
class Breakdown:
    """Means over all draws, with an entry for each element. What the policy does not have is None.

    ``trials`` is None if they are exact.
    ``reward`` is the mean reward, after a budget's cut.
    ``accepted``, ``prophet_accepted``, ``greedy`` and ``eligible`` say how often each holds.
    ``algorithm`` and ``optimum`` are what the element adds to each mean.
    ``eligible_value`` is the part of ``reward`` that is eligible.
    ``prices`` has the mean price of each node or element, with no price counting as 0.
    ``unsettled`` says that the ratio of these draws is unsettled.
    """

    instance: Instance
    trials: int | None
    reward: Floats
    accepted: Floats
    prophet_accepted: Floats
    algorithm: Floats
    optimum: Floats
    greedy: Floats | None
    eligible: Floats | None
    eligible_value: Floats | None
    prices: dict[Ref, float]
    unsettled: bool = False

    def as_json(self) -> dict[str, dict[str, float]]:
        """The object that ``simulate --breakdown`` prints."""
        keys = ("accepted", "prophet_accepted", "algorithm", "optimum")
        return {
            name: {key: float(getattr(self, key)[element]) for key in keys}
            for element, name in enumerate(self.instance.element_ids)
        }


class _Run(NamedTuple):
    """One draw of a definition, by the numbers of the whole instance. Each selection has a probability."""

    rewards: Floats
    selections: list[tuple[list[int], float]]
    greedy: list[int] | None
    eligible: list[int] | None
    prices: dict[Ref, float]


class BreakdownSums:
    """The weighted sums of a breakdown. Draws and exact cases are added alike."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        size = len(instance.elements)
        self.reward = np.zeros(size)
        self.accepted = np.zeros(size)
        self.prophet_accepted = np.zeros(size)
        self.algorithm = np.zeros(size)
        self.optimum = np.zeros(size)
        self.greedy = np.zeros(size)
        self.eligible = np.zeros(size)
        self.eligible_value = np.zeros(size)
        self.prices: dict[Ref, float] = {}
        self.has_greedy = False
        self.has_eligible = False
        # Only sampled draws are added to it.
        self.ratio = RatioAccumulator(keeps_curve=False)

    def add_batch(self, rewards: Floats, result: BatchResult, accepted: Floats | Bools, weights: Floats) -> None:
        """Adds a kernel's part of some trials."""
        self.accepted += accepted @ weights
        self.algorithm += contributions(self._instance, rewards, accepted) @ weights
        if result.taken is not None:
            self.has_greedy = True
            self.greedy += result.taken @ weights
        if result.eligible is not None:
            self.has_eligible = True
            self.eligible += result.eligible @ weights
            self.eligible_value += (result.eligible * rewards) @ weights
        if result.prices:
            owners, values = result.prices()
            for owner, total in zip(owners, (values @ weights).tolist(), strict=True):
                self.prices[owner.ref] = self.prices.get(owner.ref, 0.0) + total

    def add_prophet(self, rewards: Floats, taken: Bools, weights: Floats) -> None:
        """Adds the prophet's part of some trials, and their rewards."""
        self.reward += rewards @ weights
        self.prophet_accepted += taken @ weights
        self.optimum += contributions(self._instance, rewards, taken) @ weights

    def read_run(self, engine: Engine, rewards: Values, selections: Sequence[tuple[list[int], float]]) -> _Run:
        """What a definition has done with the prepared draw. The engine may run on a part of the instance."""
        part = engine.view.instance
        in_whole = [self._instance.element_index[name] for name in part.element_ids]
        column = np.zeros(len(self.reward))
        column[in_whole] = list(map(float, rewards))
        reader = AttributeReader(engine)
        return _Run(
            column,
            [([in_whole[element] for element in elements], probability) for elements, probability in selections],
            self._elements(reader.refs("greedy")),
            self._elements(reader.eligible(rewards, range(len(part.arrivals)))),
            {ref: float(price) for ref, price in (reader.prices() or {}).items()},
        )

    def add_run(self, run: _Run, weight: float) -> None:
        """Adds a definition's part of one draw."""
        for elements, probability in run.selections:
            taken = np.zeros((len(run.rewards), 1))
            taken[elements] = 1
            self.accepted[elements] += weight * probability
            self.algorithm += weight * probability * contributions(self._instance, run.rewards[:, None], taken)[:, 0]
        if run.greedy is not None:
            self.has_greedy = True
            self.greedy[run.greedy] += weight
        if run.eligible is not None:
            self.has_eligible = True
            self.eligible[run.eligible] += weight
            self.eligible_value[run.eligible] += weight * run.rewards[run.eligible]
        for ref, price in run.prices.items():
            self.prices[ref] = self.prices.get(ref, 0.0) + weight * price

    def merge(self, other: "BreakdownSums") -> None:
        """Adds the sums of other trials."""
        for name, sums in vars(self).items():
            if isinstance(sums, np.ndarray):
                sums += getattr(other, name)
        for ref, total in other.prices.items():
            self.prices[ref] = self.prices.get(ref, 0.0) + total
        self.has_greedy |= other.has_greedy
        self.has_eligible |= other.has_eligible
        self.ratio.merge(other.ratio)

    def breakdown(self, trials: int | None) -> Breakdown:
        """The means of so many trials or, with None, of cases that were added with their probabilities."""
        count = trials or 1
        return Breakdown(
            self._instance,
            trials,
            self.reward / count,
            self.accepted / count,
            self.prophet_accepted / count,
            self.algorithm / count,
            self.optimum / count,
            self.greedy / count if self.has_greedy else None,
            self.eligible / count if self.has_eligible else None,
            self.eligible_value / count if self.has_eligible else None,
            {ref: total / count for ref, total in self.prices.items()},
            self.ratio.count > 0 and self.ratio.estimate(self._instance).unsettled,
        )

    def _elements(self, refs: list[Ref] | None) -> list[int] | None:
        instance = self._instance
        if refs is None:
            return None
        return [
            instance.element_of_edge(instance.edge_index[ref.id])
            if ref.kind == "edge"
            else instance.element_index[ref.id]
            for ref in refs
        ]


def to_float(number: Exact) -> float:
    """An exact number as a float. A breakdown is never asked for in formulas."""
    assert not isinstance(number, Formula)
    return as_float(number)
