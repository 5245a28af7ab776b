"""The choices by which a graph file is read. The command, Python and the window all give this one value."""

from dataclasses import dataclass
from numbers import Integral

from sspi_gui.algorithms.settings import find_setting
from sspi_gui.model.errors import InputError, quoted, unknown

# A column's name, or its number from 1.
Column = str | int
NO_COLUMN = 0
LAYOUTS = ("list", "matrix", "bare-matrix")
REPEATS = ("parallel", "empirical")
# With this many vertices on each side, every pair fits within the limit on edges.
SUGGESTED_TOP = 100
# A note or a refusal that names a flag does so last, and begins that part with these words.
_ADVICE = " Use --"


class TooLargeError(InputError):
    """A graph is over a limit that the choice ``top`` can bring it under. ``limit`` is as in “2,000 vertices”."""

    limit = ""


@dataclass(frozen=True, slots=True)
class Choices:
    """How to read a file. A field that is None is left to the guess, which gives columns as numbers.

    ``ends``, ``value`` and ``budget`` are columns of a list. ``NO_COLUMN`` says that there is none.
    ``setting`` is a setting's name. If it has two sides, the first end or a matrix's row is the buyer.
    ``repeats`` says what the records of one pair become: ``parallel`` edges, or one ``empirical`` one.
    ``skip`` is the number of lines to leave out at the start.
    ``top`` is the number of vertices to keep on each side, those with most records.
    ``layout`` is ``list``, ``matrix`` if each row begins with its name, or else ``bare-matrix``.
    ``header`` says whether the first row names the columns.
    ``sheet`` is the name of a workbook's sheet.
    """

    ends: tuple[Column, Column] | None = None
    value: Column | None = None
    budget: Column | None = None
    setting: str | None = None
    repeats: str | None = None
    skip: int | None = None
    top: int | None = None
    layout: str | None = None
    header: bool | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.ends is not None and (not isinstance(self.ends, tuple) or len(self.ends) != 2):
            raise InputError("“ends” must be two columns, as in buyer,item or 1,2.")
        for column in (*(self.ends or ()), self.value, self.budget):
            if isinstance(column, bool) or not isinstance(column, str | Integral | None):
                raise InputError(f"A column is a name or a number from 1, not {quoted(column)}.")
        if self.setting is not None:
            find_setting(str(self.setting))
        if self.repeats not in (None, *REPEATS):
            raise InputError(unknown("way to read repeats", str(self.repeats), REPEATS))
        if self.layout not in (None, *LAYOUTS):
            raise InputError(unknown("layout", str(self.layout), LAYOUTS))
        if self.header not in (None, True, False):
            raise InputError(f"“header” must be True or False, not {quoted(self.header)}.")
        if self.names_columns and self.layout not in (None, "list"):
            raise InputError("A matrix has no columns of ends, values or budgets to choose.")
        if self.budget not in (None, NO_COLUMN, "none") and self.setting and not self.has_budgets:
            raise InputError(f"The setting {self.setting} has no budgets. Use --setting auction.")

    @property
    def names_columns(self) -> bool:
        """Whether any column is chosen."""
        return (self.ends, self.value, self.budget) != (None, None, None)

    @property
    def two_sided(self) -> bool:
        """Whether a setting with buyers and items is chosen."""
        return bool(self.setting and find_setting(self.setting).two_sided)

    @property
    def has_budgets(self) -> bool:
        """Whether a setting with budgets is chosen."""
        return bool(self.setting and find_setting(self.setting).has_budgets)


NO_CHOICES = Choices()


def without_advice(message: str) -> str:
    """A note or a refusal without its last part about flags, for the window, which has controls instead."""
    return message.rpartition(_ADVICE)[0] or message
