"""The sliders of a family's parameters."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QGridLayout, QMenu, QWidget

from sspi_gui.model.edits import Edit
from sspi_gui.model.errors import InputError
from sspi_gui.model.expansion import values_for
from sspi_gui.model.family_edits import remove_parameter, set_parameters
from sspi_gui.model.formula import Rational
from sspi_gui.model.formula_text import number_text, parameter_label
from sspi_gui.model.parameters import slider_stops, value_label
from sspi_gui.ui.dialogs.new_parameter import ask_for_parameter
from sspi_gui.ui.panels.edit_slider import EditSlider
from sspi_gui.ui.panels.number_field import NumberField
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.widgets import add_item, button, label, row

_SLIDERS_IN_A_ROW = 3
_MAX_NAME_WIDTH = 90
_SLIDER_WIDTHS = (60, 130)
_FIELD_WIDTH = 62
# A talk's sliders are this much larger than the window's, on a 1080p screen.
_HALL_SCALE = 2.4


class ParameterSlider(QWidget):
    """One parameter's name, slider and value. A drag previews as it goes, and is one undo step."""

    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        self._document = document
        self._name = name
        self._stops: list[Rational] = []
        self._label = label(parameter_label(name), "title")
        self.slider = EditSlider(document, self._slide)
        self.slider.setAccessibleName(name)
        self.slider.setPageStep(1)
        self.slider.undo_label = f"Change {parameter_label(name)}"
        self.slider.finished.connect(self._on_finished)
        self.field = NumberField(lambda text: document.edit(self.slider.undo_label, self._edit(text)))
        self.field.setAccessibleName(f"Value of {name}")
        self.setLayout(row(self._label, self.slider, self.field, spacing=6))

    def set_scale(self, scale: float) -> None:
        """Sets the widths of the parts. The style sheet sets the lettering."""
        self._label.setMaximumWidth(round(_MAX_NAME_WIDTH * scale))
        self.slider.setMinimumWidth(round(_SLIDER_WIDTHS[0] * scale))
        self.slider.setMaximumWidth(round(_SLIDER_WIDTHS[1] * scale))
        self.slider.preferred_width = self.slider.maximumWidth()
        self.field.setFixedWidth(round(_FIELD_WIDTH * scale))

    def show_value(self) -> None:
        """Shows the document's value, without making an edit."""
        scenario = self._document.scenario
        self.field.show_text(value_label(dict(scenario.parameters)[self._name]))
        if not self.slider.isSliderDown():
            self._stops = slider_stops(scenario, self._name)
            self.slider.show_notch(self._stops.index(values_for(scenario)[self._name]), len(self._stops) - 1)

    def _edit(self, text: str) -> Edit:
        return partial(set_parameters, numbers={self._name: text})

    def _slide(self, notch: int) -> None:
        try:
            self._document.preview(self._edit(number_text(self._stops[notch])))
        except InputError as error:
            self._document.refused.emit(error)

    def _on_finished(self) -> None:
        if self._name in dict(self._document.scenario.parameters):
            # The handle returns from a value that was refused.
            self.show_value()


class ParameterBar(QWidget):
    """A slider for each parameter. It is hidden if there is none.

    In a talk, parameters can be neither added nor removed, and the sliders leave the keys to the clicker.
    """

    def __init__(self, document: Document, parent: QWidget, *, is_in_talk: bool = False) -> None:
        super().__init__(parent)
        self._document = document
        self._is_in_talk = is_in_talk
        self._scale = 1.0
        self.sliders: dict[str, ParameterSlider] = {}
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(10)
        self._grid.setVerticalSpacing(0)
        self.add = button("+ add", lambda: ask_for_parameter(document, self), "Add a parameter", "tab")
        layout = row(spacing=0)
        layout.addLayout(self._grid)
        layout.addWidget(self.add)
        self.setLayout(layout)
        self.add.setHidden(is_in_talk)
        document.changed.connect(self._on_changed)
        self._on_changed()

    def set_hall_size(self, unit: float) -> None:
        """Makes the sliders large enough for a hall. ``unit`` is the slide's scale."""
        self._scale = scale = _HALL_SCALE * unit
        groove = 2 * round(2 * scale)
        overhang = round(6 * scale)
        border = round(2 * scale)
        handle = groove + 2 * overhang
        self.setStyleSheet(
            f"QLabel, QLabel[role='title'], QLineEdit {{ font-size: {round(16 * scale)}px; }}"
            f"QSlider {{ min-height: {handle + 4}px; }}"
            f"QSlider::groove:horizontal {{ height: {groove}px; }}"
            f"QSlider::handle:horizontal {{ width: {handle - 2 * border}px; margin: -{overhang}px 0;"
            f" border-width: {border}px; border-radius: {handle // 2}px; }}"
        )
        for slider in self.sliders.values():
            slider.set_scale(scale)
            slider.ensurePolished()
            slider.updateGeometry()
        # The talk asks for the new size at once, before Qt would drop the old one.
        self._grid.invalidate()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if not self._is_in_talk:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            self.fill_removal_menu(menu, "Remove ")
            menu.popup(event.globalPos())

    def fill_removal_menu(self, menu: QMenu, prefix: str = "") -> None:
        """Gives the menu an item for each parameter, which removes it."""
        menu.clear()
        for name in self.sliders:
            edit = partial(remove_parameter, name=name)
            add_item(menu, prefix + parameter_label(name), self._document.edit, "Remove parameter", edit)
        if not self.sliders:
            menu.addAction("There is no parameter").setEnabled(False)

    def _on_changed(self) -> None:
        names = [name for name, _ in self._document.scenario.parameters]
        if names != list(self.sliders):
            self._make_sliders(names)
        for slider in self.sliders.values():
            slider.show_value()
        self.setVisible(bool(names))

    def _make_sliders(self, names: list[str]) -> None:
        for slider in self.sliders.values():
            self._grid.removeWidget(slider)
            slider.slider.blockSignals(True)
            slider.hide()
            slider.deleteLater()
        self.sliders = {name: ParameterSlider(self._document, name) for name in names}
        for position, slider in enumerate(self.sliders.values()):
            slider.set_scale(self._scale)
            if self._is_in_talk:
                slider.slider.setFocusPolicy(Qt.FocusPolicy.NoFocus)
                slider.field.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
            self._grid.addWidget(slider, *divmod(position, _SLIDERS_IN_A_ROW))
            slider.show()
