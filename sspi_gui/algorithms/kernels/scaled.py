"""The kernel of the option ``scale``."""

from collections.abc import Callable
from dataclasses import replace

from sspi_gui.algorithms.constraints.constraint import Constraint
from sspi_gui.algorithms.kernels.kernel import BatchResult, MergingKernel
from sspi_gui.algorithms.kernels.walks import Part, Walk
from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.atom_values import snapped
from sspi_gui.model.draws import Draws
from sspi_gui.model.formula import Rational
from sspi_gui.model.numbers import as_float


class ScaledKernel(MergingKernel):
    """Runs another kernel on scaled samples. A positive factor keeps their order, so it scales every price."""

    def __init__(self, constraint: Constraint, wrapped: Callable[[Constraint], MergingKernel], scale: Rational) -> None:
        super().__init__(constraint)
        self._wrapped = wrapped(constraint)
        self._scale = scale
        self.coins = self._wrapped.coins

    def samples_seen(self, samples: Floats, coins: Ints) -> Floats:
        scaled = samples * as_float(self._scale)
        return snapped(self.instance, scaled) if self.instance.can_tie else scaled

    def walk(self, coins: list[int]) -> Walk:
        return self._wrapped.walk(coins)

    def parts(self) -> list[Part] | None:
        # A walk tosses a pair's coin at its larger value, and needs the sample and the reward to meet there.
        parts = None if self.instance.is_pointwise else self._wrapped.parts()
        return None if parts is None else [part._replace(scale=self._scale) for part in parts]

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        return self._wrapped.run_batch(replace(draws, samples=self.samples_seen(draws.samples, coins)), coins)
