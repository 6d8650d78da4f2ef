"""The state of the search: which candidate each spot has, and what stands in the way of every other."""

from __future__ import annotations

import numpy as np

from ..candidates.table import Candidates
from ..geometry.frame import Array
from ..prepare.spots import Spots
from ..work import Work
from .conflicts import Conflicts, Hits
from .parts import Parts
from .surroundings import Surroundings

NONE = -1
"""The candidate of a spot that has no box."""
HELD = 2.0**20
"""A candidate that stands with this much more weight is never pushed out."""
_PER_RANK = 2.0**-28
"""A spot weighs 1, and this much more for each rank. So the weight that blocks a candidate tells how many
spots do, and whether a single one is a lesser one. Sums of such powers of two are exact."""


class Arrangement:
    """Candidates that stand together. The table's are sorted by spot; ``index`` says where each was."""

    def __init__(self, spots: Spots, table: Candidates, work: Work) -> None:
        self.spots, self.table, self._spent = spots, table, 0.0
        parts = Parts(spots, table)
        around = Surroundings(parts, work)
        is_barred = around.barred[parts.way] | around.barred[parts.end]
        usable = np.flatnonzero(~is_barred)
        self.index = usable[np.argsort(table.spots[usable], kind="stable")]
        self.way, self.end = parts.way[self.index], parts.end[self.index]
        self.parts, self.first_end = len(parts), parts.first_end
        used = np.zeros(len(parts), dtype=bool)
        used[: len(spots)] = used[self.way] = used[self.end] = True
        self._conflicts, self._spot_of = Conflicts(parts, around, used), parts.spot
        work.spend(0)
        self.spot = parts.spot[self.way]
        self.count = table.ends.count[table.choices.end[self.index]]
        self.price = table.choices.price[self.index] + around.crowding[self.way] + around.crowding[self.end]
        self._bounds = np.searchsorted(self.spot, np.arange(len(self.spots) + 1)).tolist()
        self._having = np.flatnonzero(np.diff(self._bounds))
        self._firsts = np.array(self._bounds)[self._having]
        self.cheapest = self._least(self.price)
        """By spot, the least that a candidate of it could cost."""
        self.most = np.minimum(np.bincount(table.ends.spot, minlength=len(spots)), 1)
        """By spot, the most labels that a candidate of it shows."""
        stacks = np.flatnonzero(table.ends.count > 1)
        np.maximum.at(self.most, table.ends.spot[stacks], table.ends.count[stacks])

        self.chosen = np.full(len(spots), NONE)
        self.shown = np.zeros(len(spots), dtype=int)
        """How many labels each spot shows."""
        self.weight: list[float] = (1 + spots.rank[spots.first] * _PER_RANK).tolist()
        self._held: set[int] = set()
        self._hits: list[Hits | None] = [None] * len(spots)
        self._standing = np.zeros(len(parts), dtype=bool)
        self._blocking = np.zeros(len(parts))
        """By part, the summed weight of the spots that block it."""
        self._crowding = np.zeros(len(parts))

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

    def meets_only_lesser(self) -> Array:
        """By spot, whether it has a candidate of which no part is blocked by more than one lesser spot."""
        least = self._least(np.maximum(self._blocking.take(self.way), self._blocking.take(self.end)))
        return np.maximum(least, self._blocking[: len(least)]) < self.weight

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

    def is_walled_in(self, spot: int) -> bool:
        """Whether several spots, which are on the whole no lesser ones, block each of its candidates.

        Hardly one chain in 300 then gains a label.
        """
        blocking = self.offers(spot)[1]
        count = np.floor(blocking)
        return not ((count < 2) | (blocking < count * self.weight[spot])).any()

    def is_blocked(self, candidates: Array) -> Array:
        """Whether something stands in the way of each of some candidates."""
        return self._blocking[self.way[candidates]] + self._blocking[self.end[candidates]] > 0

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

    def place(self, candidate: int, hits: Hits, is_held: bool = False) -> None:
        """Give a spot that has no box a candidate that nothing blocks. One that is held cannot be pushed."""
        spot = self.spot.item(candidate)
        self.chosen[spot], self.shown[spot], self._hits[spot] = candidate, self.count.item(candidate), hits
        if is_held:
            self._held.add(spot)
        self._mark(candidate, hits, self.weight[spot] + HELD * is_held)

    def lift(self, spot: int) -> Hits | None:
        """Take away a spot's box, and return its hits."""
        if (hits := self._hits[spot]) is not None:
            self._mark(self.chosen.item(spot), hits, -self.weight[spot] - HELD * (spot in self._held))
            self.chosen[spot], self.shown[spot], self._hits[spot] = NONE, 0, None
            self._held.discard(spot)
        return hits

    def release(self, spot: int) -> None:
        """Let a spot be pushed out again."""
        if spot in self._held and (hits := self._hits[spot]) is not None:
            self._held.remove(spot)
            self._blocking[hits.blocked] -= HELD

    def _mark(self, candidate: int, hits: Hits, weight: float) -> None:
        """A negative weight takes a candidate away."""
        standing, stands = self._standing, weight > 0
        standing[self.spot.item(candidate)] = stands
        standing[self.way.item(candidate)] = standing[self.end.item(candidate)] = stands
        self._blocking[hits.blocked] += weight
        if stands:
            self._crowding[hits.crowded] += hits.price
        else:
            self._crowding[hits.crowded] -= hits.price
        self._spent += 0.2 + len(hits.blocked) / 15_000

    def return_to(self, chosen: Array) -> None:
        """Go back to an earlier choice, if that showed the same labels."""
        changed = np.flatnonzero(chosen != self.chosen)
        if (np.where(chosen == NONE, 0, self.count[chosen]) == self.shown).all():
            for spot in changed.tolist():
                self.lift(spot)
            for candidate in chosen[changed].tolist():
                self.place(candidate, self.hits(candidate))

    def drawing(self) -> Candidates:
        """The candidates that stand, by spot."""
        return self.table.take(self.index[self.chosen[self.chosen != NONE]])
