"""The editing commands on the selection, for the menu bar and the context menu alike."""

from dataclasses import replace
from functools import partial, reduce

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication

from sspi_gui.files.scenario_file import scenario_from_json, scenario_text
from sspi_gui.files.strict_json import parse_json
from sspi_gui.model import cells, graph_edits
from sspi_gui.model.edits import move_nodes
from sspi_gui.model.errors import InputError
from sspi_gui.model.layout import arranged, placed
from sspi_gui.model.pins import flip_coin
from sspi_gui.model.rule import Side
from sspi_gui.model.rule_updates import with_updated_rules
from sspi_gui.model.scenario import Element, Node, Ref, is_copy
from sspi_gui.render.surface import Point
from sspi_gui.ui.canvas.copy_editor import CopyEditor
from sspi_gui.ui.canvas.inline_field import InlineField
from sspi_gui.ui.canvas.stage_view import StageView
from sspi_gui.ui.dialogs.new_parameter import apply_typed


class Editor(QObject):
    """The commands that edit the graph on one stage. Each edit is one undo step."""

    def __init__(self, view: StageView) -> None:
        super().__init__(view)
        self._view = view
        self._document = view.document
        self._status = view.status
        self._selection = view.selection
        self.field = InlineField(view)
        self.copies = CopyEditor(view)

    @property
    def selected(self) -> list[Element]:
        """The selected vertices and then the selected edges, in file order."""
        scenario = self._document.scenario
        return [each for each in scenario.nodes + scenario.edges if each.ref in self._selection.refs]

    def add_node(self, point: Point | None = None, side: Side | None = None) -> None:
        """Adds a vertex and selects it. Without a ``point`` of a pane, it goes where there is most room."""
        geometry = self._view.stage.geometry
        point = point or geometry.free_spot()
        x, y = self._view.settle(geometry.to_plane(point))
        side = side or geometry.side_at(point)
        if self._document.edit("Add vertex", lambda scenario: graph_edits.add_node(scenario, x, y, side)):
            self._selection.select([self._document.scenario.nodes[-1].ref])

    def join(self) -> None:
        """Adds an edge between the two selected vertices."""
        nodes = [each.id for each in self.selected if each.ref.kind == "node"]
        if not self._document.scenario.setting.has_edges:
            self._status.show_error("Single choice has no edges.")
        elif len(nodes) != 2:
            self._status.show_error("Select two vertices to join: hold Shift for the second.")
        else:
            self.copies.add_edge(*nodes)

    def nudge(self, across: int, down: int) -> None:
        """Moves the selected vertices by one line of the grid."""
        view = self._view
        nodes = [each for each in self.selected if isinstance(each, Node)]
        if not (nodes and view.stage.geometry.is_movable):
            self._status.show_error("Select a vertex of a graph to move it.")
            return
        places = {}
        for node in nodes:
            x = (node.x or 0) + across * view.grid_step
            y = (node.y or 0) + down * view.grid_step
            places[node.id] = view.settle((x, y))
        self._document.edit("Move", partial(move_nodes, places=places))

    def delete(self) -> None:
        """Removes the selection, and the edges at its vertices."""
        self._document.edit("Delete", partial(graph_edits.delete, refs=self._selection.refs))

    def select_all(self) -> None:
        """Selects every vertex and, if the setting has edges, every edge."""
        scenario = self._document.scenario
        edges = scenario.edges if scenario.setting.has_edges else ()
        self._selection.select(each.ref for each in scenario.nodes + edges)

    def copy(self) -> None:
        """Puts the selection on the clipboard, as the text of a scenario file."""
        if self._selection.refs:
            scenario = self._document.scenario
            part = graph_edits.extract(scenario, self._selection.refs)
            # Expressions go along, with the parameters that they may need.
            has_budgets = any(node.budget_quantity for node in part.nodes)
            if has_budgets or any(each.distribution.written for each in part.nodes + part.edges):
                part = with_updated_rules(replace(part, parameters=scenario.parameters))
            QGuiApplication.clipboard().setText(scenario_text(part))

    def cut(self) -> None:
        """Copies the selection to the clipboard and deletes it."""
        self.copy()
        self.delete()

    def paste(self) -> None:
        """Adds the graph on the clipboard, shifted so that no vertex lands on another, and selects it."""
        try:
            part = placed(scenario_from_json(parse_json(QGuiApplication.clipboard().text())))
        except InputError:
            self._status.show_error(
                "The clipboard holds no graph. Values from a spreadsheet go into Edit ▸ Table of values."
            )
            return
        before = self._document.scenario
        shift = 0.0
        occupied = {(node.x, node.y) for node in before.nodes}
        while any(((node.x or 0) + shift, (node.y or 0) + shift) in occupied for node in part.nodes):
            if shift == 0:
                shift = 2 * self._view.grid_step
            else:
                shift *= 2
        if self._document.edit("Paste", partial(graph_edits.paste, part=part, shift=shift)):
            after = self._document.scenario
            added = after.nodes[len(before.nodes) :] + after.edges[len(before.edges) :]
            self._selection.select(each.ref for each in added)
            self._view.ensure_visible()

    def swap_sides(self) -> None:
        """Swaps buyers and items in the components of the selected vertices, or in all if there are none."""
        if not self._document.scenario.setting.two_sided:
            self._status.show_error("This setting has no buyers and items.")
            return
        names = [ref.id for ref in self._selection.refs if ref.kind == "node"]
        if not names:
            names = [node.id for node in self._document.scenario.nodes]
        self._document.edit("Swap sides", partial(graph_edits.swap_sides, names=names))

    def flip_coins(self) -> None:
        """Swaps the sample and the reward of each selected element."""
        chosen = [each for each in self._document.scenario.elements if each.ref in self._selection.refs]
        if chosen:
            self._document.edit("Flip coin", lambda scenario: reduce(flip_coin, chosen, scenario))
        else:
            self._status.show_error(f"Select the {self._document.scenario.setting.element_noun} whose coin to flip.")

    def arrange(self, layout: str) -> None:
        """Places all vertices by one of ``LAYOUTS``."""
        if self._document.edit("Arrange", partial(arranged, layout=layout)):
            self._document.rearranged.emit()

    def open_field(self, column: str) -> None:
        """Opens a field on the selection for one column of the table, such as its name or its budget."""
        owners = [each for each in self.selected if column in cells.columns(self._document.scenario, each.ref.kind)]
        if not owners or (column == "name" and len(owners) > 1):
            self._status.show_error("Select one vertex or edge first.")
            return

        def apply(text: str) -> None:
            texts = {(each.ref, column): text for each in owners}
            edit = partial(cells.set_cells, cells=texts)
            apply_typed(self._document, self._view, f"Change {column}", edit, self._document.refused.emit)
            if column == "name" and not is_copy(owners[0]):
                self._selection.select([Ref(owners[0].ref.kind, " ".join(text.split()))])

        self.field.open(
            self._view.point_of(owners[0].ref),
            column,
            cells.cell_text(self._document.scenario, owners[0], column),
            apply,
        )
