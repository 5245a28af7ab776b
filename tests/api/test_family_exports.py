"""Every export of a family, with its parameters set from outside."""

import csv
import io
from fractions import Fraction
from xml.etree import ElementTree

import networkx as nx
import pytest
from PIL import Image
from PySide6.QtGui import QRawFont

import sspi_gui as sspi
from sspi_gui.analysis.views import VIEWS
from sspi_gui.files.examples import load_example
from sspi_gui.files.graph_export import csv_text, graphml_text
from sspi_gui.files.scenario_file import scenario_from_json
from sspi_gui.model.talk import Stop, Talk
from sspi_gui.render.font import FONT_FILE
from tests.api.test_exporting import SVG, compiled, export, needs_tex, page_texts  # noqa: F401
from tests.files.test_graph_export import content
from tests.files.test_import import opened
from tests.support import save_talk

SET = ("--set", "n=2", "--set", "eps=1e-30")
SIGNS = "ε−≈…⁻⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉"


@pytest.fixture
def staircase(export):  # noqa: F811
    return lambda name, *flags, source="staircase": export(name, *SET, *flags, source=source)


def svg_texts(source):
    return {"".join(each.itertext()) for each in ElementTree.fromstring(source).iter(f"{SVG}text")}


def test_the_font_has_every_sign_of_a_formula(qapp):
    font = QRawFont(str(FONT_FILE), 12)
    assert [sign for sign in SIGNS if not font.supportsCharacter(ord(sign))] == []


def test_svg_has_formulas_and_subscripts(staircase):
    texts = svg_texts(staircase("a.svg", "--step", "0").read_bytes())
    assert {"b₁", "b₂", "1 − ε"} <= texts
    assert "b₃" not in texts


@pytest.mark.parametrize("view", [name for name in VIEWS if name not in ("sweep", "lie")])
def test_no_view_shows_a_copy_without_its_subscript(staircase, view):
    texts = " ".join(svg_texts(staircase("a.svg", "--view", view).read_bytes()))
    assert texts
    assert "b1" not in texts


def test_pdf_ends_with_the_prophets_formula(staircase):
    assert "4−4ε" in page_texts(staircase("a.pdf"))[-1]


def test_png_and_gif_follow_the_parameters(staircase, export):  # noqa: F811
    flags = ("--size", "640x360", "--step", "0")
    assert staircase("a.png", *flags).read_bytes() != export("b.png", *flags, source="staircase").read_bytes()
    with Image.open(staircase("a.gif", "--size", "640x360", "--steps", "0-2", "--speed", "8")) as gif:
        assert gif.n_frames >= 3


def test_csv_has_the_draws_of_these_parameters(staircase):
    rows = list(csv.DictReader(io.StringIO(staircase("a.csv", "--trials", "20").read_text())))
    assert [float(row["prophet"]) for row in rows] == pytest.approx([4] * 20)


def test_a_talk_holds_a_family(staircase, tmp_path):
    save_talk(Talk(stops=(Stop(load_example("staircase")),)), tmp_path / "a.sspi-talk.json")
    assert "4−4ε" in page_texts(staircase("a.pdf", source=tmp_path / "a.sspi-talk.json"))[-1]


@needs_tex
def test_tikz_sets_every_sign_as_text(export, tmp_path):  # noqa: F811
    nodes = [{"for": "i = 9..10", "id": "b{i}", "value": "1/eps + eps^i"}, {"id": SIGNS, "value": "(1 - eps)^5"}]
    data = {"format": 2, "setting": "single-choice", "parameters": {"eps": 0.1}, "nodes": nodes}
    sspi.load(data).save(tmp_path / "a.sspi.json")
    path = export("a.tex", "--set", "eps=1e-9", "--step", "0", source=tmp_path / "a.sspi.json")
    assert r"\csname sspi" not in path.read_text()
    assert "1/ε+ε10" in page_texts(compiled(path))[0]


def test_a_notebook_shows_formulas():
    assert {"b₁", "1 − ε"} <= svg_texts(sspi.load("staircase")._repr_svg_())
    assert any("4 − 4ε" in text for text in svg_texts(sspi.trace("staircase", parameters={"n": 2})._repr_svg_()))


@pytest.mark.parametrize("eps", ["1e-30", "1/3"])
@pytest.mark.parametrize("write", [graphml_text, csv_text])
def test_a_graph_file_keeps_what_a_float_would_lose(tmp_path, write, eps):
    scenario = scenario_from_json(sspi.load("clique").as_json() | {"parameters": {"n": 3, "eps": eps}})
    back = opened(tmp_path, write(scenario)).scenario
    assert content(back) == content(scenario)
    assert back.edges[-1].distribution.exact_parameters() == [1 - Fraction(eps)]


def test_a_weight_that_another_program_changed_beats_the_constant_in_full(tmp_path):
    scenario = scenario_from_json(sspi.load("clique").as_json() | {"parameters": {"n": 1, "eps": "1/3"}})
    text = graphml_text(scenario).replace(f">{2 / 3}<", ">5<")
    assert str(opened(tmp_path, text).scenario.edges[0].distribution) == "5"


def test_other_programs_read_a_familys_graphml():
    graph = nx.parse_graphml(graphml_text(load_example("clique")))
    assert nx.is_isomorphic(graph, nx.corona_product(nx.complete_graph(4), nx.empty_graph(1)))
    assert all(0.9 < weight <= 1 for _, _, weight in graph.edges(data="weight"))
