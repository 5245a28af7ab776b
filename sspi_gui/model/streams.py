"""Counter-based random streams: a number depends on the seed, an id, its purpose and the trial, and on nothing else.

NumPy's generators are stateful objects, one a stream. SplitMix64 is a pure function of a counter, so any
trials of thousands of streams come from one array expression, equal on every machine and NumPy version.
"""

from collections.abc import Sequence
from functools import lru_cache
from hashlib import blake2b

import numpy as np
from numpy.typing import NDArray

from sspi_gui.model.arrays import Floats, Ints

_GOLDEN_STEP = np.uint64(0x9E3779B97F4A7C15)
# The shift and the multiplier of each of SplitMix64's mixing rounds.
_ROUNDS = ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB))


def uniforms(seed: int, purpose: str, ids: Sequence[str], trials: range) -> Floats:
    """Uniform numbers strictly between 0 and 1: a row for each id and a column for each trial."""
    counters = np.arange(trials.start + 1, trials.stop + 1, dtype=np.uint64) * _GOLDEN_STEP
    state = _initial_states(seed, purpose, tuple(ids))[:, None] + counters
    shifted = np.empty_like(state)
    for shift, multiplier in _ROUNDS:
        state ^= np.right_shift(state, np.uint64(shift), out=shifted)
        state *= np.uint64(multiplier)
    state ^= np.right_shift(state, np.uint64(31), out=shifted)
    # 52 random bits under the exponent of 1.0 make a float in [1, 2).
    state >>= np.uint64(12)
    state |= np.uint64(0x3FF << 52)
    numbers = state.view(np.float64)
    numbers -= 1 - 2.0**-53
    return numbers


def random_orders(seed: int, purpose: str, ids: Sequence[str], trials: range) -> Ints:
    """A uniform permutation of the ids' indices in each column."""
    return np.argsort(uniforms(seed, purpose, ids, trials), axis=0)


@lru_cache(maxsize=32)
def _initial_states(seed: int, purpose: str, ids: tuple[str, ...]) -> NDArray[np.uint64]:
    digests = (blake2b(f"{seed}/{purpose}/{name}".encode(errors="replace"), digest_size=8).digest() for name in ids)
    return np.frombuffer(b"".join(digests), dtype="<u8")
