"""How good the pages are, on real sets from roomy to overfull, judged from the output layers alone."""

import time

from osgeo import gdal
from page_check import Page
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsGeometry,
    QgsMarkerSymbol,
    QgsProject,
    QgsVectorLayer,
)
from runs import MEMORY, run

from qgis_app import SHARED, start_plugin, world_map

FRAME_WIDTH = 220
MARKER_MM = 1.4
HORIZONTAL = 1
COUNTRIES = [
    ("Bulgaria", "BG", "EPSG:32635"),
    ("Iran", "IR", "EPSG:32640"),
    ("Nigeria", "NG", "EPSG:32632"),
    ("Romania", "RO", "EPSG:3844"),
    ("Burkina Faso", "BF", "EPSG:32630"),
    ("Turkey", "TR", "EPSG:5637"),
    ("North Macedonia", "MK", "EPSG:32634"),
    ("Italy", "IT", "EPSG:6875"),
    ("Uganda", "UG", "EPSG:32636"),
    ("Latvia", "LV", "EPSG:3059"),
    ("Slovenia", "SI", "EPSG:3794"),
]
FILES = [
    ("Moscow region", "ne_moscow_region_cyrillic", "EPSG:32637"),
    ("Tokyo", "geonames_tokyo_cjk", "EPSG:32654"),
    ("Nile delta", "geonames_nile_delta_arabic", "EPSG:32636"),
    ("European airports", "ne_airports_europe", "EPSG:3035"),
    ("Californian earthquakes", "usgs_earthquakes_california", "EPSG:3310"),
    ("World cities", "ne_populated_places", "EPSG:4326"),
]


FIRST_RELEASE = {
    "Slovenia": 142,
    "European airports": 125,
    "Californian earthquakes": 179,
    "World cities": 122,
}
"""The labels of 9d18937, whose leaders could merge, where it did not label every point."""


def real_sets():
    for title, code, crs in COUNTRIES:
        layer = QgsVectorLayer(world_map("states_provinces"))
        layer.setSubsetString(f"iso_a2 = '{code}'")
        yield title, layer, crs, None
    for title, name, crs in FILES if SHARED.is_dir() else []:
        yield title, QgsVectorLayer(str(SHARED / "data" / f"{name}.geojson")), crs, "priority"


def extent_around(layer, crs):
    to_map = QgsCoordinateTransform(layer.crs(), QgsCoordinateReferenceSystem(crs), QgsProject.instance())
    boxes = [to_map.transformBoundingBox(feature.geometry().boundingBox()) for feature in layer.getFeatures()]
    xs = [x for box in boxes for x in (box.xMinimum(), box.xMaximum())]
    ys = [y for box in boxes for y in (box.yMinimum(), box.yMaximum())]
    border = 0.03 * (max(xs) - min(xs))
    return f"{min(xs) - border},{max(xs) + border},{min(ys) - border},{max(ys) + border} [{crs}]"


def dotted(layer):
    """A marker in each feature."""
    import processing

    options = {"INPUT": layer, "OUTPUT": MEMORY}
    if layer.geometryType() != 0:
        layer = processing.run("native:poleofinaccessibility", {**options, "TOLERANCE": 0.002})["OUTPUT"]
    layer.renderer().setSymbol(QgsMarkerSymbol.createSimple({"size": str(MARKER_MM), "outline_style": "no"}))
    return layer


def through_markers(page):
    """Leaders that run through a labeled marker, other than on the way out of one that overlaps it."""
    paths = [page.path(source_id) for source_id in page.leaders]
    dots = [QgsGeometry.fromWkt("Point({} {})".format(*path[0])) for path in paths]
    return sum(
        leader.distance(dot) < MARKER_MM / 2 and own.distance(dot) >= MARKER_MM
        for own, leader in zip(dots, page.leaders.values())
        for dot in dots
    )


def measure(title, layer, crs, priority):
    job = {"EXTENT": extent_around(layer, crs), "FRAME_WIDTH": FRAME_WIDTH, "PRIORITY": priority}
    layer, started = dotted(layer), time.perf_counter()
    result = run(layer, **job)
    seconds, page = time.perf_counter() - started, Page(result)
    with_text = len(page.boxes) + sum(reason != "no text" for reason in result.values("UNLABELED", "reason"))
    level = run(layer, **job, TEXT_ANGLE=HORIZONTAL).results["LABELED_COUNT"]
    paths = [page.path(source_id) for source_id in page.leaders]
    nearest = sum(min(x, y, page.width - x, page.height - y) for (x, y), *_ in paths)
    length = sum(leader.intersection(page.frame).length() for leader in page.leaders.values())
    return [
        title,
        with_text,
        len(page.boxes),
        f"{len(page.boxes) / FIRST_RELEASE.get(title, with_text):.0%}",
        sum(bool(angle) for angle in result.values("BOXES", "text_angle")),
        f"{level} ({level / with_text:.0%})",
        len(page.merging()) + len(page.overlaps()) + through_markers(page),
        result.results["CLOSE_CALLS"],
        f"{sum(len(path) == 2 for path in paths) / len(paths):.0%}",
        f"{length / nearest:.2f}",
        f"{seconds:.2f}",
    ]


if __name__ == "__main__":
    start_plugin()
    # The world map's own metadata has dates that GDAL warns of.
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    print(
        f"A frame {FRAME_WIDTH} mm wide, markers of {MARKER_MM} mm, DejaVu Sans at 8 pt, and the defaults.\n"
    )
    print(
        "| Set | Points | Labeled | Of the first release's | Turned | With horizontal text | Merges "
        "| Close calls | Straight | Length ratio | Seconds |"
    )
    print("|---" + "|--:" * 10 + "|")
    for job in sorted(real_sets(), key=lambda job: job[1].featureCount()):
        print("| " + " | ".join(map(str, measure(*job))) + " |", flush=True)
