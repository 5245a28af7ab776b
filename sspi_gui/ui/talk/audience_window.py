"""The full-screen window that the audience sees."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QCloseEvent, QColor, QKeyEvent, QMouseEvent, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from sspi_gui.analysis.breakdown.captions import element_sentence
from sspi_gui.render.element_breakdown import shown_element
from sspi_gui.render.rich_text import paint_words
from sspi_gui.render.slide import Layout
from sspi_gui.render.surface import Box, Surface, TextStyle
from sspi_gui.render.talk_extras import RATIO_WIDTH, paint_ratio, paint_stop_number
from sspi_gui.ui.panels.arrival_strip import ArrivalStrip
from sspi_gui.ui.panels.inspector import Inspector
from sspi_gui.ui.panels.parameter_bar import ParameterBar
from sspi_gui.ui.qt_surface import painting
from sspi_gui.ui.talk.audience_parts import AudienceChart, AudienceStage, PointerRing
from sspi_gui.ui.talk.controls import Controls
from sspi_gui.ui.talk.presentation_state import PresentationState
from sspi_gui.ui.theme import current_theme

_IDLE_MS = 2000
_INSPECTOR_WIDTH = 300
_MAX_INSPECTOR_HEIGHT = 440
_MIN_INSPECTOR_HEIGHT = 340
# At 1080p its text is then 25 pixels high.
_INSPECTOR_SCALE = 1.8
_INSPECTOR_GAP = 10
_RING_DIAMETER = 76
# The controls appear when the mouse is in this top fraction of the window.
_CONTROLS_ZONE = 0.12


class AudienceWindow(QWidget):
    """The current stop as a slide: a headline, its text, the stage or a chart, and a caption.

    ``is_tour`` keeps the notes and the controls on screen, since a tour has no speaker.
    ``left`` is emitted when the window is closed.
    """

    left = Signal()

    def __init__(self, state: PresentationState, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.setWindowTitle("Talk – SSPI")
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Talk")
        self.addActions(list(actions.values()))
        self._state = state
        self._session = state.session
        self._message = ""
        self.is_tour = False
        self.stage = AudienceStage(
            state.session.document,
            state.session.player,
            state.session.selection,
            state.session.overlay,
            state.session.status,
        )
        self.chart = AudienceChart(state, state.session.document, state.session.worker)
        self.strip = ArrivalStrip(
            state.session.document,
            state.session.player,
            state.session.selection,
            state.session.game,
            state.session.statistics,
            state.session.worker,
        )
        self.strip.unsetCursor()
        self.inspector = Inspector(
            state.session.document, state.session.player, state.session.selection, state.session.game
        )
        self.parameter_bar = ParameterBar(state.session.document, self, is_in_talk=True)
        self.controls = Controls(state, actions)
        self.ring = PointerRing()
        self.blank = QWidget()
        self.blank.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.blank.setStyleSheet("background: black")
        for part in (self.stage, self.chart, self.strip, self.inspector, self.controls, self.ring, self.blank):
            part.setParent(self)
            part.hide()
        self._arranged: object = None
        self._idle_timer = QTimer(self, singleShot=True, interval=_IDLE_MS)
        self._idle_timer.timeout.connect(self.hide_pointer)
        state.changed.connect(self._on_step_changed)
        state.session.selection.changed.connect(self._arrange)
        state.session.document.changed.connect(self._arrange)
        state.session.status.posted.connect(self._show_status)
        self.chart.measured.connect(self._update_texts)
        state.session.statistics.restarted.connect(self._update_texts)
        state.session.statistics.updated.connect(self._update_texts)
        self.winId()
        self.windowHandle().installEventFilter(self)

    @property
    def caption(self) -> str:
        """The text under the stage: a status message if there is one, or else the step's caption."""
        state = self._state
        if state.stop.scenario is None:
            return ""
        selection = self._session.selection
        breakdown = self._session.player.trace.breakdown
        if breakdown and selection.refs and not self._message:
            return element_sentence(breakdown, shown_element(breakdown, None, selection.refs))
        return self._message or state.view.caption(self._session.player.trace, self.chart.chart, state.view_step)

    @property
    def slide_layout(self) -> Layout:
        """Where the parts of the slide go, at the window's current size."""
        area = Box(0, 0, self.width(), self.height())
        stop = self._state.stop
        if self.is_tour:
            area = area.inset(0, 0, 0, self.controls.sizeHint().height())
        return Layout.of(area, self._state.view, stop, has_notes=self.is_tour and bool(stop.notes))

    def set_blank(self, is_blank: bool) -> None:
        """Covers the slide with black, or uncovers it."""
        self.blank.setGeometry(self.rect())
        self.blank.setVisible(is_blank)

    def hide_pointer(self) -> None:
        """Hides the pointer's ring, and also the cursor and the controls unless they are in use."""
        self.ring.hide()
        if not (self.is_tour or self._is_on_a_control):
            self._show_controls(False)
            self.setCursor(Qt.CursorShape.BlankCursor)
            self._session.selection.point_at(None)

    def event(self, event: QEvent) -> bool:
        """Return steps the talk, except in a text field, whose entry it ends."""
        is_override = event.type() == QEvent.Type.ShortcutOverride
        if is_override and isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.setAccepted(isinstance(self.focusWidget(), QLineEdit | QPlainTextEdit))
            return True
        return super().event(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Follows the mouse. The filter is on the native window, which gets the events of every child."""
        if isinstance(event, QMouseEvent):
            self.unsetCursor()
            self.ring.move(event.position().toPoint() - self.ring.rect().center())
            is_busy = event.buttons() or self._is_on_a_control
            self.ring.setVisible(not (self.is_tour or is_busy))
            self._show_controls(
                self.is_tour or event.position().y() < _CONTROLS_ZONE * self.height() or self.controls.underMouse()
            )
            self._idle_timer.start()
        return False

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.left.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        layout = self.slide_layout
        stop = self._state.stop
        with painting(self, current_theme()) as surface:
            surface.painter.fillRect(self.rect(), QColor(current_theme()["page"]))
            is_covered = self.controls.isVisible() and not self.is_tour
            covered_width = self.controls.width() if is_covered else 0
            layout.paint_headline(surface, stop.headline, covered_width)
            if layout.notes.height:
                paint_words(
                    surface,
                    layout.notes.inset(8 * layout.unit, 0, 0, 8),
                    stop.notes,
                    TextStyle(26 * layout.unit, "muted"),
                    "left",
                )
            if event.region().intersects(_rect(layout.text)):
                layout.paint_text(surface, self._state.text_step)
            layout.paint_pseudocode(surface, self._session.player.trace, self._state.view_step)
            layout.paint_caption(surface, self.caption, "select" if self._message else "ink")
            if layout.cards.height:
                self._paint_ratio(surface, layout)
            if len(self._state.talk.stops) > 1 and not self.is_tour:
                area = Box(0, 0, self.width(), self.height())
                paint_stop_number(surface, area, layout.unit, self._state.index + 1, len(self._state.talk.stops))

    @property
    def _is_on_a_control(self) -> bool:
        return any(part.underMouse() for part in (self.controls, self.inspector, self.parameter_bar))

    def _show_controls(self, is_shown: bool) -> None:
        if is_shown != self.controls.isVisible():
            self.controls.setVisible(is_shown)
            self.update(_rect(self.slide_layout.headline))

    def _paint_ratio(self, surface: Surface, layout: Layout) -> None:
        statistics = self._session.statistics
        name = "changed · R resets" if self._state.is_altered else "ratio of means"
        paint_ratio(surface, layout.cards, layout.unit, statistics.estimate, name, is_current=statistics.is_current)

    def _on_step_changed(self) -> None:
        self._message = ""
        self._arrange()
        self._update_texts()
        layout = self.slide_layout
        self.update(_rect(layout.text))
        self.update(_rect(layout.pseudocode))

    def _show_status(self, message: str) -> None:
        self._message = message
        self._update_texts()

    def _update_texts(self) -> None:
        layout = self.slide_layout
        self.update(_rect(layout.caption).united(_rect(layout.cards)))

    def _arrange(self) -> None:
        layout = self.slide_layout
        panes = self._state.view.panes
        is_inspecting = bool(self._session.selection.refs)
        is_live = self._state.stop.scenario is not None
        parameters = list(self.parameter_bar.sliders) if is_live else []
        self.parameter_bar.setVisible(bool(parameters))
        stop = self._state.stop
        wanted = (layout, panes, is_inspecting, self._state.index, stop.headline, stop.notes, parameters)
        if self._arranged == wanted:
            return
        self._arranged = wanted
        body = _rect(layout.body)
        if parameters:
            self.parameter_bar.set_hall_size(layout.unit)
            bar = QRect(QPoint(), self.parameter_bar.sizeHint().boundedTo(body.size()))
            bar.moveCenter(body.center())
            bar.moveBottom(body.bottom())
            self.parameter_bar.setGeometry(bar)
            body.setBottom(bar.top() - _INSPECTOR_GAP)
        self.inspector.setVisible(is_inspecting)
        if is_inspecting:
            self._place_inspector(body, layout.unit)
            body.setRight(self.inspector.x() - _INSPECTOR_GAP)
        for part, is_shown in ((self.stage, bool(panes)), (self.chart, is_live and not panes)):
            part.setGeometry(body)
            part.setVisible(is_shown)
        self.stage.show_panes(panes or None, layout.unit)
        self.chart.unit = layout.unit
        self.strip.setVisible(layout.cards.height > 0)
        if layout.cards.height:
            self.strip.setFixedHeight(int(layout.cards.height))
            self.strip.setGeometry(_rect(layout.cards.inset(0, 0, RATIO_WIDTH * layout.unit, 0)))
        size = self.controls.sizeHint()
        controls_left = self.width() - size.width() - 12
        controls_top = self.height() - size.height() - 6 if self.is_tour else 8
        self.controls.setGeometry(controls_left, controls_top, size.width(), size.height())
        self.controls.setVisible(self.is_tour or self.controls.isVisible())
        diameter = round(_RING_DIAMETER * layout.unit)
        self.ring.resize(diameter, diameter)
        self.blank.setGeometry(self.rect())
        self.update()

    def _place_inspector(self, body: QRect, unit: float) -> None:
        """Puts it at the right of the body, as large as a hall needs and the body's height allows."""
        scale = max(1.0, min(_INSPECTOR_SCALE * unit, body.height() / _MIN_INSPECTOR_HEIGHT))
        self.inspector.enlarge(scale)
        width = round(_INSPECTOR_WIDTH * scale)
        height = min(body.height(), round(_MAX_INSPECTOR_HEIGHT * scale))
        # QRect.right() is the last pixel inside, hence the 1.
        self.inspector.setGeometry(body.right() + 1 - width, body.top(), width, height)


def _rect(box: Box) -> QRect:
    return QRect(*map(round, box))
