"""Figures for print, read back as source, through pdflatex and as pixels."""

import re
from fractions import Fraction
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader

import sspi_gui as sspi
from sspi_gui.analysis.exact_means import ExactMeans
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.trace import record_trace
from sspi_gui.files.examples import example_names, load_example
from sspi_gui.model.formula import VARIABLE
from sspi_gui.model.steps import ONLINE
from sspi_gui.render.figure.layout import instance_figure, step_figure
from sspi_gui.render.frame import Frame
from sspi_gui.render.request import FIGURE_FORMATS, FIGURE_SIZE
from tests.api.test_exporting import NAMES, SVG, compiled, export, needs_tex, page_texts  # noqa: F401
from tests.cli.test_commands import run

# Each has its opening, and the text around one picture.
DOCUMENTS = {
    "article": (r"\documentclass[twocolumn]{article}", r"\begin{figure}[!ht]\centering\input{%s}\end{figure}"),
    "beamer": (r"\documentclass{beamer}", r"\begin{frame}{Title}\centering\input{%s}\end{frame}"),
}


@pytest.fixture
def figure(tmp_path):
    def exported(scenario, name="a.tex", **arguments):
        sspi.export(scenario, tmp_path / name, figure=True, **arguments)
        return tmp_path / name

    return exported


def document(kind, pictures):
    """Compiles the pictures in one document, in which none may stick out."""
    opening, around = DOCUMENTS[kind]
    body = "\n".join(around % picture.name + r"\clearpage" * (kind == "article") for picture in pictures)
    path = pictures[0].with_name(f"{kind}.tex")
    path.write_text(rf"{opening}\usepackage{{tikz}}\begin{{document}}{body}\end{{document}}")
    pdf = compiled(path)
    assert "Overfull" not in path.with_suffix(".log").read_text(errors="replace")
    return pdf


def fonts(page):
    return {font.get_object()["/BaseFont"].split("+")[-1] for font in page["/Resources"]["/Font"].values()}


def test_tikz_has_a_line_for_each_vertex_and_edges_between_names(figure):
    source = figure("clique").read_text()
    names = re.findall(r"\\node\[vertex\] \((\w+)\) at \([\d.]+,[\d.]+\) \{\$\w_\d\$\};", source)
    assert names == ["v1", "v2", "v3", "v4", "p1", "p2", "p3", "p4"]
    edges = re.findall(r"\\draw \((\w+)\) -- node\[.*\] \{\$(.*)\$\} \((\w+)\);", source)
    inner = [(u, "1", v) for u, v in combinations(names[:4], 2)]
    assert edges == inner + [(f"v{i}", r"1 - \varepsilon", f"p{i}") for i in range(1, 5)]
    assert len(re.findall(r"\([\d.]+,[\d.]+\)", source)) == len(names)
    assert source.count(r"\begin") == 1
    assert not re.search(r"\\(tikzset|def|newcommand|documentclass|sffamily)", source)


def test_a_step_shows_the_pane_that_is_asked_for(figure):
    trace = record_trace(resolve(load_example("order-matters")))
    last = len(trace.timeline) - 1
    online = figure("order-matters", step=last).read_text()
    chosen = re.findall(r"\\draw\[chosen.*?\] \((\w)\) .* \((\w)\);", online)
    assert sorted(map("".join, chosen)) == ["AC", "BD", "EG"]
    assert online == figure("order-matters", view="online").read_text()
    assert online != figure("order-matters", view="samples", step=last).read_text()
    assert "uniform" not in online


def test_a_large_family_is_given_by_its_rules(figure):
    source = figure("staircase", parameters={"n": 5}).read_text()
    assert r"$b_i$-$x_j$: pair$(1 + (n(n - j) + n - i + 1)\varepsilon, 0)$" in source
    assert source.count(r"\draw") == 5 * 5 + 2 * 5


def test_labels_that_are_left_out_are_counted_and_given_no_value(figure):
    graph = nx.les_miserables_graph()
    source = figure(sspi.from_networkx(graph)).read_text()
    assert f"No room for {graph.number_of_edges()} labels" in source
    assert "Other edges" not in source


def test_a_dense_step_labels_only_the_edges_that_can_be_told_apart(figure):
    source = figure("staircase", parameters={"n": 8}, view="online").read_text()
    inner = re.findall(r"\\path \(b\d\) -- node\[(.*?)\] \{\$(.*)\$\} \(x\d\);", source)
    assert r"1 + 62\varepsilon" in [text for _, text in inner]
    assert len(inner) < 16
    assert all(options.startswith("on line") for options, _ in inner)


@pytest.mark.parametrize("name", example_names())
def test_every_example_fits_with_its_labels_apart(name):
    scenario = load_example(name)
    timeline = record_trace(resolve(scenario)).timeline
    instance = instance_figure(scenario, FIGURE_SIZE)
    texts = " ".join(note.label.text for note in instance.all_notes)
    assert instance.left_out == 0
    assert "n = " in texts or all(element.distribution.label in texts for element in scenario.elements)
    for each in (instance, step_figure(scenario, Frame(timeline, len(timeline) - 1), ONLINE, FIGURE_SIZE)):
        assert each.bounds.width <= FIGURE_SIZE.width
        assert each.bounds.height <= FIGURE_SIZE.height
        boxes = [note.box.inset(1) for note in each.all_notes]
        assert not any(one.intersects(other) for one, other in combinations(boxes, 2))


