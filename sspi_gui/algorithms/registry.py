"""The one table of settings and policies. A new policy is one module and one row here."""

from collections.abc import Callable
from typing import NamedTuple

from sspi_gui.algorithms.matroids.partitions import FirstContact, OneBlock, Partition, PickedSet
from sspi_gui.algorithms.policies.auction import BudgetAuction
from sspi_gui.algorithms.policies.buyer_arrivals import BuyerArrivals
from sspi_gui.algorithms.policies.edge_arrivals import EdgeArrivals
from sspi_gui.algorithms.policies.first_come import FirstComeBuyers, FirstComeEdges, FirstComeIndependent
from sspi_gui.algorithms.policies.partition import BlockPrices
from sspi_gui.algorithms.policies.secretary import Secretary
from sspi_gui.algorithms.policies.transversal import TransversalPrices
from sspi_gui.algorithms.policies.truthful import Truthful
from sspi_gui.algorithms.policy import Policy
from sspi_gui.algorithms.prophets.auction import AuctionProphet
from sspi_gui.algorithms.prophets.basis import BasisProphet
from sspi_gui.algorithms.prophets.matching import MatchingProphet, TransversalProphet
from sspi_gui.algorithms.prophets.prophet import Prophet
from sspi_gui.algorithms.twins.rules import AuctionTwin, BuyerTwin, EdgeTwin, TransversalTwin, Twin
from sspi_gui.model.errors import InputError, unknown
from sspi_gui.model.instance import Instance


class Row(NamedTuple):
    """``bound`` is the guarantee in symbols, as Table 1 of the paper gives it.

    ``charges`` says that the prices can be read as what a buyer pays, so that lying makes sense.
    """

    setting: str
    policy: str
    title: str
    bound: str
    build: Callable[[Instance], Policy]
    twin: type[Twin] | None = None
    charges: bool = False


def _blocks(partition: Callable[[Instance], Partition]) -> Callable[[Instance], Policy]:
    return lambda instance: BlockPrices(partition(instance))


def _secretary(instance: Instance) -> Policy:
    return Secretary(rows_of(instance.scenario.setting)[0].build(instance))


ROWS = (
    Row("matching", "greedy-prices", "Algorithm 1", "16", EdgeArrivals, EdgeTwin),
    Row("matching", "secretary", "Secretary", "32", _secretary),
    Row("matching", "first-come", "First come", "", FirstComeEdges),
    Row("bipartite", "greedy-prices", "Algorithm 3", "8", BuyerArrivals, BuyerTwin, charges=True),
    Row("bipartite", "truthful", "Algorithm 5, truthful", "16", Truthful, charges=True),
    Row("bipartite", "secretary", "Secretary", "16", _secretary),
    Row("bipartite", "first-come", "First come", "", FirstComeBuyers),
    Row("transversal", "greedy-prices", "Algorithm 6", "8", TransversalPrices, TransversalTwin),
    Row("transversal", "density-partition", "Density partition", "2γ", _blocks(PickedSet.by_density)),
    Row("transversal", "secretary", "Secretary", "16", _secretary),
    Row("transversal", "first-come", "First come", "", FirstComeBuyers),
    Row("auction", "greedy-prices", "Algorithm 7", "24", BudgetAuction, AuctionTwin),
    Row("auction", "secretary", "Secretary", "48", _secretary),
    Row("auction", "first-come", "First come", "", FirstComeBuyers),
    Row("single-choice", "partition", "Threshold", "2", _blocks(OneBlock)),
    Row("single-choice", "secretary", "Secretary", "4", _secretary),
    Row("single-choice", "first-come", "First come", "", FirstComeIndependent),
    Row("graphic", "partition", "Partition", "4", _blocks(FirstContact)),
    Row("graphic", "density-partition", "Density partition", "2γ", _blocks(PickedSet.by_density)),
    Row("graphic", "secretary", "Secretary", "8", _secretary),
    Row("graphic", "first-come", "First come", "", FirstComeIndependent),
    Row("cographic", "partition", "Partition", "6", _blocks(PickedSet.in_three)),
    Row("cographic", "density-partition", "Density partition", "2γ", _blocks(PickedSet.by_density)),
    Row("cographic", "secretary", "Secretary", "12", _secretary),
    Row("cographic", "first-come", "First come", "", FirstComeIndependent),
    Row("linear", "partition", "Partition", "2k", _blocks(FirstContact)),
    Row("linear", "density-partition", "Density partition", "2γ", _blocks(PickedSet.by_density)),
    Row("linear", "secretary", "Secretary", "4k", _secretary),
    Row("linear", "first-come", "First come", "", FirstComeIndependent),
)

PROPHETS: dict[str, Callable[[Instance], Prophet]] = {
    "matching": MatchingProphet,
    "bipartite": MatchingProphet,
    "transversal": TransversalProphet,
    "auction": AuctionProphet,
    "single-choice": BasisProphet,
    "graphic": BasisProphet,
    "cographic": BasisProphet,
    "linear": BasisProphet,
}


def rows_of(setting: str) -> list[Row]:
    """The setting's policies, its default first."""
    return [row for row in ROWS if row.setting == setting]


def find_row(setting: str, policy: str) -> Row:
    rows = {row.policy: row for row in rows_of(setting)}
    if policy not in rows:
        raise InputError(f"{unknown('policy', policy, rows)} The setting {setting} has {', '.join(rows)}.")
    return rows[policy]


def policy_for(instance: Instance) -> Policy:
    return find_row(instance.scenario.setting, instance.scenario.policy).build(instance)


def prophet_for(instance: Instance) -> Prophet:
    return PROPHETS[instance.scenario.setting](instance)
