"""The search gives up candidates to save time. That must cost neither a rule nor a label in plain reach."""

import numpy as np
import pytest
from pages import placed, spread

from solver import Options, Page, Place, TextAngle, Where
from solver.candidates.sources import sources
from solver.candidates.table import PLACES
from solver.margins import attempt
from solver.on_map import map_spots
from solver.prepare.validate import accept
from solver.search.arrangement import Arrangement
from solver.work import Work

LEVEL = Options(marker_radius=0.7, text_angle=TextAngle.HORIZONTAL)


def half_filled(seed):
    """Every other spot has its first candidate that is free."""
    page = Page(70, 50)
    options = Options(marker_radius=0.7, where=Where.MAP)
    spots = map_spots(accept(spread(seed, 24, page), page, options, ()))
    state = Arrangement(spots, sources(spots, Work())[0].every_kind(np.arange(len(spots))), Work())
    for spot in range(0, len(spots), 2):
        take_one(state, spot)
    return state


def take_one(state, spot, which=0):
    if len(free := np.flatnonzero(state.offers(spot)[1] == 0)):
        candidate = state.of(spot).start + free[which]
        state.place(candidate, 1, state.hits(candidate))


def offers(state):
    """By choice of the table, its cost and the weight in its way."""
    costs, weights = zip(*map(state.offers, range(len(state.spots))))
    return dict(zip(state.index.tolist(), zip(np.concatenate(costs), np.concatenate(weights))))


@pytest.mark.parametrize("seed", range(3))
def test_narrowing_keeps_the_drawing_and_every_place_without_a_leader(seed):
    state = half_filled(seed)
    before, drawn, table = offers(state), state.drawing().ends.rect, state.table
    state.narrow(np.zeros(len(state.spots)))
    is_beside = table.ends.place[table.choices.end] == PLACES.index(Place.BESIDE)
    assert all(choice in state.index for choice, (_, weight) in before.items() if not weight)
    assert all(choice in state.index for choice in before if is_beside[choice])
    assert len(state.index) < 0.7 * len(before)
    assert np.array_equal(state.drawing().ends.rect, drawn)


@pytest.mark.parametrize("seed", range(3))
def test_what_is_kept_is_judged_as_before(seed):
    whole, narrowed = half_filled(seed), half_filled(seed)
    narrowed.narrow(np.ones(len(whole.spots)))
    for spot in range(len(whole.spots)):
        whole.lift(spot)
        narrowed.lift(spot)
        take_one(narrowed, spot, -1)
        if narrowed.shown[spot]:
            (same,) = np.flatnonzero(whole.index == narrowed.index[narrowed.chosen[spot]])
            whole.place(same, 1, whole.hits(same))
    assert narrowed.shown.sum() > 12 and offers(narrowed).items() <= offers(whole).items()


@pytest.fixture
def tables(monkeypatch):
    """The size of each table that is searched in the margins."""
    sizes, begin = [], attempt.Search.__init__

    def watched(search, spots, table, *given, **named):
        sizes.append(len(table.choices.end))
        begin(search, spots, table, *given, **named)

    monkeypatch.setattr(attempt.Search, "__init__", watched)
    return sizes


def test_a_roomy_page_is_searched_among_few_candidates(tables):
    page = Page(180, 120)
    placement = placed(spread(1, 30, page), page, LEVEL)
    assert len(tables) == 1 and tables[0] < 150 * 30
    assert not placement.dropped and sum(len(route.points) == 2 for route in placement.leaders) >= 27


def test_a_roomy_page_gets_all_candidates_if_the_few_leave_a_label_out(tables, monkeypatch):
    monkeypatch.setattr(attempt, "_ROOMY_DEARER", 0.0)
    page = Page(120, 90)
    assert not placed(spread(1, 45, page), page, LEVEL).dropped and len(tables) == 2


def test_a_roomy_page_gets_all_candidates_if_many_leaders_bend(tables):
    page = Page(180, 120, ("left", "right"))
    placement = placed(spread(1, 36, page), page, LEVEL)
    assert sum(len(route.points) > 2 for route in placement.leaders) > 6
    assert len(tables) == 2 and tables[1] > 2 * tables[0]
