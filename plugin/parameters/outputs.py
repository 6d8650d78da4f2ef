"""The outputs that the algorithms share."""

from __future__ import annotations

from qgis.core import QgsProcessing, QgsProcessingOutputNumber, QgsProcessingParameterFeatureSink

from ..messages.translation import tr
from .definitions import Parameter, explained

LAYERS = ("LEADERS", "BOXES", "UNLABELED", "FRAME", "KEY", "CLOSE_CALL_POINTS")
LEADERS, BOXES, UNLABELED, FRAME, KEY, CLOSE_CALL_POINTS = LAYERS
LABELED_COUNT, UNLABELED_COUNT, CLOSE_CALLS = "LABELED_COUNT", "UNLABELED_COUNT", "CLOSE_CALLS"


def layer_outputs() -> list[Parameter]:
    """The layers. The two that every run makes are temporary unless the user says otherwise."""
    kind, sink, temporary = (
        QgsProcessing.SourceType,
        QgsProcessingParameterFeatureSink,
        QgsProcessing.TEMPORARY_OUTPUT,
    )
    return [
        explained(
            sink(LEADERS, tr("Leaders"), kind.TypeVectorLine, temporary),
            tr("A line from a labeled spot to its box, if it needs one, with the source's attributes."),
        ),
        explained(
            sink(BOXES, tr("Labels"), kind.TypeVectorPolygon, temporary),
            tr("One box for each labeled feature, with its text and the source's attributes."),
        ),
        explained(
            sink(UNLABELED, tr("Unlabeled features"), kind.TypeVectorPoint, None, True, True),
            tr("Each feature in the frame that got no box, with the reason."),
        ),
        explained(
            sink(FRAME, tr("Frame"), kind.TypeVectorPolygon, None, True, True),
            tr("The frame, with its scale, its printed size and the margins that the labels need."),
        ),
        explained(
            sink(KEY, tr("Key"), kind.TypeVector, None, True, False),
            tr("A table of number and text, in reading order. A run that prints numbers always makes it."),
        ),
        explained(
            sink(CLOSE_CALL_POINTS, tr("Close calls"), kind.TypeVectorPoint, None, True, False),
            tr("Each place where a leader comes nearer than the clearance to another leader or a marker."),
        ),
    ]


def number_outputs() -> list[QgsProcessingOutputNumber]:
    """The numbers, for models and scripts."""
    return [
        QgsProcessingOutputNumber(LABELED_COUNT, tr("Number of labeled features")),
        QgsProcessingOutputNumber(UNLABELED_COUNT, tr("Number of unlabeled features")),
        QgsProcessingOutputNumber(CLOSE_CALLS, tr("Number of close calls")),
    ]
