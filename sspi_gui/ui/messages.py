"""The system’s own small dialogs: messages, whose text is always plain, and the question where to write."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

_Button = QMessageBox.StandardButton


def show_message(parent: QWidget, title: str, text: str) -> None:
    box = _box(parent, title, text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def ask(parent: QWidget, text: str) -> QMessageBox.StandardButton:
    """Save, Discard or Cancel."""
    box = _box(parent, "Unsaved work", text)
    box.setStandardButtons(_Button.Save | _Button.Discard | _Button.Cancel)
    box.setDefaultButton(_Button.Save)
    box.exec()
    answer = box.standardButton(box.clickedButton())
    box.deleteLater()
    return answer


def confirm(parent: QWidget, title: str, text: str, verb: str, run: Callable[[], object]) -> QMessageBox:
    """Asks without blocking, and calls ``run`` only if the user presses the button that says ``verb``."""
    box = _box(parent, title, text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.addButton(verb, QMessageBox.ButtonRole.AcceptRole).clicked.connect(lambda: run())
    box.setDefaultButton(box.addButton(_Button.Cancel))
    box.open()
    return box


def choose_target(parent: QWidget, title: str, suggestion: Path, filters: str, suffix: str) -> Path | None:
    """Asks where to write. The dialog adds the suffix itself, so that it warns about the file it would replace."""
    dialog = QFileDialog(parent, title, str(suggestion), filters)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if chosen is None or chosen.exists():
        return chosen
    completed = _with_whole_suffix(chosen, suffix)
    return choose_target(parent, title, completed, filters, suffix) if completed.exists() else completed


def _with_whole_suffix(path: Path, suffix: str) -> Path:
    """Windows' own dialog adds only the “.json” of “.sspi.json”."""
    name = path.name.lower()
    if name.endswith(suffix) or not suffix.endswith(path.suffix.lower()):
        return path
    return path.with_name(path.stem + suffix)


def _box(parent: QWidget, title: str, text: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle(title)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setText(text)
    return box
