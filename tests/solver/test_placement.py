"""What `place_labels` promises, on seeded random pages."""

import math
from dataclasses import replace
from itertools import combinations

import pytest
from instances import SIDE_CHOICES
from pages import HEIGHT, PITCH, UPRIGHT, labeled, placed, random_job, spread

from checker import distance_between, distance_to_line, length, meetings, off_middle
from solver import SIDES, Label, LeaderStyle, Options, Page, Reason, TextAngle, place_labels

UPRIGHT_SIDES = "left", "right"


@pytest.mark.parametrize("seed", range(120))
def test_any_page_is_free_of_crossings_and_overlaps_and_loses_nothing(seed):
    labels, page, options = random_job(seed)
    placement = placed(labels, page, options)
    most_points = {LeaderStyle.STRAIGHT: 2, LeaderStyle.TWO_BENDS: 4}.get(options.leader_style, 3)
    boxes = {box.label: box for box in placement.boxes}
    for route in placement.leaders:
        assert 2 <= len(route.points) <= most_points
        if len(route.points) > 2:
            assert (
                abs(
                    route.points[-1][route.side in UPRIGHT_SIDES]
                    - route.points[0][route.side in UPRIGHT_SIDES]
                )
                > 0.999
            )
        takes_the_tip = boxes[route.label].angle == 45 and options.leader_style == LeaderStyle.STRAIGHT
        assert takes_the_tip or off_middle(boxes[route.label], route) < (
            0.65 if boxes[route.label].angle == 45 else 0.5
        )


@pytest.mark.parametrize("seed", range(6))
def test_the_same_input_gives_the_same_placement(seed):
    assert place_labels(*random_job(seed)) == place_labels(*random_job(seed))


@pytest.mark.parametrize(
    "sides", [("top",), ("left",), ("left", "right"), ("top", "bottom"), SIDES], ids="-".join
)
@pytest.mark.parametrize("huddle", [False, True])
def test_facing_sides_are_filled_but_for_the_gaps_that_ink_needs(sides, huddle):
    page = Page(70, 70, sides)
    places = min(len(sides), 2) * int(70 / PITCH)
    counts = [len(placed(spread(seed, places, page, huddle), page).boxes) for seed in range(3)]
    assert sum(counts) >= 0.92 * 3 * places


@pytest.mark.parametrize(
    ("seed", "angle"), [(1, TextAngle.AUTOMATIC), *((seed, TextAngle.UPRIGHT) for seed in (1, 4, 5, 13))]
)
def test_another_side_never_labels_fewer(seed, angle):
    """On so flat a frame a short side adds little, and its leaders get in the way of the others."""
    labels, options = (
        spread(seed, 30, Page(60, 12), huddle=True),
        Options(text_angle=angle, marker_radius=0.5),
    )
    choices = [sides for sides in SIDE_CHOICES if "top" in sides and "left" not in sides]
    counts = {sides: len(placed(labels, Page(60, 12, sides), options).boxes) for sides in choices}
    assert all(counts[few] <= counts[more] for few, more in combinations(counts, 2) if set(few) < set(more))
    assert counts["top", "bottom"] > counts[("top",)]


@pytest.mark.parametrize("style", LeaderStyle)
def test_when_room_runs_out_the_most_important_stay(style):
    page = Page(60, 50, ("left", "right"))
    labels = [replace(label, priority=index) for index, label in enumerate(spread(1, 60, page))]
    placement = placed(labels, page, replace(UPRIGHT, leader_style=style))
    places = 2 * int(50.2 / PITCH)
    assert len(placement.boxes) >= places - 1 and set(range(45, 60)) <= labeled(placement)
    assert len(labeled(placement) & set(range(60 - places, 60))) >= places - 3
    assert list(placement.dropped.values()).count(Reason.BLOCKED) == places - len(placement.boxes)


@pytest.mark.parametrize("seed", [*range(5), 25, 110, 174])
def test_no_dropped_label_could_take_the_port_of_a_lesser_one(seed):
    """On pages 25 and 174, polishing opens such a port."""
    page = Page(60, 50)
    labels = [replace(label, priority=index) for index, label in enumerate(spread(seed, 80, page, seed % 2))]
    placement = placed(labels, page)
    middles = {box.label: [sum(each) / 4 for each in zip(*box.corners)] for box in placement.boxes}
    for dropped in placement.dropped:
        x, y = labels[dropped].site
        for route in (route for route in placement.leaders if route.label < dropped):
            # The port is the middle of the box's edge, which only a straight leader may miss.
            middle, end = middles[route.label], route.points[-1]
            if route.side in ("top", "bottom"):
                instead = (x, y), (middle[0], y), (middle[0], end[1])
            else:
                instead = (x, y), (x, middle[1]), (end[0], middle[1])
            others = [other.points for other in placement.leaders if other is not route]
            is_jog = 0 < length(instead[:2]) < 1
            assert is_jog or merges_with(instead, others), f"{dropped} could replace {route.label}"


def merges_with(line, others):
    """The search measures round a corner as along an axis, so a gap may seem narrower by root 2."""
    return any(meetings([line, other]) or distance_between(line, other) < 0.3 * 2**0.5 for other in others)


@pytest.mark.parametrize(("style", "share"), [(LeaderStyle.STRAIGHT, 1.0), (LeaderStyle.TWO_BENDS, 0.75)])
def test_straight_and_two_bend_leaders_fill_the_margins_from_a_huddle(style, share):
    page = Page(60, 50)
    placement = placed(spread(2, 90, page, huddle=True), page, replace(UPRIGHT, leader_style=style))
    assert len(placement.boxes) >= share * 2 * (int(60.2 / PITCH) + int(50.2 / PITCH))


