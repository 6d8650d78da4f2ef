"""Which spot gets which box: the exact solver's answer where it has one, and the search from there."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..candidates.given import Links, at_boxes, clear_of_boxes, nearby
from ..candidates.table import Candidates, nothing
from ..geometry.frame import Array
from ..model import TOUCH_MM, LeaderStyle
from ..ports.problem import Problem
from ..prepare.spots import Spots
from ..search import prices
from ..search.improve import Search
from ..work import Work
from .choosing import Chooser, snapped
from .facing import Slots
from .starts import assigned, links_of
from .tracks import plan_tracks


class Connection(NamedTuple):
    """The candidates that stand, a bound on their number, and one on their length."""

    chosen: Candidates
    count_bound: int
    length_bound: float


def connect(spots: Spots, slots: Slots, rects: Array, work: Work) -> Connection:
    """``rects`` are all boxes, also those that have no edge among the slots."""
    if not (len(spots) and len(slots.side)):
        return Connection(nothing(), 0, 0.0)
    on_map = ((rects[:, :2] >= 0) & (rects[:, 2:] <= spots.frame)).all(axis=1)
    if spots.scene.options.leader_style == LeaderStyle.ONE_BEND and not on_map.any():
        return _from_exact_solver(spots, slots, work)
    return _from_guesses(spots, slots, rects, work)


def _from_exact_solver(spots: Spots, slots: Slots, work: Work) -> Connection:
    """The paper's problem. The search mends the drawing where its ink would merge."""
    everyone = np.arange(len(spots))
    start, count_bound, length_bound = _solved(spots, slots, everyone, work.part(until=0.8))
    style, tracks = LeaderStyle.ONE_BEND, plan_tracks(spots, slots, start.spot, start.slot)
    begun = at_boxes(spots, slots, start, style, tracks)
    others = at_boxes(spots, slots, nearby(spots, slots, start), style, tracks)
    home = np.full(len(spots), -1)
    home[start.spot] = start.slot
    others.choices.price[home[others.spots] != others.ends.home[others.choices.end]] += prices.MOVED
    search = Search.from_drawing(spots, begun, [others], work)
    mended = np.count_nonzero(search.shown()) < len(start.spot)
    if mended:
        search.fill(work.part(until=0.9), is_rough=True)
    if mended or (slots.high > slots.low).any():
        search.polish(work.part(until=0.95))
    if not np.array_equal(np.flatnonzero(search.shown()), np.sort(start.spot)):
        length_bound = 0.0
    return Connection(search.drawing(), count_bound, length_bound)


def _from_guesses(spots: Spots, slots: Slots, rects: Array, work: Work) -> Connection:
    """From the cheapest assignment; if boxes stay empty, also from the exact solver's margins."""
    style, most = spots.scene.options.leader_style, min(len(spots), len(set(slots.box.tolist())))

    def filled(start: Links, start_style: LeaderStyle, share: Work) -> Search:
        tracks = plan_tracks(spots, slots, start.spot, start.slot)
        begun, others = (
            clear_of_boxes(spots, slots, at_boxes(spots, slots, links, drawn, tracks), rects, share)
            for links, drawn in ((start, start_style), (nearby(spots, slots, start), style))
        )
        others.choices.price[:] += _off_middle(slots, others)
        search = Search.from_drawing(spots, begun, [others], share)
        search.fill(share)
        return search

    def ranks(search: Search) -> list[int]:
        return sorted(spots.rank[spots.first[search.shown() > 0]].tolist(), reverse=True)

    start = assigned(spots, slots, rects, work)
    search = filled(start, style, work.part(until=0.3))
    bends_once = style in (LeaderStyle.ONE_BEND, LeaderStyle.DIAGONAL)
    if bends_once and len(ranks(search)) < most and not slots.within.all():
        on_map = slots.within[start.slot]
        rest = np.setdiff1d(np.arange(len(spots)), start.spot[on_map])
        in_margins = _solved(spots, slots, rest, work.part(until=0.6))[0]
        start = Links(*(np.append(own[on_map], more) for own, more in zip(start, in_margins)))
        search = max(search, filled(start, LeaderStyle.ONE_BEND, work.part(until=0.8)), key=ranks)
    search.polish(work.part(until=0.95))
    return Connection(search.drawing(), most, 0.0)


def _off_middle(slots: Slots, table: Candidates) -> Array:
    _, slot, port = links_of(table)
    return prices.AT_CORNER * np.abs(port - slots.middle[slot]) / (slots.last - slots.middle)[slot]


def _solved(spots: Spots, slots: Slots, spot: Array, work: Work) -> tuple[Links, int, float]:
    """The exact solver's links from some spots to the boxes in the margins, and its bounds."""
    slot = np.flatnonzero(~slots.within)
    xy, low, high = spots.xy[spot], slots.low[slot], slots.high[slot]
    problem = snapped(Problem(spots.frame, xy.copy(), slots.side[slot], low.copy(), high.copy()))
    if not problem.most:
        return Links(spot[:0], slot[:0], low[:0]), 0, 0.0
    found, count_bound, length_bound = Chooser(
        problem, spots.rank[spots.first[spot]], spots.pin[spot], work
    ).choose()
    # The bound is for the snapped sites and ports, and straightening moves a port by a hair more.
    snapping = np.abs(problem.xy - xy).sum() + np.abs(problem.low - low).sum()
    snapping += np.abs(problem.high - high).sum() + found.size * TOUCH_MM
    return (
        Links(spot[found.site], slot[found.port], found.position),
        count_bound,
        length_bound - float(snapping),
    )
