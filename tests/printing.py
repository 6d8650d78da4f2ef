"""Prints a run's outputs through a real layout."""

from qgis.core import (
    QgsLayoutExporter,
    QgsLayoutItemMap,
    QgsLayoutSize,
    QgsPrintLayout,
    QgsProject,
    QgsRenderContext,
)
from qgis.PyQt.QtCore import QRectF


class Sheet:
    """A page that holds the frame and its margins, at the frame's scale."""

    def __init__(self, frame_layer, layers, border=4.0):
        frame = next(frame_layer.getFeatures())
        self.extent = frame.geometry().boundingBox()
        self.units_per_mm = self.extent.width() / frame["width_mm"]
        top, right, bottom, left = (
            frame[f"{side}_mm"] + border for side in ("top", "right", "bottom", "left")
        )
        self.extent.setXMinimum(self.extent.xMinimum() - left * self.units_per_mm)
        self.extent.setXMaximum(self.extent.xMaximum() + right * self.units_per_mm)
        self.extent.setYMinimum(self.extent.yMinimum() - bottom * self.units_per_mm)
        self.extent.setYMaximum(self.extent.yMaximum() + top * self.units_per_mm)
        width, height = frame["width_mm"] + left + right, frame["height_mm"] + top + bottom

        self._layers = layers
        self.layout = QgsPrintLayout(QgsProject.instance())
        self.layout.initializeDefaults()
        self.layout.pageCollection().page(0).setPageSize(QgsLayoutSize(width, height))
        self.map = QgsLayoutItemMap(self.layout)
        self.map.attemptSetSceneRect(QRectF(0, 0, width, height))
        self.map.setCrs(frame_layer.crs())
        self.map.setLayers(layers)
        self.map.setMapFlags(QgsLayoutItemMap.MapItemFlag.ShowPartialLabels)
        self.layout.addLayoutItem(self.map)
        self.map.setExtent(self.extent)

    def image(self, dpi=300):
        return QgsLayoutExporter(self.layout).renderPageToImage(0, dpi=dpi)

    def pdf(self, path):
        settings = QgsLayoutExporter.PdfExportSettings()
        settings.textRenderFormat = QgsRenderContext.TextFormatAlwaysText
        assert QgsLayoutExporter(self.layout).exportToPdf(str(path), settings) == 0
        return path
