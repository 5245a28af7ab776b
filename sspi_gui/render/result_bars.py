"""Results as bars: the proof's chain, the chances of being safe, and the policies' ratios."""

import math
from collections.abc import Collection

from sspi_gui.analysis.comparison import Comparison, Entry
from sspi_gui.analysis.ledger import Ledger
from sspi_gui.model.numbers import short_text
from sspi_gui.render.bar_chart import Bar

_COLOURS = {"optimum": "prophet", "greedy": "sample", "algorithm": "accepted"}


def chain_bars(ledger: Ledger, lit: str = "") -> list[Bar]:
    """A tick marks the least that the lemma allows, given the bar above."""
    bars = []
    for row, (link, mean) in enumerate(zip(ledger.links, ledger.means, strict=True)):
        remarks = (
            _link_remarks(ledger, row) if row else (basis(ledger), "exact" if ledger.estimate.exact else "sampled")
        )
        tick = ledger.means[row - 1] / link.factor if link.factor else None
        bars.append(
            Bar(link.title, mean, _COLOURS.get(link.term, "price"), short_text(mean), remarks, tick, link.term == lit)
        )
    return bars


def _link_remarks(ledger: Ledger, row: int) -> tuple[str, ...]:
    link = ledger.links[row]
    loss = ledger.losses()[row]
    if loss is None:
        really = "loses all" if ledger.means[row - 1] else "loses nothing"
    elif ledger.estimate.lower_bound and row == len(ledger.links) - 1:
        really = f"loses ≥ ×{loss:.2f}"
    else:
        really = f"gains ×{1 / loss:.2f}" if 0 < loss < 0.995 else f"loses ×{loss:.2f}"
    if not link.factor:
        return (really,)
    if not ledger.estimate.exact and (loss or math.inf) > link.factor + 0.005 and ledger.means[row - 1]:
        really += " (sampling noise)"
    allowed = f"may lose ×{short_text(link.factor)}, {really}"
    return f"{link.source}: {allowed}", allowed, really


def safe_nodes(ledger: Ledger, chosen: Collection[str], most: int) -> list[str]:
    """The chosen nodes, and then those that are least often safe."""
    ranked = sorted(ledger.safe, key=lambda name: (name not in chosen, ledger.safe[name].probability))[:most]
    return [name for name in ledger.safe if name in ranked]


def safe_bars(ledger: Ledger, chosen: Collection[str], most: int) -> list[Bar]:
    if ledger.safe_bound is None:
        return []
    bound, lemma = ledger.safe_bound
    bars = []
    for name in safe_nodes(ledger, chosen, most):
        probability, margin = ledger.safe[name]
        figure = f"{probability:.3f} exact" if ledger.estimate.exact else f"{probability:.3f} ± {margin:.3f}"
        bars.append(
            Bar(
                name,
                probability,
                "select",
                figure,
                (f"{lemma}: at least 1/{1 / bound:g}", f"≥ 1/{1 / bound:g}"),
                bound,
                name in chosen,
            )
        )
    return bars


def basis(ledger: Ledger) -> str:
    return "exact means" if ledger.estimate.exact else f"means of {ledger.estimate.trials:,} draws"


def policy_bars(comparison: Comparison) -> list[Bar]:
    """A bar for each policy's ratio."""
    return [_policy_bar(entry, entry.policy == comparison.policy) for entry in comparison.entries]


def _policy_bar(entry: Entry, is_open: bool) -> Bar:
    if entry.estimate is None:
        return Bar(entry.title, 0, "muted", "cannot run", (entry.failure, "choose it to see why", ""), is_lit=is_open)
    remark = f"guarantee {short_text(entry.guarantee)}" if entry.guarantee else "no guarantee"
    colour = "accepted" if is_open else "muted"
    return Bar(entry.title, entry.estimate.ratio or 0, colour, str(entry.estimate), (remark,), is_lit=is_open)
