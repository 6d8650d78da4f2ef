"""What a layer's renderer draws for a feature on one map."""

from __future__ import annotations

import math
from collections.abc import Hashable

from qgis.core import (
    QgsExpression,
    QgsFeature,
    QgsFeatureRenderer,
    QgsInvertedPolygonRenderer,
    QgsMapSettings,
    QgsMarkerSymbol,
    QgsPointXY,
    QgsRenderContext,
    QgsRuleBasedRenderer,
    QgsSymbol,
    QgsVectorLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QPointF
from qgis.PyQt.QtGui import QColor, QPainter, QTransform

from ..frame.paper import PaperTransform
from .marker_ink import NO_MARKER, Marker, measure
from .stroke_ink import BARE, Stroke, Strokes
from .symbol_color import symbol_color
from .symbol_traits import Traits, displacements

_WITHOUT_SYMBOLS = ("heatmapRenderer", "nullSymbol")
"""Layers that are drawn like this are there to be labeled in full."""
_AFFORDABLE = 200
"""So many different markers are measured in a fraction of a second."""


class Symbols:
    """It holds copies of all that it needs, so another thread may use it, even once the layer is gone."""

    def __init__(
        self, layer: QgsVectorLayer | None, settings: QgsMapSettings, paper: PaperTransform, period: str = ""
    ) -> None:
        """Without a layer, no feature has a marker. ``period`` is the filter of a map that shows one time."""
        self._context = QgsRenderContext.fromMapSettings(settings)
        self._context.setFlag(QgsRenderContext.Flag.ForceVectorOutput)
        self._to_paper = _pixels_to_paper(self._context, paper)
        self._period = QgsExpression(period) if period else None
        self._has_diagrams = layer is not None and layer.diagramsEnabled()
        self._markers: dict[Hashable, Marker | None] = {}
        self._traits: dict[int, Traits] = {}
        self._strokes: dict[int, Strokes] = {}
        self._one_stroke: Stroke | None = None
        self._renderer: QgsFeatureRenderer | None = None
        self.displacements: list[str] = []
        """The parts of the style that draw features where they cannot be followed."""

        if layer is not None:
            self._context.expressionContext().appendScope(layer.createExpressionContextScope())
            if layer.renderer() is not None and layer.renderer().type() not in _WITHOUT_SYMBOLS:
                self.displacements = displacements(layer, self._context)
                self._renderer = self._started_copy(layer)
        self._has_rules = isinstance(self._renderer, QgsRuleBasedRenderer)
        self.is_uniform = self._period is None and (
            self._renderer is None
            or (self._renderer.type() == "singleSymbol" and not any(t.varies for t in self._traits.values()))
        )
        """Whether all features are drawn alike."""
        self.has_one_stroke = self.is_uniform and not any(each.varies for each in self._strokes.values())
        self.is_inverted = layer is not None and isinstance(layer.renderer(), QgsInvertedPolygonRenderer)

    def draws(self, feature: QgsFeature) -> bool:
        """Whether a feature shows on the map."""
        return self.marker(feature, exact=False) is not None

    def marker(self, feature: QgsFeature, exact: bool = True) -> Marker | None:
        """A feature's marker, as if its point were the origin. None if the feature is not drawn.

        Unless ``exact``, it may be that of a feature whose size differs by a few percent, which keeps a
        large layer with sizes from its data fast.
        """
        if self.is_uniform and self._markers:
            return next(iter(self._markers.values()))
        symbols = self._symbols(feature)
        if not symbols:
            return NO_MARKER if symbols is None else None
        context, addresses = self._context.expressionContext(), list(map(sip.unwrapinstance, symbols))
        exact = exact or len(self._markers) < _AFFORDABLE
        key = tuple((address, exact, self._traits[address].values(context, exact)) for address in addresses)
        if key not in self._markers:
            self._markers[key] = self._measure(symbols, feature)
        return self._markers[key]

    def color(self, feature: QgsFeature) -> QColor | None:
        """None if the feature's symbol has none that a line could take."""
        return symbol_color(self._symbols(feature) or (), self._context.expressionContext())

    def stroke(self, feature: QgsFeature) -> Stroke | None:
        """How a feature's shape prints; a point is as wide as its marker. None if the style leaves it out.

        A style that draws nothing at all is that of a mask, whose features count as they are.
        """
        if self._one_stroke is not None:
            return self._one_stroke
        symbols = self._symbols(feature)
        strokes = list(filter(None, (self._stroke(symbol, feature) for symbol in symbols or ())))
        if strokes:
            stroke = Stroke(max(each.width for each in strokes), any(each.filled for each in strokes))
        elif symbols is None or self.has_one_stroke:
            stroke = BARE
        else:
            return None
        self._one_stroke = stroke if self.has_one_stroke else None
        return stroke

    def _stroke(self, symbol: QgsSymbol, feature: QgsFeature) -> Stroke | None:
        strokes = self._strokes.get(sip.unwrapinstance(symbol))
        if strokes is not None:
            return strokes.of(feature, self._context)
        marker = self.marker(feature, exact=False)
        return None if marker is None else Stroke(2 * (marker.radius + math.hypot(*marker.centre)), True)

    def _symbols(self, feature: QgsFeature) -> list[QgsSymbol] | None:
        """Those that draw a feature, which becomes the context's. None if it shows, but they are unknown."""
        context = self._context.expressionContext()
        context.setFeature(feature)
        if self._period is not None and not self._period.evaluate(context):
            return []
        if self._renderer is None:
            return None
        if self._has_rules:
            symbols = self._of_rule(self._renderer.rootRule(), feature, True) or []
        else:
            symbols = self._renderer.symbolsForFeature(feature, self._context)
        # A renderer does not list its symbols when each feature brings its own.
        return symbols if all(sip.unwrapinstance(each) in self._traits for each in symbols) else None

    def _started_copy(self, layer: QgsVectorLayer) -> QgsFeatureRenderer:
        self._context.setSymbologyReferenceScale(layer.renderer().referenceScale())
        renderer = (layer.renderer().embeddedRenderer() or layer.renderer()).clone()
        for symbol in renderer.symbols(self._context):
            if not isinstance(symbol, QgsMarkerSymbol):
                self._strokes[sip.unwrapinstance(symbol)] = Strokes(symbol, layer.fields())
            self._traits[sip.unwrapinstance(symbol)] = Traits(symbol)
        renderer.startRender(self._context, layer.fields())
        return renderer

    def _of_rule(
        self, rule: QgsRuleBasedRenderer.Rule, feature: QgsFeature, is_on: bool
    ) -> list[QgsSymbol] | None:
        """The symbols of a rule and those below it; None if it leaves the feature to an else rule.

        QGIS's own list has the symbols of else rules for every feature.
        """
        if not rule.isFilterOK(feature, self._context):
            return None
        is_on = is_on and rule.active() and rule.isScaleOK(self._context.rendererScale())
        found: list[list[QgsSymbol] | None] = []
        for is_else in (False, True):
            if all(each is None for each in found):
                children = [child for child in rule.children() if child.isElse() == is_else]
                found = [self._of_rule(child, feature, is_on) for child in children]
        if rule.symbol() is None and rule.active() and all(each is None for each in found):
            return None
        own = [rule.symbol()] if is_on and rule.symbol() is not None else []
        return own + [symbol for each in found for symbol in each or ()]

    def _measure(self, symbols: list[QgsSymbol], feature: QgsFeature) -> Marker | None:
        context = self._context.expressionContext()
        traits = [self._traits[sip.unwrapinstance(symbol)] for symbol in symbols]
        markers = [symbol for symbol in symbols if isinstance(symbol, QgsMarkerSymbol)]

        def paint(painter: QPainter) -> None:
            self._context.setPainter(painter)
            for symbol in markers:
                symbol.renderPoint(QPointF(), feature, self._context)
            self._context.setPainter(None)

        marker = measure(paint, self._to_paper, any(each.on_point for each in traits)) if markers else None
        if marker is not None:
            return marker
        shows = (self._has_diagrams and symbols) or any(each.draws_shapes(context) for each in traits)
        return NO_MARKER if shows else None


def _pixels_to_paper(context: QgsRenderContext, paper: PaperTransform) -> QTransform:
    """For moves. The pixels run down the map item, which may lie turned on its page."""
    start, right = (context.mapToPixel().transform(QgsPointXY(*paper.to_map(x, 0))) for x in (0, 100))
    turn = math.degrees(math.atan2(right.y() - start.y(), right.x() - start.x()))
    size = 1 / context.scaleFactor()
    return QTransform().rotate(-turn) * QTransform.fromScale(size, -size)
