"""The labels that a layout shows now, where they lie in its scene."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from qgis.core import QgsExpression, QgsFeature, QgsLayout
from qgis.PyQt.QtCore import QPointF
from qgis.PyQt.QtGui import QPolygonF

from ...parameters.outputs import BOXES
from ...reading.expressions import as_text
from ...revising.layer_rows import page_rows
from ...revising.previous import RowReader
from ..overlay.item import Overlay
from ..overlay.label_set import LabelSet
from ..overlay.page_filter import PAGE_VARIABLE
from ..overlay.pairing import pairs
from ..read.item_space import ItemSpace


@dataclass(frozen=True)
class ShownLabel:
    """A row of a Labels layer."""

    label_set: LabelSet
    row: int
    """Its id in the layer, which is another after each edit."""
    source_id: str
    text: str
    outline: QPolygonF
    """Empty for an edit that waits without a box."""
    is_edited: bool
    is_hidden: bool


def shown_labels(layout: QgsLayout) -> Iterator[ShownLabel]:
    """Of all sets on all maps. Of an atlas, those of the page that is previewed."""
    for item, main in pairs(layout).items():
        overlay = Overlay(item)
        layer, key = overlay.layers().get(BOXES), shown_page(overlay)
        if layer is None or not layer.isValid() or not item.isVisible():
            continue
        label_set, to_scene = LabelSet(main, overlay.set_name), ItemSpace(item).map_to_scene()
        reader = RowReader(layer, layout.project().transformContext())
        for feature in page_rows(layer, key):
            text, is_hidden = reader.text(feature, "label_text"), reader.is_set(feature, "label_hide")
            outline = to_scene.map(_outline(feature))
            ids = feature.id(), reader.text(feature, "source_id")
            yield ShownLabel(label_set, *ids, text, outline, reader.is_edited(feature), is_hidden)


def shown_page(overlay: Overlay) -> str:
    """The key of the page whose labels an overlay prints now. Empty without an atlas."""
    return as_text(QgsExpression(f"eval(@{PAGE_VARIABLE})").evaluate(overlay.item.createExpressionContext()))


def _outline(feature: QgsFeature) -> QPolygonF:
    return QPolygonF([QPointF(vertex.x(), vertex.y()) for vertex in feature.geometry().vertices()])
