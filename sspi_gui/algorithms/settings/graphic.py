"""The setting ``graphic``."""

from sspi_gui.algorithms.captions.partition_kinds import VertexOrderCaptions
from sspi_gui.algorithms.constraints.matroids import Graphic
from sspi_gui.algorithms.kernels.first_come import FirstComeMatroidKernel
from sspi_gui.algorithms.kernels.partitions import NodeOrder
from sspi_gui.algorithms.policies.partition import FirstContact
from sspi_gui.algorithms.rivals import GREEDY_THRESHOLDS, OPTIMAL_ONLINE
from sspi_gui.algorithms.settings.base import Setting
from sspi_gui.algorithms.spec import DENSITY_PARTITION, first_come, partition, secretary, with_price_options

_PARTITION = partition("Partition", "4", FirstContact, VertexOrderCaptions, NodeOrder)


class GraphicSetting(Setting):
    """Edges arrive, and the accepted ones must hold no cycle."""

    name = "graphic"
    label = "Graphic matroid"
    elements = "edges"
    arrivals = "edges"
    constraint = Graphic
    policies = (
        with_price_options(_PARTITION),
        DENSITY_PARTITION,
        secretary(_PARTITION, "8"),
        GREEDY_THRESHOLDS,
        first_come(FirstComeMatroidKernel),
        OPTIMAL_ONLINE,
    )
