import base64
import io
import random
from itertools import combinations

import pytest
from PIL import Image

from sspi_gui.algorithms.user_policy import NO_POLICIES
from sspi_gui.files.examples import load_example
from sspi_gui.files.talk_file import built_in_talk
from sspi_gui.model.talk import Stop
from sspi_gui.render.colours import LIGHT
from sspi_gui.render.formula import typeset
from sspi_gui.render.markdown import parse_text
from sspi_gui.render.pictures import read_picture
from sspi_gui.render.slide import Layout, Slide
from sspi_gui.render.slide_check import SCREENS, stop_flaws, talk_flaws
from sspi_gui.render.stop_steps import stop_title, view_of
from sspi_gui.render.surface import Box
from sspi_gui.render.svg_surface import SvgSurface


def painted(stop, step=None):
    slide = Slide.recorded(stop, SCREENS[0], NO_POLICIES)
    surface = SvgSurface(slide.area, LIGHT)
    slide.paint(surface, slide.steps[-1] if step is None else step)
    return surface.root


def words(stop, step=None):
    return " ".join(each.text for each in painted(stop, step).iter("text"))


def png(picture):
    file = io.BytesIO()
    picture.save(file, "PNG")
    return file.getvalue()


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        ("a\n\nb", ["ab"]),
        ("- a\n- b", ["a", "ab"]),
        ("a\n1. b\n2. c\n\nd\n\ne", ["a", "ab", "abc", "abcde"]),
        ("- a\n  - b\n- c", ["a", "ab", "abc"]),
        ("+ a\n+ b\n\nc", ["abc"]),
        ("> a\n> - b\n> - c", ["abc"]),
    ],
)
def test_lists_appear_an_item_a_step(text, steps):
    shown = [words(Stop(text=text), step) for step in range(parse_text(text).step_count)]
    assert ["".join(filter(str.isalpha, each)) for each in shown] == steps


@pytest.mark.parametrize("text", ["<script>x</script> <b>&", "costs $5 or $6", "a $ b $ c", "snake_case_name"])
def test_what_is_not_markdown_stays_as_typed(text):
    assert words(Stop(text=text)) == words(Stop(headline=text)) == text


def test_markdown_does_not_reach_into_a_formula():
    (table,) = parse_text("| a | b |\n| - | - |\n| $|S|$ | $a*b*c$ |").blocks
    assert [span.content.source for cell in table.rows[1] for span in cell if span.content] == ["|S|", "a*b*c"]
    (theorem,) = parse_text("> $$a\n> + b\n> > c$$").blocks
    assert theorem.children[0].spans[0].content.source.split() == ["a", "+", "b", ">", "c"]
    assert words(Stop(text="`$x$` \\$y\\$")) == "$x$ $y$"


def test_a_sum_between_tall_brackets_keeps_its_size():
    formula = typeset(r"\left[\sum_e r_e\right]", True)
    assert 1.5 < formula.ascent + formula.descent < 3.5


def test_aligned_rows_stand_apart():
    row = typeset(r"\frac{1}{2}", True)
    rows = typeset(r"\begin{aligned} \frac{1}{2} \\ \frac{1}{2} \end{aligned}", True)
    assert 0.25 < rows.ascent + rows.descent - 2 * (row.ascent + row.descent) < 0.6


@pytest.mark.parametrize(
    ("source", "character"),
    [(r"\mathbb E", "𝔼"), (r"\mathbb{1}", "𝟙"), (r"\mathbf{1}", "𝟏"), (r"\mathsf A", "𝖠"), (r"\sim", "∼")],
)
def test_a_command_gives_its_own_character(source, character):
    ((_, shape),) = typeset(source).parts
    ((_, expected),) = typeset(character).parts
    assert shape.contours == expected.contours


@pytest.mark.parametrize("symbol", [r"\sim", r"\implies", r"\iff", r"\cup", r"\setminus", r"\bmod", r"\overset{d}{=}"])
def test_a_relation_or_an_operation_has_space_around_it(symbol):
    assert typeset(f"a {symbol} b").width - typeset(f"a {{{symbol}}} b").width > 0.35


@pytest.mark.parametrize(
    ("source", "title"),
    [
        (r"\frac{1}{16} \mathbb{E}[\mathrm{OPT}]", "1/16 E[OPT]"),
        (r"r_e \sim \mathcal{D}_e", "r_e ∼ D_e"),
        (r"\frac{n+1}{2n} \le 1 - \varepsilon^2", "(n + 1)/(2n) ≤ 1 − ε²"),
        (r"\max(p_u, v_1) = -e^{-x}", "max(p_u, v₁) = −e^(−x)"),
        (r"O(n \log \log n)", "O(n log log n)"),
        (r"\sum_{e \in M} r_e", "∑_(e ∈ M) r_e"),
        (r"\sqrt{2} \text{ or } \binom{n}{k}", "√2 or (n choose k)"),
        (r"\alpa", r"\alpa"),
    ],
)
def test_a_title_has_its_formulas_in_plain_characters(source, title):
    assert stop_title(Stop(headline=f"A ${source}$")) == stop_title(Stop(text=f"# A ${source}$")) == f"A {title}"


@pytest.mark.parametrize("source", [r"\(x\)", "\\[\n\\Pr[e] \\ge 1\n\\]", r"\begin{align*} a &= b \end{align*}"])
def test_a_formula_without_dollars_is_pointed_out(source):
    stop = Stop(text=f"See $y$ and {source}.")
    (flaw,) = stop_flaws(stop)
    assert ("needs dollars" in flaw.message, stop.text[slice(*flaw.span)]) == (True, source)


