"""An atlas of 50 pages with 40 labels each, from processing.run to the finished layout."""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from qgis.core import Qgis, QgsLayoutExporter, QgsLayoutItemLegend, QgsLayoutItemMapGrid, QgsProject

from qgis_app import ROOT, start_plugin

sys.path.append(str(ROOT / "tests" / "layout"))
from layout_scene import EXTENT, Scene, spread

PAGES, LABELS, RUNS = 50, 40, 3


def furnish(scene):
    """A title, a legend and a grid with coordinates."""
    scene.add_note((58, 12, 180, 12))
    scene.add(QgsLayoutItemLegend(scene.layout), (245, 150, 1, 1))
    grid = QgsLayoutItemMapGrid("grid", scene.map)
    scene.map.grids().addGrid(grid)
    grid.setIntervalX(5000)
    grid.setIntervalY(5000)
    grid.setAnnotationEnabled(True)
    grid.setAnnotationPrecision(0)


def measure(folder, furnished):
    left, bottom, right, top = EXTENT
    steps = [(page % 10 * (right - left), page // 10 * (top - bottom)) for page in range(PAGES)]
    sheets = [(left + x, bottom + y, right + x, top + y) for x, y in steps]
    points = [point for seed, sheet in enumerate(sheets) for point in spread(LABELS, sheet, seed)]
    scene = Scene(QgsProject.instance(), folder, points=points)
    scene.add_atlas(sheets)
    if furnished:
        furnish(scene)

    started = time.perf_counter()
    labeled = scene.run()["LABELED_COUNT"]
    finished = time.perf_counter()
    settings = QgsLayoutExporter.PdfExportSettings()
    settings.textRenderFormat = Qgis.TextRenderFormat.AlwaysText
    assert QgsLayoutExporter.exportToPdf(scene.layout.atlas(), str(folder / "atlas.pdf"), settings)[0] == 0
    exported = time.perf_counter()
    scene.project.clear()
    return labeled, finished - started, exported - finished


if __name__ == "__main__":
    start_plugin()
    print(f"{PAGES} pages of {LABELS} random points, on a 180 × 120 mm map. Medians of {RUNS} runs.\n")
    print(
        "| Layout | Labeled | Labeling (s) | QGIS's export to PDF (s) | Times QGIS |\n|---|--:|--:|--:|--:|"
    )
    for title, furnished in (("Map alone", False), ("With title, legend and grid", True)):
        runs = []
        for _ in range(RUNS):
            with tempfile.TemporaryDirectory() as name:
                runs.append(measure(Path(name), furnished))
        labeled, ours, theirs = map(statistics.median, zip(*runs))
        print(
            f"| {title} | {labeled} of {PAGES * LABELS} | {ours:.1f} | {theirs:.1f} | {ours / theirs:.2f} |",
            flush=True,
        )
