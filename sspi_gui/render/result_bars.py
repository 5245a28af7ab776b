"""Results as bars: the proof's chain, and the probabilities of being safe."""

import math
from collections.abc import Collection

from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.ledger import Ledger
from sspi_gui.model.numbers import short_text
from sspi_gui.render.bar_chart import Bar

_COLOURS = {"optimum": "prophet", "greedy": "sample", "algorithm": "accepted"}


def ratio_colour(estimate: Estimate | None) -> str:
    """The colour of a ratio: green, unless its interval cannot be trusted."""
    return "price" if estimate and estimate.unsettled else "accepted"


def chain_bars(ledger: Ledger, highlighted_term: str = "") -> list[Bar]:
    """A bar for each link of the proof's chain. A tick marks the minimum that the lemma allows, given the bar above."""
    bars = []
    for row, (link, mean) in enumerate(zip(ledger.links, ledger.means, strict=True)):
        if row > 0:
            remarks = _link_remarks(ledger, row)
        else:
            remarks = (basis(ledger), "exact" if ledger.estimate.exact else _sampled_word(ledger))
        tick = ledger.means[row - 1] / link.factor if link.factor else None
        colour = _COLOURS.get(link.term, "price")
        bars.append(
            Bar(
                link.title,
                mean,
                colour,
                ledger.mean_text(row),
                remarks,
                tick,
                is_highlighted=link.term == highlighted_term,
            )
        )
    return bars


def _link_remarks(ledger: Ledger, row: int) -> tuple[str, ...]:
    link = ledger.links[row]
    loss = ledger.losses()[row]
    margin = 0.0 if ledger.estimate.unsettled else ledger.loss_margins[row]
    if loss is None:
        observed = "loses all" if ledger.means[row - 1] else "loses nothing"
    elif ledger.estimate.lower_bound and row == len(ledger.links) - 1:
        observed = f"loses ≥ {ledger.factor_text(loss, margin)}"
    elif 0 < loss < 0.995 - margin:
        observed = f"gains {ledger.factor_text(1 / loss, margin / loss**2)}"
    else:
        observed = f"loses {ledger.factor_text(loss, margin)}"
    if not link.factor:
        return (observed,)
    if not ledger.estimate.exact and (loss or math.inf) > link.factor + 0.005 + margin and ledger.means[row - 1]:
        observed += " (sampling noise)"
    allowed = f"may lose ×{short_text(link.factor)}, {observed}"
    return f"{link.source}: {allowed}", allowed, observed


def safe_nodes(ledger: Ledger, chosen: Collection[str], max_count: int) -> list[str]:
    """The names of up to ``max_count`` nodes to chart: the chosen ones, and those that are least often safe."""
    ranked = sorted(ledger.safe, key=lambda name: (name not in chosen, ledger.safe[name].probability))[:max_count]
    return [name for name in ledger.safe if name in ranked]


def safe_bars(ledger: Ledger, chosen: Collection[str], max_count: int) -> list[Bar]:
    """A bar for each charted node's probability of being safe, with a tick at the lemma's bound."""
    if ledger.safe_bound is None:
        return []
    bound, lemma = ledger.safe_bound
    bars = []
    for name in safe_nodes(ledger, chosen, max_count):
        probability, margin = ledger.safe[name]
        figure = f"{probability:.3f} exact" if ledger.estimate.exact else f"{probability:.3f} ± {margin:.3f}"
        remarks = (f"{lemma}: at least 1/{1 / bound:g}", f"≥ 1/{1 / bound:g}")
        bars.append(Bar(name, probability, "select", figure, remarks, tick=bound, is_highlighted=name in chosen))
    return bars


def basis(ledger: Ledger) -> str:
    """A few words on whether the ledger's means are exact, or on how many draws they rest."""
    if ledger.estimate.exact:
        return "exact means"
    return f"{'unsettled ' if ledger.estimate.unsettled else ''}means of {ledger.estimate.trials:,} draws"


def _sampled_word(ledger: Ledger) -> str:
    return "unsettled" if ledger.estimate.unsettled else "sampled"
