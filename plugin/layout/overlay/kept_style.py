"""Keeps the user's changes to a result's style, apart from what the new run was asked to change."""

from __future__ import annotations

import dataclasses
from typing import Any

from qgis.core import (
    QgsAbstractVectorLayerLabeling,
    QgsLayoutItemMap,
    QgsPalLayerSettings,
    QgsProcessingFeedback,
    QgsRenderContext,
    QgsSimpleLineSymbolLayer,
    QgsTextFormat,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor

from ...messages.text_style import unmeasured_warning
from ...parameters.outputs import BOXES, FRAME, LEADERS
from ...parameters.settings import Look, Settings, Typeface
from ...text.formats import capitals, halo, read_font, spacing
from ...writing.detail_style import names_only
from ...writing.rich_style import fit_rich_style
from ...writing.styles import add_leader_ends
from ...writing.text_style import HALO_COLORS, TEXT, TEXT_FIELD, set_spacing, text_settings
from ..read.drawn import map_settings
from .label_set import LabelSet
from .result_layers import own_layers

_SYMBOL_CHOICES = {
    LEADERS: {"line_color", "line_width", "casing"},
    BOXES: {"line_color", "line_width", "outlined"},
    FRAME: {"line_color", "line_width"},
}
_FONT_CHOICES = {"font_family", "bold", "italic", "line_height", "typeface"}


def as_plain(look: Look) -> dict[str, Any]:
    """A look as values that JSON can hold."""
    return {field.name: _plain(getattr(look, field.name)) for field in dataclasses.fields(look)}


def _plain(value: Any) -> Any:
    if isinstance(value, Typeface):
        # Qt 5 and 6 count weights differently, and the style says as much.
        return [value.style, value.stretch, value.capitals_code, value.letter_spacing, value.word_spacing]
    return value.name() if isinstance(value, QColor) else value


def changed_choices(label_set: LabelSet, settings: Settings) -> set[str]:
    """The fields of the look that differ from those that the set's last run was asked for."""
    main, earlier, now = label_set.main, label_set.overlay, as_plain(settings.look)
    if earlier is None or earlier.recall("look") is None:
        return set(now)
    # An earlier version knew fewer fields, and drew no halo.
    before = {**now, "halo": 0.0, "halo_color": None, **earlier.recall("look")}
    changed = {name for name, value in now.items() if before[name] != value}
    if not settings.halo_given and _has_other_halo(main, earlier.layers().get(BOXES), before["halo"]):
        changed.discard("halo")
    return changed


def _has_other_halo(main: QgsLayoutItemMap, boxes: QgsVectorLayer | None, asked: float) -> bool:
    """Whether the user gave the text a buffer or a background, which a new placement must not replace."""
    if boxes is None or boxes.labeling() is None:
        return False
    labeling, context = names_only(boxes.labeling()), QgsRenderContext.fromMapSettings(map_settings(main))
    reaches = (halo(labeling.settings(rule).format(), context) for rule in labeling.subProviders())
    return any(reach not in (0.0, round(asked, 3)) for reach in reaches)


def as_restyled(
    label_set: LabelSet, settings: Settings, changed: set[str], feedback: QgsProcessingFeedback
) -> Settings:
    """The settings with the text and the lines that will print, which are those to make room for."""
    main, earlier, look = label_set.main, label_set.overlay, settings.look
    kept = {**(earlier.layers() if earlier else {}), **own_layers(label_set)}
    context = QgsRenderContext.fromMapSettings(map_settings(main))
    if LEADERS in kept and not changed & _SYMBOL_CHOICES[LEADERS]:
        settings = dataclasses.replace(settings, kept_line_width=_line_width(kept[LEADERS], context))
    if BOXES not in kept or kept[BOXES].labeling() is None or not kept[BOXES].labeling().subProviders():
        return settings

    labeling = names_only(kept[BOXES].labeling())
    _update_text(labeling, text_settings(look).format(), changed)
    formats = [labeling.settings(rule).format() for rule in labeling.subProviders()]
    font = {**read_font(formats[0], context), "text_color": look.text_color}
    look = dataclasses.replace(look, **font, halo=max(halo(each, context) for each in formats))
    settings = dataclasses.replace(settings, look=look)
    if warning := unmeasured_warning(kept[BOXES], labeling, settings, context):
        feedback.pushWarning(warning)
    return settings


def _line_width(layer: QgsVectorLayer, context: QgsRenderContext) -> float | None:
    """In millimetres, of the widest leader. The lines under a symbol's topmost one are its casing."""
    widths = []
    for symbol in layer.renderer().symbols(context) if layer.renderer() is not None else ():
        lines = [part for part in symbol.symbolLayers() if isinstance(part, QgsSimpleLineSymbolLayer)]
        for line in lines[-1:]:
            pixels = context.convertToPainterUnits(line.width(), line.widthUnit(), line.widthMapUnitScale())
            widths.append(round(pixels / context.scaleFactor(), 6))
    return max(widths, default=None)


def update_style(layer: QgsVectorLayer, output: str, fresh: QgsVectorLayer, changed: set[str]) -> None:
    """Take from a freshly styled layer those parts of the style whose parameters changed."""
    if changed & _SYMBOL_CHOICES.get(output, set()):
        layer.setRenderer(fresh.renderer().clone())
    if output == LEADERS and layer.renderer() is not None:
        for symbol in layer.renderer().symbols(QgsRenderContext()):
            add_leader_ends(symbol)
    if output == BOXES and layer.labeling() is not None:
        names, wanted = names_only(layer.labeling()), names_only(fresh.labeling())
        _update_text(names, wanted.settings().format(), changed)
        layer.setLabeling(names)
    fit_rich_style(layer, output)


def _update_text(labeling: QgsAbstractVectorLayerLabeling, wanted: QgsTextFormat, changed: set[str]) -> None:
    for rule in labeling.subProviders():
        settings = labeling.settings(rule)
        if settings.fieldName == TEXT_FIELD:
            # As the first version styled it.
            settings.fieldName, settings.isExpression = TEXT, True
        text = settings.format()
        letter, word = spacing(wanted if "typeface" in changed else text)
        if changed & _FONT_CHOICES:
            _take_font(text, wanted, "typeface" in changed)
        if "font_size" in changed:
            text.setSize(wanted.size())
            text.setSizeUnit(wanted.sizeUnit())
        if "text_color" in changed:
            text.setColor(wanted.color())
        _take_halo(text, wanted, changed)
        settings.setFormat(text)
        set_spacing(settings, letter, word)
        labeling.setSettings(QgsPalLayerSettings(settings), rule)


def _take_halo(text: QgsTextFormat, wanted: QgsTextFormat, changed: set[str]) -> None:
    buffer, new = text.buffer(), wanted.buffer()
    follows_text = "text_color" in changed and buffer.color().name() in HALO_COLORS
    if "halo_color" in changed or follows_text or ("halo" in changed and not buffer.enabled()):
        buffer.setColor(new.color())
    if "halo" in changed:
        buffer.setEnabled(new.enabled())
        buffer.setSize(new.size())
        buffer.setSizeUnit(new.sizeUnit())
    text.setBuffer(buffer)


def _take_font(text: QgsTextFormat, wanted: QgsTextFormat, with_typeface: bool) -> None:
    font, case = wanted.font(), capitals(wanted if with_typeface else text)
    if not with_typeface:
        font.setStretch(text.font().stretch())
    # The format's own answers mislead: it makes up a style's name, and QGIS 3.40 says that all is forced.
    text.setNamedStyle(font.styleName())
    if hasattr(text, "setForcedBold"):
        text.setForcedBold(font.bold())
        text.setForcedItalic(font.italic())
    text.setFont(font)
    text.setCapitalization(case)
    text.setLineHeight(wanted.lineHeight())
    if hasattr(text, "setLineHeightUnit"):
        text.setLineHeightUnit(wanted.lineHeightUnit())
