"""Making and editing a family with the mouse and the keyboard."""

import networkx as nx
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from sspi_gui.files.examples import example_names, load_example
from sspi_gui.files.opening import open_scenario
from sspi_gui.model.cells import cell_text
from sspi_gui.model.edits import set_order
from sspi_gui.model.scenario import Ref, is_copy
from sspi_gui.ui.canvas.inline_field import InlineField
from sspi_gui.ui.dialogs.new_parameter import NewParameterDialog
from sspi_gui.ui.dialogs.repeat import RepeatDialog
from sspi_gui.ui.qt_surface import QtSurface
from tests.ui.driving import LEFT, PLAIN, at, choose, click, drag, edge_point, hold, node_point, release, value_of


def scenario(window):
    return window.session.document.scenario


def enter(field, text):
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key_Return)


def answer(window, kind, *, accept=True):
    (dialog,) = [each for each in window.findChildren(kind) if each.isVisible()]
    click(dialog.confirm) if accept else dialog.reject()
    assert not dialog.isVisible()


def pick(text):
    menu = QApplication.activePopupWidget()
    action = next(action for action in menu.actions() if text in action.text())
    QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())


def rim(window, name):
    x, y = node_point(window, name)
    return x + window.canvas.stage.geometry.radius, y


def is_clique_with_pendants(window, n):
    drawn = nx.Graph(edge.ends for edge in scenario(window).edges)
    return nx.is_isomorphic(drawn, nx.corona_product(nx.complete_graph(n), nx.empty_graph(1)))


@pytest.fixture
def one_vertex(window):
    window.commands["new"].trigger()
    QTest.mouseDClick(window.canvas, LEFT, PLAIN, at((120, 200)))
    return window


@pytest.fixture
def clique(one_vertex):
    """Built as the manual says."""
    window = one_vertex
    drag(window.canvas, rim(window, "A"), (260, 200))
    assert not window.parameter_bar.isVisible()
    enter(window.inspector.text, "1 - eps")
    answer(window, NewParameterDialog)
    window.commands["repeat"].trigger()
    choose(window.findChild(RepeatDialog).joins[0], "each to each")
    answer(window, RepeatDialog)
    enter(window.inspector.rule.fields["value"], "1")
    QApplication.processEvents()
    return window


def test_the_clique_is_built_from_an_empty_canvas(clique):
    assert list(clique.parameter_bar.sliders) == ["eps", "n"]
    enter(clique.parameter_bar.sliders["n"].field, "6")
    enter(clique.parameter_bar.sliders["eps"].field, "1/8")
    assert is_clique_with_pendants(clique, 6)
    assert (value_of(clique, "A5-A6"), value_of(clique, "A6-B6")) == ("1", "0.875")


def test_a_double_click_on_a_repeated_edge_sets_the_value_of_all_its_copies(clique):
    QTest.mouseDClick(clique.canvas, LEFT, PLAIN, at(edge_point(clique, "A2-A3")))
    enter(clique.canvas.editor.field, "i + j")
    assert (value_of(clique, "A1-A2"), value_of(clique, "A3-A4")) == ("3", "7")


def test_the_markers_are_labelled_in_epsilon(clique, monkeypatch):
    enter(clique.parameter_bar.sliders["eps"].field, "1e-30")
    clique.session.selection.select([Ref("edge", "A1-B1")])
    clique.session.player.to_end()
    written = []
    monkeypatch.setattr(QtSurface, "text", lambda _, at, text, *rest: written.append(text))
    clique.inspector.plot.grab()
    assert "reward 1 − ε" in written


def test_a_family_is_autosaved_with_its_rules(clique, qtbot, tmp_path):
    enter(clique.parameter_bar.sliders["n"].field, "3")
    wanted = [scenario(clique)]
    qtbot.waitUntil(lambda: [open_scenario(each).scenario for each in tmp_path.rglob("[0-9]*.sspi.json")] == wanted)


@pytest.mark.parametrize(
    "text", ["10^9", "9^9^9", "(" * 500 + "1" + ")" * 500, "1/0", "x", "2.5", ""], ids=lambda text: text[:5]
)
def test_a_bad_count_gets_a_message_and_changes_nothing(clique, text):
    before = scenario(clique)
    refusals = []
    clique.session.document.refused.connect(refusals.append)
    field = clique.parameter_bar.sliders["n"].field
    field.setFocus()
    field.selectAll()
    field.insert(text)
    QTest.keyClick(field, Qt.Key_Return)
    assert [str(each) for each in refusals] == [clique.caption.text]
    assert (scenario(clique), field.text()) == (before, "4")


def test_edges_drawn_at_a_copy_are_repeated(one_vertex):
    window = one_vertex
    window.commands["repeat"].trigger()
    answer(window, RepeatDialog)
    drag(window.canvas, rim(window, "A1"), node_point(window, "A3"))
    pick("each to each")
    x, y = node_point(window, "A1")
    drag(window.canvas, rim(window, "A1"), (x + 90, y))
    pick("for each copy")
    enter(window.parameter_bar.sliders["n"].field, "5")
    assert is_clique_with_pendants(window, 5)


def test_a_drag_of_n_shows_at_once_and_is_one_undo_step(clique):
    before = scenario(clique)
    slider = clique.parameter_bar.sliders["n"].slider
    hold(slider, (30, 10), (slider.width(), 10))
    assert len(clique.canvas.stage.geometry.nodes) == 32
    release(slider, (slider.width(), 10))
    clique.commands["undo"].trigger()
    assert scenario(clique) == before


