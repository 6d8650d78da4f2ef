"""Labeling a page again: fixed boxes stay, and the others hold still."""

import math
import random
from dataclasses import replace

import pytest
from pages import HEIGHT, again, moved, placed, random_job, random_map_job, spread
from revised_pages import assert_clear, check_edits

from checker import distance_to_line, rectangle
from solver import Earlier, Label, LeaderStyle, Options, Page, Place, TextAngle, Where, place_labels

PAGE = Page(200, 140)
PLAIN = Options(marker_radius=0.7, line_width=0.15)
ON_MAP = replace(PLAIN, where=Where.MAP_THEN_MARGINS)
KINDS = {
    **{style.name: replace(PLAIN, leader_style=style) for style in LeaderStyle},
    **{angle.name: replace(PLAIN, text_angle=angle) for angle in (TextAngle.SLANTED, TextAngle.UPRIGHT)},
    "MAP": ON_MAP,
}


@pytest.mark.parametrize("kind", KINDS)
def test_with_no_change_nothing_moves(kind):
    labels = spread(1, 50, PAGE, huddle=kind == "MAP")
    # Numbering the labels otherwise gives another drawing afresh, so only the earlier places can hold it.
    first = placed(labels, PAGE, KINDS[kind])
    second = placed(again(labels, first)[::-1], PAGE, KINDS[kind])
    boxes, routes = ({49 - each.label: each for each in drawn} for drawn in (second.boxes, second.leaders))
    for box in first.boxes:
        assert max(map(math.dist, box.corners, boxes[box.label].corners)) < 1e-6
    for route in first.leaders:
        assert max(map(math.dist, route.points, routes[route.label].points)) < 1e-6


@pytest.mark.parametrize("options", [PLAIN, ON_MAP], ids=["margins", "map"])
def test_one_new_point_moves_few_others(options):
    *labels, new = spread(2, 61, PAGE, huddle=options is ON_MAP)
    first = placed(labels, PAGE, options)
    second = placed([*again(labels, first), new], PAGE, options)
    assert len(second.boxes) >= len(first.boxes) + 1 and len(moved(first, second)) <= 6


@pytest.mark.parametrize("where", [Where.MAP_THEN_MARGINS, Where.AROUND])
def test_a_page_holds_still_though_most_of_its_labels_went_to_the_margins(where):
    page, options = Page(60, 40), replace(PLAIN, where=where, max_leader=0)
    labels = [replace(each, sizes=[(24, HEIGHT)]) for each in spread(5, 30, page)]
    first = placed(labels, page, options)
    assert sum(box.place is Place.MARGIN for box in first.boxes) > 15
    assert set(moved(first, placed(again(labels, first)[:-1], page, options))) <= {29}


def test_a_stack_that_has_just_outgrown_its_rail_gives_up_a_label():
    page = Page(60, 10, ["right"])
    labels = [Label((30, 5), [(12, 4.85)])] * 2
    held = again(labels, placed(labels, page, PLAIN))
    assert len(placed([replace(each, sizes=[(12, 5.02)]) for each in held], page, PLAIN).boxes) == 1


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_slanted_stack_whose_second_name_no_longer_fits_its_side_keeps_the_first():
    page, options = Page(60, 40, ["bottom", "left"], (-90, -20, 70, 50)), KINDS["SLANTED"]
    labels = [Label((45, 3), [(12, HEIGHT)])] * 2
    first, second = again(labels, before := placed(labels, page, options))
    assert {box.side for box in before.boxes} == {"bottom"}
    assert 0 in {
        box.label for box in placed([first, replace(second, sizes=[(50, HEIGHT)])], page, options).boxes
    }


def test_a_full_column_shifts_for_a_fixed_box_and_seldom_loses_a_label():
    page, options = Page(180, 120, paper=(-56, -43, 237, 163)), replace(PLAIN, marker_radius=0.5)
    lost = []
    for seed in range(1, 6):
        inner = spread(seed, 100, Page(162, 108))
        labels = [Label((x + 9, y + 6), [(12, HEIGHT)]) for each in inner for x, y in [each.site]]
        first = placed(labels, page, options)
        held = again(labels, first)
        for box in [each for each in first.boxes if each.side == "right"][::3]:
            put = replace(
                labels[box.label], earlier=Earlier([(x, y + 5) for x, y in box.corners], fixed=True)
            )
            after = place_labels([*held[: box.label], put, *held[box.label + 1 :]], page, options)
            lost.append(len(first.boxes) - len(after.boxes))
    assert sum(lost) <= len(lost) / 3


def test_after_a_small_pan_labels_keep_their_sides_and_their_straight_leaders():
    labels = [
        replace(label, site=(5 + label.site[0], 5 + label.site[1])) for label in spread(3, 50, Page(190, 130))
    ]
    first = placed(labels, PAGE, PLAIN)
    panned = [replace(label, site=(label.site[0] + 2, label.site[1] + 1)) for label in again(labels, first)]
    second = placed(panned, PAGE, PLAIN)
    sides = {box.label: box.side for box in first.boxes}
    assert sum(sides[box.label] != box.side for box in second.boxes) <= 1
    straight = [sum(len(route.points) == 2 for route in each.leaders) for each in (first, second)]
    assert straight[1] >= straight[0] - 3


