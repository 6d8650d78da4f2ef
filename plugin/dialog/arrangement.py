"""Moves the dialog's widgets into their groups."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qgis.core import QgsProcessingAlgorithm
from qgis.gui import QgsCollapsibleGroupBoxBasic
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QGroupBox, QVBoxLayout, QWidget

from ..messages.translation import tr
from ..parameters.definitions import INPUT, LABEL
from ..parameters.groups import grouped
from ..text.fonts import real_family


def arrange(algorithm: QgsProcessingAlgorithm, wrappers: Mapping[str, Any], note: QWidget) -> list[QGroupBox]:
    """Leave the main choices in view, with a note under the label text, and fold the others into groups."""
    page = wrappers[INPUT].wrappedWidget().parentWidget()
    column, old_boxes = page.layout(), [each for each in page.children() if isinstance(each, QGroupBox)]
    column.insertWidget(column.indexOf(wrappers[LABEL].wrappedWidget()) + 1, note)
    boxes = [
        _folded(title, [wrappers[each.name()] for each in members if each.name() in wrappers])
        for title, members in grouped(algorithm.parameterDefinitions()).items()
    ]
    for box in boxes:
        last = max(column.indexOf(each) for each in page.children() if isinstance(each, QWidget))
        column.insertWidget(last + 1, box)
    for box in old_boxes:
        box.hide()
    for wrapper in wrappers.values():
        _drop_optional_mark(wrapper)
    fonts = wrappers["FONT"].wrappedWidget()
    if isinstance(fonts, QComboBox) and not fonts.itemText(0):
        fonts.setItemText(0, tr("Default ({family})").format(family=real_family("")))
    return boxes


def _folded(title: str, wrappers: list[Any]) -> QGroupBox:
    box = QgsCollapsibleGroupBoxBasic(title)
    column = QVBoxLayout(box)
    for wrapper in wrappers:
        if wrapper.wrappedLabel() is not None:
            column.addWidget(wrapper.wrappedLabel())
        column.addWidget(wrapper.wrappedWidget())
    box.setCollapsed(True)
    return box


def _drop_optional_mark(wrapper: Any) -> None:
    """A parameter with a default is optional only for the sake of models that were saved without it."""
    definition, widget = wrapper.parameterDefinition(), wrapper.wrappedWidget()
    caption = widget if isinstance(widget, QCheckBox) else wrapper.wrappedLabel()
    if caption is not None and definition.defaultValue() is not None:
        caption.setText(definition.description())
