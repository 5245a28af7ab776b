"""The policies that the paper's are measured against, each with its optional parts."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from sspi_gui.algorithms.captions.captions import Captions
from sspi_gui.algorithms.captions.greedy_thresholds import GreedyThresholdsCaptions
from sspi_gui.algorithms.captions.optimal_online import OptimalOnlineCaptions
from sspi_gui.algorithms.captions.sample_and_price import SampleAndPriceCaptions
from sspi_gui.algorithms.kernels.greedy_thresholds import GreedyThresholdsKernel
from sspi_gui.algorithms.kernels.kernel import MergingKernel
from sspi_gui.algorithms.kernels.sample_and_price import SampleAndPriceKernel
from sspi_gui.algorithms.policies.greedy_thresholds import GreedyThresholds
from sspi_gui.algorithms.policies.optimal_online import OptimalOnline
from sspi_gui.algorithms.policies.sample_and_price import SampleAndPrice
from sspi_gui.algorithms.policy import Policy
from sspi_gui.algorithms.spec import Knowledge, PolicySpec
from sspi_gui.model.formula import Rational

GREEDY_THRESHOLDS = PolicySpec(
    "greedy-thresholds",
    "Greedy thresholds",
    GreedyThresholds,
    captions=GreedyThresholdsCaptions,
    kernel=GreedyThresholdsKernel,
    is_local=True,
)
OPTIMAL_ONLINE = PolicySpec(
    "optimal-online",
    "Optimal online",
    OptimalOnline,
    captions=OptimalOnlineCaptions,
    authors="backward induction",
    knowledge=Knowledge.DISTRIBUTIONS,
    needs_order=True,
    mean=lambda policy: policy.induction.value,
)


def sample_and_price(
    definition: type[SampleAndPrice], bound: str, kernel: Callable[[Any], MergingKernel]
) -> PolicySpec:
    """The concurrent algorithm. ``kernel`` is that of the paper's algorithm for the same setting."""

    def for_options(spec: PolicySpec, options: Mapping[str, Rational]) -> PolicySpec:
        watch = options.get("watch", definition.watch)
        own_kernel = partial(SampleAndPriceKernel, wrapped=kernel, watch=watch)
        return replace(spec, kernel=own_kernel, bound="" if options else bound)

    return PolicySpec(
        "sample-and-price",
        "Sample and price",
        definition,
        bound,
        SampleAndPriceCaptions,
        is_local=True,
        authors="Korula and Pál; Kaplan, Naori and Raz",
        for_options=for_options,
    )


def balanced_prices(definition: type[Policy], bound: str, captions: type[Captions], authors: str) -> PolicySpec:
    """A setting's prices from known distributions."""
    return PolicySpec(
        "balanced-prices",
        "Balanced prices",
        definition,
        bound,
        captions,
        is_local=True,
        authors=authors,
        knowledge=Knowledge.DISTRIBUTIONS,
    )
