"""The parts of a style that only rich labels need: tables, pictures, arrows and lines' own colours."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsFillSymbol,
    QgsGeometryGeneratorSymbolLayer,
    QgsMarkerSymbol,
    QgsProperty,
    QgsRasterMarkerSymbolLayer,
    QgsRenderContext,
    QgsSimpleFillSymbolLayer,
    QgsSimpleLineSymbolLayer,
    QgsSvgMarkerSymbolLayer,
    QgsSymbol,
    QgsSymbolLayer,
    QgsSymbolLayerUtils,
    QgsUnitTypes,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor

from ..parameters.settings import CASING_MM
from .card_names import own_fields
from .detail_style import fit_detail_rules
from .text_style import CENTRE_X, CENTRE_Y

_Key = QgsSymbolLayer.Property
_MARKS = ('"box_head"', '"pic_file"', '"arrow_size"')
"""The geometry generators that read these fields are the ones made here."""
_OWN_COLOR = "nullif(\"line_color\", '')"
_HEADER_WHITE = 0.86
"""The share of white in a table's header, which black text must stand out from whatever the line's colour."""
_NEAR_FILE = "@project_home || '/' || \"pic_near\""
_PICTURE_FILE = (
    f"CASE WHEN \"pic_near\" <> '' AND @project_home <> '' AND is_file(coalesce({_NEAR_FILE}, '')) "
    f'THEN {_NEAR_FILE} ELSE "pic_file" END'
)
_ARROW = (
    'CASE WHEN "arrow_size" > 0 THEN with_variable(\'tip\', line_interpolate_point($geometry, "arrow_at"), '
    'with_variable(\'way\', azimuth(@tip, line_interpolate_point($geometry, "arrow_at" + "arrow_size")), '
    'make_triangle(@tip, project(@tip, "arrow_size", @way - 0.26), project(@tip, "arrow_size", @way + 0.26)'
    "))) END"
)
"""In millimetres. The head is 30 degrees wide."""


def fit_rich_style(layer: QgsVectorLayer, output: str) -> None:
    """Give any style of an output the parts that its fields call for, and no others."""
    if output not in ("BOXES", "LEADERS"):
        return
    fields = own_fields(layer)
    for symbol in layer.renderer().symbols(QgsRenderContext()) if layer.renderer() is not None else ():
        for index in reversed(range(symbol.symbolLayerCount())):
            if _is_rich(symbol.symbolLayer(index)):
                symbol.deleteSymbolLayer(index)
        parts = [
            *(_table(symbol, "line_color" in fields) if "box_head" in fields else ()),
            *(_pictures() if "pic_file" in fields else ()),
            *(_arrows(symbol) if "arrow_size" in fields else ()),
        ]
        for part in parts:
            symbol.appendSymbolLayer(part)
        _color_lines(symbol, "line_color" in fields, output == "LEADERS")
    if output == "BOXES":
        fit_detail_rules(layer)


def _is_rich(part: QgsSymbolLayer) -> bool:
    is_generator = isinstance(part, QgsGeometryGeneratorSymbolLayer)
    return is_generator and any(mark in part.geometryExpression() for mark in _MARKS)


def _generator(expression: str, symbol: QgsSymbol, part: QgsSymbolLayer) -> QgsGeometryGeneratorSymbolLayer:
    symbol.changeSymbolLayer(0, part)
    symbol.setClipFeaturesToExtent(False)
    kind = "Marker" if isinstance(symbol, QgsMarkerSymbol) else "Fill"
    generator = QgsGeometryGeneratorSymbolLayer.create({"SymbolType": kind, "geometryModifier": expression})
    generator.setSubSymbol(symbol)
    return generator


def _define(part: QgsSymbolLayer, key: Any, expression: str) -> None:
    part.setDataDefinedProperty(key, QgsProperty.fromExpression(expression))


def _table(symbol: QgsSymbol, has_colors: bool) -> list[QgsSymbolLayer]:
    """A white box and its tinted header, outlined like the symbol's own fill."""
    model = next((each for each in symbol.symbolLayers() if isinstance(each, QgsSimpleFillSymbolLayer)), None)
    body = QgsSimpleFillSymbolLayer() if model is None else model.clone()
    if body.brushStyle() == Qt.BrushStyle.NoBrush or model is None:
        body.setBrushStyle(Qt.BrushStyle.SolidPattern)
        body.setColor(QColor("white"))
    if body.strokeStyle() == Qt.PenStyle.NoPen:
        body.setStrokeStyle(Qt.PenStyle.SolidLine)
    header, line = body.clone(), f"'{QgsSymbolLayerUtils.encodeColor(body.strokeColor())}'"
    line = f"coalesce({_OWN_COLOR}, {line})" if has_colors else line
    ground = QgsSymbolLayerUtils.encodeColor(body.color())
    _define(header, _Key.PropertyFillColor, f"color_mix_rgb({line}, '{ground}', {_HEADER_WHITE})")
    band = f'translate(geom_from_wkt("box_head"), {CENTRE_X}, {CENTRE_Y})'
    return [
        _generator(f"CASE WHEN \"box_head\" <> '' THEN {shape} END", QgsFillSymbol(), part)
        for shape, part in (("$geometry", body), (band, header))
    ]


