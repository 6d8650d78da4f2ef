"""Names on the map: beside their points, inside their areas, on callouts, and last in the margins."""

import itertools
import math
from collections import Counter
from dataclasses import replace

import pytest
from pages import HEIGHT, labeled, placed, random_map_job, spread

from checker import distance_to_box, distance_to_line, length, off_middle, rectangle
from solver import Avoid, Label, LimitError, Options, Page, Place, Reason, Where, place_labels, shortlist

ON_MAP = Options(where=Where.MAP, marker_radius=0.7, line_width=0.15)
BOTH = replace(ON_MAP, where=Where.MAP_THEN_MARGINS)
SIZE = [(14, HEIGHT)]
PAGE = Page(120, 90)
CLUSTER = [
    Label((60 + 3 * math.cos(i) * (1 + i % 2), 45 + 3 * math.sin(i) * (1 + i % 2)), SIZE) for i in range(12)
]


def places(placement):
    return Counter(box.place for box in placement.boxes)


@pytest.mark.parametrize("seed", range(60))
def test_any_map_keeps_the_guarantee_and_loses_nothing(seed):
    labels, page, options = random_map_job(seed)
    placement = placed(labels, page, options)
    boxes = {box.label: box for box in placement.boxes}
    for route in (route for route in placement.leaders if boxes[route.label].place is Place.CALLOUT):
        assert options.max_leader is None or length(route.points) <= options.max_leader + 1e-9
        assert off_middle(boxes[route.label], route) < 1e-6


def test_a_lone_name_stands_above_its_marker_with_no_leader():
    placement = placed([Label((60, 45), SIZE)], PAGE, ON_MAP)
    (box,) = placement.boxes
    assert (box.place, box.side, box.align, placement.leaders) == (Place.BESIDE, "top", "center", ())
    assert box.corners[0] == pytest.approx((53, 46))


def test_a_cluster_fans_out_on_short_leaders():
    placement = placed(CLUSTER, PAGE, BOTH)
    assert not placement.dropped and places(placement)[Place.CALLOUT] >= 4
    assert Place.MARGIN not in places(placement)
    assert placement.length < placed(CLUSTER, PAGE, replace(BOTH, where=Where.MARGINS)).length / 5


def test_names_on_one_baseline_do_not_read_as_one():
    labels = [Label((8 + 14.5 * i, 0.5), SIZE) for i in range(3)]
    boxes = placed(labels, Page(46, HEIGHT + 1.7), ON_MAP).boxes
    assert len(boxes) >= 2
    for one, other in itertools.combinations(sorted(box.corners for box in boxes), 2):
        assert other[0][0] - one[1][0] > 0.39 * HEIGHT


def test_with_no_gaps_four_boxes_meet_at_the_corners_of_their_points():
    labels = [Label(site, [(10, 4)]) for site in [(0, 0), (20, 0), (0, 8), (20, 8)]]
    assert not placed(labels, Page(20, 8), Options(where=Where.MAP, offset=0, spacing=0)).dropped


def test_a_name_is_wrapped_to_save_a_leader_and_not_otherwise():
    label = Label((60, 45), [(30, HEIGHT), (16, 2 * HEIGHT)])
    walls = [Avoid([[(x, 20), (x, 70)]]) for x in (50, 70)]
    assert placed([label], PAGE, ON_MAP).boxes[0].size == 0
    (box,) = placed([label], replace(PAGE, avoid=walls), ON_MAP).boxes
    assert (box.size, box.place) == (1, Place.BESIDE)


def test_a_name_keeps_off_further_markers_and_is_nearer_its_own():
    others = [(60, 48, 0.7), (66, 44, 0.7)]
    (box,) = place_labels([Label((60, 45), SIZE)], PAGE, ON_MAP, markers=others).boxes
    own = distance_to_box((60, 45), box.corners)
    assert all(distance_to_box(other[:2], box.corners) >= own + 0.3 for other in others)


