"""Keeps the user's changes to a result's style, apart from what the new run was asked to change."""

from __future__ import annotations

import dataclasses
from typing import Any

from qgis.core import QgsLayoutItemMap, QgsPalLayerSettings, QgsRenderContext, QgsVectorLayer
from qgis.PyQt.QtGui import QColor

from ...parameters.outputs import BOXES, FRAME, LEADERS
from ...parameters.settings import Look
from ...writing.styles import add_leader_ends
from ..read.layer_font import layer_font
from .item import Overlay

_SYMBOL_CHOICES = {
    LEADERS: {"line_color", "line_width", "casing"},
    BOXES: {"line_color", "line_width", "outlined"},
    FRAME: {"line_color", "line_width"},
}
_FONT_CHOICES = {"font_family", "bold", "italic", "line_height"}


def as_plain(look: Look) -> dict[str, Any]:
    """A look as values that JSON can hold."""
    values = {field.name: getattr(look, field.name) for field in dataclasses.fields(look)}
    return {name: value.name() if isinstance(value, QColor) else value for name, value in values.items()}


def changed_choices(main: QgsLayoutItemMap, look: Look) -> set[str]:
    """The fields of the look that differ from those that the map's last run was asked for."""
    earlier = Overlay.of(main)
    before = earlier.recall("look") if earlier else None
    return {name for name, value in as_plain(look).items() if before is None or before.get(name) != value}


def as_restyled(main: QgsLayoutItemMap, look: Look, changed: set[str]) -> Look:
    """The look with the font and size that will print, which are those to measure the boxes for."""
    earlier = Overlay.of(main)
    boxes = earlier.layers().get(BOXES) if earlier else None
    if boxes is None:
        return look
    kept = ({"font_size"} - changed) | (set() if changed & _FONT_CHOICES else _FONT_CHOICES)
    font = layer_font(boxes, main)
    return dataclasses.replace(look, **{name: value for name, value in font.items() if name in kept})


def update_style(layer: QgsVectorLayer, output: str, fresh: QgsVectorLayer, changed: set[str]) -> None:
    """Take from a freshly styled layer those parts of the style whose parameters changed."""
    if changed & _SYMBOL_CHOICES.get(output, set()):
        layer.setRenderer(fresh.renderer().clone())
    if output == LEADERS and layer.renderer() is not None:
        for symbol in layer.renderer().symbols(QgsRenderContext()):
            add_leader_ends(symbol)
    labeling = layer.labeling()
    if output != BOXES or labeling is None:
        return
    wanted = fresh.labeling().settings().format()
    for rule in labeling.subProviders():
        settings = labeling.settings(rule)
        text = settings.format()
        if changed & _FONT_CHOICES:
            text.setFont(wanted.font())
            text.setNamedStyle(wanted.namedStyle())
            text.setLineHeight(wanted.lineHeight())
            if hasattr(text, "setForcedBold"):
                text.setForcedBold(wanted.forcedBold())
                text.setForcedItalic(wanted.forcedItalic())
        if "font_size" in changed:
            text.setSize(wanted.size())
            text.setSizeUnit(wanted.sizeUnit())
        if "text_color" in changed:
            text.setColor(wanted.color())
        settings.setFormat(text)
        labeling.setSettings(QgsPalLayerSettings(settings), rule)
