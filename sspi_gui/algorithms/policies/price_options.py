"""What if the prices were scaled, or came from several samples? Two options for the paper's price policies."""

import math
from collections.abc import Mapping
from copy import copy
from typing import Any, ClassVar

import numpy as np

from sspi_gui.algorithms.policies.partition import BlockPrices
from sspi_gui.algorithms.policy import Numbers, Policy
from sspi_gui.model.atom_values import snapped
from sspi_gui.model.drawn import UNPRICED
from sspi_gui.model.exact_drawn import with_tag_of
from sspi_gui.model.symbolic import is_rounded


def price_options_of(wrapped: Any) -> type[Policy]:
    """A policy whose ``prepare`` sets ``prices``, with the options ``scale`` and ``sample_count``."""
    # A partition is drawn once, however many samples there are.
    sample_pass = wrapped.price_blocks if issubclass(wrapped, BlockPrices) else wrapped.prepare

    class WithPriceOptions(wrapped):  # type: ignore[misc]
        """A price is ``scale`` times its mean over ``sample_count`` passes, with the tie tag of the first pass."""

        scale = 1.0
        sample_count = 1
        option_ranges: ClassVar[Mapping[str, tuple[float, float]]] = {"scale": (0, math.inf)}

        def setup(self) -> None:
            super().setup()
            self.keeps_prices = self.scale == 1 and self.sample_count == 1
            if not self.keeps_prices:
                self.guarantee = None

        def prepare(self, samples: Numbers) -> None:
            super().prepare(samples)
            if self.keeps_prices:
                return
            self.first_prices: dict[str, float] = self.prices
            passes = [self.first_prices, *map(self.prices_from, self.sample_sets[1:])]
            self.prices: dict[str, float] = {}
            for name, first in self.first_prices.items():
                if all(prices[name] is UNPRICED for prices in passes):
                    self.prices[name] = UNPRICED
                    continue
                mean = sum(prices[name] for prices in passes) / len(passes)
                self.prices[name] = with_tag_of(self.unrounded(self.scale * mean), first)

        def prices_from(self, samples: Numbers) -> Any:
            other = copy(self)
            sample_pass(other, samples)
            return other.prices

        def unrounded(self, price: float) -> float:
            instance = self.problem.instance
            return float(snapped(instance, np.array(price))) if is_rounded(price) and instance.can_tie else price

    return WithPriceOptions
