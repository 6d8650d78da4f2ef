"""How good the pages are, on real sets from roomy to overfull, judged from the output layers alone."""

import math
import time

from page_check import Page, near_pairs
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsProject, QgsVectorLayer
from runs import run

from qgis_app import SHARED, start_plugin, world_map

FRAME_WIDTH = 220
UPRIGHT = 3
NEAR_MM = 0.3
COUNTRIES = [
    ("Switzerland", "CH", "EPSG:2056"),
    ("Iran", "IR", "EPSG:32640"),
    ("Nigeria", "NG", "EPSG:32632"),
    ("Romania", "RO", "EPSG:3844"),
    ("Burkina Faso", "BF", "EPSG:32630"),
    ("Turkey", "TR", "EPSG:5637"),
    ("Italy", "IT", "EPSG:6875"),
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


def measure(layer, crs, priority):
    extent, started = extent_around(layer, crs), time.perf_counter()
    result = run(layer, EXTENT=extent, FRAME_WIDTH=FRAME_WIDTH, TEXT_ANGLE=UPRIGHT, PRIORITY=priority)
    seconds, page = time.perf_counter() - started, Page(result)
    with_text = len(page.boxes) + sum(reason != "no text" for reason in result.values("UNLABELED", "reason"))
    paths = {source_id: page.path(source_id) for source_id in page.leaders}
    nearest = sum(min(x, y, page.width - x, page.height - y) for (x, y), *_ in paths.values())
    length = sum(leader.intersection(page.frame).length() for leader in page.leaders.values())
    near = sum(
        a.distance(b) < NEAR_MM and math.dist(paths[one][0], paths[other][0]) > 1
        for (one, other), a, b in near_pairs(page.leaders, NEAR_MM)
    )
    return [
        with_text,
        f"{len(page.boxes)} ({len(page.boxes) / with_text:.0%})",
        len(page.crossings()),
        len(page.overlaps()),
        result.results["CLOSE_CALLS"],
        near,
        f"{sum(len(path) == 2 for path in paths.values()) / len(paths):.0%}",
        f"{length / nearest:.3f}",
        f"{seconds:.2f}",
    ]


if __name__ == "__main__":
    start_plugin()
    print(f"A frame {FRAME_WIDTH} mm wide, four sides, DejaVu Sans at 8 pt, upright text, one-bend leaders.")
    print("Length ratio: the leaders inside the frame, over their points' distances to the nearest side.")
    print(f"Near pairs: leaders within {NEAR_MM} mm of each other, whose points are over 1 mm apart.\n")
    print(
        "| Set | Points | Labeled | Crossings | Overlaps | Close calls | Near pairs | Straight "
        "| Length ratio | Seconds |"
    )
    print("|---" + "|--:" * 9 + "|")
    for title, *job in real_sets():
        print("| " + " | ".join(map(str, [title, *measure(*job)])) + " |", flush=True)
