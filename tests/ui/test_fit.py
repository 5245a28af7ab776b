"""What is drawn stays on the screen."""

import pytest

from sspi_gui.files.examples import example_names
from sspi_gui.model import edits
from sspi_gui.model.distributions.constant import Constant
from sspi_gui.model.scenario import Scenario
from sspi_gui.render.stage import Stage
from sspi_gui.ui.application import application
from sspi_gui.ui.charts.late_plot import LazyDrawsPlot
from sspi_gui.ui.panels.caption import Heading, PseudocodePanel
from sspi_gui.ui.qt_surface import QtSurface
from tests.support import POLICIES


def test_every_example_fits_the_smallest_screen_with_its_notes_and_legend(window, monkeypatch):
    window.resize(1024, 748)
    window.side.show()
    written = []
    monkeypatch.setattr(QtSurface, "text", lambda _, at, text, *rest: written.append(text))
    window.preferences.setValue("toured", "yes")
    for name in example_names():
        window.files.open(name)
        application().processEvents()
        written.clear()
        window.findChild(Heading).grab()
        window.findChild(PseudocodePanel).grab()
        assert window.width() == 1024, name
        assert window.toolbar.picker.width() >= window.toolbar.picker.sizeHint().width(), name
        assert window.session.document.scenario.notes in " ".join(written), name
        assert "the prophet’s choice" in written, name


@pytest.mark.parametrize("width", [1024, 1366])
def test_the_picker_is_never_cut_off(window, width):
    window.resize(width, 748)
    picker = window.toolbar.picker
    for spec in POLICIES:
        window.session.document.open(Scenario(spec.setting, spec.policy))
        application().processEvents()
        assert spec.title in picker.text()
        assert picker.width() >= picker.sizeHint().width(), picker.text()


def test_labels_that_are_carried_over_are_where_a_fresh_stage_puts_them(window):
    session = window.session
    canvas = window.canvas
    for edit in (
        lambda each: edits.set_order(each, each.order[::-1]),
        lambda each: edits.move_nodes(each, {"C": (each.nodes[0].x + 0.1, each.nodes[0].y + 0.2)}),
        lambda each: edits.set_value(each, [edge.ref for edge in each.edges], Constant((1234567,))),
    ):
        canvas.grab()
        session.document.edit("Edit", edit)
        assert (
            canvas.stage.geometry.labels
            == Stage(session.player.trace, session.document.scenario, canvas.area, camera=canvas.camera).geometry.labels
        )


def test_the_caption_stays_under_the_stage_with_a_family_a_policys_sliders_and_a_sweep(window):
    window.resize(1024, 748)
    window.files.open("clique")
    window.policy_bar.show()
    window.charts.open("Sweep")
    application().processEvents()
    assert window.canvas.geometry().bottom() < window.caption.geometry().top()


def test_compare_gets_more_than_half_of_a_narrow_window(window):
    shares = []
    for width, page in ((1024, "Compare"), (1024, "Per draw"), (1920, "Compare")):
        window.resize(width, 748)
        window.charts.open(page)
        application().processEvents()
        shares.append(window.charts.width() / window.ratio_chart.width())
    assert shares == pytest.approx([1.5, 1, 1], abs=0.02)


def test_no_count_of_draws_covers_the_legend_of_a_small_plot(window, qtbot):
    window.resize(1024, 748)
    window.side.show()
    qtbot.waitUntil(lambda: window.findChild(LazyDrawsPlot).inner is not None, timeout=60_000)
    plot = window.findChild(LazyDrawsPlot).inner
    statistics = window.session.statistics
    counts = 0
    for name in ("path-of-constants", "clique", "staircase", "worth-waiting", "long-shot"):
        window.files.open(name)
        qtbot.waitUntil(lambda: bool(statistics.ratio.current and statistics.ratio.current.finished), timeout=60_000)
        plot.grab()
        for label in filter(lambda each: each.isVisible(), plot.count_labels):
            counts += 1
            assert not label.sceneBoundingRect().adjusted(4, 6, -4, -6).intersects(plot.legend.sceneBoundingRect()), (
                name
            )
    assert counts
