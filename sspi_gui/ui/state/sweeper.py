"""A sweep in the window: its points, and the processes that measure them."""

from fractions import Fraction
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from sspi_gui.analysis.processes import core_count
from sspi_gui.analysis.sweep.plan import SweepChart, SweepCurve, SweepPlan, SweepPoint, sweeping_point
from sspi_gui.analysis.worker import Failure
from sspi_gui.ui.state.worker_link import Priority, WorkerLink

# Below the window's own worker, so that the main ratio comes first.
_NICENESS = 15
# While a slider moves, a sweep waits for it to rest.
_REST_MS = 200
# The processes outlive a sweep briefly, since one edit often follows another.
_LINGER_MS = 3_000
_CHANNEL = "sweep"

# The position of a plan, and one of its values.
_Task = tuple[int, Fraction]


class Sweeper(QObject):
    """Measures the points of some plans, one for each curve, in a process for each core.

    ``chart`` has the points so far. ``is_stale`` says that it still belongs to the plans before.
    ``updated`` is emitted when either changes.
    ``crashed`` carries the traceback of a fault in the program.
    """

    updated = Signal()
    crashed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.chart: SweepChart | None = None
        self.is_stale = False
        self._plans: tuple[SweepPlan, ...] = ()
        self._points: dict[_Task, SweepPoint] = {}
        self._workers: list[WorkerLink] = []
        self._running: dict[WorkerLink, _Task] = {}
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._assign)
        self._linger = QTimer(self, singleShot=True, interval=_LINGER_MS)
        self._linger.timeout.connect(self.pause)

    @property
    def is_finished(self) -> bool:
        """Whether every point has its answer."""
        return all(point.is_finished for point in self._points.values())

    def ask(self, *plans: SweepPlan) -> None:
        """Starts on these plans, or goes on with them. Points that they share with the last ones are kept."""
        if plans != self._plans:
            self._change_plans(plans)
            if self.chart and self.chart.name != plans[0].name:
                self.chart = None
            self.is_stale = True
            self._update_chart()
        elif self._running or self._rest.isActive() or self.is_finished:
            return
        self._linger.stop()
        self._rest.start()

    def pause(self) -> None:
        """Ends the processes. Finished points stay, and ``ask`` goes on with the others."""
        self._rest.stop()
        self._linger.stop()
        self._running.clear()
        while self._workers:
            self._close(self._workers[0])

    def forget(self) -> None:
        """Ends the processes, and drops the plans and the chart."""
        self.pause()
        self._plans = ()
        self._points = {}
        self.chart = None

    def _close(self, worker: WorkerLink) -> None:
        self._workers.remove(worker)
        worker.close()
        worker.deleteLater()

    def _change_plans(self, plans: tuple[SweepPlan, ...]) -> None:
        before = self._plans
        same = {at for at, (old, new) in enumerate(zip(before, plans, strict=False)) if old.has_points_of(new)}
        tasks = [(at, value) for at, plan in enumerate(plans) for value in sorted(plan.values)]
        kept = {task: point for task, point in self._points.items() if task[0] in same and not point.is_left_out}
        self._plans = plans
        self._points = {task: kept.get(task, SweepPoint(task[1])) for task in tasks}
        for worker, (at, value) in list(self._running.items()):
            if at not in same or (at, value) not in self._points or before[at].is_default != plans[at].is_default:
                del self._running[worker]
                worker.cancel(_CHANNEL)
                # A user's policy may hang, and would hold up its own mended version.
                if all(before[at].policies != plan.policies for plan in plans):
                    self._close(worker)

    def _assign(self) -> None:
        """Gives the unfinished points to the processes that are free: first those with no figure yet."""
        for task, point in sorted(self._points.items(), key=lambda item: item[1].trials > 0):
            if point.is_finished or task in self._running.values():
                continue
            if len(self._running) == core_count():
                return
            worker = self._free_worker()
            self._running[worker] = task
            arguments = (self._plans[task[0]], point)
            worker.submit(_CHANNEL, Priority.PANEL, sweeping_point, arguments, partial(self._on_result, worker, task))
        if not self._running:
            self._linger.start()

    def _free_worker(self) -> WorkerLink:
        for worker in self._workers:
            if worker not in self._running:
                return worker
        worker = WorkerLink(self, _NICENESS)
        worker.crashed.connect(self.crashed)
        self._workers.append(worker)
        return worker

    def _on_result(self, worker: WorkerLink, task: _Task, content: SweepPoint | Failure) -> None:
        if self._running.get(worker) != task:
            return
        point = SweepPoint(task[1], failure=content.message) if isinstance(content, Failure) else content
        self._points[task] = point
        # A rough figure is enough while other points have none, so that the whole curve shows early.
        if point.is_finished or self._has_untouched_points():
            del self._running[worker]
            worker.cancel(_CHANNEL)
            self._assign()
        self._update_chart()

    def _has_untouched_points(self) -> bool:
        waiting = (point for task, point in self._points.items() if task not in self._running.values())
        return any(not (point.measurement or point.failure) for point in waiting)

    def _update_chart(self) -> None:
        if any(point.measurement for point in self._points.values()) or self.is_finished:
            curves = tuple(
                SweepCurve.of(plan.label, (self._points[at, value] for value in set(plan.values)))
                for at, plan in enumerate(self._plans)
            )
            self.chart = SweepChart(self._plans[0].name, curves)
            self.is_stale = False
        self.updated.emit()
