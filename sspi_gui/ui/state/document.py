"""The open scenario. Every edit goes through here, and the views follow."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from sspi_gui.algorithms.user_policy import PolicyLibrary
from sspi_gui.analysis.problem import Problem, resolve
from sspi_gui.model.edits import Edit
from sspi_gui.model.errors import InputError
from sspi_gui.model.layout import placed
from sspi_gui.model.rule_updates import with_updated_rules
from sspi_gui.model.scenario import Scenario, is_copy
from sspi_gui.ui.state.undoable_document import UndoableDocument


class Document(UndoableDocument[Scenario]):
    """The open scenario, with the problem that it resolves to.

    While a gesture lasts, ``scenario`` is its preview and ``settled`` is what it started from.
    ``refused`` carries the InputError of an edit that was not made.
    ``rearranged`` asks the views to fit a graph whose positions have all changed.
    ``detached`` is emitted after an edit that has turned copies into plain nodes or edges.
    """

    refused = Signal(object)
    rearranged = Signal()
    detached = Signal()

    def __init__(self, scenario: Scenario, policies: PolicyLibrary, parent: QObject | None = None) -> None:
        scenario = placed(scenario)
        self.policies = policies
        self.scenario = scenario
        self.problem = resolve(scenario, policies)
        super().__init__(scenario, parent)

    @property
    def is_previewing(self) -> bool:
        """Whether a gesture is showing an edit that is not made yet."""
        return self.scenario is not self.settled

    @property
    def is_modified(self) -> bool:
        """Whether there is work to lose. Looking at another draw is none."""
        return self.original is None or replace(self.settled, draw=self.original.draw) != self.original

    def open(self, value: Scenario, path: Path | None = None, *, modified: bool = False) -> None:
        super().open(placed(value), path, modified=modified)

    def set_policies(self, policies: PolicyLibrary) -> None:
        """Changes the user's policies that may run. That is no edit: the scenario only names its policy."""
        if policies != self.policies:
            self.policies = policies
            self.problem = resolve(self.scenario, policies)
            self.changed.emit()

    def edit(self, label: str, edit: Edit) -> bool:
        """Applies the edit as one undo step, or else says why not. Returns whether it was made."""
        try:
            self.apply(label, edit)
        except InputError as error:
            self.cancel()
            self.refused.emit(error)
            return False
        return True

    def allows(self, check: Callable[[Problem], object]) -> bool:
        """Whether the problem passes a check that raises InputError. If not, the user is told why."""
        try:
            check(self.problem)
        except InputError as error:
            self.refused.emit(error)
            return False
        return True

    def apply(self, label: str, edit: Edit) -> None:
        """One undo step. If the edit raises InputError, or its result is not valid, nothing changes."""
        edited = with_updated_rules(edit(self.settled))
        if edited != self.settled:
            copies = {each.ref for each in self.settled.nodes + self.settled.edges if is_copy(each)}
            self._show(edited)
            self.change_to(label, edited)
            if copies and any(each.ref in copies and not is_copy(each) for each in edited.nodes + edited.edges):
                self.detached.emit()
        self.cancel()

    def preview(self, edit: Edit) -> None:
        """Shows an edit of the settled scenario, without an undo step."""
        self._show(with_updated_rules(edit(self.settled)))
        self.changed.emit()

    def commit(self, label: str) -> None:
        """Ends a gesture: all its previews become one undo step."""
        self.apply(label, lambda _: self.scenario)

    def cancel(self) -> None:
        """Ends a gesture without keeping its preview."""
        if self.is_previewing:
            self._settle(self.settled)

    def _hold(self, value: Scenario) -> None:
        self._show(value)
        self.settled = value

    def _show(self, scenario: Scenario) -> None:
        if scenario is not self.scenario:
            problem = resolve(scenario, self.policies)
            # An equal instance is kept, with all that has been worked out about it.
            if problem.instance == self.problem.instance:
                problem = replace(problem, instance=self.problem.instance)
            self.problem = problem
            self.scenario = scenario
