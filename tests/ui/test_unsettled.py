"""A ratio whose interval cannot be trusted says so wherever it is shown, and is not green."""

import json
from xml.etree import ElementTree

import pytest

import sspi_gui as sspi
from sspi_gui.files.scenario_file import save_scenario
from sspi_gui.render.colours import LIGHT
from tests.cli.test_commands import run
from tests.rare_cases import single_choice
from tests.ui.driving import settled


@pytest.fixture
def heavy(tmp_path):
    path = tmp_path / "heavy.sspi.json"
    save_scenario(single_choice({"A": "1", "B": "pareto(1.1, 1)"}), path)
    return str(path)


def svg_texts(path):
    texts = ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")
    return {each.text: each.get("fill") for each in texts}


def test_the_headline_is_amber_until_the_ratio_can_be_trusted(qtbot, window, heavy):
    figure = window.ratio_chart.figure
    for source, is_unsettled, colour in ((heavy, True, "price"), ("petersen", False, "accepted")):
        window.files.open(source)
        settled(qtbot, window.session.statistics.ratio)
        assert figure.text().endswith(" unsettled") == is_unsettled
        assert figure.palette().color(figure.foregroundRole()).name() == LIGHT[colour]


def test_the_command_says_so_and_claims_no_confidence(capsys, heavy):
    _, text, _ = run(capsys, "simulate", heavy)
    assert " unsettled  (10,000 draws)" in text
    assert json.loads(run(capsys, "simulate", heavy, "--json")[1])["unsettled"] is True
    assert json.loads(run(capsys, "simulate", "petersen", "--json")[1])["unsettled"] is False


@pytest.mark.parametrize("view", ["chart", "compare"])
def test_an_exported_chart_says_so(heavy, tmp_path, view):
    sspi.export(heavy, tmp_path / "chart.svg", view=view)
    colours = [colour for text, colour in svg_texts(tmp_path / "chart.svg").items() if text.endswith(" unsettled")]
    assert colours
    assert LIGHT["accepted"] not in colours


def test_a_sweep_marks_the_unsettled_points(tmp_path):
    nodes = [{"id": "A", "value": "1"}, {"id": "B", "value": "pareto(a, 1)"}]
    family = {"format": 2, "setting": "single-choice", "parameters": {"a": "2"}, "nodes": nodes, "edges": []}
    result = sspi.sweep(family, over={"a": [1.5, 4]}, trials=2_000, jobs=1)
    result.save(tmp_path / "points.csv")
    result.save(tmp_path / "points.svg")
    rows = (tmp_path / "points.csv").read_text().splitlines()
    assert [row.rpartition(",")[2] for row in rows] == ["unsettled", "True", "False"]
    assert {"?", "unsettled", "sampled"} <= set(svg_texts(tmp_path / "points.svg"))
