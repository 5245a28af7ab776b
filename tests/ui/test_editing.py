import random
from dataclasses import replace
from functools import partial
from itertools import combinations

import networkx as nx
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QContextMenuEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox, QPlainTextEdit

from sspi_gui.model import edits, graph_edits
from sspi_gui.model.conversion import converted
from sspi_gui.model.distributions.constant import Constant
from sspi_gui.model.validation import validated
from sspi_gui.ui.dialogs.import_report import ImportReport
from sspi_gui.ui.dialogs.new_graph import NewGraphDialog
from sspi_gui.ui.dialogs.value_table import ValueTableDialog
from tests.support import POLICIES
from tests.ui.driving import (
    LEFT,
    PLAIN,
    at,
    choose,
    click,
    drag,
    edge_point,
    hold,
    node_point,
    press,
    ratio,
    release,
    value_of,
)


def double_click(window, point):
    QTest.mouseDClick(window.canvas, LEFT, PLAIN, at(point))


def rim(window, name):
    x, y = node_point(window, name)
    return x + window.canvas.stage.geometry.radius, y


def test_k4_with_pendant_edges_is_drawn_with_the_mouse_alone(window):
    window.commands["new"].trigger()
    for point in ((150, 160), (290, 160), (290, 300), (150, 300)):
        double_click(window, point)
    for first, second in combinations("ABCD", 2):
        drag(window.canvas, rim(window, first), node_point(window, second))
    for name, spot in zip("ABCD", ((60, 80), (370, 80), (370, 370), (60, 370)), strict=True):
        drag(window.canvas, rim(window, name), spot)
    drawn = nx.Graph([edge.ends for edge in window.session.document.scenario.edges])
    assert nx.is_isomorphic(drawn, nx.corona_product(nx.complete_graph(4), nx.empty_graph(1)))
    assert window.session.document.history.count() == 14


def test_illegal_edges_are_refused_with_the_reason(window):
    window.files.open("no-second-choice")
    drag(window.canvas, rim(window, "A"), node_point(window, "B"))
    assert "both buyers" in window.caption.text
    hold(window.canvas, rim(window, "A"), node_point(window, "x"))
    QTest.mouseMove(window.canvas, at(node_point(window, "A")))
    window.canvas.repaint()
    release(window.canvas, node_point(window, "A"))
    assert "itself" in window.caption.text
    assert window.session.document.history.count() == 0


def test_parallel_edges_bend_apart(window):
    drag(window.canvas, rim(window, "A"), node_point(window, "B"))
    assert abs(edge_point(window, "AB")[1] - edge_point(window, "AB#2")[1]) > 20


def test_rubber_band_copy_paste_and_delete(window):
    left, top = node_point(window, "A")
    right, _ = node_point(window, "B")
    drag(window.canvas, (left - 28, top - 28), (right + 28, top + 28))
    assert {ref.id for ref in window.session.selection.refs} == {"A", "B", "AB"}
    press(Qt.Key_C, Qt.ControlModifier)
    press(Qt.Key_Delete)
    assert len(window.session.document.scenario.edges) == 5
    press(Qt.Key_V, Qt.ControlModifier)
    press(Qt.Key_V, Qt.ControlModifier)
    assert [(edge.id, str(edge.distribution)) for edge in window.session.document.scenario.edges[5:]] == [
        ("AB", "uniform(1, 5)"),
        ("HI", "uniform(1, 5)"),
    ]


def test_a_name_a_coefficient_and_a_budget_are_typed_in_place(window):
    def enter(text):
        QTest.keyClicks(window.canvas.editor.field, text)
        press(Qt.Key_Return)

    window.files.may_discard = lambda: True
    window.files.open("sparse-columns")
    double_click(window, edge_point(window, "Aw"))
    enter("-0.1")
    double_click(window, node_point(window, "A"))
    enter("R&D <b>")
    assert (
        window.session.document.scenario.nodes[0].id,
        str(window.session.document.scenario.edges[0].coefficient),
    ) == (
        "R&D <b>",
        "-0.1",
    )
    window.files.open("budgets")
    point = at(node_point(window, "B"))
    QApplication.sendEvent(
        window.canvas, QContextMenuEvent(QContextMenuEvent.Mouse, point, window.canvas.mapToGlobal(point))
    )
    menu = QApplication.activePopupWidget()
    click(
        menu,
        menu.actionGeometry(next(each for each in menu.actions() if each.text() == "Set budget")).center().toTuple(),
    )
    enter("3")
    assert window.session.document.scenario.nodes[1].budget == 3


def test_the_table_takes_a_paste_all_or_nothing(window):
    press(Qt.Key_T, Qt.ControlModifier)
    table = window.findChild(ValueTableDialog)
    table.grid.setCurrentIndex(table.grid.model().index(0, 3))
    for text in ("value\r\n2,5\r\npair(1, 2)\r\n", "7\nunifrom(0, 1)"):
        QGuiApplication.clipboard().setText(text)
        QTest.keyClick(table.grid, Qt.Key_V, Qt.ControlModifier)
    assert "“AC”, value: Unknown distribution" in table.problem.text()
    assert [value_of(window, name) for name in ("AB", "AC", "BD")] == ["2.5", "pair(1, 2)", "uniform(1, 5)"]
    table.grid.selectColumn(3)
    table.grid.model().setData(table.grid.model().index(0, 3), "9")
    assert {str(edge.distribution) for edge in window.session.document.scenario.edges} == {"9"}


