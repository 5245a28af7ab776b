"""The competitive ratio as a ratio of means, with its interval."""

import math
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np

from sspi_gui.analysis.doubts import Seen, doubts
from sspi_gui.analysis.exact_means import ExactMeans
from sspi_gui.model.arrays import Floats
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import counted

Z_95 = 1.959963984540054
# Against the optimum, a mean below this fraction counts as 0, so that the ratio cannot overflow.
_NEGLIGIBLE = 1e-280
# Counts at which the running ratio is kept: about 50 a decade, which is smooth on a logarithmic axis.
# ``np.unique`` would import ``numpy.ma`` before the first frame.
_CURVE_COUNTS = np.array(sorted(set(np.geomspace(1, 4e9, 480).astype(np.int64).tolist())))


@dataclass(frozen=True)
class Estimate:
    """A competitive ratio, sampled or exact, with the two means behind it.

    ``algorithm`` and ``optimum`` are the means of the policy and of the prophet.
    ``margin`` is half the width of the ratio's 95% interval.
    ``trials`` is None for an exact answer.
    ``lower_bound`` says that a search for the worst order was cut short, so the true ratio may be larger.
    ``notes`` holds warnings for the user.
    ``fractions`` has an exact answer's means in full, if they are rational and within reach.
    ``unsettled`` says that the interval cannot be trusted. A note gives the reason.
    """

    algorithm: float
    optimum: float
    margin: float
    trials: int | None
    lower_bound: bool = False
    notes: tuple[str, ...] = ()
    fractions: ExactMeans | None = None
    unsettled: bool = False

    @property
    def exact(self) -> bool:
        """Whether all cases were enumerated, rather than sampled."""
        return self.trials is None

    @property
    def ratio(self) -> float | None:
        """E[prophet] / E[policy], or None if the policy collects nothing."""
        if self.algorithm <= _NEGLIGIBLE * self.optimum:
            return None
        exact = self.fractions.ratio if self.fractions else None
        return float(exact) if isinstance(exact, Fraction) else self.optimum / self.algorithm

    @property
    def interval(self) -> tuple[float, float] | None:
        """The ratio's 95% confidence interval, or None if there is no ratio."""
        ratio = self.ratio
        if ratio is None:
            return None
        # No policy beats the prophet.
        return min(ratio, max(1.0, ratio - self.margin)), ratio + self.margin

    @property
    def basis(self) -> str:
        """What a sampled figure rests on, such as "95%, 200 draws". It is empty for an exact one."""
        if self.trials is None:
            return ""
        draws = counted(self.trials, "draw")
        return draws if self.unsettled else f"95%, {draws}"

    def __str__(self) -> str:
        ratio = self.ratio
        if ratio is None:
            return "nothing collected" if self.optimum > 0 else "nothing to collect"
        prefix = "≥ " if self.lower_bound else ""
        if self.unsettled:
            return f"{prefix}{ratio:.3g} unsettled" if ratio >= 1e6 else f"{prefix}{ratio:,.2f} unsettled"
        if ratio >= 1e6:
            return f"{prefix}{ratio:.4g} exact" if self.exact else f"{prefix}{ratio:.3g} ± {self.margin:.1g}"
        if self.exact:
            return f"{prefix}{ratio:.3f} exact"
        decimals = 2 if self.margin >= 0.0095 else 3
        margin = math.ceil(self.margin * 10**decimals) / 10**decimals
        return f"{prefix}{ratio:,.{decimals}f} ± {margin:,.{decimals}f}"

    def as_json(self) -> dict[str, Any]:
        """The fields, the ratio and its interval, as plain values for JSON."""
        return {
            "algorithm": self.algorithm,
            "optimum": self.optimum,
            "ratio": self.ratio,
            "interval": self.interval,
            "trials": self.trials,
            "exact": self.exact,
            "lower_bound": self.lower_bound,
            "unsettled": self.unsettled,
            "notes": list(self.notes),
        }


