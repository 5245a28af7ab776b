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


class PolicySpec(NamedTuple):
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
    return Secretary(specs_of(instance.scenario.setting)[0].build(instance))


POLICY_SPECS = (
    PolicySpec("matching", "greedy-prices", "Algorithm 1", "16", EdgeArrivals, EdgeTwin),
    PolicySpec("matching", "secretary", "Secretary", "32", _secretary),
    PolicySpec("matching", "first-come", "First come", "", FirstComeEdges),
    PolicySpec("bipartite", "greedy-prices", "Algorithm 3", "8", BuyerArrivals, BuyerTwin, charges=True),
    PolicySpec("bipartite", "truthful", "Algorithm 5, truthful", "16", Truthful, charges=True),
    PolicySpec("bipartite", "secretary", "Secretary", "16", _secretary),
    PolicySpec("bipartite", "first-come", "First come", "", FirstComeBuyers),
    PolicySpec("transversal", "greedy-prices", "Algorithm 6", "8", TransversalPrices, TransversalTwin),
    PolicySpec("transversal", "density-partition", "Density partition", "2γ", _blocks(PickedSet.by_density)),
    PolicySpec("transversal", "secretary", "Secretary", "16", _secretary),
    PolicySpec("transversal", "first-come", "First come", "", FirstComeBuyers),
    PolicySpec("auction", "greedy-prices", "Algorithm 7", "24", BudgetAuction, AuctionTwin),
    PolicySpec("auction", "secretary", "Secretary", "48", _secretary),
    PolicySpec("auction", "first-come", "First come", "", FirstComeBuyers),
    PolicySpec("single-choice", "partition", "Threshold", "2", _blocks(OneBlock)),
    PolicySpec("single-choice", "secretary", "Secretary", "4", _secretary),
    PolicySpec("single-choice", "first-come", "First come", "", FirstComeIndependent),
    PolicySpec("graphic", "partition", "Partition", "4", _blocks(FirstContact)),
    PolicySpec("graphic", "density-partition", "Density partition", "2γ", _blocks(PickedSet.by_density)),
    PolicySpec("graphic", "secretary", "Secretary", "8", _secretary),
    PolicySpec("graphic", "first-come", "First come", "", FirstComeIndependent),
    PolicySpec("cographic", "partition", "Partition", "6", _blocks(PickedSet.in_three)),
    PolicySpec("cographic", "density-partition", "Density partition", "2γ", _blocks(PickedSet.by_density)),
    PolicySpec("cographic", "secretary", "Secretary", "12", _secretary),
    PolicySpec("cographic", "first-come", "First come", "", FirstComeIndependent),
    PolicySpec("linear", "partition", "Partition", "2k", _blocks(FirstContact)),
    PolicySpec("linear", "density-partition", "Density partition", "2γ", _blocks(PickedSet.by_density)),
    PolicySpec("linear", "secretary", "Secretary", "4k", _secretary),
    PolicySpec("linear", "first-come", "First come", "", FirstComeIndependent),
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


def specs_of(setting: str) -> list[PolicySpec]:
    """The setting's policies, its default first."""
    return [spec for spec in POLICY_SPECS if spec.setting == setting]


def find_spec(setting: str, policy: str) -> PolicySpec:
    specs = {spec.policy: spec for spec in specs_of(setting)}
    if policy not in specs:
        raise InputError(f"{unknown('policy', policy, specs)} The setting {setting} has {', '.join(specs)}.")
    return specs[policy]


def policy_for(instance: Instance) -> Policy:
    return find_spec(instance.scenario.setting, instance.scenario.policy).build(instance)


def prophet_for(instance: Instance) -> Prophet:
    return PROPHETS[instance.scenario.setting](instance)
