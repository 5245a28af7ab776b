"""The captions of the baseline."""

from collections.abc import Iterator

from sspi_gui.algorithms.captions.auction import meter
from sspi_gui.algorithms.captions.captions import PHASES, Captions
from sspi_gui.algorithms.captions.narrator import listed, named_amount
from sspi_gui.algorithms.constraints.matchings import Matchings
from sspi_gui.model.instance import Instance
from sspi_gui.model.steps import ONLINE, PRICES, SAMPLES, Line, Mark, Marks, MarkStyle, Part, Pseudocode, Step


class FirstComeCaptions(Captions):
    """The baseline's steps when elements arrive alone: each is accepted, or blocked with the constraint's reason."""

    @classmethod
    def pseudocode(cls, instance: Instance, title: str) -> Pseudocode:
        return Pseudocode(
            "First come",
            ("Samples, ignored", "No prices", "Online selection"),
            PHASES,
            (
                Line("ignore", SAMPLES, 0, "ignore the samples"),
                Line("unpriced", PRICES, 0, "set no price"),
                Line("free", ONLINE, 0, "for each arrival: if it still fits"),
                Line("accept", ONLINE, 1, "accept it"),
            ),
            ((MarkStyle.ACCEPTED, "accepted"), (MarkStyle.BLOCKED, "blocked")),
        )

    def steps(self) -> Iterator[Step]:
        marks: Marks = {}
        for element in range(len(self.instance.elements)):
            marks |= self.narrator.marks(SAMPLES, element, self.narrator.sample_mark(element, MarkStyle.FADED))
        yield Step(SAMPLES, "ignore", "This baseline does not look at the samples.", marks)
        yield Step(PRICES, "unpriced", "So nothing has a price, and any reward will do, even 0.", {})
        yield from self.online_steps()

    def online_steps(self) -> Iterator[Step]:
        """One step for each arrival."""
        narrator = self.narrator
        constraint = self.policy.problem.constraint
        accepted: set[int] = set()
        for element, taken, total in self.result.turns:
            opening = f"{narrator.name(element)} arrives with reward {narrator.reward(element)}"
            if not taken:
                caption = f"{opening}, but {constraint.obstacle(element, accepted)}: blocked."
                yield narrator.arrival(element, "free", caption, MarkStyle.BLOCKED, "blocked")
                continue
            accepted.add(element)
            caption = f"{opening}, and fits: accepted."
            step = narrator.arrival(element, "accept", caption, MarkStyle.ACCEPTED, narrator.reward(element))
            step.marks.update(narrator.collected(total))
            if isinstance(constraint, Matchings):
                step.marks.update(narrator.ends(ONLINE, element, MarkStyle.ACCEPTED))
            yield step


class FirstComeBuyersCaptions(FirstComeCaptions):
    """The baseline's steps when buyers choose among items."""

    def online_steps(self) -> Iterator[Step]:
        sold: set[int] = set()
        for arrival, taken, total in self.result.turns:
            bought = self.result.edges(taken)
            sold.update(self.instance.ends[edge][1] for edge in bought)
            spent = sum(self.narrator.draw.rewards[self.instance.element_of_edge(edge)].value for edge in bought)
            yield self._visit(arrival, bought, sold, spent, total)

    def _visit(self, arrival: int, bought: list[int], sold: set[int], spent: float, total: float) -> Step:
        instance = self.instance
        narrator = self.narrator
        buyer = self.instance.buyers[arrival]
        if bought:
            names = listed(narrator.node(instance.ends[edge][1]) for edge in bought)
            style = MarkStyle.ACCEPTED
            line = "accept"
            card = named_amount(names, narrator.number(spent))
            outcome_words = f"takes {names}, worth {narrator.number(spent)}"
        else:
            style = MarkStyle.BLOCKED
            line = "free"
            card = "sold out"
            outcome_words = "finds none of its items free"
        marks = narrator.card(arrival, style, card) | narrator.collected(total)
        for edge in instance.incident[buyer]:
            if edge in bought:
                outcome = MarkStyle.ACCEPTED
            elif instance.ends[edge][1] in sold:
                outcome = MarkStyle.BLOCKED
            else:
                outcome = MarkStyle.FADED
            if instance.element_nodes:
                marks[ONLINE, Part.EDGE, edge] = Mark(outcome)
            else:
                marks |= narrator.reward_marks(edge, outcome)
        for edge in bought:
            marks |= narrator.ends(ONLINE, edge, MarkStyle.ACCEPTED)
        if instance.element_nodes:
            marks |= narrator.reward_marks(arrival, style)
        if instance.setting.has_budgets:
            marks |= meter(narrator, ONLINE, buyer, spent, MarkStyle.ACCEPTED)
        caption = f"{narrator.node(buyer)} arrives and {outcome_words}."
        focus = ((ONLINE, Part.NODE, buyer),)
        return Step(ONLINE, line, caption, marks, focus, arrival=arrival)