@pytest.mark.parametrize("text", [r"See \[1\] and \[2\].", r"`\(x\)`", r"$\begin{cases} a \\ (b) \end{cases}$"])
def test_brackets_and_code_need_no_dollars(text):
    assert stop_flaws(Stop(text=text)) == []


def test_small_capitals_are_capitals_of_two_sizes():
    word, first, rest = map(typeset, (r"\textsc{Opt}", r"\text{O}", r"\text{PT}"))
    assert (word.text, word.ascent) == ("OPT", first.ascent)
    assert 0.6 < (word.width - first.width) / rest.width < 0.85


def test_a_binomial_has_no_bar():
    ((_, binomial),) = typeset(r"\binom{n}{k}").parts
    assert all(len({y for _, y in contour}) > 1 for contour in binomial.contours)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (r"\alpa", "“\\alpa” is not known"),
        (r"\frac{1}", "lacks an argument"),
        ("x}", "closes nothing"),
        ("x^", "Nothing follows"),
        (r"\left( x", "has no “\\right”"),
        (r"\begin{cases} x", "needs one"),
        (r"\color{blu}{x}", "Did you mean “blue”"),
        ("5% x", "per cent"),
        (r"\text{a \textbf{b}}", "inside a text"),
        (r"\text{if x \le 1}", "inside a text"),
        (r"\def\a{\a}\a", "cannot define"),
    ],
)
def test_a_bad_formula_is_located_explained_and_shown_as_typed(source, cause):
    stop = Stop(text=f"See ${source}$.")
    (flaw,) = stop_flaws(stop)
    assert cause in flaw.message
    assert stop.text[slice(*flaw.span)] == f"${source}$"
    marked = [each.text for each in painted(stop).iter("text") if each.get("fill") == LIGHT["blocked"]]
    assert " ".join(marked) == f"${source}$"


@pytest.mark.parametrize("source", [r"\text{a<b \& c}", r"x := \{e : r_e > p\}", r"\boxed{\cancel{x}}", r"50\%"])
def test_these_formulas_are_set(source):
    formula = typeset(source)
    assert (formula.error, bool(formula.parts)) == ("", True)


@pytest.mark.parametrize(
    ("stop", "cause"),
    [
        (Stop(text="- item\n" * 25), "a hall can read"),
        (Stop(text="$$" + "x + " * 50 + "y$$"), "too wide"),
        (Stop(text="|" + " unbreakable |" * 12 + "\n|" + " - |" * 12), "too wide"),
        (Stop(headline="long words " * 40), "headline does not fit"),
        (Stop(load_example("order-matters"), text="- item\n" * 9), "a hall can read"),
        (Stop(text="![](https://example.org/a.png)"), "not stored"),
        (Stop(text="![](a)", pictures=(("a", b"text"),)), "damaged"),
    ],
)
def test_what_the_hall_could_not_see_is_pointed_out(stop, cause):
    (flaw,) = stop_flaws(stop)
    assert cause in flaw.message


def test_the_built_in_talk_has_no_flaw():
    assert talk_flaws(built_in_talk()) == []


@pytest.mark.parametrize("screen", SCREENS)
@pytest.mark.parametrize("view", ["stage", "online", "chart"])
@pytest.mark.parametrize("pseudocode", [False, True])
def test_text_leaves_a_view_its_own_room(screen, view, pseudocode):
    stop = Stop(load_example("order-matters"), view, headline="A", text="word " * 500, pseudocode=pseudocode)
    layout = Layout.of(Box(0, 0, *screen), view_of(stop), stop)
    boxes = [layout.headline, layout.text, layout.pseudocode, layout.body, layout.caption]
    assert not any(one.intersects(other) for one, other in combinations(boxes, 2))
    assert (layout.body.width > 0.55 * screen[0], layout.body.height > 0.35 * screen[1]) == (True, True)


def test_the_pseudocode_lights_the_line_of_each_step():
    stop = Stop(load_example("order-matters"), "online", pseudocode=True)
    trace = Slide.recorded(stop, SCREENS[0], NO_POLICIES)._trace
    lines = {line.key: line.text for line in trace.pseudocode.lines}
    steps = {step.line: number for number, step in enumerate(trace.timeline.steps) if step.line in lines}
    assert len(steps) > 3
    for key, number in steps.items():
        elements = list(painted(stop, number))
        lit = next(index for index, each in enumerate(elements) if each.get("fill-opacity") == "0.2")
        assert lines[key].startswith(elements[lit + 2].text)


def test_a_clear_picture_is_put_on_white_and_a_data_address_is_read():
    content = png(Image.new("RGBA", (3, 2)))
    assert Image.open(io.BytesIO(read_picture(content).content)).getpixel((0, 0)) == (255, 255, 255)
    (image,) = painted(Stop(text=f"![](data:image/png;base64,{base64.b64encode(content).decode()})")).iter("image")
    assert float(image.get("width")) / float(image.get("height")) == pytest.approx(1.5, abs=0.01)


def test_any_half_typed_text_is_drawn_and_its_flaws_lie_in_it():
    pieces = [*"$$${}^_*`|>#\\x1 \n\n", "- ", "1. ", "$$", "![](a)", "|-|\n", "\\frac", "```", "\ufdd0", "---", "&#0;"]
    generator = random.Random(0)
    for _ in range(150):
        text = "".join(generator.choices(pieces, k=generator.randrange(25)))
        stop = Stop(headline=text, text=text)
        painted(stop)
        for start, end in filter(None, (flaw.span for flaw in stop_flaws(stop))):
            assert text[start] == text[end - 1] == "$"
