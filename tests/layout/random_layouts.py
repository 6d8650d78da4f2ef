"""Seeded random layouts, mostly with a clipped map, and with other items in the way."""

import random

from layout_scene import FRAME, Scene, spread
from page_check import LINE_WIDTH_MM, TOUCH_MM, Ink
from pages import blob
from qgis.core import QgsGeometry, QgsProject, QgsRectangle
from random_runs import random_options
from readback import on_page

PAPER = QgsGeometry.fromRect(QgsRectangle(0, 0, 297, 210))
_MARKER_RADIUS = 0.5


def rect(x, y, width, height):
    return QgsGeometry.fromRect(QgsRectangle(x, y, x + width, y + height))


def check_layout(seed, folder):
    """Label a layout, and perhaps again after a pan. Gives the number of runs, and that of the points."""
    rng, count = random.Random(f"layout {seed}"), random.Random(seed).choice([2, 5, 12, 25, 45])
    scene = Scene(QgsProject.instance(), folder, points=spread(count, seed=seed, inset=rng.choice([0, 0.3])))
    x, y, width, height = FRAME
    star = blob(rng, (x + width / 2, y + height / 2), (width / 2, height / 2))
    outline = rect(*FRAME) if rng.random() < 0.2 else scene.clip(rng.choice([None, star]))
    notes = [
        (rng.uniform(0, 250), rng.uniform(0, 180), rng.uniform(5, 45), rng.uniform(5, 30))
        for _ in range(rng.choice([0, 1, 4]))
    ]
    for note in notes:
        scene.add_note(note).setBackgroundEnabled(True)
    options = random_options(rng)
    options.update(PRIORITY=rng.choice([None, "kind"]), PIN_SIDE=None, UNLABELED="TEMPORARY_OUTPUT")
    runs = rng.choice([1, 1, 2])
    try:
        for _ in range(runs):
            check_run(scene, options, outline, [rect(*note) for note in notes])
            scene.map.moveContent(2, 0)
    finally:
        scene.project.clear()
    return runs, count


def check_run(scene, options, outline, notes):
    results = scene.run(**options)
    boxes, leaders = (on_page(scene.map, scene.result(name), "source_id") for name in ("Labels", "Leaders"))
    places = {box["source_id"]: box["label_place"] for box in scene.result("Labels").getFeatures()}
    sites = {
        source_id: tuple(point.asPoint())
        for source_id, point in on_page(scene.map, scene.towns, "fid").items()
        if point.within(outline)
    }
    left_out = [feature["source_id"] for feature in results["UNLABELED"].getFeatures()]
    assert set(sites) <= {*boxes, *left_out} and not set(boxes) & set(left_out) and set(boxes) <= set(sites)

    line_width = options.get("LINE_WIDTH", LINE_WIDTH_MM)
    radii = dict.fromkeys(sites, options.get("MARKER_RADIUS", _MARKER_RADIUS))
    Ink(boxes, leaders, places).check(line_width).check_markers(sites, radii, line_width)
    for source_id, box in boxes.items():
        astray = box.intersection(outline) if places[source_id] == "margin" else box.difference(outline)
        assert astray.area() < 10 * TOUCH_MM and box.within(PAPER), f"box {source_id} is out of its place"
    for source_id, shape in (*boxes.items(), *leaders.items()):
        assert not any(shape.intersects(note) for note in notes), f"label {source_id} meets an item"
