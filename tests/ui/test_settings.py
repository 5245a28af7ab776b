import re
from functools import partial
from pathlib import Path

import networkx as nx
import pytest
from PySide6.QtCore import Qt

import sspi_gui.ui
from sspi_gui.algorithms.settings import SETTINGS
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.simulation import simulate
from sspi_gui.files.examples import gallery_names
from sspi_gui.model.edits import set_options
from sspi_gui.ui.dialogs.gallery import ExampleCard
from tests.support import POLICIES
from tests.ui.driving import click, drag, press, ratio, settled


@pytest.mark.parametrize("setting", sorted({spec.setting for spec in POLICIES}))
def test_every_policy_keeps_the_drawing_and_draws_every_step(window, qtbot, setting):
    window.files.open("two-sides-edges")
    places = [(node.x, node.y) for node in window.session.document.scenario.nodes]
    player = window.session.player
    for spec in (spec for spec in POLICIES if spec.setting == setting):
        window.toolbar.picker.switch(*spec[:2])
        assert (window.session.document.scenario.setting, window.session.document.scenario.policy) == spec[:2]
        assert [(node.x, node.y) for node in window.session.document.scenario.nodes] == places
        qtbot.waitUntil(lambda: player.is_recorded, timeout=30_000)
        if (
            spec.policy == "optimal-online"
            and window.session.document.scenario.setting.arrivals == "buyers"
            and player.failure
        ):
            assert "continuous distributions only where one element arrives at a time" in window.caption.text
            continue
        for _ in range(player.last + 1):
            player.progress = (0.3, 0.85)[player.position % 2]
            window.canvas.repaint()
            press(Qt.Key_PageDown)
        assert "prophet" in window.caption.text
        press(Qt.Key_Home)


def test_an_odd_cycle_is_refused_and_pointed_at(window):
    window.toolbar.picker.switch(SETTINGS["bipartite"], "greedy-prices")
    assert "odd cycle" in window.caption.text
    cycle = nx.Graph(tuple(ref.id) for ref in window.session.selection.refs)
    assert len(cycle) % 2 == 1
    assert nx.is_isomorphic(cycle, nx.cycle_graph(len(cycle)))
    assert window.session.document.scenario.setting == "matching"


def test_the_item_order_can_be_dragged(window):
    window.files.open("item-order")
    strip = window.order.item_strip
    drag(strip, strip.card_box(0).centre, (strip.width() - 5, 30))
    assert [node.id for node in window.session.document.scenario.nodes if node.side == "item"] == ["y", "z", "x"]


def test_compare_runs_each_policy_on_the_same_draws(window, qtbot):
    window.files.open("first-come-fails")
    click(window.charts.tabs["Compare"])
    entries = settled(qtbot, window.charts.pages["Compare"].query).entries
    assert [entry.policy for entry in entries] == [spec.name for spec in SETTINGS["matching"].policies]
    problem = resolve(window.session.document.scenario)
    for entry in entries:
        assert entry.estimate.optimum == pytest.approx(simulate(problem, entry.estimate.trials).optimum, rel=1e-12)
    assert entries[2].estimate.ratio == pytest.approx(
        simulate(resolve(window.session.document.scenario), entries[2].estimate.trials).ratio
    )
    assert entries[2].estimate.trials >= 20_000


def test_the_gallery_shows_every_example_and_opens_one(window):
    press(Qt.Key_E, Qt.ControlModifier)
    cards = {card.name: card for card in window.findChildren(ExampleCard) if not card.grab().isNull()}
    assert list(cards) == gallery_names()
    click(cards["budgets"])
    assert window.session.document.scenario.setting == "auction"


def test_the_window_names_no_policy():
    names = re.compile("|".join(f'"{spec.policy}"' for spec in POLICIES))
    assert [
        path.name for path in Path(sspi_gui.ui.__file__).parent.rglob("*.py") if names.search(path.read_text("utf-8"))
    ] == []


def test_what_if_brings_up_the_sliders_and_puts_them_away(window):
    window.files.open("long-shot")
    bar = window.policy_bar
    assert not bar.isVisible()
    window.policies.toggle_price_options()
    assert list(bar.sliders) == ["scale", "sample_count"]
    assert not bar.reset.isEnabled()
    window.session.document.edit("Scale", partial(set_options, options={"scale": "0.5"}))
    click(bar.reset)
    assert bar.isVisible()
    assert dict(window.session.document.problem.policy.options) == {"scale": 1, "sample_count": 1}
    click(bar.put_away)
    assert not bar.isVisible()


def test_options_at_their_defaults_are_no_change_to_compare_with(window, qtbot):
    window.files.open("long-shot")
    statistics = window.session.statistics
    ratio(qtbot, window)
    window.policies.toggle_price_options()
    ratio(qtbot, window)
    assert statistics.previous is None
    window.session.document.edit("Scale", partial(set_options, options={"scale": "0.5"}))
    assert "→" in statistics.previous.change


def test_a_switch_keeps_only_the_options_that_the_new_policy_has(window):
    document = window.session.document
    window.files.open("two-sides-edges")
    window.policies.toggle_price_options()
    window.toolbar.picker.switch(SETTINGS["bipartite"], "greedy-prices")
    assert list(dict(document.scenario.options)) == ["scale", "sample_count"]
    for setting in SETTINGS.values():
        for spec in setting.policies:
            if spec.name == "greedy-prices":
                window.toolbar.picker.switch(setting, spec.name)
                assert bool(document.scenario.options) <= spec.hides_options
    assert not document.scenario.options


def test_the_almighty_curve_says_that_the_guarantee_is_not_for_it(window, qtbot):
    window.files.open("long-shot")
    window.toolbar.picker.switch(SETTINGS["single-choice"], "balanced-prices")
    statistics = window.session.statistics
    qtbot.waitUntil(
        lambda: statistics.ratio.current is not None and statistics.almighty.current is not None, timeout=30_000
    )
    assert ["no guarantee" in series.remark for series in statistics.series] == [False, True]
