"""The draws that may lie at each value, from the largest value down."""

import math
from fractions import Fraction
from typing import NamedTuple

from sspi_gui.algorithms.kernels.walks import ALL_DRAWS, REWARD, SAMPLE, SORT_KEY, ZERO_SAMPLE, Part
from sspi_gui.model.exact_instance import ExactInstance, hazards
from sspi_gui.model.formula import Exact, Formula

_HALF = Fraction(1, 2)
_REWARD_AND_KEY = REWARD | SORT_KEY


class Outcome(NamedTuple):
    """One outcome of a candidate: as which ``draw`` it comes, if any, and which draws of its element that settles."""

    numerator: Exact
    draw: int
    settles: int


class Candidate(NamedTuple):
    """A draw that may have a level's value, given that it has no larger one.

    It matters while one of its element's draws in ``needs`` is open.
    The probability of an outcome is its numerator over ``denominator``.
    """

    element: int
    needs: int
    denominator: int
    outcomes: tuple[Outcome, ...]


def levels_of(numbers: ExactInstance, part: Part) -> dict[int, list[Candidate]]:
    """For each value as an integer, the largest first, the candidates of a part's elements."""
    levels: dict[int, list[Candidate]] = {}
    for element in part.elements:
        atoms = numbers.atoms[element]
        is_pair = numbers.instance.elements[element].distribution.is_coupled and part.walk.reads_samples
        for position, (value, hazard) in enumerate(hazards(atoms).items()):
            if part.watches:
                found = [_watched(element, hazard, is_zero=value == 0)]
            elif is_pair and position + 1 < len(atoms):
                outcomes = ((_HALF, SAMPLE, SAMPLE), (_HALF, REWARD, _REWARD_AND_KEY))
                found = [_candidate(element, SAMPLE | _REWARD_AND_KEY, *outcomes)]
            else:
                found = [_candidate(element, _REWARD_AND_KEY, (hazard, REWARD, _REWARD_AND_KEY))]
                if part.walk.reads_samples:
                    sample = _candidate(element, SAMPLE, (hazard, SAMPLE, SAMPLE))
                    levels.setdefault(numbers.integers[value * part.scale], []).append(sample)
            levels.setdefault(numbers.integers[value], []).extend(found)
        if part.watches:
            levels.setdefault(0, []).append(_candidate(element, ZERO_SAMPLE, (1, ZERO_SAMPLE, ZERO_SAMPLE)))
    return dict(sorted(levels.items(), reverse=True))


def _watched(element: int, hazard: Exact, *, is_zero: bool) -> Candidate:
    """A secretary sees one draw of an element, and a coin says whether that is its sample or its reward."""
    if is_zero:
        return _candidate(element, REWARD, (_HALF, REWARD, REWARD))
    half = hazard * _HALF
    return _candidate(element, SAMPLE | REWARD, (half, SAMPLE, ALL_DRAWS), (half, REWARD, SAMPLE | REWARD))


def _candidate(element: int, needs: int, *outcomes: tuple[Exact, int, int]) -> Candidate:
    """The probability that the outcomes leave is that of a smaller value."""
    if rest := 1 - sum(probability for probability, _, _ in outcomes):
        outcomes += ((rest, 0, 0),)
    denominator = math.lcm(*(each.denominator for each, _, _ in outcomes if not isinstance(each, Formula)))
    scaled = (Outcome(_whole(each * denominator), draw, settles) for each, draw, settles in outcomes)
    return Candidate(element, needs, denominator, tuple(scaled))


def _whole(number: Exact) -> Exact:
    return number if isinstance(number, Formula) else int(number)
