"""Finds what would go wrong on a slide before an audience sees it: bad formulas, lost pictures, too much text."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

from sspi_gui.model.dollars import find_formulas, formulas_without_dollars
from sspi_gui.model.errors import InputError
from sspi_gui.model.talk import Stop, Talk
from sspi_gui.render.formula import typeset
from sspi_gui.render.markdown import picture_names
from sspi_gui.render.pictures import find_picture
from sspi_gui.render.rich_text import fitted_words
from sspi_gui.render.slide import HEADLINE_SIZE, MIN_HEADLINE_SIZE, Layout
from sspi_gui.render.stop_steps import view_of
from sspi_gui.render.surface import Box, TextStyle
from sspi_gui.render.text_layout import MIN_HALL_SIZE

# A wide and a narrow projector.
SCREENS = ((1920, 1080), (1024, 768))
Field = Literal["headline", "text", "notes"]


class Flaw(NamedTuple):
    """Something wrong in one field of a stop. ``span`` is where a bad formula starts and ends in it."""

    field: Field
    message: str
    span: tuple[int, int] | None = None


def talk_flaws(talk: Talk) -> list[str]:
    """A sentence for each flaw of each stop. It records no run, so it is quick."""
    return [f"Stop {number}: {flaw.message}" for number, stop in enumerate(talk.stops, 1) for flaw in stop_flaws(stop)]


def flaw_summary(talk: Talk) -> str:
    """One line with the talk's first flaw and the number of others, or nothing if it has none."""
    flaws = talk_flaws(talk)
    if len(flaws) > 1:
        return f"{flaws[0]} The talk editor marks this and {len(flaws) - 1} more."
    return "".join(flaws)


def stop_flaws(stop: Stop) -> list[Flaw]:
    """The stop's bad formulas and pictures, and the words that do not fit on one of ``SCREENS``."""
    flaws = [
        *formula_flaws("headline", stop.headline),
        *formula_flaws("text", stop.text),
        *formula_flaws("notes", stop.notes),
    ]
    for name in picture_names(stop.text):
        try:
            find_picture(name, dict(stop.pictures))
        except InputError as error:
            flaws.append(Flaw("text", str(error)))
    misfits: dict[Field, Flaw] = {}
    for screen in SCREENS:
        for flaw in _misfits(stop, screen):
            misfits.setdefault(flaw.field, flaw)
    return [*flaws, *misfits.values()]


@lru_cache(maxsize=512)
def formula_flaws(field: Field, text: str) -> tuple[Flaw, ...]:
    """The formulas of one field that cannot be set."""
    flaws = []
    for tex in find_formulas(text, is_markdown=field == "text"):
        if error := typeset(tex.source, tex.is_display and field == "text").error:
            flaws.append(Flaw(field, f"A formula in the {field} is wrong. {error}", (tex.start, tex.end)))
    message = f"A formula in the {field} needs dollars around it: $…$ or $$…$$."
    return (*flaws, *(Flaw(field, message, span) for span in formulas_without_dollars(text)))


def _misfits(stop: Stop, screen: tuple[int, int]) -> Iterator[Flaw]:
    layout = Layout.of(Box(0, 0, *screen), view_of(stop), stop)
    where = f"at {screen[0]}×{screen[1]}"
    box = layout.headline_box()
    style = TextStyle(HEADLINE_SIZE * layout.unit, bold=True)
    headline = fitted_words(stop.headline, style, box.width, box.height, MIN_HEADLINE_SIZE * layout.unit)
    if headline.height > box.height or headline.width > box.width:
        yield Flaw("headline", f"The headline does not fit {where}. Shorten it.")
    if layout.words and layout.words.is_too_wide:
        yield Flaw("text", f"The text does not fit {where}: a formula, a table or a word is too wide.")
    elif layout.words and layout.words.size < MIN_HALL_SIZE:
        yield Flaw("text", f"The text does not fit {where} in a size that a hall can read. Shorten it, or split it.")
