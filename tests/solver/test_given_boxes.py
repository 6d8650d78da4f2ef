"""What `connect_boxes` promises."""

import random

import pytest
from instances import SIDE_CHOICES, scattered
from judge import optimum

from checker import check_placement
from solver import Label, Page, connect_boxes

SIZE = [(1.0, 0.5)]


def box_at(page, side, at, half=1.0):
    low, high = at - half, at + half
    return {
        "top": (low, page.height + 1, high, page.height + 3),
        "right": (page.width + 1, low, page.width + 3, high),
        "bottom": (low, -3, high, -1),
        "left": (-3, low, -1, high),
    }[side]


def connected(labels, page, boxes, **options):
    return check_placement(labels, page, connect_boxes(labels, page, boxes, **options), given_boxes=True)


@pytest.mark.parametrize("sides", SIDE_CHOICES, ids="-".join)
def test_boxes_are_connected_as_well_as_their_ports_can_be(sides):
    for seed in range(3):
        instance = scattered(seed, sides, 8, 6 + 2 * seed)
        page, labels = Page(instance.width, instance.height), [Label(site, SIZE) for site in instance.sites]
        boxes = [box_at(page, *port) for port in instance.ports]
        fixed = connected(labels, page, boxes)
        assert (len(fixed.boxes), fixed.length) == pytest.approx(optimum(instance))
        assert len(connected(labels, page, boxes, sliding=True).boxes) >= len(fixed.boxes)


@pytest.mark.parametrize("seed", range(30))
def test_ties_spots_pins_and_priorities_give_a_valid_drawing(seed):
    rng, page = random.Random(seed), Page(24, 24)
    places = [(side, at) for side in rng.choice(SIDE_CHOICES) for at in range(2, 24, 4)]
    boxes = [box_at(page, *place, half=2) for place in rng.sample(places, min(len(places), 8))]
    labels = [
        Label(
            (2 * rng.randint(0, 12), 2 * rng.randint(0, 12)),
            SIZE,
            rng.randint(0, 3),
            rng.choice([None] * 9 + ["top"]),
        )
        for _ in range(rng.randint(3, 10))
    ]
    assert connected(labels, page, boxes, sliding=seed % 2 == 1).boxes


def test_the_most_important_get_the_boxes():
    page = Page(30, 30)
    labels = [Label((3 + 4 * i, 27 - 3.5 * i), SIZE, priority=i) for i in range(7)]
    placement = connected(labels, page, [box_at(page, "top", at) for at in (5, 14, 22)])
    assert {box.label for box in placement.boxes} == {4, 5, 6}
