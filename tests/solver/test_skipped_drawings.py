"""A large page skips the drawings that are reckoned to lose. These tests make them all the same."""

import random
from dataclasses import replace

import pytest
from pages import placed, spread

from solver import Label, Options, Page, Place, TextAngle, Where, on_map, place_labels
from solver.candidates import sources
from solver.margins import plans
from solver.search.chain import Chains

PLAIN = Options(marker_radius=0.7)


@pytest.fixture
def starts(monkeypatch):
    """The text angle of each start that is made, and not given up."""
    made, start = [], plans.Plans.start

    def watched(self, angle, *given, **named):
        found = start(self, angle, *given, **named)
        made.extend([angle] * bool(found.count))
        return found

    monkeypatch.setattr(plans.Plans, "start", watched)
    return made


@pytest.fixture
def searches(monkeypatch):
    """An entry for each search of the margins alone."""
    made, attempt = [], plans.Attempt
    monkeypatch.setattr(plans, "Attempt", lambda *given: made.append(given) or attempt(*given))
    return made


@pytest.mark.parametrize(("seed", "huddle"), [(1, False), (2, True)])
def test_level_text_is_not_tried_where_it_would_place_fewer(starts, seed, huddle):
    page = Page(180, 120)
    labels = spread(seed, 170, page, huddle)
    turned = placed(labels, page, PLAIN)
    assert starts == [TextAngle.UPRIGHT]
    level = place_labels(labels, page, replace(PLAIN, text_angle=TextAngle.HORIZONTAL))
    assert len(turned.boxes) > len(level.boxes)


def test_level_text_is_tried_where_the_margins_are_too_shallow_for_most_turned_names():
    page = Page(260, 190, max_depth=14)
    labels = [
        replace(each, sizes=[(1.6 * w, h), (0.8 * w, 2 * h)])
        for each in spread(3, 110, page)
        for w, h in each.sizes
    ]
    level = place_labels(labels, page, replace(PLAIN, text_angle=TextAngle.HORIZONTAL))
    assert len(placed(labels, page, PLAIN).boxes) >= len(level.boxes)


@pytest.mark.parametrize(("count", "size"), [(130, (300, 220)), (200, (640, 460))])
def test_a_large_page_with_room_for_level_text_keeps_it(count, size):
    page = Page(*size)
    angles = {placed(spread(seed, count, page), page, PLAIN).text_angle for seed in range(3, 7)}
    assert angles == {TextAngle.HORIZONTAL}


def test_a_crowd_in_wide_margins_gets_one_start(starts):
    page = Page(400, 300)
    labels = spread(1, 170, page, huddle=True)
    turned = placed(labels, page, PLAIN)
    assert starts == [TextAngle.UPRIGHT]
    level = place_labels(labels, page, replace(PLAIN, text_angle=TextAngle.HORIZONTAL))
    assert len(turned.boxes) >= 0.97 * len(level.boxes)


def test_a_ring_that_walls_a_crowd_in_does_not_grow(monkeypatch):
    sizes, begin = [], on_map._Rounds.from_nothing
    monkeypatch.setattr(on_map._Rounds, "from_nothing", lambda *given: sizes.append(begin(*given)))
    crowd = spread(2, 170, Page(120, 90), huddle=True)
    labels = [replace(each, site=(each.site[0] + 240, each.site[1] + 180)) for each in crowd]
    assert placed(labels, Page(600, 450), replace(PLAIN, where=Where.AROUND)).dropped and len(sizes) == 1


@pytest.mark.parametrize(
    ("size", "huddle", "is_skipped"), [((150, 100), False, True), ((120, 90), True, False)]
)
def test_the_margins_alone_are_tried_only_where_they_might_beat_the_map(starts, size, huddle, is_skipped):
    page = Page(*size)
    labels = spread(4, 170, page, huddle)
    both = placed(labels, page, replace(PLAIN, where=Where.MAP_THEN_MARGINS))
    assert both.dropped and (not starts) == is_skipped
    assert len(both.boxes) >= len(place_labels(labels, page, PLAIN).boxes)


