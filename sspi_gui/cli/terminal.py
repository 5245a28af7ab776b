"""Text and progress bars for people."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from sspi_gui.algorithms.registry import find_spec
from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.ledger import Ledger
from sspi_gui.model.numbers import counted, short_text
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.settings import ADVERSARIES


def estimate_lines(scenario: Scenario, estimate: Estimate, guarantee: float | None) -> Iterator[str]:
    title = find_spec(scenario.setting, scenario.policy).title
    yield f"{scenario.shape.title}: {title}. Adversary: {ADVERSARIES[scenario.adversary]}."
    yield f"prophet    {short_text(estimate.optimum, 6)}"
    yield f"algorithm  {short_text(estimate.algorithm, 6)}"
    yield f"ratio      {estimate}" + ("" if estimate.exact else f"  (95%, {counted(estimate.trials or 0, 'draw')})")
    yield f"guarantee  {short_text(guarantee, 4) if guarantee else 'none'}"
    pointwise = ["With pair values this is the pointwise ratio of Definition 6.1."] * scenario.is_pointwise
    yield from (f"note       {note}" for note in (*estimate.notes, *pointwise))


def ledger_lines(ledger: Ledger) -> Iterator[str]:
    yield f"\n{'term':11}{'mean':>11}  may lose  loses"
    for link, mean, loss in zip(ledger.links, ledger.means, ledger.losses(), strict=True):
        allowed, really = (f"×{short_text(factor)}" if factor else "" for factor in (link.factor, loss))
        yield f"{link.term:11}{short_text(mean, 6):>11}  {allowed:10}{really:8}{link.source}".rstrip()


@contextmanager
def count_bar(total: int, unit: str) -> Iterator[Callable[..., object]]:
    """Yields a function that hears how many more are done."""
    with _bar(total=total, unit=f" {unit}", unit_scale=True) as bar:
        yield bar.update


@contextmanager
def fraction_bar() -> Iterator[Callable[..., object]]:
    """Yields a function that hears the share that is done, and perhaps a remark."""
    with _bar(total=1.0, bar_format="{percentage:3.0f}%|{bar}| {remaining} left {desc}") as bar:

        def advance(fraction: float, remark: str = "") -> None:
            bar.set_description_str(remark, refresh=False)
            bar.update(min(fraction, 1 - 1e-9) - bar.n)

        yield advance


def _bar(**options: Any) -> Any:
    """Shows itself only on a terminal, and only if the work lasts."""
    from tqdm import tqdm

    return tqdm(delay=0.5, leave=False, disable=None, **options)
