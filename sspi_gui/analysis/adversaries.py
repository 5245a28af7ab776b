"""The adversaries: which order each one plays, and what the policy then collects."""

import numpy as np

from sspi_gui.algorithms.kernels.online_phase import Collected, OnlinePhase
from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.instance import Instance
from sspi_gui.model.streams import random_orders


def arrival_ranks(instance: Instance, draws: Draws) -> Floats:
    """Each arrival's largest reward as a key; a buyer with no edge is lowest."""
    ranks = draws.ranks[1]
    if instance.setting.elements == instance.setting.arrivals:
        return ranks
    largest = [ranks[elements].max(axis=0, initial=-1.0) for elements in instance.elements_of_arrival]
    return np.array(largest).reshape(-1, draws.count)


def orders(adversary: str, instance: Instance, ranks: Floats, trials: range) -> Ints:
    """The order of any adversary but the almighty one: one for all trials, or a column for each."""
    if adversary == "manual":
        return instance.order
    if adversary == "random":
        return random_orders(instance.scenario.seed, "order", instance.arrival_ids, trials)
    return np.argsort(ranks if adversary == "increasing" else -ranks, axis=0, kind="stable")


def play(adversary: str, instance: Instance, phase: OnlinePhase, ranks: Floats, trials: range) -> Collected:
    if adversary == "almighty":
        return phase.worst()
    return Collected(phase.collect(orders(adversary, instance, ranks, trials)), True)
