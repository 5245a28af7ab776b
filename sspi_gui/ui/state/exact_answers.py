"""The exact answer to the open problem: the quick one, and the slow one that the user can ask for."""

from PySide6.QtCore import QObject, Signal

from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.exact_job import ExactAnswer, exact_answer
from sspi_gui.analysis.exact_means import ExactMeans
from sspi_gui.analysis.problem import Problem
from sspi_gui.model.formula_text import EPSILON
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.worker_link import Priority, WorkerLink


class ExactAnswers(QObject):
    """Tries for a moment after each edit, and for as long as it takes after ``compute``.

    ``parameter`` is the one in which the formulas are, if the scenario has ε.
    ``computed`` is emitted when ``compute`` has ended with an answer.
    """

    changed = Signal()
    computed = Signal()

    def __init__(self, document: Document, worker: WorkerLink) -> None:
        super().__init__(document)
        self._document = document
        self._problem: Problem | None = None
        self.parameter: str | None = None
        self.is_computing = False
        self.quick: Query[ExactAnswer] = Query(worker, "exact", Priority.EXACT, exact_answer)
        self._patient: Query[ExactAnswer] = Query(worker, "patient exact", Priority.LAST, exact_answer)
        self.quick.answered.connect(self.changed)
        self._patient.answered.connect(self._on_patient_answered)
        document.opened.connect(self.quick.drop)

    @property
    def estimate(self) -> Estimate | None:
        """The exact ratio, if it is known."""
        answers = (self._patient.current, self.quick.current)
        return next((each.estimate for each in answers if each and each.estimate), None)

    @property
    def means(self) -> ExactMeans | None:
        """The means as formulas if those are known, and else as fractions if those are."""
        answers = (self._patient.current, self.quick.current)
        formulas = next((each.formulas for each in answers if each and each.formulas), None)
        return formulas or (self.estimate.fractions if self.estimate else None)

    @property
    def is_possible(self) -> bool:
        """Whether there are elements, and each has finitely many values."""
        instance = self._document.problem.instance
        return bool(instance.elements) and (self.estimate is not None or instance.is_finite)

    @property
    def is_trying(self) -> bool:
        """Whether the quick try has yet to end."""
        return not (self.quick.failure or (self.quick.current and self.quick.current.finished))

    @property
    def is_offered(self) -> bool:
        """Whether the quick try has left something that more time may give."""
        quick = self.quick.current
        if not (quick and quick.finished and self.is_possible) or self.is_computing or self._patient.current:
            return False
        return not quick.policy_failed and (self.means is None or self.means.parameter != self.parameter)

    @property
    def has_computed(self) -> bool:
        """Whether ``compute`` has given the exact ratio of this problem."""
        return bool(self._patient.current and self._patient.current.estimate)

    @property
    def progress(self) -> float:
        """The fraction of ``compute`` that is done."""
        return self._patient.current.progress if self._patient.current else 0.0

    @property
    def refusal(self) -> str:
        """Why ``compute`` did not give everything, or how the policy failed in the quick try."""
        if self.quick.current and self.quick.current.policy_failed:
            return self.quick.current.refusal
        return self._patient.current.refusal if self._patient.current else self._patient.failure

    def ask(self, problem: Problem) -> None:
        """Starts the quick try, if the question is a new one."""
        has_epsilon = EPSILON in dict(self._document.scenario.parameters)
        self._problem = problem
        self.parameter = EPSILON if has_epsilon and EPSILON not in problem.structural_parameters else None
        if self.quick.ask(problem, self.parameter, False):
            self.cancel()

    def compute(self) -> None:
        """Starts the slow try."""
        self.is_computing = True
        self._patient.ask(self._problem, self.parameter, True)
        self.changed.emit()

    def cancel(self) -> None:
        """Ends the slow try."""
        self.is_computing = False
        self._patient.drop()
        self.changed.emit()

    def _on_patient_answered(self) -> None:
        answer = self._patient.current
        self.is_computing = answer is not None and not answer.finished
        self.changed.emit()
        if answer and answer.finished and answer.estimate:
            self.computed.emit()
