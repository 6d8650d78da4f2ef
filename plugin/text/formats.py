"""Reads a QGIS text format into the values that text is measured by."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsRenderContext, QgsTextBackgroundSettings, QgsTextFormat, QgsUnitTypes
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF

from ..parameters.settings import MM_PER_POINT, Typeface

_PERCENT = QgsUnitTypes.RenderUnit.RenderPercentage
_Shape = QgsTextBackgroundSettings


def read_font(text: QgsTextFormat, context: QgsRenderContext) -> dict[str, Any]:
    """Values for a look. The context is that of the map that prints the text."""
    em = context.convertToPainterUnits(text.size(), text.sizeUnit(), text.sizeMapUnitScale())
    font = text.scaledFont(context)
    return {
        "font_family": font.family(),
        "font_size": round(em / context.scaleFactor() / MM_PER_POINT, 2),
        "bold": font.bold(),
        "italic": font.italic(),
        "line_height": _line_height(text, font, em, context),
        "text_color": QColor(text.color()),
        "typeface": Typeface(font.styleName(), font.weight(), font.stretch(), capitals(text), *spacing(text)),
    }


def capitals(text: QgsTextFormat) -> Any:
    """QGIS's value. It has none for small capitals that are set on the font itself, and prints none."""
    is_unknown = text.font().capitalization() == QFont.Capitalization.SmallCaps
    return (QgsTextFormat() if is_unknown else text).capitalization()


def spacing(text: QgsTextFormat) -> tuple[float, float]:
    """Of letters and of words, in multiples of the text's size. QGIS keeps both in the unit of that size."""
    font, size = text.font(), text.size() or 1.0
    return round(font.letterSpacing() / size, 4), round(font.wordSpacing() / size, 4)


def has_fixed_line_pitch(text: QgsTextFormat) -> bool:
    """Whether the line height is a length, which newer versions allow, and no multiple of the font's."""
    return hasattr(text, "lineHeightUnit") and text.lineHeightUnit() != _PERCENT


def has_plain_background(text: QgsTextFormat) -> bool:
    """Whether the background is a rectangle that follows the text, as QGIS offers it first."""
    shape = text.background()
    return (
        shape.type() == _Shape.ShapeType.ShapeRectangle
        and shape.sizeType() == _Shape.SizeType.SizeBuffer
        and shape.offset().isNull()
        and not shape.rotation()
        and shape.rotationType() != _Shape.RotationType.RotationFixed
    )


def halo(text: QgsTextFormat, context: QgsRenderContext) -> float:
    """In millimetres, how far a buffer or a plain background reaches beyond the text."""

    def millimetres(size: float, unit: Any, limits: Any) -> float:
        if unit == _PERCENT:
            size, unit, limits = text.size() * size / 100, text.sizeUnit(), text.sizeMapUnitScale()
        return context.convertToPainterUnits(size, unit, limits) / context.scaleFactor()

    buffer, shape, reach = text.buffer(), text.background(), 0.0
    if buffer.enabled():
        # QGIS strokes the letters with a pen of the buffer's size, half of which lies inside them.
        reach = millimetres(buffer.size(), buffer.sizeUnit(), buffer.sizeMapUnitScale()) / 2
    if shape.enabled() and has_plain_background(text):
        size = max(shape.size().width(), shape.size().height())
        stroke = millimetres(shape.strokeWidth(), shape.strokeWidthUnit(), shape.strokeWidthMapUnitScale())
        reach = max(reach, millimetres(size, shape.sizeUnit(), shape.sizeMapUnitScale()) + stroke / 2)
    return round(reach, 3)


def _line_height(text: QgsTextFormat, font: QFont, em: float, context: QgsRenderContext) -> float:
    if not has_fixed_line_pitch(text) or not em:
        return text.lineHeight()
    large = QFont(font)
    large.setPixelSize(1000)
    metrics = QFontMetricsF(large)
    natural = em * (metrics.ascent() + metrics.descent()) / large.pixelSize()
    return round(context.convertToPainterUnits(text.lineHeight(), text.lineHeightUnit()) / natural, 3)
