"""The setting ``matching``."""

from sspi_gui.algorithms.captions.balanced_prices import VertexPricesCaptions
from sspi_gui.algorithms.captions.edge_arrivals import EdgeArrivalsCaptions
from sspi_gui.algorithms.constraints.constraint import Constraint
from sspi_gui.algorithms.constraints.matchings import Matchings
from sspi_gui.algorithms.kernels.first_come import FirstComeEdgesKernel
from sspi_gui.algorithms.kernels.greedy_prices import EdgeArrivalsKernel
from sspi_gui.algorithms.policies.balanced_prices import VertexPrices
from sspi_gui.algorithms.policies.edge_arrivals import EdgeArrivals
from sspi_gui.algorithms.policies.sample_and_price import SampleAndPriceEdges
from sspi_gui.algorithms.proofs.edge_proof import EdgeProof
from sspi_gui.algorithms.prophets.matching import MatchingProphet
from sspi_gui.algorithms.prophets.prophet import Prophet
from sspi_gui.algorithms.rivals import OPTIMAL_ONLINE, balanced_prices, sample_and_price
from sspi_gui.algorithms.settings.base import Setting
from sspi_gui.algorithms.spec import PolicySpec, first_come, secretary, with_price_options
from sspi_gui.algorithms.twins.rules import EdgeTwin

ALGORITHM_1 = PolicySpec(
    "greedy-prices",
    "Algorithm 1",
    EdgeArrivals,
    bound="16",
    captions=EdgeArrivalsCaptions,
    kernel=EdgeArrivalsKernel,
    proof=EdgeProof,
    twin=EdgeTwin,
)


class MatchingSetting(Setting):
    """A matching in a general graph, whose edges arrive one at a time."""

    name = "matching"
    label = "Matching, edges arrive"
    elements = "edges"
    arrivals = "edges"
    constraint = Matchings
    policies = (
        with_price_options(ALGORITHM_1),
        secretary(ALGORITHM_1, "32"),
        first_come(FirstComeEdgesKernel),
        sample_and_price(SampleAndPriceEdges, "11.66", EdgeArrivalsKernel),
        balanced_prices(VertexPrices, "3", VertexPricesCaptions, "Gravin and Wang; Correa and others"),
        OPTIMAL_ONLINE,
    )

    def prophet(self, constraint: Constraint) -> Prophet:
        return MatchingProphet(constraint.instance)
