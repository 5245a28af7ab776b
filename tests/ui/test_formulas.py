"""The ratio card's exact answers."""

from functools import partial

from PySide6.QtGui import QGuiApplication

from sspi_gui.model.family_edits import set_parameters


def open_family(window, name, n):
    window.files.open(name)
    window.session.document.edit("Set n", partial(set_parameters, numbers={"n": str(n)}))


def test_the_first_example_has_no_control_for_formulas(window):
    assert window.ratio_chart.switch.isHidden()


def test_a_familys_formulas_can_be_read_and_copied(qtbot, window):
    open_family(window, "staircase", 3)
    card = window.ratio_chart
    qtbot.waitUntil(lambda: card.formulas.values[2].toolTip() == "<qt>6144/1163</qt>", timeout=30_000)
    card.switch.click()
    assert card.formulas.isVisible()
    assert card.formulas.values[0].text() == "6 − 6ε"
    card.formulas.copy.click()
    assert r"\frac{6144}{1163}" in QGuiApplication.clipboard().text()


def test_a_slow_answer_is_offered_and_can_be_cancelled(qtbot, window):
    open_family(window, "clique", 6)
    card = window.ratio_chart
    exact = window.session.statistics.exact
    qtbot.waitUntil(lambda: card.switch.text() == "Compute exactly", timeout=30_000)
    card.switch.click()
    qtbot.waitUntil(lambda: exact.progress > 0, timeout=30_000)
    assert card.formulas.bar.isVisible()
    card.formulas.cancel.click()
    assert card.formulas.compute.isVisible()
    assert exact.estimate is None


def test_the_title_gives_way_in_a_narrow_card(qtbot, window):
    card = window.ratio_chart
    assert card.title.text() == "Competitive ratio"
    window.resize(1024, 748)
    qtbot.waitUntil(window.side.isHidden)
    window.side.show()
    open_family(window, "clique", 3)
    qtbot.waitUntil(lambda: "exact" in card.figure.text() and card.title.text() == "Ratio", timeout=30_000)
    parts = (card.title, card.switch, card.figure)
    qtbot.waitUntil(lambda: all(each.width() >= each.sizeHint().width() for each in parts))
