"""One search over the candidates of several parties, each of which makes its own by its own rules."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import replace

import numpy as np

from ..candidates import ports
from ..candidates.earlier import Past
from ..candidates.table import Candidates, join
from ..geometry.frame import Array
from ..margins.attempt import Draft
from ..offers import Offers
from ..on_map import near_to
from ..prepare.scene import Scene
from ..prepare.spots import Spots
from ..search import prices
from ..search.improve import Search
from ..search.parts import Parts
from ..search.surroundings import barred
from ..work import Work

Offer = tuple[Candidates, Array]
"""A table, and which of its choices the search starts from."""
_WEAK = 0.85
"""A party that has less than this share of the strongest one's labels gives up none to an equal."""


class Bid:
    """What a party brings to the search: its drawing as if it were alone, or the places that it had."""

    def __init__(self, labels: Array, draft: Draft, past: Past | None, whole: Scene, work: Work) -> None:
        """``labels`` has the index in the whole scene of each of the party's."""
        self.draft, self.past, self._work = draft, past, work
        self.groups = [labels[members].tolist() for members in draft.spots.members]
        self._offers = Offers(draft, work)
        self._has_own_obstacles = set(draft.spots.scene.page.obstacles) != set(whole.page.obstacles)
        before = past or Past(draft.spots)
        self._planned = before.stands(draft.rails)
        self.had_no_room = (before.count == 0) & ~before.is_new
        """By spot, whether the run before left it out. Nobody who holds still makes way for it."""
        if past:
            self.first = self._usable(*past.priced(self._offers.as_before(past), draft.rails))
        else:
            table = join([draft.chosen, self._offers.near_sites()])
            self.first = self._usable(
                table, np.arange(len(table.choices.end)) < len(draft.chosen.choices.end)
            )

    def more(self, drawing: Candidates, wanted: Array) -> Offer:
        """Further candidates around the party's share of the drawing."""
        present = ports.of_drawing(self.draft.spots, drawing, self._planned)
        table = self._offers.on_leaders(present, wanted)
        if self.past:
            return self._usable(*self.past.priced(table, self.draft.rails))
        return self._usable(table, np.zeros(len(table.choices.end), dtype=bool))

    def _usable(self, table: Candidates, suggested: Array) -> Offer:
        if not self._has_own_obstacles:
            return table, suggested
        parts = Parts(self.draft.spots, table)
        is_barred = barred(parts, self._work)
        usable = ~(is_barred[parts.way] | is_barred[parts.end])
        return table.take(np.flatnonzero(usable)), suggested[usable]


class Joint:
    """The search for one order of the parties' spots, in which those of equal rank take their places."""

    def __init__(self, whole: Scene, bids: Sequence[Bid], turns: Sequence[Array]) -> None:
        """``turns`` has a sort key for each spot of each party."""
        self._bids, groups = bids, [group for bid in bids for group in bid.groups]
        order = np.argsort(np.concatenate(turns), kind="stable")
        self.spots = Spots(whole, (), [groups[index] for index in order])
        self._party = np.repeat(np.arange(len(bids)), [len(bid.groups) for bid in bids])[order]
        self._local = np.concatenate([np.arange(len(bid.groups)) for bid in bids])[order]
        self._joint = np.split(np.argsort(order), np.cumsum([len(bid.groups) for bid in bids])[:-1])
        self._offered = [self._joined([bid.first for bid in bids])]
        self._restless: Array = None
        self._search: Search

    def begin(self, work: Work) -> int:
        """Let each spot stand where it wants, unless an earlier one is in the way. Counts those held."""
        table, wanted = self._offered[0]
        restless = np.ones(len(self.spots), dtype=bool)
        if any(bid.past for bid in self._bids):
            for bid, spots in zip(self._bids, self._joint):
                restless[spots] = ~bid.had_no_room
            wanted = wanted & restless[table.spots]
        self._search = Search(self.spots, table.take(np.flatnonzero(wanted)), wanted[wanted], work)
        shown, stayed = self._search.shown(), 0
        for bid, spots in zip(self._bids, self._joint):
            if bid.past:
                restless[spots] = (shown[spots] < bid.past.count) | bid.past.is_new
                stayed += int(np.count_nonzero(shown[spots]))
        self._restless = restless if stayed else None
        return stayed

    def fill(self, work: Work) -> None:
        """Offer more places wherever labels are left out or crowded, and search."""
        shown, drawing = self._search.shown(), self._search.drawing()
        wanted = near_to(self.spots, np.flatnonzero(shown < self.spots.size), shown > 0)
        if self._restless is None:
            wanted = np.union1d(wanted, np.flatnonzero(self._search.costs() > prices.CALLOUT)).astype(int)
        more = [
            bid.more(own, np.sort(self._local[wanted[self._party[wanted] == party]]))
            for party, (bid, own) in enumerate(zip(self._bids, self._parted(drawing)))
        ]
        tables = [table for table, _ in (*self._offered, self._joined(more))]
        self._search = Search.from_drawing(self._shielded(shown), drawing, tables, work, self._restless)
        self._search.fill(work)

    def polish(self, work: Work) -> None:
        """Improve the looks."""
        self._search.polish(work)

    def drafts(self) -> list[Draft]:
        """Of each party, as things stand."""
        parted = self._parted(self._search.drawing())
        return [replace(bid.draft, chosen=own) for bid, own in zip(self._bids, parted)]

    def shares(self) -> list[tuple[Bid, Draft]]:
        """Each party's bid, with what it has got."""
        return list(zip(self._bids, self.drafts()))

    def _shielded(self, shown: Array) -> Spots:
        """The spots, with the labels that stand for the weaker parties ranked just above their equals.

        Else the search would trade them one by one for another party's smaller ones.
        """
        spots, counts = copy(self.spots), np.bincount(self._party, shown, len(self._bids))
        spot = spots.spot_of[spots.queue]
        is_weak = (counts < _WEAK * counts.max())[self._party[spot]]
        spots.rank = 2 * spots.rank
        spots.rank[spots.queue] += is_weak & (spots.turn[spots.queue] < shown[spot])
        return spots

    def _joined(self, offers: Sequence[Offer]) -> Offer:
        tables = [_renumbered(table, spots) for (table, _), spots in zip(offers, self._joint)]
        return join(tables), np.concatenate([suggested for _, suggested in offers])

    def _parted(self, table: Candidates) -> list[Candidates]:
        return [
            _renumbered(table.take(np.flatnonzero(self._party[table.spots] == party)), self._local)
            for party in range(len(self._bids))
        ]


def _renumbered(table: Candidates, spots: Array) -> Candidates:
    return table._replace(
        ways=table.ways._replace(spot=spots[table.ways.spot]),
        ends=table.ends._replace(spot=spots[table.ends.spot]),
    )