@pytest.mark.parametrize("seed", range(3))
def test_diagonal_leaders_label_as_many_as_one_bend_leaders_and_are_shorter(seed):
    page = Page(120, 100)
    labels = spread(seed, 40, page, huddle=True)
    square = placed(labels, page)
    diagonal = placed(labels, page, replace(UPRIGHT, leader_style=LeaderStyle.DIAGONAL))
    assert len(diagonal.boxes) >= len(square.boxes) and diagonal.length < square.length


@pytest.mark.parametrize("seed", range(6))
def test_a_roomy_page_is_straight_short_and_clear(seed):
    page = Page(220, 150)
    labels = spread(seed, 30 + 4 * seed, page)
    placement = placed(labels, page)
    lines = [route.points for route in placement.leaders]
    assert not placement.dropped
    assert sum(len(line) == 2 for line in lines) >= 0.7 * len(lines)
    assert placement.length <= 1.1 * sum(min(x, y, 220 - x, 150 - y) for x, y in (line[0] for line in lines))
    assert all(distance_between(*pair) >= 0.3 for pair in combinations(lines, 2))
    assert all(length(line[:2]) >= 0.999 for line in lines if len(line) == 3)


def test_close_calls_are_counted_truly():
    page, options = Page(90, 60), replace(UPRIGHT, clearance=1.0, marker_radius=0.4)
    labels = spread(3, 70, page, huddle=True)
    placement = placed(labels, page, options)
    lines = {route.label: route.points for route in placement.leaders}
    pairs = sum(distance_between(*pair) < 1 - 1e-6 for pair in combinations(lines.values(), 2))
    markers = sum(
        distance_to_line(label.site, line) < 1.4 - 1e-6
        for index, label in enumerate(labels)
        for owner, line in lines.items()
        if owner != index
    )
    assert placement.close_calls == pairs + markers == len(placement.close_call_places)
    assert {call.kind for call in placement.close_call_places} == {"leader", "marker"}
    for call in placement.close_call_places:
        assert distance_to_line(call.at, lines[call.label]) < 1e-9
        if call.kind == "leader":
            gaps = (
                distance_to_line(call.at, lines[call.other]),
                distance_between(lines[call.label], lines[call.other]),
            )
        else:
            site = labels[call.other].site
            gaps = math.dist(call.at, site) - 0.4, distance_to_line(site, lines[call.label]) - 0.4
        assert gaps == pytest.approx((call.gap, call.gap))


@pytest.mark.parametrize(
    "sites",
    [
        [(90, 30 + 5 * i) for i in range(13)],
        [(20 + 10 * i, 60) for i in range(15)],
        [(50 + 20 * i, 20 + 20 * j) for i in range(5) for j in range(5)],
        [(0, 0), (180, 120), (0, 60), (90, 120), (180, 0)],
    ],
    ids=["column", "row", "grid", "on the frame"],
)
@pytest.mark.parametrize("style", [LeaderStyle.ONE_BEND, LeaderStyle.STRAIGHT, LeaderStyle.DIAGONAL])
def test_sites_that_line_up_are_all_labeled(sites, style):
    placement = placed([Label(site, [(14, HEIGHT)]) for site in sites], Page(180, 120), Options(style))
    assert not placement.dropped
    for route in placement.leaders:
        assert all(
            distance_to_line(site, route.points) >= 0.25 for site in sites if site != sites[route.label]
        )


def test_two_bend_leaders_label_the_rim_of_a_grid_and_run_through_no_point():
    labels = [Label((50 + 20 * i, 20 + 20 * j), [(14, HEIGHT)]) for i in range(5) for j in range(5)]
    placement = placed(labels, Page(180, 120), Options(LeaderStyle.TWO_BENDS))
    assert (len(placement.boxes), placement.close_calls) == (16, 0)


def test_labels_on_one_spot_share_a_leader_and_spots_do_not_chain():
    labels = [Label((50 + 0.4 * i, 30 + 0.01 * i), [(14, HEIGHT)], priority=-i) for i in range(4)]
    placement = placed(labels, Page(100, 80))
    assert sorted(route.label for route in placement.leaders) == [0, 2]
    assert len(placement.boxes) == 4 and all(box.shared for box in placement.boxes)


def test_pins_come_before_priority_and_those_that_cannot_hold_are_reported():
    page = Page(40, 2 * PITCH, ("left", "right"))
    labels = [
        Label((35 - 4 * i, 1 + 0.7 * i), [(9, HEIGHT)], i, "right" if i < 3 else None) for i in range(7)
    ]
    placement = placed(labels, page)
    assert labeled(placement) == {1, 2, 5, 6}
    assert placement.dropped[0] is Reason.PINNED


def test_one_long_name_costs_the_others_nothing():
    page = Page(100, 60, ("top",))
    labels = [Label((4 + 8 * i, 10 + 3 * i), [(40 if i == 5 else 5, HEIGHT)]) for i in range(12)]
    assert not placed(labels, page, Options(text_angle=TextAngle.HORIZONTAL)).dropped


def test_labels_that_can_never_be_placed_say_why():
    labels = [Label((10, 10), [(80, 70)]), Label((30, 30), [(9, HEIGHT)]), Label((45, 12), [(9, HEIGHT)])]
    placement = placed(labels, Page(60, 50, obstacles=[(25, 25, 35, 35)]))
    assert placement.dropped == {0: Reason.TOO_LARGE, 1: Reason.COVERED}


def test_a_spot_with_more_labels_than_a_side_holds_has_no_room_for_the_rest():
    placement = placed([Label((20, 20), [(9, HEIGHT)])] * 200, Page(60, 50))
    assert len(placement.boxes) == int(60.2 / PITCH)
    assert set(placement.dropped.values()) == {Reason.NO_ROOM}