@pytest.mark.parametrize("seed", range(3))
def test_map_and_margins_place_no_fewer_than_either_alone(seed):
    page = Page(70, 50 - 15 * seed)
    labels = [replace(label, priority=seed * index) for index, label in enumerate(spread(seed, 34, page))]
    counts = [len(placed(labels, page, replace(BOTH, where=where)).boxes) for where in Where]
    assert counts[2] >= max(counts[:2]) and counts[2] > counts[1]


def test_on_a_full_map_the_most_important_stay():
    page = Page(60, 40)
    labels = [replace(label, priority=index) for index, label in enumerate(spread(0, 50, page))]
    placement = placed(labels, page, ON_MAP)
    assert set(range(45, 50)) <= labeled(placement) and set(placement.dropped.values()) == {Reason.NO_ROOM}


def test_names_that_fit_nowhere_become_numbers():
    page = Page(90, 60)
    labels = spread(0, 60, page)
    names = placed(labels, page, ON_MAP)
    numbered = placed([replace(label, stand_in=(3.5, HEIGHT)) for label in labels], page, ON_MAP)
    assert len(names.dropped) > 10 and len(numbered.dropped) <= 1
    assert sum(not box.stand_in for box in numbered.boxes) >= 0.7 * len(names.boxes)


def test_an_area_holds_its_name_wrapped_if_need_be_and_small_ones_line_up_offshore():
    def area(x0, y0, x1, y1):
        outline = [rectangle(x0, y0, x1, y1)]
        return Label(
            ((x0 + x1) / 2, (y0 + y1) / 2), [(20, HEIGHT), (11, 2 * HEIGHT)], outline=outline, radius=0.3
        )

    small = [area(55, y, 60 + y % 3, y + 5) for y in range(30, 50, 5)]
    placement = placed([area(0, 0, 40, 90), area(40, 0, 55, 90), *small], PAGE, ON_MAP)
    boxes = sorted(placement.boxes, key=lambda box: box.label)
    assert [(box.place, box.size) for box in boxes[:2]] == [(Place.INSIDE, 0), (Place.INSIDE, 1)]
    assert boxes[0].corners[0] == pytest.approx((10, 45 - HEIGHT / 2), abs=0.5)
    assert {box.place for box in boxes[2:]} == {Place.CALLOUT}
    (flush,) = {round(box.corners[0][0], 6) for box in boxes[2:]}
    assert flush > 62


def test_a_line_has_its_name_beside_it():
    path = [(10, 10), (60, 45), (110, 50)]
    (box,) = placed([Label((60, 45), SIZE, path=path, radius=0.3)], PAGE, ON_MAP).boxes
    assert box.place is Place.BESIDE and min(distance_to_line(corner, path) for corner in box.corners) < 1.5


def test_a_margin_leader_keeps_off_other_text_where_it_can():
    text = Avoid([rectangle(55, 70, 65, 74)], filled=True, text=True)
    (route,) = placed([Label((60, 60), SIZE)], Page(120, 90, ("top",), avoid=[text]), Options()).leaders
    assert not 55 <= route.points[-1][0] <= 65


def test_a_name_wider_than_the_map_is_too_large_for_it():
    label = Label((10, 45), [(30, HEIGHT)])
    assert placed([label], Page(20, 90), ON_MAP).dropped == {0: Reason.TOO_LARGE}
    assert not placed([label], Page(20, 90), BOTH).dropped


def test_a_crowd_does_not_use_up_the_shortlist():
    crowd = [(10 + i % 50 / 50, 10 + i // 50 / 50) for i in range(5000)]
    kept = shortlist([*crowd, (100, 80)], [1] * 5000 + [0], PAGE, 3.5, where=Where.MAP)
    assert 5000 in kept and len(kept) < 1000


def test_more_labels_than_the_limit_are_refused():
    labels = [Label((i % 80 * 20, i // 80 * 20), SIZE) for i in range(6400)]
    with pytest.raises(LimitError, match="The map could take 6,400"):
        place_labels(labels, Page(1600, 1600), ON_MAP)
