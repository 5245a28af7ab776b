"""The ratio as it was before the last change."""

from sspi_gui.analysis.problem import Problem
from sspi_gui.render.ratio_axes import Series


class PreviousRatio:
    """Remembers the curve from before an edit. All previews of one gesture count as one change."""

    def __init__(self) -> None:
        self._settled_problem: Problem | None = None
        self._settled: Series | None = None
        self._earlier: Series | None = None
        self._is_changing = False

    @property
    def series(self) -> Series | None:
        """The curve to compare with, or None if nothing has changed yet."""
        if self._is_changing:
            return self._settled or self._earlier
        return self._earlier

    def clear(self) -> None:
        """Forgets everything, as when another scenario is opened."""
        self._settled_problem = None
        self._settled = None
        self._earlier = None

    def follow(self, problem: Problem, *, is_preview: bool) -> None:
        """Notes the problem that is now on show."""
        self._is_changing = problem != self._settled_problem
        if self._is_changing and not is_preview:
            self._earlier = self.series
            self._settled_problem = problem
            self._settled = None
            self._is_changing = False

    def record(self, series: Series) -> None:
        """Notes the latest curve of the problem on show. A preview's is not kept."""
        if not self._is_changing:
            self._settled = series
