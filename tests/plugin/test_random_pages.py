"""Seeded random jobs through the real algorithms, on a coarse grid where ties are common.

Set BOUNDARY_LABELING_CASES to run more than the few hundred here, such as 20000.
"""

import os
import random

import pytest
from inks import drawn_with, marker
from page_check import LINE_WIDTH_MM, TOUCH_MM, check
from runs import at, make_layer, rectangle, run

pytestmark = pytest.mark.usefixtures("project")

CASES = int(os.environ.get("BOUNDARY_LABELING_CASES", "300"))
BATCH = 50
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
    return {**options, "SIDES": rng.sample(range(4), rng.randint(1, 4)), "PLACEMENT": rng.randint(0, 2)}


def check_places(page, options):
    placement, sides = options.get("PLACEMENT", 0), [SIDES[side] for side in options.get("SIDES", range(4))]
    for source_id, place in page.places.items():
        if place == "margin":
            assert placement != 1 and page.sides[source_id] in sides
        else:
            assert placement != 0
        if place == "callout" and source_id in page.leaders and "MAX_LEADER" in options:
            assert page.leaders[source_id].length() <= options["MAX_LEADER"] + TOUCH_MM


def check_case(seed):
    rng = random.Random(seed)
    width, height, step = rng.choice([(180, 120, 20), (60, 40, 10), (40, 100, 5), (30, 20, 5)])
    points = [
        (
            step * rng.randint(-1, width // step) + rng.choice([0, 0, 0, 0.3]),
            step * rng.randint(0, height // step),
        )
        for _ in range(rng.choice([1, 3, 8, 15, 30]))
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
    frame = {"EXTENT": f"0,{width * 100},0,{height * 100} [EPSG:3857]", "FRAME_WIDTH": width}
    if rng.random() < 0.15:
        del options["SIDES"], options["PLACEMENT"]
        result = run(
            layer,
            "connectboxes",
            SLOTS=random_slots(rng, width, height),
            PORTS=rng.randint(0, 1),
            **frame,
            **options,
        )
    else:
        result = run(layer, **frame, **options)

    sites = {i: (x, y) for i, (x, y) in enumerate(points, 1) if 0 <= x <= width}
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


@pytest.mark.parametrize("first", range(0, CASES, BATCH))
def test_no_leaders_meet_no_boxes_overlap_and_no_feature_is_lost(first):
    for seed in range(first, min(first + BATCH, CASES)):
        try:
            check_case(seed)
        except Exception as error:
            raise AssertionError(f"seed {seed}: {error}") from error
