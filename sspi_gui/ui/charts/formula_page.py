"""The ratio card's second page: the exact means as fractions or formulas."""

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QGridLayout, QWidget

from sspi_gui.analysis.exact_means import ExactMeans
from sspi_gui.model.formula import limit_at_zero
from sspi_gui.model.formula_text import EPSILON, parameter_label
from sspi_gui.model.short_formula import shorter_labels
from sspi_gui.ui.dialogs.dialog import ProgressBar
from sspi_gui.ui.state.exact_answers import ExactAnswers
from sspi_gui.ui.state.status import Status
from sspi_gui.ui.widgets import STRETCH, Hint, button, column, flag, label, row


class FormulaPage(QWidget):
    """Both means and their ratio. Where those take more than a moment, it offers to compute them."""

    def __init__(self, exact: ExactAnswers, status: Status) -> None:
        super().__init__()
        self._exact = exact
        self._status = status
        self.names = [label(text, "hint") for text in ("E[prophet]", "E[algorithm]", "")]
        self.values = [Hint(role="formula") for _ in self.names]
        grid = QGridLayout()
        grid.setHorizontalSpacing(18)
        grid.setVerticalSpacing(2)
        for line, colour in enumerate(("prophet", "accepted", "ink")):
            flag(self.values[line], "colour", colour)
            grid.addWidget(self.names[line], line, 0)
            grid.addWidget(self.values[line], line, 1)
        grid.setContentsMargins(0, 0, 0, 0)
        table = QWidget()
        table.setLayout(grid)
        self.message = Hint()
        self.bar = ProgressBar()
        self.compute = button("Compute exactly", exact.compute, "Go through every case")
        self.cancel = button("Cancel", exact.cancel)
        self.copy = button("Copy as TeX", self._copy, "Both means and the ratio in full, as a displayed formula")
        footer = row(self.message, self.bar, self.compute, self.cancel, self.copy)
        footer.setStretch(0, 1)
        footer.setStretch(1, 1)
        layout = column(table, STRETCH, footer, spacing=2)
        layout.setStretch(0, 4)
        self.setLayout(layout)
        exact.changed.connect(self._on_changed)
        self._on_changed()

    def _on_changed(self) -> None:
        exact = self._exact
        means = exact.means
        parameter = means.parameter if means else exact.parameter
        self.names[2].setText(f"ratio as {parameter_label(parameter)} → 0" if parameter else "ratio")
        for value, versions in zip(self.values, _labels(means) if means else [["…"]] * 3, strict=True):
            value.set_texts(*versions)
        self.message.set_texts(*self._messages())
        self.bar.setVisible(exact.is_computing)
        self.bar.show_fraction(exact.progress)
        self.cancel.setVisible(exact.is_computing)
        self.compute.setVisible(exact.is_offered)
        self.copy.setVisible(means is not None and not exact.is_computing)

    def _messages(self) -> list[str]:
        """What the footer says, the longest version first."""
        exact = self._exact
        means = exact.means
        if exact.is_computing:
            return ["Going through every case…", ""]
        if exact.refusal:
            return [exact.refusal]
        if exact.is_trying:
            return ["Looking for an exact answer…", ""]
        if exact.is_offered:
            missing = "formulas" if exact.parameter else "fractions"
            return [f"The {missing} take more than a moment here.", "This takes a while."]
        if means is None and exact.estimate:
            return ["The answer is exact, but known only as a decimal.", "Known only as a decimal."]
        if means and means.parameter:
            return [f"True for all small enough {parameter_label(means.parameter)} > 0.", ""]
        return [""]

    def _copy(self) -> None:
        if means := self._exact.means:
            QGuiApplication.clipboard().setText(means.as_tex())
            self._status.show_status("Copied the exact means as TeX.")


def _labels(means: ExactMeans) -> list[list[str]]:
    name = means.parameter or EPSILON
    limit = None if means.ratio is None else limit_at_zero(means.ratio)
    last = ["∞" if means.limit else "none"] if limit is None else shorter_labels(limit, name)
    return [shorter_labels(means.optimum, name), shorter_labels(means.algorithm, name), last]
