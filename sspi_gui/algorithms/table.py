"""The one table of settings and policies. A new policy is one module and one row here."""

from collections.abc import Callable
from typing import NamedTuple

from sspi_gui.algorithms.policies.edge_arrivals import EdgeArrivals
from sspi_gui.algorithms.policy import Policy
from sspi_gui.algorithms.prophets.matching import MatchingProphet
from sspi_gui.algorithms.prophets.prophet import Prophet
from sspi_gui.model.errors import InputError, unknown
from sspi_gui.model.instance import Instance


class Row(NamedTuple):
    """``bound`` is the guarantee in symbols, as Table 1 of the paper gives it."""

    setting: str
    policy: str
    title: str
    bound: str
    build: Callable[[Instance], Policy]


ROWS = (Row("matching", "greedy-prices", "Algorithm 1", "16", EdgeArrivals),)

PROPHETS: dict[str, Callable[[Instance], Prophet]] = {"matching": MatchingProphet}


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
