"""The style of the boxes' text.

Each text's size, angle and anchor are read from its feature, in map units: the text stays in its box at
every zoom, follows a box that is moved, and one style serves every run and every page of an atlas.
"""

from __future__ import annotations

import re

from qgis.core import (
    Qgis,
    QgsPalLayerSettings,
    QgsProperty,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsUnitTypes,
)
from qgis.PyQt.QtGui import QColor, qGray

from ..parameters.settings import Look
from ..text.fonts import Ruler, label_font, spaced

CENTRE_X, CENTRE_Y = "x(centroid($geometry))", "y(centroid($geometry))"
TEXT_FIELD = "text_shown"
TEXT = (
    "CASE WHEN attribute($currentfeature, 'run_text') <> '' "
    # The prefix keeps QGIS from comparing the texts as numbers.
    "AND '#' || attribute($currentfeature, 'run_text') <> '#' || \"label_text\" "
    f'THEN "label_text" ELSE "{TEXT_FIELD}" END'
)
"""The lines that the run has set; or, until the next run, what the user has typed over their text."""
_Key = QgsPalLayerSettings.Property
_MAP_UNITS = QgsUnitTypes.encodeUnit(QgsUnitTypes.RenderUnit.RenderMapUnits)
PLACING = {
    _Key.Size: '"text_size"',
    _Key.FontSizeUnit: f"'{_MAP_UNITS}'",
    _Key.PositionX: f'{CENTRE_X} + "text_dx"',
    _Key.PositionY: f'{CENTRE_Y} + "text_dy"',
    _Key.LabelRotation: '"text_angle"',
    _Key.Hali: '"text_align"',
    _Key.Vali: "'Bottom'",
}
"""The expressions that put a text in its box."""
HALO_COLORS = LIGHT_HALO, DARK_HALO = "#ffffff", "#1a1a1a"
_LIGHT_TEXT = 170
"""Of 255. Text of a lighter grey does not stand out from white."""
OWN_SPACING = re.compile(r'"text_size" \* -?[\d.]+')


def text_settings(look: Look) -> QgsPalLayerSettings:
    """The label settings of the boxes."""
    text = QgsTextFormat()
    text.setColor(look.text_color)
    text.setSize(look.font_size)
    text.setFont(label_font(look))
    text.setLineHeight(Ruler(look).line_height)
    text.setBuffer(_halo(look))
    if look.typeface.style:
        text.setNamedStyle(look.typeface.style)
    elif Qgis.QGIS_VERSION_INT >= 32600:
        text.setForcedBold(look.bold)
        text.setForcedItalic(look.italic)
    if look.typeface.capitals is not None:
        text.setCapitalization(look.typeface.capitals)

    settings = QgsPalLayerSettings()
    settings.setFormat(text)
    settings.fieldName, settings.isExpression = TEXT, True
    settings.placement = QgsPalLayerSettings.Placement.OverPoint
    settings.upsidedownLabels = QgsPalLayerSettings.UpsideDownLabels.ShowAll
    settings.displayAll = True
    settings.obstacleSettings().setIsObstacle(False)
    # On a canvas in degrees, a size in metres would fill the screen.
    settings.fontLimitPixelSize = True
    settings.fontMinPixelSize, settings.fontMaxPixelSize = 0, 10_000

    more = {_Key.Color: "nullif(\"text_color\", '')", _Key.MultiLineAlignment: '"text_align"'}
    properties = settings.dataDefinedProperties()
    for key, expression in {**PLACING, **more}.items():
        properties.setProperty(key, QgsProperty.fromExpression(expression))
    settings.setDataDefinedProperties(properties)
    set_spacing(settings, look.typeface.letter_spacing, look.typeface.word_spacing)
    return settings


def is_light(color: QColor) -> bool:
    """Whether text of this colour is meant for a dark ground."""
    return qGray(color.rgb()) > _LIGHT_TEXT


def _halo(look: Look) -> QgsTextBufferSettings:
    buffer = QgsTextBufferSettings()
    buffer.setEnabled(look.halo > 0)
    if look.halo:
        # Half of the pen that QGIS strokes the letters with lies inside them.
        buffer.setSize(2 * look.halo)
    contrasting = QColor(DARK_HALO if is_light(look.text_color) else LIGHT_HALO)
    buffer.setColor(contrasting if look.halo_color is None else look.halo_color)
    return buffer


def set_spacing(settings: QgsPalLayerSettings, letter: float, word: float) -> None:
    """Space letters and words, by multiples of the text's size.

    QGIS reads spacing in the unit of the size, so without an override a point would print as a map unit.
    """
    text = settings.format()
    text.setFont(spaced(text.font(), letter * text.size(), word * text.size()))
    settings.setFormat(text)
    properties = settings.dataDefinedProperties()
    for key, share in ((_Key.FontLetterSpacing, letter), (_Key.FontWordSpacing, word)):
        if not properties.isActive(key) or OWN_SPACING.fullmatch(properties.property(key).asExpression()):
            own = QgsProperty.fromExpression(f'"text_size" * {share:.4f}')
            properties.setProperty(key, own if share else QgsProperty())
    settings.setDataDefinedProperties(properties)
