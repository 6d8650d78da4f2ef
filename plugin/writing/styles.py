"""The outputs' styles.

They use nothing but QGIS, so a file looks the same without the plugin. Each text's size, angle and
anchor are read from its feature, in map units: the text stays in its box at every zoom, follows a box
that is moved, and one style serves every run and every page of an atlas.
"""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import (
    Qgis,
    QgsFillSymbol,
    QgsGeometryGeneratorSymbolLayer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRuleBasedRenderer,
    QgsSimpleLineSymbolLayer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsSymbolLayer,
    QgsTextFormat,
    QgsUnitTypes,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor

from ..messages.translation import tr
from ..parameters.settings import CASING_MM, Look
from ..text.fonts import Ruler, label_font

Styler = Callable[[QgsVectorLayer, str], None]
"""Styles a layer as the named output."""

_CENTRE_X, _CENTRE_Y = "x(centroid($geometry))", "y(centroid($geometry))"


def apply_style(layer: QgsVectorLayer, output: str, look: Look) -> None:
    """Style a layer as the named output."""
    if output == "LEADERS":
        layer.setRenderer(QgsSingleSymbolRenderer(_leader_symbol(look)))
        # All casings go under all lines, so that none cuts into its neighbour.
        layer.renderer().setUsingSymbolLevels(look.casing)
    elif output == "BOXES":
        layer.setRenderer(QgsSingleSymbolRenderer(_box_symbol(look)))
        layer.setLabeling(QgsVectorLayerSimpleLabeling(_text_settings(look)))
        layer.setLabelsEnabled(True)
    elif output == "FRAME":
        neatline = _line(look.line_color, max(look.line_width, 0.25))
        layer.setRenderer(QgsSingleSymbolRenderer(_filled(QgsFillSymbol(), neatline)))
    elif output == "UNLABELED":
        layer.setRenderer(_on_screen("circle", "215,48,31,255"))
    elif output == "CLOSE_CALL_POINTS":
        layer.setRenderer(_on_screen("diamond", "230,120,0,255"))


def _on_screen(shape: str, color: str) -> QgsRuleBasedRenderer:
    """Hollow markers. They are for the cartographer and not for the reader, so no layout prints them."""
    ring = QgsMarkerSymbol.createSimple(
        {"name": shape, "color": "0,0,0,0", "outline_color": color, "outline_width": "0.25", "size": "2.6"}
    )
    root = QgsRuleBasedRenderer.Rule(None)
    root.appendChild(QgsRuleBasedRenderer.Rule(ring, 0, 0, "@layout_numpages IS NULL", tr("On screen only")))
    return QgsRuleBasedRenderer(root)


def _filled(symbol: QgsSymbol, *layers: QgsSimpleLineSymbolLayer) -> QgsSymbol:
    """A symbol's constructor takes layers too, but leaves them for Python to delete."""
    for layer in layers:
        symbol.appendSymbolLayer(layer)
    symbol.deleteSymbolLayer(0)
    return symbol


def _line(color: QColor, width_mm: float) -> QgsSimpleLineSymbolLayer:
    line = QgsSimpleLineSymbolLayer(color, width_mm)
    line.setPenCapStyle(Qt.PenCapStyle.FlatCap)
    line.setPenJoinStyle(Qt.PenJoinStyle.MiterJoin)
    return line


def _leader_symbol(look: Look) -> QgsLineSymbol:
    lines = [_line(look.line_color, look.line_width)]
    if look.casing:
        lines[0].setRenderingPass(1)
        lines.insert(0, _line(QColor(255, 255, 255, 200), look.line_width + 2 * CASING_MM))
        # It stays light when the user colours the leaders by category.
        lines[0].setLocked(True)
    symbol = _filled(QgsLineSymbol(), *lines)
    add_leader_ends(symbol)
    return symbol


def add_leader_ends(symbol: QgsSymbol) -> None:
    """Make a line symbol start at a leader's marker, or in its dot, unless it is trimmed already."""
    key = QgsSymbolLayer.Property
    lines = [part for part in symbol.symbolLayers() if isinstance(part, QgsSimpleLineSymbolLayer)]
    is_new = not any(line.dataDefinedProperties().isActive(key.PropertyTrimStart) for line in lines)
    has_own_end = len(lines) < symbol.symbolLayerCount()
    for line in lines:
        is_casing = line is not lines[-1]
        if not (line.trimDistanceStart() or line.dataDefinedProperties().isActive(key.PropertyTrimStart)):
            trim = QgsProperty.fromField("case_trim" if is_casing else "line_trim")
            line.setTrimDistanceStartUnit(QgsUnitTypes.RenderUnit.RenderMillimeters)
            line.setDataDefinedProperty(key.PropertyTrimStart, trim)
        if is_new and not has_own_end:
            symbol.appendSymbolLayer(_dot(line, 2 * CASING_MM if is_casing else 0.0))
    # Cut at the edge of the view, a leader would start there.
    symbol.setClipFeaturesToExtent(False)


def _dot(line: QgsSimpleLineSymbolLayer, wider_mm: float) -> QgsGeometryGeneratorSymbolLayer:
    """Its own size is 0, so a legend shows a plain line. A marker line would double the leader in DXF."""
    marker = QgsMarkerSymbol.createSimple({"outline_style": "no", "size": "0"})
    marker.setColor(line.color())
    size = QgsProperty.fromExpression(f'"dot_size" + {wider_mm}')
    marker.symbolLayer(0).setDataDefinedProperty(QgsSymbolLayer.Property.PropertySize, size)
    dot = QgsGeometryGeneratorSymbolLayer.create(
        {
            "SymbolType": "Marker",
            "geometryModifier": 'CASE WHEN "dot_size" > 0 THEN start_point($geometry) END',
        }
    )
    dot.setSubSymbol(marker)
    dot.setLocked(line.isLocked())
    dot.setRenderingPass(line.renderingPass())
    return dot


def _box_symbol(look: Look) -> QgsFillSymbol:
    symbol = QgsFillSymbol.createSimple(
        {
            "color": "255,255,255,255",
            "style": "solid" if look.outlined else "no",
            "outline_style": "solid" if look.outlined else "no",
            "outline_width": str(look.line_width),
            "joinstyle": "miter",
        }
    )
    symbol.symbolLayer(0).setStrokeColor(look.line_color)
    rule = QgsGeometryGeneratorSymbolLayer.create(
        {
            "SymbolType": "Line",
            "geometryModifier": (
                f"CASE WHEN \"box_rule\" <> '' "
                f'THEN translate(geom_from_wkt("box_rule"), {_CENTRE_X}, {_CENTRE_Y}) END'
            ),
        }
    )
    rule.setSubSymbol(_filled(QgsLineSymbol(), _line(look.line_color, look.line_width)))
    symbol.appendSymbolLayer(rule)
    symbol.setClipFeaturesToExtent(False)
    return symbol


def _text_settings(look: Look) -> QgsPalLayerSettings:
    text = QgsTextFormat()
    text.setFont(label_font(look))
    text.setColor(look.text_color)
    text.setSize(look.font_size)
    text.setLineHeight(Ruler(look).line_height)
    if Qgis.QGIS_VERSION_INT >= 32600:
        text.setForcedBold(look.bold)
        text.setForcedItalic(look.italic)

    settings = QgsPalLayerSettings()
    settings.setFormat(text)
    settings.fieldName = "text_shown"
    settings.placement = QgsPalLayerSettings.Placement.OverPoint
    settings.upsidedownLabels = QgsPalLayerSettings.UpsideDownLabels.ShowAll
    settings.displayAll = True
    settings.obstacleSettings().setIsObstacle(False)
    # On a canvas in degrees, a size in metres would fill the screen.
    settings.fontLimitPixelSize = True
    settings.fontMinPixelSize, settings.fontMaxPixelSize = 0, 10_000

    key = QgsPalLayerSettings.Property
    expressions = {
        key.Size: '"text_size"',
        key.FontSizeUnit: f"'{QgsUnitTypes.encodeUnit(QgsUnitTypes.RenderUnit.RenderMapUnits)}'",
        key.Color: "nullif(\"text_color\", '')",
        key.PositionX: f'{_CENTRE_X} + "text_dx"',
        key.PositionY: f'{_CENTRE_Y} + "text_dy"',
        key.LabelRotation: '"text_angle"',
        key.Hali: '"text_align"',
        key.Vali: "'Bottom'",
        key.MultiLineAlignment: '"text_align"',
    }
    properties = settings.dataDefinedProperties()
    for name, expression in expressions.items():
        properties.setProperty(name, QgsProperty.fromExpression(expression))
    settings.setDataDefinedProperties(properties)
    return settings
