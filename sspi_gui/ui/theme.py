"""The program's current theme, and a theme as Qt wants it: a style sheet and a palette."""

import re
from functools import cache
from string import Template

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QWidget

from sspi_gui.files.resources import resource
from sspi_gui.render.colours import LIGHT, Theme


class ThemeNotifier(QObject):
    """Holds the current theme. Like Qt's own palette, there is one for the whole program."""

    changed = Signal()

    theme = LIGHT


@cache
def theme_notifier() -> ThemeNotifier:
    """The one notifier, whose signal tells widgets that draw themselves to draw again."""
    return ThemeNotifier()


def current_theme() -> Theme:
    """The colours that everything on the screen has now."""
    return theme_notifier().theme


def set_theme(theme: Theme) -> None:
    """Changes the current theme."""
    theme_notifier().theme = theme
    theme_notifier().changed.emit()


def style_window(window: QWidget) -> None:
    """Gives a top-level window the current theme."""
    window.setPalette(palette(current_theme()))
    window.setStyleSheet(style_sheet(current_theme()))


def style_sheet(theme: Theme) -> str:
    """The program's style sheet in a theme's colours."""
    return Template(resource("style.qss").read_text(encoding="utf-8")).substitute(theme)


def enlarged_style_sheet(scale: float, text_size: int) -> str:
    """The current style sheet with every length multiplied, for a panel that a hall must read."""
    sheet = f"QWidget {{ font-size: {text_size}px; }}\n{style_sheet(current_theme())}"
    sheet = re.sub(r"(\d+)px", lambda match: f"{int(int(match[1]) * scale)}px", sheet)
    # Qt drops a radius that is over half the size, as rounding could make it.
    return re.sub(r"radius: (\d+)px", lambda match: f"radius: {max(0, int(match[1]) - 2)}px", sheet)


def palette(theme: Theme) -> QPalette:
    """A palette for what the style sheet does not reach, such as file dialogs and check marks."""
    result = QPalette(QColor(theme["card"]), QColor(theme["page"]))
    role = QPalette.ColorRole
    for colour, roles in {
        "ink": (role.WindowText, role.Text, role.ButtonText),
        "card": (role.Base, role.HighlightedText),
        "page": (role.AlternateBase,),
        "select": (role.Highlight, role.Link, role.Accent),
        "muted": (role.PlaceholderText,),
    }.items():
        for each in roles:
            result.setColor(each, QColor(theme[colour]))
    return result
