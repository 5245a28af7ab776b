"""Records the shown draw, once, as a list of steps."""

import gc
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from sspi_gui.algorithms.captions.default import DefaultCaptions
from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.algorithms.engine import Engine
from sspi_gui.algorithms.proofs.chain import ALGORITHM, OPTIMUM, Proof, Safety
from sspi_gui.algorithms.prophets.prophet import Choice
from sspi_gui.algorithms.run_result import RunResult, run_once
from sspi_gui.analysis.breakdown_sums import Breakdown
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.shown_play import ShownPlay
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.draws import Draw
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Ref
from sspi_gui.model.steps import ONLINE, SAMPLES, Mark, Marks, MarkStyle, Part, Pseudocode, Step, Timeline
from sspi_gui.model.symbolic import is_at_most


class RowEntry(NamedTuple):
    """One of the values that an offline twin walks down."""

    label: str
    element: int
    is_first: bool


@dataclass(frozen=True)
class Trace:
    """One recorded draw: its steps, and the sets that the policy and the prophet built.

    It holds nothing of a user's code, so the window can be sent it. ``row`` is set only for an offline twin.
    With a ``breakdown``, its one step shows means and it has no draw.
    """

    problem: Problem
    pseudocode: Pseudocode
    timeline: Timeline
    draw: Draw
    order: list[int]
    result: RunResult
    prophet: Choice
    proof: Proof
    row: tuple[RowEntry, ...] = ()
    breakdown: Breakdown | None = None

    @property
    def instance(self) -> Instance:
        """The instance that was played."""
        return self.problem.instance

    @property
    def optimum(self) -> float:
        """What the prophet collected."""
        return self.prophet.value

    @cached_property
    def safety(self) -> list[Safety]:
        """Each eligible edge's verdict at its ends."""
        return self.proof.safety(self.result, self.draw)

    def hidden_values(self, element: int, position: int) -> set[str]:
        """Which of an element's "sample" and "reward" the stage has not shown by the step ``position``."""
        if self.row:
            # A twin tells which value is which when it reaches the first of the two.
            is_reached = any(entry.element == element for entry in self.row[:position])
            return set() if is_reached else {"sample", "reward"}
        nodes = self.instance.element_nodes
        target = (ONLINE, Part.BADGE, nodes[element]) if nodes else (ONLINE, Part.EDGE, element)
        mark = self.timeline.mark(target, position)
        return {"reward"} if mark is None or mark.text == "?" else set()

    def counted_in(self, term: str) -> list[Ref]:
        """What a term of the proof's chain counts in this draw."""
        if term == OPTIMUM:
            edges = [self.instance.edges[edge].ref for edge in self.prophet.edges]
            return edges + [self.instance.nodes[node].ref for node in self.prophet.nodes]
        if term == ALGORITHM:
            return self.result.accepted
        return list(dict.fromkeys(self.proof.counted(self.result, self.draw).get(term, ())))

    def as_json(self) -> dict[str, Any]:
        """The object that ``sspi-gui trace --json`` prints."""
        result = self.result
        elements = self.instance.element_ids
        data: dict[str, Any] = {
            "samples": {name: float(each) for name, each in zip(elements, self.draw.samples, strict=True)},
            "rewards": {name: float(each) for name, each in zip(elements, self.draw.rewards, strict=True)},
            "order": [self.instance.arrival_ids[arrival] for arrival in self.order],
        }
        # A partition's blocks say all that its prices and its eligible elements would.
        is_partition = result.blocks is not None and self.problem.built_in is not None
        if result.greedy is not None:
            data["greedy"] = [ref.id for ref in result.greedy]
        if result.prices is not None and not is_partition:
            data["prices"] = {ref.id: _finite(price) for ref, price in result.prices.items()}
        if result.eligible is not None and not is_partition:
            data["eligible"] = sorted(ref.id for ref in result.eligible)
        if result.blocks is not None:
            data["blocks"] = [
                {"elements": [elements[member] for member in members], "price": _finite(price)}
                for members, price in result.blocks
            ]
        data["accepted"] = [ref.id for ref in result.accepted]
        if result.watched is not None:
            data["watched"] = [elements[element] for element in result.watched]
        if result.payments is not None:
            data["payments"] = {payer: float(amount) for payer, amount in result.payments.items()}
        return data | {"value": float(result.value), "optimum": float(self.optimum)}


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pauses the garbage collector. A trace is many small objects, and looking for cycles doubles their cost."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@collector_paused()
def record_trace(problem: Problem) -> Trace:
    """Runs the policy's definition on the shown draw, against the adversary."""
    play = ShownPlay(problem)
    policy = play.policy
    order, is_proven = play.order()
    narrator = Narrator(problem.instance, play.draw)

    def describe(engine: Engine) -> tuple[RunResult, list[Step]]:
        result = run_once(engine, narrator.draw, order)
        captions = policy.spec.captions(narrator, result, engine.policy)
        return result, [captions.opening(), *captions.steps()]

    result, described = play.run(describe)
    choice, is_optimal = play.prophet()
    if not is_optimal and result.value > choice.value:
        choice = _choice_of(result)
    remarks = "" if is_proven else " This order is the worst found, not proven the worst."
    if not is_optimal:
        remarks += " The prophet’s choice is the best only up to rounding."
    steps = [narrator.opening()]
    if problem.instance.elements:
        steps = [*described, _closing(narrator, result.value, choice, policy.guarantee, remarks)]
    pseudocode = policy.spec.captions.pseudocode(problem.instance, policy.spec.title)
    return Trace(problem, pseudocode, Timeline(steps), narrator.draw, order, result, choice, policy.proof)


