"""Each export is read back by something that is not Qt."""

import csv
import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageFilter, ImageSequence
from pypdf import PdfReader
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

import sspi_gui as sspi
from sspi_gui.algorithms.settings import empty_scenario
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.simulation import simulate
from sspi_gui.analysis.trace import record_trace
from sspi_gui.analysis.views import VIEWS
from sspi_gui.files.examples import load_example
from sspi_gui.files.scenario_file import save_scenario
from sspi_gui.model.errors import InputError
from sspi_gui.model.scenario import Edge, Node
from sspi_gui.model.talk import Stop, Talk
from sspi_gui.render.colours import LIGHT
from sspi_gui.ui.export import animation
from tests.cli.test_commands import run
from tests.support import save_talk

EXAMPLE = "path-of-constants"
CAPTIONS = [step.caption for step in record_trace(resolve(load_example(EXAMPLE))).timeline.steps]
NAMES = ["R&D_1", "<b>", "50%", "α", "=1+1"]
SVG = "{http://www.w3.org/2000/svg}"

needs_tex = pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftoppm")), reason="needs TeX, poppler")


@pytest.fixture
def export(capsys, tmp_path):
    def exported(name, *flags, source=EXAMPLE):
        status, _, error = run(capsys, "export", str(source), "-o", str(tmp_path / name), *flags)
        assert (status, error) == (0, "")
        return tmp_path / name

    return exported