def test_a_generated_graph_replaces_the_open_one_in_one_step(window):
    window.commands["generate"].trigger()
    dialog = window.findChild(NewGraphDialog)
    dialog.families.setCurrentRow(6)
    click(dialog.confirm)
    assert (len(window.session.document.scenario.edges), window.session.document.history.count()) == (15, 1)


def random_edit(rng, scenario):
    nodes = [node.id for node in scenario.nodes] or [""]
    things = [each.ref for each in scenario.nodes + scenario.edges]
    some = rng.sample(things, min(len(things), 2))
    row = rng.choice(POLICIES)
    grow = partial(graph_edits.add_node, x=rng.random(), y=rng.random(), side=rng.choice(["buyer", "item"]))
    if not things:
        return grow
    return rng.choice(
        [
            grow,
            partial(graph_edits.add_edge, first=rng.choice(nodes), second=rng.choice(nodes)),
            partial(graph_edits.delete, refs=some),
            partial(graph_edits.rename, names={some[0]: f"n{rng.randrange(99)}"}),
            partial(graph_edits.paste, part=graph_edits.extract(scenario, some[:1]), shift=0.1),
            partial(graph_edits.swap_sides, names=nodes[:1]),
            partial(edits.change, refs=some, sample=rng.random(), distribution=Constant((rng.randrange(5),))),
            partial(edits.set_order, order=rng.sample(scenario.arrival_order, len(scenario.arrivals))),
            partial(edits.show_draw, number=rng.randrange(99)),
            partial(converted, setting=row.setting, policy=row.policy),
            lambda each: replace(each, orders=(("kept", each.arrival_order),)),
        ]
    )


@pytest.mark.parametrize("seed", [1, 2])
def test_200_random_edits_undo_to_the_start_and_redo_to_the_end(window, seed):
    rng = random.Random(seed)
    session = window.session
    states = [session.document.scenario]
    while len(states) <= 200:
        session.document.edit("Edit", random_edit(rng, session.document.scenario))
        if session.document.history.count() == len(states):
            states.append(validated(session.document.scenario))
    for command, expected in [("undo", state) for state in states[-2::-1]] + [("redo", state) for state in states[1:]]:
        window.commands[command].trigger()
        assert session.document.scenario == expected


def test_closing_asks_about_unsaved_work(window):
    drag(window.canvas, rim(window, "A"), node_point(window, "B"))
    QTimer.singleShot(0, lambda: window.findChild(QMessageBox).button(QMessageBox.Cancel).click())
    assert not window.close()


def test_a_dead_worker_is_restarted(window, qtbot):
    before = ratio(qtbot, window)
    window.session.worker.process.kill()
    window.session.document.edit("Reverse", lambda scenario: edits.set_order(scenario, scenario.order[::-1]))
    assert ratio(qtbot, window) < before


def test_an_unexpected_error_shows_details_and_keeps_the_document(window, qtbot, capsys):
    before = window.session.document.scenario
    window.session.document.preview(partial(edits.show_draw, number=99))
    window.crashes.hook(ZeroDivisionError, ZeroDivisionError("oops"), None)
    qtbot.waitUntil(lambda: window.findChild(QDialog) is not None)
    assert "ZeroDivisionError: oops" in window.findChild(QDialog).findChild(QPlainTextEdit).toPlainText()
    assert window.session.document.scenario == before


def test_a_dropped_graph_file_shows_its_report_and_joins_the_recent_files(window, qtbot, tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text("source,target,weight\na,b,2\nb,a,2\nb,c,3\nc,c,1\n")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    place = QPointF(300, 300)
    try:
        entering = QDragEnterEvent(place, Qt.CopyAction, data, LEFT, PLAIN)
    except TypeError:
        # Older versions of Qt take whole pixels.
        entering = QDragEnterEvent(place.toPoint(), Qt.CopyAction, data, LEFT, PLAIN)
    for event in (entering, QDropEvent(place, Qt.CopyAction, data, LEFT, PLAIN)):
        QApplication.sendEvent(window, event)
    qtbot.waitUntil(lambda: window.findChild(ImportReport) is not None)
    dialog = window.findChild(ImportReport)
    assert "merged" in dialog.report.toPlainText()
    choose(dialog.spread, "Each weight w becomes exponential")
    click(dialog.confirm)
    assert [str(edge.distribution) for edge in window.session.document.scenario.edges] == [
        "exponential(2)",
        "exponential(3)",
    ]
    assert window.files.recent.names == [str(path.resolve())]


def test_a_graph_is_drawn_with_the_keyboard_alone(window):
    press(Qt.Key_N, Qt.ControlModifier)
    press(Qt.Key_Insert)
    press(Qt.Key_I, Qt.ControlModifier)
    before = window.session.document.scenario.nodes[1]
    press(Qt.Key_Left, Qt.AltModifier)
    press(Qt.Key_Up, Qt.ShiftModifier)
    press(Qt.Key_J, Qt.ControlModifier)
    press(Qt.Key_Return)
    QTest.keyClicks(window.focusWidget(), "pair(1, 2)")
    press(Qt.Key_Return)
    scenario = window.session.document.scenario
    assert [(edge.ends, str(edge.distribution)) for edge in scenario.edges] == [(("A", "B"), "pair(1, 2)")]
    assert (scenario.nodes[1].x < before.x, scenario.nodes[1].y) == (True, before.y)
