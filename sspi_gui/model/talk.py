"""A talk: a list of stops, each a text, a stretch of one scenario's trace in one view, or both."""

from dataclasses import dataclass, replace

from sspi_gui.model.scenario import Scenario


@dataclass(frozen=True, slots=True)
class Stop:
    r"""One stop of a talk: a scenario, shown in one view for a range of steps, or a text, or both.

    ``first`` and ``last`` are steps of the view, both shown. A ``last`` of None is its final step.
    Without a scenario they are steps of the text.
    ``headline`` is for the audience, and ``notes`` are for the presenter.
    Both may hold ``$…$``, and ``\$`` for a dollar.
    ``over`` is what the view ``sweep`` varies, as in ``n=2,4,8 beside partition``. If it is empty, the view chooses.
    ``text`` is Markdown.
    ``pictures`` holds the name and the file's content of each picture that the text may show.
    ``pseudocode`` puts the policy's pseudocode beside a view that has panes.
    ``excerpt`` is the first and the last step that an export of a stop with text is cut to. It is never saved.
    """

    scenario: Scenario | None = None
    view: str = "stage"
    first: int = 0
    last: int | None = None
    headline: str = ""
    notes: str = ""
    over: str = ""
    text: str = ""
    pictures: tuple[tuple[str, bytes], ...] = ()
    pseudocode: bool = False
    excerpt: tuple[int, int] | None = None

    def steps(self, count: int) -> range:
        """Its steps, in a view that has ``count`` of them."""
        last = count - 1 if self.last is None else min(self.last, count - 1)
        return range(min(self.first, last), last + 1)


@dataclass(frozen=True, slots=True)
class Talk:
    """A presentation: a title, and the stops in the order in which they are shown."""

    title: str = ""
    stops: tuple[Stop, ...] = ()

    @property
    def scenarios(self) -> list[Scenario]:
        """The scenarios of the stops that have one."""
        return [stop.scenario for stop in self.stops if stop.scenario is not None]

    def spliced(self, start: int, end: int, *stops: Stop) -> "Talk":
        """The talk with ``stops`` in the place of those from ``start`` up to ``end``."""
        return replace(self, stops=(*self.stops[:start], *stops, *self.stops[end:]))

    def moved(self, source: int, destination: int) -> "Talk":
        """The talk with the stop at index ``source`` moved to index ``destination``."""
        without = self.spliced(source, source + 1)
        return without.spliced(destination, destination, self.stops[source])
