"""What the Python functions return. The attributes of each are the keys of its command's JSON."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sspi_gui.analysis.breakdown.captions import loss_sentence
from sspi_gui.analysis.breakdown_sums import Breakdown
from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.exact_means import ExactMeans
from sspi_gui.analysis.ledger import Ledger
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.trace import Trace
from sspi_gui.api.scenario import Scenario
from sspi_gui.model import scenario as model
from sspi_gui.model.errors import InputError
from sspi_gui.model.numbers import short_text
from sspi_gui.model.talk import Stop

_PICTURE_SIZE = (1120, 560)


class Result:
    """A competitive ratio, as ``simulate`` measures it. Printing it gives the command's text."""

    def __init__(
        self,
        problem: Problem,
        estimate: Estimate,
        guarantee: float | None,
        ledger: Ledger | None = None,
        formulas: ExactMeans | None = None,
        breakdown: Breakdown | None = None,
        *,
        file_notes: Sequence[str] = (),
    ) -> None:
        self._problem = problem
        self._estimate = estimate
        self._ledger = ledger
        self._formulas = formulas
        self._breakdown = breakdown
        # The policy's mean.
        self.algorithm: float = estimate.algorithm
        # The prophet's mean.
        self.optimum: float = estimate.optimum
        # E[prophet] / E[policy], or None if the policy's mean is 0.
        self.ratio: float | None = estimate.ratio
        # The ratio's 95% interval.
        self.interval: tuple[float, float] | None = estimate.interval
        # The draws used, or None if the answer is exact.
        self.trials: int | None = estimate.trials
        # Whether every case was gone through.
        self.exact: bool = estimate.exact
        # Whether the almighty adversary's search was cut short, so that the true ratio may be higher.
        self.lower_bound: bool = estimate.lower_bound
        # Whether the interval cannot be trusted. A note says why.
        self.unsettled: bool = estimate.unsettled
        # What was guessed or changed when the file was read, and then warnings about the figures.
        self.notes: list[str] = [*file_notes, *estimate.notes]
        # The proven factor, if there is one.
        self.guarantee: float | None = guarantee
        # Whether ``pair`` values tie samples to rewards.
        self.pointwise: bool = problem.instance.is_pointwise
        # If asked for, each term of the proof's chain with its mean, margin and factor.
        self.ledger: list[dict[str, Any]] | None = ledger.as_json() if ledger else None
        # An exact answer's ``algorithm``, ``optimum`` and ``ratio`` as text such as "1231/1540", if they are rational.
        self.fractions: dict[str, str | None] | None = estimate.fractions.as_json() if estimate.fractions else None
        # With ``limit``, the same three as expressions that hold for all small enough values of that parameter.
        self.formula: dict[str, str | None] | None = formulas.as_json() if formulas else None
        # With ``limit``, the ratio's limit: a fraction as text, or "inf".
        self.limit: str | None = formulas.limit if formulas else None
        # If asked for, each element's ``accepted``, ``prophet_accepted``, ``algorithm`` and ``optimum``.
        self.breakdown: dict[str, dict[str, float]] | None = breakdown.as_json() if breakdown else None

    def as_tex(self) -> str:
        """The formulas, or else the fractions, as a displayed formula. Raises InputError if there are neither."""
        means = self._formulas or self._estimate.fractions
        if means is None:
            raise InputError("Only an exact answer in fractions can be written as TeX.")
        return means.as_tex()

    def as_json(self) -> dict[str, Any]:
        """The object that ``simulate --json`` prints."""
        data = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        if self.ledger is None:
            del data["ledger"]
        if self.breakdown is None:
            del data["breakdown"]
        if not self.exact:
            del data["fractions"]
        if self.formula is None:
            del data["formula"], data["limit"]
        return data

    def __repr__(self) -> str:
        return f"<Result: ratio {self._estimate}>"

    def __str__(self) -> str:
        lines = list(self._estimate_lines())
        if means := self._formulas or self._estimate.fractions:
            lines += self._exact_lines(means)
        if self._breakdown:
            lines += self._breakdown_lines(self._breakdown)
        if self._ledger:
            lines += self._ledger_lines(self._ledger)
        return "\n".join(lines)

    @property
    def _adversary_label(self) -> str:
        return self._problem.adversary.label

    def _estimate_lines(self) -> Iterator[str]:
        problem = self._problem
        basis = f"  ({self._estimate.basis})" if self.trials else ""
        yield f"{problem.setting.label}: {problem.policy_title}. Adversary: {self._adversary_label}."
        yield f"prophet    {short_text(self.optimum, 6)}"
        yield f"algorithm  {short_text(self.algorithm, 6)}"
        yield f"ratio      {self._estimate}{basis}"
        yield f"guarantee  {short_text(self.guarantee, 4) if self.guarantee else 'none'}"
        yield from (f"note       {note}" for note in self._estimate.notes)
        if self.pointwise:
            yield "note       With pair values this is the pointwise ratio of Definition 6.1."

    @staticmethod
    def _exact_lines(means: ExactMeans) -> Iterator[str]:
        texts = means.as_json()
        yield f"\nFor all small enough {means.parameter} > 0:" if means.parameter else "\nIn fractions:"
        yield f"prophet    {texts['optimum']}"
        yield f"algorithm  {texts['algorithm']}"
        yield f"{'limit' if means.parameter else 'ratio':11}{means.limit or 'none'}"

    @staticmethod
    def _breakdown_lines(breakdown: Breakdown) -> Iterator[str]:
        width = max(map(len, ["element", *breakdown.instance.element_ids]))
        yield f"\n{'element':{width}}{'accepted':>11}{'algorithm':>11}{'by prophet':>12}{'prophet':>11}"
        for name, figures in breakdown.as_json().items():
            accepted, by_prophet, algorithm, optimum = (short_text(figure, 4) for figure in figures.values())
            yield f"{name:{width}}{accepted:>11}{algorithm:>11}{by_prophet:>12}{optimum:>11}"
        yield loss_sentence(breakdown)

    @staticmethod
    def _ledger_lines(ledger: Ledger) -> Iterator[str]:
        yield f"\n{'term':11}{'mean':>17}  may lose  loses"
        for row, (link, loss) in enumerate(zip(ledger.links, ledger.losses(), strict=True)):
            allowed = f"×{short_text(link.factor)}" if link.factor else ""
            really = ledger.factor_text(loss, ledger.loss_margins[row]) if loss else ""
            yield f"{link.term:11}{ledger.mean_text(row, 6):>17}  {allowed:10}{really:14}{link.source}".rstrip()


