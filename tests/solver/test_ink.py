"""Ink never merges: what the search keeps apart, what the last check refuses, and a start that fails."""

from dataclasses import replace

import pytest
from pages import HEIGHT, UPRIGHT, placed, spread

from checker import distance_to_line, meetings, merges
from solver import DrawingError, Label, LeaderStyle, Options, Page, TextAngle, Where, place_labels
from solver.finish.verify import verify
from solver.margins import guesses
from solver.prepare.validate import accept
from solver.work import Work

SIZE = [(12, HEIGHT)]
TOP = Page(60, 50, ("top",))


@pytest.mark.parametrize("style", LeaderStyle)
@pytest.mark.parametrize(("radius", "line_width"), [(0.7, 0.15), (1.5, 0.6)])
def test_a_crowded_page_keeps_its_gaps_and_most_of_its_labels(style, radius, line_width):
    page = Page(150, 110)
    options = Options(style, marker_radius=radius, line_width=line_width)
    assert len(placed(spread(5, 50, page, huddle=True), page, options).boxes) >= 25


def test_a_leader_leaves_a_large_marker_that_its_own_lies_in():
    labels = [Label((30, 20), SIZE, radius=6), Label((32, 18), SIZE, radius=0.5)]
    assert not placed(labels, TOP).dropped


def test_boxes_keep_off_a_marker_that_juts_into_the_margin():
    assert not placed([Label((30, 49), SIZE, radius=5), Label((33, 30), SIZE)], TOP).dropped


def test_a_leader_keeps_off_further_markers_unless_that_costs_its_label():
    label, wall = Label((30, 20), SIZE), [(x, 40, 2.0) for x in range(0, 61, 2)]
    route = place_labels([label], TOP, UPRIGHT, markers=[(30, 40, 2.0)]).leaders[0]
    assert distance_to_line((30, 40), route.points) >= 2.5
    assert not place_labels([label], TOP, UPRIGHT, markers=wall).dropped


def test_sites_nearer_than_two_wide_leaders_may_be_share_one():
    labels = [Label((30, 20), SIZE), Label((30.9, 20), SIZE)]
    placement = placed(labels, TOP, replace(UPRIGHT, line_width=0.5))
    assert (len(placement.boxes), len(placement.leaders)) == (2, 1)


def test_the_last_check_refuses_each_kind_of_fault():
    labels = [Label((20, 10), SIZE), Label((30, 30), SIZE)]
    good = placed(labels, TOP)
    (box, other_box), (route, other_route) = good.boxes, good.leaders

    def by_way_of(*points):
        return [replace(route, points=(route.points[0], *points, route.points[-1])), other_route]

    faults = [
        ("leaders meet", good.boxes, by_way_of((40, 40)), 0, []),
        ("boxes overlap", [box, replace(other_box, corners=box.corners)], good.leaders, 0, []),
        ("misses its box", good.boxes, [replace(route, points=((1, 1), (2, 2))), other_route], 0, []),
        ("too near", good.boxes, by_way_of((29.75, 40)), 0, []),
        ("through the marker", good.boxes, by_way_of((29.4, 30)), 0.7, []),
        ("covers a marker", good.boxes, good.leaders, 0, [(20, 49, 3)]),
    ]
    for words, boxes, routes, radius, markers in faults:
        scene = accept(labels, TOP, replace(UPRIGHT, marker_radius=radius), markers)
        with pytest.raises(DrawingError, match=words):
            verify(boxes, routes, scene, Work())


@pytest.mark.parametrize("style", LeaderStyle)
def test_when_the_start_fails_the_page_is_still_labeled_and_says_so(style, monkeypatch):
    def broken(*arguments):
        raise IndexError

    monkeypatch.setattr(guesses, "nearest", broken)
    page, options = Page(180, 120), Options(style)
    labels = spread(1, 30, page)
    placement = place_labels(labels, page, options)
    assert placement.fell_back and not placement.dropped
    assert not meetings([route.points for route in placement.leaders]) + merges(labels, options, placement)


@pytest.mark.parametrize("style", [LeaderStyle.ONE_BEND, LeaderStyle.STRAIGHT])
def test_slanted_names_keep_the_spacing_square_to_their_text(style):
    # Straight leaders would put these 2.3 mm apart along the side, which is 1.6 mm between the names.
    labels = [Label((20 + 7.0 * step, 30), [(15, 3.3)]) for step in range(5)]
    options = Options(leader_style=style, text_angle=TextAngle.SLANTED, spacing=2)
    boxes = placed(labels, Page(80, 40, ["top"]), options).boxes
    feet = sorted(box.corners[0][0] for box in boxes)
    assert len(feet) == 5 and min(b - a for a, b in zip(feet, feet[1:])) / 2**0.5 - 3.3 > 2 - 1e-6


@pytest.mark.parametrize("seed", range(4))
def test_a_name_on_the_map_keeps_the_spacing_from_a_slanted_one_at_the_frame(seed):
    page = Page(60, 14, ["top", "bottom"])
    options = Options(text_angle=TextAngle.SLANTED, spacing=2, distance=0, where=Where.MAP_THEN_MARGINS)
    assert {box.angle for box in placed(spread(seed, 12, page), page, options).boxes} == {0, 45}


def test_a_level_name_keeps_the_spacing_from_a_slanted_one_round_the_corner():
    labels = [Label((26.5, 15), [(19, 3.3)], pin="top"), Label((28, 18.2), [(14, 3.3)], pin="right")]
    options = Options(text_angle=TextAngle.SLANTED, spacing=2, distance=0)
    assert len(placed(labels, Page(30, 20), options).boxes) == 2
