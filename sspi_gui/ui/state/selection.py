"""What is selected and what is pointed at, shared by all panes and panels."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from sspi_gui.model.scenario import Ref
from sspi_gui.ui.state.document import Document


class Selection(QObject):
    """The selected nodes and edges, and the one under the mouse.

    ``refs`` is the selection, and ``changed`` is emitted when it changes.
    ``hover`` is the one under the mouse, and ``hovered`` is emitted when it changes.
    """

    changed = Signal()
    hovered = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.refs: frozenset[Ref] = frozenset()
        self.hover: Ref | None = None
        document.opened.connect(self.clear)
        document.changed.connect(self._drop_deleted)

    def select(self, refs: Iterable[Ref]) -> None:
        """Replaces the selection. It leaves out what has been deleted, which an outdated chart may still offer."""
        chosen = frozenset(refs)
        self._set_refs(chosen & self._present() if chosen else chosen)

    def clear(self) -> None:
        """Selects nothing."""
        self.select(())

    def point_at(self, ref: Ref | None) -> None:
        """Sets the node or edge under the mouse, or None for neither."""
        if ref != self.hover:
            self.hover = ref
            self.hovered.emit()

    def _drop_deleted(self) -> None:
        if self.refs or self.hover:
            present = self._present()
            self._set_refs(self.refs & present)
            self.point_at(self.hover if self.hover in present else None)

    def _set_refs(self, refs: frozenset[Ref]) -> None:
        if refs != self.refs:
            self.refs = refs
            self.changed.emit()

    def _present(self) -> set[Ref]:
        scenario = self._document.scenario
        return {each.ref for each in scenario.nodes + scenario.edges}
