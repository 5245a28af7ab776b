"""The talk editor's list of stops, each with a thumbnail and a mark if it has a flaw."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSignalBlocker, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QListWidget, QStyledItemDelegate, QStyleOptionViewItem

from sspi_gui.algorithms.user_policy import NO_POLICIES
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.trace import Trace, is_quick_to_record
from sspi_gui.model.errors import InputError
from sspi_gui.model.talk import Stop
from sspi_gui.render.slide import Slide
from sspi_gui.render.slide_check import stop_flaws
from sspi_gui.render.stop_steps import stop_title, view_of
from sspi_gui.render.surface import Box, Pen, TextStyle
from sspi_gui.ui.qt_surface import QtSurface, painting
from sspi_gui.ui.theme import current_theme, theme_notifier

_WIDTH = 232
_THUMBNAIL_SIZE = (176, 99)
_ROW_HEIGHT = 134
# A slide is laid out at this size and then shrunk, since its text has whole font sizes.
_LAID_OUT_SIZE = (960, 540)
_SKETCHED_SIZE = (480, 270)


class _Entry:
    """A stop, with what has been worked out for it so far."""

    def __init__(self, stop: Stop) -> None:
        self.stop = stop
        self.thumbnail: QPixmap | None = None
        self.has_flaws: bool | None = None


class StopList(QListWidget):
    """The stops. It checks them one at a time between events, and emits ``checked`` after the last."""

    checked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[_Entry] = []
        self.setAccessibleName("Stops")
        self.setFixedWidth(_WIDTH)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setItemDelegate(_StopDelegate(self))
        self._check_timer = QTimer(self, singleShot=True, interval=0)
        self._check_timer.timeout.connect(self._check_next)
        theme_notifier().changed.connect(self._forget_thumbnails)

    @property
    def flawed_numbers(self) -> list[int]:
        """The numbers, from 1, of the stops in which a flaw has been found."""
        return [number for number, entry in enumerate(self.entries, 1) if entry.has_flaws]

    def show_stops(self, stops: tuple[Stop, ...]) -> None:
        """Lists these stops, and keeps the chosen row and the scroll position. It emits no signal."""
        # An edit keeps the other stops' objects, and comparing large scenarios would be slow.
        known = {id(entry.stop): entry for entry in self.entries}
        self.entries = [known.get(id(stop)) or _Entry(stop) for stop in stops]
        chosen = min(max(self.currentRow(), 0), len(stops) - 1)
        with QSignalBlocker(self):
            while self.count() > len(stops):
                self.takeItem(self.count() - 1)
            self.addItems([""] * (len(stops) - self.count()))
            for index, stop in enumerate(stops):
                self.item(index).setText(f"{index + 1}. {stop_title(stop)}")
            self.setCurrentRow(chosen)
        self.viewport().update()
        self._check_timer.start()

    def showEvent(self, event: object) -> None:
        self._check_timer.start()

    def _check_next(self) -> None:
        entry = next((each for each in self.entries if each.has_flaws is None), None)
        if entry is None:
            self.viewport().update()
            self.checked.emit()
        elif self.isVisible():
            entry.has_flaws = bool(stop_flaws(entry.stop))
            self._check_timer.start()

    def _forget_thumbnails(self) -> None:
        for entry in self.entries:
            entry.thumbnail = None
        self.viewport().update()


class _StopDelegate(QStyledItemDelegate):
    """Draws a row. Only rows that are seen get a thumbnail."""

    def __init__(self, stops: StopList) -> None:
        super().__init__(stops)
        self._stops = stops

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return QSize(_THUMBNAIL_SIZE[0], _ROW_HEIGHT)

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        entry = self._stops.entries[index.row()]
        if entry.thumbnail is None:
            entry.thumbnail = _thumbnail(entry.stop, self._stops.devicePixelRatioF())
        is_chosen = index.row() == self._stops.currentRow()
        rect = option.rect
        picture = Box(rect.x() + 28, rect.y() + 6, *_THUMBNAIL_SIZE)
        colour = "select" if is_chosen else "muted"
        painter.save()
        painter.drawPixmap(int(picture.x), int(picture.y), entry.thumbnail)
        surface = QtSurface(painter, current_theme())
        surface.box(picture.inset(-1), None, Pen("select", 3) if is_chosen else Pen("line"), 3)
        surface.text((rect.x() + 12, picture.y + 9), str(index.row() + 1), TextStyle(13, colour, is_chosen))
        title = TextStyle(13, "ink" if is_chosen else "muted")
        surface.text(
            (picture.x, picture.bottom + 14), title.elided(stop_title(entry.stop), picture.width), title, "left"
        )
        if entry.has_flaws:
            centre = (rect.x() + 12, picture.y + 34)
            surface.disc(centre, 9, "blocked")
            surface.text(centre, "!", TextStyle(13, "card", bold=True))
        painter.restore()


def _thumbnail(stop: Stop, pixel_ratio: float) -> QPixmap:
    trace = _quick_trace(stop)
    size = _SKETCHED_SIZE if stop.scenario and not trace else _LAID_OUT_SIZE
    slide = Slide(stop, size, trace)
    large = QPixmap(*size)
    with painting(large, current_theme()) as surface:
        slide.paint(surface, slide.steps[-1])
    small = large.scaledToWidth(round(_THUMBNAIL_SIZE[0] * pixel_ratio), Qt.TransformationMode.SmoothTransformation)
    small.setDevicePixelRatio(pixel_ratio)
    return small


def _quick_trace(stop: Stop) -> Trace | None:
    """The trace of a stop with panes, if recording it takes no longer than a frame or two."""
    view = view_of(stop)
    if stop.scenario is None or not view.panes:
        return None
    problem = resolve(stop.scenario, NO_POLICIES)
    try:
        return view.mode.record(problem) if is_quick_to_record(problem) else None
    except InputError:
        return None
