"""The setting ``single-choice``."""

from sspi_gui.algorithms.captions.balanced_prices import HalfTheProphetCaptions
from sspi_gui.algorithms.captions.partition_kinds import ThresholdCaptions
from sspi_gui.algorithms.constraints.matroids import SingleChoice
from sspi_gui.algorithms.kernels.first_come import FirstComeMatroidKernel
from sspi_gui.algorithms.kernels.partitions import OneBlock
from sspi_gui.algorithms.policies.balanced_prices import HalfTheProphet
from sspi_gui.algorithms.policies.partition import Threshold
from sspi_gui.algorithms.rivals import GREEDY_THRESHOLDS, OPTIMAL_ONLINE, balanced_prices
from sspi_gui.algorithms.settings.base import Setting
from sspi_gui.algorithms.spec import first_come, partition, secretary, with_price_options

_THRESHOLD = partition("Threshold", "2", Threshold, ThresholdCaptions, OneBlock)


class SingleChoiceSetting(Setting):
    """Candidates arrive, and one may be accepted."""

    name = "single-choice"
    label = "Single choice"
    elements = "nodes"
    arrivals = "nodes"
    drawing = "bars"
    constraint = SingleChoice
    policies = (
        with_price_options(_THRESHOLD),
        secretary(_THRESHOLD, "4"),
        GREEDY_THRESHOLDS,
        first_come(FirstComeMatroidKernel),
        balanced_prices(HalfTheProphet, "2", HalfTheProphetCaptions, "Kleinberg and Weinberg"),
        OPTIMAL_ONLINE,
    )
