"""What `connect_boxes` promises."""

import random

import pytest
from drawn_boxes import around
from instances import SIDE_CHOICES, scattered
from judge import optimum

from checker import check_placement
from solver import Label, Options, Page, connect_boxes

SIZE = [(1.0, 0.5)]
PLAIN = Options()


def box_at(page, side, at, half=1.0):
    low, high = at - half, at + half
    return {
        "top": (low, page.height + 1, high, page.height + 3),
        "right": (page.width + 1, low, page.width + 3, high),
        "bottom": (low, -3, high, -1),
        "left": (-3, low, -1, high),
    }[side]


def connected(labels, page, boxes, options=PLAIN, **more):
    placement = connect_boxes(labels, page, boxes, options, **more)
    return check_placement(labels, page, options, placement, given_boxes=True)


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


def test_priorities_leave_few_of_many_boxes_empty():
    rng, page = random.Random(1), Page(380, 260)
    labels = [Label((rng.uniform(3, 377), rng.uniform(3, 257)), SIZE, priority=i) for i in range(200)]
    shown = {box.label for box in connected(labels, page, around(page, 200)).boxes}
    assert len(shown) >= 150 and shown >= set(range(150, 200))


@pytest.mark.parametrize("sliding", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_ink_never_merges_and_costs_few_boxes(seed, sliding):
    rng, page = random.Random(seed), Page(60, 48)
    boxes = [box_at(page, side, at, 1.9) for side in ("left", "right", "top") for at in range(4, 46, 4)]
    labels = [
        Label((rng.uniform(5, 55), rng.uniform(5, 43)), SIZE, radius=rng.choice([0.4, 0.7, 1.2]))
        for _ in range(24)
    ]
    placement = connected(labels, page, boxes, Options(line_width=rng.choice([0.15, 0.4])), sliding=sliding)
    assert len(placement.boxes) >= 20


def test_boxes_change_hands_to_keep_a_leader_off_a_labeled_marker():
    page = Page(40, 30)
    boxes = [box_at(page, "top", 10), box_at(page, "top", 13), box_at(page, "bottom", 10)]
    sites = (10, 18), (10.5, 25)
    bare = connected([Label(site, SIZE) for site in sites], page, boxes)
    marked = connected([Label(site, SIZE, radius=1) for site in sites], page, boxes)
    assert {box.label: box.slot for box in bare.boxes} == {0: 0, 1: 1}
    assert {box.label: box.slot for box in marked.boxes} == {0: 2, 1: 1}
