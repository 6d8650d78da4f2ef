"""The state of the search: which candidate each spot has, and what stands in the way of every other."""

from __future__ import annotations

import numpy as np

from ..candidates.table import Candidates
from ..geometry.frame import Array
from ..prepare.spots import Spots
from ..work import Work
from .conflicts import Conflicts, Hits

NONE = -1
"""The candidate of a spot that has no box."""
HELD = 100_000
"""A candidate that stands with this weight is never pushed out."""


class Arrangement:
    """Candidates that stand together. The table's are sorted by spot; ``index`` says where each was."""

    def __init__(self, spots: Spots, table: Candidates, work: Work) -> None:
        self.spots, self.table, self._spent = spots, table, 0.0
        self._conflicts = conflicts = Conflicts(spots, table, work)
        barred, crowding = conflicts.barred, conflicts.crowding
        way, end = table.choices.way + conflicts.first_way, table.choices.end + conflicts.first_end
        usable = np.flatnonzero(~(barred[way] | barred[end]))
        self.index = usable[np.argsort(table.spots[usable], kind="stable")]
        self.way, self.end = way[self.index], end[self.index]
        self.spot = table.spots[self.index]
        self.count = table.ends.count[table.choices.end[self.index]]
        self.price = table.choices.price[self.index] + crowding[self.way] + crowding[self.end]
        self._bounds = np.searchsorted(self.spot, np.arange(len(spots) + 1)).tolist()
        self.cheapest = np.full(len(spots), np.inf)
        """By spot, the least that a candidate of it could cost."""
        having = np.flatnonzero(np.diff(self._bounds))
        if len(having):
            self.cheapest[having] = np.minimum.reduceat(self.price, np.array(self._bounds)[having])

        self.most = np.zeros(len(spots), dtype=int)
        """By spot, the most labels that a candidate of it shows."""
        np.maximum.at(self.most, table.ends.spot, table.ends.count)

        self.chosen = np.full(len(spots), NONE)
        self.shown = np.zeros(len(spots), dtype=int)
        """How many labels each spot shows."""
        self._weight = np.zeros(len(spots), dtype=np.int32)
        self._own = np.zeros(len(spots))
        """What each spot's parts crowd each other, which costs nothing."""
        self._hits: list[Hits | None] = [None] * len(spots)
        self.parts, self.first_end = len(barred), conflicts.first_end
        self._standing = np.zeros(len(barred), dtype=bool)
        self._blocking = np.zeros(len(barred), dtype=np.int32)
        """By part, the summed weight of the spots that block it."""
        self._crowding = np.zeros(len(barred), dtype=np.float32)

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
        self._spent += 0.12 + len(way) / 8000
        return cost, blocking

    def with_free_candidates(self) -> Array:
        """By spot, whether nothing blocks one of its candidates."""
        free = self._blocking == 0
        self._spent += len(self.way) / 15_000
        found = self.spot[free.take(self.way) & free.take(self.end)]
        return (np.bincount(found, minlength=len(self.spots)) > 0) & free[: len(self.spots)]

    def cost(self, candidates: Array) -> Array:
        """Of one candidate or several, with what crowds each now."""
        return (
            self.price[candidates]
            + self._crowding[self.way[candidates]]
            + self._crowding[self.end[candidates]]
        )

    def paid(self, spots: Array) -> Array:
        """The cost of one or several spots that have a box."""
        return self.cost(self.chosen[spots]) - self._own[spots]

    def hits(self, candidate: int) -> Hits:
        """What a candidate would block and crowd."""
        parts = int(self.spot[candidate]), int(self.way[candidate]), int(self.end[candidate])
        return self._conflicts.of_candidate(*parts)

    def in_the_way(self, hits: Hits) -> list[int]:
        """The spots that stand among some hits."""
        parts = hits.blocked[self._standing.take(hits.blocked)]
        return sorted(set(self._conflicts.spot_of[parts].tolist()))

    def place(self, candidate: int, weight: int, hits: Hits) -> None:
        """Give a spot that has no box a candidate that nothing blocks."""
        spot = int(self.spot[candidate])
        self.chosen[spot], self.shown[spot] = candidate, int(self.count[candidate])
        self._weight[spot], self._hits[spot] = weight, hits
        self._standing[spot] = self._standing[self.way[candidate]] = self._standing[self.end[candidate]] = (
            True
        )
        self._blocking[hits.blocked] += weight
        before = self.cost(candidate)
        self._crowding[hits.crowded] += hits.price
        self._own[spot] = self.cost(candidate) - before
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
