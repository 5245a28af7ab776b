"""Makes a graph from one of the standard families."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QListWidget, QWidget

from sspi_gui.model.errors import InputError
from sspi_gui.model.generators import GENERATORS, generate, generate_family
from sspi_gui.model.numbers import counted
from sspi_gui.model.scenario import Scenario
from sspi_gui.ui.dialogs.dialog import Counter, Dialog, Preview
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.widgets import Dropdown, column, label, row

_SIZE_CHOICES = {False: "A graph of this size", True: "A family, with a slider for each size"}


class NewGraphDialog(Dialog):
    """The dialog that previews a family's graph at the chosen sizes, and puts it in place of the open one."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent, "Generate a graph")
        self._document = document
        self.families = QListWidget()
        self.families.setAccessibleName("Family of graphs")
        self.families.addItems(list(GENERATORS))
        self.families.setFixedWidth(190)
        self._sizes = [Counter(), Counter()]
        self._seed = Counter("seed", 0, 0, 99)
        self.size_choice = Dropdown("Fixed size or family", _SIZE_CHOICES.copy, self._set_is_family)
        self.size_choice.show_choice(False, _SIZE_CHOICES[False])
        self.preview = Preview()
        self._summary = label(role="hint", wrap=True)
        right = column(self.preview, *self._sizes, self._seed, self.size_choice, self._summary)
        right.setStretch(0, 1)
        self.fill(row(self.families, right, spacing=14), self.buttons("Replace the graph"))
        self.resize(660, 520)
        self._preview_timer = QTimer(self, singleShot=True, interval=30)
        self._preview_timer.timeout.connect(self._generate)
        for counter in (*self._sizes, self._seed):
            counter.changed.connect(self._preview_timer.start)
        self.families.currentTextChanged.connect(self._choose)
        self.families.setCurrentRow(1)

    def accept(self) -> None:
        if scenario := self._generate():
            self._document.edit("Generate graph", lambda _: scenario)
            self._document.rearranged.emit()
            super().accept()

    def _set_is_family(self, is_family: bool) -> None:
        self.size_choice.show_choice(is_family, _SIZE_CHOICES[is_family])
        self._generate()

    def _choose(self, name: str) -> None:
        self.size_choice.setVisible(bool(GENERATORS[name].rules))
        sizes = GENERATORS[name].sizes
        for position, counter in enumerate(self._sizes):
            counter.setVisible(position < len(sizes))
            if position < len(sizes):
                counter.reset(*sizes[position])
        self._generate()

    def _generate(self) -> Scenario | None:
        name = self.families.currentItem().text()
        scenario = None
        sizes = [counter.value for counter in self._sizes[: len(GENERATORS[name].sizes)]]
        build = generate_family if self.size_choice.current and GENERATORS[name].rules else generate
        try:
            scenario = build(name, sizes, self._seed.value, self._document.scenario)
            self._summary.setText(
                f"{counted(len(scenario.nodes), 'vertex', 'vertices')}, {counted(len(scenario.edges), 'edge')}"
            )
        except InputError as error:
            odd_cycle = "This graph has an odd cycle, and the open setting needs two sides."
            no_sides = "The open setting needs two sides, and this family has one kind of vertex."
            self._summary.setText(odd_cycle if error.culprits else no_sides)
        self.preview.show_scenario(scenario)
        self.confirm.setEnabled(scenario is not None)
        return scenario
