"""Several sets on one frame: the guarantee holds across them, and they share the room fairly."""

from dataclasses import replace

import pytest
from pages import HEIGHT, again, labeled, moved, spread
from set_pages import placed_again, placed_together, random_sets, random_shaped_sets
from test_rings import AROUND, CIRCLE, country, gaps, towns

from checker import rectangle
from solver import (
    CancelledError,
    Earlier,
    InputError,
    Label,
    LeaderStyle,
    Options,
    Page,
    Reason,
    SetToPlace,
    TextAngle,
    Where,
    place_labels,
    place_sets,
)

PAGE = Page(90, 60, paper=(-30, -9, 120, 69))
PLAIN = Options(marker_radius=0.7, line_width=0.15)
OTHERS = {
    "alike": PLAIN,
    "straight": replace(PLAIN, leader_style=LeaderStyle.STRAIGHT),
    "on the map": replace(PLAIN, where=Where.MAP),
}


def two_sets(count, options, seed=1):
    labels = spread(seed, 2 * count, PAGE)
    return SetToPlace(labels[:count], PAGE, PLAIN), SetToPlace(labels[count:], PAGE, options)


def counts(placements):
    return [len(each.boxes) for each in placements]


def ranked(one, priority):
    return replace(one, labels=[replace(label, priority=priority(i)) for i, label in enumerate(one.labels)])


@pytest.mark.parametrize("seed", range(25))
def test_random_sets_keep_the_guarantee_also_when_placed_again(seed):
    sets = random_sets(seed)
    first = placed_together(sets)
    placed_again(sets, first)


@pytest.mark.parametrize("seed", [73, 489])
def test_a_name_at_the_frame_holds_still_beside_one_in_the_margin(seed):
    sets = random_sets(seed)
    first = placed_together(sets)
    assert not any(map(moved, first, placed_again(sets, first)))


@pytest.mark.parametrize("kind", OTHERS)
def test_a_later_set_is_not_starved_whichever_it_is(kind):
    sets, orders = two_sets(45, OTHERS[kind]), []
    for first in (0, 1):
        early = sets[first]
        held = replace(
            early, labels=again(early.labels, place_labels(early.labels, early.page, early.options))
        )
        orders.append(counts(placed_together([held if each is early else each for each in sets])))
    merged = len(place_labels([*sets[0].labels, *sets[1].labels], PAGE, PLAIN).boxes)
    assert merged < 70
    assert orders[0] == pytest.approx(orders[1], abs=2)
    assert min(orders[0]) > 0.35 * merged and sum(orders[0]) > 0.88 * merged


@pytest.mark.parametrize("kind", OTHERS)
def test_with_no_change_no_set_moves(kind):
    sets = two_sets(45, OTHERS[kind])
    first = place_sets(sets)
    second = placed_together([replace(s, labels=again(s.labels, own)) for s, own in zip(sets, first)])
    assert [moved(*pair) for pair in zip(first, second)] == [[], []]


@pytest.mark.parametrize("kind", OTHERS)
def test_a_small_new_set_moves_little_of_a_page_that_has_room(kind):
    old, new = two_sets(14, OTHERS[kind])
    first = place_labels(old.labels, PAGE, PLAIN)
    both = placed_together(
        [replace(old, labels=again(old.labels, first)), replace(new, labels=new.labels[:3])]
    )
    assert counts(both) == [14, 3] and len(moved(first, both[0])) <= 3


@pytest.mark.parametrize("kind", ["alike", "straight"])
def test_priorities_compare_across_sets(kind):
    one, other = two_sets(45, OTHERS[kind])
    assert (
        counts(placed_together([one, ranked(replace(other, labels=other.labels[:20]), lambda _: 5)]))[1] == 20
    )


def test_a_set_without_priorities_has_its_share_beside_one_with_populations():
    one, other = two_sets(70, PLAIN)
    towns, plain = placed_together([ranked(one, lambda index: 1000 + index), other])
    assert set(range(62, 70)) <= labeled(towns)
    assert len(plain.boxes) > 0.6 * len(towns.boxes)


def test_each_set_keeps_its_own_sides_and_leader_style():
    one, other = two_sets(8, OTHERS["straight"])
    left, right = placed_together(
        [
            replace(one, page=replace(PAGE, sides=["left"])),
            replace(other, page=replace(PAGE, sides=["right"])),
        ]
    )
    assert [{box.side for box in each.boxes} for each in (left, right)] == [{"left"}, {"right"}]
    assert {len(route.points) for route in right.leaders} == {2} and min(counts([left, right])) >= 7


def test_slanted_names_keep_off_the_level_names_of_another_set():
    page = Page(120, 60, sides=["top"])
    labels = spread(3, 16, page)
    angles = TextAngle.SLANTED, TextAngle.HORIZONTAL
    sets = [SetToPlace(labels[i::2], page, replace(PLAIN, text_angle=each)) for i, each in enumerate(angles)]
    slanted, level = placed_together(sets)
    assert [{box.angle for box in each.boxes} for each in (slanted, level)] == [{45}, {0}]


@pytest.mark.parametrize("kind", OTHERS)
def test_a_fixed_box_stays_and_every_set_keeps_off_it(kind):
    one, other = two_sets(12, OTHERS[kind])
    corners = rectangle(91.5, 30, 111.5, 30 + HEIGHT)
    fixed = Label((45.0, 33.0), [(20, HEIGHT)], earlier=Earlier(corners, fixed=True))
    first, _ = placed_together([replace(one, labels=[fixed, *one.labels]), other])
    assert next(box.corners for box in first.boxes if box.label == 0) == corners and not first.strained


