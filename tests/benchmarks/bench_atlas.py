"""An atlas of 50 pages with 40 labels each, from processing.run to the finished layout. Target: 30 s."""

import sys
import tempfile
import time
from pathlib import Path

from qgis.core import QgsLayoutItemLegend, QgsLayoutItemMapGrid, QgsProject

from qgis_app import ROOT, start_plugin

sys.path.append(str(ROOT / "tests" / "layout"))
from layout_scene import EXTENT, Scene, spread
from readback import pdf_words

PAGES, LABELS = 50, 40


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
    pdf_words(scene.layout, folder / "atlas.pdf", atlas=True)
    exported = time.perf_counter()
    scene.project.clear()
    return f"{labeled} of {len(points)}", f"{finished - started:.1f}", f"{exported - finished:.1f}"


if __name__ == "__main__":
    start_plugin()
    print(
        f"{PAGES} pages with {LABELS} random points each, on a 180 × 120 mm map, default options, one run.\n"
    )
    print("| Layout | Labeled | Labeling (s) | QGIS's export to PDF (s) |\n|---|--:|--:|--:|")
    for title, furnished in (("Map alone", False), ("With title, legend and grid", True)):
        with tempfile.TemporaryDirectory() as name:
            print("| " + " | ".join([title, *measure(Path(name), furnished)]) + " |", flush=True)
