"""The setting ``cographic``."""

from functools import partial

from sspi_gui.algorithms.captions.partition_kinds import CographicCaptions
from sspi_gui.algorithms.constraints.matroids import Cographic
from sspi_gui.algorithms.constraints.splitting import split_in_three
from sspi_gui.algorithms.kernels.first_come import FirstComeMatroidKernel
from sspi_gui.algorithms.kernels.partitions import PickedSet
from sspi_gui.algorithms.policies.partition import CographicPartition
from sspi_gui.algorithms.rivals import GREEDY_THRESHOLDS, OPTIMAL_ONLINE
from sspi_gui.algorithms.settings.base import Setting
from sspi_gui.algorithms.spec import DENSITY_PARTITION, first_come, partition, secretary, with_price_options

_PARTITION = partition(
    "Partition", "6", CographicPartition, CographicCaptions, partial(PickedSet, splitter=split_in_three)
)


class CographicSetting(Setting):
    """Edges arrive, and deleting the accepted ones must not cut the graph apart."""

    name = "cographic"
    label = "Co-graphic matroid"
    elements = "edges"
    arrivals = "edges"
    constraint = Cographic
    policies = (
        with_price_options(_PARTITION),
        DENSITY_PARTITION,
        secretary(_PARTITION, "12"),
        GREEDY_THRESHOLDS,
        first_come(FirstComeMatroidKernel),
        OPTIMAL_ONLINE,
    )
