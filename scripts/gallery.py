"""Redraws the pictures of docs/gallery.md from the world map that QGIS installs, and two invented places.

With names as arguments, only those pictures are drawn.
"""

import sys

from printing import Sheet
from qgis.core import (
    QgsFillSymbol,
    QgsLayoutExporter,
    QgsLayoutFrame,
    QgsLayoutItemAttributeTable,
    QgsLayoutItemMap,
    QgsLayoutItemShape,
    QgsLayoutMeasurement,
    QgsLayoutSize,
    QgsLayoutTable,
    QgsMarkerSymbol,
    QgsPrintLayout,
    QgsProject,
    QgsRectangle,
    QgsTextFormat,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QColor, QFont
from runs import MEMORY, run
from site_plan import labeled_site_plan
from tourist_map import labeled_tourist_map

from qgis_app import ROOT, start_plugin, world_map

DPI = 150
FONT = "Noto Sans"
SWITZERLAND = {"where": "iso_a2 = 'CH'", "crs": "EPSG:2056", "FRAME_WIDTH": 135}
LONDON = (
    "iso_a2 = 'GB' AND ST_MinX(geom) > -0.54 AND ST_MaxX(geom) < 0.36 "
    "AND ST_MinY(geom) > 51.27 AND ST_MaxY(geom) < 51.72"
)

PICTURES = {
    "crowded": {
        "where": "iso_a2 = 'SI'",
        "crs": "EPSG:3794",
        "FRAME_WIDTH": 300,
        "FONT_SIZE": 7,
        "PLACEMENT": 2,
    },
    "locator": {"where": "iso_a2 = 'BE'", "crs": "EPSG:31370", "FRAME_WIDTH": 85, "PLACEMENT": 1},
    "cluster": {"where": LONDON, "crs": "EPSG:27700", "FRAME_WIDTH": 140, "border": 0.45, "PLACEMENT": 1},
    "states": {
        "where": "iso_a2 = 'US' AND name NOT IN ('Alaska', 'Hawaii')",
        "crs": "EPSG:5070",
        "FRAME_WIDTH": 277,
        "FONT_SIZE": 7,
        "east": 0.09,
        "dots": False,
        "PLACEMENT": 1,
    },
    "ring": {
        "where": "iso_a2 = 'NG'",
        "crs": "EPSG:32632",
        "FRAME_WIDTH": 215,
        "border": 0.14,
        "wider": 0.13,
        "LABEL": "replace(name, 'Nassarawa', 'Nasarawa')",
        "PLACEMENT": 3,
        "LEADER_STYLE": 1,
    },
    "rows": {"where": "iso_a2 = 'RO'", "crs": "EPSG:3844", "FRAME_WIDTH": 160},
    "one-bend": {**SWITZERLAND, "SIDES": [1, 3]},
    "straight": {**SWITZERLAND, "SIDES": [1, 3], "LEADER_STYLE": 1},
    "two-bends": {**SWITZERLAND, "SIDES": [1, 3], "LEADER_STYLE": 2},
    "diagonal": {**SWITZERLAND, "SIDES": [1, 3], "LEADER_STYLE": 3},
    "city": {"where": LONDON, "crs": "EPSG:27700", "FRAME_WIDTH": 100},
    "thin-country": {
        "where": "iso_a2 = 'VN'",
        "crs": "EPSG:3405",
        "FRAME_WIDTH": 95,
        "SIDES": [1, 3],
        "FONT_SIZE": 7,
    },
    "wrapped": {
        "where": "iso_a2 = 'DE'",
        "crs": "EPSG:25832",
        "FRAME_WIDTH": 80,
        "SIDES": [1, 3],
        "LABEL": "coalesce(gn_name, name)",
        "WRAP_WIDTH": 22,
    },
    "slanted": {"where": "iso_a2 = 'BG'", "crs": "EPSG:32635", "FRAME_WIDTH": 130, "TEXT_ANGLE": 2},
    "key": {
        "where": "iso_a2 = 'FI'",
        "crs": "EPSG:3067",
        "FRAME_WIDTH": 55,
        "NUMBERED_KEY": True,
    },
}
INVENTED = {"tourist-map": labeled_tourist_map, "site-plan": labeled_site_plan}


def native(name, **parameters):
    import processing

    return processing.run(f"native:{name}", {**parameters, "OUTPUT": MEMORY})["OUTPUT"]


def filled(layer, colour, outline, width=0.2):
    symbol = {"color": colour, "outline_color": outline, "outline_width": str(width), "joinstyle": "round"}
    layer.renderer().setSymbol(QgsFillSymbol.createSimple(symbol))
    return layer


def provinces(where, crs):
    layer = QgsVectorLayer(world_map("states_provinces"))
    layer.setSubsetString(where)
    return native("fixgeometries", INPUT=native("reprojectlayer", INPUT=layer, TARGET_CRS=crs))


def dotted(areas):
    points = native("poleofinaccessibility", INPUT=areas, TOLERANCE=areas.extent().width() / 1000)
    marker = {"color": "#b5341f", "outline_color": "white", "outline_width": "0.15", "size": "1.3"}
    points.renderer().setSymbol(QgsMarkerSymbol.createSimple(marker))
    return points


def surroundings(extent, crs):
    """Sea and land, cut at the frame."""
    sea = native("extenttolayer", INPUT=f"{extent_text(extent)} [{crs}]")
    near = native(
        "extractbyextent",
        INPUT=world_map("states_provinces"),
        EXTENT=sea,
        CLIP=False,
    )
    land = native("fixgeometries", INPUT=native("reprojectlayer", INPUT=near, TARGET_CRS=crs))
    return filled(native("clip", INPUT=land, OVERLAY=sea), "#f4f2ec", "#f4f2ec"), filled(
        sea, "#dbe9f1", "#dbe9f1", 0
    )


def extent_text(extent):
    return f"{extent.xMinimum()},{extent.xMaximum()},{extent.yMinimum()},{extent.yMaximum()}"


def add_key(sheet, key):
    """Widen the page, and set the key beside the map."""
    page, column_mm = sheet.layout.pageCollection().page(0), 62
    width, height = page.pageSize().width(), page.pageSize().height()
    page.setPageSize(QgsLayoutSize(width + column_mm, height))
    table = QgsLayoutItemAttributeTable(sheet.layout)
    sheet.layout.addMultiFrame(table)
    table.setVectorLayer(key)
    table.setDisplayedFields(["number", "label_text"])
    table.setHeaderMode(QgsLayoutTable.HeaderMode.NoHeaders)
    table.setShowGrid(False)
    table.setCellMargin(0.8)
    text = QgsTextFormat()
    text.setFont(QFont(FONT))
    text.setSize(8)
    table.setContentTextFormat(text)
    frame = QgsLayoutFrame(sheet.layout, table)
    frame.attemptSetSceneRect(QRectF(width + 2, 9, column_mm - 4, height - 10))
    table.addFrame(frame)


def draw(name, where, crs, border=0.03, east=0.0, wider=0.0, dots=True, **parameters):
    areas = provinces(where, crs)
    points = dotted(areas)
    extent = QgsRectangle(areas.extent()).buffered(areas.extent().width() * border)
    extent.setXMaximum(extent.xMaximum() + east * extent.width())
    aside = wider * areas.extent().width()
    extent.setXMinimum(extent.xMinimum() - aside)
    extent.setXMaximum(extent.xMaximum() + aside)
    if parameters.get("PLACEMENT") == 3:
        parameters["SUBJECT"] = areas
    result = run(points if dots else areas, EXTENT=f"{extent_text(extent)} [{crs}]", FONT=FONT, **parameters)

    labels = [result.layer(output) for output in ("BOXES", "LEADERS", "FRAME")]
    ground = [filled(areas, "#e6e3c8", "white", 0.25), *surroundings(extent, crs)]
    sheet = Sheet(result.layer("FRAME"), [*[points] * dots, *labels, *ground])
    if "KEY" in result.results:
        add_key(sheet, result.layer("KEY"))
    path = ROOT / "docs" / "images" / f"gallery-{name}.png"
    sheet.image(DPI).save(str(path))
    print(f"{path.name}: {result.results['LABELED_COUNT']} of {points.featureCount()} labeled")


def add_map(layout, rect, extent, layers):
    item = QgsLayoutItemMap(layout)
    item.attemptSetSceneRect(rect)
    item.setCrs(layers[0].crs())
    item.setLayers(layers)
    item.zoomToExtent(extent)
    item.setBackgroundColor(QColor("#dbe9f1"))
    item.setFrameEnabled(True)
    item.setFrameStrokeWidth(QgsLayoutMeasurement(0.2))
    layout.addLayoutItem(item)
    return item


def draw_inset(name):
    """London's boroughs, in an inset that lies on a map of England, or in a round one beside it."""
    import processing

    project, crs, is_round = QgsProject.instance(), "EPSG:27700", name == "round-inset"
    country = QgsRectangle(80_000, 0, 680_000 if is_round else 1_130_000, 660_000)
    boroughs = filled(provinces(LONDON, crs), "#e6e3c8", "white", 0.25)
    points, land = dotted(boroughs), surroundings(country.buffered(50_000), crs)[0]
    project.addMapLayers([land, boroughs, points])
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName("Inset")
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(*((266, 118) if is_round else (218, 140))))
    project.layoutManager().addLayout(layout)
    main = add_map(layout, QRectF(4, 4, 100, 110) if is_round else QRectF(4, 4, 210, 132), country, [land])
    rect = QRectF(141, 14, 90, 90) if is_round else QRectF(112, 8, 98, 76)
    inset = add_map(
        layout, rect, boroughs.extent().buffered(4000 if is_round else 7000), [points, boroughs, land]
    )
    if is_round:
        circle = QgsLayoutItemShape(layout)
        circle.setShapeType(QgsLayoutItemShape.Shape.Ellipse)
        layout.addLayoutItem(circle)
        circle.attemptSetSceneRect(rect)
        inset.itemClippingSettings().setSourceItem(circle)
        inset.itemClippingSettings().setEnabled(True)
    main.overview().setLinkedMap(inset)
    main.overview().setFrameSymbol(QgsFillSymbol.createSimple({"style": "no", "outline_color": "#b5341f"}))
    job = {
        "LAYOUT": "Inset",
        "MAP": inset.uuid(),
        "INPUT": points,
        "LABEL": "name",
        "PLACEMENT": int(not is_round),
    }
    job |= {"LEADERS": MEMORY, "BOXES": MEMORY, "FONT": FONT, "FONT_SIZE": 6.5, "LEADER_STYLE": int(is_round)}
    results = processing.run("boundarylabeling:labellayoutmap", job)
    path = ROOT / "docs" / "images" / f"gallery-{name}.png"
    QgsLayoutExporter(layout).renderPageToImage(0, dpi=DPI).save(str(path))
    print(f"{path.name}: {results['LABELED_COUNT']} of {points.featureCount()} labeled")
    project.clear()


def draw_invented(name):
    layout, runs = INVENTED[name]()
    path = ROOT / "docs" / "images" / f"gallery-{name}.png"
    QgsLayoutExporter(layout).renderPageToImage(0, dpi=DPI).save(str(path))
    labeled, left = (sum(each[count] for each in runs) for count in ("LABELED_COUNT", "UNLABELED_COUNT"))
    print(f"{path.name}: {labeled} of {labeled + left} labeled")
    QgsProject.instance().clear()


if __name__ == "__main__":
    start_plugin()
    for picture in sys.argv[1:] or [*PICTURES, "inset", "round-inset", *INVENTED]:
        if picture.endswith("inset"):
            draw_inset(picture)
        elif picture in INVENTED:
            draw_invented(picture)
        else:
            draw(picture, **PICTURES[picture])