@dataclass
class RatioAccumulator:
    """Running sums of paired draws. Its memory does not grow with the trials."""

    count: int = 0
    complete: bool = True
    keeps_curve: bool = True
    _sums: Floats = field(default_factory=lambda: np.zeros(5))
    _nonzero_count: int = 0
    _largest_algorithm: float = 0.0
    _largest_optimum: float = 0.0
    _is_weighted: bool = False
    _curve: list[Floats] = field(default_factory=list)

    def add(self, algorithm: Floats, optimum: Floats, complete: bool = True, weights: Floats | None = None) -> None:
        """Adds a batch of trials. ``complete`` is False if a search for the worst order was cut short."""
        if weights is not None:
            self._is_weighted = True
            algorithm = algorithm * weights
            optimum = optimum * weights
        terms = np.stack([algorithm, optimum, algorithm * algorithm, algorithm * optimum, optimum * optimum])
        first, last = np.searchsorted(_CURVE_COUNTS, [self.count, self.count + len(algorithm)], side="right")
        counts = _CURVE_COUNTS[first:last]
        if self.keeps_curve and len(counts):
            running = self._sums[:, None] + np.cumsum(terms, axis=1)[:, counts - self.count - 1]
            self._curve.append(np.vstack([counts, *_delta_method(running, counts)]))
        self._sums += terms.sum(axis=1)
        self.count += len(algorithm)
        if not complete:
            self.complete = False
        self._nonzero_count += int(np.count_nonzero(algorithm))
        self._largest_algorithm = max(self._largest_algorithm, float(algorithm.max()))
        self._largest_optimum = max(self._largest_optimum, float(optimum.max()))

    def merge(self, other: "RatioAccumulator") -> None:
        """Adds the sums of other trials, but not their curve."""
        self.count += other.count
        self.complete &= other.complete
        self._sums += other._sums
        self._nonzero_count += other._nonzero_count
        self._largest_algorithm = max(self._largest_algorithm, other._largest_algorithm)
        self._largest_optimum = max(self._largest_optimum, other._largest_optimum)
        self._is_weighted |= other._is_weighted

    def curve(self, first: int = 4) -> Floats:
        """Rows of trials, running ratio and margin, wherever the ratio exists from trial ``first`` on."""
        latest = np.vstack([[self.count], *_delta_method(self._sums[:, None], np.array([self.count]))])
        points = np.hstack([*self._curve, latest])
        return points[:, np.isfinite(points[1]) & (points[0] >= first)]

    def estimate(self, instance: Instance | None = None) -> Estimate:
        """The estimate from the trials so far. Given the instance, it also carries warnings."""
        margin = float(np.nan_to_num(_delta_method(self._sums[:, None], np.array([self.count]))[1][0]))
        algorithm, optimum = (self._sums[:2] / self.count).tolist()
        estimate = Estimate(algorithm, optimum, margin, self.count, not self.complete)
        return self._with_warnings(estimate, instance) if instance else estimate

    def _with_warnings(self, estimate: Estimate, instance: Instance) -> Estimate:
        if not instance.elements:
            return replace(estimate, notes=(f"There is no {instance.setting.element_noun}, so there is no ratio.",))
        notes = []
        if self._nonzero_count == 0:
            notes.append("The policy collected nothing in any draw, so there is no ratio.")
        if not self.complete:
            notes.append("The search for the worst order was cut short, so the ratio is a lower bound.")
        seen = Seen(
            self.count,
            self._is_weighted,
            estimate.algorithm,
            estimate.optimum,
            self._largest_algorithm,
            self._largest_optimum,
            self._nonzero_count,
        )
        reasons = doubts(instance, seen)
        return replace(estimate, notes=(*notes, *reasons), unsettled=bool(reasons))


def _delta_method(sums: Floats, counts: np.ndarray) -> tuple[Floats, Floats]:
    """The ratio R and its margin, from the variance of prophet − R × algorithm."""
    algorithm, optimum, algorithm_squared, product, optimum_squared = sums
    with np.errstate(all="ignore"):
        ratio = np.where(algorithm > 0, optimum / algorithm, np.nan)
        residual = np.maximum(optimum_squared - 2 * ratio * product + ratio * (ratio * algorithm_squared), 0.0)
        return ratio, Z_95 * np.sqrt(residual * counts / np.maximum(counts - 1, 1)) / algorithm