class Run:
    """One draw, as ``trace`` plays it. Printing it gives its captions, and a notebook shows its last step.

    What the policy does not have is None.
    """

    def __init__(self, scenario: model.Scenario, trace: Trace, file_notes: Sequence[str] = ()) -> None:
        data = trace.as_json()
        self._scenario = scenario
        self._trace = trace
        # Element id to sample.
        self.samples: dict[str, float] = data["samples"]
        # Element id to reward.
        self.rewards: dict[str, float] = data["rewards"]
        # The ids as they arrived.
        self.order: list[str] = data["order"]
        # The ids that the pass over the samples took.
        self.greedy: list[str] | None = data.get("greedy")
        # Node or element id to price.
        self.prices: dict[str, float | None] | None = data.get("prices")
        # The ids that passed the prices.
        self.eligible: list[str] | None = data.get("eligible")
        # A partition's blocks, each with its ``elements`` and its ``price``.
        self.blocks: list[dict[str, Any]] | None = data.get("blocks")
        # The ids in the order accepted.
        self.accepted: list[str] = data["accepted"]
        # The ids that were only watched.
        self.watched: list[str] | None = data.get("watched")
        # Buyer id to amount.
        self.payments: dict[str, float] | None = data.get("payments")
        # What the policy collected.
        self.value: float = data["value"]
        # What the prophet collected.
        self.optimum: float = data["optimum"]
        # What was guessed or changed when the file was read.
        self.notes: list[str] = list(file_notes)

    @property
    def captions(self) -> list[str]:
        """The sentence of each step."""
        return [step.caption for step in self._trace.timeline.steps]

    def as_json(self) -> dict[str, Any]:
        """The object that ``trace --json`` prints."""
        return self._trace.as_json() | {"notes": self.notes}

    def __repr__(self) -> str:
        return f"<Run: {short_text(self.value)} of the prophet’s {short_text(self.optimum)}>"

    def __str__(self) -> str:
        lines = []
        for phase, first, last in self._trace.timeline.phase_spans():
            lines.append(self._trace.pseudocode.phases[phase])
            lines += [f"{number:4}  {self._trace.timeline.steps[number].caption}" for number in range(first, last + 1)]
        return "\n".join(lines)

    def _repr_svg_(self) -> str:
        from sspi_gui.render.slide import Slide
        from sspi_gui.render.svg_surface import svg_bytes

        return svg_bytes(Slide(Stop(self._scenario), _PICTURE_SIZE, self._trace)).decode()


@dataclass(frozen=True)
class SearchResult:
    """The hardest instance that ``search`` found, with its exact ratio and the number of candidates that it tried."""

    scenario: Scenario
    ratio: float
    candidates: int

    def as_json(self) -> dict[str, Any]:
        """The object that ``search --json`` prints."""
        return {"ratio": self.ratio, "candidates": self.candidates}
