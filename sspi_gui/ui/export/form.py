"""The export dialog's choices. Each shows only where it applies."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from sspi_gui.analysis.sampling import DEFAULT_TRIALS
from sspi_gui.analysis.views import SWEEP_VIEW, VIEWS, view_titles
from sspi_gui.model.talk import Stop, Talk
from sspi_gui.render.figure.request import FIGURE_VIEWS
from sspi_gui.render.request import FIGURE_FORMATS, FIGURE_SIZE, FORMATS, ExportRequest, Size, TalkPart, find_format
from sspi_gui.ui.widgets import Dropdown, label, line_field

Key = TypeVar("Key")
_SPEEDS = {0.5: "Half speed", 1.0: "Normal", 1.5: "One and a half times", 2.0: "Twice as fast", 3.0: "Three times"}
_LOOKS = {"slide": "A slide, with its caption", "figure": "A figure for a paper"}
_TRIALS = {count: f"{count:,}" for count in (1_000, DEFAULT_TRIALS, 100_000, 1_000_000)}


class ExportForm(QWidget):
    """The fields that describe an export. ``changed`` is emitted after each choice in a dropdown."""

    changed = Signal()

    def __init__(self, stop: Stop, step: int, talk: Talk | None) -> None:
        super().__init__()
        self._stop = stop
        self._step = step
        self._talk = talk or Talk()
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.format = self._add_dropdown(
            "Format", lambda: {suffix: each.title for suffix, each in FORMATS.items()}, ".png"
        )
        self.look = self._add_dropdown("Look", lambda: _LOOKS, "slide")
        self.view = self._add_dropdown("View", self._view_choices, stop.view)
        self.steps = self._add_dropdown("Steps", self._step_choices, "last")
        self.pixels = line_field("Size in pixels", str(FORMATS[".png"].size))
        self._rows.addRow(label("Size", "hint"), self.pixels)
        self.points = line_field("Room in points", str(FIGURE_SIZE))
        self._rows.addRow(label("Room in pt", "hint"), self.points)
        self.speed = self._add_dropdown("Speed", lambda: _SPEEDS, 1.0)
        self.trials = self._add_dropdown("Draws", lambda: _TRIALS, DEFAULT_TRIALS)
        self._previous_suffix = self.suffix
        self._was_figure = False
        self._update_fields()

    @property
    def suffix(self) -> str:
        """The chosen format's file suffix, with its dot."""
        return self.format.current or ".png"

    @property
    def is_figure(self) -> bool:
        """Whether a figure for a paper is chosen, in a format that has one."""
        return self.look.current == "figure" and self._has_figure

    @property
    def _has_figure(self) -> bool:
        return self.suffix in FIGURE_FORMATS and self._stop.scenario is not None

    def choose_whole_talk(self) -> None:
        """Sets the fields to a PDF of the whole talk."""
        self.format.show_choice(".pdf", FORMATS[".pdf"].title)
        self._update_fields()
        self.steps.show_choice("talk", self._step_choices()["talk"])
        self._update_fields()

    def request(self) -> ExportRequest:
        """The export that the fields describe. Raises InputError for a bad size or an unavailable format."""
        if self.is_figure:
            request = ExportRequest((self._chosen_stop(),), self.suffix, Size.parse(self.points.text()))
            return request._replace(figure="instance" if self.view.current == "instance" else "view")
        size = find_format(self.suffix).size
        stops = self._talk.stops if self._is_whole_talk else (self._chosen_stop(),)
        if self.suffix != ".csv":
            size = Size.parse(self.pixels.text())
        return ExportRequest(
            stops,
            self.suffix,
            size,
            overlays=self.steps.current == "overlays",
            speed=self.speed.current or 1.0,
            trials=self.trials.current or DEFAULT_TRIALS,
            talk=TalkPart(self._talk.title, len(stops)) if self._is_whole_talk else None,
            notes=self.steps.current == "notes",
        )

    @property
    def _is_whole_talk(self) -> bool:
        return self.steps.current in ("talk", "notes")

    @property
    def _view_name(self) -> str:
        return self.view.current if self.view.current in VIEWS else self._stop.view

    def _view_choices(self) -> dict[str, str]:
        if self._stop.scenario is None:
            return {self._stop.view: "Text"}
        titles = view_titles(self._stop.scenario)
        if not self.is_figure:
            return titles
        titles = {name: title for name, title in titles.items() if name in FIGURE_VIEWS}
        return {"instance": "The instance, with its distributions"} | titles | {"stage": "The pane of the step"}

    def _update_view(self) -> None:
        """A figure starts with the instance, unless it is the sweep's. A slide goes back to the screen's view."""
        views = self._view_choices()
        name = self.view.current or self._stop.view
        if self.is_figure and not self._was_figure and name != SWEEP_VIEW.name:
            name = "instance"
        elif name not in views:
            name = self._stop.view
        self.view.show_choice(name, views.get(name, VIEWS[self._view_name].title))
        self._was_figure = self.is_figure

    def _chosen_stop(self) -> Stop:
        stop = replace(self._stop, view=self._view_name)
        if self.steps.current == "shown":
            if stop.text:
                return replace(stop, excerpt=(self._step, self._step))
            return replace(stop, first=self._step, last=self._step)
        return stop if self._has_same_steps() else replace(stop, first=0, last=None)

    def _has_same_steps(self) -> bool:
        """Whether the chosen view numbers its steps as the one on the screen does."""
        return VIEWS[self._stop.view].has_steps_of(VIEWS[self._view_name])

    def _step_choices(self) -> dict[str, str]:
        """The choices of steps for this format and view. The first is the default."""
        is_still = FORMATS[self.suffix].is_still or self.is_figure
        choices = {"last": "The last step"} if is_still else {"every": "Every step"}
        if self._has_same_steps():
            choices["shown"] = f"Step {self._step}, as on the screen"
        if self.is_figure:
            return choices
        if self.suffix == ".tex":
            choices["overlays"] = "Every step, as Beamer overlays"
        if FORMATS[self.suffix].is_deck and self._talk.stops:
            choices["talk"] = "The whole talk"
            if self.suffix == ".pdf":
                choices["notes"] = "The talk with its notes"
        return choices

    def _add_dropdown(self, name: str, choices: Callable[[], Mapping[Key, str]], first: Key) -> Dropdown[Key]:
        def choose(key: Key) -> None:
            dropdown.show_choice(key, choices()[key])
            self._update_fields()

        dropdown = Dropdown(name, choices, choose)
        dropdown.show_choice(first, choices()[first])
        self._rows.addRow(label(name, "hint"), dropdown)
        return dropdown

    def _update_fields(self) -> None:
        """Brings the other choices in line with the format and the view."""
        self._update_view()
        before = FORMATS[self._previous_suffix]
        now = FORMATS[self.suffix]
        choices = self._step_choices()
        self._previous_suffix = self.suffix
        if self.pixels.text() == str(before.size):
            self.pixels.setText(str(now.size))
        if self.steps.current not in choices or before.is_still != now.is_still:
            default = next(iter(choices))
            self.steps.show_choice(default, choices[default])
        is_table = self.suffix == ".csv"
        for field, applies in (
            (self.view, not is_table and not self._is_whole_talk),
            (self.look, self._has_figure),
            (self.steps, not is_table and not (self.is_figure and self.view.current in ("instance", SWEEP_VIEW.name))),
            (self.pixels, not is_table and not self.is_figure),
            (self.points, self.is_figure),
            (self.speed, now.is_animation),
            (self.trials, is_table),
        ):
            self._rows.setRowVisible(field, applies)
        self.changed.emit()
