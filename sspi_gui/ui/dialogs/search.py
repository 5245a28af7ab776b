"""Searches for a hard instance in a worker process of its own, and shows the best one so far."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from sspi_gui.analysis.search.candidates import MAX_ELEMENTS
from sspi_gui.analysis.search.hunt import Found, Quest, search_job
from sspi_gui.analysis.worker import Failure
from sspi_gui.model.scenario import Scenario
from sspi_gui.ui.dialogs.dialog import Counter, Dialog, Preview, ProgressBar
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.worker_link import Priority, WorkerLink
from sspi_gui.ui.widgets import STRETCH, Dropdown, button, column, label, row

_MIN_ELEMENTS = 2
_DEFAULT_ELEMENTS = 6
_STARTS = {False: "Start from scratch", True: "Start from the open instance"}


class KeptResult(NamedTuple):
    """What an earlier search found, and the policy that it attacked."""

    found: Found
    policy_title: str


class SearchDialog(Dialog):
    """The dialog that starts and stops the search.

    ``take`` is called with the best scenario, and returns whether it was opened.
    ``found`` is the result on show.
    ``kept`` is the latest result of this dialog or an earlier one, to be handed to the next.
    """

    def __init__(
        self, document: Document, parent: QWidget, take: Callable[[Scenario], bool], kept: KeptResult | None = None
    ) -> None:
        super().__init__(parent, "Find a harder instance")
        self._document = document
        self._take = take
        scenario = document.scenario
        self._worker = WorkerLink(self)
        self.found: Found | None = None
        self.kept = kept
        self._is_running = False
        self._seed = scenario.seed
        self._start = Dropdown("Where the search starts", lambda: _STARTS, self._set_start)
        self._elements = Counter("elements", _MIN_ELEMENTS, _DEFAULT_ELEMENTS, MAX_ELEMENTS)
        self.seconds = Counter("seconds", 1, 20, 300)
        self.toggle = button("Start", self._toggle, role="primary")
        self._preview = Preview()
        self._bar = ProgressBar()
        self._figure = label(role="figure")
        self._status = label(role="hint", wrap=True)
        problem = document.problem
        aim = f"Anneals a graph and its pair values against the almighty adversary, for {problem.policy_title}"
        if problem.built_in and problem.built_in.bound:
            aim += f" (guarantee {problem.built_in.bound})"
        aim += "."
        controls = column(
            label(aim, wrap=True),
            self._start,
            self._elements,
            self.seconds,
            self.toggle,
            self._bar,
            self._figure,
            self._status,
            STRETCH,
        )
        self.fill(row(controls, self._preview, spacing=16), self.buttons("Open the best"))
        self.resize(720, 420)
        self.confirm.setEnabled(False)
        self.finished.connect(self._worker.close)
        self._set_start(False)
        self.toggle.setFocus()
        if kept:
            self._show_found(kept.found)
            self._status.setText(f"Kept from the last search, against {kept.policy_title}.")

    def accept(self) -> None:
        if self.found and self._take(self.found.scenario):
            super().accept()

    def _set_start(self, from_open: bool) -> None:
        self._start.show_choice(from_open, _STARTS[from_open])
        start_size = min(len(self._document.scenario.elements), MAX_ELEMENTS) if from_open else 0
        minimum = max(start_size, _MIN_ELEMENTS)
        value = minimum if start_size else _DEFAULT_ELEMENTS
        self._elements.reset("elements", minimum, value, MAX_ELEMENTS)

    def _toggle(self) -> None:
        if self._is_running:
            self._worker.cancel("search")
        else:
            scenario = self._document.scenario
            self._seed += 1
            start = scenario if self._start.current else None
            size = self._elements.value
            name, code, options, _ = self._document.problem.policy
            quest = Quest(scenario.setting, name, size, self.seconds.value, abs(self._seed), start, code, options)
            self._worker.submit("search", Priority.RUN, search_job, (quest,), self._on_result)
            self._status.setText("Starting…")
        self._set_running(not self._is_running)

    def _set_running(self, is_running: bool) -> None:
        self._is_running = is_running
        self.toggle.setText("Stop" if is_running else "Start")

    def _on_result(self, content: Found | Failure) -> None:
        if isinstance(content, Failure):
            self._status.setText(content.message)
            self._set_running(False)
            return
        self.kept = KeptResult(content, self._document.problem.policy_title)
        self._show_found(content)
        self._bar.show_fraction(content.share)
        self._status.setText(
            f"The best pointwise ratio among {content.candidates:,} candidates. A harder instance may exist."
        )
        self._set_running(not content.finished)

    def _show_found(self, found: Found) -> None:
        self.found = found
        self._preview.show_scenario(found.scenario)
        self._figure.setText(f"{found.ratio:.3f} exact")
        self.confirm.setEnabled(True)