def test_another_font_is_a_fresh_page():
    labels, options = spread(4, 40, PAGE), PLAIN
    earlier = again(labels, placed(labels, PAGE, options))
    earlier = [replace(label, sizes=[(1.3 * label.sizes[0][0], 1.3 * HEIGHT)]) for label in earlier]
    fresh = [replace(label, earlier=None) for label in earlier]
    assert placed(earlier, PAGE, options) == placed(fresh, PAGE, options)


@pytest.mark.parametrize("corner", [(203, 70), (90, 146), (120, 60)], ids=["right", "top", "on the map"])
@pytest.mark.parametrize("options", [PLAIN, ON_MAP], ids=["margins", "map"])
def test_a_fixed_box_stays_and_gets_a_clean_leader_and_the_others_make_way(corner, options):
    labels = [Label((150, 95), [(16, HEIGHT)]), *spread(6, 40, PAGE)]
    labels = again(labels, placed(labels, PAGE, options))
    corners = rectangle(*corner, corner[0] + 16, corner[1] + HEIGHT)
    labels[0] = replace(labels[0], earlier=Earlier(corners, fixed=True))
    placement = place_labels(labels, PAGE, options)
    (box,), (route,) = (
        [each for each in drawn if each.label == 0] for drawn in (placement.boxes, placement.leaders)
    )
    assert box.corners == corners and box.place is (Place.CALLOUT if corner == (120, 60) else Place.MARGIN)
    assert route.points[0] == (150, 95) and distance_to_line(route.points[-1], [*corners, corners[0]]) < 1e-9
    assert (placement.strained, len(placement.dropped) <= 1) == ((), True)
    assert_clear(placement, 0)


@pytest.mark.parametrize("rise", [3.6, 7.2, 11])
def test_a_box_that_is_moved_along_its_column_is_still_met_from_the_frame(rise):
    labels = [Label((160 + 5 * step, 60 + 3.6 * step), [(16, HEIGHT)]) for step in range(3)]
    labels = again(labels, placed(labels, PAGE, PLAIN))
    corners = [(x, y + rise) for x, y in labels[0].earlier.corners]
    labels[0] = replace(labels[0], earlier=Earlier(corners, fixed=True))
    placement = place_labels(labels, PAGE, PLAIN)
    (route,) = (each for each in placement.leaders if each.label == 0)
    assert route.points[-1] == pytest.approx((corners[0][0], corners[0][1] + HEIGHT / 2))
    assert (len(placement.boxes), placement.strained) == (3, ())


def test_a_box_fixed_beside_its_marker_has_no_leader():
    label = Label(
        (50, 50), [(16, HEIGHT)], earlier=Earlier(rectangle(51.2, 49, 67.2, 49 + HEIGHT), fixed=True)
    )
    placement = place_labels([label], PAGE, PLAIN)
    assert (placement.boxes[0].place, placement.boxes[0].side, placement.leaders) == (
        Place.BESIDE,
        "right",
        (),
    )


def test_fixed_boxes_that_break_the_guarantee_stay_and_are_named():
    def fixed(site, x, y):
        return Label(site, [(16, HEIGHT)], earlier=Earlier(rectangle(x, y, x + 16, y + HEIGHT), fixed=True))

    labels = [
        fixed((150, 60), 202, 60),
        fixed((150, 70), 202, 62),
        fixed((20, 20), 40, 30),
        fixed((20, 90), -20, 90),
    ]
    placement = place_labels([*labels, Label((45, 31), [(9, HEIGHT)])], PAGE, PLAIN)
    assert placement.strained == (0, 1, 2) and {0, 1, 2, 3} <= {route.label for route in placement.leaders}


@pytest.mark.parametrize("seed", range(40))
def test_any_revised_page_keeps_the_guarantee_but_for_what_it_names(seed):
    labels, page, options = (random_map_job if seed % 2 else random_job)(seed)
    labels = labels[:20]
    check_edits(random.Random(seed), labels, page, options, place_labels(labels, page, options))


def test_a_new_slanted_name_keeps_off_an_obstacle_when_earlier_tracks_have_moved_its_rail_out():
    page = Page(60, 40, ["bottom"], obstacles=[(20, -30, 45, -14)])
    options = Options(leader_style=LeaderStyle.TWO_BENDS, text_angle=TextAngle.SLANTED)
    labels = [Label((10, 10), [(6, HEIGHT)])]
    labels = again(labels, placed(labels, page, replace(options, distance=6)))
    boxes = placed([*labels, Label((47, 10), [(11, HEIGHT)])], page, options).boxes
    assert all(y <= -6 for box in boxes for _, y in box.corners) and 0 in {box.label for box in boxes}
