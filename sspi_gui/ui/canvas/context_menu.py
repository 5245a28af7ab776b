"""The menu of a right click on the stage."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QWidget

from sspi_gui.model.layout import LAYOUTS
from sspi_gui.model.scenario import Node, Scenario, is_copy
from sspi_gui.render.surface import Point
from sspi_gui.ui.canvas.editor import Editor
from sspi_gui.ui.widgets import add_item


def context_menu(parent: QWidget, editor: Editor, scenario: Scenario, point: Point) -> QMenu:
    """Builds the menu of what can be done to the selection or, if there is none, at ``point``."""
    menu = QMenu(parent)
    setting = scenario.setting
    selected = editor.selected
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    nodes = [each for each in selected if isinstance(each, Node)]
    if not selected:
        if setting.two_sided:
            buyer_noun, item_noun = ("column", "row") if setting.drawing == "matrix" else ("buyer", "item")
            add_item(menu, f"Add {buyer_noun} here", editor.add_node, point, "buyer")
            add_item(menu, f"Add {item_noun} here", editor.add_node, point, "item")
        else:
            add_item(menu, "Add vertex here", editor.add_node, point, None)
        add_item(menu, "Paste", editor.paste)
        add_item(menu, "Select all", editor.select_all)
        if scenario.nodes:
            add_item(menu, "Repeat everything…", editor.copies.repeat)
        if setting.drawing == "graph":
            layouts = menu.addMenu("Arrange")
            for layout in LAYOUTS:
                add_item(layouts, layout, editor.arrange, layout)
        return menu
    if len(selected) == 1:
        add_item(menu, "Rename", editor.open_field, "name")
    if {each.ref for each in scenario.elements} & {each.ref for each in selected}:
        add_item(menu, "Set distribution", editor.open_field, "value")
    if setting.has_budgets and any(node.side == "buyer" for node in nodes):
        add_item(menu, "Set budget", editor.open_field, "budget")
    if setting.drawing == "matrix" and len(nodes) < len(selected):
        add_item(menu, "Set coefficient", editor.open_field, "coefficient")
    if setting.two_sided and nodes:
        add_item(menu, "Swap sides, with all that is connected", editor.swap_sides)
    if setting.has_edges and len(nodes) == 2:
        add_item(menu, "Join", editor.join)
    menu.addSeparator()
    add_item(menu, "Repeat…", editor.copies.repeat)
    if any(map(is_copy, selected)):
        add_item(menu, "Detach copies", editor.copies.detach)
    menu.addSeparator()
    add_item(menu, "Cut", editor.cut)
    add_item(menu, "Copy", editor.copy)
    add_item(menu, "Delete", editor.delete)
    return menu
