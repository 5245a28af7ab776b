"""Measurements inside a real window. ``window.py`` runs each in a process of its own, and reads its JSON."""

import json
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial

import networkx as nx
import numpy as np
import psutil
from PySide6.QtCore import QEvent, QEventLoop, QObject, QSettings, QTimer
from PySide6.QtTest import QTest

from sspi_gui.files.examples import example_names, load_example
from sspi_gui.files.opening import open_scenario
from sspi_gui.model import edits, graph_edits
from sspi_gui.model.distributions.constant import Constant
from sspi_gui.model.layout import placed
from sspi_gui.ui.app import settle_in
from sspi_gui.ui.application import application
from sspi_gui.ui.window import MainWindow
from tests.benchmarks.throughput import scenario_of
from tests.ui.driving import at, hold, release


class Bench(QObject):
    def __init__(self, folder):
        super().__init__()
        self.app = application()
        self.window = MainWindow(
            open_scenario("order-matters"), QSettings(f"{folder}/preferences.ini", QSettings.IniFormat)
        )
        self.session = self.window.session
        self.statistics = self.window.session.statistics
        self.window.resize(1920, 1080)
        self.window.show()
        settle_in(self.window)
        self.window.installEventFilter(self)
        self._has_painted = False
        # A frame takes two passes of the event loop: a timer asks for the paint, and the next pass does it.
        self._passes = 2
        self.until(lambda: self.session.worker.is_idle)

    def eventFilter(self, watched, event):
        self._has_painted |= event.type() == QEvent.UpdateRequest
        return False

    def turns(self, seconds):
        """Runs the event loop. Yields how long each turn kept the window busy, in ms, and whether it painted."""
        end = time.perf_counter() + seconds
        while time.perf_counter() < end:
            self._has_painted = False
            started = time.perf_counter()
            for _ in range(self._passes):
                self.app.processEvents()
            self.app.sendPostedEvents(None, QEvent.DeferredDelete)
            yield 1000 * (time.perf_counter() - started), self._has_painted
            time.sleep(0.001)

    def until(self, condition):
        for _ in self.turns(120):
            if condition():
                return
        raise TimeoutError

    def timed(self, action, condition=lambda: True):
        started = time.perf_counter()
        action()
        self.until(condition)
        return 1000 * (time.perf_counter() - started)

    def open_random(self, edges):
        self.session.document.open(placed(scenario_of(nx.gnm_random_graph(max(12, edges // 3), edges, seed=1))))
        self.until(lambda: self.session.player.is_recorded)

    def frames(self, edges):
        """Two seconds of play in each phase. A new seed before each keeps the worker sampling and the chart running."""
        self.open_random(edges)
        player = self.session.player
        times = []
        for seed, (_, first, _) in enumerate(player.trace.timeline.phase_spans(), start=1):
            self.session.document.edit("Seed", lambda scenario, seed=seed: replace(scenario, seed=seed))
            self.until(lambda: player.is_recorded and self.statistics.ratio.current)
            player.seek(first)
            player.set_speed(2)
            player.play()
            times += [busy for busy, has_painted in self.turns(2) if has_painted]
        return float(np.percentile(times, 95))

    def stall(self, edges):
        """Input is read in every pass, so a stall is one pass. The edit itself is added to the first."""
        self.open_random(edges)
        self._passes = 1
        self.session.player.to_end()
        scenario = self.session.document.scenario
        longest = 0.0
        first = scenario.nodes[0].id
        second = scenario.nodes[1].id
        for edit in (
            partial(edits.set_value, refs=[scenario.edges[0].ref], value=Constant((2,))),
            partial(edits.set_order, order=scenario.arrival_order[::-1]),
            partial(edits.move_nodes, places={first: (1.0, 1.0)}),
            partial(graph_edits.add_edge, first=first, second=second),
            partial(graph_edits.delete, refs=[scenario.nodes[2].ref]),
            partial(edits.set_value, refs=[edge.ref for edge in scenario.edges], value=Constant((3,))),
            edits.next_draw,
            lambda each: replace(each, policy="secretary"),
        ):
            longest = max(
                longest,
                self.timed(partial(self.session.document.edit, "Edit", edit)),
                *(busy for busy, _ in self.turns(1.2)),
            )
        return longest

    def first_ratio(self):
        waits = {}
        for name in example_names():
            self.session.document.open(load_example(name))
            self.until(lambda: self.statistics.ratio.current)
            change = partial(
                edits.set_value, refs=[self.session.document.scenario.elements[0].ref], value=Constant((3.25,))
            )
            waits[name] = self.timed(
                partial(self.session.document.edit, "Edit", change), lambda: self.statistics.ratio.current
            )
        return max(waits.values())

    def gaps(self):
        self.open_random(30)
        self.until(lambda: self.session.worker.is_idle)
        strip = self.window.order.strip
        picks = []
        drops = []
        trials = self.statistics.estimate.trials
        for card in (3, 7, 11):
            start = strip.card_box(card).centre
            end = (100, 30)
            picks.append(
                self.timed(
                    partial(hold, strip, start, (start[0] + 10, 30)),
                    lambda: strip.gaps.current and strip.gaps.current.finished,
                )
            )

            QTest.mouseMove(strip, at(end))
            drops.append(self.timed(partial(release, strip, end), lambda: self.statistics.ratio.current))
            self.until(lambda: self.statistics.ratio.current.finished)
        return [trials, max(picks), max(drops)]

    def memory(self):
        names = example_names()
        sizes = []
        trials = 0
        for change in range(500):
            self.session.document.open(
                replace(load_example(names[change % len(names)]), seed=change, adversary="manual")
            )
            self.until(lambda: self.statistics.ratio.current and self.statistics.ratio.current.finished)
            trials += self.statistics.ratio.current.estimate.trials
            sizes.append(sum(each.memory_info().rss for each in self.processes()) / 1e6)
        return [trials, max(sizes[50:150]), max(sizes[400:]), max(sizes)]

    def idle(self):
        def used():
            return sum(sum(each.cpu_times()[:2]) for each in self.processes())

        list(self.turns(4))
        loop = QEventLoop()
        before = used()
        QTimer.singleShot(5_000, loop.quit)
        loop.exec()
        return 100 * (used() - before) / 5

    @staticmethod
    def processes():
        return [psutil.Process(), *psutil.Process().children(recursive=True)]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        bench = Bench(home)
        print(json.dumps(getattr(bench, sys.argv[1])(*map(int, sys.argv[2:]))))
        bench.session.close()
