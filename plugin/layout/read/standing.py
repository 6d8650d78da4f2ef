"""What the labels that a run does not place take up: those of other maps, and sets that cannot move."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress

from qgis.core import QgsFeature, QgsGeometry, QgsLayoutItemMap, QgsPointXY
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QTransform

from ...reading.expressions import as_text
from ...revising.record import RECORD_FIELDS, Record
from ..overlay.item import Overlay
from ..overlay.pairing import pairs
from .item_space import ItemSpace
from .neighbours import ITEM_GAP_MM, grown, prints


def standing_labels(
    item: QgsLayoutItemMap, space: ItemSpace, page: QRectF, own_sets: Collection[str]
) -> Iterator[QgsGeometry]:
    """On paper, the boxes and leaders of the page's other maps, and of some of this map's sets."""
    for overlay, main in pairs(item.layout()).items():
        is_own = main is item
        if is_own and Overlay(overlay).set_name not in own_sets:
            continue
        if not overlay.sceneBoundingRect().intersects(page) or not prints(overlay):
            continue
        to_paper = ItemSpace(overlay).map_to_scene() * space.scene_to_paper
        for feature in Overlay(overlay).printed_features():
            geometry = feature.geometry()
            geometry.transform(to_paper)
            yield grown(geometry, ITEM_GAP_MM)
            if is_own:
                yield from _marker(feature, geometry, to_paper)


def _marker(feature: QgsFeature, on_paper: QgsGeometry, to_paper: QTransform) -> Iterator[QgsGeometry]:
    """The labeled marker, which no leader may cross. It reaches to its leader's ink, or to its name."""
    values = {field.name()[:10]: as_text(feature[field.name()]) for field in feature.fields()}
    # A row that the user drew, or that a released version wrote, has no such values.
    with suppress(KeyError, ValueError):
        if values.get("label_plac") == "beside":
            record = Record.parse([values[name] for name in RECORD_FIELDS])
            site = QgsGeometry.fromPointXY(QgsPointXY(*record.transform.to_map(*record.site)))
            site.transform(to_paper)
            yield site.buffer(site.distance(on_paper), 4)
        else:
            yield QgsGeometry(on_paper.vertexAt(0)).buffer(float(values["case_trim"]) + ITEM_GAP_MM / 2, 4)
