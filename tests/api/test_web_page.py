"""The exported web page, in a real browser."""

import io
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest
from PIL import Image

import sspi_gui as sspi
from sspi_gui.algorithms.settings import empty_scenario
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.trace import record_trace
from sspi_gui.files.examples import load_example
from sspi_gui.model.scenario import Edge, Node
from sspi_gui.model.talk import Stop, Talk
from sspi_gui.render.surface import TextStyle
from tests.api.test_exporting import CAPTIONS, EXAMPLE, difference
from tests.support import save_talk

MARKUP = "</script><b>&amp;<!--$title"
NAME = "</script>"
STEPS = record_trace(resolve(load_example(EXAMPLE))).timeline.steps
FLIGHT = next(number for number, step in enumerate(STEPS) if step.moves)
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
PHONE_ON_ITS_SIDE = PHONE | {"viewport": {"width": 844, "height": 390}}


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or pytest.skip("needs Chromium")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="module")
def talk(tmp_path_factory):
    """A talk's file, beside its page."""
    scenario = load_example(EXAMPLE)
    odd = replace(empty_scenario(), nodes=(Node(NAME, 0, 0), Node("b", 1, 1)), edges=(Edge("e", (NAME, "b")),))
    stops = (
        Stop(scenario, "samples", 0, 2, "Early", "Say hello."),
        Stop(scenario, "stage", FLIGHT - 1, FLIGHT, "Flight"),
        Stop(odd, "online", 0, 0, MARKUP, MARKUP),
    )
    path = tmp_path_factory.mktemp("web") / "a.sspi-talk.json"
    save_talk(Talk(MARKUP, stops), path)
    sspi.export(path, path.with_suffix(".html"))
    return path


@pytest.fixture
def visit(browser, talk):
    """Opens a page offline. An error in it, or a request for another file, fails the test."""
    problems = []

    def opened(address="", path=None, **options):
        uri = (path or talk.with_suffix(".html")).as_uri()
        page = browser.new_context(offline=True, **{"reduced_motion": "reduce"} | options).new_page()
        page.set_default_timeout(15_000)
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", lambda message: problems.append(message.text))
        page.on("request", lambda request: request.url.startswith((uri, "data:")) or problems.append(request.url))
        page.goto(uri + address)
        page.wait_for_selector("#slide svg")
        page.evaluate("document.fonts.ready")
        return page

    yield opened
    for context in browser.contexts:
        context.close()
    assert problems == []


def address(page):
    return page.evaluate("location.hash")


def after(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    return address(page)


def texts(page):
    return page.locator("#slide text").all_text_contents()


def swipe(page, start, end):
    session = page.context.new_cdp_session(page)
    for kind, points in (("touchStart", [start]), ("touchMove", [end]), ("touchEnd", [])):
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]})
    return address(page)


def test_every_clicker_key_steps(visit):
    page = visit()
    forward = [after(page, key) for key in ("PageDown", "ArrowRight", "ArrowDown", "Enter", "Space", "Space")]
    assert forward == ["#1.2", "#1.3", "#2", "#2.2", "#3", "#3"]
    back = [after(page, key) for key in ("PageUp", "ArrowLeft", "ArrowUp", "Backspace", "Shift+Space", "PageUp")]
    assert back == ["#2.2", "#2", "#1.3", "#1.2", "#1", "#1"]
    assert [after(page, key) for key in ("End", "Home", "Shift+ArrowRight")] == ["#1.3", "#1", "#2"]


def test_a_clicked_button_leaves_the_keys_to_the_clicker(visit):
    page = visit()
    page.click("#show-notes")
    assert after(page, "Enter") == "#1.2"
    assert page.inner_text("#notes") == "Say hello."


def test_a_key_on_a_blank_screen_only_brings_the_picture_back(visit):
    page = visit()
    after(page, ".")
    assert Image.open(io.BytesIO(page.screenshot())).convert("L").getextrema() == (0, 0)
    assert after(page, "PageDown") == "#1"
    assert page.is_hidden("#blank")


def test_an_address_and_the_overview_open_a_stop(visit):
    page = visit("#2")
    assert {"Flight", "2 / 3", "ratio of means"} <= set(texts(page))
    after(page, "o")
    assert [link.get_attribute("href") for link in page.locator("#stops a").all()] == ["#1", "#2", "#3"]
    after(page, "ArrowLeft", "Enter")
    page.wait_for_selector("#slide text:text-is('Early')")
    assert after(page, "Enter") == "#1.2"
    assert page.is_hidden("#overview")
    assert [address(visit(odd)) for odd in ("#99", "#0.99", "#what")] == ["#3", "#1.3", "#1"]


def test_full_screen_is_the_slide_alone(visit):
    page = visit()
    after(page, "f")
    page.wait_for_function("() => document.fullscreenElement")
    assert page.locator("#slide").bounding_box() == {"x": 0, "y": 0, **page.viewport_size}


def test_users_text_stays_text(visit):
    page = visit("#3")
    after(page, "n", "o")
    assert [page.title(), page.inner_text("h1"), page.inner_text("#notes")] == [MARKUP] * 3
    assert {MARKUP, NAME} <= set(texts(page))
    assert page.locator("script").count() == 2


