"""Choosing in the window how a table is read."""

import pytest
from PySide6.QtTest import QTest

from sspi_gui.ui.dialogs.import_report import ImportReport
from tests.files.test_import import sketch
from tests.files.test_import_choices import BIDS
from tests.ui.driving import choose, click


@pytest.fixture
def open_table(window, qtbot, tmp_path):
    def open_table(text):
        (tmp_path / "table.csv").write_text(text)
        window.files.open(tmp_path / "table.csv")
        qtbot.waitUntil(lambda: window.findChild(ImportReport) is not None, timeout=60_000)
        return window.findChild(ImportReport)

    return open_table


def settle(qtbot, dialog):
    qtbot.waitUntil(dialog.confirm.isEnabled, timeout=60_000)


def test_the_pickers_make_an_auction(window, qtbot, open_table):
    dialog = open_table(BIDS)
    pickers = dialog.table.pickers
    assert [picker.current for picker in pickers] == ["end", "end", "value", "ignore"]
    choose(pickers[3], "Budget")
    assert not dialog.confirm.isEnabled()
    settle(qtbot, dialog)
    assert [picker.current for picker in pickers] == ["buyer", "item", "value", "budget"]
    assert (dialog.setting.current, dialog.counts.text()) == ("auction", "2 buyers, 2 items and 3 edges")
    choose(dialog.setting, "Matching, edges")
    choose(dialog.setting, "Budget-additive")
    choose(pickers[3], "Budget")
    settle(qtbot, dialog)
    click(dialog.confirm)
    scenario = window.session.document.scenario
    assert sketch(scenario) == "ann-lamp=4 ann-vase=3 bob-lamp=2"
    assert [node.budget for node in scenario.nodes if node.side == "buyer"] == [5, 9]


def test_a_refused_table_can_be_put_right(window, qtbot, open_table):
    dialog = open_table("x,y,a,b\n0.5,2,p,q\n0.25,3,q,r\n")
    assert "holds amounts" in dialog.refusal.text()
    assert "--" not in dialog.refusal.text()
    for index, role in ((2, "End"), (3, "End"), (0, "Value")):
        choose(dialog.table.pickers[index], role)
    settle(qtbot, dialog)
    assert sketch(dialog.preview.scenario) == "p-q=0.5 q-r=0.25"
    dialog.table.skip.clear()
    QTest.keyClicks(dialog.table.skip, "99")
    qtbot.waitUntil(lambda: "skipped lines" in dialog.refusal.text(), timeout=60_000)
    dialog.reject()


def test_a_large_table_is_offered_top_and_repeats(window, qtbot, open_table):
    rows = "".join(f"u{user},lamp,1\n" for user in range(2100))
    dialog = open_table(f"buyer,item,value\n{rows}u7,lamp,3\n")
    assert not dialog.confirm.isEnabled()
    click(dialog.reduce)
    settle(qtbot, dialog)
    assert dialog.counts.text() == "100 buyers, 1 item and 101 edges"
    assert dialog.repeats.isVisible()
    choose(dialog.repeats, "One edge")
    choose(dialog.top, "The 5 ")
    settle(qtbot, dialog)
    click(dialog.confirm)
    assert sketch(window.session.document.scenario).endswith("u3-lamp=1 u7-lamp=empirical(1, 3)")
