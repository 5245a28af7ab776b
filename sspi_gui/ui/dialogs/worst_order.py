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
from sspi_gui.ui.widgets import STRETCH, flag, label

_MAX_RIVALS_SHOWN = 3
_MAX_ARRIVALS_OF_A_RIVAL = 12


class WorstOrderDialog(Dialog):
    """The dialog that shows the search's progress, and compares its order with the user's."""

    def __init__(self, document: Document, game: AdversaryGame, worker: WorkerLink, parent: QWidget) -> None:
        super().__init__(parent, "Find worst order")
        self._document = document
        self._game = game
        self.method = label("Starting…", "hint", wrap=True)
        self._bar = ProgressBar()
        self._order = label(wrap=True)
        self.figure = label(role="figure")
        self._comparison = label(role="hint", wrap=True)
        self.doubt = label(role="hint", wrap=True)
        parts = (self._bar, self.method, self._order, self.figure, self._comparison, self.doubt)
        self.fill(*parts, STRETCH, self.buttons("Use this order"))
        self.resize(560, 290)
        self.confirm.setEnabled(False)
        self.query: Query[WorstOrder] = Query(worker, "worst order", Priority.RUN, find_worst_order)
        self.query.setParent(self)
        self.query.answered.connect(self._on_changed)
        self.finished.connect(self.query.drop)
        self.query.ask(document.problem.for_statistics().in_order(document.scenario.order))

    def accept(self) -> None:
        if (answer := self.query.answer) and answer.found:
            self._game.leave()
            self._document.edit("Use worst order", partial(set_order, order=answer.found.order))
            super().accept()

    def _on_changed(self) -> None:
        answer = self.query.answer
        self.method.setText(answer.stage.activity if answer else self.query.failure)
        self._bar.show_fraction(answer.stage.fraction if answer else 0)
        if not (answer and answer.found and answer.before and answer.after):
            return
        estimate = answer.after.estimate
        self._order.setText(listed(answer.found.order, 24))
        self.figure.setText(str(estimate))
        flag(self.figure, "unsettled", estimate.unsettled)
        difference = answer.after.difference_text
        text = f"Measured on {estimate.trials:,} fresh draws" if estimate.trials else "Worked out over all cases"
        text += f", where your order gives {answer.before.estimate}."
        if difference == "same":
            text = "Your order is already as bad as any that was tried."
        elif difference:
            text += f" The difference is {difference}."
        self._comparison.setText(" ".join([text, *estimate.notes]))
        if rivals := answer.found.rival_texts(_MAX_RIVALS_SHOWN, _MAX_ARRIVALS_OF_A_RIVAL):
            self.doubt.setText("\n".join([f"{answer.found.doubt} The closest:", *rivals]))
        self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
        self.confirm.setEnabled(True)
        self.confirm.setFocus()
