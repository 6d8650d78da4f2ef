"""The search gives up candidates to save time. That must cost neither a rule nor a label in plain reach."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from pages import placed, spread

from solver import LeaderStyle, Options, Page, Place, TextAngle, Where
from solver.candidates import ports
from solver.candidates.blocks import blocks_of
from solver.candidates.callout import callouts
from solver.candidates.ground import Ground
from solver.candidates.margin import in_margins
from solver.candidates.sources import OnTheMap, Source, sources
from solver.candidates.table import PLACES
from solver.margins import attempt
from solver.margins.plans import Plans
from solver.on_map import map_spots
from solver.prepare.validate import accept
from solver.search import narrowing
from solver.search.arrangement import Arrangement
from solver.work import Work

LEVEL = Options(marker_radius=0.7, text_angle=TextAngle.HORIZONTAL)


def half_filled(seed, style=LeaderStyle.ONE_BEND, where=Where.MAP):
    """A state in which every other spot has its first candidate that is free, and those as a mask."""
    page = Page(70, 50) if where == Where.MAP else Page(140, 100)
    options = Options(marker_radius=0.7, where=where, leader_style=style)
    labels = spread(seed, 24, page, huddle=where != Where.MAP)
    spots = map_spots(accept(labels, page, options, ()))
    state = Arrangement(spots, sources(spots, Work())[0].every_kind(np.arange(len(spots))), Work())
    for spot in range(0, len(spots), 2):
        if len(free := np.flatnonzero(state.offers(spot)[1] == 0)):
            state.place(candidate := state.of(spot).start + free[0], state.hits(candidate))
    return state, np.isin(np.arange(len(state.table.choices.end)), state.index[state.chosen[state.shown > 0]])


def kept_of(state, drawn, is_hurried=True):
    """By candidate of a state, whether narrowing keeps it."""
    return np.isin(state.index, narrowing.promising(state.spots, state.table, drawn, Work(), is_hurried))


@pytest.mark.parametrize("seed", range(3))
def test_narrowing_keeps_the_drawing_and_every_place_without_a_leader(seed):
    state, drawn = half_filled(seed)
    kept, ends = kept_of(state, drawn), state.table.ends
    assert kept[drawn[state.index]].all() and kept.mean() < 0.7
    assert kept[ends.place[state.end - state.first_end] == PLACES.index(Place.BESIDE)].all()


@pytest.mark.parametrize(("seed", "style"), list(enumerate(LeaderStyle)))
def test_narrowing_keeps_what_is_free_and_gives_up_what_many_block(seed, style):
    state, drawn = half_filled(seed, style, Where.AROUND)
    kept = kept_of(state, drawn, is_hurried=False)
    blocking = np.concatenate([state.offers(spot)[1] for spot in range(len(state.spots))])
    is_buried = blocking >= np.where(state.shown[state.spot], 2, 3)
    assert kept[blocking == 0].mean() > 0.99
    assert is_buried.sum() > 50 and kept[is_buried].mean() < 0.5


def test_each_spot_keeps_its_cheapest_places_and_one_that_waits_keeps_more():
    state, drawn = half_filled(1)
    kept = kept_of(state, drawn)
    is_callout = state.table.ends.place[state.end - state.first_end] == PLACES.index(Place.CALLOUT)
    counts = np.bincount(state.spot[kept & is_callout])
    assert counts[state.shown > 0].max() <= 60 < counts[state.shown == 0].max() <= 120
    assert state.price[kept & is_callout].mean() < 0.8 * state.price[~kept].mean()


def test_bent_leaders_take_turns_at_the_rows_but_a_planned_port_has_them_all():
    page = Page(180, 120, ("top",))
    plans = Plans(accept(spread(1, 30, page), page, LEVEL, ()))
    spots, start = plans.spots, plans.start(TextAngle.HORIZONTAL, Work())
    stands = ports.around(spots, start.rails, start.stands)

    def places(*given):
        ends = in_margins(spots, start.rails, stands, Work(), *given).ends
        return Counter(zip(ends.spot.tolist(), ends.port.tolist()))

    whole, thinned = places(), places(start.stands)
    assert sum(thinned.values()) < 0.5 * sum(whole.values()) and len(thinned) > 0.98 * len(whole)
    for own in (zip(start.stands.spot, start.stands.port), enumerate(spots.xy[:, 0])):
        assert all(thinned[stand] == whole[stand] for stand in own)


@pytest.fixture
def tables(monkeypatch):
    """The size of each table that is searched."""
    sizes, begin = [], attempt.Search.__init__

    def watched(search, spots, table, *given, **named):
        sizes.append(len(table.choices.end))
        begin(search, spots, table, *given, **named)

    monkeypatch.setattr(attempt.Search, "__init__", watched)
    return sizes


def test_a_roomy_page_is_searched_among_few_candidates(tables, monkeypatch):
    page = Page(180, 120)
    placement = placed(spread(1, 30, page), page, LEVEL)
    monkeypatch.setattr(ports, "is_roomy", lambda *_: False)
    placed(spread(1, 30, page), page, LEVEL)
    few, every = tables
    assert few < 150 * 30 and few < 0.7 * every
    assert not placement.dropped and sum(len(route.points) == 2 for route in placement.leaders) >= 27


def test_a_roomy_page_gets_all_candidates_if_the_few_leave_a_label_out(tables, monkeypatch):
    monkeypatch.setattr(attempt, "_ROOMY_DEARER", 0.0)
    page = Page(120, 90)
    assert not placed(spread(1, 45, page), page, LEVEL).dropped and len(tables) == 2


def test_a_roomy_page_gets_all_candidates_if_many_leaders_bend(tables):
    page = Page(180, 120, ("left", "right"))
    placement = placed(spread(3, 44, page), page, replace(LEVEL, clearance=0.0, marker_radius=0.0))
    assert sum(len(route.points) > 2 for route in placement.leaders) > 20 and not placement.close_calls
    assert len(tables) == 2 and tables[1] > 2 * tables[0]


def test_claims_to_lesser_ports_are_narrowed_in_portions_to_the_same_end(tables, monkeypatch):
    page, options = Page(60, 50), Options(text_angle=TextAngle.UPRIGHT)
    labels = [replace(label, priority=index) for index, label in enumerate(spread(174, 80, page))]
    at_once, every = placed(labels, page, options), tables[-1]
    monkeypatch.setattr(attempt, "_CLAIMS_AT_ONCE", 3)
    assert placed(labels, page, options) == at_once and tables[-1] < every
    monkeypatch.setattr(attempt, "promoted", lambda draft, *_: draft)
    assert placed(labels, page, options) != at_once


def test_a_crowd_places_as_many_names_among_fewer_callouts(tables, monkeypatch):
    page, options = Page(300, 220), Options(marker_radius=0.7, where=Where.MAP)
    crowds = [spread(seed, 180, page, huddle=True) for seed in range(4)]
    few = [placed(labels, page, options) for labels in crowds]
    largest = max(tables)
    assert all(any(len(route.points) > 2 for route in each.leaders) for each in few)
    monkeypatch.setattr(OnTheMap, "second", Source.second)
    among_all = sum(len(placed(labels, page, options).boxes) for labels in crowds)
    assert sum(len(each.boxes) for each in few) >= 0.98 * among_all and largest < 0.7 * max(tables)


def test_a_hurried_search_keeps_the_places_of_whole_stacks(monkeypatch):
    page, options, counts = Page(300, 220), Options(marker_radius=0.7, where=Where.MAP), []
    for most in (narrowing._MOST_KEPT, (10_000, 10_000)):
        monkeypatch.setattr(narrowing, "_MOST_KEPT", most)
        pages = [spread(seed, 160, page) for seed in range(3)]
        counts.append(sum(len(placed(each + each[:12] * 5, page, options).boxes) for each in pages))
    assert counts[0] >= 0.985 * counts[1]


@pytest.mark.parametrize("is_ranked", [False, True])
def test_of_many_names_on_the_map_only_important_ones_wait_behind_two(is_ranked, monkeypatch):
    monkeypatch.setattr(narrowing, "_MOST_KEPT", (10_000, 10_000))
    state, drawn = half_filled(1)
    assert (kept_of(state, drawn, is_hurried=False) == kept_of(state, drawn)).all()
    monkeypatch.setattr(narrowing, "_MANY_WAITING", 5)
    state.spots.rank = np.arange(len(state.spots))[::-1] * is_ranked
    lost = kept_of(state, drawn, is_hurried=False) & ~kept_of(state, drawn)
    waiting = np.flatnonzero(state.shown == 0)
    assert set(state.spot[lost]) == set(waiting[waiting >= 8 * is_ranked])


def test_many_names_on_few_spots_are_a_crowd(tables):
    page, options = Page(200, 150), Options(marker_radius=0.7, where=Where.MAP)
    labels = spread(1, 100, page, huddle=True)
    placed(labels + labels[:50], page, options)
    unhurried = max(tables)
    tables.clear()
    placed(labels + labels[:51], page, options)
    assert max(tables) < 0.6 * unhurried


@pytest.mark.parametrize("seed", range(8))
def test_no_callout_is_ruled_out_early_that_could_have_stood(seed, monkeypatch):
    page = Page(90, 60)
    labels = spread(seed, 40, page, huddle=True)
    # On whole millimetres and with no radius, many boxes just touch a marker, as they may.
    labels = [replace(each, site=tuple(map(round, each.site)), sizes=[(12, 4)]) for each in labels]
    options = Options(marker_radius=0.7 * (seed % 2), where=Where.MAP, spacing=0.0)
    spots = map_spots(accept(labels, page, options, ()))
    ground, blocks = Ground(spots, Work()), blocks_of(spots, np.arange(len(spots)))
    early = callouts(spots, ground, blocks)
    monkeypatch.setattr(ground, "may_be_open", lambda rects: np.arange(len(rects)))
    every = callouts(spots, ground, blocks)
    assert np.array_equal(ground.sift(early).ends.rect, ground.sift(every).ends.rect)
    assert len(early.ends.rect) < 0.7 * len(every.ends.rect)