def test_what_is_not_in_the_drawing_is_neither_selected_nor_repeated(clique):
    selection = clique.session.selection
    selection.select([Ref("node", "gone"), Ref("node", "A1")])
    assert selection.refs == {Ref("node", "A1")}
    slider = clique.parameter_bar.sliders["n"].slider
    hold(slider, (30, 10), (slider.width(), 10))
    selection.select([Ref("node", "A16")])
    assert selection.refs
    clique.commands["repeat"].trigger()
    assert not selection.refs
    answer(clique, RepeatDialog, accept=False)


@pytest.mark.parametrize(("text", "end"), [("1e100", "maximum"), ("-1e100", "minimum")])
def test_an_option_far_outside_its_range_puts_the_handle_at_an_end(window, text, end):
    window.files.open("watch-and-price")
    watch = window.policy_bar.sliders["watch"]
    enter(watch.field, text)
    assert watch.slider.value() == getattr(watch.slider, end)()


def test_escape_cancels_a_drag_of_n(clique):
    before = scenario(clique)
    slider = clique.parameter_bar.sliders["n"].slider
    hold(slider, (30, 10), (slider.width(), 10))
    QTest.keyClick(slider, Qt.Key_Escape)
    release(slider, (slider.width(), 10))
    assert (scenario(clique), slider.value()) == (before, 3)


def test_a_bad_slider_value_is_named_and_the_last_good_instance_stays(clique):
    enter(clique.inspector.rule.fields["value"], "1/(5 - i)")
    slider = clique.parameter_bar.sliders["n"].slider
    QTest.keyClick(slider, Qt.Key_Up)
    QTest.keyClick(slider, Qt.Key_Up)
    assert all(part in clique.caption.text for part in ("A{i}-A{j}", "i = 5", "n = 6", "divides by zero"))
    assert is_clique_with_pendants(clique, 5)
    assert slider.value() == 4


def test_declining_a_parameter_changes_nothing_and_keeps_the_text(window):
    before = scenario(window)
    enter(window.inspector.text, "1 + eps")
    answer(window, NewParameterDialog, accept=False)
    assert scenario(window) == before
    assert window.inspector.text.text() == "1 + eps"


def test_no_control_replaces_an_expression(window):
    enter(window.inspector.text, "bernoulli(p, 1/eps)")
    answer(window, NewParameterDialog)
    before = scenario(window)
    assert before.parameters == (("p", "0.5"), ("eps", "0.01"))
    inspector = window.inspector
    assert not any(each.isVisible() for each in (inspector.kind, *inspector.sliders))
    QTest.mouseDClick(inspector.plot, LEFT, PLAIN, inspector.plot.rect().center())
    assert scenario(window) == before


def test_a_budget_is_typed_as_an_expression(window):
    window.files.open(next(name for name in example_names() if load_example(name).setting.has_budgets))
    enter(window.inspector.budget.field, "2 + eps")
    answer(window, NewParameterDialog)
    enter(window.parameter_bar.sliders["eps"].field, "1/4")
    assert 2.25 in [node.budget for node in scenario(window).nodes]
    assert not window.inspector.budget.slider.isVisible()


def test_detached_and_pasted_copies_keep_epsilon(clique):
    clique.session.selection.select([Ref("node", "B1")])
    click(clique.inspector.detach)
    assert [node.id for node in scenario(clique).nodes if is_copy(node)] == ["A1", "A2", "A3", "A4"]
    clique.session.selection.select([Ref("edge", "A1-B1")])
    for name in ("copy", "paste"):
        clique.commands[name].trigger()
    assert cell_text(scenario(clique), scenario(clique).edges[-1], "value") == "1 - eps"


def test_an_order_keeps_copies_that_a_smaller_n_lacks(clique):
    document = clique.session.document
    document.edit("Order", lambda each: set_order(each, ["A4-B4", "A1-B1"]))
    enter(clique.parameter_bar.sliders["n"].field, "2")
    document.edit("Order", lambda each: set_order(each, each.arrival_order[::-1]))
    enter(clique.parameter_bar.sliders["n"].field, "4")
    assert "A4-B4" in scenario(clique).order


def test_a_talks_ratio_follows_the_slider(clique, qtbot, monkeypatch):
    clique.commands["present-scenario"].trigger()
    presenter = clique.talks.presenter
    written = []
    monkeypatch.setattr(QtSurface, "text", lambda _, at, text, *rest: written.append(text))
    enter(presenter.audience.parameter_bar.sliders["n"].field, "1")
    # One edge of a constant value is taken when its reward wins the tie with its sample.
    qtbot.waitUntil(lambda: any(text.startswith("2.000") for text in written), timeout=60_000)
    presenter.leave()


def test_a_talk_has_the_sliders_and_leaves_the_document_alone(clique):
    clique.commands["present-scenario"].trigger()
    audience = clique.talks.presenter.audience
    slider = audience.parameter_bar.sliders["n"].slider
    QApplication.processEvents()
    assert audience.parameter_bar.size() == audience.parameter_bar.sizeHint()
    drag(slider, (30, 10), (slider.width(), 10))
    assert len(audience.stage.stage.geometry.nodes) == 32
    assert not audience.stage.geometry().intersects(audience.parameter_bar.geometry())
    clique.talks.presenter.leave()
    assert is_clique_with_pendants(clique, 4)


def test_the_side_panel_opens_on_a_click_but_does_not_get_in_the_way_of_a_double_click(qtbot, window):
    window.resize(1024, 748)
    window.files.open("clique")
    qtbot.waitUntil(window.side.isHidden)
    point = edge_point(window, "v1-v2", pane=2)
    click(window.canvas, point)
    assert window.side.isHidden()
    QTest.mouseDClick(window.canvas, LEFT, PLAIN, at(point))
    assert window.canvas.findChild(InlineField).isVisible()
    click(window.canvas, edge_point(window, "v3-v4"))
    qtbot.waitUntil(window.side.isVisible)
