"""How still a page holds when it is labeled again after a change. This needs no QGIS."""

import statistics
import time
from dataclasses import replace

from pages import again, moved, spread

from solver import Label, Options, Page, Where, place_labels

PAGE = Page(220, 160)
SEEDS = range(3)
COUNTS = (40, 80, 120)


def changes(seed, count, options):
    """Shares that move with no change and with a new point, and that change side in a pan; seconds."""
    inner = spread(seed, count + 1, Page(PAGE.width - 8, PAGE.height - 8))
    *labels, new = [Label((x + 4, y + 4), each.sizes) for each in inner for x, y in [each.site]]
    first = place_labels(labels, PAGE, options)
    earlier, sides = again(labels, first), {box.label: box.side for box in first.boxes}
    same, started = place_labels(earlier, PAGE, options), time.perf_counter()
    grown, seconds = place_labels([*earlier, new], PAGE, options), time.perf_counter() - started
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


if __name__ == "__main__":
    print(f"Random points on {PAGE.width} × {PAGE.height} mm, markers of 1.4 mm, {len(SEEDS)} pages each.\n")
    print("| Placement | Points | Moved, no change | One new point: mean, worst ", end="")
    print("| Side changed by a 2 mm pan | Seconds for the new point |\n|---" + "|--:" * 5 + "|")
    for title, where in (("Margins", Where.MARGINS), ("Map, then margins", Where.MAP_THEN_MARGINS)):
        options = Options(where=where, marker_radius=0.7, line_width=0.15)
        for count in COUNTS:
            same, grown, turned, seconds = zip(*(changes(seed, count, options) for seed in SEEDS))
            row = (
                f"{max(same):.0%}",
                f"{statistics.mean(grown):.1%}, {max(grown):.1%}",
                f"{statistics.mean(turned):.1%}",
            )
            print("| " + " | ".join([title, str(count), *row, f"{max(seconds):.2f}"]) + " |", flush=True)
