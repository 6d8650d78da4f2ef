"""Keeps a dialog that the designer opened from replacing one layer's labels with another's unasked."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingException, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton

from ...messages.translation import tr
from ...parameters.definitions import INPUT, LABEL
from ...parameters.outputs import LAYERS
from ...writing.destinations import read_destination
from ...writing.places import place_of
from ..overlay.item import Overlay
from ..overlay.label_set import SET_NAME, LabelSet
from ..overlay.last_run import input_layer, labeled_layer, last_parameters
from ..read.lookup import find_layout, find_map


class SetChoice(QFrame):
    """Lets the set follow the layer that is chosen, and says so in a note."""

    def __init__(self, dialog: Any, opened: LabelSet) -> None:
        super().__init__()
        self._dialog, self._context = dialog, QgsProcessingContext()
        self._context.setProject(QgsProject.instance())
        self._name = opened.name
        """The set that the dialog was last pointed at."""
        self._left: dict[str, Any] = {}
        """While that is a new one, the name and the files of the set that it was pointed at before."""
        layer = input_layer(self._value(INPUT), self._context)
        self._layer_id = "" if layer is None else layer.id()

        self._text, self._button = QLabel(), QPushButton(tr("Replace them instead"))
        self._text.setTextFormat(Qt.TextFormat.PlainText)
        self._text.setWordWrap(True)
        self._button.setAutoDefault(False)
        self._button.clicked.connect(self._replace)
        row = QHBoxLayout(self)
        row.addWidget(self._text, 1)
        row.addWidget(self._button)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        dialog.add_note(self)
        self.hide()
        dialog.layer_chosen.connect(self._follow)
        for name in (SET_NAME, "LAYOUT", "MAP"):
            dialog.wrappers[name].widgetValueHasChanged.connect(self.hide)

    def _value(self, name: str) -> Any:
        return self._dialog.wrappers[name].parameterValue()

    def _follow(self, layer: QgsVectorLayer) -> None:
        if layer.id() == self._layer_id:
            return
        self._layer_id = layer.id()
        self.hide()
        try:
            main = find_map(
                find_layout(QgsProject.instance(), self._value("LAYOUT")), self._value("MAP") or ""
            )
        except QgsProcessingException:
            return
        if (self._value(SET_NAME) or "").strip() != self._name:
            # The user has named the set.
            return
        present = Overlay.of(main, self._name)
        own = [each for each in Overlay.all_over(main) if labeled_layer(each) is layer]
        if present in own:
            return
        if own:
            self._go_to(own[0].set_name, {**self._defaults(), **last_parameters(own[0])})
            self._say(tr("This layer has labels on the map already. The run replaces them."), False)
        elif present is not None and not _has_lost_its_layer(present):
            cleared, defaults = self._peculiar_to(present), self._defaults()
            self._left = {name: self._value(name) for name in cleared if name in LAYERS}
            self._left[SET_NAME] = self._name
            self._go_to(LabelSet.new_on(main, layer.name()).name, {name: defaults[name] for name in cleared})
            self._say_added()
        elif present is None and self._left:
            self._go_to(LabelSet.new_on(main, layer.name()).name, {})
            self._say_added()

    def _defaults(self) -> dict[str, Any]:
        wrappers = self._dialog.wrappers.items()
        kept = (INPUT, "LAYOUT", "MAP")
        return {
            name: each.parameterDefinition().defaultValue() for name, each in wrappers if name not in kept
        }

    def _peculiar_to(self, overlay: Overlay) -> list[str]:
        """The parameters that still name that set's files, or its layer's fields."""
        places = list(filter(None, map(place_of, overlay.layers().values())))
        last, found = overlay.recall("parameters"), []
        for name, wrapper in self._dialog.wrappers.items():
            definition, value = wrapper.parameterDefinition(), self._value(name)
            if definition.isDestination():
                destination = read_destination(name, value, self._context)
                if destination and destination.place and any(map(destination.place.collides, places)):
                    found.append(name)
            elif definition.type() == "expression" and name != LABEL and value and value == last.get(name):
                found.append(name)
        return found

    def _go_to(self, name: str, values: dict[str, Any]) -> None:
        self._name = name
        self._dialog.setParameters({**values, SET_NAME: name})

    def _say_added(self) -> None:
        said = tr(
            "The run adds the set “{name}”. The labels that the map has now stay, and make room for it."
        )
        self._say(said.format(name=self._name), True)

    def _say(self, text: str, can_replace: bool) -> None:
        self._text.setText(text)
        self._button.setVisible(can_replace)
        self.show()

    def _replace(self) -> None:
        self._go_to(self._left[SET_NAME], self._left)
        self.hide()


def _has_lost_its_layer(overlay: Overlay) -> bool:
    """Then the layer that is chosen takes its place."""
    return last_parameters(overlay)[INPUT] is None
