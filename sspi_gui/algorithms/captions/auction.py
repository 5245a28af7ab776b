"""The captions and marks of Algorithm 7."""

import math

from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.algorithms.policies.sample_matching import PANES, PHASES
from sspi_gui.model.draws import Tagged
from sspi_gui.model.steps import ONLINE, PRICES, SAMPLES, Line, Mark, Marks, Part, Script, Step, Tone

SCRIPT = Script(
    "Algorithm 7",
    PANES,
    PHASES,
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
    ((Tone.ACCEPTED, "sold"), (Tone.BELOW, "failed test 1"), (Tone.BLOCKED, "failed test 2, 3 or 4")),
)


def meter(tell: Narrator, pane: int, buyer: int, spent: float, tone: Tone) -> Marks:
    budget = tell.instance.budgets[buyer]
    text = f"{tell.number(spent)} / {tell.number(budget) if math.isfinite(budget) else '∞'}"
    return {(pane, Part.METER, buyer): Mark(tone, "✕ blocked" if tone == Tone.BLOCKED else text, spent / (budget or 1))}


class AuctionWords:
    def __init__(self, tell: Narrator) -> None:
        self._tell = tell
        self._arrival = -1
        self._bought: list[str] = []
        self._has_passed_a_price = False

    def budgets(self) -> Step:
        marks: Marks = {}
        for buyer in self._tell.instance.buyers:
            marks |= meter(self._tell, SAMPLES, buyer, 0, Tone.PLAIN) | meter(self._tell, ONLINE, buyer, 0, Tone.PLAIN)
        return Step(
            SAMPLES,
            "",
            "A buyer may get many items, up to its budget. No value counts for more than that budget.",
            marks,
        )

    def skipped(self, edge: int, holder: int | None) -> Step:
        tell, (buyer, item) = self._tell, self._names(edge)
        reason = f"{buyer} is blocked" if holder is None else f"{item} went to {self._names(holder)[0]}"
        tied = holder is not None and tell.draw.samples[holder].value == tell.draw.samples[edge].value
        return self._sample_step(
            edge, "sort", f", but {reason}: skipped.{' Their random tags broke the tie.' * tied}", Tone.FADED, {}
        )

    def blocks(self, edge: int, spent: float) -> Step:
        tell, buyer = self._tell, self._tell.instance.ends[edge][0]
        words = f". On top of {tell.number(spent)} it overflows the budget of {self._budget(edge)}: "
        words += f"{tell.node(buyer)} is blocked for good."
        marks = meter(tell, SAMPLES, buyer, spent, Tone.BLOCKED) | {(SAMPLES, Part.NODE, buyer): Mark(Tone.BLOCKED)}
        return self._sample_step(edge, "block", words, Tone.BLOCKED, marks)

    def taken(self, edge: int, spent: float, weight: float) -> Step:
        tell = self._tell
        marks = meter(tell, SAMPLES, tell.instance.ends[edge][0], spent, Tone.TAKEN) | tell.ends(
            SAMPLES, edge, Tone.TAKEN
        )
        marks |= tell.summary(SAMPLES, f"assigned {tell.number(weight)}")
        return self._sample_step(edge, "take", ". The item is free and the budget has room: taken.", Tone.TAKEN, marks)

    def arrive(self, arrival: int) -> Step:
        tell, self._arrival, self._bought, self._has_passed_a_price = self._tell, arrival, [], False
        buyer, edges = tell.instance.buyers[arrival], tell.draw.by_reward(tell.instance.brings[arrival])
        marks = {} if edges else tell.card(arrival, Tone.BELOW, "no edge")
        for edge in edges:
            marks |= tell.reward_marks(edge, Tone.OFFERED)
        rewards = listed(f"{tell.reward(edge)} for {self._names(edge)[1]}" for edge in edges) or "nothing"
        caption = f"{tell.node(buyer)} arrives and reveals {rewards}."
        return Step(ONLINE, "arrive", caption, marks, ((ONLINE, Part.NODE, buyer),), arrival=arrival)

    def below_price(self, edge: int, price: Tagged) -> Step:
        tell = self._tell
        if edge in tell.draw.watched:
            step = self._test(edge, price, "watched", "was watched and must be refused", Tone.WATCHED, "watched")
            return step._replace(flights=())
        return self._test(
            edge, price, "test 1", f"fails test 1: the price is {tell.number(price)}", Tone.BELOW, "below price"
        )

    def was_blocked(self, edge: int, price: Tagged, blocker: Tagged) -> Step:
        words = f"fails test 2: the sample {self._tell.number(blocker)} had already blocked this buyer"
        if blocker.value == self._tell.draw.rewards[edge].value:
            words += ", by the luck of their random tags"
        return self._test(edge, price, "test 2", words, Tone.BLOCKED, "fails test 2")

    def over_sample_budget(self, edge: int, price: Tagged, above: float) -> Step:
        filled = self._tell.number(above)
        words = f"fails test 2: larger samples already fill {filled} of the budget of {self._budget(edge)}"
        return self._test(edge, price, "test 2", words, Tone.BLOCKED, "fails test 2")

    def over_budget(self, edge: int, price: Tagged, spent: float) -> Step:
        words = f"fails test 3: {self._tell.number(spent)} of the budget of {self._budget(edge)} is already spent"
        return self._test(edge, price, "test 3", words, Tone.BLOCKED, "over budget")

    def already_sold(self, edge: int, price: Tagged) -> Step:
        return self._test(edge, price, "test 4", "fails test 4: the item is already sold", Tone.BLOCKED, "sold out")

    def accepted(self, edge: int, price: Tagged, spent: float, total: float) -> Step:
        tell = self._tell
        self._bought.append(self._names(edge)[1])
        words = f"beats the price {tell.number(price)}, fits both budgets and finds the item unsold: accepted"
        step = self._test(edge, price, "accept", words, Tone.ACCEPTED, "")
        step.marks.update(tell.card(self._arrival, Tone.ACCEPTED, f"{listed(self._bought, 2)}: {tell.number(spent)}"))
        step.marks.update(meter(tell, ONLINE, tell.instance.ends[edge][0], spent, Tone.ACCEPTED))
        step.marks.update(tell.ends(ONLINE, edge, Tone.ACCEPTED) | tell.collected(total))
        return step

    def _names(self, edge: int) -> tuple[str, str]:
        buyer, item = self._tell.instance.ends[edge]
        return self._tell.node(buyer), self._tell.node(item)

    def _budget(self, edge: int) -> str:
        return self._tell.number(float(self._tell.instance.caps[edge]))

    def _sample_step(self, edge: int, line: str, words: str, tone: Tone, marks: Marks) -> Step:
        tell, (buyer, item) = self._tell, self._names(edge)
        marks |= tell.marks(SAMPLES, edge, tell.sample_mark(edge, tone))
        caption = f"{buyer}’s sample {tell.sample(edge)} for {item} is next{words}"
        return Step(SAMPLES, line, caption, marks, (tell.target(SAMPLES, edge),))

    def _test(self, edge: int, price: Tagged, line: str, words: str, tone: Tone, card: str) -> Step:
        tell, (buyer, item) = self._tell, self._names(edge)
        target, marks = tell.target(ONLINE, edge), tell.reward_marks(edge, tone)
        # The card tells of the buyer's best edge that beat its price.
        if not self._has_passed_a_price:
            marks |= tell.card(self._arrival, tone, card)
        self._has_passed_a_price |= tone in (Tone.ACCEPTED, Tone.BLOCKED)
        caption = f"{buyer}’s {tell.reward(edge)} for {item} {words}."
        if tie := tell.tie(edge, price):
            caption += (
                tie if tone == Tone.BELOW or price.tag < 0 else " It tied with the price, and passed test 1 on its tag."
            )
        flight = tell.price_flight((PRICES, Part.BADGE, tell.instance.ends[edge][1]), price, target)
        return Step(ONLINE, line, caption, marks, (target,), (flight,), arrival=self._arrival)
