"""A theme as Qt wants it: a style sheet and a palette."""

from string import Template

from PySide6.QtGui import QColor, QPalette

from sspi_gui.files.resources import resource
from sspi_gui.render.colours import Theme


def style_sheet(theme: Theme) -> str:
    return Template(resource("style.qss").read_text(encoding="utf-8")).substitute(theme)


def palette(theme: Theme) -> QPalette:
    """For what the style sheet does not reach, such as file dialogs and check marks."""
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
