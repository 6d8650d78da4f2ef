"""The real pages on which the labelers are compared, and what a labeler hands back."""

from dataclasses import dataclass

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsMarkerSymbol,
    QgsPointXY,
    QgsRectangle,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor

from qgis_app import SHARED, world_map

FONT, FONT_SIZE = "DejaVu Sans", 8
MARGIN_MM = 40
"""Around the frame. Every labeler may use it."""
DOT_MM = 1.4


@dataclass
class Drawing:
    """A labeled page. Boxes and leaders are lists of points, in millimetres from the paper's bottom left."""

    boxes: list
    leaders: list
    seconds: float
    save_picture: object
    """Called with a path and a resolution, it writes the dots, labels and leaders on a clear background."""


class RealPage:
    """Named points, the most important first, in a frame that just holds them."""

    def __init__(self, title, source, where, crs, frame_mm, most=None):
        self.title, self.crs = title, QgsCoordinateReferenceSystem(crs)
        layer = QgsVectorLayer(source)
        request = QgsFeatureRequest().setFilterExpression(where)
        features = list(
            layer.getFeatures(request.setDestinationCrs(self.crs, QgsCoordinateTransformContext()))
        )
        if "priority" in layer.fields().names():
            features = sorted(features, key=lambda feature: -feature["priority"])[:most]
        self.names = [feature["name"] for feature in features]
        centres = [feature.geometry().pointOnSurface().asPoint() for feature in features]
        ground = np.array([(centre.x(), centre.y()) for centre in centres])

        spread = 1.12 * np.ptp(ground, axis=0)
        self.units_per_mm = float(spread.max() / frame_mm)
        low = (ground.min(axis=0) + ground.max(axis=0) - spread) / 2
        self.frame = QgsRectangle(*low, *(low + spread))
        self.paper = self.frame.buffered(MARGIN_MM * self.units_per_mm)
        self.size = (self.paper.width() / self.units_per_mm, self.paper.height() / self.units_per_mm)
        self.points = np.array(self.on_paper(centres))
        self._ground = ground

    def on_paper(self, points):
        x, y = self.paper.xMinimum(), self.paper.yMinimum()
        return [((each.x() - x) / self.units_per_mm, (each.y() - y) / self.units_per_mm) for each in points]

    def layer(self):
        """The points as dots, with a priority from 0 to 10."""
        layer = QgsVectorLayer(
            f"Point?crs={self.crs.authid()}&field=name:string&field=priority:double", "", "memory"
        )
        for rank, (name, point) in enumerate(zip(self.names, self._ground)):
            feature = QgsFeature(layer.fields())
            feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*point)))
            feature.setAttributes([name, 10 - 10 * rank / len(self.names)])
            layer.dataProvider().addFeature(feature)
        dot = {"color": "#b5382a", "outline_style": "no", "size": str(DOT_MM)}
        layer.setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple(dot)))
        return layer

    def render(self, layers, dpi, engine=None):
        """The finished job that drew these layers on the paper, or with ``engine`` settings in the frame."""
        extent = self.frame if engine else self.paper
        size = extent.width() / self.units_per_mm, extent.height() / self.units_per_mm
        settings = QgsMapSettings()
        settings.setDestinationCrs(self.crs)
        settings.setOutputDpi(dpi)
        settings.setOutputSize(QSize(*(round(length * dpi / 25.4) for length in size)))
        settings.setExtent(extent)
        settings.setBackgroundColor(QColor(0, 0, 0, 0))
        settings.setLayers(layers)
        if engine:
            settings.setLabelingEngineSettings(engine)
        job = QgsMapRendererSequentialJob(settings)
        job.start()
        job.waitForFinished()
        return job


def real_pages():
    provinces = world_map("states_provinces")
    yield RealPage("Swiss cantons", provinces, "iso_a2 = 'CH'", "EPSG:2056", 160)
    yield RealPage("Italian provinces", provinces, "iso_a2 = 'IT'", "EPSG:6875", 220)
    yield RealPage("Slovenian municipalities", provinces, "iso_a2 = 'SI'", "EPSG:3794", 300)
    if SHARED.is_dir():
        cities, airports = (
            str(SHARED / "data" / f"ne_{name}.geojson") for name in ("populated_places", "airports_europe")
        )
        europe = "$x > -11 AND $x < 40 AND $y > 35 AND $y < 62"
        yield RealPage("European airports", airports, "TRUE", "EPSG:3035", 240)
        yield RealPage("European cities", cities, europe, "EPSG:3035", 280, most=200)
