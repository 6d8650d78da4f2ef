"""Reads the boxes that the user drew, and puts them on paper."""

from __future__ import annotations

from dataclasses import dataclass

from qgis.core import (
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsFeatureRequest,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeedback,
)

from ...solver import MAX_LABELS, Rect
from ..frame.map_frame import MapFrame
from ..messages.translation import listing, tr
from .source import unchecked_features

_RECTANGULAR = 0.95
"""A polygon that fills this much of its bounds is a rectangle, drawn by hand or reprojected."""


@dataclass(frozen=True)
class Slot:
    """A box that waits for a label."""

    id: int
    rect: Rect


def read_slots(
    source: QgsProcessingFeatureSource,
    frame: MapFrame,
    transforms: QgsCoordinateTransformContext,
    feedback: QgsProcessingFeedback,
) -> list[Slot]:
    """The bounds on paper of each polygon, in the order of their ids."""
    to_map = QgsCoordinateTransform(source.sourceCrs(), frame.crs, transforms)
    slots, empty, irregular = [], [], []
    for feature in unchecked_features(source, QgsFeatureRequest().setNoAttributes()):
        geometry = feature.geometry()
        try:
            geometry.transform(to_map)
        except QgsCsException as error:
            raise QgsProcessingException(
                tr("Box {id} cannot be projected to the map's CRS. Check its layer's CRS.").format(
                    id=feature.id()
                )
            ) from error
        on_paper = frame.transform.geometry_to_paper(geometry)
        bounds = on_paper.boundingBox()
        if on_paper.isEmpty() or not bounds.area() > 0:
            empty.append(feature.id())
            continue
        if on_paper.area() < _RECTANGULAR * bounds.area():
            irregular.append(feature.id())
        x0, y0, x1, y1 = bounds.xMinimum(), bounds.yMinimum(), bounds.xMaximum(), bounds.yMaximum()
        slots.append(Slot(feature.id(), (round(x0, 6), round(y0, 6), round(x1, 6), round(y1, 6))))
        if len(slots) > MAX_LABELS:
            raise QgsProcessingException(
                tr("There are too many boxes: the limit is {limit} for one frame.").format(limit=MAX_LABELS)
            )
    if empty:
        feedback.pushWarning(
            tr("These boxes have no area, and are not used: {ids}.").format(ids=listing(empty))
        )
    if irregular:
        feedback.pushWarning(
            tr("These boxes are not upright rectangles, so the rectangle around each is used: {ids}.").format(
                ids=listing(irregular)
            )
        )
    if not slots:
        feedback.pushWarning(tr("There are no boxes to connect. Draw rectangles in or around the frame."))
    return sorted(slots, key=lambda slot: slot.id)
