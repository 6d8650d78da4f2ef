"""Names around a subject, and along a frame that is no rectangle."""

import math
import random
from dataclasses import replace
from itertools import combinations

import pytest
from pages import HEIGHT, again, blob, moved, placed, random_shaped_job, spread

from checker import distance_between, length, pieces, within
from solver import Avoid, Earlier, InputError, Label, LeaderStyle, Options, Page, Place, Where, place_labels

AROUND = Options(where=Where.AROUND, marker_radius=0.7, line_width=0.15)
CIRCLE = [(60 + 60 * math.cos(step / 20), 60 + 60 * math.sin(step / 20)) for step in range(126)]


def towns(seed, count, ring, apart=7):
    rng, sites = random.Random(seed), []
    (x0, x1), (y0, y1) = ((min(each), max(each)) for each in zip(*ring))
    while len(sites) < count:
        site = rng.uniform(x0, x1), rng.uniform(y0, y1)
        if within(site, [ring]) and all(math.dist(site, other) > apart for other in sites):
            sites.append(site)
    return [Label(site, [(rng.uniform(8, 22), HEIGHT)]) for site in sites]


def country(seed, count=38):
    border = blob(random.Random(seed), (160, 115), (90, 70))
    return towns(seed, count, border), Page(320, 230, subject=[border])


def gaps(placement, ring):
    return sorted(
        distance_between([*box.corners, box.corners[0]], [*ring, ring[0]]) for box in placement.boxes
    )


def ink(placement):
    return sum(length(route.points) for route in placement.leaders)


ODD_PAGES = {
    92: "a stack stands before a bay of the frame, at the margin's full depth",
    93: "a name stood far out, beyond a neighbour's ring",
    171: "the same, with a number to stand in",
    462: "rings had grown into one",
    719: "a box was clear of the ring by less than a cell",
    838: "the same, with a wrapped name to fall back on",
}


@pytest.mark.parametrize("seed", [*range(40), *ODD_PAGES])
def test_any_page_keeps_the_guarantee_and_holds_still(seed):
    labels, page, options = random_shaped_job(seed)
    first = placed(labels, page, options)
    assert not moved(first, placed(again(labels, first), page, options))


