"""Algorithm 1: matching in a general graph whose edges arrive."""

from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.algorithms.kernels.edge_phase import EdgePhase
from sspi_gui.algorithms.kernels.tie_states import MatchingTieState, TieState
from sspi_gui.algorithms.policies import sample_matching
from sspi_gui.algorithms.policies.sample_matching import Prices
from sspi_gui.algorithms.policy import BatchResult, Policy, RunResult, Steps
from sspi_gui.algorithms.proofs.edge_proof import EdgeProof
from sspi_gui.model.arrays import Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.steps import ONLINE, PRICES, Line, Mark, Marks, MarkStyle, Part, Pseudocode, Step


class EdgeArrivals(Policy):
    """Accepts an arriving edge if it beats the prices of both its ends and both are free.

    16-competitive against an almighty adversary (Theorem 2.1). One run costs a sort of the samples.
    """

    guarantee = 16.0
    pseudocode = Pseudocode(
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
        (
            (MarkStyle.ACCEPTED, "accepted"),
            (MarkStyle.BELOW, "below its price"),
            (MarkStyle.BLOCKED, "beat its price, but blocked"),
        ),
    )

    @property
    def proof(self) -> EdgeProof:
        return EdgeProof(self.instance)

    def steps(self, narrator: Narrator, coins: list[int], order: list[int]) -> Steps:
        greedy, prices = yield from sample_matching.greedy_prices(narrator)
        eligible: list[int] = []
        result = RunResult(greedy=greedy, prices=prices, eligible=eligible)
        matched: set[int] = set()
        for edge in order:
            u, v = self.instance.ends[edge]
            if not narrator.draw.beats(edge, max(prices[u], prices[v])):
                yield _below(narrator, edge, prices)
                continue
            eligible.append(edge)
            if u in matched or v in matched:
                yield _blocked(narrator, edge, prices, [end for end in (u, v) if end in matched])
                continue
            matched |= {u, v}
            result.accepted.append(edge)
            result.value += narrator.draw.rewards[edge].value
            yield _accepted(narrator, edge, prices, result.value)
        return result

    def tie_state(self, coins: list[int]) -> TieState:
        return MatchingTieState(self.instance)

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        taken, thresholds = sample_matching.greedy_price_ranks(self.instance, draws)
        eligible = draws.selectable_ranks > thresholds
        return BatchResult(EdgePhase(draws.rewards, eligible, self.instance), taken, eligible)


def _below(narrator: Narrator, edge: int, prices: Prices) -> Step:
    if edge in narrator.draw.watched:
        return narrator.watched(edge, [edge])
    dearer = max(narrator.instance.ends[edge], key=prices.__getitem__)
    verdict = f"It does not beat the price of {narrator.node(dearer)}, {narrator.number(prices[dearer])}: refused."
    marks = narrator.reward_marks(edge, MarkStyle.BELOW) | narrator.card(edge, MarkStyle.BELOW, "below price")
    return _arrival(narrator, edge, prices, "beats", verdict, marks)


def _blocked(narrator: Narrator, edge: int, prices: Prices, taken: list[int]) -> Step:
    reason = f"{listed(map(narrator.node, taken))} {'is' if len(taken) == 1 else 'are'} taken"
    marks = narrator.reward_marks(edge, MarkStyle.BLOCKED) | narrator.card(
        edge, MarkStyle.BLOCKED, f"{narrator.node(taken[0])} is taken"
    )
    return _arrival(narrator, edge, prices, "free", f"{_beats(narrator, edge, prices)}, but {reason}: blocked.", marks)


def _accepted(narrator: Narrator, edge: int, prices: Prices, total: float) -> Step:
    marks = narrator.reward_marks(edge, MarkStyle.ACCEPTED) | narrator.card(
        edge, MarkStyle.ACCEPTED, narrator.reward(edge)
    )
    marks |= narrator.ends(ONLINE, edge, MarkStyle.ACCEPTED) | narrator.collected(total)
    verdict = f"{_beats(narrator, edge, prices)} and both ends are free: accepted."
    return _arrival(narrator, edge, prices, "accept", verdict, marks)


def _beats(narrator: Narrator, edge: int, prices: Prices) -> str:
    return f"It beats both prices ({listed(narrator.number(prices[end]) for end in narrator.instance.ends[edge])})"


def _arrival(narrator: Narrator, edge: int, prices: Prices, line: str, verdict: str, marks: Marks) -> Step:
    dearer = max(narrator.instance.ends[edge], key=prices.__getitem__)
    price = prices[dearer]
    caption = f"{narrator.name(edge)} arrives with reward {narrator.reward(edge)}. {verdict}{narrator.tie(edge, price)}"
    asked = (PRICES, Part.EDGE, edge)
    offered = (ONLINE, Part.EDGE, edge)
    move = narrator.price_move((PRICES, Part.BADGE, dearer), price, offered)
    passing = {asked: Mark(MarkStyle.ASKING, f"needs {narrator.number(price)}")}
    return Step(ONLINE, line, caption, marks, (asked, offered), (move,), passing, edge)