def test_the_margins_alone_are_not_searched_from_a_start_that_is_far_behind(starts, searches):
    page = Page(300, 220)
    labels = [replace(each, priority=-index) for index, each in enumerate(spread(4, 200, page, huddle=True))]
    both = placed(labels, page, replace(PLAIN, where=Where.MAP_THEN_MARGINS))
    assert starts and not searches
    assert len(both.boxes) >= len(place_labels(labels, page, PLAIN).boxes)


def wrappable(labels, stretch=1.0):
    return [
        replace(each, sizes=[(stretch * w, h), (0.6 * stretch * w, 2 * h)])
        for each in labels
        for w, h in each.sizes
    ]


@pytest.mark.parametrize("seed", [100, 424, 628])
def test_the_margins_alone_are_searched_where_they_win_from_well_behind(seed):
    page = Page(130, 110)
    labels = wrappable(spread(seed, 160, page, huddle=True))
    both = placed(labels, page, replace(PLAIN, where=Where.MAP_THEN_MARGINS))
    assert len(both.boxes) >= len(place_labels(labels, page, PLAIN).boxes)


@pytest.mark.parametrize(("scattered", "is_skipped"), [(90, True), (40, False)])
def test_margins_that_wrap_their_names_are_skipped_only_far_behind(starts, scattered, is_skipped):
    page = Page(170, 130, max_depth=25)
    labels = wrappable(spread(3, scattered, page) + spread(4, 170 - scattered, page, True), stretch=1.5)
    both = placed(labels, page, replace(PLAIN, where=Where.MAP_THEN_MARGINS))
    assert both.dropped and (not starts) == is_skipped
    assert len(both.boxes) >= len(place_labels(labels, page, PLAIN).boxes)


@pytest.mark.parametrize("huddle", [False, True])
def test_an_overrun_ring_and_its_margins_get_one_search(starts, searches, monkeypatch, huddle):
    rounds, with_margins = [], on_map._Rounds.with_margins
    monkeypatch.setattr(on_map._Rounds, "with_margins", lambda *given: rounds.append(with_margins(*given)))
    page = Page(100, 150)
    labels = spread(5, 170, page, huddle)
    ringed = placed(labels, page, replace(PLAIN, where=Where.AROUND))
    assert starts == [TextAngle.HORIZONTAL] and not rounds and not searches
    assert not huddle or sum(box.place is Place.RING for box in ringed.boxes) > len(ringed.boxes) / 3
    level = place_labels(labels, page, replace(PLAIN, text_angle=TextAngle.HORIZONTAL))
    assert len(ringed.boxes) >= 0.95 * len(level.boxes)


def test_the_ring_goes_first_after_all_where_the_margins_start_walls_a_cluster_in(monkeypatch):
    rng, page, options = random.Random(1), Page(260, 190, ("left", "top")), replace(PLAIN, where=Where.AROUND)
    labels = []
    for index in range(200):
        site = min(max(rng.gauss(214, 27), 1), 259), min(max(rng.gauss(68, 27), 1), 189)
        labels.append(Label(site, [(rng.uniform(8, 25), 3.3)], -index))
    count = len(placed(labels, page, options).boxes)
    monkeypatch.setattr(on_map, "_WORTH_A_START", 1.0)
    assert count > 1.1 * len(place_labels(labels, page, options).boxes)


def test_a_cut_ring_holds_nearly_as_many_names_after_a_shorter_search(monkeypatch):
    page, options, chains = Page(150, 110), replace(PLAIN, where=Where.AROUND), []
    run = Chains.run
    monkeypatch.setattr(Chains, "run", lambda *given: chains.append(run(*given)))

    def totals():
        chains.clear()
        pages = [placed(spread(seed, 30, page), page, options) for seed in range(6)]
        assert not any(each.dropped for each in pages)
        return len(chains), sum(box.place is Place.RING for each in pages for box in each.boxes)

    moves, in_ring = totals()
    monkeypatch.setattr(sources.AroundSubject, "efforts", sources.AroundFrame.efforts)
    all_moves, at_length = totals()
    assert moves < 0.8 * all_moves and in_ring >= 0.95 * at_length
