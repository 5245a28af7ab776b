"""A progress bar for people."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def fraction_bar() -> Iterator[Callable[..., object]]:
    """Yields a function to call with the fraction that is done, and perhaps a remark."""
    with _bar(total=1.0, bar_format="{percentage:3.0f}%|{bar}| {remaining} left {desc}") as bar:

        def advance(fraction: float, remark: str = "") -> None:
            bar.set_description_str(remark, refresh=False)
            bar.update(min(fraction, 1 - 1e-9) - bar.n)

        yield advance


def _bar(**options: Any) -> Any:
    """Shows itself only on a terminal, and only if the work lasts."""
    from tqdm import tqdm

    return tqdm(delay=0.5, leave=False, disable=None, **options)
