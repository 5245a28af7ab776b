"""The actions, as a table for each menu. Menus, shortcuts, tooltips and the help page all come from these."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from sspi_gui.analysis.modes import AVERAGE_MODE, ONLINE_MODE, AverageMode
from sspi_gui.files.talk_file import BUILT_IN_TALK
from sspi_gui.model import edits
from sspi_gui.model.layout import LAYOUTS
from sspi_gui.model.talk import Stop
from sspi_gui.render.colours import DARK
from sspi_gui.ui.canvas.canvas import Canvas
from sspi_gui.ui.canvas.editor import Editor
from sspi_gui.ui.charts.tabs import ChartTabs
from sspi_gui.ui.desktop import key_names
from sspi_gui.ui.dialogs.gallery import Gallery
from sspi_gui.ui.dialogs.new_parameter import ask_for_parameter
from sspi_gui.ui.dialogs.properties import Properties
from sspi_gui.ui.file_controller import FileController
from sspi_gui.ui.help import Help
from sspi_gui.ui.menus import Command, plain_title
from sspi_gui.ui.panels.twin_bar import TwinBar
from sspi_gui.ui.policy_controller import PolicyController
from sspi_gui.ui.state.adversary_game import AdversaryGame
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.exact_answers import ExactAnswers
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.status import Status
from sspi_gui.ui.state.worker_link import WorkerLink
from sspi_gui.ui.talk.talk_controller import TalkController
from sspi_gui.ui.talk.talk_document import TalkDocument
from sspi_gui.ui.theme import current_theme

if TYPE_CHECKING:
    from sspi_gui.ui.dialogs.search import KeptResult

_Key = QKeySequence.StandardKey


def file_commands(
    files: FileController, document: Document, parent: QWidget, recover: Callable[[], None]
) -> list[Command]:
    """Opening and saving."""

    def generate() -> None:
        # networkx takes a third of a second to import, which the first frame should not wait for.
        from sspi_gui.ui.dialogs.new_graph import NewGraphDialog

        NewGraphDialog(document, parent).open()

    return [
        Command("&File", 0, "new", "&New", (_Key.New,), files.new),
        Command("&File", 0, "generate", "&Generate a graph…", ("Ctrl+G",), generate),
        Command("&File", 0, "examples", "&Examples…", ("Ctrl+E",), lambda: Gallery(parent, files.open).open()),
        Command("&File", 0, "open", "&Open…", (_Key.Open,), files.choose_and_open),
        Command("&File/Open &recent", 0, "recent", "", (), lambda: None),
        Command("&File", 0, "recover", "Re&cover unsaved work", (), recover),
        Command("&File", 1, "save", "&Save", (_Key.Save,), files.save),
        Command("&File", 1, "save-as", "Save &as…", ("Ctrl+Shift+S",), files.save_as),
        Command("&File/Export the gra&ph", 2, "graphml", "&GraphML…", (), partial(files.export_graph, ".graphml")),
        Command("&File/Export the gra&ph", 2, "csv", "&CSV…", (), partial(files.export_graph, ".csv")),
    ]


def export_commands(
    current_stop: Callable[[], Stop],
    document: Document,
    player: Player,
    talk: TalkDocument,
    status: Status,
    parent: QWidget,
) -> list[Command]:
    """Pictures of what is on the screen. Their modules are imported late: the first frame does not need them."""

    def export() -> None:
        from sspi_gui.ui.export.dialog import ExportDialog

        stop = current_stop()
        ExportDialog(document, status, parent, replace(stop, first=0, headline=""), stop.first, talk.talk).open()

    def copy() -> None:
        from sspi_gui.ui.export.clipboard import copy_picture

        copy_picture(replace(current_stop(), scenario=document.scenario), player.trace, player.position)
        status.show_status("The picture is on the clipboard.")

    return [
        Command("&File", 2, "export", "E&xport pictures or data…", ("Ctrl+Shift+E",), export),
        Command("&File", 2, "copy-picture", "Copy the p&icture", ("Ctrl+Shift+C",), copy),
        Command("&File", 9, "quit", "&Quit", ("Ctrl+Q",), parent.close),
    ]


def edit_commands(document: Document, canvas: Canvas, parent: QWidget) -> list[Command]:
    """Undo, the clipboard, and changes to the graph."""
    editor = canvas.editor
    ways = {"Left": (-1, 0), "Right": (1, 0), "Up": (0, -1), "Down": (0, 1)}
    moves = [
        Command(
            "&Edit/Mov&e",
            2,
            f"move-{way.lower()}",
            f"Move the selection {way.lower()}",
            (f"Alt+{way}",),
            partial(editor.nudge, *step),
        )
        for way, step in ways.items()
    ]

    def show_table() -> None:
        from sspi_gui.ui.dialogs.value_table import ValueTableDialog

        ValueTableDialog(document, parent).open()

    return [
        Command("&Edit", 0, "undo", "&Undo", (_Key.Undo,), document.history.undo),
        Command("&Edit", 0, "redo", "&Redo", ("Ctrl+Shift+Z", "Ctrl+Y"), document.history.redo),
        Command("&Edit", 1, "cut", "Cu&t", (_Key.Cut,), editor.cut),
        Command("&Edit", 1, "copy", "&Copy", (_Key.Copy,), editor.copy),
        Command("&Edit", 1, "paste", "&Paste", (_Key.Paste,), editor.paste),
        Command("&Edit", 1, "delete", "&Delete", ("Del", "Backspace"), editor.delete),
        Command("&Edit", 1, "select-all", "Select &all", (_Key.SelectAll,), editor.select_all),
        Command("&Edit", 2, "add", "Add a &vertex", ("Ins", "Ctrl+I"), editor.add_node),
        Command("&Edit", 2, "join", "&Join two vertices", ("Ctrl+J",), editor.join),
        Command("&Edit", 2, "rename", "Rena&me", ("F2",), partial(editor.open_field, "name")),
        Command("&Edit", 2, "swap", "S&wap buyers and items", (), editor.swap_sides),
        *moves,
        *(Command("&Edit/Arran&ge", 2, name, name, (), partial(editor.arrange, name)) for name in LAYOUTS),
        Command("&Edit", 2, "snap", "&Snap to grid", (), canvas.toggle_grid, lambda: canvas.snaps),
        Command("&Edit", 3, "table", "Ta&ble of values…", ("Ctrl+T",), show_table),
        Command("&Edit", 3, "properties", "Title, n&otes and seed…", (), lambda: Properties(document, parent).open()),
        Command("&Edit", 3, "unpin", "Unp&in all values", (), partial(document.edit, "Unpin", edits.unpin)),
    ]


def family_commands(document: Document, editor: Editor, parent: QWidget) -> list[Command]:
    """Copies and parameters."""
    add_parameter = partial(ask_for_parameter, document, parent)
    return [
        Command("Fa&mily", 0, "repeat", "&Repeat the selection…", ("Ctrl+R",), editor.copies.repeat),
        Command("Fa&mily", 0, "detach", "&Detach copies", (), editor.copies.detach),
        Command("Fa&mily", 1, "add-parameter", "&Add a parameter…", (), add_parameter),
        Command("Fa&mily/Remove a &parameter", 1, "remove-parameter", "", (), lambda: None),
    ]


def run_commands(document: Document, player: Player, game: AdversaryGame, exact: ExactAnswers) -> list[Command]:
    """Moving along the timeline, and leaving it for the means."""

    def is_average() -> bool:
        return player.mode == AVERAGE_MODE

    def toggle_average() -> None:
        game.leave()
        player.set_mode(ONLINE_MODE if is_average() else AverageMode(exact.has_computed))

    def on_one_draw(run: Callable[[], object]) -> Callable[[], None]:
        def command() -> None:
            if is_average():
                toggle_average()
            run()

        return command

    def new_draw() -> None:
        if game.round:
            game.start_round()
        else:
            document.edit("New draw", edits.next_draw)

    return [
        Command("&Run", 0, "play", "&Play or pause", ("Space",), on_one_draw(player.toggle)),
        Command("&Run", 0, "forward", "Step &forward", ("Right", "PgDown"), on_one_draw(player.forward)),
        Command("&Run", 0, "back", "Step &back", ("Left", "PgUp"), player.back),
        Command("&Run", 0, "start", "To the &start", ("Home",), player.to_start),
        Command("&Run", 0, "end", "To the &end", ("End",), player.to_end),
        Command("&Run", 1, "new-draw", "New &draw", ("Ctrl+D",), on_one_draw(new_draw)),
        Command("&Run", 2, "average", "On &average", ("Ctrl+5",), toggle_average, is_average),
    ]


def policy_commands(policies: PolicyController, status: Status) -> list[Command]:
    """The user's own policies, and changes to the paper's."""

    def what_if() -> None:
        if policies.can_hide_options:
            policies.toggle_price_options()
        else:
            status.show_error("This policy does not have the options “scale” and “sample_count”.")

    title = "&What if: scaled prices, more samples"
    return [
        Command("P&olicy", 0, "new-policy", "&New policy from a template…", (), policies.new_from_template),
        Command("P&olicy", 0, "open-policy", "&Open a policy of your own…", (), policies.choose_and_open),
        Command("P&olicy", 1, "what-if", title, (), what_if, lambda: policies.shows_price_options),
    ]


def adversary_commands(
    document: Document,
    game: AdversaryGame,
    worker: WorkerLink,
    status: Status,
    files: FileController,
    charts: ChartTabs,
) -> list[Command]:
    """Looking for bad orders and hard instances."""
    kept: KeptResult | None = None

    def find_worst_order() -> None:
        from sspi_gui.ui.dialogs.worst_order import WorstOrderDialog

        WorstOrderDialog(document, game, worker, charts.window()).open()

    def start_game() -> None:
        if document.scenario.elements:
            game.start_round()
        else:
            status.show_error("Nothing arrives yet: draw a graph first.")

    def search() -> None:
        from sspi_gui.ui.dialogs.search import SearchDialog

        dialog = SearchDialog(document, charts.window(), partial(files.replace_with, is_modified=True), kept)

        def keep() -> None:
            nonlocal kept
            kept = dialog.kept
            if kept and dialog.result() == dialog.DialogCode.Rejected:
                status.show_status(f"The instance with ratio {kept.found.ratio:.3f} is kept in Find a harder instance.")

        dialog.finished.connect(keep)
        dialog.open()

    return [
        Command("&Adversary", 0, "worst-order", "Find &worst order…", (), find_worst_order),
        Command("&Adversary", 0, "orders", "&Keep and compare orders", (), partial(charts.open, "Orders")),
        Command("&Adversary", 0, "worst-draws", "Worst &draws", (), partial(charts.open, "Worst draws")),
        Command("&Adversary", 0, "game", "&Be the adversary", (), start_game),
        Command("&Adversary", 1, "harder", "Find a &harder instance…", (), search),
    ]


def proof_commands(twin: TwinBar, charts: ChartTabs, editor: Editor) -> list[Command]:
    """The twin and the charts of the proof."""

    def chart(name: str, title: str, key: str, page: str) -> Command:
        return Command("&Proof", 0, name, title, (key,), partial(charts.toggle, page), lambda: charts.current == page)

    return [
        Command("&Proof", 0, "twin", "Offline &twin", ("Ctrl+1",), twin.toggle, lambda: twin.is_on),
        chart("safe", "&Safe edges", "Ctrl+2", "Safe edges"),
        chart("chain", "The proof’s &chain", "Ctrl+3", "Proof"),
        chart("lie", "Try to &lie", "Ctrl+4", "Try to lie"),
        Command("&Proof", 1, "flip", "&Flip the selection’s coin", ("Ctrl+F",), editor.flip_coins),
        Command("&Proof", 1, "freeze", "Free&ze as pairs", (), twin.freeze_as_pairs),
    ]


def talk_commands(talks: TalkController, files: FileController) -> list[Command]:
    """Giving and writing a talk."""
    return [
        Command("&Talk", 0, "present", "&Present", ("F5",), talks.present),
        Command("&Talk", 0, "restart", "Present &from the start", ("Ctrl+F5",), talks.present_from_start),
        Command("&Talk", 0, "present-scenario", "Present this sce&nario", ("Shift+F5",), talks.present_scenario),
        Command("&Talk", 1, "add-stop", "&Add this view to the talk", ("Ctrl+M",), talks.add_stop),
        Command("&Talk", 1, "edit-talk", "&Edit the talk…", ("Ctrl+L",), talks.edit),
        Command("&Talk", 1, "open-talk", "&Open a talk…", (), files.choose_and_open),
        Command("&Talk", 1, "save-talk", "&Save the talk", (), talks.store.save),
        Command("&Talk", 1, "close-talk", "&Close the talk", (), talks.close_talk),
        Command("&Talk", 2, "built-in-talk", "Open the &built-in talk", (), partial(files.open, BUILT_IN_TALK)),
    ]


def view_commands(canvas: Canvas, side: QWidget, toggle_theme: Callable[[], None]) -> list[Command]:
    """The zoom, the side panel and the theme."""
    return [
        Command("&View", 0, "zoom-in", "Zoom &in", ("Ctrl++", "Ctrl+="), partial(canvas.zoom, 1.25)),
        Command("&View", 0, "zoom-out", "Zoom &out", ("Ctrl+-",), partial(canvas.zoom, 0.8)),
        Command("&View", 0, "fit", "&Fit the graph", ("Ctrl+0",), canvas.fit),
        Command("&View", 1, "side", "Side &panel", ("F9",), lambda: side.setVisible(side.isHidden()), side.isVisible),
        Command("&View", 1, "dark", "&Dark theme", (), toggle_theme, lambda: current_theme() is DARK),
    ]


def help_commands(others: list[Command], talks: TalkController, parent: QWidget) -> list[Command]:
    """The help page, which lists the shortcuts of ``others`` and its own, and the tour."""

    def show_help() -> None:
        Help(parent, [(plain_title(each), key_names(*each.keys)) for each in (*others, *commands) if each.keys]).open()

    commands = [
        Command("&Help", 0, "help", "&Shortcuts and the paper", ("F1",), show_help),
        Command("&Help", 0, "tour", "Guided &tour", (), talks.tour),
    ]
    return commands
