"""Boxes that hold more under the name, such as tables: they find room, and their leaders meet the name."""

import math
import random
from dataclasses import replace

import pytest
from pages import again, moved, placed, random_job, random_map_job, random_shaped_job, spread
from test_rings import CIRCLE, country, towns

from solver import Earlier, InputError, Label, LeaderStyle, Options, Page, TextAngle, Where, place_labels

TABLE, HEAD = (40.0, 25.0), 4.0
A3 = Page(320, 225, paper=(-48, -34, 368, 259))


def tables(seed, count, page=A3, huddle=False):
    return [Label(each.site, [TABLE], head=HEAD) for each in spread(seed, count, page, huddle)]


def below_top(placement):
    """For each leader, how far under the top of its box it ends, as the text reads."""
    corners, depths = {box.label: box.corners for box in placement.boxes}, []
    for route in placement.leaders:
        (x0, y0), _, _, (x1, y1) = corners[route.label]
        x, y = route.points[-1]
        depths.append(((x1 - x) * (x1 - x0) + (y1 - y) * (y1 - y0)) / math.dist((x0, y0), (x1, y1)))
    return depths


@pytest.mark.parametrize("angle", [TextAngle.HORIZONTAL, TextAngle.SLANTED, TextAngle.UPRIGHT])
@pytest.mark.parametrize("style", LeaderStyle)
@pytest.mark.parametrize("side", ["top", "right", "bottom", "left"])
def test_a_leader_meets_the_name_in_every_margin(side, style, angle):
    page = Page(320, 225, [side])
    depths = below_top(placed(tables(1, 4), page, Options(style, angle)))
    assert len(depths) == 4
    assert max(depths) < HEAD


@pytest.mark.parametrize("where", [Where.MARGINS, Where.MAP, Where.MAP_THEN_MARGINS])
def test_two_dozen_tables_around_a_huddle_all_find_room_on_a3(where):
    options = Options(LeaderStyle.DIAGONAL, TextAngle.HORIZONTAL, where=where)
    placement = placed(tables(2, 24, huddle=True), A3, options)
    assert not placement.dropped
    assert len(placement.leaders) > 10
    assert sum(depth > HEAD for depth in below_top(placement)) <= 2


@pytest.mark.parametrize("style", LeaderStyle)
@pytest.mark.parametrize("is_frame", [False, True])
def test_tables_ring_a_subject_or_a_round_frame_with_their_leaders_at_the_names(is_frame, style):
    labels, page = (towns(1, 14, CIRCLE), Page(120, 120, outline=[CIRCLE])) if is_frame else country(1, 14)
    labels = [Label(each.site, [(26.0, 16.0)], head=HEAD) for each in labels]
    options = Options(style, where=Where.MARGINS if is_frame else Where.AROUND)
    placement = placed(labels, page, options)
    assert not placement.dropped and max(below_top(placement)) < HEAD
    assert not moved(placement, place_labels(again(labels, placement), page, options))


def test_a_table_that_was_moved_gets_its_leader_at_the_name():
    corners = [(-45, 60), (-5, 60), (-5, 85), (-45, 85)]
    label = Label((50, 40), [TABLE], earlier=Earlier(corners, fixed=True), head=HEAD)
    assert place_labels([label], A3).leaders[0].points[-1] == pytest.approx((-5, 85 - HEAD / 2))


def test_tables_stay_where_they_were():
    labels, options = tables(3, 18), Options(text_angle=TextAngle.HORIZONTAL)
    first = placed(labels, A3, options)
    assert "top" in {box.side for box in first.boxes}
    assert not moved(first, place_labels(again(labels, first), A3, options))


@pytest.mark.parametrize("job", [random_job, random_map_job, random_shaped_job])
@pytest.mark.parametrize("seed", range(12))
def test_no_head_breaks_the_guarantee(job, seed):
    labels, page, options = job(seed)
    rng = random.Random(seed)
    taller = [
        replace(each, sizes=[(w, h + more) for w, h in each.sizes], head=rng.choice([None, 0.01, 3.3, 99]))
        for each in labels[:15]
        for more in [rng.choice([0, 3, 12])]
    ]
    placement = placed(taller, page, options)
    assert len(placement.boxes) + len(placement.dropped) == len(taller)


@pytest.mark.parametrize("head", [0, -1, math.nan, math.inf, "tall"])
def test_a_head_that_is_no_height_is_refused(head):
    with pytest.raises(InputError, match=r"Label 0 has .* for its head"):
        place_labels([Label((1, 1), [TABLE], head=head)], A3)


def test_margins_that_hold_one_row_of_tables_are_filled():
    page = Page(320, 196, paper=(-48, -59, 368, 234), obstacles=[(-30, -56, 356, -36)])
    options, count = Options(text_angle=TextAngle.HORIZONTAL, spacing=1, line_width=0.15), 0
    for seed in range(4):
        sites = [(16 + label.site[0], 10 + label.site[1]) for label in spread(seed, 30, Page(288, 176))]
        count += len(placed([Label(site, [(29.4, 22.8)], head=4) for site in sites], page, options).boxes)
    assert count >= 118, count
