"""What a frame covers on the ground."""

from __future__ import annotations

import math

import numpy as np
from pyproj import Geod
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsProcessingFeedback,
    QgsRectangle,
)

from ..messages.translation import tr
from ..reading.projection import project
from .map_frame import MapFrame

_TOLERANCE_DEGREES = 3.0
"""National grids are commonly used a little beyond their stated area."""


def report_ground(
    frame: MapFrame, transforms: QgsCoordinateTransformContext, feedback: QgsProcessingFeedback
) -> None:
    """Log the frame's size on the ground, and warn if it leaves the area that its CRS is meant for.

    QGIS does the projecting, and pyproj only measures geodesics: that part of it needs neither a
    database nor a PROJ context, which is what fails in QGIS's worker threads.
    """
    to_degrees = QgsCoordinateTransform(frame.crs, QgsCoordinateReferenceSystem("EPSG:4326"), transforms)
    if not to_degrees.isValid():
        return
    steps, middle = np.linspace(0, 1, 9), np.full(9, 0.5)
    axes = [
        project(
            to_degrees, np.column_stack(frame.transform.to_map(x * frame.page.width, y * frame.page.height))
        )
        for x, y in ((steps, middle), (middle, steps))
    ]
    width, height = (Geod(ellps="WGS84").line_length(*axis.T.tolist()) / 1000 for axis in axes)
    if math.isfinite(width + height):
        feedback.pushInfo(
            tr("On the ground the frame is about {width} × {height} km.").format(
                width=_rounded(width), height=_rounded(height)
            )
        )
    area = frame.crs.bounds()
    places = [place for axis in axes for place in axis.tolist() if math.isfinite(sum(place))]
    if area.height() > 0 and not all(_within(longitude, latitude, area) for longitude, latitude in places):
        feedback.pushWarning(
            tr(
                "The frame reaches beyond the area of use of {crs}, so the map may be distorted. "
                "Check the extent and the map's CRS."
            ).format(crs=frame.crs.userFriendlyIdentifier())
        )


def _rounded(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def _within(longitude: float, latitude: float, area: QgsRectangle) -> bool:
    """An area that spans the antimeridian has its western edge east of its eastern one."""
    span = area.width() if area.width() > 0 else area.width() + 360
    return (
        area.yMinimum() - _TOLERANCE_DEGREES <= latitude <= area.yMaximum() + _TOLERANCE_DEGREES
        and (longitude - area.xMinimum() + _TOLERANCE_DEGREES) % 360 <= span + 2 * _TOLERANCE_DEGREES
    )
