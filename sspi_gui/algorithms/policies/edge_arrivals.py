"""Algorithm 1: matching in a general graph whose edges arrive."""

from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.algorithms.kernels.edge_phase import EdgeMarket
from sspi_gui.algorithms.kernels.tie_states import MatchingSweep, Sweep
from sspi_gui.algorithms.policies import sample_matching
from sspi_gui.algorithms.policies.sample_matching import Prices
from sspi_gui.algorithms.policy import Plan, Policy, Record, Steps
from sspi_gui.algorithms.proofs.edge_proof import EdgeProof
from sspi_gui.model.arrays import Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.steps import ONLINE, PRICES, Line, Mark, Marks, Part, Script, Step, Tone


class EdgeArrivals(Policy):
    """Accepts an arriving edge if it beats the prices of both its ends and both are free.

    16-competitive against an almighty adversary (Theorem 2.1). One run costs a sort of the samples.
    """

    guarantee = 16.0
    script = Script(
        "Algorithm 1",
        sample_matching.PANES,
        sample_matching.PHASES,
        (
            *sample_matching.LINES,
            Line("arrive", ONLINE, 0, "for each edge, as it arrives"),
            Line("beats", ONLINE, 1, "if its reward beats both prices"),
            Line("free", ONLINE, 2, "and both ends are free"),
            Line("accept", ONLINE, 3, "accept it"),
        ),
        ((Tone.ACCEPTED, "accepted"), (Tone.BELOW, "below its price"), (Tone.BLOCKED, "beat its price, but blocked")),
    )

    @property
    def proof(self) -> EdgeProof:
        return EdgeProof(self.instance)

    def steps(self, tell: Narrator, coins: list[int], order: list[int]) -> Steps:
        greedy, prices = yield from sample_matching.greedy_prices(tell)
        eligible: list[int] = []
        record = Record(greedy=greedy, prices=prices, eligible=eligible)
        matched: set[int] = set()
        for edge in order:
            u, v = self.instance.ends[edge]
            if not tell.draw.beats(edge, max(prices[u], prices[v])):
                yield _below(tell, edge, prices)
                continue
            eligible.append(edge)
            if u in matched or v in matched:
                yield _blocked(tell, edge, prices, [end for end in (u, v) if end in matched])
                continue
            matched |= {u, v}
            record.accepted.append(edge)
            record.value += tell.draw.rewards[edge].value
            yield _accepted(tell, edge, prices, record.value)
        return record

    def sweep(self, coins: list[int]) -> Sweep:
        return MatchingSweep(self.instance)

    def plan(self, draws: Draws, coins: Ints) -> Plan:
        taken, needs = sample_matching.greedy_price_keys(self.instance, draws)
        eligible = draws.offers > needs
        return Plan(EdgeMarket(draws.rewards, eligible, self.instance), taken, eligible)


def _below(tell: Narrator, edge: int, prices: Prices) -> Step:
    if edge in tell.draw.watched:
        return tell.watched(edge, [edge])
    dearer = max(tell.instance.ends[edge], key=prices.__getitem__)
    verdict = f"It does not beat the price of {tell.node(dearer)}, {tell.number(prices[dearer])}: refused."
    marks = tell.reward_marks(edge, Tone.BELOW) | tell.card(edge, Tone.BELOW, "below price")
    return _arrival(tell, edge, prices, "beats", verdict, marks)


def _blocked(tell: Narrator, edge: int, prices: Prices, taken: list[int]) -> Step:
    reason = f"{listed(map(tell.node, taken))} {'is' if len(taken) == 1 else 'are'} taken"
    marks = tell.reward_marks(edge, Tone.BLOCKED) | tell.card(edge, Tone.BLOCKED, f"{tell.node(taken[0])} is taken")
    return _arrival(tell, edge, prices, "free", f"{_beats(tell, edge, prices)}, but {reason}: blocked.", marks)


def _accepted(tell: Narrator, edge: int, prices: Prices, total: float) -> Step:
    marks = tell.reward_marks(edge, Tone.ACCEPTED) | tell.card(edge, Tone.ACCEPTED, tell.reward(edge))
    marks |= tell.ends(ONLINE, edge, Tone.ACCEPTED) | tell.collected(total)
    verdict = f"{_beats(tell, edge, prices)} and both ends are free: accepted."
    return _arrival(tell, edge, prices, "accept", verdict, marks)


def _beats(tell: Narrator, edge: int, prices: Prices) -> str:
    return f"It beats both prices ({listed(tell.number(prices[end]) for end in tell.instance.ends[edge])})"


def _arrival(tell: Narrator, edge: int, prices: Prices, line: str, verdict: str, marks: Marks) -> Step:
    dearer = max(tell.instance.ends[edge], key=prices.__getitem__)
    price = prices[dearer]
    caption = f"{tell.name(edge)} arrives with reward {tell.reward(edge)}. {verdict}{tell.tie(edge, price)}"
    asked, offered = (PRICES, Part.EDGE, edge), (ONLINE, Part.EDGE, edge)
    flight = tell.price_flight((PRICES, Part.BADGE, dearer), price, offered)
    passing = {asked: Mark(Tone.ASKING, f"needs {tell.number(price)}")}
    return Step(ONLINE, line, caption, marks, (asked, offered), (flight,), passing, edge)
