"""Time and memory from processing.run to written files, each job in a QGIS of its own.

With names as arguments, only those jobs run.
"""

import multiprocessing
import resource
import statistics
import sys
import tempfile
import time
from pathlib import Path

from drawn_boxes import around
from osgeo import ogr, osr
from qgis.core import QgsVectorLayer
from runs import UNIT, Log, make_layer, rectangle, run, scatter

from qgis_app import start_plugin
from solver import Page

A0_FRAME = (1100, 760)


def geopackage(folder, count, size=(180, 120)):
    """Random points with a name and a rank, written without holding them in QGIS."""
    path, crs = str(folder / f"points{count}.gpkg"), osr.SpatialReference()
    crs.ImportFromEPSG(3857)
    file = ogr.GetDriverByName("GPKG").CreateDataSource(path)
    table = file.CreateLayer("points", crs, ogr.wkbPoint)
    table.CreateFields([ogr.FieldDefn("name", ogr.OFTString), ogr.FieldDefn("rank", ogr.OFTInteger)])
    file.StartTransaction()
    for first in range(0, count, 10_000):
        for rank, (x, y) in enumerate(scatter(min(10_000, count - first), first + 1, size), first):
            feature = ogr.Feature(table.GetLayerDefn())
            feature["name"], feature["rank"] = f"Place {rank}", rank
            feature.SetGeometry(ogr.CreateGeometryFromWkt(f"POINT({x * UNIT} {y * UNIT})"))
            table.CreateFeature(feature)
    file.CommitTransaction()
    del table, file
    return QgsVectorLayer(path)


def timed(folder, layer, size=(180, 120), **parameters):
    """Seconds to label a layer into new GeoPackages, and the number of labels."""
    out = Path(tempfile.mkdtemp(dir=folder))
    files = {name: str(out / f"{name}.gpkg") for name in ("LEADERS", "BOXES")}
    frame = {"EXTENT": f"0,{size[0] * UNIT},0,{size[1] * UNIT} [EPSG:3857]", "FRAME_WIDTH": size[0]}
    started = time.perf_counter()
    result = run(layer, **{"UNLABELED": None, "FRAME": None, **files, **frame, **parameters})
    return time.perf_counter() - started, result.results.get("LABELED_COUNT")


def peak_mb():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def page(count, size, target):
    def job(folder):
        layer = geopackage(folder, count, size)
        runs = [timed(folder, layer, size) for _ in range(3)]
        seconds = statistics.median(seconds for seconds, _ in runs)
        title = f"{count:,} points, {size[0]} × {size[1]} mm"
        return title, f"{seconds:.2f} s, {runs[0][1]:,} labels, peak {peak_mb():.0f} MB", target

    return job


def given_boxes(count, title, **parameters):
    def job(folder):
        size = 380, 260
        rows = [(rectangle(*box), "") for box in around(Page(*size), 200)]
        boxes, layer = make_layer(rows, geometry="Polygon"), geopackage(folder, count, size)
        runs = []
        for _ in range(3):
            started = time.process_time()
            labels = timed(folder, layer, size, algorithm="connectboxes", SLOTS=boxes, **parameters)[1]
            runs.append(time.process_time() - started)
        measured = f"{statistics.median(runs):.2f} s of CPU time, {labels} labels"
        return f"200 given boxes, {count} points{title}", measured, "2 s"

    return job


def crowd(folder):
    import processing

    layer = geopackage(folder, 200_000)
    started = time.perf_counter()
    processing.run("native:savefeatures", {"INPUT": layer, "OUTPUT": str(folder / "copy.gpkg")})
    copying = time.perf_counter() - started
    seconds, labels = timed(folder, layer, PRIORITY="rank")
    return "200,000 points", f"{seconds:.1f} s, {labels} labels", f"the copy to a GeoPackage: {copying:.1f} s"


def million(folder):
    seconds, labels = timed(folder, geopackage(folder, 1_000_000), PRIORITY="rank")
    return "1,000,000 points", f"peak {peak_mb():.0f} MB, {seconds:.1f} s, {labels} labels", "1 GB"


class Stopwatch(Log):
    """Notes each time that the run looks whether it is cancelled."""

    def __init__(self):
        super().__init__()
        self.looks = []

    def isCanceled(self):
        self.looks.append(time.perf_counter())
        return False


def cancelling(folder):
    longest = 0.0
    for count, size in ((100_000, (180, 120)), (1500, A0_FRAME)):
        log = Stopwatch()
        timed(folder, geopackage(folder, count, size), size, log=log, UNLABELED=str(folder / "rest.gpkg"))
        looks = [*log.looks, time.perf_counter()]
        longest = max(longest, *(b - a for a, b in zip(looks, looks[1:])))
    return "Longest wait for Cancel (100,000 points; 1,500 on A0)", f"{longest:.2f} s", "1 s"


def hundred_runs(folder):
    layer, peaks = geopackage(folder, 30), []
    for count in (20, 100):
        for _ in range(count):
            timed(folder, layer)
        peaks.append(peak_mb())
    return "100 more runs after 20", f"peak grows by {peaks[1] - peaks[0]:.1f} MB", "no growth"


JOBS = {
    "60": page(60, (180, 120), "1 s"),
    "150": page(150, (220, 160), "3 s"),
    "600": page(600, (1800, 1200), "ten times the 60"),
    "a0": page(500, A0_FRAME, "15 s"),
    "boxes": given_boxes(200, ""),
    "boxes-few": given_boxes(150, ""),
    "boxes-sliding": given_boxes(200, ", sliding ports", PORTS=1),
    "boxes-ranked": given_boxes(300, " with priorities", PRIORITY="rank"),
    "crowd": crowd,
    "million": million,
    "cancel": cancelling,
    "repeat": hundred_runs,
}


def report(name):
    start_plugin()
    with tempfile.TemporaryDirectory() as folder:
        print("| " + " | ".join(JOBS[name](Path(folder))) + " |", flush=True)


if __name__ == "__main__":
    print("Random points from a GeoPackage to two GeoPackages. Pages give the median of three runs.")
    print("Memory is the whole process's, QGIS included.\n")
    print("| Job | Measured | Target |\n|---|---|---|", flush=True)
    for name in sys.argv[1:] or JOBS:
        process = multiprocessing.get_context("spawn").Process(target=report, args=(name,))
        process.start()
        process.join()
        if process.exitcode:
            sys.exit(f"The job {name} failed.")
