"""The setting ``bipartite``."""

from sspi_gui.algorithms.captions.balanced_prices import ItemPricesCaptions
from sspi_gui.algorithms.captions.first_come import FirstComeBuyersCaptions
from sspi_gui.algorithms.captions.one_try import BuyerArrivalsCaptions
from sspi_gui.algorithms.captions.truthful import TruthfulCaptions
from sspi_gui.algorithms.constraints.constraint import Constraint
from sspi_gui.algorithms.constraints.matchings import Matchings
from sspi_gui.algorithms.kernels.first_come import FirstComeBuyersKernel
from sspi_gui.algorithms.kernels.greedy_prices import BuyerArrivalsKernel, TruthfulKernel
from sspi_gui.algorithms.policies.balanced_prices import ItemPrices
from sspi_gui.algorithms.policies.buyer_arrivals import BuyerArrivals
from sspi_gui.algorithms.policies.sample_and_price import SampleAndPrice
from sspi_gui.algorithms.policies.truthful import Truthful
from sspi_gui.algorithms.proofs.buyer_proofs import OneTryProof
from sspi_gui.algorithms.proofs.edge_proof import EdgeProof
from sspi_gui.algorithms.prophets.matching import MatchingProphet
from sspi_gui.algorithms.prophets.prophet import Prophet
from sspi_gui.algorithms.rivals import OPTIMAL_ONLINE, balanced_prices, sample_and_price
from sspi_gui.algorithms.settings.base import Setting
from sspi_gui.algorithms.spec import PolicySpec, first_come, secretary, with_price_options
from sspi_gui.algorithms.twins.rules import BuyerTwin

ALGORITHM_3 = PolicySpec(
    "greedy-prices",
    "Algorithm 3",
    BuyerArrivals,
    bound="8",
    captions=BuyerArrivalsCaptions,
    kernel=BuyerArrivalsKernel,
    proof=OneTryProof,
    twin=BuyerTwin,
    charges=True,
)
ALGORITHM_5 = PolicySpec(
    "truthful",
    "Algorithm 5, truthful",
    Truthful,
    bound="16",
    captions=TruthfulCaptions,
    kernel=TruthfulKernel,
    proof=EdgeProof,
    charges=True,
)


class BipartiteSetting(Setting):
    """A matching of buyers to items. A buyer arrives with all its edges."""

    name = "bipartite"
    label = "Matching, buyers arrive"
    elements = "edges"
    arrivals = "buyers"
    constraint = Matchings
    policies = (
        with_price_options(ALGORITHM_3),
        with_price_options(ALGORITHM_5),
        secretary(ALGORITHM_3, "16"),
        first_come(FirstComeBuyersKernel, FirstComeBuyersCaptions),
        sample_and_price(SampleAndPrice, "5.83", BuyerArrivalsKernel),
        balanced_prices(ItemPrices, "2", ItemPricesCaptions, "Feldman, Gravin and Lucier"),
        OPTIMAL_ONLINE,
    )

    def prophet(self, constraint: Constraint) -> Prophet:
        return MatchingProphet(constraint.instance)