def test_text_is_in_the_embedded_font_and_as_wide_as_it_was_measured(visit):
    page = visit("#2", viewport={"width": 700, "height": 500})
    assert page.evaluate("[...document.fonts].map((font) => font.status)")[0] == "loaded"
    drawn = page.locator("#slide text").evaluate_all(
        """(all) => all.map((text) => {
            text.style.fontKerning = "none";
            const [size, weight] = ["font-size", "font-weight"].map((name) => +text.getAttribute(name));
            return [text.textContent, size, weight, text.getComputedTextLength()];
        })"""
    )
    assert len(drawn) > 20
    for text, size, weight, width in drawn:
        assert width == pytest.approx(TextStyle(size, bold=weight > 400).width(text), rel=0.01), text


def test_a_number_flies_smoothly_and_the_step_ends_as_its_picture(visit):
    page = visit("#2", reduced_motion="no-preference")
    page.clock.install(time=0)
    page.clock.pause_at(10)
    after(page, "PageDown")
    places = []
    for _ in range(12):
        page.clock.run_for(32)
        places.append(page.locator("#slide text").evaluate_all("(all) => all.map((text) => +text.getAttribute('x'))"))
    moving = [track for track in zip(*places, strict=True) if len(set(track)) > 1]
    assert moving
    for track in moving:
        assert list(track) == sorted(set(track))
    page.clock.run_for(2000)
    assert page.inner_html("#slide") == visit("#2.2").inner_html("#slide")


def test_a_scenario_plays_through_its_steps_and_looks_like_the_png(visit, tmp_path):
    sspi.export(EXAMPLE, tmp_path / "a.html")
    sspi.export(EXAMPLE, tmp_path / "a.png")
    page = visit(path=tmp_path / "a.html", viewport={"width": 960, "height": 589})
    page.clock.install(time=0)
    page.clock.pause_at(10)
    after(page, "p")
    for caption in CAPTIONS[1:]:
        assert page.text_content("#caption") == caption
        page.clock.run_for(1100)
    shown = Image.open(io.BytesIO(page.locator("#slide").screenshot()))
    assert difference(shown, Image.open(tmp_path / "a.png")) < 0.001


def test_a_text_stop_has_its_lines_formulas_and_pictures(visit, tmp_path):
    picture = io.BytesIO()
    Image.new("RGB", (400, 200), "red").save(picture, "PNG")
    text = "- First $\\frac{a}{b}$\n- Second </script>\n\n![](red.png)"
    notes = r"Say $p_v$ and $\frac{1}$, for \$5."
    stop = Stop(headline="At $2^n$", notes=notes, text=text, pictures=(("red.png", picture.getvalue()),))
    path = tmp_path / "a.sspi-talk.json"
    save_talk(Talk("", (stop, stop)), path)
    sspi.export(path, tmp_path / "a.html")
    sspi.export(path, tmp_path / "a.png")
    page = visit(path=tmp_path / "a.html", viewport={"width": 960, "height": 589})
    assert "Second" not in "".join(texts(page))
    after(page, "End")
    assert "Second </script>" in texts(page)
    shown = Image.open(io.BytesIO(page.locator("#slide").screenshot()))
    assert difference(shown, Image.open(tmp_path / "a.png")) < 0.001
    after(page, "n")
    assert page.text_content("#notes") == r"Say  and $\frac{1}$, for $5."
    assert 10 < page.get_by_role("img", name="p_v").bounding_box()["width"] < 30


@pytest.mark.parametrize("phone", [PHONE, PHONE_ON_ITS_SIDE])
def test_a_phone_swipes_and_has_room_for_every_button(visit, phone):
    page = visit(**phone)
    assert swipe(page, (300, 200), (100, 210)) == "#1.2"
    assert swipe(page, (200, 100), (150, 300)) == "#1.2"
    assert swipe(page, (100, 200), (300, 190)) == "#1"
    for part in page.locator("button, #slide, #place").all():
        box = part.bounding_box()
        assert 0 <= box["x"] <= phone["viewport"]["width"] - box["width"]
        assert 0 <= box["y"] <= phone["viewport"]["height"] - box["height"]


def test_the_built_in_talk_is_small_and_every_step_shows(visit, tmp_path):
    path = tmp_path / "talk.html"
    sspi.export("talk", path)
    assert path.stat().st_size < 5_000_000
    page = visit(path=path)
    numbers = set()
    while True:
        assert texts(page)
        numbers.add(page.inner_text("#stop-number"))
        if page.is_disabled("#forward"):
            break
        after(page, "PageDown")
    count = len(sspi.load("talk").opened.talk.stops)
    assert numbers == {f"Stop {number} of {count}" for number in range(1, count + 1)}


def test_the_page_is_written_without_qt(talk, tmp_path):
    script = "import sys, sspi_gui; sspi_gui.export(*sys.argv[1:]); sys.exit('PySide6' in sys.modules)"
    subprocess.run([sys.executable, "-c", script, talk, tmp_path / "a.html"], check=True)
    assert (tmp_path / "a.html").read_text("utf-8").startswith("<!DOCTYPE html>")
