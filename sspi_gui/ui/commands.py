"""The one table of actions. Menus, shortcuts, tooltips and the help page all come from it."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence

from sspi_gui.files.talk_file import BUILT_IN_TALK
from sspi_gui.model import edits
from sspi_gui.model.errors import InputError
from sspi_gui.model.layout import LAYOUTS
from sspi_gui.model.talk import VIEWS
from sspi_gui.ui.dialogs.help import Help
from sspi_gui.ui.dialogs.properties import Properties
from sspi_gui.ui.dialogs.value_table import ValueTableDialog
from sspi_gui.ui.dialogs.worst_order import WorstOrderDialog
from sspi_gui.ui.menus import Command, key_names, plain_title

if TYPE_CHECKING:
    from sspi_gui.ui.window import MainWindow

_Key = QKeySequence.StandardKey


def _new_draw(window: "MainWindow") -> None:
    if window.session.game.round:
        window.session.game.deal()
        return
    window.session.edit("New draw", edits.next_draw)


def _generate(window: "MainWindow") -> None:
    # networkx takes a third of a second to import, which the first frame should not wait for.
    from sspi_gui.ui.dialogs.new_graph import NewGraph

    NewGraph(window.session, window).open()


def _find_harder(window: "MainWindow") -> None:
    from sspi_gui.ui.dialogs.search import SearchDialog

    SearchDialog(window.session, window, partial(window.files.replace_with, is_work=True)).open()


def _game(window: "MainWindow") -> None:
    if window.session.scenario.elements:
        window.session.game.deal()
        window.order.strip.setFocus()
    else:
        window.session.show_error("Nothing arrives yet: draw a graph first.")


def _chart_command(name: str, title: str, key: str, page: str) -> Command:
    return Command(
        "&Proof", 0, name, title, (key,), lambda w: w.charts.toggle(page), lambda w: w.charts.current == page
    )


def _export(window: "MainWindow") -> None:
    from sspi_gui.ui.export.dialog import ExportDialog

    stop = window.talks.current_stop()
    ExportDialog(
        window.session, window, replace(stop, first=0, headline=""), stop.first, window.talks.document.talk
    ).open()


def _copy_picture(window: "MainWindow") -> None:
    from sspi_gui.ui.export.dialog import copy_picture

    stop = window.talks.current_stop()
    try:
        # A chart would have to be sampled first, which is the export dialog's job.
        view = stop.view if VIEWS[stop.view].panes else "stage"
        copy_picture(replace(stop, view=view, first=0, headline=""), window.session.player.position)
        window.session.show_status("The picture is on the clipboard.")
    except InputError as error:
        window.session.show_error(str(error))


def _help(window: "MainWindow") -> None:
    Help(window, [(plain_title(each), key_names(each)) for each in table() if each.keys]).open()


def _nudge_command(way: str, across: int, down: int) -> Command:
    keys = (f"Alt+{way}",)
    return Command(
        "&Edit/Mov&e",
        2,
        f"move-{way.lower()}",
        f"Move the selection {way.lower()}",
        keys,
        lambda w: w.canvas.editor.nudge(across, down),
    )


def _arrange(layout: str, window: "MainWindow") -> None:
    window.canvas.editor.arrange(layout)


def table() -> list[Command]:
    return [
        Command("&File", 0, "new", "&New", (_Key.New,), lambda w: w.files.new()),
        Command("&File", 0, "generate", "&Generate a graph…", ("Ctrl+G",), _generate),
        Command("&File", 0, "examples", "&Examples…", ("Ctrl+E",), lambda w: w.show_examples()),
        Command("&File", 0, "open", "&Open…", (_Key.Open,), lambda w: w.files.choose_and_open()),
        Command("&File/Open &recent", 0, "recent", "", (), lambda w: None),
        Command("&File", 0, "recover", "Re&cover unsaved work", (), lambda w: w.recover()),
        Command("&File", 1, "save", "&Save", (_Key.Save,), lambda w: w.files.save()),
        Command("&File", 1, "save-as", "Save &as…", ("Ctrl+Shift+S",), lambda w: w.files.save_as()),
        Command("&File", 2, "export", "E&xport pictures or data…", ("Ctrl+Shift+E",), _export),
        Command("&File", 2, "copy-picture", "Copy the p&icture", ("Ctrl+Shift+C",), _copy_picture),
        Command("&File/Export the gra&ph", 2, "graphml", "&GraphML…", (), lambda w: w.files.export_graph(".graphml")),
        Command("&File/Export the gra&ph", 2, "csv", "&CSV…", (), lambda w: w.files.export_graph(".csv")),
        Command("&File", 9, "quit", "&Quit", ("Ctrl+Q",), lambda w: w.close()),
        Command("&Edit", 0, "undo", "&Undo", (_Key.Undo,), lambda w: w.session.document.history.undo()),
        Command("&Edit", 0, "redo", "&Redo", ("Ctrl+Shift+Z", "Ctrl+Y"), lambda w: w.session.document.history.redo()),
        Command("&Edit", 1, "cut", "Cu&t", (_Key.Cut,), lambda w: w.canvas.editor.cut()),
        Command("&Edit", 1, "copy", "&Copy", (_Key.Copy,), lambda w: w.canvas.editor.copy()),
        Command("&Edit", 1, "paste", "&Paste", (_Key.Paste,), lambda w: w.canvas.editor.paste()),
        Command("&Edit", 1, "delete", "&Delete", ("Del", "Backspace"), lambda w: w.canvas.editor.delete()),
        Command("&Edit", 1, "select-all", "Select &all", (_Key.SelectAll,), lambda w: w.canvas.editor.select_all()),
        Command("&Edit", 2, "add", "Add a &vertex", ("Ins", "Ctrl+I"), lambda w: w.canvas.editor.add_node()),
        Command("&Edit", 2, "join", "&Join two vertices", ("Ctrl+J",), lambda w: w.canvas.editor.join()),
        Command("&Edit", 2, "rename", "Rena&me", ("F2",), lambda w: w.canvas.editor.type_in("name")),
        Command("&Edit", 2, "swap", "S&wap buyers and items", (), lambda w: w.canvas.editor.swap_sides()),
        *(_nudge_command(*way) for way in (("Left", -1, 0), ("Right", 1, 0), ("Up", 0, -1), ("Down", 0, 1))),
        *(Command("&Edit/Arran&ge", 2, name, name, (), partial(_arrange, name)) for name in LAYOUTS),
        Command("&Edit", 2, "snap", "&Snap to grid", (), lambda w: w.canvas.toggle_grid(), lambda w: w.canvas.snaps),
        Command("&Edit", 3, "table", "Ta&ble of values…", ("Ctrl+T",), lambda w: ValueTableDialog(w.session, w).open()),
        Command("&Edit", 3, "properties", "Title, n&otes and seed…", (), lambda w: Properties(w.session, w).open()),
        Command("&Edit", 3, "unpin", "Unp&in all values", (), lambda w: w.session.edit("Unpin", edits.unpin)),
        Command("&Run", 0, "play", "&Play or pause", ("Space",), lambda w: w.session.player.toggle()),
        Command("&Run", 0, "forward", "Step &forward", ("Right", "PgDown"), lambda w: w.session.player.forward()),
        Command("&Run", 0, "back", "Step &back", ("Left", "PgUp"), lambda w: w.session.player.back()),
        Command("&Run", 0, "start", "To the &start", ("Home",), lambda w: w.session.player.to_start()),
        Command("&Run", 0, "end", "To the &end", ("End",), lambda w: w.session.player.to_end()),
        Command("&Run", 1, "new-draw", "New &draw", ("Ctrl+D",), _new_draw),
        Command(
            "&Adversary", 0, "worst-order", "Find &worst order…", (), lambda w: WorstOrderDialog(w.session, w).open()
        ),
        Command("&Adversary", 0, "orders", "&Keep and compare orders", (), lambda w: w.charts.open("Orders")),
        Command("&Adversary", 0, "duel", "&Play the adversary: you choose who arrives next", (), _game),
        Command("&Adversary", 1, "harder", "Find a &harder instance…", (), _find_harder),
        Command("&Proof", 0, "twin", "Offline &twin", ("Ctrl+1",), lambda w: w.twin.toggle(), lambda w: w.twin.is_on),
        _chart_command("safe", "&Safe edges", "Ctrl+2", "Safe edges"),
        _chart_command("chain", "The proof’s &chain", "Ctrl+3", "Proof"),
        _chart_command("lie", "Try to &lie", "Ctrl+4", "Try to lie"),
        Command("&Proof", 1, "flip", "&Flip the selection’s coin", ("Ctrl+F",), lambda w: w.canvas.editor.flip_coins()),
        Command("&Proof", 1, "fix", "Fi&x these values", (), lambda w: w.twin.freeze_as_pairs()),
        Command("&Talk", 0, "present", "&Present", ("F5",), lambda w: w.talks.present()),
        Command("&Talk", 0, "restart", "Present &from the start", ("Ctrl+F5",), lambda w: w.talks.present_from_start()),
        Command(
            "&Talk",
            0,
            "present-scenario",
            "Present this sce&nario",
            ("Shift+F5",),
            lambda w: w.talks.present_scenario(),
        ),
        Command("&Talk", 1, "add-moment", "&Add this moment to the talk", ("Ctrl+M",), lambda w: w.talks.add_moment()),
        Command("&Talk", 1, "edit-talk", "&Edit the talk…", ("Ctrl+L",), lambda w: w.talks.edit()),
        Command("&Talk", 1, "open-talk", "&Open a talk…", (), lambda w: w.files.choose_and_open()),
        Command("&Talk", 1, "save-talk", "&Save the talk", (), lambda w: w.talks.store.save()),
        Command("&Talk", 1, "close-talk", "&Close the talk", (), lambda w: w.talks.close_talk()),
        Command("&Talk", 2, "built-in-talk", "Open the &built-in talk", (), lambda w: w.files.open(BUILT_IN_TALK)),
        Command("&View", 0, "zoom-in", "Zoom &in", ("Ctrl++", "Ctrl+="), lambda w: w.canvas.zoom(1.25)),
        Command("&View", 0, "zoom-out", "Zoom &out", ("Ctrl+-",), lambda w: w.canvas.zoom(0.8)),
        Command("&View", 0, "fit", "&Fit the graph", ("Ctrl+0",), lambda w: w.canvas.fit()),
        Command("&View", 1, "side", "Side &panel", ("F9",), lambda w: w.toggle_side(), lambda w: w.side.isVisible()),
        Command("&View", 1, "dark", "&Dark theme", (), lambda w: w.toggle_theme(), lambda w: w.is_dark),
        Command("&Help", 0, "help", "&Shortcuts and the paper", ("F1",), _help),
        Command("&Help", 0, "tour", "Guided &tour", (), lambda w: w.talks.tour()),
    ]
