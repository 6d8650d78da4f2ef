"""Keeps the user's changes to a result's style, apart from what the new run was asked to change."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import Any

from qgis.core import QgsPalLayerSettings, QgsVectorLayer
from qgis.PyQt.QtGui import QColor

from ..outputs import BOXES, FRAME, LEADERS
from ..settings import Look

_SYMBOL_CHOICES = {
    LEADERS: {"line_color", "line_width", "casing"},
    BOXES: {"line_color", "line_width", "outlined"},
    FRAME: {"line_color", "line_width"},
}
FONT_CHOICES = {"font_family", "bold", "italic", "line_height"}


def as_plain(look: Look) -> dict[str, Any]:
    """A look as values that JSON can hold."""
    values = {field.name: getattr(look, field.name) for field in dataclasses.fields(look)}
    return {name: value.name() if isinstance(value, QColor) else value for name, value in values.items()}


def changed_choices(before: Mapping[str, Any] | None, look: Look) -> set[str]:
    """The fields of the look that differ from those of the run before."""
    return {name for name, value in as_plain(look).items() if before is None or before.get(name) != value}


def update_style(layer: QgsVectorLayer, output: str, fresh: QgsVectorLayer, changed: set[str]) -> None:
    """Take from a freshly styled layer those parts of the style whose parameters changed."""
    if changed & _SYMBOL_CHOICES.get(output, set()):
        layer.setRenderer(fresh.renderer().clone())
    labeling = layer.labeling()
    if output != BOXES or labeling is None:
        return
    wanted = fresh.labeling().settings().format()
    for rule in labeling.subProviders():
        settings = labeling.settings(rule)
        text = settings.format()
        if changed & FONT_CHOICES:
            text.setFont(wanted.font())
            text.setNamedStyle(wanted.namedStyle())
            text.setLineHeight(wanted.lineHeight())
            if hasattr(text, "setForcedBold"):
                text.setForcedBold(wanted.forcedBold())
                text.setForcedItalic(wanted.forcedItalic())
        if "text_color" in changed:
            text.setColor(wanted.color())
        settings.setFormat(text)
        labeling.setSettings(QgsPalLayerSettings(settings), rule)
