"""The demo's project before it is labeled: the provinces of Spain on an A4 layout.

The data is Natural Earth's, from the world map that QGIS installs.
"""

from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsFillSymbol,
    QgsLayoutItemLabel,
    QgsLayoutItemMap,
    QgsLayoutItemScaleBar,
    QgsLayoutMeasurement,
    QgsMarkerSymbol,
    QgsPrintLayout,
    QgsProject,
    QgsRectangle,
    QgsReferencedRectangle,
    QgsSingleSymbolRenderer,
    QgsTextFormat,
    QgsUnitTypes,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont

from qgis_app import world_map

LAYOUT = "Spain"
FONT = "Noto Sans"
CRS = "EPSG:25830"
FRAME = QRectF(48.5, 34, 200, 156)
EXTENT = QgsRectangle(-130_000, 3_870_000, 1_170_000, 4_884_000)
"""The frame at 1:6,500,000."""
NEARBY = QgsRectangle(-14, 32, 9, 47)


def build(folder):
    """Write the project and its data into a folder, and give the project's path."""
    project = QgsProject.instance()
    project.clear()
    project.setCrs(QgsCoordinateReferenceSystem(CRS))
    project.setEllipsoid("EPSG:7019")
    project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(EXTENT, project.crs()))
    _add_layers(project, folder / "spain.gpkg")
    _add_layout(project)
    path = folder / "spain.qgz"
    if not project.write(str(path)):
        raise OSError(project.error())
    return path


def _add_layers(project, path):
    # The world map's own metadata has dates that GDAL warns of.
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    nearby = QgsFeatureRequest(NEARBY)
    countries = QgsVectorLayer(world_map("countries")).materialize(nearby)
    world = QgsVectorLayer(world_map("states_provinces"))
    provinces = world.materialize(QgsFeatureRequest(nearby).setFilterExpression("adm0_a3 = 'ESP'"))
    gdal.PopErrorHandler()

    centres = QgsVectorLayer("Point?crs=EPSG:4326&field=name:string", "", "memory")
    for province in provinces.getFeatures():
        largest = max(province.geometry().asGeometryCollection(), key=lambda part: part.area())
        province.setGeometry(largest.poleOfInaccessibility(0.01)[0])
        province.setAttributes([province["name"]])
        centres.dataProvider().addFeature(province)

    land = {"color": "#e9e7e2", "outline_color": "#b9c4c9", "outline_width": "0.12"}
    spain = {"color": "#fbf3dc", "outline_color": "#d3bd94", "outline_width": "0.15"}
    dot = {"color": "#b5382a", "outline_color": "white", "outline_width": "0.15", "size": "1.6"}
    for name, layer, symbol in (
        ("Countries", countries, QgsFillSymbol.createSimple(land)),
        ("Provinces", provinces, QgsFillSymbol.createSimple(spain)),
        ("Centres", centres, QgsMarkerSymbol.createSimple(dot)),
    ):
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.layerName = name.lower()
        if path.exists():
            options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
        QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(path), project.transformContext(), options)
        saved = QgsVectorLayer(f"{path}|layername={options.layerName}", name)
        saved.setRenderer(QgsSingleSymbolRenderer(symbol))
        project.addMapLayer(saved, False)
        project.layerTreeRoot().insertLayer(0, saved)


def _add_layout(project):
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName(LAYOUT)
    project.layoutManager().addLayout(layout)

    main = QgsLayoutItemMap(layout)
    main.setId("Main map")
    main.attemptSetSceneRect(FRAME)
    main.setCrs(project.crs())
    main.setExtent(EXTENT)
    main.setBackgroundColor(QColor("#dfedf3"))
    main.setFrameEnabled(True)
    main.setFrameStrokeColor(QColor("#6b7478"))
    main.setFrameStrokeWidth(QgsLayoutMeasurement(0.2))
    layout.addLayoutItem(main)

    _add_text(
        layout, "The provinces of Spain", 19, QRectF(FRAME.left(), 6, 150, 11), Qt.AlignmentFlag.AlignLeft
    )
    credit = "Without the Canary Islands.\nData: Natural Earth."
    _add_text(layout, credit, 6.5, QRectF(FRAME.right() - 60, 7, 60, 9), Qt.AlignmentFlag.AlignRight)

    bar = QgsLayoutItemScaleBar(layout)
    bar.setLinkedMap(main)
    bar.setStyle("Line Ticks Up")
    bar.setUnits(QgsUnitTypes.DistanceUnit.DistanceKilometers)
    bar.setUnitLabel("km")
    bar.setUnitsPerSegment(100)
    bar.setNumberOfSegments(2)
    bar.setNumberOfSegmentsLeft(0)
    bar.setHeight(1.2)
    bar.setLabelBarSpace(1)
    bar.setTextFormat(_text_format(6.5))
    line = bar.lineSymbol().clone()
    line.setWidth(0.2)
    bar.setLineSymbol(line)
    bar.setDivisionLineSymbol(line.clone())
    layout.addLayoutItem(bar)
    bar.attemptSetSceneRect(QRectF(FRAME.left() + 3, FRAME.bottom() - 10, 1, 1))
    bar.resizeToMinimumWidth()


def _text_format(size):
    text = QgsTextFormat()
    text.setFont(QFont(FONT))
    text.setSize(size)
    text.setColor(QColor("#2b2b2b"))
    return text


def _add_text(layout, words, size, rect, alignment):
    label = QgsLayoutItemLabel(layout)
    label.setText(words)
    if hasattr(label, "setTextFormat"):
        label.setTextFormat(_text_format(size))
    else:
        label.setFont(_text_format(size).toQFont())
        label.setFontColor(_text_format(size).color())
    label.setHAlign(alignment)
    label.setVAlign(Qt.AlignmentFlag.AlignBottom)
    layout.addLayoutItem(label)
    label.attemptSetSceneRect(rect)