def blank_trace(problem: Problem, caption: str) -> Trace:
    """The bare instance under a message, for when its trace is not ready or cannot be had. It runs no policy."""
    instance = problem.instance
    captions = problem.built_in.captions if problem.built_in else DefaultCaptions
    return Trace(
        problem,
        captions.pseudocode(instance, problem.policy_title),
        Timeline([Step(SAMPLES, "", caption, {})]),
        Draw([], []),
        list(problem.adversary.fixed_order or range(len(instance.arrivals))),
        RunResult(instance),
        Choice(0.0, [], []),
        Proof(instance, None),
    )


def is_quick_to_record(problem: Problem) -> bool:
    """Whether recording surely fits in a frame or two. A user's policy may take any time."""
    size = len(problem.instance.nodes) + len(problem.instance.edges)
    if not (problem.built_in and problem.built_in.kernel) or size > (30 if problem.adversary.searches_draws else 50):
        return False
    return problem.setting.prophet(problem.setting.constraint(problem.instance)).is_quick


def _finite(price: Drawn) -> float | None:
    """JSON has no infinity."""
    return float(price) if math.isfinite(price) else None


def _choice_of(result: RunResult) -> Choice:
    """What the policy took, as a choice of the prophet."""
    instance = result.instance
    edges = result.edges(result.accepted)
    nodes = [instance.node_index[ref.id] for ref in result.accepted if ref.kind == "node"]
    if instance.element_nodes:
        nodes += [instance.ends[edge][0] for edge in edges]
    return Choice(result.value, edges, nodes)


def _closing(narrator: Narrator, value: float, choice: Choice, guarantee: float | None, remarks: str) -> Step:
    optimal = is_at_most(choice.value, value)
    collected, optimum = narrator.apart(value, value if optimal else choice.value)
    caption = f"The prophet, who sees all rewards, takes the purple choice: {optimum}"
    caption += ". The algorithm did just as well." if optimal else f" against the algorithm’s {collected}."
    if guarantee and choice.value > guarantee * value:
        caption += " One draw can be this bad: the guarantee is about the means."
    caption += remarks
    marks: Marks = {(ONLINE, Part.EDGE_HALO, edge): Mark(MarkStyle.PROPHET) for edge in choice.edges}
    marks |= {(ONLINE, Part.NODE_HALO, node): Mark(MarkStyle.PROPHET) for node in choice.nodes}
    marks |= narrator.summary(ONLINE, f"{collected} of the prophet’s {optimum}")
    return Step(ONLINE, "prophet", caption, marks)
