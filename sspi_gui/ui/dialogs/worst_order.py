"""Runs the search for the worst fixed order, and offers what it finds."""

from functools import partial

from PySide6.QtWidgets import QWidget

from sspi_gui.algorithms.captions.narrator import listed
from sspi_gui.analysis.worst_order import WorstOrder, find_worst_order
from sspi_gui.model.edits import set_order
from sspi_gui.ui.dialogs.dialog import Dialog, ProgressBar
from sspi_gui.ui.state.adversary_game import AdversaryGame
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.worker_link import Priority, WorkerLink
from sspi_gui.ui.widgets import STRETCH, label


class WorstOrderDialog(Dialog):
    """The dialog that shows the search's progress, and compares its order with the user's."""

    def __init__(self, document: Document, game: AdversaryGame, worker: WorkerLink, parent: QWidget) -> None:
        super().__init__(parent, "Find worst order")
        self._document = document
        self._game = game
        self.method = label("Starting…", "hint", wrap=True)
        self._bar = ProgressBar()
        self._order = label(wrap=True)
        self._figure = label(role="figure")
        self._comparison = label(role="hint", wrap=True)
        self.fill(
            self._bar, self.method, self._order, self._figure, self._comparison, STRETCH, self.buttons("Use this order")
        )
        self.resize(520, 290)
        self.confirm.setEnabled(False)
        self.query: Query[WorstOrder] = Query(worker, "worst order", Priority.RUN, find_worst_order)
        self.query.setParent(self)
        self.query.answered.connect(self._on_changed)
        self.finished.connect(self.query.drop)
        self.query.ask(document.problem.for_statistics().in_order(document.scenario.order))

    def accept(self) -> None:
        if (found := self.query.answer) and found.finished:
            self._game.leave()
            self._document.edit("Use worst order", partial(set_order, order=found.order))
            super().accept()

    def _on_changed(self) -> None:
        found = self.query.answer
        self.method.setText(found.method if found else self.query.failure)
        self._bar.show_fraction(found.fraction if found else 0)
        if found and found.before and found.after:
            self._order.setText(listed(found.order, 24))
            self._figure.setText(str(found.after.estimate))
            trials = found.after.estimate.trials
            difference = found.after.difference_text
            text = f"Measured on {trials:,} fresh draws" if trials else "Worked out over all cases"
            text += f", where your order gives {found.before.estimate}."
            if difference == "same":
                text = "Your order is already as bad as any that was tried."
            elif difference:
                text += f" The difference is {difference}."
            self._comparison.setText(text)
            self.confirm.setEnabled(True)
            self.confirm.setFocus()