@pytest.mark.parametrize("kind", ["alike", "on the map"])
def test_the_same_points_can_be_labeled_in_two_sets(kind):
    labels = [Label((15.0 + 20 * i, 12.0 + 12 * i), [(10, HEIGHT)]) for i in range(4)]
    sets = [SetToPlace(labels, PAGE, PLAIN), SetToPlace(labels, PAGE, OTHERS[kind])]
    assert counts(placed_together(sets)) == [4, 4]


def test_a_leader_may_pass_where_only_an_unlabeled_marker_of_another_set_reaches():
    page, size = Page(60, 40, sides=["top"]), [(8, HEIGHT)]
    towns = [Label((30.0, 30.0), size, radius=0.3), Label((32.0, 10.0), size, radius=0.3)]
    unlabeled = Label((30.0, 30.0), size, pin="left", radius=2.5)
    straight = replace(OTHERS["straight"], text_angle=TextAngle.UPRIGHT)
    # Nothing but a narrow strip of the margin is free, so the leader cannot go round.
    page = replace(page, obstacles=[(-20, 40.5, 26, 90), (34.5, 40.5, 80, 90)])
    first, second = place_sets([SetToPlace(towns, page, straight), SetToPlace([unlabeled], page, PLAIN)])
    assert counts([first, second]) == [2, 0]


def test_a_set_that_had_no_room_takes_none_from_another_on_an_unchanged_page():
    page = Page(60, 4, sides=["left"])
    one, other = (SetToPlace([Label((x, 2.0), [(8, HEIGHT)])], page, PLAIN) for x in (5.0, 20.0))
    (stood,) = again(one.labels, place_labels(one.labels, page, PLAIN))
    waited = replace(other.labels[0], earlier=Earlier(), priority=5)
    other = replace(other, options=OTHERS["straight"])
    held = replace(one, labels=[replace(stood, priority=1)])
    assert counts(placed_together([held, replace(other, labels=[waited])])) == [1, 0]
    assert counts(placed_together([held, replace(other, labels=[replace(waited, earlier=None)])])) == [0, 1]


def test_each_sets_points_are_no_strangers_to_it_for_being_markers_of_the_other():
    sets = [replace(each, options=OTHERS["on the map"]) for each in two_sets(6, PLAIN)]
    seeing = [replace(one, markers=[each.site for each in other.labels]) for one, other in (sets, sets[::-1])]
    assert place_sets(seeing) == place_sets(sets)


def test_an_empty_set_changes_nothing():
    one, other = two_sets(8, PLAIN)
    assert place_sets([replace(other, labels=[]), one])[1] == place_labels(one.labels, PAGE, PLAIN)


@pytest.mark.parametrize("where", Where)
def test_sets_of_which_no_label_can_stand_list_them_all(where):
    page = Page(60, 40, obstacles=[(0, 0, 60, 40)])
    options = [Options(where=where), Options(leader_style=LeaderStyle.STRAIGHT)]
    sets = [SetToPlace(spread(seed, 3, page), page, each) for seed, each in enumerate(options)]
    assert [list(each.dropped.values()) for each in placed_together(sets)] == [[Reason.COVERED] * 3] * 2


def test_bad_sets_are_refused_and_a_run_can_be_cancelled():
    one, other = two_sets(8, OTHERS["straight"])
    with pytest.raises(InputError, match="list of SetToPlace"):
        place_sets([one.labels])
    with pytest.raises(InputError, match="frames of different sizes"):
        place_sets([one, replace(other, page=Page(200, 100))])
    with pytest.raises(CancelledError):
        place_sets([one, other], progress=lambda share: share > 0.5)


ODD_PAGES = {
    27: "a ring lies on the other set's subject",
    142: "a ring had to grow",
    187: "slanted names were allowed, and none was needed",
    202: "most names of a ring are outside a shaped frame",
    222: "another leader to a box would be less crowded",
}


@pytest.mark.parametrize("seed", [*range(16), *ODD_PAGES])
def test_random_sets_keep_the_guarantee_in_rings_and_shaped_frames(seed):
    sets = random_shaped_sets(seed)
    first = placed_together(sets)
    second = placed_again(sets, first)
    assert not any(map(moved, first, second))


@pytest.mark.parametrize(
    "other",
    [AROUND, replace(AROUND, leader_style=LeaderStyle.STRAIGHT), PLAIN, OTHERS["on the map"]],
    ids=["alike", "straight", "margins", "on the map"],
)
def test_a_ring_shares_its_country_with_another_set(other):
    labels, page = country(1, 30)
    ring, rest = placed_together(
        [SetToPlace(labels[:18], page, AROUND), SetToPlace(labels[18:], page, other)]
    )
    assert counts([ring, rest]) == [18, 12]
    assert {box.place.value for box in ring.boxes} == {"ring"} and gaps(ring, page.subject[0])[9] < 6


def test_two_sets_share_a_round_margin():
    labels, page = towns(1, 30, CIRCLE), Page(120, 120, outline=[CIRCLE])
    sets = [SetToPlace(labels[:15], page, PLAIN), SetToPlace(labels[15:], page, OTHERS["straight"])]
    placements = placed_together(sets)
    assert counts(placements) == [15, 15] and max(gaps(each, CIRCLE)[7] for each in placements) < 3
