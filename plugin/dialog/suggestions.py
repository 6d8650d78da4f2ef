"""Fills the dialog in from the chosen layer, and leaves alone what the user has set."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from processing.tools.dataobjects import createContext
from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import QObject, pyqtSignal
from qgis.utils import iface

from ..parameters.definitions import INPUT, LABEL, PLACEMENT, USE_LAYER_FONT
from ..parameters.layer_defaults import FONT_PARAMETERS, is_blank, layer_look
from ..parameters.settings import MAP_THEN_MARGINS
from ..reading.labeling import own_text
from ..reading.saved_style import load_saved_labels
from ..reading.source import source_layer
from .frame import suggested_frame


class Suggestions(QObject):
    """Keeps track of which values are the plugin's and which the user's."""

    layer_chosen = pyqtSignal(object)

    def __init__(self, wrappers: Mapping[str, Any], parent: QObject) -> None:
        super().__init__(parent)
        self._wrappers, self._context = wrappers, createContext()
        self._layer_id = ""
        self._suggested: set[str] = set()
        self._chosen: set[str] = set()
        self._is_setting = False
        for name, wrapper in wrappers.items():
            wrapper.widgetValueHasChanged.connect(functools.partial(self._changed, name))

    def start(self) -> None:
        """Fill in a fresh dialog."""
        self._suggest()

    @contextmanager
    def giving(self, parameters: Mapping[str, Any]) -> Iterator[None]:
        """Wraps the setting of values from outside: by the history, a script or the layout designer."""
        given = {name for name, value in parameters.items() if not is_blank(value)}
        with self._setting():
            if {INPUT, LABEL} <= given:
                # This repeats a run, in which whatever is missing had its default.
                self._set({name: self._default(name) for name in self._suggested - {LABEL, "EXTENT"}})
                self._chosen |= self._wrappers.keys() - {"EXTENT"}
            yield
        self._chosen |= given
        if LABEL not in given and (INPUT in given or LABEL in parameters):
            self._chosen.discard(LABEL)
        self._suggest()

    def _changed(self, name: str, *_: Any) -> None:
        if self._is_setting:
            return
        if name == INPUT:
            layer = self._layer()
            if layer is not None and layer.id() != self._layer_id:
                self._chosen.discard(LABEL)
                self._suggest()
            return
        self._chosen.add(name)
        if name in FONT_PARAMETERS:
            # Else the layer's font would overrule the user's choice.
            self._chosen.add(USE_LAYER_FONT)
            self._set({USE_LAYER_FONT: False})

    def _suggest(self) -> None:
        layer = self._layer()
        values: dict[str, Any] = {PLACEMENT: MAP_THEN_MARGINS}
        if layer is not None:
            self._layer_id = layer.id()
            load_saved_labels(layer, self._context)
            values.update(layer_look(layer), LABEL=own_text(layer))
            if self._chosen & FONT_PARAMETERS.keys():
                values.pop(USE_LAYER_FONT, None)
            # Boxes that the user drew fit one frame only, which cannot be guessed.
            if iface is not None and "SLOTS" not in self._wrappers:
                values["EXTENT"] = suggested_frame(layer, iface.mapCanvas().mapSettings())
            self.layer_chosen.emit(layer)
        values = {**{name: self._default(name) for name in self._suggested}, **values}
        self._suggested = (values.keys() & self._wrappers.keys()) - self._chosen
        self._set({name: values[name] for name in self._suggested})

    def _layer(self) -> QgsVectorLayer | None:
        wrapper = self._wrappers[INPUT]
        return source_layer(wrapper.parameterDefinition(), {INPUT: wrapper.parameterValue()}, self._context)

    def _default(self, name: str) -> Any:
        return self._wrappers[name].parameterDefinition().defaultValue()

    def _set(self, values: Mapping[str, Any]) -> None:
        with self._setting():
            for name, value in values.items():
                self._wrappers[name].setParameterValue(value, self._context)

    @contextmanager
    def _setting(self) -> Iterator[None]:
        before, self._is_setting = self._is_setting, True
        try:
            yield
        finally:
            self._is_setting = before
