"""The main window. It only puts the parts together."""

from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QBoxLayout, QMainWindow, QMenu, QWidget

from sspi_gui.algorithms.user_policy import NO_POLICIES, PolicyLibrary
from sspi_gui.files.opening import Opened
from sspi_gui.render.colours import DARK, LIGHT
from sspi_gui.ui import commands
from sspi_gui.ui.application import Application
from sspi_gui.ui.canvas.canvas import Canvas
from sspi_gui.ui.charts.ratio_chart import RatioChart
from sspi_gui.ui.charts.tabs import ChartTabs
from sspi_gui.ui.crash import CrashReporter
from sspi_gui.ui.desktop import key_name
from sspi_gui.ui.file_controller import FileController
from sspi_gui.ui.menus import Command, MenuLock, build_menus
from sspi_gui.ui.panels.breakdown_panel import BreakdownPanel
from sspi_gui.ui.panels.caption import Caption, Heading, PseudocodePanel
from sspi_gui.ui.panels.inspector import Inspector
from sspi_gui.ui.panels.order_panel import OrderPanel
from sspi_gui.ui.panels.parameter_bar import ParameterBar
from sspi_gui.ui.panels.policy_bar import PolicyBar
from sspi_gui.ui.panels.toolbar import Toolbar
from sspi_gui.ui.panels.twin_bar import TwinBar
from sspi_gui.ui.policy_controller import PolicyController
from sspi_gui.ui.state.session import Session
from sspi_gui.ui.talk.talk_controller import TalkController
from sspi_gui.ui.theme import current_theme, set_theme, style_window
from sspi_gui.ui.widgets import button, column, holder, row

_NARROW = 1200
# In a narrower window, the parameters get a row of their own, so that the title and the notes still fit.
_WIDE = 1600


