"""The setting ``transversal``."""

from sspi_gui.algorithms.captions.first_come import FirstComeBuyersCaptions
from sspi_gui.algorithms.captions.one_try import TransversalCaptions
from sspi_gui.algorithms.constraints.constraint import Constraint
from sspi_gui.algorithms.constraints.matroids import Transversal
from sspi_gui.algorithms.kernels.first_come import FirstComeBuyersKernel
from sspi_gui.algorithms.kernels.greedy_prices import TransversalKernel
from sspi_gui.algorithms.policies.first_come import FirstFreeItem
from sspi_gui.algorithms.policies.transversal import TransversalPrices
from sspi_gui.algorithms.proofs.buyer_proofs import OneTryProof
from sspi_gui.algorithms.prophets.matching import TransversalProphet
from sspi_gui.algorithms.prophets.prophet import Prophet
from sspi_gui.algorithms.rivals import GREEDY_THRESHOLDS, OPTIMAL_ONLINE
from sspi_gui.algorithms.settings.base import Setting
from sspi_gui.algorithms.spec import DENSITY_PARTITION, PolicySpec, first_come, secretary, with_price_options
from sspi_gui.algorithms.twins.rules import TransversalTwin

ALGORITHM_6 = PolicySpec(
    "greedy-prices",
    "Algorithm 6",
    TransversalPrices,
    bound="8",
    captions=TransversalCaptions,
    kernel=TransversalKernel,
    proof=OneTryProof,
    twin=TransversalTwin,
)


class TransversalSetting(Setting):
    """Buyers arrive, each with one value for any of its items."""

    name = "transversal"
    label = "Transversal matroid"
    elements = "buyers"
    arrivals = "buyers"
    has_item_order = True
    constraint = Transversal
    policies = (
        with_price_options(ALGORITHM_6),
        DENSITY_PARTITION,
        secretary(ALGORITHM_6, "16"),
        GREEDY_THRESHOLDS,
        first_come(FirstComeBuyersKernel, FirstComeBuyersCaptions, FirstFreeItem),
        OPTIMAL_ONLINE,
    )

    def prophet(self, constraint: Constraint) -> Prophet:
        return TransversalProphet(constraint.instance)
