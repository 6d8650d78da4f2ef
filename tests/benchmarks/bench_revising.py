"""How still a page holds when it is labeled again after a change, and how fast it follows a dragged label."""

import statistics
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from pages import again, moved, spread
from qgis.core import QgsProject
from qgis.PyQt.QtCore import QPointF

from qgis_app import ROOT, start_plugin
from solver import Label, Options, Page, Where, place_labels

sys.path.append(str(ROOT / "tests" / "layout"))
import layout_scene

PAGE = Page(220, 160)
SEEDS = range(3)
COUNTS = (40, 80, 120)
PLACEMENTS = {
    "Margins": Where.MARGINS,
    "Map": Where.MAP,
    "Map, then margins": Where.MAP_THEN_MARGINS,
    "Around": Where.AROUND,
}
DRAGS, DRAG_TARGET = 12, 0.3


def changes(seed, count, options):
    """Shares that move with no change and with a new point, and that change side in a pan; seconds."""
    inner = spread(seed, count + 1, Page(PAGE.width - 8, PAGE.height - 8))
    *labels, new = [Label((x + 4, y + 4), each.sizes) for each in inner for x, y in [each.site]]
    first = place_labels(labels, PAGE, options)
    earlier, sides = again(labels, first), {box.label: box.side for box in first.boxes}
    same, started = place_labels(earlier, PAGE, options), time.process_time()
    grown, seconds = place_labels([*earlier, new], PAGE, options), time.process_time() - started
    on_map = {box.label for box in first.boxes if box.place.value != "margin"}
    panned = place_labels([pan(label, index in on_map) for index, label in enumerate(earlier)], PAGE, options)
    turned = sum(sides.get(box.label, box.side) != box.side for box in panned.boxes)
    shares = len(moved(first, same)), len(moved(first, grown)), turned
    return *(share / len(first.boxes) for share in shares), seconds


def pan(label, box_travels):
    def shifted(points):
        return [(x + 1.6, y + 1.2) for x, y in points]

    earlier = label.earlier
    if box_travels:
        earlier = replace(earlier, corners=shifted(earlier.corners), leader=shifted(earlier.leader))
    return replace(label, site=shifted([label.site])[0], earlier=earlier)


def drags(placement, folder):
    """For each drag on one page of 100: seconds to pick up, follow and let go; others moved, lost."""
    from boundary_labeling.plugin.layout.editing.box_drag import BoxDrag
    from boundary_labeling.plugin.layout.editing.shown import shown_labels

    scene = layout_scene.Scene(QgsProject.instance(), folder, points=layout_scene.spread(100))
    scene.run(PLACEMENT=placement, BOXES=None, LEADERS=None)
    chance = np.random.default_rng(placement)
    for _ in range(DRAGS):
        before = {each.text: each for each in shown_labels(scene.layout)}
        label, offset = before[chance.choice(sorted(before))], QPointF(*chance.uniform(-8, 8, 2))
        times = [time.process_time()]
        drag = BoxDrag(label)
        times.append(time.process_time())
        drag.outlook(offset, True)
        times.append(time.process_time())
        drag.drop(offset, True)
        times.append(time.process_time())
        after = {each.text: each.outline.boundingRect().center() for each in shown_labels(scene.layout)}
        ways = (
            after.get(text, QPointF()) - each.outline.boundingRect().center() for text, each in before.items()
        )
        yield (
            *np.diff(times),
            sum(way.manhattanLength() > 1 for way in ways) - 1,
            len(before.keys() - after.keys()),
        )


def print_drags():
    start_plugin()
    print(
        f"\n{DRAGS} drags of up to 8 mm among 100 labels. CPU time. Target for letting go: {DRAG_TARGET} s.\n"
    )
    print("| Placement | Picking up | A move | Letting go: median, worst ", end="")
    print("| Others moved: median, worst | Labels lost in all |\n|---" + "|--:" * 5 + "|")
    for placement, title in enumerate(PLACEMENTS):
        with tempfile.TemporaryDirectory() as folder:
            up, move, down, others, lost = zip(*drags(placement, Path(folder)))
            QgsProject.instance().clear()
        row = (
            *(f"{statistics.median(each):.3f} s" for each in (up, move)),
            f"{statistics.median(down):.2f} s, {max(down):.2f} s",
            f"{statistics.median(others):.0f}, {max(others)}",
            f"{sum(lost)}",
        )
        print("| " + " | ".join([title, *row]) + " |", flush=True)


if __name__ == "__main__":
    print(f"Random points on {PAGE.width} × {PAGE.height} mm, markers of 1.4 mm, {len(SEEDS)} pages each.\n")
    print("| Placement | Points | Moved, no change | One new point: mean, worst ", end="")
    print("| Side changed by a 2 mm pan | Seconds for the new point |\n|---" + "|--:" * 5 + "|")
    for title, where in PLACEMENTS.items():
        options = Options(where=where, marker_radius=0.7, line_width=0.15)
        for count in COUNTS:
            same, grown, turned, seconds = zip(*(changes(seed, count, options) for seed in SEEDS))
            row = (
                f"{max(same):.0%}",
                f"{statistics.mean(grown):.1%}, {max(grown):.1%}",
                f"{statistics.mean(turned):.1%}",
            )
            print("| " + " | ".join([title, str(count), *row, f"{max(seconds):.2f}"]) + " |", flush=True)
    print_drags()
