"""Level text in staggered rows, and when automatic text turns."""

from dataclasses import replace
from itertools import combinations

import pytest
from pages import HEIGHT, placed, spread

from solver import Label, LeaderStyle, Options, Page, TextAngle

LEVEL = Options(text_angle=TextAngle.HORIZONTAL, marker_radius=0.7, line_width=0.15)
AUTOMATIC = replace(LEVEL, text_angle=TextAngle.AUTOMATIC)
CLOSE_TOGETHER = [Label((44 + 3 * i, 40 - 4 * i), [(14, HEIGHT)]) for i in range(5)]


def rows(placement):
    return {round(box.corners[0][1], 6) for box in placement.boxes}


@pytest.mark.parametrize("side", ["top", "bottom"])
def test_names_that_crowd_one_row_take_several_and_keep_straight_leaders(side):
    placement = placed(CLOSE_TOGETHER, Page(100, 50, (side,)), LEVEL)
    assert len(rows(placement)) >= 3
    assert [len(route.points) for route in placement.leaders] == [2] * 5


def test_a_flag_is_aligned_with_its_leader():
    placement = placed(CLOSE_TOGETHER, Page(100, 50, ("top",)), LEVEL)
    ends = {route.label: route.points[-1][0] for route in placement.leaders}
    for box in placement.boxes:
        left, right = box.corners[0][0], box.corners[1][0]
        wanted = {"left": left, "center": (left + right) / 2, "right": right}[box.align]
        assert ends[box.label] == pytest.approx(wanted, abs=0.5)
    assert {box.align for box in placement.boxes} >= {"left", "right"}


@pytest.mark.parametrize(
    "limit", [{"max_depth": 9}, {"paper": (0, 0, 100, 59)}, {"obstacles": [(0, 59, 100, 70)]}]
)
def test_rows_end_where_the_margin_does(limit):
    placement = placed(CLOSE_TOGETHER, Page(100, 50, ("top",), **limit), LEVEL)
    assert not placement.dropped and len(rows(placement)) == 2


@pytest.mark.parametrize("depth", [5, None])
@pytest.mark.parametrize("style", LeaderStyle)
def test_names_on_one_baseline_stand_apart_where_there_is_room(style, depth):
    page = Page(100, 50, ("top",), max_depth=depth and depth + 2 * (style == LeaderStyle.TWO_BENDS))
    boxes = placed(CLOSE_TOGETHER[:4], page, replace(LEVEL, leader_style=style)).boxes
    assert len(boxes) == 4
    for one, other in combinations(sorted(box.corners for box in boxes), 2):
        assert one[0][1] != other[0][1] or other[0][0] - one[1][0] > HEIGHT / 2


@pytest.mark.parametrize("seed", range(4))
def test_a_roomy_page_is_level_and_straight(seed):
    page = Page(220, 160)
    placement = placed(spread(seed, 28 + 6 * seed, page), page, AUTOMATIC)
    assert not placement.dropped and not any(box.angle for box in placement.boxes)
    assert sum(len(route.points) == 2 for route in placement.leaders) >= 0.8 * len(placement.leaders)


@pytest.mark.parametrize(("count", "turned"), [(20, False), (64, True)])
def test_automatic_text_turns_only_for_clearly_more_labels(count, turned):
    page = Page(160, 130, ("top", "bottom"))
    labels = [replace(label, sizes=[(30, HEIGHT)]) for label in spread(0, count, page)]
    automatic, level = placed(labels, page, AUTOMATIC), placed(labels, page, LEVEL)
    assert (automatic.text_angle is TextAngle.UPRIGHT) == turned
    assert len(automatic.boxes) > 1.1 * len(level.boxes) if turned else automatic.boxes == level.boxes


@pytest.mark.parametrize("x", [7, 93])
def test_the_names_of_one_spot_run_away_from_the_nearer_corner(x):
    placement = placed([Label((x, 40), [(12, HEIGHT)])] * 3, Page(100, 50, ("top",)), LEVEL)
    assert not placement.dropped and len(placement.leaders[0].points) == 2


def test_text_turns_for_a_pinned_name_that_fits_no_other_way():
    page = Page(30, 200)
    labels = [*spread(0, 40, page), Label((15, 199), [(45, HEIGHT)], pin="top")]
    assert 40 not in placed(labels, page, AUTOMATIC).dropped


def test_a_name_is_wrapped_only_if_no_side_near_it_takes_it_whole():
    label = Label((4, 8), [(30, HEIGHT), (16, 2 * HEIGHT)])
    assert placed([label], Page(100, 60, max_depth=20), LEVEL).boxes[0].size == 0
    assert placed([label], Page(100, 60, ("left",), max_depth=20), LEVEL).boxes[0].size == 1
