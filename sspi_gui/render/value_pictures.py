"""Small pictures of distributions, on one scale for a whole instance."""

import math
from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby
from statistics import median_low
from typing import NamedTuple

import numpy as np

from sspi_gui.model.arrays import Floats
from sspi_gui.model.distribution_edits import rounded
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import short_text
from sspi_gui.render.surface import Box, Pen, Point, Surface

_BINS = 160
# The scale is logarithmic once its end is this many times a usual value.
_MAX_LINEAR_RANGE = 40
# However rare a value is, its bar has this fraction of the full height.
_MIN_BAR_HEIGHT = 0.3
_DENSITY_HEIGHT = 0.8
_DENSITY_LEVELS = 16
# A density narrower than this fraction of the scale would not show, so it is drawn as a bar.
_MIN_DENSITY_WIDTH = 0.03
_PROBABILITIES = np.concatenate([np.linspace(1e-4, 0.995, 200), 1 - np.geomspace(4e-3, 1e-9, 12)])
# The median, where the scale ends, and two that tell whether there is an upper bound.
_LANDMARKS = np.array([0.5, 0.99, 1 - 1e-9, 1 - 1e-12])

# A distribution, with the budget at which its values are cut.
Capped = tuple[Distribution, float]


class Extent(NamedTuple):
    """Where a distribution's values lie.

    ``usual`` is the median, or of finitely many values the likeliest positive one.
    ``high`` is the largest value if ``is_bounded``, and else a high quantile.
    """

    usual: float
    high: float
    is_bounded: bool


class ValueScale(NamedTuple):
    """An axis from 0 to ``top``. It is linear, or with a ``knee`` logarithmic above about that value."""

    top: float
    knee: float | None = None

    def position(self, values: Floats) -> Floats:
        """The values as fractions of the axis."""
        if self.knee is None:
            return values / self.top
        return np.log1p(values / self.knee) / math.log1p(self.top / self.knee)


class ValuePicture(NamedTuple):
    """What one or more elements may be worth. Positions and heights run from 0 to 1.

    ``bars`` has the position and height of each single value. The height is the root of its probability.
    ``density`` is the outline of the rest.
    ``reach`` is the position of the largest value, or of a high quantile.
    ``words`` says the same briefly, such as "0 or 60".
    """

    bars: tuple[Point, ...]
    density: tuple[Point, ...]
    reach: float
    words: str


def value_scale(instance: Instance) -> ValueScale:
    """The scale that holds all of the instance's distributions."""
    # With the id in the key, the cache never compares two equal instances, which is slow for large ones.
    return _value_scale(id(instance), instance)