class MainWindow(QMainWindow):
    """The stage with its panels and charts, on one session."""

    def __init__(self, opened: Opened, preferences: QSettings, policies: PolicyLibrary = NO_POLICIES) -> None:
        super().__init__()
        self.preferences = preferences
        self._set_theme(dark=preferences.value("theme") == "dark")
        self.session = session = Session(opened.scenario, policies, self)
        self._make_widgets()
        self.files = FileController(session.document, session.status, self, preferences)
        self.crashes = CrashReporter(session.document, session.worker, self)
        self.talks = TalkController(session, self.files, self.charts, self, preferences)
        self.tour_button = button("Take the tour", self.talks.tour, "The paper’s idea, in a few stops", "primary")
        self.commands = build_menus(self.menuBar(), self._all_commands())
        self.toolbar = Toolbar(session.document, session.player, session.status, self.commands)
        self.order = OrderPanel(
            session.document,
            session.player,
            session.selection,
            session.game,
            session.statistics,
            session.worker,
            self.commands,
        )
        self.files.talk_opened.connect(self.talks.take)
        self.files.policy_opened.connect(self.policies.ask_and_open)
        self.talks.document.opened.connect(self._on_talk_opened)
        self.talks.toured.connect(self._on_toured)
        self.talks.presenting.connect(self.crashes.hold)
        self._menu_lock = MenuLock(self.commands.values(), self)
        self.talks.presenting.connect(self._menu_lock.set_locked)
        self.talks.presenting.connect(self.toolbar.setDisabled)
        if isinstance(app := QApplication.instance(), Application):
            app.file_requested.connect(self._open_later)
        self.charts.example_requested.connect(self.files.open)
        self.setCentralWidget(self._page())
        self.setMinimumSize(960, 660)
        self.charts.turned.connect(self._fit_charts)
        self.inspector.fold_requested.connect(self.side.hide)
        self.canvas.picked.connect(self.side.show)
        for signal in (session.document.changed, session.document.saved, session.document.history.indexChanged):
            signal.connect(self._on_document_changed)
        recent = self.commands["recent"].menu()
        assert isinstance(recent, QMenu)
        recent.aboutToShow.connect(lambda: self.files.recent.fill(recent, self.files.open))
        removal = self.commands["remove-parameter"].menu()
        assert isinstance(removal, QMenu)
        removal.aboutToShow.connect(lambda: self.parameter_bar.fill_removal_menu(removal))
        self.setAcceptDrops(True)
        session.player.recorded.connect(self.offer_tour)
        self.offer_tour()
        if opened.talk is None:
            self.files.show(opened)
        else:
            self.talks.document.open(opened.talk, opened.path)
            note = f"The talk is open. {key_name('F5')} presents it, and {key_name('Ctrl+L')} edits it."
            self.files.show(Opened(opened.scenario, notes=(note,)))
        self.canvas.setFocus()

    @property
    def has_abandoned_work(self) -> bool:
        """Whether a window that died has left an unsaved scenario or talk."""
        return self.files.has_abandoned_work or self.talks.store.has_abandoned_work

    def recover(self) -> None:
        """Opens the unsaved work of a window that died."""
        if not self.has_abandoned_work:
            self.session.status.show_status("There is no unsaved work to recover.")
        if self.files.recover():
            self.session.status.show_status("This is the unsaved work from a window that did not close properly.")
        if self.talks.store.recover():
            self.session.status.show_status(
                "An unsaved talk is back from a window that did not close properly: Talk ▸ Edit the talk."
            )

    def offer_tour(self) -> None:
        """Shows the tour's button until the tour has been taken."""
        self.tour_button.setVisible(not (self.preferences.contains("toured") or self.twin.is_on))

    def toggle_theme(self) -> None:
        """Switches between light and dark, and remembers the choice."""
        is_dark = current_theme() is not DARK
        self._set_theme(dark=is_dark)
        self.preferences.setValue("theme", "dark" if is_dark else "light")

    def resizeEvent(self, event: QResizeEvent) -> None:
        width = event.size().width()
        self.side.setFixedWidth(max(280, min(round(width * 0.19), 400)))
        self.inspector.fold.setVisible(width < _NARROW)
        direction = QBoxLayout.Direction
        self._heading.setDirection(direction.LeftToRight if width >= _WIDE else direction.TopToBottom)
        self._fit_charts()
        if (width < _NARROW) != (0 < event.oldSize().width() < _NARROW):
            self.side.setVisible(width >= _NARROW)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Up and Down step too, wherever nothing else has a use for them.
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.commands["forward" if event.key() == Qt.Key.Key_Down else "back"].trigger()
        elif event.key() == Qt.Key.Key_Escape:
            self.session.selection.clear()
            self.canvas.setFocus()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self._open_later(next(url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self.files.may_discard() and self.talks.store.may_discard()):
            event.ignore()
            return
        self.talks.close()
        self.files.close()
        self.charts.end_sweep()
        self.session.close()

    def _open_later(self, name: str) -> None:
        """Opens a file from the event loop, so that the program it came from does not wait on a question asked here."""
        if self.talks.presenter:
            self.talks.presenter.leave()
        QTimer.singleShot(0, self, lambda: self.files.open(name))

    def _make_widgets(self) -> None:
        """The parts that need no command."""
        session = self.session
        document = session.document
        player = session.player
        self.policies = PolicyController(document, session.worker, self)
        self.policy_bar = PolicyBar(document, self.policies)
        self.parameter_bar = ParameterBar(document, self)
        self.canvas = Canvas(document, player, session.selection, session.overlay, session.game, session.status)
        self.caption = Caption(document, player, session.overlay, session.status)
        self.ratio_chart = RatioChart(document, player, session.statistics, session.status)
        self.charts = ChartTabs(
            document,
            player,
            session.selection,
            session.overlay,
            session.statistics,
            session.worker,
            session.status,
            self.policies,
        )
        self.twin = TwinBar(document, player)
        self.inspector = Inspector(document, player, session.selection, session.game)
        self.breakdown = BreakdownPanel(player, session.selection, lambda: self.charts.open("Worst draws"))
        side = column(self.inspector, PseudocodePanel(player), self.breakdown, spacing=10)
        for position, stretch in enumerate((4, 5, 5)):
            side.setStretch(position, stretch)
        self.side = holder(side)

    def _all_commands(self) -> list[Command]:
        session = self.session
        document = session.document
        table = [
            *commands.file_commands(self.files, document, self, self.recover),
            *commands.export_commands(
                lambda: self.charts.with_sweep(session.current_stop()),
                document,
                session.player,
                self.talks.document,
                session.status,
                self,
            ),
            *commands.edit_commands(document, self.canvas, self),
            *commands.family_commands(document, self.canvas.editor, self),
            *commands.run_commands(document, session.player, session.game, session.statistics.exact),
            *commands.policy_commands(self.policies, session.status),
            *commands.adversary_commands(
                document, session.game, session.worker, session.status, self.files, self.charts
            ),
            *commands.proof_commands(self.twin, self.charts, self.canvas.editor),
            *commands.talk_commands(self.talks, self.files),
            *commands.view_commands(self.canvas, self.side, self.toggle_theme),
        ]
        return table + commands.help_commands(table, self.talks, self)

    def _fit_charts(self) -> None:
        self._chart_row.setFixedHeight(max(self.charts.min_height, round((self.height() - 270) * 0.35)))
        needs_more = self.charts.is_wide and self.width() < _NARROW
        self._chart_layout.setStretch(1, 3 if needs_more else 2)

    def _page(self) -> QWidget:
        self._chart_layout = row(self.ratio_chart, self.charts, spacing=10)
        self._chart_layout.setStretch(0, 2)
        self._chart_layout.setStretch(1, 2)
        self._chart_row = holder(self._chart_layout)
        self._heading = QBoxLayout(QBoxLayout.Direction.LeftToRight)
        self._heading.setSpacing(2)
        self._heading.addWidget(Heading(self.session.document), 1)
        self._heading.addWidget(self.parameter_bar, alignment=Qt.AlignmentFlag.AlignLeft)
        self.parameter_bar.setContentsMargins(6, 0, 0, 0)
        heading = row(self._heading, self.twin, self.tour_button)
        heading.setStretch(0, 1)
        stage = column(heading, self.policy_bar, self.canvas, self.caption, spacing=2)
        stage.setStretch(2, 1)
        main = column(stage, self.order, self._chart_row, spacing=0)
        main.insertSpacing(2, 10)
        main.setStretch(0, 1)
        self.side.setContentsMargins(0, 8, 0, 0)
        body = row(main, self.side, spacing=10)
        body.setContentsMargins(10, 2, 10, 10)
        page = holder(column(self.toolbar, body, spacing=0))
        page.setObjectName("page")
        return page

    def _set_theme(self, *, dark: bool) -> None:
        set_theme(DARK if dark else LIGHT)
        style_window(self)

    def _on_toured(self) -> None:
        self.preferences.setValue("toured", "yes")
        self.offer_tour()

    def _on_talk_opened(self) -> None:
        scenarios = self.talks.document.talk.scenarios
        QTimer.singleShot(0, self, lambda: self.policies.ask_about(scenarios))

    def _on_document_changed(self) -> None:
        document = self.session.document
        name = document.path.name if document.path else document.scenario.title or "Untitled"
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – SSPI")
        self.setWindowModified(document.is_modified)
        history = document.history
        for action, able, text in (
            (self.commands["undo"], history.canUndo(), f"&Undo {history.undoText().lower()}"),
            (self.commands["redo"], history.canRedo(), f"&Redo {history.redoText().lower()}"),
        ):
            action.setEnabled(able)
            action.setText(text.strip())
