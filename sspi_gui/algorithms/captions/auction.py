"""The captions and marks of Algorithm 7."""

from collections.abc import Iterator

from sspi_gui.algorithms.captions.captions import Captions
from sspi_gui.algorithms.captions.greedy_prices import GREEDY_PANES, GREEDY_PHASES, price_steps
from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.instance import Instance
from sspi_gui.model.steps import ONLINE, PRICES, SAMPLES, Line, Mark, Marks, MarkStyle, Part, Pseudocode, Step

PSEUDOCODE = Pseudocode(
    "Algorithm 7",
    GREEDY_PANES,
    GREEDY_PHASES,
    (
        Line("sort", SAMPLES, 0, "for each edge, largest sample first"),
        Line("take", SAMPLES, 1, "take a free item that fits the budget"),
        Line("block", SAMPLES, 1, "if it does not fit, block the buyer"),
        Line("price", PRICES, 0, "a taken sample prices its item"),
        Line("unpriced", PRICES, 0, "every other item costs 0"),
        Line("arrive", ONLINE, 0, "for each buyer’s edges, best first"),
        Line("test 1", ONLINE, 1, "1. beats the item’s price?"),
        Line("test 2", ONLINE, 1, "2. fits beside its larger samples?"),
        Line("test 3", ONLINE, 1, "3. fits the budget that is left?"),
        Line("test 4", ONLINE, 1, "4. item still unsold?"),
        Line("accept", ONLINE, 2, "then sell it"),
    ),
    ((MarkStyle.ACCEPTED, "sold"), (MarkStyle.BELOW, "failed test 1"), (MarkStyle.BLOCKED, "failed test 2, 3 or 4")),
)


def meter(narrator: Narrator, pane: int, buyer: int, spent: float, style: MarkStyle) -> Marks:
    """The mark of the bar that shows how much of its budget a buyer has spent."""
    budget = narrator.budgets[buyer]
    if style == MarkStyle.BLOCKED:
        text = "✗ blocked"
    else:
        amounts = narrator.number(spent), narrator.number(budget)
        # Beside a formula or a fraction, a slash would read as a division.
        text = (" of " if {"ε", "/"}.intersection("".join(amounts)) else " / ").join(amounts)
    return {(pane, Part.METER, buyer): Mark(style, text, float(spent) / float(budget or 1))}


class AuctionCaptions(Captions):
    """A step for each sample, and for each edge of an arriving buyer the first test that it fails."""

    @classmethod
    def pseudocode(cls, instance: Instance, title: str) -> Pseudocode:
        return PSEUDOCODE

    def steps(self) -> Iterator[Step]:
        builder = _AuctionSteps(self.narrator)
        yield builder.budgets()
        yield from self._sample_steps(builder)
        yield from price_steps(self.narrator, self.result)
        yield from self._online_steps(builder)

    def _sample_steps(self, builder: "_AuctionSteps") -> Iterator[Step]:
        greedy = set(self.result.edges(self.result.greedy))
        holders: dict[int, int] = {}
        spent = dict.fromkeys(self.instance.buyers, 0.0)
        for edge in self.narrator.draw.by_sample():
            sample = self.narrator.draw.samples[edge]
            buyer, item = self.instance.ends[edge]
            if edge in greedy:
                holders[item] = edge
                spent[buyer] += sample
                yield builder.taken(edge, spent[buyer], sum(spent.values()))
            elif sample == self.policy.blocked_at[self.instance.node_ids[buyer]]:
                yield builder.blocks(edge, spent[buyer])
            else:
                yield builder.skipped(edge, holders.get(item))

    def _online_steps(self, builder: "_AuctionSteps") -> Iterator[Step]:
        rewards = self.narrator.draw.rewards
        eligible = set(self.result.edges(self.result.eligible))
        total = 0.0
        for arrival, taken, _ in self.result.turns:
            buyer = self.instance.arrival_ids[arrival]
            bought = self.result.edges(taken)
            spent = 0.0
            yield builder.arrive(arrival)
            for edge in self.narrator.draw.by_reward(self.instance.elements_of_arrival[arrival]):
                price = self.result.node_prices[self.instance.ends[edge][1]]
                if edge in bought:
                    spent += rewards[edge]
                    total += rewards[edge]
                    yield builder.accepted(edge, price, spent, total)
                elif edge in eligible and self.policy.problem.fits_budget(buyer, spent + rewards[edge]):
                    yield builder.already_sold(edge, price)
                elif edge in eligible:
                    yield builder.over_budget(edge, price, spent)
                elif not self.narrator.beats(edge, price):
                    yield builder.below_price(edge, price)
                elif self.policy.blocked_at[buyer] > rewards[edge]:
                    yield builder.was_blocked(edge, price, self.policy.blocked_at[buyer])
                else:
                    yield builder.over_sample_budget(edge, price, self.policy.larger_samples(buyer, rewards[edge]))


