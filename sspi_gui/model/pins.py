"""Edits that depend on the values of the shown draw."""

from dataclasses import replace
from typing import Any

from sspi_gui.model.distributions.pair import Pair
from sspi_gui.model.draws import ShownDraw, shown_draws
from sspi_gui.model.edits import change, change_each, unpin
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Element, Ref, Scenario


def show_draw(scenario: Scenario, shown: ShownDraw) -> Scenario:
    """Shows this trial with its pins, and with no others."""
    pins = {
        scenario.elements[pin.element].ref: {"sample": pin.sample, "reward": pin.reward, "swapped": pin.swapped}
        for pin in shown.pins
    }
    return change_each(replace(unpin(scenario), draw=shown.trial), pins)


def flip_coin(scenario: Scenario, element: Element) -> Scenario:
    """Exchanges the element's sample and reward in the shown draw, with their pins and tie tags."""
    return change(scenario, [element.ref], swapped=not element.swapped, sample=element.reward, reward=element.sample)


def freeze_as_pairs(scenario: Scenario) -> Scenario:
    """Turns each element's two shown values into a ``pair``. The shown draw stays, and only the coins are random."""
    wanted = _shown_values(scenario)
    pairs = {each.ref: {"distribution": Pair(values)} for each, values in zip(scenario.elements, wanted, strict=True)}
    # A swap stays, since it also decides the tie tags.
    swaps = [each.ref for each in scenario.elements if each.swapped]
    frozen = change(unpin(change_each(scenario, pairs)), swaps, swapped=True)
    reversed_pairs = {
        each.ref: {"distribution": Pair(values[::-1])}
        for each, values, shown in zip(scenario.elements, wanted, _shown_values(frozen), strict=True)
        if shown != values
    }
    return change_each(frozen, reversed_pairs)


def pin_all(scenario: Scenario) -> Scenario:
    """Stores the shown draw's values, so that it no longer depends on how any machine rounds a logarithm."""
    shown = zip(scenario.elements, _shown_values(scenario), strict=True)
    return change_each(scenario, {each.ref: {"sample": sample, "reward": reward} for each, (sample, reward) in shown})


def without_redundant_pins(scenario: Scenario) -> Scenario:
    """Drops each pin that only repeats what the seed draws, so that a changed distribution shows in the draw."""
    unpinned = change(scenario, [each.ref for each in scenario.elements], sample=None, reward=None)
    drawn = _shown_values(unpinned)
    redundant = [
        each.ref for each, values in zip(scenario.elements, drawn, strict=True) if (each.sample, each.reward) == values
    ]
    return change(scenario, redundant, sample=None, reward=None)


def with_values_of(renamed: Scenario, original: Scenario) -> Scenario:
    """Keeps the shown values across a renaming. Random numbers follow the ids, so a new id needs a swap or pins."""
    changes: dict[Ref, dict[str, Any]] = {}
    for element, shown, wanted in zip(renamed.elements, _shown_values(renamed), _shown_values(original), strict=True):
        if shown == wanted:
            continue
        if shown == wanted[::-1] and element.sample is None and element.reward is None:
            changes[element.ref] = {"swapped": not element.swapped}
        else:
            changes[element.ref] = {"sample": wanted[0], "reward": wanted[1]}
    return change_each(renamed, changes)


def _shown_values(scenario: Scenario) -> list[tuple[float, float]]:
    draws = shown_draws(Instance.of(scenario), scenario.seed, ShownDraw.of(scenario))
    return list(zip(draws.samples[:, 0].tolist(), draws.rewards[:, 0].tolist(), strict=True))
