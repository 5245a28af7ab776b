"""The baseline: ignore the samples, and take whatever keeps the selection feasible."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from sspi_gui.algorithms.captions.auction import meter
from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.algorithms.kernels.buyer_phases import MenuMarket
from sspi_gui.algorithms.kernels.edge_phase import EdgeMarket
from sspi_gui.algorithms.kernels.matroid_phase import MatroidMarket
from sspi_gui.algorithms.kernels.tie_states import NoSamplesSweep, Sweep
from sspi_gui.algorithms.matroids.families import MATROIDS
from sspi_gui.algorithms.matroids.matroid import Matroid
from sspi_gui.algorithms.policy import Plan, Policy, Record, Steps
from sspi_gui.model.arrays import Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.steps import ONLINE, PRICES, SAMPLES, Line, Mark, Marks, Part, Script, Step, Tone


class _FirstCome(Policy):
    """It has no guarantee: a cheap early arrival can block any later one."""

    guarantee = None
    uses_samples = False
    script = Script(
        "First come",
        ("Samples, ignored", "No prices", "Online selection"),
        ("Samples", "Prices", "Online selection"),
        (
            Line("ignore", SAMPLES, 0, "ignore the samples"),
            Line("unpriced", PRICES, 0, "set no price"),
            Line("free", ONLINE, 0, "for each arrival: if it still fits"),
            Line("accept", ONLINE, 1, "accept it"),
        ),
        ((Tone.ACCEPTED, "accepted"), (Tone.BLOCKED, "blocked")),
    )

    def sweep(self, coins: list[int]) -> Sweep:
        return NoSamplesSweep(compares_rewards=self.instance.setting.elements != self.instance.setting.arrivals)

    def _ignore_samples(self, tell: Narrator) -> Iterator[Step]:
        marks: Marks = {}
        for element in range(len(self.instance.elements)):
            marks |= tell.marks(SAMPLES, element, tell.sample_mark(element, Tone.FADED))
        yield Step(SAMPLES, "ignore", "This baseline does not look at the samples.", marks)
        yield Step(PRICES, "unpriced", "So nothing has a price, and any reward will do, even 0.", {})

    def _arrival(self, tell: Narrator, element: int, record: Record, obstacle: str) -> Step:
        """Accepts the element unless there is an obstacle."""
        opening = f"{tell.name(element)} arrives with reward {tell.reward(element)}"
        if obstacle:
            return tell.arrival(element, "free", f"{opening}, but {obstacle}: blocked.", Tone.BLOCKED, "blocked")
        record.accepted.append(self.instance.element_nodes[element] if record.accepts_nodes else element)
        record.value += tell.draw.rewards[element].value
        step = tell.arrival(element, "accept", f"{opening}, and fits: accepted.", Tone.ACCEPTED, tell.reward(element))
        step.marks.update(tell.collected(record.value))
        return step


class FirstComeEdges(_FirstCome):
    def steps(self, tell: Narrator, coins: list[int], order: list[int]) -> Steps:
        yield from self._ignore_samples(tell)
        record, matched = Record(), set[int]()
        for edge in order:
            taken = [end for end in self.instance.ends[edge] if end in matched]
            step = self._arrival(tell, edge, record, f"{tell.node(taken[0])} is taken" if taken else "")
            if not taken:
                matched.update(self.instance.ends[edge])
                step.marks.update(tell.ends(ONLINE, edge, Tone.ACCEPTED))
            yield step
        return record

    def plan(self, draws: Draws, coins: Ints) -> Plan:
        return Plan(EdgeMarket(draws.rewards, np.ones(draws.rewards.shape, dtype=bool), self.instance))


class FirstComeIndependent(_FirstCome):
    def steps(self, tell: Narrator, coins: list[int], order: list[int]) -> Steps:
        yield from self._ignore_samples(tell)
        matroid = self._matroid
        record, grow = Record(accepts_nodes=bool(self.instance.element_nodes)), matroid.empty()
        for element in order:
            obstacle = matroid.dependent_reason if matroid.is_independent([element]) else f"it is a {matroid.loop_name}"
            yield self._arrival(tell, element, record, "" if grow(element) else obstacle)
        return record

    def plan(self, draws: Draws, coins: Ints) -> Plan:
        return Plan(MatroidMarket(draws.rewards, self._matroid))

    @cached_property
    def _matroid(self) -> Matroid:
        return MATROIDS[self.instance.setting.name](self.instance)


class FirstComeBuyers(_FirstCome):
    """A buyer takes its best free item; with one value, its first free item; with a budget, each that still fits."""

    def steps(self, tell: Narrator, coins: list[int], order: list[int]) -> Steps:
        yield from self._ignore_samples(tell)
        instance, record, sold = self.instance, Record(), set[int]()
        for arrival in order:
            buyer, spent, bought = instance.buyers[arrival], 0.0, list[int]()
            has_one_value = bool(instance.element_nodes)
            for edge in (
                instance.by_item_order(buyer) if has_one_value else tell.draw.by_reward(instance.incident[buyer])
            ):
                reward, item = tell.draw.rewards[arrival if has_one_value else edge].value, instance.ends[edge][1]
                has_room = spent + reward <= instance.allowances[buyer] if instance.setting.has_budgets else not bought
                if has_room and item not in sold:
                    sold.add(item)
                    bought.append(edge)
                    spent += reward
            record.accepted += bought
            record.value += spent
            yield self._visit(tell, arrival, bought, sold, spent, record.value)
        return record

    def plan(self, draws: Draws, coins: Ints) -> Plan:
        instance, (buyers, items) = self.instance, self.instance.end_arrays
        gains, preference = draws.rewards, draws.keys[1]
        if instance.element_nodes:
            gains = draws.rewards[np.searchsorted(instance.buyers, buyers)]
            preference = np.broadcast_to(-1.0 * items[:, None], gains.shape)
        return Plan(MenuMarket.of(instance, gains, np.ones(gains.shape, dtype=bool), [preference]))

    def _visit(
        self, tell: Narrator, arrival: int, bought: list[int], sold: set[int], spent: float, total: float
    ) -> Step:
        instance, buyer = self.instance, self.instance.buyers[arrival]
        tone = Tone.ACCEPTED if bought else Tone.BLOCKED
        names = listed(tell.node(instance.ends[edge][1]) for edge in bought)
        marks = tell.card(arrival, tone, f"{names} {tell.number(spent)}" if bought else "sold out") | tell.collected(
            total
        )
        for edge in instance.incident[buyer]:
            outcome = (
                Tone.ACCEPTED if edge in bought else Tone.BLOCKED if instance.ends[edge][1] in sold else Tone.FADED
            )
            marks |= (
                {(ONLINE, Part.EDGE, edge): Mark(outcome)}
                if instance.element_nodes
                else tell.reward_marks(edge, outcome)
            )
        for edge in bought:
            marks |= tell.ends(ONLINE, edge, Tone.ACCEPTED)
        if instance.element_nodes:
            marks |= tell.reward_marks(arrival, tone)
        if instance.setting.has_budgets:
            marks |= meter(tell, ONLINE, buyer, spent, Tone.ACCEPTED)
        outcome_words = f"takes {names}, worth {tell.number(spent)}" if bought else "finds none of its items free"
        caption, focus = f"{tell.node(buyer)} arrives and {outcome_words}.", ((ONLINE, Part.NODE, buyer),)
        return Step(ONLINE, "accept" if bought else "free", caption, marks, focus, arrival=arrival)
