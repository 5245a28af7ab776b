"""Records the shown draw, once, as a list of steps."""

import gc
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.algorithms.policy import Record
from sspi_gui.algorithms.proofs.chain import Safety
from sspi_gui.algorithms.prophets.prophet import Choice
from sspi_gui.algorithms.registry import policy_for, prophet_for
from sspi_gui.analysis import adversaries
from sspi_gui.model.draws import Draw, shown_draws, shown_trial
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import distinct_labels
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.steps import ONLINE, SAMPLES, Mark, Marks, Part, Script, Step, Timeline, Tone

Result = TypeVar("Result")


class RowEntry(NamedTuple):
    """One of the values that an offline twin walks down."""

    label: str
    element: int
    is_first: bool


@dataclass(frozen=True)
class Run:
    instance: Instance
    script: Script
    timeline: Timeline
    draw: Draw
    order: list[int]
    record: Record
    prophet: Choice
    row: tuple[RowEntry, ...] = ()

    @property
    def optimum(self) -> float:
        return self.prophet.value

    @cached_property
    def safety(self) -> list[Safety]:
        return policy_for(self.instance).proof.safety(self.record, self.draw)

    def as_json(self) -> dict[str, Any]:
        """The object that ``sspi-gui trace --json`` prints."""
        instance, record = self.instance, self.record
        elements, edges, nodes = instance.element_ids, instance.edge_ids, instance.node_ids
        result: dict[str, Any] = {
            "samples": {name: each.value for name, each in zip(elements, self.draw.samples, strict=True)},
            "rewards": {name: each.value for name, each in zip(elements, self.draw.rewards, strict=True)},
            "order": [instance.arrival_ids[arrival] for arrival in self.order],
        }
        if record.greedy is not None:
            result["greedy"] = [edges[edge] for edge in record.greedy]
        if record.prices is not None:
            result["prices"] = {nodes[node]: price.value for node, price in record.prices.items()}
        if record.eligible is not None:
            result["eligible"] = sorted(edges[edge] for edge in record.eligible)
        if record.blocks is not None:
            result["blocks"] = [
                {"elements": [elements[member] for member in members], "price": price.value}
                for members, price in record.blocks
            ]
        result["accepted"] = [(nodes if record.accepts_nodes else edges)[index] for index in record.accepted]
        if record.watched is not None:
            result["watched"] = [elements[element] for element in record.watched]
        if record.payments is not None:
            result["payments"] = {nodes[buyer]: amount for buyer, amount in record.payments.items()}
        return result | {"value": record.value, "optimum": self.optimum}


Recorder = Callable[[Scenario], Run]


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
def record_run(scenario: Scenario) -> Run:
    """Plays the scenario's shown draw against its adversary."""
    instance = Instance(scenario)
    policy, trial, draws = policy_for(instance), shown_trial(instance), shown_draws(instance)
    coins = policy.coins.toss(trial)
    proven = True
    if scenario.adversary == "almighty":
        order, proven = policy.plan(draws, coins).market.worst_order(0)
    else:
        keys = adversaries.arrival_keys(instance, draws)
        order = adversaries.orders(scenario.adversary, instance, keys, trial).ravel().tolist()
    tell = Narrator(instance, Draw.of(draws))
    steps = [tell.opening()]
    record = drain(policy.steps(tell, coins[:, 0].tolist(), order), steps)
    choice = prophet_for(instance).choice(draws.rewards[:, 0])
    if instance.elements:
        steps.append(_closing(tell, record.value, choice, policy.guarantee, proven))
    else:
        del steps[1:]
    return Run(instance, policy.script, Timeline(steps), tell.draw, order, record, choice)


def blank_run(scenario: Scenario, caption: str) -> Run:
    """The bare instance under a message, for when its run is not ready or cannot be had."""
    instance = Instance(scenario)
    timeline = Timeline([Step(SAMPLES, "", caption, {})])
    return Run(
        instance,
        policy_for(instance).script,
        timeline,
        Draw([], []),
        instance.order.tolist(),
        Record(),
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


def _closing(tell: Narrator, value: float, choice: Choice, guarantee: float | None, proven: bool) -> Step:
    # Sums of the same rewards in another order may differ in their last bit.
    optimal = choice.value <= value * (1 + 1e-12)
    labels = {value: tell.number(value), choice.value: tell.number(value if optimal else choice.value)}
    if not optimal and labels[value] == labels[choice.value]:
        labels = distinct_labels(labels)
    caption = f"The prophet, who sees all rewards, takes the purple choice: {labels[choice.value]}"
    caption += ". The algorithm did just as well." if optimal else f" against the algorithm’s {labels[value]}."
    if guarantee and choice.value > guarantee * value:
        caption += " One draw can be this bad: the guarantee is about the means."
    if not proven:
        caption += " This order is the worst found, not proven the worst."
    marks: Marks = {(ONLINE, Part.EDGE_HALO, edge): Mark(Tone.PROPHET) for edge in choice.edges}
    marks |= {(ONLINE, Part.NODE_HALO, node): Mark(Tone.PROPHET) for node in choice.nodes}
    marks |= tell.summary(ONLINE, f"{labels[value]} of the prophet’s {labels[choice.value]}")
    return Step(ONLINE, "prophet", caption, marks)
