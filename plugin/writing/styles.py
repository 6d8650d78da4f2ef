"""The outputs' styles.

They use nothing but QGIS, so a file looks the same without the plugin.
"""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import (
    QgsFillSymbol,
    QgsGeometryGeneratorSymbolLayer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsProperty,
    QgsRuleBasedRenderer,
    QgsSimpleLineSymbolLayer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsSymbolLayer,
    QgsUnitTypes,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor

from ..messages.translation import tr
from ..parameters.settings import CASING_MM, Look
from .rich_style import fit_rich_style
from .text_style import CENTRE_X, CENTRE_Y, text_settings

Styler = Callable[[QgsVectorLayer, str], None]
"""Styles a layer as the named output."""


def apply_style(layer: QgsVectorLayer, output: str, look: Look) -> None:
    """Style a layer as the named output."""
    if output == "LEADERS":
        layer.setRenderer(QgsSingleSymbolRenderer(_leader_symbol(look)))
        # All casings go under all lines, so that none cuts into its neighbour.
        layer.renderer().setUsingSymbolLevels(look.casing)
    elif output == "BOXES":
        layer.setRenderer(QgsSingleSymbolRenderer(_box_symbol(look)))
        layer.setLabeling(QgsVectorLayerSimpleLabeling(text_settings(look)))
        layer.setLabelsEnabled(True)
    elif output == "FRAME":
        neatline = _line(look.line_color, max(look.line_width, 0.25))
        layer.setRenderer(QgsSingleSymbolRenderer(_filled(QgsFillSymbol(), neatline)))
    elif output == "UNLABELED":
        layer.setRenderer(_on_screen("circle", "215,48,31,255"))
    elif output == "CLOSE_CALL_POINTS":
        layer.setRenderer(_on_screen("diamond", "230,120,0,255"))
    fit_rich_style(layer, output)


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
                f'THEN translate(geom_from_wkt("box_rule"), {CENTRE_X}, {CENTRE_Y}) END'
            ),
        }
    )
    rule.setSubSymbol(_filled(QgsLineSymbol(), _line(look.line_color, look.line_width)))
    symbol.appendSymbolLayer(rule)
    symbol.setClipFeaturesToExtent(False)
    return symbol
