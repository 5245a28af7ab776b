"""The editing commands that make, join and detach copies."""

from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtWidgets import QMenu

from sspi_gui.model import repetition
from sspi_gui.model.edits import Edit
from sspi_gui.model.family_edits import detach
from sspi_gui.model.graph_edits import add_edge, add_edge_to_new_node
from sspi_gui.model.scenario import Node, Ref, display_name, is_copy
from sspi_gui.model.validation import edge_error
from sspi_gui.render.surface import Point
from sspi_gui.ui.canvas.stage_view import StageView
from sspi_gui.ui.dialogs.repeat import RepeatDialog
from sspi_gui.ui.widgets import add_item


class CopyEditor(QObject):
    """Repeats and detaches the selection, and asks how an edge drawn at a copy is to be repeated."""

    def __init__(self, view: StageView) -> None:
        super().__init__(view)
        self._view = view
        self._document = view.document

    def repeat(self) -> None:
        """Opens the dialog that repeats the selection or, if there is none, the whole drawing."""
        # What only a gesture's preview holds is then no longer selected.
        self._document.cancel()
        scenario = self._document.settled
        refs = self._view.selection.refs or {node.ref for node in scenario.nodes}
        if scenario.nodes:
            dialog = RepeatDialog(self._document, refs, self._view.window())
            dialog.accepted.connect(self._select_last_rule)
            dialog.open()
        else:
            self._view.status.show_error("There is nothing to repeat yet: draw one copy first.")

    def detach(self) -> None:
        """Turns the selected copies, and the others of their rules, into plain vertices and edges."""
        scenario = self._document.settled
        refs = self._view.selection.refs
        if any(is_copy(each) and each.ref in refs for each in scenario.nodes + scenario.edges):
            self._document.edit("Detach copies", partial(detach, refs=refs))
        else:
            self._view.status.show_error("Select a copy to detach.")

    def add_edge(self, first: str, second: str) -> bool:
        """Adds an edge between two vertices, or asks how if one is a copy. Returns whether it is there already."""
        scenario = self._document.settled
        nodes = {node.id: node for node in scenario.nodes}
        single = partial(add_edge, first=first, second=second)
        ways = repetition.ways_to_join(scenario, first, second)
        if not ways or edge_error(scenario.setting, nodes[first], nodes[second]):
            return self._add(single)
        edits: dict[str, Edit] = {}
        for way in ways:
            text = f"Join the copies {way}" if is_copy(nodes[first]) and is_copy(nodes[second]) else "Join every copy"
            edits[text] = partial(repetition.joined, first=first, second=second, way=way)
        edits[f"Join only {display_name(nodes[first])} and {display_name(nodes[second])}"] = single
        self._ask(self._view.point_of(Ref("node", second)), edits)
        return False

    def add_edge_to(self, source: Node, place: Point) -> None:
        """Adds an edge to a new vertex at a place in the plane, or asks how if the source is a copy."""
        x, y = place
        single = partial(add_edge_to_new_node, name=source.id, x=x, y=y)
        if not is_copy(source):
            self._add(single)
            return
        edits: dict[str, Edit] = {
            "A new vertex for each copy": partial(repetition.with_pendants, name=source.id, x=x, y=y),
            "One new vertex, joined to every copy": partial(repetition.with_hub, name=source.id, x=x, y=y),
            f"One new vertex, joined only to {display_name(source)}": single,
        }
        self._ask(self._view.point_of(source.ref), edits)

    def _select_last_rule(self) -> None:
        """Selects the first copy of the last rule. Edges that join copies come last, and still lack a value."""
        copies = [each for each in self._document.scenario.elements if each.origin and is_copy(each)]
        if copies:
            self._view.selection.select([max(copies, key=lambda each: each.origin.rule if each.origin else 0).ref])

    def _ask(self, point: Point, edits: dict[str, Edit]) -> None:
        menu = QMenu(self._view)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for text, edit in edits.items():
            add_item(menu, text, self._add, edit)
        menu.setActiveAction(menu.actions()[0])
        menu.popup(self._view.mapToGlobal(QPoint(round(point[0]), round(point[1]))))

    def _add(self, edit: Edit) -> bool:
        """Makes an edit that adds edges, and selects the first."""
        before = len(self._document.settled.edges)
        is_made = self._document.edit("Add edge", edit)
        if added := self._document.scenario.edges[before:]:
            self._view.selection.select([added[0].ref])
        return is_made
