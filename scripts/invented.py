"""Builds layers and layouts for the gallery's invented places. Positions are metres from an origin."""

import numpy as np
from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFillSymbol,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutMeasurement,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPrintLayout,
    QgsProject,
    QgsRectangle,
    QgsRendererCategory,
    QgsTextFormat,
)
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QColor, QFont
from runs import MEMORY, make_layer

FONT, CRS = "Noto Sans", "EPSG:32631"
EAST, NORTH = 500_000, 5_000_000


def _listed(points):
    return ", ".join(f"{EAST + x} {NORTH + y}" for x, y in points)


def markers(rows, fields, colours, **symbol):
    """Rows of a position and values, coloured by the field "kind"."""
    layer = make_layer([(f"Point({_listed([place])})", *values) for place, *values in rows], fields, crs=CRS)
    symbol = {"outline_color": "white", "outline_width": "0.25", **symbol}
    categories = [
        QgsRendererCategory(kind, QgsMarkerSymbol.createSimple({**symbol, "color": colour}), kind)
        for kind, colour in colours.items()
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("kind", categories))
    return layer


def areas(title, rings, **symbol):
    layer = make_layer(
        [(f"Polygon(({_listed([*r, r[0]])}))", "") for r in rings], geometry="Polygon", crs=CRS
    )
    layer.renderer().setSymbol(QgsFillSymbol.createSimple({"joinstyle": "miter", **symbol}))
    layer.setName(title)
    return layer


def lines(title, paths, names=None, **symbol):
    rows = [(f"LineString({_listed(path)})", name) for path, name in zip(paths, names or [""] * len(paths))]
    layer = make_layer(rows, geometry="LineString", crs=CRS)
    layer.renderer().setSymbol(QgsLineSymbol.createSimple({"joinstyle": "round", **symbol}))
    layer.setName(title)
    return layer


def block(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def disc(x, y, radius):
    return [(x + radius * np.cos(turn), y + radius * np.sin(turn)) for turn in np.arange(0, 6.28, 0.1)]


def text_format(size, colour="black"):
    text = QgsTextFormat()
    text.setFont(QFont(FONT))
    text.setSize(size)
    text.setColor(QColor(colour))
    return text


def new_map(page, rect, extent, layers, background):
    """A map item on a new layout of the current project."""
    project, (x0, y0, x1, y1) = QgsProject.instance(), extent
    project.addMapLayers(layers)
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName("Sheet")
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(*page))
    project.layoutManager().addLayout(layout)
    item = QgsLayoutItemMap(layout)
    item.attemptSetSceneRect(QRectF(*rect))
    item.setCrs(layers[0].crs())
    item.setLayers(layers)
    item.zoomToExtent(QgsRectangle(EAST + x0, NORTH + y0, EAST + x1, NORTH + y1))
    item.setBackgroundColor(QColor(background))
    item.setFrameEnabled(True)
    item.setFrameStrokeWidth(QgsLayoutMeasurement(0.25))
    layout.addLayoutItem(item)
    return item


def add_text(layout, words, rect, size, bold=False):
    label = QgsLayoutItemLabel(layout)
    label.setText(words)
    label.setFont(QFont(FONT, size, QFont.Weight.Bold if bold else QFont.Weight.Normal))
    label.attemptSetSceneRect(QRectF(*rect))
    layout.addLayoutItem(label)


def add_legend(layout, layers, rect, columns):
    legend = QgsLayoutItemLegend(layout)
    legend.setAutoUpdateModel(False)
    legend.model().rootGroup().clear()
    for layer in layers:
        node = legend.model().rootGroup().addLayer(layer)
        if isinstance(layer.renderer(), QgsCategorizedSymbolRenderer):
            QgsLegendRenderer.setNodeLegendStyle(node, QgsLegendStyle.Style.Hidden)
    legend.setStyleFont(QgsLegendStyle.Style.SymbolLabel, QFont(FONT, 8))
    legend.setColumnCount(columns)
    legend.setSplitLayer(True)
    legend.setSymbolHeight(3)
    legend.setSymbolWidth(5)
    legend.setBoxSpace(0)
    legend.setColumnSpace(5)
    layout.addLayoutItem(legend)
    legend.attemptSetSceneRect(QRectF(*rect))


def add_scale_bar(item, corner, step, steps):
    bar = QgsLayoutItemScaleBar(item.layout())
    bar.setLinkedMap(item)
    bar.setStyle("Line Ticks Up")
    bar.applyDefaultSize()
    bar.setUnitsPerSegment(step)
    bar.setNumberOfSegmentsLeft(0)
    bar.setNumberOfSegments(steps)
    bar.setHeight(1.5)
    bar.setLabelBarSpace(1)
    bar.setTextFormat(text_format(8))
    item.layout().addLayoutItem(bar)
    bar.attemptMove(QgsLayoutPoint(*corner))


def add_north_arrow(layout, rect):
    arrow = QgsLayoutItemPicture(layout)
    arrow.setPicturePath(":/images/north_arrows/layout_default_north_arrow.svg")
    layout.addLayoutItem(arrow)
    arrow.attemptSetSceneRect(QRectF(*rect))


def label(item, **parameters):
    """Label a map of `new_map`. Gives the run's results."""
    import processing

    job = {"LAYOUT": "Sheet", "MAP": item.uuid(), "LEADERS": MEMORY, "BOXES": MEMORY, "LABEL": "name"}
    return processing.run("boundarylabeling:labellayoutmap", {**job, "FONT": FONT, **parameters})
