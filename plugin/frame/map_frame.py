"""A map's frame: where it lies on the map, and the room around it on paper."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpressionContext,
    QgsFeature,
    QgsGeometry,
    QgsRectangle,
    QgsScaleCalculator,
    QgsUnitTypes,
)

from .paper import PaperTransform

if TYPE_CHECKING:
    from ...solver import Page
    from ..reading.source import Source
    from ..reading.view import View

_MM_PER_INCH = 25.4


@dataclass(frozen=True)
class MapFrame:
    """One frame to label. An atlas is a list of them."""

    transform: PaperTransform
    crs: QgsCoordinateReferenceSystem
    page: Page
    view: View
    key: str | None = None
    """Tells this frame's output features from those of the other frames."""
    title: str = ""
    """Opens this frame's lines in the log."""
    scale: float | None = None
    """The scale's denominator, where a map item has already stated it."""
    accepts: Callable[[QgsFeature], bool] | None = None
    """Whether a source feature is on this map at all."""
    expression_context: QgsExpressionContext | None = None
    """Replaces the run's own for this frame."""
    atlas_feature: tuple[str, int] | None = None
    """The ids of the coverage layer and of this page's feature."""
    subject: Source | None = None
    """The polygons that names stand around."""

    @property
    def log_prefix(self) -> str:
        """Empty for a frame without a title."""
        return f"{self.title}: " if self.title else ""

    def outline(self) -> QgsGeometry:
        """The frame on the map."""
        width, height = self.page.width, self.page.height
        return self.transform.polygon([(0, 0), (width, 0), (width, height), (0, height)])

    def print_scale(self) -> float:
        """The scale that a layout's map item shows when it has this frame's extent and size."""
        if self.scale is not None:
            return self.scale
        units = self.crs.mapUnits() if self.crs.isValid() else QgsUnitTypes.DistanceUnit.DistanceMeters
        if units == QgsUnitTypes.DistanceUnit.DistanceDegrees:
            extent: QgsRectangle = self.outline().boundingBox()
            return QgsScaleCalculator(_MM_PER_INCH * 1000, units).calculate(
                extent, round(self.page.width * 1000)
            )
        to_mm = QgsUnitTypes.fromUnitToUnitFactor(units, QgsUnitTypes.DistanceUnit.DistanceMillimeters)
        return self.transform.units_per_mm * to_mm