@pytest.mark.parametrize("style", LeaderStyle)
def test_a_country_is_ringed_closely_with_half_the_ink(style):
    labels, page = country(int(style))
    options = replace(AROUND, leader_style=style)
    ringed = placed(labels, page, options)
    assert [box.place for box in ringed.boxes] == [Place.RING] * len(labels)
    assert gaps(ringed, page.subject[0])[len(labels) // 2] < 6
    assert ink(ringed) < ink(placed(labels, page, replace(options, where=Where.MARGINS))) / 2
    runs = [[(b[0] - a[0], b[1] - a[1]) for a, b in pieces(route.points)] for route in ringed.leaders]
    assert max(map(len, runs)) == (2, 1, 3, 2)[style]
    is_square = all(0 in run for each in runs for run in each)
    assert is_square == (style in (LeaderStyle.ONE_BEND, LeaderStyle.TWO_BENDS))


def test_straight_leaders_fan_out_evenly_from_uneven_points():
    labels = towns(2, 24, [(x + 100, y + 55) for x, y in CIRCLE], apart=4)
    page = Page(320, 230, subject=[[(x + 100, y + 55) for x, y in CIRCLE]])
    routes = placed(labels, page, replace(AROUND, leader_style=LeaderStyle.STRAIGHT)).leaders

    def least_turn(points):
        turns = sorted(math.atan2(y - 115, x - 160) for x, y in points)
        return min(b - a for a, b in zip(turns, turns[1:]))

    assert least_turn(label.site for label in labels) < 0.1 * 2 * math.pi / 24
    assert least_turn(route.points[-1] for route in routes) > 0.35 * 2 * math.pi / 24


def test_far_clusters_get_rings_of_their_own():
    rings = [blob(random.Random(x), (x, 80), (20, 20)) for x in (70, 250)]
    labels = [label for ring in rings for label in towns(1, 12, ring, apart=4)]
    placement = placed(labels, Page(320, 160), AROUND)
    assert len(placement.boxes) == 24 and max(length(route.points) for route in placement.leaders) < 40
    between = [
        box for box in placement.boxes if 80 < box.corners[0][0] < 230 and abs(box.corners[0][1] - 80) < 10
    ]
    assert {box.side for box in between} >= {"left", "right"}
    for box in placement.boxes:
        for triangle in combinations([label.site for label in labels[:12]], 3):
            assert not any(within(corner, [triangle]) for corner in box.corners)


def test_a_ring_grows_until_it_holds_a_dense_cluster():
    labels = towns(4, 36, blob(random.Random(0), (150, 100), (18, 18)), apart=3)
    options = replace(AROUND, leader_style=LeaderStyle.STRAIGHT, marker_radius=0.4)
    first = placed(labels, Page(300, 200), options)
    assert len(first.boxes) == 36
    assert not moved(first, placed(again(labels, first), Page(300, 200), options))


def test_areas_are_their_own_subject():
    squares = [[(x, y), (x + 40, y), (x + 40, y + 30), (x, y + 30)] for x in (60, 100) for y in (40, 70)]
    labels = [Label((ring[0][0] + 20, ring[0][1] + 14), [(15, HEIGHT)], outline=[ring]) for ring in squares]
    placement = placed(labels, Page(200, 140), AROUND)
    assert len(placement.boxes) == 4
    assert not any(
        within(corner, [ring]) for box in placement.boxes for corner in box.corners for ring in squares
    )


def test_a_point_off_the_subject_gets_a_short_leader():
    labels, page = country(1, 20)
    placement = placed([*labels, Label((25, 25), [(14, HEIGHT)])], page, AROUND)
    assert [length(route.points) < 8 for route in placement.leaders if route.label == 20] == [True]


def test_a_ring_keeps_to_the_allowed_sides_and_off_what_is_avoided():
    labels, page = country(3, 20)
    page = replace(page, sides=["left", "right"], avoid=[Avoid([[(240, 0), (240, 230)]], 1.0)])
    placement = placed(labels, page, AROUND)
    assert len(placement.boxes) == 20 and {box.side for box in placement.boxes} == {"left", "right"}


def test_the_margins_take_what_a_cut_ring_cannot():
    page = Page(120, 120, subject=[CIRCLE])
    placement = placed(towns(0, 30, CIRCLE), page, AROUND)
    assert len(placement.boxes) == 30 and not any(box.angle for box in placement.boxes)
    assert {box.place for box in placement.boxes} == {Place.RING, Place.MARGIN}


@pytest.mark.parametrize("seed", [3, 9, 11])
def test_no_name_goes_a_long_way_round_to_a_cut_ring_while_others_use_the_margins(seed):
    page = Page(160, 100)
    placement = placed(spread(seed, 26, page), page, Options(marker_radius=0.7, where=Where.AROUND))
    in_ring = {box.label for box in placement.boxes if box.place is Place.RING}
    assert 5 < len(in_ring) < len(placement.boxes) == 26
    for route in (route for route in placement.leaders if route.label in in_ring):
        x, y = route.points[0]
        assert length(route.points) < min(x, y, page.width - x, page.height - y) + 70


def test_the_margin_follows_a_round_frame():
    placement = placed(towns(0, 40, CIRCLE), Page(120, 120, outline=[CIRCLE]), Options(marker_radius=0.7))
    assert len(placement.boxes) == 40 and gaps(placement, CIRCLE)[30] < 2.5
    assert min(gaps(placement, CIRCLE)) >= 1.5


@pytest.mark.parametrize("where", [Where.MARGINS, Where.AROUND])
def test_a_new_point_and_a_pan_disturb_little(where):
    border = [(x + 50, y + 30) for x, y in CIRCLE]
    page = Page(220, 180, **{"subject" if where == Where.AROUND else "outline": [border]})
    *labels, new = towns(5, 41, [(0.9 * x + 56, 0.9 * y + 36) for x, y in CIRCLE])
    options = replace(AROUND, where=where)
    first = placed(labels, page, options)
    held = again(labels, first)
    assert placed(held, page, options) == first
    assert len(moved(first, placed([*held, new], page, options))) <= 4
    panned = placed([replace(each, site=(each.site[0], each.site[1] + 2)) for each in held], page, options)
    sides = [{box.label: box.side for box in each.boxes} for each in (first, panned)]
    assert len(panned.boxes) == 40 and sum(sides[0][i] != sides[1][i] for i in range(40)) <= 1
    if where == Where.MARGINS:
        straight = [sum(len(route.points) == 2 for route in each.leaders) for each in (first, panned)]
        assert straight[1] >= straight[0] - 2


@pytest.mark.parametrize(("shape", "place"), [("subject", Place.RING), ("outline", Place.MARGIN)])
def test_a_fixed_box_stays_outside_the_shape(shape, place):
    labels, corners = towns(1, 12, CIRCLE), ((1, 1), (13, 1), (13, 1 + HEIGHT), (1, 1 + HEIGHT))
    labels[0] = Label((30, 20), [(12, HEIGHT)], earlier=Earlier(corners, fixed=True))
    options = replace(AROUND, where=Where.AROUND if place is Place.RING else Where.MARGINS)
    placement = placed(labels, Page(120, 120, **{shape: [CIRCLE]}), options)
    assert [(box.corners, box.place) for box in placement.boxes if box.label == 0] == [(corners, place)]


@pytest.mark.parametrize(
    "rings", [5, [[(0, 0), (1, 1)]], [[(0, 0), (1, math.nan), (2, 0)]], [(0, 0), (9, 0), (0, 9)]]
)
@pytest.mark.parametrize("name", ["subject", "outline"])
def test_rings_that_are_none_are_refused(name, rings):
    with pytest.raises(InputError, match=name):
        place_labels([Label((5, 5), [(9, 3)])], Page(50, 50, **{name: rings}), AROUND)


def test_an_outline_beside_the_frame_is_refused():
    with pytest.raises(InputError, match="encloses nothing"):
        place_labels([], Page(50, 50, outline=[[(60, 0), (70, 0), (70, 9)]]))


def test_a_new_point_among_the_names_does_not_push_the_ring_out():
    labels, page = towns(0, 24, CIRCLE), Page(300, 220)
    labels = [replace(label, site=(90 + label.site[0], 50 + label.site[1])) for label in labels]
    first = placed(labels, page, AROUND)
    grown = [*again(labels, first), Label((235, 110), [(12, HEIGHT)])]
    second = placed(grown, page, AROUND)
    assert len(second.boxes) == 25 and len(moved(first, second)) <= 2
    assert not moved(second, placed(again(grown, second), page, AROUND))
