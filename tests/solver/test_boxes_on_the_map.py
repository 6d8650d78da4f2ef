"""What `connect_boxes` promises of boxes within the frame, and of leaders in every style."""

import math
import os
import random

import pytest
from drawn_boxes import KINDS, column, drawn_page

from checker import check_placement, convex_overlap, off_middle, pieces, rectangle
from solver import SIDES, Avoid, BoxError, Label, LeaderStyle, Options, Page, Place, connect_boxes

CASES = int(os.environ.get("BOUNDARY_LABELING_CASES", "80"))
SIZE = [(4.0, 2.0)]
STYLES = pytest.mark.parametrize("style", LeaderStyle, ids=lambda style: style.name)


def connected(labels, page, boxes, style=LeaderStyle.ONE_BEND, sliding=False, **more):
    """Also asserts that boxes stand as drawn, and that leaders have their style and cross no empty box."""
    options = Options(leader_style=style, line_width=0.15)
    placement = connect_boxes(labels, page, boxes, options, sliding=sliding, **more)
    check_placement(labels, page, options, placement, given_boxes=True)
    by_label = {box.label: box for box in placement.boxes}
    for box in placement.boxes:
        drawn = rectangle(*boxes[box.slot])
        assert all(min(math.dist(corner, each) for each in drawn) < 0.08 for corner in box.corners)
    for route in placement.leaders:
        legs = pieces(route.points)
        along_axes = [a[0] == b[0] or a[1] == b[1] for a, b in legs]
        assert len(legs) in ((1, 2), (1,), (1, 3), (1, 2))[style]
        assert all((along_axes, [], along_axes, along_axes[-1:])[style])
        assert sliding or off_middle(by_label[route.label], route) < 1e-3
        for x0, y0, x1, y1 in boxes:
            inner = rectangle(x0 + 0.05, y0 + 0.05, x1 - 0.05, y1 - 0.05)
            assert not any(convex_overlap(leg, inner) for leg in legs)
    return placement


@STYLES
@pytest.mark.parametrize("kind", KINDS)
def test_a_page_with_some_boxes_to_spare_is_fully_labeled(kind, style):
    assert len(connected(*drawn_page(0, kind, 16), style).boxes) == 16


@pytest.mark.parametrize("seed", range(CASES))
def test_ties_spots_pins_and_touching_boxes_give_a_valid_drawing(seed):
    rng, page, gap = random.Random(seed), Page(48, 36), seed % 3 * 2
    cells = [(x, y, x + 8, y + 4) for x in range(0, 48, 8) for y in range(0, 36, 4)]
    beside = [(x, y, x + 8, y + 4) for x in (-8 - gap, 48 + gap) for y in range(0, 36, 4)]
    above = [(x, 36 + gap, x + 8, 40 + gap) for x in range(0, 48, 8)]
    drawn, wobble = rng.sample(cells, rng.choice([0, 1, 5, 12])), rng.choice([0, 0.02])
    boxes = [tuple(edge + rng.uniform(-wobble, wobble) for edge in box) for box in drawn]
    boxes += rng.sample(beside + above, rng.choice([0, 3, 10]))
    labels = [
        Label(
            (2 * rng.randint(0, 24), 2 * rng.randint(0, 18)),
            SIZE,
            rng.randint(0, 2),
            rng.choice([None] * 20 + list(SIDES)),
            rng.choice([0, 0.5, 1.2]),
        )
        for _ in range(rng.randint(0, 10))
    ]
    labels += labels[: rng.randint(0, 2)]
    connected(labels, page, boxes, rng.choice(list(LeaderStyle)), rng.random() < 0.5)


@STYLES
def test_the_most_important_get_the_boxes(style):
    labels = [Label((40 + 5 * i, 5 + 7 * i), SIZE, priority=-((i - 3) ** 2)) for i in range(7)]
    placement = connected(labels, Page(80, 60), column(2, 20, 3), style)
    assert {box.label for box in placement.boxes} == {2, 3, 4}


@pytest.mark.parametrize(
    ("site", "side", "end"),
    [((5, 22), "right", (20, 22)), ((55, 22), "left", (40, 22)), ((30, 5), "top", (30, 20))],
)
def test_a_box_is_met_on_the_edge_that_faces_the_site(site, side, end):
    placement = connected([Label(site, SIZE)], Page(60, 40), [(20, 20, 40, 24)])
    assert (placement.boxes[0].place, placement.boxes[0].side) == (Place.CALLOUT, side)
    assert placement.leaders[0].points == (site, end)
    assert placement.length == pytest.approx(placement.length_bound)


@STYLES
def test_a_box_within_the_frame_bars_the_way_to_the_margin(style):
    boxes, label = [(62, 18, 70, 22), (40, 2, 44, 38)], Label((10, 20), [(7, 2)])
    assert [box.slot for box in connected([label], Page(60, 40), boxes, style).boxes] == [1]


def test_two_bends_lie_in_the_margin_if_it_has_room():
    for gap, in_margin in ((6, True), (0, False)):
        labels = [Label((10 + i, 5 + 2 * i), SIZE) for i in range(4)]
        placement = connected(labels, Page(60, 60), column(60 + gap, 25, 4), LeaderStyle.TWO_BENDS)
        assert [route.points[1][0] > 60 for route in placement.leaders] == [in_margin] * 4


def test_a_long_name_takes_the_box_that_it_fits():
    labels = [Label((40, 16), [(20, 3)]), Label((50, 30), [(5, 3)])]
    placement = connected(labels, Page(60, 40), [(16, 10, 24, 14), (2, 20, 24, 24)])
    assert {box.label: box.slot for box in placement.boxes} == {0: 1, 1: 0}


def test_names_of_one_spot_share_only_boxes_that_stand_together():
    placement = connected([Label((50, 22), SIZE)] * 3, Page(60, 60), [*column(2, 20, 2), (2, 50, 24, 54)])
    assert sorted(box.slot for box in placement.boxes) == [0, 1]
    assert len(placement.leaders) == 1


def test_a_box_that_would_cover_any_marker_stays_empty():
    labels = [Label((50, 10), SIZE), Label((24.5, 22), SIZE, radius=1)]
    placement = connected(labels, Page(60, 60), column(2, 20, 3), markers=[(10, 34, 0.5)])
    assert placement.on_markers == (0, 2)
    assert [box.slot for box in placement.boxes] == [1]


def test_boxes_that_overlap_within_the_frame_are_refused():
    with pytest.raises(BoxError) as caught:
        connect_boxes([], Page(60, 60), column(2, 20, 2, pitch=4))
    assert (caught.value.fault, caught.value.indices) == ("overlap", (0, 1))


def test_of_the_page_only_the_frame_and_the_sides_count():
    labels, boxes = [Label((20, 20), SIZE)], [(50, 30, 58, 34)]
    outline, sea = [rectangle(0, 0, 30, 30)], Avoid([rectangle(45, 25, 60, 40)], filled=True)
    furnished = Page(60, 40, outline=outline, avoid=[sea], obstacles=[(35, 0, 40, 40)])
    assert connect_boxes(labels, furnished, boxes) == connect_boxes(labels, Page(60, 40), boxes)
