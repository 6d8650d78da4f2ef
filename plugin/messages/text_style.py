"""The warning about settings of the Labels layer that the boxes were not measured for."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

from qgis.core import (
    QgsAbstractVectorLayerLabeling,
    QgsPalLayerSettings,
    QgsProcessingFeedback,
    QgsRenderContext,
    QgsTextFormat,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QFontInfo

from ..parameters.settings import Settings
from ..text.fonts import Ruler, label_font
from ..text.formats import halo, has_fixed_line_pitch, has_plain_background, read_font
from ..writing.detail_style import names_only
from ..writing.text_style import OWN_SPACING, PLACING, TEXT, TEXT_FIELD
from .translation import listing, tr

_PIXELS_PER_MM = 12
"""Any resolution will do at which a font has whole pixels to spare."""
_HARMLESS = (
    *("Color", "Opacity", "Transp", "BlendMode", "JoinStyle", "Show", "Scale", "Pixel", "Mask", "Callout"),
    *("Obstacle", "Priority", "ZIndex", "Underline", "Strikeout", "MultiLineAlignment", "Overlap"),
)
"""Parts of the names of those settings that neither move the text nor change its size."""


def warn_of_open_labels(
    layers: Sequence[QgsVectorLayer], settings: Settings, feedback: QgsProcessingFeedback
) -> None:
    """A layer that is open on the boxes' file will show the new boxes in its old style."""
    context = QgsRenderContext()
    context.setScaleFactor(_PIXELS_PER_MM)
    for layer in layers:
        if warning := unmeasured_warning(layer, layer.labeling(), settings, context):
            feedback.pushWarning(warning)


def unmeasured_warning(
    layer: QgsVectorLayer,
    labeling: QgsAbstractVectorLayerLabeling | None,
    settings: Settings,
    context: QgsRenderContext,
) -> str:
    """Empty if a layer with this labeling prints its text as the run measures it."""
    if labeling is None:
        return ""
    names, labeling = [], names_only(labeling)
    for rule in labeling.subProviders():
        labels = labeling.settings(rule)
        names += _other_font(labels.format(), settings, context)
        names += _never_measured(labels, settings) + _overrides(labels)
    if layer.renderer() is not None and layer.renderer().referenceScale() > 0:
        names.append(tr("a reference scale"))
    if not names:
        return ""
    return tr(
        "The layer “{layer}” keeps text settings that the boxes are not measured for, so text may leave its "
        "box or overlap: {names}. Check the page, or take them back in the layer's properties."
    ).format(layer=layer.name(), names=listing(list(dict.fromkeys(names))))


def _other_font(text: QgsTextFormat, settings: Settings, context: QgsRenderContext) -> list[str]:
    """Where a format differs from the one that was measured."""
    measured, printed = settings.look, dataclasses.replace(settings.look, **read_font(text, context))
    one, other = measured.typeface, printed.typeface
    fonts = [QFontInfo(label_font(look)) for look in (measured, printed)]
    found = {
        tr("another font"): len({(font.family(), font.styleName()) for font in fonts}) > 1
        or (one.stretch or 100) != (other.stretch or 100),
        tr("capitals"): one.capitals_code != other.capitals_code,
        tr("letter or word spacing"): other.letter_spacing > one.letter_spacing
        or other.word_spacing > one.word_spacing,
        tr("another line height"): Ruler(printed).line_height > Ruler(measured).line_height,
        tr("a buffer or a background"): halo(text, context) > settings.text_gap,
    }
    return [name for name, differs in found.items() if differs]


def _never_measured(labels: QgsPalLayerSettings, settings: Settings) -> list[str]:
    text = labels.format()
    found = {
        tr("another text than the field {field}").format(field=TEXT_FIELD): labels.fieldName
        not in (TEXT, TEXT_FIELD, f'"{TEXT_FIELD}"'),
        tr("text substitutes"): labels.useSubstitutions,
        tr("wrapping"): labels.wrapChar or labels.autoWrapLength,
        tr("number formatting"): labels.formatNumbers,
        tr("HTML formatting"): text.allowHtmlFormatting(),
        tr("vertical text"): text.orientation() != QgsTextFormat().orientation(),
        tr("a shadow"): text.shadow().enabled(),
        tr("a shaped background"): text.background().enabled() and not has_plain_background(text),
        tr("a fixed line height"): has_fixed_line_pitch(text) and settings.size_expression,
    }
    return [name for name, is_set in found.items() if is_set]


def _overrides(labels: QgsPalLayerSettings) -> list[str]:
    """The data-defined settings that are not the plugin's own."""
    names = []
    for key, definition in sorted(QgsPalLayerSettings.propertyDefinitions().items()):
        given = labels.dataDefinedProperties().property(key)
        expression = given.asExpression() if given.isActive() else ""
        is_harmless = any(part in definition.name() for part in _HARMLESS)
        is_own_spacing = "Spacing" in definition.name() and OWN_SPACING.fullmatch(expression)
        if expression != PLACING.get(key, "") and not (is_harmless or is_own_spacing):
            names.append(tr("a changed override of “{setting}”").format(setting=definition.description()))
    return names
