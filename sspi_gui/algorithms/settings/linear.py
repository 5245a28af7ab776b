"""The setting ``linear``."""

from sspi_gui.algorithms.captions.partition_kinds import RowOrderCaptions
from sspi_gui.algorithms.constraints.matroids import Linear
from sspi_gui.algorithms.kernels.first_come import FirstComeMatroidKernel
from sspi_gui.algorithms.kernels.partitions import NodeOrder
from sspi_gui.algorithms.policies.partition import FirstContact
from sspi_gui.algorithms.settings.base import Setting
from sspi_gui.algorithms.spec import DENSITY_PARTITION, first_come, partition, secretary

_PARTITION = partition("Partition", "2k", FirstContact, RowOrderCaptions, NodeOrder)


class LinearSetting(Setting):
    """The columns of a matrix arrive, and the accepted ones must be linearly independent."""

    name = "linear"
    label = "Sparse linear matroid"
    elements = "buyers"
    arrivals = "buyers"
    drawing = "matrix"
    constraint = Linear
    policies = (_PARTITION, DENSITY_PARTITION, secretary(_PARTITION, "4k"), first_come(FirstComeMatroidKernel))
