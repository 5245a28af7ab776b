"""Records the shown draw, once, as a list of steps."""

import gc
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.algorithms.policy import RunResult
from sspi_gui.algorithms.proofs.chain import Safety
from sspi_gui.algorithms.prophets.prophet import Choice
from sspi_gui.algorithms.registry import policy_for, prophet_for
from sspi_gui.analysis import adversaries
from sspi_gui.model.draws import Draw, shown_draws, shown_trial
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import distinct_labels
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.steps import ONLINE, SAMPLES, Mark, Marks, MarkStyle, Part, Pseudocode, Step, Timeline

Result = TypeVar("Result")


class RowEntry(NamedTuple):
    """One of the values that an offline twin walks down."""

    label: str
    element: int
    is_first: bool


@dataclass(frozen=True)
class Trace:
    instance: Instance
    pseudocode: Pseudocode
    timeline: Timeline
    draw: Draw
    order: list[int]
    result: RunResult
    prophet: Choice
    row: tuple[RowEntry, ...] = ()

    @property
    def optimum(self) -> float:
        return self.prophet.value

    @cached_property
    def safety(self) -> list[Safety]:
        return policy_for(self.instance).proof.safety(self.result, self.draw)

    def as_json(self) -> dict[str, Any]:
        """The object that ``sspi-gui trace --json`` prints."""
        instance = self.instance
        result = self.result
        elements = instance.element_ids
        edges = instance.edge_ids
        nodes = instance.node_ids
        data: dict[str, Any] = {
            "samples": {name: each.value for name, each in zip(elements, self.draw.samples, strict=True)},
            "rewards": {name: each.value for name, each in zip(elements, self.draw.rewards, strict=True)},
            "order": [instance.arrival_ids[arrival] for arrival in self.order],
        }
        if result.greedy is not None:
            data["greedy"] = [edges[edge] for edge in result.greedy]
        if result.prices is not None:
            data["prices"] = {nodes[node]: price.value for node, price in result.prices.items()}
        if result.eligible is not None:
            data["eligible"] = sorted(edges[edge] for edge in result.eligible)
        if result.blocks is not None:
            data["blocks"] = [
                {"elements": [elements[member] for member in members], "price": price.value}
                for members, price in result.blocks
            ]
        data["accepted"] = [(nodes if result.accepts_nodes else edges)[index] for index in result.accepted]
        if result.watched is not None:
            data["watched"] = [elements[element] for element in result.watched]
        if result.payments is not None:
            data["payments"] = {nodes[buyer]: amount for buyer, amount in result.payments.items()}
        return data | {"value": result.value, "optimum": self.optimum}


Recorder = Callable[[Scenario], Trace]


@contextmanager
def collector_paused() -> Iterator[None]:
    """A run is many small objects and no cycles. Looking for cycles among them would cost as much as making them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@collector_paused()
def record_trace(scenario: Scenario) -> Trace:
    """Plays the scenario's shown draw against its adversary."""
    instance = Instance(scenario)
    policy = policy_for(instance)
    trial = shown_trial(instance)
    draws = shown_draws(instance)
    coins = policy.coins.toss(trial)
    proven = True
    if scenario.adversary == "almighty":
        order, proven = policy.run_batch(draws, coins).phase.worst_order(0)
    else:
        ranks = adversaries.arrival_ranks(instance, draws)
        order = adversaries.orders(scenario.adversary, instance, ranks, trial).ravel().tolist()
    narrator = Narrator(instance, Draw.of(draws))
    steps = [narrator.opening()]
    result = drain(policy.steps(narrator, coins[:, 0].tolist(), order), steps)
    choice = prophet_for(instance).choice(draws.rewards[:, 0])
    if instance.elements:
        steps.append(_closing(narrator, result.value, choice, policy.guarantee, proven))
    else:
        del steps[1:]
    return Trace(instance, policy.pseudocode, Timeline(steps), narrator.draw, order, result, choice)


def blank_trace(scenario: Scenario, caption: str) -> Trace:
    """The bare instance under a message, for when its run is not ready or cannot be had."""
    instance = Instance(scenario)
    timeline = Timeline([Step(SAMPLES, "", caption, {})])
    return Trace(
        instance,
        policy_for(instance).pseudocode,
        timeline,
        Draw([], []),
        instance.order.tolist(),
        RunResult(),
        Choice(0.0, [], []),
    )


def is_quick_to_record(scenario: Scenario) -> bool:
    """Whether recording fits in a frame or two."""
    size = len(scenario.nodes) + len(scenario.edges)
    return size <= (30 if scenario.adversary == "almighty" else 50) and prophet_for(Instance(scenario)).is_quick


def drain(generator: Generator[Step, None, Result], steps: list[Step]) -> Result:
    """Appends all that the generator yields, and returns what it returns."""
    while True:
        try:
            steps.append(next(generator))
        except StopIteration as finish:
            result: Result = finish.value
            return result


def _closing(narrator: Narrator, value: float, choice: Choice, guarantee: float | None, proven: bool) -> Step:
    # Sums of the same rewards in another order may differ in their last bit.
    optimal = choice.value <= value * (1 + 1e-12)
    labels = {value: narrator.number(value), choice.value: narrator.number(value if optimal else choice.value)}
    if not optimal and labels[value] == labels[choice.value]:
        labels = distinct_labels(labels)
    caption = f"The prophet, who sees all rewards, takes the purple choice: {labels[choice.value]}"
    caption += ". The algorithm did just as well." if optimal else f" against the algorithm’s {labels[value]}."
    if guarantee and choice.value > guarantee * value:
        caption += " One draw can be this bad: the guarantee is about the means."
    if not proven:
        caption += " This order is the worst found, not proven the worst."
    marks: Marks = {(ONLINE, Part.EDGE_HALO, edge): Mark(MarkStyle.PROPHET) for edge in choice.edges}
    marks |= {(ONLINE, Part.NODE_HALO, node): Mark(MarkStyle.PROPHET) for node in choice.nodes}
    marks |= narrator.summary(ONLINE, f"{labels[value]} of the prophet’s {labels[choice.value]}")
    return Step(ONLINE, "prophet", caption, marks)
