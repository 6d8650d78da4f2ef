"""The state of the search: which candidate each spot has, and what stands in the way of every other."""

from __future__ import annotations

import numpy as np

from ..candidates.table import PLACES, Candidates
from ..geometry.frame import Array
from ..model import Place
from ..prepare.spots import Spots
from ..work import Work
from .conflicts import Conflicts, Hits
from .parts import Parts
from .surroundings import Surroundings

NONE = -1
"""The candidate of a spot that has no box."""
HELD = 100_000
"""A candidate that stands with this weight is never pushed out."""
_LEADERLESS = PLACES.index(Place.BESIDE), PLACES.index(Place.INSIDE)
"""These places are few, and a reader would notice one that stayed empty."""


class Arrangement:
    """Candidates that stand together. The table's are sorted by spot; ``index`` says where each was."""

    def __init__(self, spots: Spots, table: Candidates, work: Work, staying: Array = None) -> None:
        """With a mask of ``staying`` choices, their spots are taken to keep a box, and so their markers."""
        self.spots, self.table, self._spent = spots, table, 0.0
        parts = Parts(spots, table)
        around = Surroundings(parts, work)
        is_barred = around.barred[parts.way] | around.barred[parts.end]
        usable = np.flatnonzero(~is_barred & (staying is None or ~_hopeless(parts, around, staying)))
        self.index = usable[np.argsort(table.spots[usable], kind="stable")]
        self.way, self.end = parts.way[self.index], parts.end[self.index]
        self.parts, self.first_end = len(parts), parts.first_end
        self._conflicts, self._spot_of = Conflicts(parts, around, self._used()), parts.spot
        work.spend(0)
        self.spot = parts.spot[self.way]
        self.count = table.ends.count[table.choices.end[self.index]]
        self.price = table.choices.price[self.index] + around.crowding[self.way] + around.crowding[self.end]
        self._group()
        self.most = np.minimum(np.bincount(table.ends.spot, minlength=len(spots)), 1)
        """By spot, the most labels that a candidate of it shows."""
        stacks = np.flatnonzero(table.ends.count > 1)
        np.maximum.at(self.most, table.ends.spot[stacks], table.ends.count[stacks])

        self.chosen = np.full(len(spots), NONE)
        self.shown = np.zeros(len(spots), dtype=int)
        """How many labels each spot shows."""
        self._weight = np.zeros(len(spots), dtype=np.int32)
        self._hits: list[Hits | None] = [None] * len(spots)
        self._standing = np.zeros(len(parts), dtype=bool)
        self._blocking = np.zeros(len(parts), dtype=np.int32)
        """By part, the summed weight of the spots that block it."""
        self._crowding = np.zeros(len(parts))

    def _group(self) -> None:
        self._bounds = np.searchsorted(self.spot, np.arange(len(self.spots) + 1)).tolist()
        self._having = np.flatnonzero(np.diff(self._bounds))
        self._firsts = np.array(self._bounds)[self._having]
        self.cheapest = self._least(self.price)
        """By spot, the least that a candidate of it could cost."""

    def _used(self) -> Array:
        """By part, whether it is a spot's markers or belongs to a candidate."""
        used = np.zeros(self.parts, dtype=bool)
        used[: len(self.spots)] = used[self.way] = used[self.end] = True
        return used

    def narrow(self, most: Array) -> None:
        """Give up the candidates on a leader that more weight blocks than their spot's ``most``.

        The rest are numbered anew.
        """
        blocking = np.maximum(self._blocking.take(self.way), self._blocking.take(self.end))
        is_kept, placed = blocking <= most.take(self.spot), np.flatnonzero(self.shown)
        is_kept |= np.isin(self.table.ends.place, _LEADERLESS).take(self.end - self.first_end)
        is_kept[self.chosen[placed]] = True
        self.chosen[placed] = is_kept.cumsum()[self.chosen[placed]] - 1
        self.index, self.way, self.end, self.spot, self.count, self.price = (
            each.compress(is_kept)
            for each in (self.index, self.way, self.end, self.spot, self.count, self.price)
        )
        self._group()
        self._conflicts.use(used := self._used())
        self._hits = [hits and hits.among(used) for hits in self._hits]

    @property
    def spent(self) -> float:
        """The work done so far, in the steps of :class:`Work`."""
        return self._spent + self._conflicts.spent

    def of(self, spot: int) -> slice:
        """The candidates of a spot."""
        return slice(self._bounds[spot], self._bounds[spot + 1])

    def offers(self, spot: int) -> tuple[Array, Array]:
        """For each candidate of a spot, what it would cost now, and about the weight that blocks it."""
        own = self.of(spot)
        way, end = self.way[own], self.end[own]
        cost = self._crowding.take(way) + self._crowding.take(end) + self.price[own]
        blocking = np.maximum(self._blocking.take(way), self._blocking.take(end))
        if self._blocking[spot]:
            np.maximum(blocking, self._blocking[spot], out=blocking)
        self._spent += 0.3 + len(way) / 8000
        return cost, blocking

    def best_free(self) -> Array:
        """By spot, the cheapest of its candidates that nothing blocks, or ``NONE``."""
        load = np.where(self._blocking > 0, np.inf, self._crowding)
        self._spent += 0.4 + len(self.way) / 8000
        cost = load.take(self.way) + load.take(self.end) + self.price
        least = self._least(cost)
        found = (
            cost == np.where(least + load[: len(least)] < np.inf, least, np.nan).take(self.spot)
        ).nonzero()[0]
        best = np.full(len(least), NONE)
        best[self.spot[found[::-1]]] = found[::-1]
        return best

    def _least(self, values: Array) -> Array:
        """By spot, of the values of its candidates."""
        least = np.full(len(self.spots), np.inf)
        least[self._having] = np.minimum.reduceat(values, self._firsts)
        return least

    def cost(self, candidates: Array) -> Array:
        """Of one candidate or several, with what crowds each now."""
        return (
            self.price[candidates]
            + self._crowding[self.way[candidates]]
            + self._crowding[self.end[candidates]]
        )

    def hits(self, candidate: int) -> Hits:
        """What a candidate would block and crowd."""
        return self._conflicts.hits(self.way.item(candidate), self.end.item(candidate))

    def prepare(self, candidates: Array) -> None:
        """Find the hits of some candidates in one go."""
        self._conflicts.prepare(list(zip(self.way[candidates].tolist(), self.end[candidates].tolist())))

    def in_the_way(self, hits: Hits) -> list[int]:
        """The spots that stand among some hits."""
        parts = hits.blocked[self._standing.take(hits.blocked)]
        return sorted(set(self._spot_of[parts].tolist()))

    def place(self, candidate: int, weight: int, hits: Hits) -> None:
        """Give a spot that has no box a candidate that nothing blocks."""
        spot = int(self.spot[candidate])
        self.chosen[spot], self.shown[spot] = candidate, int(self.count[candidate])
        self._weight[spot], self._hits[spot] = weight, hits
        self._standing[spot] = self._standing[self.way[candidate]] = True
        self._standing[self.end[candidate]] = True
        self._blocking[hits.blocked] += weight
        self._crowding[hits.crowded] += hits.price
        self._spent += 0.2 + len(hits.blocked) / 15_000

    def lift(self, spot: int) -> Hits | None:
        """Take away a spot's box, and return its hits."""
        candidate, hits = self.chosen[spot], self._hits[spot]
        if hits is not None:
            self.chosen[spot], self.shown[spot], self._hits[spot] = NONE, 0, None
            self._standing[spot] = self._standing[self.way[candidate]] = False
            self._standing[self.end[candidate]] = False
            self._blocking[hits.blocked] -= self._weight[spot]
            self._crowding[hits.crowded] -= hits.price
            self._spent += 0.2 + len(hits.blocked) / 15_000
        return hits

    def return_to(self, chosen: Array, weight: int) -> None:
        """Go back to an earlier choice, if that showed the same labels."""
        changed = np.flatnonzero(chosen != self.chosen)
        if (np.where(chosen == NONE, 0, self.count[chosen]) == self.shown).all():
            for spot in changed.tolist():
                self.lift(spot)
            for candidate in chosen[changed].tolist():
                self.place(candidate, weight, self.hits(candidate))

    def weigh(self, spot: int, weight: int) -> None:
        """Set how hard a spot that has a box is to push out."""
        hits = self._hits[spot]
        if hits is not None and weight != self._weight[spot]:
            self._blocking[hits.blocked] += weight - self._weight[spot]
            self._weight[spot] = weight

    def weigh_all(self, weights: Array) -> None:
        """The same for every spot."""
        for spot in np.flatnonzero((weights != self._weight) & (self.shown > 0)).tolist():
            self.weigh(spot, int(weights[spot]))

    def drawing(self) -> Candidates:
        """The candidates that stand, by spot."""
        return self.table.take(self.index[self.chosen[self.chosen != NONE]])


def _hopeless(parts: Parts, around: Surroundings, staying: Array) -> Array:
    """By choice. Up to half run through a marker whose label stands and would never make way for them."""
    spots, through, marked = parts.spots, around.through, around.marked
    stands, rank = np.zeros(len(spots), dtype=bool), spots.rank[spots.first]
    stands[parts.table.spots[staying]] = True
    hopeless = np.zeros(len(parts), dtype=bool)
    hopeless[through[stands[marked] & (rank[marked] >= rank[parts.spot[through]])]] = True
    return (hopeless[parts.way] | hopeless[parts.end]) & ~staying
