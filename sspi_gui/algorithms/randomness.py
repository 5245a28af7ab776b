"""A policy's own randomness, ``self.random``."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import TypeVar

from sspi_gui.model.errors import InputError
from sspi_gui.model.streams import uniforms

Item = TypeVar("Item")


class Randomness(ABC):
    """Coins that follow the seed when sampling, and whose outcomes exact answers go through.

    Without a ``stream``, the n-th call of a draw reads the n-th stream. A named stream keeps its outcome however many
    calls come before it, and so must be used once in a draw.
    """

    # The engine opens it for ``prepare`` alone.
    is_open = False

    def coin(self, p: float = 0.5, stream: str | None = None) -> bool:
        """True with probability ``p``."""
        self._check_open()
        if not 0 <= p <= 1:
            raise InputError(f"A coin's probability must be between 0 and 1, not {float(p):g}.")
        return self._coin(p, stream)

    def choice(self, xs: Iterable[Item], stream: str | None = None) -> Item:
        """One of ``xs``, each as likely."""
        self._check_open()
        choices = _in_fixed_order(xs)
        if not choices:
            raise InputError("There is nothing to choose from.")
        return choices[self._index(len(choices), stream)]

    def permutation(self, xs: Iterable[Item], stream: str | None = None) -> list[Item]:
        """All of ``xs`` in a uniformly random order. With a ``stream`` they must differ as text."""
        self._check_open()
        return self._shuffled(_in_fixed_order(xs), stream)

    def _check_open(self) -> None:
        if not self.is_open:
            raise InputError("self.random is for use in prepare. Toss there every coin that choose may need.")

    @abstractmethod
    def _coin(self, p: float, stream: str | None) -> bool: ...

    @abstractmethod
    def _index(self, count: int, stream: str | None) -> int: ...

    @abstractmethod
    def _shuffled(self, items: list[Item], stream: str | None) -> list[Item]: ...


class SeededRandomness(Randomness):
    """The coins of a seed's trials. A stream is ``purpose/id``, as in ``model.streams``."""

    def __init__(self, seed: int, trials: range) -> None:
        self._seed = seed
        self._trials = trials
        self._streams: dict[str, list[float]] = {}
        self._position = 0
        self._calls = 0

    def start(self, position: int) -> None:
        """Goes to the beginning of the trial at this position in the batch."""
        self._position = position
        self._calls = 0

    def _coin(self, p: float, stream: str | None) -> bool:
        return self._uniform(stream) < p

    def _index(self, count: int, stream: str | None) -> int:
        return int(self._uniform(stream) * count)

    def _shuffled(self, items: list[Item], stream: str | None) -> list[Item]:
        return sorted(items, key=lambda item: self._uniform(stream and f"{stream}/{item}"))

    def _uniform(self, stream: str | None) -> float:
        if not stream:
            self._calls += 1
            stream = f"policy/{self._calls}"
        if stream not in self._streams:
            purpose, _, name = stream.partition("/")
            self._streams[stream] = uniforms(self._seed, purpose, [name], self._trials)[0].tolist()
        return self._streams[stream][self._position]


def _in_fixed_order(xs: Iterable[Item]) -> list[Item]:
    """A set of texts has another order in each process, which would change what a seed gives."""
    return sorted(xs, key=repr) if isinstance(xs, set | frozenset) else list(xs)