@pytest.fixture
def odd_names(tmp_path):
    nodes = tuple(Node(name, place % 3, place // 3) for place, name in enumerate(NAMES))
    edges = tuple(Edge(f"e{place}", (NAMES[place], NAMES[place + 1])) for place in range(4))
    save_scenario(replace(empty_scenario(), nodes=nodes, edges=edges), tmp_path / "odd.sspi.json")
    return tmp_path / "odd.sspi.json"


def page_texts(path):
    return ["".join(page.extract_text().split()) for page in PdfReader(path).pages]


def compiled(path):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", path.name]
    result = subprocess.run(command, cwd=path.parent, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stdout[-1500:]
    assert "Missing character" not in path.with_suffix(".log").read_text(errors="replace")
    return path.with_suffix(".pdf")


def rendered(pdf, page):
    subprocess.run(["pdftoppm", "-png", "-singlefile", "-f", str(page), "-scale-to", "960", pdf, pdf], check=True)
    return Image.open(f"{pdf}.png")


def difference(one, other):
    """The share of pixels that differ clearly, once blurring has taken out the letters' shapes."""
    with one, other:
        pair = [each.convert("RGB").resize((480, 270)).filter(ImageFilter.GaussianBlur(2)) for each in (one, other)]
    return (np.abs(np.subtract(*pair, dtype=int)).max(axis=2) > 40).mean()


def test_png_has_the_size_and_the_light_theme_and_shows_the_last_step(export):
    default = export("a.png", "--size", "641x361")
    with Image.open(default) as image:
        assert image.size == (641, 361)
        assert bytes(image.getpixel((0, 0))[:3]).hex() == LIGHT["page"][1:]
    assert default.read_bytes() == export("b.png", "--size", "641x361", "--step", str(len(CAPTIONS) - 1)).read_bytes()
    assert default.read_bytes() != export("c.png", "--size", "641x361", "--step", "0").read_bytes()


def test_export_needs_no_display_and_ignores_the_scale_factor(export, tmp_path):
    environment = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}
    environment |= {"QT_QPA_PLATFORM": "xcb", "QT_SCALE_FACTOR": "2"}
    command = [sys.executable, "-m", "sspi_gui", "export", EXAMPLE, "-o", tmp_path / "scaled.png"]
    subprocess.run(command, env=environment, check=True, capture_output=True)
    assert (tmp_path / "scaled.png").read_bytes() == export("plain.png").read_bytes()


@pytest.mark.parametrize("view", VIEWS)
def test_svg_of_every_view_is_all_vector(export, view):
    source = "staircase" if view == "sweep" else EXAMPLE
    flags = ["--over", "n=1,2"] if view == "sweep" else []
    root = ElementTree.parse(export("a.svg", "--view", view, *flags, source=source)).getroot()
    assert root.get("viewBox") == "0 0 1920 1080"
    assert len(list(root.iter(f"{SVG}text"))) > 3
    assert not list(root.iter(f"{SVG}image"))


def test_an_svg_looks_like_the_png(export):
    png = QImage(str(export("a.png", "--size", "960x540"))).convertToFormat(QImage.Format_RGB32)
    drawn = QImage(png.size(), QImage.Format_RGB32)
    painter = QPainter(drawn)
    QSvgRenderer(str(export("a.svg", "--size", "960x540"))).render(painter)
    painter.end()
    ours, theirs = (np.frombuffer(image.constBits(), np.uint8).astype(int) for image in (png, drawn))
    assert abs(ours - theirs).mean() < 3


def test_names_are_text_in_svg_and_pdf(export, odd_names):
    assert set(NAMES) <= {each.text for each in ElementTree.parse(export("a.svg", source=odd_names)).iter(f"{SVG}text")}
    (text,) = page_texts(export("a.pdf", "--step", "0", source=odd_names))
    assert [name for name in NAMES if name not in text] == []


def test_pdf_has_a_page_of_real_text_for_each_step(export):
    path = export("a.pdf", "--size", "1600x1200")
    for caption, text in zip(CAPTIONS, page_texts(path), strict=True):
        assert "".join(caption.split()) in text
    assert {tuple(page.mediabox) for page in PdfReader(path).pages} == {(0, 0, 1600, 1200)}
    assert not any(page.images for page in PdfReader(path).pages)


def test_a_talk_becomes_a_deck_or_one_of_its_stops(export, tmp_path):
    scenario = load_example(EXAMPLE)
    talk = tmp_path / "a.sspi-talk.json"
    save_talk(Talk("", (Stop(scenario, "samples", 0, 1, "Early"), Stop(scenario, "online", 2, 4, "Late"))), talk)
    assert ["Late" in text for text in page_texts(export("a.pdf", source=talk))] == [False] * 2 + [True] * 3
    assert len(page_texts(export("b.pdf", "--stop", "2", source=talk))) == 3


def test_a_deck_shows_what_the_audience_sees_and_has_bookmarks_and_notes_on_request(export, tmp_path):
    notes = "First this.\n\n" + "Then a long sentence. " * 40 + "The end."
    talk = tmp_path / "a.sspi-talk.json"
    family = load_example("staircase")
    stops = (Stop(load_example(EXAMPLE), "online", 0, 1, "(Early) α", notes), Stop(family, "samples", 0, 0))
    save_talk(Talk("A title", stops), talk)
    plain = export("a.pdf", source=talk)
    first, _, last = page_texts(plain)
    ratio = sspi.simulate(EXAMPLE, exact=True).ratio
    assert f"ratioofmeans{ratio:.3f}exact" in first
    assert ("1/2" in first, "2/2" in last, "Firstthis" in first) == (True, True, False)
    assert f"n={dict(family.parameters)['n']}" in last
    deck = PdfReader(plain)
    assert deck.metadata.title == "A title"
    bookmarks = [(each.title, deck.get_destination_page_number(each)) for each in deck.outline]
    assert bookmarks == [("1. (Early) α", 0), (f"2. {family.title}", 2)]
    with_notes = page_texts(export("b.pdf", "--notes", source=talk))
    assert ["".join(notes.split()) in text for text in with_notes] == [True, True, False]
    assert "2/2" in page_texts(export("c.pdf", "--stop", "2", source=talk))[0]


@needs_tex
def test_tikz_compiles_and_looks_like_the_png(export, odd_names):
    pdf = compiled(export("a.tex", source=odd_names))
    (text,) = page_texts(pdf)
    assert [name for name in NAMES if name not in text] == []
    assert difference(rendered(pdf, 1), Image.open(export("a.png", source=odd_names))) < 0.01


@needs_tex
def test_beamer_has_an_overlay_for_each_step_whatever_the_headline(export, tmp_path):
    headline = "±·×γ–’“”…′⁺₄↑→↓−∞≤≥▲▸▾○○✓✗ \\end{frame} #1 $^~_{|`\"' a--b éíßç 東京 Жук 😀 \x01"
    talk = tmp_path / "a.sspi-talk.json"
    save_talk(Talk("", (Stop(load_example(EXAMPLE), "stage", 1, 4, headline),)), talk)
    pdf = compiled(export("a.tex", "--overlays", source=talk))
    assert len(page_texts(pdf)) == 4
    for page in (1, 4):
        assert difference(rendered(pdf, page), Image.open(export("a.png", "--step", str(page), source=talk))) < 0.02


def test_gif_moves_loops_and_ends_on_the_last_step(export):
    with Image.open(export("a.gif", "--size", "481x271", "--speed", "4")) as gif:
        assert (gif.size, gif.info["loop"]) == ((481, 271), 0)
        assert gif.n_frames > 2 * len(CAPTIONS)
        assert min(frame.info["duration"] for frame in ImageSequence.Iterator(gif)) >= 20
        assert difference(gif.copy(), Image.open(export("a.png", "--size", "481x271"))) == 0


@pytest.mark.parametrize(("speed", "last"), [(7, 0), (7, 3), (7, len(CAPTIONS) - 1), (30, len(CAPTIONS) - 1)])
def test_a_gif_lasts_as_long_as_its_speed_says(export, speed, last):
    steps = record_trace(resolve(load_example(EXAMPLE))).timeline.steps[1 : last + 1]
    seconds = sum(1.1 + (1.4 if step.moves else 0.5) for step in steps) + 3
    with Image.open(export("a.gif", "--size", "160x90", "--speed", str(speed), "--steps", f"0-{last}")) as gif:
        milliseconds = sum(frame.info["duration"] for frame in ImageSequence.Iterator(gif))
    assert milliseconds == pytest.approx(1000 * seconds / speed, rel=0.02)


def test_an_mp4_has_its_index_in_front(export):
    pytest.importorskip("av")
    content = export("a.mp4", "--size", "160x90", "--speed", "0.5").read_bytes()
    kinds = []
    while content:
        kinds.append(content[4:8])
        content = content[int.from_bytes(content[:4]) :]
    assert kinds.index(b"moov") < kinds.index(b"mdat")


def test_an_mp4_that_cannot_be_written_is_one_line_and_no_file(tmp_path):
    pytest.importorskip("av")
    pytest.importorskip("resource")
    script = (
        "import resource, runpy; resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000));"
        "runpy.run_module('sspi_gui', run_name='__main__')"
    )
    flags = ["export", EXAMPLE, "-o", tmp_path / "a.mp4", "--size", "480x270", "--speed", "8"]
    done = subprocess.run([sys.executable, "-B", "-c", script, *flags], capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "cannot be written" in done.stderr
    assert not list(tmp_path.iterdir())


def test_mp4_is_h264_with_even_sides_and_true_colours(export):
    av = pytest.importorskip("av")
    with av.open(export("a.mp4", "--size", "481x271", "--speed", "4")) as video:
        codec = video.streams.video[0].codec_context
        assert (codec.name, codec.pix_fmt, codec.width, codec.height) == ("h264", "yuv420p", 482, 272)
        *earlier, last = video.decode(video=0)
    assert len(earlier) > 2 * len(CAPTIONS)
    assert difference(last.to_image(), Image.open(export("a.png", "--size", "482x272"))) == 0


def test_csv_ends_on_the_simulated_ratio(export):
    rows = list(csv.DictReader(export("a.csv", "--trials", "500", source="order-matters").read_text().splitlines()))
    assert [int(row["draw"]) for row in rows] == list(range(1, 501))
    algorithm, prophet = (sum(float(row[key]) for row in rows) for key in ("algorithm", "prophet"))
    assert float(rows[-1]["running_ratio"]) == pytest.approx(prophet / algorithm)
    assert prophet / algorithm == pytest.approx(simulate(resolve(load_example("order-matters")), 500).ratio)


@pytest.mark.parametrize("suffix", [".png", ".svg", ".pdf", ".html", ".tex", ".gif", ".csv"])
def test_an_empty_scenario_exports(export, tmp_path, suffix):
    (tmp_path / "empty.json").write_text(json.dumps({"format": 1, "setting": "matching", "nodes": []}))
    assert export(f"a{suffix}", source=tmp_path / "empty.json").stat().st_size


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("-o a.bmp", "must end in"),
        ("-o missing/a.png", "folder is missing"),
        ("-o a.png --size big", "not a size"),
        ("-o a.png --size 0x100", "Each side"),
        ("-o a.png --step 999", "no step 999"),
        ("-o a.pdf --steps 5-2", "not a range"),
        ("-o a.png --stop 2", "no stop 2"),
        ("-o a.png --overlays", "is for .tex"),
        ("-o a.html --notes", "is for .pdf"),
        ("-o a.pdf --notes", "is for a talk"),
        ("-o a.gif --speed nan", "not a speed"),
        ("-o a.mp4", "pip install av"),
    ],
)
def test_bad_input_is_one_line_and_no_file(capsys, monkeypatch, tmp_path, flags, cause):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "av", None)
    status, _, error = run(capsys, "export", EXAMPLE, *flags.split())
    assert (status, error.count("\n")) == (2, 1)
    assert cause in error
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("fault", "status"), [(KeyboardInterrupt(), 130), (OSError("Full"), 2), (InputError("No"), 2)])
def test_an_export_that_ends_early_keeps_the_older_file(capsys, monkeypatch, tmp_path, fault, status):
    def one_frame(slide, speed):
        yield next(frames(slide, speed))
        raise fault

    frames = animation.frames
    target = tmp_path / "a.gif"
    monkeypatch.setattr(animation, "frames", one_frame)
    target.write_text("older")
    assert run(capsys, "export", EXAMPLE, "-o", str(target))[0] == status
    assert [path.read_text() for path in tmp_path.iterdir()] == ["older"]