@lru_cache(maxsize=4)
def _value_scale(identity: int, instance: Instance) -> ValueScale:
    extents = [_extent(*each) for each in _capped(instance, range(len(instance.elements)))]
    top = max((extent.high for extent in extents), default=0.0) or 1.0
    usual = sorted(extent.usual for extent in extents if extent.usual > 0) or [top]
    if top <= _MAX_LINEAR_RANGE * median_low(usual):
        return ValueScale(top)
    # With the knee at the lower quartile, most of the usual values can be told apart.
    return ValueScale(top, knee=usual[len(usual) // 4])


def picture_of(instance: Instance, elements: Iterable[int]) -> ValuePicture:
    """The picture of these elements. Where several overlap, the highest shows."""
    return _picture(_capped(instance, elements), value_scale(instance))


def paint_picture(surface: Surface, box: Box, picture: ValuePicture) -> None:
    """Draws the picture on a base line, which is bold as far as the values reach."""
    bar_width = max(3, min(box.height / 3, box.width / 20))
    plot = box.inset(bar_width / 2, 0)
    surface.line([(box.x, box.bottom), (box.right, box.bottom)], Pen("line"))
    if picture.density:
        outline = [(plot.x + x * plot.width, plot.bottom - y * plot.height) for x, y in picture.density]
        surface.polygon(outline, "muted", 0.75)
    for x, y in picture.bars:
        height = y * plot.height
        bar = Box(plot.x + x * plot.width - bar_width / 2, plot.bottom - height, bar_width, height)
        surface.box(bar, "muted", opacity=1 if x > 0 else 0.5)
    if picture.reach:
        surface.box(Box(box.x, box.bottom - 1, picture.reach * plot.width + bar_width, max(2, box.height / 7)), "muted")


def value_text(value: float) -> str:
    """A value in three digits, after ≈ if it has more."""
    if math.isinf(value):
        return "∞"
    near = rounded(value)
    return short_text(near) if near == value else f"≈{short_text(near)}"


def _capped(instance: Instance, elements: Iterable[int]) -> frozenset[Capped]:
    return frozenset((instance.elements[each].distribution, float(instance.caps[each])) for each in elements)


@lru_cache(maxsize=4096)
def _extent(distribution: Distribution, cap: float) -> Extent:
    if atoms := distribution.atoms():
        usual = max(atoms, key=lambda value: (value > 0, atoms[value]))
        return Extent(min(usual, cap), min(max(atoms), cap), True)
    usual, high, higher, highest = np.minimum(distribution.quantile(_LANDMARKS), cap).tolist()
    is_bounded = math.isclose(higher, highest, rel_tol=1e-6)
    return Extent(usual, rounded(highest, 9) if is_bounded else high or higher, is_bounded)


@lru_cache(maxsize=512)
def _picture(members: frozenset[Capped], scale: ValueScale) -> ValuePicture:
    bars: dict[float, float] = {}
    heights = np.zeros(_BINS)
    for distribution, cap in members:
        atoms: dict[float, float] = {}
        for value, probability in distribution.atoms().items():
            atoms[min(value, cap)] = atoms.get(min(value, cap), 0.0) + probability
        if not atoms:
            atoms, density = _continuous_parts(distribution, cap, scale)
            heights = np.maximum(heights, density)
        for position, probability in zip(scale.position(np.array(list(atoms))).tolist(), atoms.values(), strict=True):
            x = round(min(position, 1) * _BINS) / _BINS
            bars[x] = max(bars.get(x, _MIN_BAR_HEIGHT), math.sqrt(probability))
    high = max((_extent(*each).high for each in members), default=0.0)
    reach = float(scale.position(np.array(high)))
    return ValuePicture(tuple(sorted(bars.items())), _outline(heights), reach, _words(members))


def _continuous_parts(distribution: Distribution, cap: float, scale: ValueScale) -> tuple[dict[float, float], Floats]:
    """The probabilities of 0 and of the cap, and the height of the density between them in each bin."""
    values = np.minimum(distribution.quantile(_PROBABILITIES), cap)
    atoms = {}
    if values[0] == 0:
        atoms[0.0] = float(_PROBABILITIES[values == 0][-1])
    if values[-1] == cap:
        atoms[cap] = 1 - float(_PROBABILITIES[values == cap][0])
    inner = (values > 0) & (values < cap)
    if not inner.any():
        return atoms, np.zeros(_BINS)
    positions = scale.position(np.minimum(values[inner], 2 * scale.top))
    if np.ptp(positions) < _MIN_DENSITY_WIDTH:
        middle = float(np.median(values[inner]))
        return {**atoms, middle: max(0, 1 - sum(atoms.values()))}, np.zeros(_BINS)
    masses = np.diff(np.interp(np.linspace(0, 1, _BINS + 1), positions, _PROBABILITIES[inner]))
    if masses.max() <= 0:
        return atoms, np.zeros(_BINS)
    share = max(1 - sum(atoms.values()), _MIN_BAR_HEIGHT)
    levels = np.ceil(masses / masses.max() * share * _DENSITY_LEVELS - 1e-3)
    return atoms, levels / _DENSITY_LEVELS * _DENSITY_HEIGHT


def _outline(heights: Floats) -> tuple[Point, ...]:
    if not heights.any():
        return ()
    points = [(0.0, 0.0)]
    end = 0
    for height, run in groupby(heights.tolist()):
        start = end
        end += len(list(run))
        points += [(start / _BINS, height), (end / _BINS, height)]
    return (*points, (1.0, 0.0))


def _words(members: frozenset[Capped]) -> str:
    if not members:
        return "no edge"
    if all(distribution.atoms() for distribution, _ in members):
        values = sorted({min(value, cap) for distribution, cap in members for value in distribution.atoms()})
        texts = _distinct_texts(values)
        return " or ".join(texts) if len(texts) <= 2 else f"{texts[0]} to {texts[-1]}"
    extents = [_extent(*each) for each in members]
    if all(extent.is_bounded for extent in extents):
        low = min(min(float(distribution.quantile(1e-300)), cap) for distribution, cap in members)
        high = max(extent.high for extent in extents)
        return " to ".join(_distinct_texts([low if low > 1e-9 * high else 0, high]))
    means = sorted(distribution.mean for distribution, _ in members)
    prefix = "mean" if means[0] == means[-1] else "best mean"
    return f"{prefix} {value_text(rounded(means[-1], 9))}"


def _distinct_texts(values: list[float]) -> list[str]:
    """The values' texts without repeats. 1 and 1 + ε are both "≈1"."""
    texts = list(dict.fromkeys(map(value_text, values)))
    return [text for text in texts if f"≈{text}" not in texts]
