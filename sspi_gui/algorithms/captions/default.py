"""The captions that any policy gets. They say what it did, and give a reason only where the run shows one."""

import math
from collections.abc import Iterator

from sspi_gui.algorithms.captions.auction import meter
from sspi_gui.algorithms.captions.captions import PHASES, Captions
from sspi_gui.algorithms.captions.narrator import listed
from sspi_gui.algorithms.captions.partition import block_marks
from sspi_gui.algorithms.constraints.matchings import Matchings
from sspi_gui.algorithms.problem_view import EdgeId
from sspi_gui.algorithms.run_result import PLAIN_TAG, Turn
from sspi_gui.model.drawn import UNPRICED, Drawn
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Edge, Ref
from sspi_gui.model.steps import ONLINE, PRICES, SAMPLES, Line, Mark, Marks, MarkStyle, Part, Pseudocode, Step, Target

_MAX_MOVES = 24


class DefaultCaptions(Captions):
    """What ``prepare`` has set, and then one step for each arrival."""

    @classmethod
    def pseudocode(cls, instance: Instance, title: str) -> Pseudocode:
        lines = (
            Line("prepare", SAMPLES, 0, "prepare(samples)"),
            Line("price", PRICES, 0, "self.prices, if it has any"),
            Line("arrive", ONLINE, 0, "for each arrival"),
            Line("choose", ONLINE, 1, "choose(rewards, …)"),
            Line("accept", ONLINE, 2, "accept what it returns"),
        )
        legend = ((MarkStyle.ACCEPTED, "accepted"), (MarkStyle.BELOW, "refused"), (MarkStyle.BLOCKED, "did not fit"))
        return Pseudocode(title, PHASES, PHASES, lines, legend)

    def steps(self) -> Iterator[Step]:
        yield from self.offline_steps()
        accepted: list[str] = []
        revenue = 0.0
        total = 0.0
        for turn in self.result.turns:
            step = self.arrival_step(turn, accepted, turn.total - total)
            accepted += map(self._name_for_view, turn.taken)
            total = turn.total
            if paid := (self.result.payments or {}).get(self.instance.arrival_ids[turn.arrival]):
                revenue += paid
                step.marks.update(self.narrator.summary(PRICES, f"revenue {self.narrator.number(revenue)}"))
                step = step._replace(caption=f"{step.caption} It pays {self.narrator.number(paid)}.")
            yield step

    def offline_steps(self) -> Iterator[Step]:
        """The steps before anything arrives."""
        yield from self._sample_steps()
        yield self._price_step()

    def _sample_steps(self) -> Iterator[Step]:
        narrator = self.narrator
        result = self.result
        if not (result.watched or result.blocks or result.greedy):
            yield Step(SAMPLES, "prepare", "The policy is given the samples, before anything arrives.", {})
        if result.watched:
            marks: Marks = {}
            for element in result.watched:
                marks |= narrator.marks(SAMPLES, element, narrator.sample_mark(element, MarkStyle.WATCHED))
            yield Step(SAMPLES, "prepare", f"It only watches {listed(map(narrator.name, result.watched), 8)}.", marks)
        for number, (members, _) in enumerate(result.blocks or ()):
            caption = f"Block #{number + 1} holds {listed(map(narrator.name, members), 8)}."
            yield Step(SAMPLES, "prepare", caption, block_marks(narrator, members, number))
        weight = 0.0
        for ref in result.greedy or ():
            element = self._element(ref)
            weight += narrator.draw.samples[element]
            marks = narrator.marks(SAMPLES, element, narrator.sample_mark(element, MarkStyle.TAKEN))
            marks = self._edge_marks(SAMPLES, ref, MarkStyle.TAKEN) | marks
            marks |= narrator.summary(SAMPLES, f"taken {narrator.number(weight)}")
            caption = f"Its pass over the samples takes {self.instance.label_of(ref)}, with {narrator.sample(element)}."
            yield Step(SAMPLES, "prepare", caption, marks, (narrator.target(SAMPLES, element),))

    def _price_step(self) -> Step:
        narrator = self.narrator
        if not self.result.prices:
            return Step(PRICES, "price", "The policy shows no prices.", {})
        element_with = {sample.tag: element for element, sample in enumerate(narrator.draw.samples)}
        marks: Marks = {}
        moves = []
        for ref, price in self.result.prices.items():
            target = self._price_target(ref)
            style = MarkStyle.PRICE_OUTLINE if price is UNPRICED or ref.kind == "edge" else MarkStyle.PRICE
            marks[target] = Mark(style, narrator.number(price), float(price) if math.isfinite(price) else 0.0)
            if price.tag in element_with:
                moves.append(narrator.price_move(narrator.target(SAMPLES, element_with[price.tag]), price, target))
        prices = listed(
            f"{narrator.number(price)} for {self.instance.label_of(ref)}" for ref, price in self.result.prices.items()
        )
        return Step(PRICES, "price", f"It sets the prices: {prices}.", marks, (), tuple(moves[:_MAX_MOVES]))

    def arrival_step(self, turn: Turn, accepted: list[str], gain: float) -> Step:
        """The verdict on one arrival. ``accepted`` holds the ids taken before it."""
        narrator = self.narrator
        elements = self.instance.elements_of_arrival[turn.arrival]
        taken = set(map(self._element, turn.taken))
        verdicts = {each: self.refusal(each, accepted) for each in elements if each not in taken}
        marks: Marks = {}
        for element in elements:
            marks |= narrator.reward_marks(element, MarkStyle.ACCEPTED if element in taken else verdicts[element][0])
        for ref in turn.taken:
            marks = self._edge_marks(ONLINE, ref, MarkStyle.ACCEPTED) | marks
        if self.instance.setting.has_budgets:
            marks |= meter(narrator, ONLINE, self.instance.buyers[turn.arrival], gain, MarkStyle.ACCEPTED)
        if turn.taken:
            marks |= narrator.card(turn.arrival, MarkStyle.ACCEPTED, narrator.number(gain))
            marks |= narrator.collected(turn.total)
            verdict = self._acceptance(turn, gain)
        elif elements:
            style, card, verdict = verdicts[narrator.draw.by_reward(elements)[0]]
            marks |= narrator.card(turn.arrival, style, card)
            verdict = verdict if self.instance.setting.elements_arrive_alone else "The policy takes none of them."
        else:
            marks |= narrator.card(turn.arrival, MarkStyle.BELOW, "no edge")
            verdict = "It gets nothing."
        caption = f"{self.revealed(turn.arrival)} {verdict}"
        focus = tuple(narrator.target(ONLINE, element) for element in elements)
        return Step(ONLINE, "accept" if turn.taken else "choose", caption, marks, focus, arrival=turn.arrival)

    def revealed(self, arrival: int) -> str:
        """The sentence that says who arrives, and with what."""
        narrator = self.narrator
        if self.instance.setting.elements_arrive_alone:
            return f"{narrator.name(arrival)} arrives with reward {narrator.reward(arrival)}."
        edges = self.instance.elements_of_arrival[arrival]
        rewards = listed(f"{narrator.reward(edge)} for {narrator.node(self.instance.ends[edge][1])}" for edge in edges)
        return f"{self.instance.arrival_labels[arrival]} arrives and reveals {rewards or 'nothing'}."

    def _acceptance(self, turn: Turn, gain: float) -> str:
        edges = self.result.edges(turn.taken) if self.instance.setting.two_sided else []
        if not edges:
            return "The policy accepts it."
        items = listed(self.narrator.node(self.instance.ends[edge][1]) for edge in edges)
        return f"The policy gives it {items}, which counts {self.narrator.number(gain)}."

    def refusal(self, element: int, accepted: list[str]) -> tuple[MarkStyle, str, str]:
        """The style, the card's word and the sentence for an element that was not taken."""
        narrator = self.narrator
        view = self.policy.problem
        name = self.instance.element_ids[element]
        price = self._price_of(element)
        if element in (self.result.watched or ()):
            return MarkStyle.WATCHED, "watched", "It was only watched: refused."
        if price is not None and not narrator.beats(element, price):
            tie = narrator.tie(element, price) if price.tag != PLAIN_TAG else ""
            return (
                MarkStyle.BELOW,
                "below price",
                f"It does not beat its price, {narrator.number(price)}: refused.{tie}",
            )
        if not view.is_feasible([*accepted, name]):
            return MarkStyle.BLOCKED, "did not fit", f"It does not fit, since {view.obstacle(name, accepted)}."
        return MarkStyle.BELOW, "refused", "It would fit, but the policy refuses it."

    def _price_of(self, element: int) -> Drawn | None:
        """An element's own price, or else the dearer of those at its ends."""
        prices = self.result.prices or {}
        own = self.instance.elements[element]
        if own.ref in prices:
            return prices[own.ref]
        ends = [Ref("node", end) for end in own.ends] if isinstance(own, Edge) else []
        return max((prices[end] for end in ends if end in prices), default=None)

    def _element(self, ref: Ref) -> int:
        if ref.kind == "edge":
            return self.instance.element_of_edge(self.instance.edge_index[ref.id])
        return self.instance.element_index[ref.id]

    def _name_for_view(self, ref: Ref) -> str:
        return EdgeId(ref.id) if ref.kind == "edge" else ref.id

    def _price_target(self, ref: Ref) -> Target:
        if ref.kind == "edge":
            return PRICES, Part.EDGE, self.instance.edge_index[ref.id]
        return PRICES, Part.BADGE, self.instance.node_index[ref.id]

    def _edge_marks(self, pane: int, ref: Ref, style: MarkStyle) -> Marks:
        """An edge with its ends, where it uses them up."""
        uses_ends = isinstance(self.policy.problem.constraint, Matchings) or self.instance.setting.has_item_order
        if ref.kind == "node" or not uses_ends:
            return {}
        edge = self.instance.edge_index[ref.id]
        return {(pane, Part.EDGE, edge): Mark(style)} | self.narrator.ends(pane, edge, style)
