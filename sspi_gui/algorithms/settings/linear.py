"""The setting ``linear``."""

from sspi_gui.algorithms.captions.partition_kinds import RowOrderCaptions
from sspi_gui.algorithms.constraints.matroids import Linear
from sspi_gui.algorithms.kernels.first_come import FirstComeMatroidKernel
from sspi_gui.algorithms.kernels.partitions import NodeOrder
from sspi_gui.algorithms.policies.partition import FirstContact
from sspi_gui.algorithms.rivals import GREEDY_THRESHOLDS, OPTIMAL_ONLINE
from sspi_gui.algorithms.settings.base import Setting
from sspi_gui.algorithms.spec import DENSITY_PARTITION, first_come, partition, secretary, with_price_options

_PARTITION = partition("Partition", "2k", FirstContact, RowOrderCaptions, NodeOrder)


class LinearSetting(Setting):
    """The columns of a matrix arrive, and the accepted ones must be linearly independent."""

    name = "linear"
    label = "Sparse linear matroid"
    elements = "buyers"
    arrivals = "buyers"
    drawing = "matrix"
    constraint = Linear
    policies = (
        with_price_options(_PARTITION),
        DENSITY_PARTITION,
        secretary(_PARTITION, "4k"),
        GREEDY_THRESHOLDS,
        first_come(FirstComeMatroidKernel),
        OPTIMAL_ONLINE,
    )