@needs_tex
@pytest.mark.parametrize("kind", DOCUMENTS)
def test_figures_compile_together_and_fit(figure, kind):
    pictures = [figure(name, f"{name}.tex") for name in ("staircase", "clique", "sparse-columns", "hard-auction")]
    pictures += [figure(name, f"{name}.tex", view="online") for name in ("one-threshold", "budgets")]
    pictures.append(figure("staircase", "sweep.tex", over={"n": [1, 2]}))
    texts = page_texts(document(kind, pictures))
    assert len(texts) == len(pictures)
    assert "pair(1+9ε,0)" in texts[0]
    assert texts[1].count("1−ε") == 4
    assert "guarantee" in texts[-1]


@needs_tex
def test_exact_means_fit_a_column(tmp_path):
    long_sum = sum(Fraction((-7) ** power, 1024) * VARIABLE**power for power in range(10))
    formulas = [
        sspi.simulate("staircase", limit="eps").as_tex(),
        sspi.simulate("path-of-constants", exact=True).as_tex(),
        ExactMeans(long_sum, 1 / VARIABLE + long_sum, "eps").as_tex(),
    ]
    (tmp_path / "means.tex").write_text("\n".join(formulas))
    (text,) = page_texts(document("article", [tmp_path / "means.tex"]))
    assert "E[OPT]=6−6ε," in text
    assert text.count(f"−{7**9}ε9") == 2


@needs_tex
def test_names_stay_text(figure):
    names = [*NAMES, "b_1", "b1", "a,b]", "$x$", "\\end", "Жук"]
    nodes = [{"id": name, "x": place % 3, "y": place // 3} for place, name in enumerate(names)]
    edges = [{"ends": ends, "value": 1} for ends in (names[:2], names[:2], names[5:7], names[-2:])]
    scenario = {"format": 1, "setting": "matching", "nodes": nodes, "edges": edges}
    (text,) = page_texts(document("article", [figure(scenario)]))
    assert [name for name in names[:-1] if name not in text] == []
    assert set(names) <= {each.text for each in ElementTree.parse(figure(scenario, "a.svg")).iter(f"{SVG}text")}


@needs_tex
@pytest.mark.parametrize("kind", DOCUMENTS)
def test_two_views_in_one_document_fit_and_are_independent(export, kind):  # noqa: F811
    first = export("a.tex")
    second = export("b.tex", "--view", "online", "--size", "600x900", source="order-matters")
    pages = [PdfReader(document(kind, [before, second, before])).pages[1] for before in (first, second)]
    drawn = [re.sub(rb"BT.*?ET", b"", page.get_contents().get_data(), flags=re.DOTALL) for page in pages]
    assert drawn[0] == drawn[1]
    assert len(drawn[0]) > 10_000
    # The article is set in Computer Modern Roman, and Beamer in its sans serif.
    assert any(font.startswith("CMSS") for font in fonts(pages[0])) == (kind == "beamer")


def test_the_other_formats_are_grey_and_no_wider_than_a_column(figure):
    with Image.open(figure("clique", "a.png", view="online")) as image:
        pixels = np.asarray(image.convert("RGB"))
        assert image.width / image.info["dpi"][0] < 3.2
    assert (pixels == pixels[..., :1]).all()
    assert (pixels.min(), pixels[0, 0, 0]) == (0, 255)
    (page,) = PdfReader(figure("clique", "a.pdf")).pages
    assert 150 < page.mediabox.width < 229
    assert "".join(page.extract_text().split()).count("1−ε") == 4
    root = ElementTree.parse(figure("clique", "a.svg")).getroot()
    assert float(root.get("width").removesuffix("pt")) < 229
    assert len(list(root.iter(f"{SVG}text"))) == 8 + 10


def test_both_commands_write_the_same_sweep(capsys, tmp_path, figure):
    flags = ["--over", "n=1..3", "--jobs", "1", "--figure", "-o", str(tmp_path / "b.tex")]
    assert run(capsys, "sweep", "staircase", *flags)[0] == 0
    source = figure("staircase", over={"n": [1, 2, 3]}).read_text()
    assert source == (tmp_path / "b.tex").read_text()
    ticks = dict(re.findall(r"\\node\[value, left\] at \(\S+,(\S+)\) \{\$(\d)\$\}", source))
    heights = [float(y) for y in re.findall(r"\\node\[exact\] at \(\S+,([\d.]+)\)", source)]
    ratios = np.interp(heights, list(map(float, ticks)), list(map(float, ticks.values())))
    expected = [sspi.simulate("staircase", exact=True, parameters={"n": n}).ratio for n in (1, 2, 3)]
    assert ratios == pytest.approx(expected, abs=0.02)


def test_each_policy_of_a_sweep_has_a_curve_and_a_line_in_the_key(figure):
    source = figure("staircase", over={"n": [1, 2]}, beside=["first-come"]).read_text()
    assert [source.count(rf"\draw[series {number}]") for number in (1, 2, 3)] == [2, 2, 0]
    assert "{guarantee of Algorithm 3}" in source


@pytest.mark.parametrize("suffix", FIGURE_FORMATS)
@pytest.mark.parametrize("setting", ["matching", "single-choice", "linear"])
def test_an_empty_scenario_has_a_figure(figure, setting, suffix):
    assert figure({"format": 1, "setting": setting, "nodes": []}, f"a{suffix}").stat().st_size


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("export clique -o a.gif", "--figure is for .tex"),
        ("export clique -o a.tex --overlays", "one step"),
        ("export clique -o a.tex --view chain", "has no figure"),
        ("sweep clique --over n=2 -o a.csv", "--figure is for .tex"),
        ("sweep clique --over n=2", "that -o writes"),
    ],
)
def test_bad_input_is_one_line_and_no_file(capsys, monkeypatch, tmp_path, words, cause):
    monkeypatch.chdir(tmp_path)
    status, _, error = run(capsys, *words.split(), "--figure")
    assert (status, error.count("\n")) == (2, 1)
    assert cause in error
    assert not list(tmp_path.iterdir())
