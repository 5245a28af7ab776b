"""What to export, and the formats."""

from importlib.util import find_spec
from typing import Literal, NamedTuple

from sspi_gui.algorithms.user_policy import NO_POLICIES, PolicyLibrary
from sspi_gui.analysis.sampling import DEFAULT_TRIALS
from sspi_gui.analysis.views import Chart
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.talk import Stop
from sspi_gui.render.slide import Slide

SHORTEST_SIDE = 16
LONGEST_SIDE = 8192


class Size(NamedTuple):
    """The size of an exported picture, in pixels."""

    width: int
    height: int

    @classmethod
    def parse(cls, text: str) -> "Size":
        """Reads a size such as "1920x1080". Raises InputError if it is malformed or out of range."""
        sides = [side.strip() for side in text.lower().replace("×", "x").split("x")]
        if len(sides) != 2 or not all(side.isdecimal() and len(side) < 10 for side in sides):
            raise InputError(f"{quoted(text)} is not a size such as 1920x1080.")
        if not all(SHORTEST_SIDE <= int(side) <= LONGEST_SIDE for side in sides):
            raise InputError(f"Each side must have {SHORTEST_SIDE} to {LONGEST_SIDE} pixels.")
        return cls(*map(int, sides))

    def __str__(self) -> str:
        return f"{self.width}x{self.height}"


FIGURE_FORMATS = (".tex", ".svg", ".pdf", ".png")
# In points. It fits a column of a two-column article, and a Beamer frame under its title.
FIGURE_SIZE = Size(220, 200)


class Format(NamedTuple):
    """A file format that can be exported.

    ``is_still`` says that it holds one step.
    ``size`` is its default size.
    ``is_deck`` says that it can hold a whole talk.
    """

    title: str
    is_still: bool = False
    is_animation: bool = False
    size: Size = Size(1920, 1080)
    needs_qt: bool = True
    is_deck: bool = False


FORMATS = {
    ".png": Format("PNG picture", is_still=True),
    ".svg": Format("SVG drawing", is_still=True, needs_qt=False),
    ".pdf": Format("PDF, one page a step", is_deck=True),
    ".html": Format("Web page, with the motion", needs_qt=False, is_deck=True),
    ".tex": Format("TikZ document", is_still=True, needs_qt=False),
    ".gif": Format("GIF animation", is_animation=True, size=Size(1280, 720)),
    ".mp4": Format("MP4 video", is_animation=True),
    ".csv": Format("CSV, one row a draw", needs_qt=False),
}


class TalkPart(NamedTuple):
    """The talk that the exported stops are from. ``first_number`` is that of the first of them, counted from 1."""

    title: str
    stop_count: int
    first_number: int = 1


class ExportRequest(NamedTuple):
    """Everything that an export depends on.

    ``stops`` has several items only for a deck. A still picture shows its stop's last step.
    ``suffix`` is a key of ``FORMATS``.
    ``overlays`` asks for a Beamer overlay for each step.
    ``speed`` is for animations, and ``trials`` for CSV.
    ``chart`` holds the numbers of the stop's chart, if they are known already.
    ``talk`` makes a deck show what the audience sees in a talk. ``notes`` puts the speaker's notes in a PDF.
    ``figure`` asks for a figure for print, of the instance or of the stop's view. ``size`` is then in points.
    """

    stops: tuple[Stop, ...]
    suffix: str
    size: Size
    overlays: bool = False
    speed: float = 1.0
    trials: int = DEFAULT_TRIALS
    policies: PolicyLibrary = NO_POLICIES
    chart: Chart = None
    figure: Literal["instance", "view"] | None = None
    talk: TalkPart | None = None
    notes: bool = False

    def slide(self) -> Slide:
        """The slide of the first stop. Its trace is recorded anew in each call."""
        return Slide.recorded(self.stops[0], self.size, self.policies, self.chart)


def find_format(suffix: str) -> Format:
    """The format of this suffix. Raises InputError if there is none, or if it cannot be written here."""
    if suffix not in FORMATS:
        raise InputError(f"The output’s name must end in one of {', '.join(FORMATS)}.")
    if suffix == ".mp4" and find_spec("av") is None:
        raise InputError("MP4 needs PyAV, the “video” extra. Install it with: pip install av")
    return FORMATS[suffix]
