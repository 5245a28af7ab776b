"""Repeats the selected part of a drawing."""

from collections.abc import Collection
from functools import partial
from typing import get_args

from PySide6.QtWidgets import QGridLayout, QScrollArea, QWidget

from sspi_gui.model.errors import InputError
from sspi_gui.model.family_edits import with_own_rules
from sspi_gui.model.family_layout import Shape
from sspi_gui.model.numbers import counted
from sspi_gui.model.parameters import missing_parameters, with_parameters
from sspi_gui.model.repetition import Join, part_to_repeat, repeated, ways_in_part
from sspi_gui.model.scenario import Ref, Scenario
from sspi_gui.model.validation import validated
from sspi_gui.ui.dialogs.dialog import Dialog, Preview
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.widgets import Dropdown, Hint, column, flag, label, line_field, row

_FORM_WIDTH = 290
_SHAPES: dict[Shape | None, str] = {None: "automatic", **{shape: shape.lower() for shape in get_args(Shape)}}


class RepeatDialog(Dialog):
    """Asks how many copies to make and how to join them, and previews the result.

    A name in the number of copies becomes a parameter, if it is none yet.
    """

    def __init__(self, document: Document, refs: Collection[Ref], parent: QWidget) -> None:
        super().__init__(parent, "Repeat")
        self._document = document
        self._scenario = scenario = document.settled
        self._part = part_to_repeat(scenario, refs)
        self._joins: dict[int, Join] = {}
        self._shape: Shape | None = None
        rules = with_own_rules(scenario).rules
        self.times = line_field("Number of copies", "m" if any(rules[at].repeat for at in self._part) else "n")
        self.times.textChanged.connect(self._preview)
        self.shape = Dropdown("Layout of the copies", lambda: _SHAPES, self._set_shape)
        self.shape.show_choice(None, _SHAPES[None])
        fields: list[tuple[str, QWidget]] = [("Number of copies", self.times)]
        self.joins: dict[int, Dropdown[Join | None]] = {}
        for number, ways in ways_in_part(scenario, self._part).items():
            rule = rules[number]
            choices: dict[Join | None, str] = {None: "not joined"} if rule.kind == "node" else {}
            choices |= {way: str(way) for way in ways}
            name = f"Copies of {rule.name}" if rule.kind == "node" else "Join {} to {}".format(*rule.ends)
            self.joins[number] = Dropdown(name, choices.copy, partial(self._set_join, number))
            self.joins[number].show_choice(*next(iter(choices.items())))
            fields.append((name, self.joins[number]))
        if scenario.setting.drawing == "graph":
            fields.append(("Layout", self.shape))
        self.preview = Preview()
        self.summary = label(role="hint", wrap=True)
        right = column(self.preview, self.summary)
        right.setStretch(0, 1)
        self.fill(row(_form(fields), right, spacing=14), self.buttons("Repeat"))
        self.resize(700, 420)
        self.times.selectAll()
        self.times.setFocus()
        self._preview()

    def accept(self) -> None:
        result = self._preview()
        if result and self._document.edit("Repeat", lambda _: result):
            self._document.rearranged.emit()
            super().accept()

    def _set_join(self, number: int, way: Join | None) -> None:
        self._joins.pop(number, None)
        if way:
            self._joins[number] = way
        self.joins[number].show_choice(way, way or "not joined")
        self._preview()

    def _set_shape(self, shape: Shape | None) -> None:
        self._shape = shape
        self.shape.show_choice(shape, _SHAPES[shape])
        self._preview()

    def _preview(self) -> Scenario | None:
        edit = partial(repeated, part=self._part, times=self.times.text(), joins=self._joins, shape=self._shape)
        missing = missing_parameters(self._scenario, edit)
        result = None
        try:
            result = validated(edit(with_parameters(self._scenario, missing)))
            text = f"{counted(len(result.nodes), 'vertex', 'vertices')}, {counted(len(result.edges), 'edge')}."
            text += "".join(f" {name} becomes a slider, and starts at {value}." for name, value in missing.items())
            self.preview.show_scenario(result)
        except InputError as error:
            text = str(error)
        self.summary.setText(text)
        flag(self.summary, "role", "hint" if result else "problem")
        self.confirm.setEnabled(result is not None)
        return result


def _form(fields: list[tuple[str, QWidget]]) -> QScrollArea:
    """The fields with their names, in a column that scrolls if a large part has many."""
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 4, 0)
    for line, (name, field) in enumerate(fields):
        field.setFixedWidth(140)
        grid.addWidget(Hint(name, role=""), line, 0)
        grid.addWidget(field, line, 1)
    grid.setRowStretch(len(fields), 1)
    page = QWidget()
    page.setObjectName("plain")
    page.setLayout(grid)
    area = QScrollArea(widgetResizable=True)
    area.setAccessibleName("How to repeat")
    area.setWidget(page)
    area.setFixedWidth(_FORM_WIDTH)
    return area
