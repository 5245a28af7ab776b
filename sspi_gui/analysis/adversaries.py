"""The adversaries: which order each one plays, and what the policy then collects."""

import numpy as np

from sspi_gui.algorithms.kernels.online_phase import Market, Worst
from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.instance import Instance
from sspi_gui.model.streams import random_orders


def arrival_keys(instance: Instance, draws: Draws) -> Floats:
    """Each arrival's largest reward as a key; a buyer with no edge is lowest."""
    keys = draws.keys[1]
    if instance.setting.elements == instance.setting.arrivals:
        return keys
    largest = [keys[elements].max(axis=0, initial=-1.0) for elements in instance.brings]
    return np.array(largest).reshape(-1, draws.count)


def orders(adversary: str, instance: Instance, keys: Floats, trials: range) -> Ints:
    """The order of any adversary but the almighty one: one for all trials, or a column for each."""
    if adversary == "manual":
        return instance.order
    if adversary == "random":
        return random_orders(instance.scenario.seed, "order", instance.arrival_ids, trials)
    return np.argsort(keys if adversary == "increasing" else -keys, axis=0, kind="stable")


def play(adversary: str, instance: Instance, market: Market, keys: Floats, trials: range) -> Worst:
    if adversary == "almighty":
        return market.worst()
    return Worst(market.collect(orders(adversary, instance, keys, trials)), True)
