"""Replaces one page's rows in the layers that a set has, which is much quicker than writing them anew."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsProcessingException, QgsVectorLayer
from qgis.PyQt.QtCore import QPointF

from ...messages.translation import tr
from ...parameters.outputs import BOXES, KEY, LEADERS
from ...revising.layer_rows import page_rows
from ...run.job import Job
from ...support.progress import Progress
from ...writing.formats import GEOPACKAGE, SQLITE
from ...writing.schema import Schema
from ...writing.tables import DrawnFrame, tables
from ..history.rows import replace_rows, stored_names
from ..overlay.item import Overlay
from ..overlay.label_set import LabelSet
from ..overlay.result_layers import own_layers
from ..read.item_space import ItemSpace
from ..staleness.seal import seal


def write_in_place(pages: Sequence[tuple[LabelSet, Job, DrawnFrame]], progress: Progress) -> bool:
    """For labels that were up to date before the edit.

    False, with nothing written, if it takes a whole run to make some set's overlay or layers fit.
    """
    changes = []
    for label_set, job, drawn in pages:
        overlay, layers = label_set.overlay, own_layers(label_set)
        needed = {BOXES, LEADERS, *([KEY] if job.settings.numbered or job.settings.has_stand_ins else [])}
        if overlay is None or not needed <= set(layers) or not _reaches(overlay, label_set, drawn):
            return False
        content = tables([drawn], job.set_aside([drawn]), job.source.fields, True, progress)
        changes += [
            (overlay, layer, Schema(content[output], None), drawn.drawing.frame.key)
            for output, layer in layers.items()
        ]
    if not all(_takes(layer, schema) for _, layer, schema, _ in changes):
        return False
    for _, layer, schema, key in changes:
        if not replace_rows(layer, [row.id() for row in page_rows(layer, key)], schema.features()):
            raise QgsProcessingException(
                tr(
                    "The layer “{name}” could not be changed: {reason}. Check that its disk has room, and "
                    "that its file is not locked or read-only."
                ).format(name=layer.name(), reason=" ".join(layer.dataProvider().errors()[-1:]).rstrip(". "))
            )
    for overlay in {overlay for overlay, *_ in changes}:
        seal(overlay)
        overlay.item.invalidateCache()
    return True


def _takes(layer: QgsVectorLayer, schema: Schema) -> bool:
    """Other formats change names and text, and are left to the run's own writer."""
    is_plain = layer.isValid() and layer.storageType() in (GEOPACKAGE, SQLITE) and not layer.subsetString()
    return is_plain and set(stored_names(layer)) >= set(schema.fields.names())


def _reaches(overlay: Overlay, label_set: LabelSet, drawn: DrawnFrame) -> bool:
    """Whether the overlay reaches around every box."""
    item, space = overlay.item, ItemSpace(label_set.main)
    bounds = item.mapRectToScene(item.rect())
    corners = (QPointF(*corner) for box in drawn.drawing.placement.boxes for corner in box.corners)
    return all(bounds.contains(space.paper_to_scene.map(corner)) for corner in corners)