def _pictures() -> list[QgsSymbolLayer]:
    """QGIS draws images and SVG files with different markers."""
    drawing = QgsSvgMarkerSymbolLayer("")
    # These fill in the colours that QGIS's own SVG symbols leave open.
    drawing.setFillColor(QColor("#404040"))
    drawing.setStrokeColor(QColor("#404040"))
    drawing.setStrokeWidth(0)
    parts = []
    for marker, test in ((QgsRasterMarkerSymbolLayer(""), "NOT ILIKE"), (drawing, "ILIKE")):
        marker.setSizeUnit(QgsUnitTypes.RenderUnit.RenderMapUnits)
        _define(marker, _Key.PropertyName, _PICTURE_FILE)
        _define(marker, _Key.PropertyWidth, '"pic_width"')
        _define(marker, _Key.PropertyHeight, '"pic_height"')
        _define(marker, _Key.PropertyAngle, '"text_angle"')
        centre = f'make_point({CENTRE_X} + "pic_dx", {CENTRE_Y} + "pic_dy")'
        where = f"CASE WHEN \"pic_file\" <> '' AND \"pic_file\" {test} '%.svg' THEN {centre} END"
        parts.append(_generator(where, QgsMarkerSymbol(), marker))
    return parts


def _arrows(symbol: QgsSymbol) -> list[QgsSymbolLayer]:
    """One for the line, and one for each casing under it."""
    lines = [part for part in symbol.symbolLayers() if isinstance(part, QgsSimpleLineSymbolLayer)]
    arrows = []
    for line in lines:
        pen = Qt.PenStyle.NoPen if line is lines[-1] else Qt.PenStyle.SolidLine
        head = QgsSimpleFillSymbolLayer(
            line.color(), Qt.BrushStyle.SolidPattern, line.color(), pen, 2 * CASING_MM
        )
        arrow = _generator(_ARROW, QgsFillSymbol(), head)
        arrow.setUnits(QgsUnitTypes.RenderUnit.RenderMillimeters)
        arrow.setLocked(line.isLocked())
        arrow.setRenderingPass(line.renderingPass())
        arrows.append(arrow)
    return arrows


def _color_lines(symbol: QgsSymbol, is_wanted: bool, is_leader: bool) -> None:
    """Lines, outlines, and the dots and arrows of leaders. Locked casings and the user's overrides stay."""
    for part in (each for each in symbol.symbolLayers() if not each.isLocked()):
        if part.subSymbol() is not None:
            _color_lines(part.subSymbol(), is_wanted, is_leader)
        elif part.layerType().startswith("Simple"):
            is_end = is_leader and not isinstance(part, QgsSimpleLineSymbolLayer)
            key, properties = (
                _Key.PropertyFillColor if is_end else _Key.PropertyStrokeColor,
                part.dataDefinedProperties(),
            )
            if not properties.isActive(key) or properties.property(key).asExpression() == _OWN_COLOR:
                part.setDataDefinedProperty(
                    key, QgsProperty.fromExpression(_OWN_COLOR) if is_wanted else QgsProperty()
                )
