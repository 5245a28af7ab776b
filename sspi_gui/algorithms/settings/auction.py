"""The setting ``auction``."""

from sspi_gui.algorithms.captions.auction import AuctionCaptions
from sspi_gui.algorithms.captions.first_come import FirstComeBuyersCaptions
from sspi_gui.algorithms.constraints.constraint import Constraint
from sspi_gui.algorithms.constraints.matchings import Assignments
from sspi_gui.algorithms.kernels.auction import AuctionKernel
from sspi_gui.algorithms.kernels.first_come import FirstComeBuyersKernel
from sspi_gui.algorithms.policies.auction import BudgetAuction
from sspi_gui.algorithms.proofs.buyer_proofs import AuctionProof
from sspi_gui.algorithms.prophets.auction import AuctionProphet
from sspi_gui.algorithms.prophets.prophet import Prophet
from sspi_gui.algorithms.rivals import OPTIMAL_ONLINE
from sspi_gui.algorithms.settings.base import Setting
from sspi_gui.algorithms.spec import PolicySpec, first_come, secretary
from sspi_gui.algorithms.twins.rules import AuctionTwin

ALGORITHM_7 = PolicySpec(
    "greedy-prices",
    "Algorithm 7",
    BudgetAuction,
    bound="24",
    captions=AuctionCaptions,
    kernel=AuctionKernel,
    proof=AuctionProof,
    twin=AuctionTwin,
)


class AuctionSetting(Setting):
    """Buyers arrive, and each may get many items, which count up to its budget."""

    name = "auction"
    label = "Budget-additive auction"
    elements = "edges"
    arrivals = "buyers"
    has_budgets = True
    constraint = Assignments
    policies = (
        ALGORITHM_7,
        secretary(ALGORITHM_7, "48"),
        first_come(FirstComeBuyersKernel, FirstComeBuyersCaptions),
        OPTIMAL_ONLINE,
    )

    def prophet(self, constraint: Constraint) -> Prophet:
        return AuctionProphet(constraint.instance)
