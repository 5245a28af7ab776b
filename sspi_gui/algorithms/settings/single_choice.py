"""The setting ``single-choice``."""

from sspi_gui.algorithms.captions.partition_kinds import ThresholdCaptions
from sspi_gui.algorithms.constraints.matroids import SingleChoice
from sspi_gui.algorithms.kernels.first_come import FirstComeMatroidKernel
from sspi_gui.algorithms.kernels.partitions import OneBlock
from sspi_gui.algorithms.policies.partition import Threshold
from sspi_gui.algorithms.settings.base import Setting
from sspi_gui.algorithms.spec import first_come, partition, secretary

_THRESHOLD = partition("Threshold", "2", Threshold, ThresholdCaptions, OneBlock)


class SingleChoiceSetting(Setting):
    """Candidates arrive, and one may be accepted."""

    name = "single-choice"
    label = "Single choice"
    elements = "nodes"
    arrivals = "nodes"
    drawing = "bars"
    constraint = SingleChoice
    policies = (_THRESHOLD, secretary(_THRESHOLD, "4"), first_come(FirstComeMatroidKernel))