class _AuctionSteps:
    """Builds each kind of step. It keeps what the present buyer's card must show."""

    def __init__(self, narrator: Narrator) -> None:
        self._narrator = narrator
        self._arrival = -1
        self._bought: list[str] = []
        self._has_passed_a_price = False

    def budgets(self) -> Step:
        marks: Marks = {}
        for buyer in self._narrator.instance.buyers:
            marks |= meter(self._narrator, SAMPLES, buyer, 0, MarkStyle.PLAIN)
            marks |= meter(self._narrator, ONLINE, buyer, 0, MarkStyle.PLAIN)
        return Step(
            SAMPLES,
            "",
            "A buyer may get many items, up to its budget. No value counts for more than that budget.",
            marks,
        )

    def skipped(self, edge: int, holder: int | None) -> Step:
        narrator = self._narrator
        buyer, item = self._names(edge)
        reason = f"{buyer} is blocked" if holder is None else f"{item} went to {self._names(holder)[0]}"
        words = f", but {reason}: skipped."
        if holder is not None and narrator.draw.samples[holder].value == narrator.draw.samples[edge].value:
            words += " Their random tags broke the tie."
        return self._sample_step(edge, "sort", words, MarkStyle.FADED, {})

    def blocks(self, edge: int, spent: float) -> Step:
        narrator = self._narrator
        buyer = self._narrator.instance.ends[edge][0]
        words = f". On top of {narrator.number(spent)} it overflows the budget of {self._budget(edge)}: "
        words += f"{narrator.node(buyer)} is blocked for good."
        marks = meter(narrator, SAMPLES, buyer, spent, MarkStyle.BLOCKED)
        marks[SAMPLES, Part.NODE, buyer] = Mark(MarkStyle.BLOCKED)
        return self._sample_step(edge, "block", words, MarkStyle.BLOCKED, marks)

    def taken(self, edge: int, spent: float, weight: float) -> Step:
        narrator = self._narrator
        marks = meter(narrator, SAMPLES, narrator.instance.ends[edge][0], spent, MarkStyle.TAKEN)
        marks |= narrator.ends(SAMPLES, edge, MarkStyle.TAKEN)
        marks |= narrator.summary(SAMPLES, f"assigned {narrator.number(weight)}")
        return self._sample_step(
            edge, "take", ". The item is free and the budget has room: taken.", MarkStyle.TAKEN, marks
        )

    def arrive(self, arrival: int) -> Step:
        narrator = self._narrator
        self._arrival = arrival
        self._bought = []
        self._has_passed_a_price = False
        buyer = narrator.instance.buyers[arrival]
        edges = narrator.draw.by_reward(narrator.instance.elements_of_arrival[arrival])
        marks = {} if edges else narrator.card(arrival, MarkStyle.BELOW, "no edge")
        for edge in edges:
            marks |= narrator.reward_marks(edge, MarkStyle.OFFERED)
        rewards = listed(f"{narrator.reward(edge)} for {self._names(edge)[1]}" for edge in edges) or "nothing"
        caption = f"{narrator.node(buyer)} arrives and reveals {rewards}."
        return Step(ONLINE, "arrive", caption, marks, ((ONLINE, Part.NODE, buyer),), arrival=arrival)

    def below_price(self, edge: int, price: Drawn) -> Step:
        narrator = self._narrator
        if edge in narrator.watched_elements:
            step = self._test(edge, price, "watched", "was watched and must be refused", MarkStyle.WATCHED, "watched")
            return step._replace(moves=())
        words = f"fails test 1: the price is {narrator.number(price)}"
        return self._test(edge, price, "test 1", words, MarkStyle.BELOW, "below price")

    def was_blocked(self, edge: int, price: Drawn, blocker: Drawn) -> Step:
        words = f"fails test 2: the sample {self._narrator.number(blocker)} had already blocked this buyer"
        if blocker.value == self._narrator.draw.rewards[edge].value:
            words += ", by the luck of their random tags"
        return self._test(edge, price, "test 2", words, MarkStyle.BLOCKED, "fails test 2")

    def over_sample_budget(self, edge: int, price: Drawn, above: float) -> Step:
        filled = self._narrator.number(above)
        words = f"fails test 2: larger samples already fill {filled} of the budget of {self._budget(edge)}"
        return self._test(edge, price, "test 2", words, MarkStyle.BLOCKED, "fails test 2")

    def over_budget(self, edge: int, price: Drawn, spent: float) -> Step:
        words = f"fails test 3: {self._narrator.number(spent)} of the budget of {self._budget(edge)} is already spent"
        return self._test(edge, price, "test 3", words, MarkStyle.BLOCKED, "over budget")

    def already_sold(self, edge: int, price: Drawn) -> Step:
        return self._test(
            edge, price, "test 4", "fails test 4: the item is already sold", MarkStyle.BLOCKED, "sold out"
        )

    def accepted(self, edge: int, price: Drawn, spent: float, total: float) -> Step:
        narrator = self._narrator
        self._bought.append(self._names(edge)[1])
        words = f"beats the price {narrator.number(price)}, fits both budgets and finds the item unsold: accepted"
        step = self._test(edge, price, "accept", words, MarkStyle.ACCEPTED, "")
        card = f"{listed(self._bought, 2)}: {narrator.number(spent)}"
        step.marks.update(narrator.card(self._arrival, MarkStyle.ACCEPTED, card))
        step.marks.update(meter(narrator, ONLINE, narrator.instance.ends[edge][0], spent, MarkStyle.ACCEPTED))
        step.marks.update(narrator.ends(ONLINE, edge, MarkStyle.ACCEPTED) | narrator.collected(total))
        return step

    def _names(self, edge: int) -> tuple[str, str]:
        buyer, item = self._narrator.instance.ends[edge]
        return self._narrator.node(buyer), self._narrator.node(item)

    def _budget(self, edge: int) -> str:
        buyer, _ = self._narrator.instance.ends[edge]
        return self._narrator.number(self._narrator.budgets[buyer])

    def _sample_step(self, edge: int, line: str, words: str, style: MarkStyle, marks: Marks) -> Step:
        narrator = self._narrator
        buyer, item = self._names(edge)
        marks |= narrator.marks(SAMPLES, edge, narrator.sample_mark(edge, style))
        caption = f"{buyer}’s sample {narrator.sample(edge)} for {item} is next{words}"
        return Step(SAMPLES, line, caption, marks, (narrator.target(SAMPLES, edge),))

    def _test(self, edge: int, price: Drawn, line: str, words: str, style: MarkStyle, card: str) -> Step:
        narrator = self._narrator
        buyer, item = self._names(edge)
        target = narrator.target(ONLINE, edge)
        marks = narrator.reward_marks(edge, style)
        # The card describes the buyer's best edge that beat its price.
        if not self._has_passed_a_price:
            marks |= narrator.card(self._arrival, style, card)
        if style in (MarkStyle.ACCEPTED, MarkStyle.BLOCKED):
            self._has_passed_a_price = True
        caption = f"{buyer}’s {narrator.reward(edge)} for {item} {words}."
        if tie := narrator.tie(edge, price):
            if style == MarkStyle.BELOW or price.tag < 0:
                caption += tie
            else:
                caption += " It tied with the price, and passed test 1 on its tag."
        move = narrator.price_move((PRICES, Part.BADGE, narrator.instance.ends[edge][1]), price, target)
        return Step(ONLINE, line, caption, marks, (target,), (move,), arrival=self._arrival)
