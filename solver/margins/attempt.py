"""One run of the engine in the margins: candidates around a start, and the search among them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..candidates import ports
from ..candidates.margin import in_margins
from ..candidates.sources import Source
from ..candidates.table import Candidates, join, rows
from ..geometry.frame import Array
from ..model import TOUCH_MM, TextAngle
from ..prepare.spots import Spots
from ..search import prices
from ..search.improve import FEW, Search
from ..search.narrowing import promising
from ..work import Work
from .rails import Rail
from .start import Start

_SPARSE, _OVERTIME = 100, 2.4
"""On a page of so few spots each needless bend shows, and polishing may take so many times as long."""
_ROOMY_DEARER, _ROOMY_EFFORT = 2.5 * prices.BEND, 0.7
"""Hardly a box of a roomy page ends up so much dearer than its best. Without such, less work will do."""
_CLAIMS_AT_ONCE = 50_000
"""A large sheet has a million claims to lesser labels' ports. Together they would take over a gigabyte."""
_ROOMY_BENDS = 1 / 2
"""Where a greater share of the leaders bend, all candidates together save one or two of those bends."""


@dataclass(frozen=True)
class Draft:
    """A finished choice of candidates."""

    spots: Spots
    angle: TextAngle
    rails: Sequence[Rail]
    chosen: Candidates
    fell_back: bool
    inside: Source | None = None
    """What it drew on within the frame. A ring may have had to grow."""

    @property
    def count(self) -> int:
        """Of the labels that have a box."""
        return int(self.chosen.ends.count.sum())


class Attempt:
    """As many labels as the search finds room for. Their looks wait until it is known to be the best."""

    def __init__(self, spots: Spots, angle: TextAngle, start: Start, work: Work) -> None:
        self._spots, self._angle, self._start = spots, angle, start
        seems_roomy = len(spots) > FEW and ports.is_roomy(spots, start.rails, start.stands)
        self._is_roomy = seems_roomy and self._fill_from_nothing(work)
        if not self._is_roomy:
            table = all_around(spots, start, work)
            self._fill(table, as_planned(spots, start, table), work)
        shown = self._search.shown()
        self.count = int(shown.sum())
        self.pins_left_out = int(np.count_nonzero((spots.pin >= 0) & (shown == 0)))

    def finish(self, work: Work) -> Draft:
        """Polish the drawing."""
        spots, start = self._spots, self._start
        self._search.polish(work, _OVERTIME if len(spots) <= _SPARSE else 1.0)
        chosen = self._search.drawing()
        if self._is_roomy and (cramped := _cramped(spots, chosen, self._search.costs())).any():
            search = Search.from_drawing(
                spots, chosen, [all_around(spots, start, work)], work, cramped, _ROOMY_EFFORT / 2
            )
            search.polish(work)
            chosen = search.drawing()
        return promoted(Draft(spots, self._angle, start.rails, chosen, start.fell_back), start.stands, work)

    def _fill_from_nothing(self, work: Work) -> bool:
        """Whether every label then has a box. With room to spare, the start would only bend leaders."""
        table = _few(self._spots, self._start, work)
        self._fill(table, np.zeros(len(table.choices.end), dtype=bool), work, _ROOMY_EFFORT)
        return bool(self._search.shown().sum() == len(self._spots.queue))

    def _fill(self, table: Candidates, suggested: Array, work: Work, effort: float = 1.0) -> None:
        self._search = Search(self._spots, table, suggested, work, effort)
        self._search.fill(work, is_rough=any(rail.is_staggered for rail in self._start.rails))


def all_around(spots: Spots, start: Start, work: Work) -> Candidates:
    """Every candidate that is worth offering, given a start."""
    rails, stands = start.rails, start.stands
    return in_margins(
        spots, rails, ports.around(spots, rails, stands), work, stands if len(spots) > FEW else None
    )


def _few(spots: Spots, start: Start, work: Work) -> Candidates:
    """The near and cheap candidates. A roomy page is done sooner among those, and looks as good."""
    near = ports.around(spots, start.rails, start.stands, offered=0)
    table = in_margins(spots, start.rails, near, work, start.stands)
    price, least = table.choices.price, np.full(len(spots), np.inf)
    np.minimum.at(least, table.spots, price)
    is_kept = (price < least[table.spots] + _ROOMY_DEARER) | as_planned(spots, start, table)
    return table.take(np.flatnonzero(is_kept))


def _cramped(spots: Spots, chosen: Candidates, costs: Array) -> Array:
    """By spot, whether it is on text or too near something; all, if many leaders bend.

    Dear candidates may mend that.
    """
    bends = (chosen.ways.points[:, 1] != chosen.ways.points[:, -1]).any(axis=1)
    crowding = costs - np.bincount(chosen.spots, chosen.choices.price, len(spots))
    return (crowding >= prices.CLOSE_CALL) | (bends.mean() > _ROOMY_BENDS)


def as_planned(spots: Spots, start: Start, table: Candidates) -> Array:
    """By choice. Boxes that were planned in line keep to their stretch: a flag would take a neighbour's."""
    ends, planned = table.ends, np.full((3, len(spots)), -1.0)
    planned[:, start.stands.spot] = start.stands.rail, start.stands.port, start.stands.count
    found = (planned[:, ends.spot] == [ends.home, ends.port, ends.count]).all(axis=0)
    for home, rail in enumerate(start.rails):
        if rail.may_hang and not rail.is_staggered:
            here = np.flatnonzero(found & (ends.home == home))
            anchor = rail.measure(spots, ends.spot[here], ends.count[here])[1]
            must_hang = rail.hides_name[spots.first[ends.spot[here]]] & (anchor > 0)
            found[here] = must_hang | (np.abs(ends.rect[here, 0] + anchor - ends.port[here]) < TOUCH_MM)
    return found[table.choices.end]


def promoted(draft: Draft, planned: ports.Stands, work: Work) -> Draft:
    """Priority has the last word, since moving leaders may have opened a lesser label's port."""
    spots, rails, chosen = draft.spots, draft.rails, draft.chosen
    claims = ports.of_lesser(spots, rails, ports.of_drawing(spots, chosen, planned))
    if not len(claims.spot):
        return draft
    portions = np.array_split(np.arange(len(claims.spot)), 1 + len(claims.spot) // _CLAIMS_AT_ONCE)
    tables = (in_margins(spots, rails, rows(claims, portion), work) for portion in portions)
    offers = [_hopeful(spots, chosen, table, work) if len(portions) > 1 else table for table in tables]
    last = Search.from_drawing(spots, chosen, offers, work)
    last.promote(work)
    return replace(draft, chosen=last.drawing())


def _hopeful(spots: Spots, chosen: Candidates, table: Candidates, work: Work) -> Candidates:
    """The candidates of a table that few labels of a drawing block."""
    both, drawn = join([chosen, table]), len(chosen.choices.end)
    kept = promising(spots, both, np.arange(len(both.choices.end)) < drawn, work, is_hurried=False)
    return both.take(kept[kept >= drawn])
