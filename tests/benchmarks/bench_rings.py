"""Every country of 30 to 45 provinces in QGIS's world map, ringed, on half the width of a 320 mm frame."""

from collections import Counter

from osgeo import gdal
from page_check import Page
from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry, QgsRectangle, QgsVectorLayer
from runs import MEMORY, run

from qgis_app import start_plugin, world_map

WIDTH, LEAST_HEIGHT = 320, 200
MARGINS, AROUND = 0, 3


def countries():
    """Each in an equal-area projection of its own."""
    import processing

    layer = QgsVectorLayer(world_map("states_provinces"))
    counts = Counter(each["admin"] for each in layer.getFeatures() if each["name"])
    for name in sorted(name for name, count in counts.items() if 30 <= count <= 45):
        layer.setSubsetString("admin = '{}'".format(name.replace("'", "''")))
        middle = (
            QgsGeometry.collectGeometry([each.geometry() for each in layer.getFeatures()])
            .centroid()
            .asPoint()
        )
        crs = QgsCoordinateReferenceSystem.fromProj(
            f"+proj=laea +lon_0={middle.x()} +lat_0={middle.y()} +ellps=WGS84"
        )
        job = {"INPUT": layer, "TARGET_CRS": crs, "OUTPUT": MEMORY}
        yield name, counts[name], processing.run("native:reprojectlayer", job)["OUTPUT"]


def measured(layer, placement, style):
    """The labels, how many of them stand in a ring, and the millimetres of leader."""
    bounds = layer.extent()
    width = 2 * bounds.width()
    height = max(bounds.height() + width / 4, width * LEAST_HEIGHT / WIDTH)
    frame = {"EXTENT": QgsRectangle.fromCenterAndSize(bounds.center(), width, height), "MAP_CRS": layer.crs()}
    page = Page(run(layer, **frame, FRAME_WIDTH=WIDTH, PLACEMENT=placement, LEADER_STYLE=style)).check()
    in_ring = sum(place == "ring" for place in page.places.values())
    return len(page.boxes), in_ring, sum(line.length() for line in page.leaders.values())


if __name__ == "__main__":
    start_plugin()
    # The world map's own metadata has dates that GDAL warns of.
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    print("The provinces are the input, as areas. Ink is given over that of the margins in the same style.\n")
    print(
        "| Country | Provinces | One bend: in the ring | Ink | Straight: in the ring | Ink |\n|---"
        + "|--:" * 5
        + "|"
    )
    for name, count, layer in countries():
        cells = []
        for style in (0, 1):
            _, in_ring, ink = measured(layer, AROUND, style)
            cells += [in_ring, f"{ink / measured(layer, MARGINS, style)[2]:.2f}"]
        print("| " + " | ".join(map(str, [name, count, *cells])) + " |", flush=True)
