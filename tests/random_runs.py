"""Seeded random jobs through the real algorithms, on a coarse grid where ties are common."""

import random

from hand_edits import bounds
from inks import drawn_with, marker
from page_check import LINE_WIDTH_MM, TOUCH_MM, check
from pages import blob
from qgis.core import QgsGeometry, edit
from runs import UNIT, at, make_layer, rectangle, run

WORDS = [
    "Ay",
    "Bern",
    "Saint-Étienne",
    "upon the Marsh",
    "東京都",
    "القاهرة",
    "<b>",
    "[% 1 %]",
    "\n",
    "x\u0301",
    "W" * 14,
]
SIDES = ["top", "right", "bottom", "left"]


def random_text(rng):
    if rng.random() < 0.07:
        return rng.choice([None, "", " "])
    return " ".join(rng.choices(WORDS, k=rng.choice([1, 1, 1, 2, 4])))


def random_slots(rng, width, height):
    boxes = []
    for along in range(0, height - 9, 10):
        gap = rng.choice([0, 3])
        boxes += [(width + gap, along, width + 30, along + 8), (-30, along, -gap, along + 10)]
    for along in range(0, width - 19, 20):
        boxes += [(along, height, along + 20, height + 6), (along + 5, -30, along + 11, -2)]
    chosen = rng.sample(boxes, rng.randint(1, min(len(boxes), 14)))
    return make_layer([(rectangle(*box), "") for box in chosen], geometry="Polygon")


def random_options(rng):
    choices = {
        "PRIORITY": ["rank"],
        "PIN_SIDE": ["pin"],
        "LEADER_STYLE": [0, 1, 2, 3],
        "TEXT_ANGLE": [0, 1, 2, 3],
        "FONT_SIZE": [5, 12],
        "WRAP_WIDTH": [10, 30],
        "CLEARANCE": [0, 2],
        "MARKER_RADIUS": [1],
        "MAX_DEPTH": [12, 30],
        "NUMBERED_KEY": [True],
        "SPACING": [0, 2],
        "DISTANCE": [0, 6],
        "PADDING": [0, 1],
        "LINE_WIDTH": [0, 0.1, 0.4, 0.8],
        "MAX_LEADER": [0, 4, 15],
        "OFFSET": [0, 1.5],
        "NUMBER_LEFTOVERS": [True],
        "HALO": [0, 0.6],
    }
    options = {name: rng.choice(values) for name, values in choices.items() if rng.random() < 0.4}
    return {**options, "SIDES": rng.sample(range(4), rng.randint(1, 4)), "PLACEMENT": rng.randint(0, 3)}


def check_places(page, options):
    placement, sides = options.get("PLACEMENT", 0), [SIDES[side] for side in options.get("SIDES", range(4))]
    for source_id, place in page.places.items():
        if place == "margin":
            assert placement != 1 and page.sides[source_id] in sides
        else:
            assert placement != 0 and (place == "ring") == (placement == 3)
        if place == "callout" and source_id in page.leaders and "MAX_LEADER" in options:
            assert page.leaders[source_id].length() <= options["MAX_LEADER"] + TOUCH_MM


def random_areas(rng, width, height, count):
    rings = [
        blob(rng, (rng.uniform(0.3, 0.7) * width, rng.uniform(0.3, 0.7) * height), (width / 4, height / 4))
        for _ in range(count)
    ]
    texts = (", ".join(f"{x * UNIT} {y * UNIT}" for x, y in [*ring, ring[0]]) for ring in rings)
    return make_layer([(f"Polygon(({text}))", "") for text in texts], geometry="Polygon")


def check_case(seed, count=None):
    """Label a page, and perhaps revise it. Gives the number of runs, and that of the points."""
    rng = random.Random(seed)
    width, height, step = rng.choice([(180, 120, 20), (60, 40, 10), (40, 100, 5), (30, 20, 5)])
    if count:
        width, height, step = 25 * round(count**0.5), 16 * round(count**0.5), rng.choice([1, 5])
    points = [
        (
            step * rng.randint(-1, width // step) + rng.choice([0, 0, 0, 0.3]),
            step * rng.randint(0, height // step),
        )
        for _ in range(count or rng.choice([1, 3, 8, 15, 30]))
    ]
    ranks, sizes = [None, -1, 1, 1, 5], rng.choice([[1], [2], [0.6, 1.4, 3], [1, 1, 1, 7]])
    rows = [
        (at(*point), random_text(rng), rng.choice(ranks), rng.choice([None] * 12 + SIDES), rng.choice(sizes))
        for point in points
    ]
    layer = drawn_with(
        make_layer(rows, "name:string,rank:integer,pin:string,size:double"), marker(Size="size")
    )
    options = random_options(rng)
    if rng.random() < 0.15 and not count:
        del options["SIDES"], options["PLACEMENT"]
        options.update(algorithm="connectboxes", SLOTS=random_slots(rng, width, height))
        options["PORTS"] = rng.randint(0, 1)
    else:
        for name in ("SUBJECT", "AVOID"):
            if rng.random() < 0.3:
                areas = random_areas(rng, width, height, rng.randint(1, 2))
                options[name] = [areas] if name == "AVOID" else areas

    def labeled(pan=0, **more):
        extent = f"{pan * UNIT},{(pan + width) * UNIT},0,{height * UNIT} [EPSG:3857]"
        return run(layer, EXTENT=extent, FRAME_WIDTH=width, **options, **more)

    def checked(result, pan=0):
        sites = {i: (x - pan, y) for i, (x, y) in enumerate(points, 1) if 0 <= x - pan <= width}
        check_result(result, rows, sites, options)
        return result

    result = checked(labeled())
    if "SLOTS" in options or rng.random() < 0.8:
        return 1, len(points)
    pan = rng.choice([0, 2])
    earlier = checked(labeled(pan, PREVIOUS=result.layer("BOXES")), pan).layer("BOXES")
    boxes = [box for box in earlier.getFeatures() if not box.geometry().isEmpty()]
    if not boxes:
        return 2, len(points)
    box = rng.choice(boxes)
    dragged = QgsGeometry(box.geometry())
    dragged.translate(rng.choice([-9, 4]) * UNIT, rng.choice([-5, 12]) * UNIT)
    with edit(earlier):
        earlier.changeGeometry(box.id(), dragged)
    (kept,) = (
        each for each in labeled(pan, PREVIOUS=earlier)["BOXES"] if each["source_id"] == box["source_id"]
    )
    assert kept["label_fixed"]
    assert max(abs(a - b) for a, b in zip(bounds(kept.geometry()), bounds(dragged))) < 0.01 * UNIT
    return 3, len(points)


def check_result(result, rows, sites, options):
    radii = {i: options.get("MARKER_RADIUS", rows[i - 1][-1] / 2) for i in sites}
    page = check(
        result, sites, radii if "PLACEMENT" in options else None, options.get("LINE_WIDTH", LINE_WIDTH_MM)
    )
    check_places(page, options)
    for box in result["BOXES"]:
        _, text, _, pin, _ = rows[box["source_id"] - 1]
        assert box["label_text"] == text
        assert "PIN_SIDE" not in options or pin in (None, box["label_side"])
    for feature in result["UNLABELED"]:
        text = rows[feature["source_id"] - 1][1]
        assert (feature["reason"] == "no text") == (not (text or "").strip())
