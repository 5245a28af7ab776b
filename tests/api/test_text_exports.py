import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image
from pypdf import PdfReader

import sspi_gui as sspi

TALK = Path(__file__).parent.parent / "frozen" / "format-2.sspi-talk.json"
SVG = "{http://www.w3.org/2000/svg}"


def svg_of(folder, **arguments):
    sspi.export(TALK, folder / "a.svg", **arguments)
    return ElementTree.parse(folder / "a.svg")


def words_of(svg):
    return [each.text for each in svg.iter(SVG + "text")]


def test_an_svg_has_the_words_as_text_and_the_formulas_as_paths(tmp_path):
    assert words_of(svg_of(tmp_path)) == ["Every key", "R&D_1 <b>"]
    svg = svg_of(tmp_path, stop=2)
    assert len([each for each in svg.iter(SVG + "path") if "transform" in each.attrib]) == 4
    assert [each.get("href")[:15] for each in svg.iter(SVG + "image")] == ["data:image/png;"]
    assert "is $5" in words_of(svg)


@pytest.mark.parametrize(("step", "items"), [(2, 1), (3, 2), (5, 4)])
def test_one_step_shows_the_list_as_far_as_the_hall_sees_it(tmp_path, step, items):
    assert words_of(svg_of(tmp_path, stop=3, step=step)).count("•") == items


def test_a_png_shows_the_stored_picture(qapp, tmp_path):
    sspi.export(TALK, tmp_path / "a.png", stop=2)
    with Image.open(tmp_path / "a.png") as picture:
        counts = {colour: count for count, colour in picture.convert("RGB").getcolors(10**6)}
    assert counts[200, 0, 100] > 100_000


def test_the_deck_has_a_page_for_each_step_of_text(qapp, tmp_path):
    sspi.export(TALK, tmp_path / "a.pdf", notes=True)
    pdf = PdfReader(tmp_path / "a.pdf")
    assert len(pdf.pages) == 1 + 3 + 4 + 1
    assert [each.title for each in pdf.outline][:2] == ["1. Every key", "2. The price p_v is $5"]
    assert ["two" in page.extract_text() for page in pdf.pages[1:3]] == [False, True]


@pytest.mark.parametrize(
    ("name", "arguments", "words"),
    [
        ("a.csv", {}, "only text"),
        ("a.svg", {"view": "online"}, "only text"),
        ("a.svg", {"stop": 3, "step": 6}, "no step 6: the stop has steps 2 to 5"),
    ],
)
def test_what_a_text_stop_lacks_is_refused(tmp_path, name, arguments, words):
    with pytest.raises(sspi.InputError, match=words):
        sspi.export(TALK, tmp_path / name, **arguments)


@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftoppm")), reason="needs pdflatex and pdftoppm")
def test_tikz_compiles_with_its_formulas_and_its_picture(tmp_path):
    sspi.export(TALK, tmp_path / "a.tex", stop=2)
    for command in ("pdflatex -halt-on-error a.tex", "pdftoppm -r 60 -singlefile a.pdf a"):
        subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True, stdin=subprocess.DEVNULL)
    with Image.open(tmp_path / "a.ppm") as page:
        counts = page.getcolors(10**6)
    assert sum(count for count, colour in counts if colour == pytest.approx((200, 0, 100), abs=4)) > 3000
