"""The baseline: ignore the samples, and take whatever keeps the selection feasible."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from sspi_gui.algorithms.captions.auction import meter
from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.algorithms.kernels.buyer_phases import MenuPhase
from sspi_gui.algorithms.kernels.edge_phase import EdgePhase
from sspi_gui.algorithms.kernels.matroid_phase import MatroidPhase
from sspi_gui.algorithms.kernels.tie_states import NoSamplesTieState, TieState
from sspi_gui.algorithms.matroids.families import MATROIDS
from sspi_gui.algorithms.matroids.matroid import Matroid
from sspi_gui.algorithms.policy import BatchResult, Policy, RunResult, Steps
from sspi_gui.model.arrays import Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.steps import ONLINE, PRICES, SAMPLES, Line, Mark, Marks, MarkStyle, Part, Pseudocode, Step


class _FirstCome(Policy):
    """It has no guarantee: a cheap early arrival can block any later one."""

    guarantee = None
    uses_samples = False
    pseudocode = Pseudocode(
        "First come",
        ("Samples, ignored", "No prices", "Online selection"),
        ("Samples", "Prices", "Online selection"),
        (
            Line("ignore", SAMPLES, 0, "ignore the samples"),
            Line("unpriced", PRICES, 0, "set no price"),
            Line("free", ONLINE, 0, "for each arrival: if it still fits"),
            Line("accept", ONLINE, 1, "accept it"),
        ),
        ((MarkStyle.ACCEPTED, "accepted"), (MarkStyle.BLOCKED, "blocked")),
    )

    def tie_state(self, coins: list[int]) -> TieState:
        return NoSamplesTieState(compares_rewards=self.instance.setting.elements != self.instance.setting.arrivals)

    def _ignore_samples(self, narrator: Narrator) -> Iterator[Step]:
        marks: Marks = {}
        for element in range(len(self.instance.elements)):
            marks |= narrator.marks(SAMPLES, element, narrator.sample_mark(element, MarkStyle.FADED))
        yield Step(SAMPLES, "ignore", "This baseline does not look at the samples.", marks)
        yield Step(PRICES, "unpriced", "So nothing has a price, and any reward will do, even 0.", {})

    def _arrival(self, narrator: Narrator, element: int, result: RunResult, obstacle: str) -> Step:
        """Accepts the element unless there is an obstacle."""
        opening = f"{narrator.name(element)} arrives with reward {narrator.reward(element)}"
        if obstacle:
            return narrator.arrival(
                element, "free", f"{opening}, but {obstacle}: blocked.", MarkStyle.BLOCKED, "blocked"
            )
        result.accepted.append(self.instance.element_nodes[element] if result.accepts_nodes else element)
        result.value += narrator.draw.rewards[element].value
        step = narrator.arrival(
            element, "accept", f"{opening}, and fits: accepted.", MarkStyle.ACCEPTED, narrator.reward(element)
        )
        step.marks.update(narrator.collected(result.value))
        return step


class FirstComeEdges(_FirstCome):
    def steps(self, narrator: Narrator, coins: list[int], order: list[int]) -> Steps:
        yield from self._ignore_samples(narrator)
        result = RunResult()
        matched = set[int]()
        for edge in order:
            taken = [end for end in self.instance.ends[edge] if end in matched]
            step = self._arrival(narrator, edge, result, f"{narrator.node(taken[0])} is taken" if taken else "")
            if not taken:
                matched.update(self.instance.ends[edge])
                step.marks.update(narrator.ends(ONLINE, edge, MarkStyle.ACCEPTED))
            yield step
        return result

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        return BatchResult(EdgePhase(draws.rewards, np.ones(draws.rewards.shape, dtype=bool), self.instance))


class FirstComeIndependent(_FirstCome):
    def steps(self, narrator: Narrator, coins: list[int], order: list[int]) -> Steps:
        yield from self._ignore_samples(narrator)
        matroid = self._matroid
        result = RunResult(accepts_nodes=bool(self.instance.element_nodes))
        grow = matroid.empty()
        for element in order:
            obstacle = matroid.dependent_reason if matroid.is_independent([element]) else f"it is a {matroid.loop_name}"
            yield self._arrival(narrator, element, result, "" if grow(element) else obstacle)
        return result

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        return BatchResult(MatroidPhase(draws.rewards, self._matroid))

    @cached_property
    def _matroid(self) -> Matroid:
        return MATROIDS[self.instance.setting.name](self.instance)


class FirstComeBuyers(_FirstCome):
    """A buyer takes its best free item; with one value, its first free item; with a budget, each that still fits."""

    def steps(self, narrator: Narrator, coins: list[int], order: list[int]) -> Steps:
        yield from self._ignore_samples(narrator)
        instance = self.instance
        result = RunResult()
        sold = set[int]()
        for arrival in order:
            buyer = instance.buyers[arrival]
            spent = 0.0
            bought = list[int]()
            has_one_value = bool(instance.element_nodes)
            for edge in (
                instance.by_item_order(buyer) if has_one_value else narrator.draw.by_reward(instance.incident[buyer])
            ):
                reward = narrator.draw.rewards[arrival if has_one_value else edge].value
                item = instance.ends[edge][1]
                has_room = spent + reward <= instance.allowances[buyer] if instance.setting.has_budgets else not bought
                if has_room and item not in sold:
                    sold.add(item)
                    bought.append(edge)
                    spent += reward
            result.accepted += bought
            result.value += spent
            yield self._visit(narrator, arrival, bought, sold, spent, result.value)
        return result

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        instance = self.instance
        buyers, items = self.instance.end_arrays
        gains = draws.rewards
        preference = draws.ranks[1]
        if instance.element_nodes:
            gains = draws.rewards[np.searchsorted(instance.buyers, buyers)]
            preference = np.broadcast_to(-1.0 * items[:, None], gains.shape)
        return BatchResult(MenuPhase.of(instance, gains, np.ones(gains.shape, dtype=bool), [preference]))

    def _visit(
        self, narrator: Narrator, arrival: int, bought: list[int], sold: set[int], spent: float, total: float
    ) -> Step:
        instance = self.instance
        buyer = self.instance.buyers[arrival]
        style = MarkStyle.ACCEPTED if bought else MarkStyle.BLOCKED
        names = listed(narrator.node(instance.ends[edge][1]) for edge in bought)
        marks = narrator.card(
            arrival, style, f"{names} {narrator.number(spent)}" if bought else "sold out"
        ) | narrator.collected(total)
        for edge in instance.incident[buyer]:
            outcome = (
                MarkStyle.ACCEPTED
                if edge in bought
                else MarkStyle.BLOCKED
                if instance.ends[edge][1] in sold
                else MarkStyle.FADED
            )
            marks |= (
                {(ONLINE, Part.EDGE, edge): Mark(outcome)}
                if instance.element_nodes
                else narrator.reward_marks(edge, outcome)
            )
        for edge in bought:
            marks |= narrator.ends(ONLINE, edge, MarkStyle.ACCEPTED)
        if instance.element_nodes:
            marks |= narrator.reward_marks(arrival, style)
        if instance.setting.has_budgets:
            marks |= meter(narrator, ONLINE, buyer, spent, MarkStyle.ACCEPTED)
        outcome_words = f"takes {names}, worth {narrator.number(spent)}" if bought else "finds none of its items free"
        caption = f"{narrator.node(buyer)} arrives and {outcome_words}."
        focus = ((ONLINE, Part.NODE, buyer),)
        return Step(ONLINE, "accept" if bought else "free", caption, marks, focus, arrival=arrival)
