import sspi_gui as sspi
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.sweep import points
from sspi_gui.analysis.views import SWEEP_VIEW
from sspi_gui.files.examples import load_example


def test_a_point_that_was_only_rough_ends_as_if_never_interrupted(monkeypatch):
    monkeypatch.setattr(points, "_SECONDS_TO_SHOW", 0)
    monkeypatch.setattr(points.Throttle, "due", lambda _: True)
    scenario = sspi.load("staircase").opened.scenario
    question = SWEEP_VIEW.question(scenario, resolve(scenario), "n=9,10")
    charts = [chart.curves[0].points for chart in SWEEP_VIEW.measure(DrawCache(), question) if chart]
    assert [(point.trials, point.is_finished) for point in charts[1]] == [(100, False), (100, False)]
    direct = sspi.sweep("staircase", {"n": [9, 10]}, jobs=1).points
    assert [point.measurement.estimate.ratio for point in charts[-1]] == [point.ratio for point in direct]


def test_the_curves_of_a_sweep_grow_together():
    scenario = load_example("hats")
    question = SWEEP_VIEW.question(scenario, resolve(scenario), "n=1..3 beside first-come")
    counts = []
    for chart in filter(None, SWEEP_VIEW.measure(DrawCache(), question)):
        counts.append([sum(bool(point.measurement) for point in curve.points) for curve in chart.curves])
        if counts[-1] == [3, 3]:
            break
    assert counts == [[1, 0], [1, 1], [2, 1], [2, 2], [3, 2], [3, 3]]
