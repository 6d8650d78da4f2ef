"""Each placement's time beside QGIS's own labeling, and points in one row beside scattered ones."""

import functools
import statistics

from osgeo import gdal
from rival_labelers import qgis_callouts, this_plugin, timed
from rival_pages import RealPage, real_pages
from runs import UNIT, places, run, scatter

from qgis_app import SHARED, start_plugin, world_map

PAGES = ("Swiss cantons", "Slovenian municipalities", "European cities")
TURNS = 7
REGIONS = [
    (-130, -60, 42, 60),
    (-60, -34, -34, 0),
    (11, 41, -35, -5),
    (20, 52, -8, 20),
    (115, 146, 28, 50),
    (48, 88, 33, 56),
    (-10, 32, 48, 66),
    (10, 45, 35, 50),
]
"""West, east, south and north, each with over 200 cities."""
ROW, FRAME = 500, (1100, 760)


def pages():
    """Three of the rivals' pages, and four on which many names find no place."""
    yield from (page for page in real_pages() if page.title in PAGES)
    if SHARED.is_dir():
        cities = str(SHARED / "data" / "ne_populated_places.geojson")
        africa = "$x > -18 AND $x < 50 AND $y > -35 AND $y < 35"
        yield RealPage("African cities", cities, africa, "EPSG:3857", 280, most=200)
        europe = "$x > -11 AND $x < 40 AND $y > 35 AND $y < 62"
        yield RealPage("European cities, small", cities, europe, "EPSG:3035", 190, most=200)
        quakes = str(SHARED / "data" / "usgs_earthquakes_california.geojson")
        yield RealPage("Californian earthquakes", quakes, "TRUE", "EPSG:3310", 190, most=200)
    yield RealPage("British districts", world_map("states_provinces"), "iso_a2 = 'GB'", "EPSG:27700", 380)


def medians(page, turns):
    """QGIS's time, and each placement's. A shared machine changes its pace, so the labelers take turns."""
    times = [
        [qgis_callouts(page).seconds, *(this_plugin(page, placement).seconds for placement in range(4))]
        for _ in range(turns)
    ]
    return [statistics.median(each) for each in zip(*times)]


def beside_qgis():
    print("From processing.run to written files, over QGIS's time to label and draw at 300 dpi.\n")
    print("| Page | Points | QGIS (s) | Margins | On the map | Map, then margins | Around |")
    print("|---" + "|--:" * 6 + "|")
    for page in pages():
        theirs, *ours = medians(page, TURNS)
        ratios = [f"{seconds / theirs:.1f}" for seconds in ours]
        print(f"| {page.title} | {len(page.names)} | {theirs:.2f} | {' | '.join(ratios)} |", flush=True)


def by_frame_size():
    """QGIS's time falls with the paper's area, and the plugin's does not."""
    cities = str(SHARED / "data" / "ne_populated_places.geojson")
    print(f"\nThe 200 largest cities of {len(REGIONS)} regions: times QGIS, as median and worst.\n")
    print("| Frame (mm) | QGIS (s) | Margins | On the map | Map, then margins | Around |")
    print("|--:" * 6 + "|")
    for size in (170, 230, 290):
        times = []
        for region in REGIONS:
            where = "$x > {} AND $x < {} AND $y > {} AND $y < {}".format(*region)
            page = RealPage("", cities, where, "EPSG:3857", size, most=200)
            assert len(page.names) == 200
            times.append(medians(page, turns=3))
        ratios = zip(*([seconds / theirs for seconds in ours] for theirs, *ours in times))
        cells = [f"{statistics.median(each):.1f}, {max(each):.1f}" for each in ratios]
        print(
            f"| {size} | {statistics.median(each[0] for each in times):.2f} | {' | '.join(cells)} |",
            flush=True,
        )


def in_one_row():
    width, height = FRAME
    frame = {"EXTENT": f"0,{width * UNIT},0,{height * UNIT} [EPSG:3857]", "FRAME_WIDTH": width}
    row = [((index + 0.5) * width / ROW, height / 2) for index in range(ROW)]
    print(f"\n| {ROW} points, {width} × {height} mm | Labeled | Seconds |\n|---|--:|--:|")
    for title, points in (("Scattered", scatter(ROW, size=FRAME)), ("In one row", row)):
        result, seconds = timed(functools.partial(run, places(points), **frame))
        print(f"| {title} | {result.results['LABELED_COUNT']} | {seconds:.2f} |", flush=True)


if __name__ == "__main__":
    start_plugin()
    # The world map's own metadata has dates that GDAL warns of.
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    beside_qgis()
    if SHARED.is_dir():
        by_frame_size()
    in_one_row()
