"""The one search: which spots start chains, in what manner, and for how long. Its work is counted."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence

import numpy as np

from ..candidates.table import PLACES, Candidates, join
from ..geometry.frame import Array
from ..model import Place
from ..prepare.spots import Spots
from ..work import Work
from . import prices
from .arrangement import NONE, Arrangement
from .chain import MOST_GIVEN_UP, Chains, Manner
from .narrowing import promising

_FILLING = Manner(pushes=4, push_price=1000.0, noise=60.0, temperature=math.inf, grudge=40.0)
"""A label is at stake, so few pushes count for more than a good look."""
_HURRYING = _FILLING._replace(push_price=700.0, noise=150.0)
"""A label that gets few chains needs them to differ more."""
_MENDING = _FILLING._replace(push_price=300.0, temperature=0.0, grudge=20.0)
"""On a page that should hold still, a chain stays only for a gain."""
_YIELDING = _MENDING._replace(pushes=8, push_price=1000.0, grudge=100.0)
"""Beside a fixed box, a whole row may have to shift, or one label to leave for another side."""
_POLISHING = Manner(pushes=4, push_price=60.0, noise=80.0, temperature=1.0, least_push=8.0)
"""Neighbouring candidates are nearly alike, so it takes much noise to get past those that failed before."""
_TIDYING = Manner(pushes=4, push_price=38.0, noise=32.0, temperature=6.0)
"""Among few spots, or on a page that should hold still, small steps and small gains count too."""
_SETTLING = Manner(pushes=0, push_price=0.0, noise=0.0, temperature=0.0)
_PLANNED = 100.0
"""The first grudge, against a box for each place of the start that it would take. So a full row stays in
step: a box between two places takes both."""
_FILL_WORK = 340.0, 5.5
_POLISH_WORK = 350.0, 0.5
"""Of a page, and more for each spot that has a box. Half as much places about 2% fewer."""
_HARD = 2.0
"""Filling gets so many times that where the start is only a rough plan, or a lost label was there before."""
_PATIENCE, _HURRIED_PATIENCE = 0.4, 0.2
"""Polishing stops once this share of its work has brought no gain. The second leaves a tenth more bends."""
FEW = 20
"""On a page of so few spots every flaw shows, and it takes little time to try every candidate."""
_PLAIN_GAIN = 0.01
"""It has gained when the page costs less by this share, or by a bend."""
_NARROWED_SPOTS, _NARROWED_CANDIDATES = 70, 5000
"""With more of both, a fresh page's table is narrowed first."""
CROWD = 150
"""A fresh page of more spots is searched in a hurry, to keep near QGIS's time. That costs a few labels. On
the map it is the labels that count, since each height of a stack has its own candidates."""
_FOREMOST = 40
"""Of a long queue only the head is worth a chain: the others take what is free."""
_TRIES, _TRIES_PER_SPOT = 25, 5
"""Chains from one spot, after which more seldom help. Among few spots they repeat themselves sooner."""
_HURRIED_TRIES = 8
"""The same in a hurry: fewer than one in fifty of the later ones gains a label."""
_FLAW = 1.0
"""A spot within this of its cheapest candidate has nothing to gain."""


class Search:
    """Chooses among a table's candidates, starting from those that are ``suggested``."""

    def __init__(
        self,
        spots: Spots,
        table: Candidates,
        suggested: Array,
        work: Work,
        effort: float = 1.0,
        restless: Array = None,
    ) -> None:
        """With a mask of ``restless`` spots, the others move only to make way for those."""
        self._restless = restless
        self._effort = effort
        self._kept = np.arange(len(suggested))
        self._is_hurried = restless is None and len(spots.queue if table.is_on_map else spots) > CROWD
        is_large = len(spots) > _NARROWED_SPOTS and len(suggested) > _NARROWED_CANDIDATES
        if restless is None and is_large and suggested.any():
            self._kept = promising(spots, table, suggested, work, self._is_hurried)
            table, suggested = table.take(self._kept), suggested[self._kept]
        self._state = state = Arrangement(spots, table, work)
        self._spots = spots
        self._chains = Chains(state)
        self._rank = self._chains.rank
        self._begin(suggested[state.index], work)
        self._begun = state.chosen.copy()

    @classmethod
    def from_drawing(
        cls,
        spots: Spots,
        drawing: Candidates,
        more: Sequence[Candidates],
        work: Work,
        restless: Array = None,
        effort: float = 1.0,
    ) -> Search:
        """A search that starts from a drawing, and may also choose from ``more``."""
        table = join([drawing, *more])
        is_drawn = np.arange(len(table.choices.end)) < len(drawing.choices.end)
        return cls(spots, table, is_drawn, work, effort, restless)

    def shown(self) -> Array:
        """How many labels each spot shows."""
        return self._state.shown

    def costs(self) -> Array:
        """What each spot's box costs, or 0 if it has none."""
        placed, cost = np.flatnonzero(self._state.shown), np.zeros(len(self._spots))
        cost[placed] = self._state.cost(self._state.chosen[placed])
        return cost

    def drawing(self) -> Candidates:
        """The candidates that stand."""
        return self._state.drawing()

    def in_play(self) -> Array:
        """The table's choices, less those that were given up as hopeless."""
        return self._kept[self._state.index]

    def _begin(self, suggested: Array, work: Work) -> None:
        """Give each spot, by rank, the cheapest of its suggested candidates that is free."""
        state, some = self._state, np.flatnonzero(suggested)
        some = some[np.lexsort((state.price[some], state.spot[some]))]
        state.prepare(some[np.diff(state.spot[some], prepend=-1) > 0])
        bounds = state.spot[some].searchsorted(np.arange(len(self._spots) + 1)).tolist()
        in_margin = state.table.ends.place == PLACES.index(Place.MARGIN)
        for spot in self._spots.by_rank(np.unique(state.spot[some])):
            work.spend(0)
            own = some[bounds[spot] : bounds[spot + 1]]
            if len(own) > 1:
                own = own[np.lexsort((own, state.cost(own), state.is_blocked(own)))]
            candidate = own.item(0)
            hits = state.hits(candidate)
            if in_margin[state.end.item(candidate) - state.first_end]:
                self._chains.grudge[hits.blocked] += _PLANNED
            if not state.in_the_way(hits):
                state.place(candidate, hits)
        # The plan is for boxes. A leader may pass through it.
        self._chains.grudge[: state.first_end] = 0.0

    def fill(self, work: Work, is_rough: bool = False) -> None:
        """Find boxes for waiting labels: first those that are free, then by chains, the foremost first."""
        state, tries = self._state, np.zeros(len(self._spots))
        self._admit(work, _FILLING._replace(pushes=0, noise=0.0))
        mending = _YIELDING if self._spots.scene.fixed else _MENDING
        afresh = _HURRYING if self._is_hurried else _FILLING
        stirred, filling = self._stirred(), afresh if self._restless is None else mending
        share = _HARD if is_rough or self._restless is not None else 1.0
        most_tries = (_HURRIED_TRIES if self._is_hurried else _TRIES) * self._effort * share
        most_tries = min(most_tries, _TRIES_PER_SPOT * len(self._spots))
        begun, allowance = state.spent, self._allowance(_FILL_WORK) * share
        while state.spent - begun < allowance:
            waiting = [spot for spot in self._waiting() if tries[spot] < most_tries and stirred[spot]]
            if not waiting:
                break
            for spot in waiting[: _FOREMOST + len(state.shown) // 20]:
                work.reach(min((state.spent - begun) / allowance, 1.0))
                if state.spent - begun < allowance:
                    if not (self._is_hurried and tries[spot] and state.is_walled_in(spot)):
                        self._chains.run(spot, filling)
                    tries[spot] += 1
        self._admit(work, _SETTLING)
        self.promote(work)

    def polish(self, work: Work, overtime: float = 1.0) -> None:
        """Lower the price, starting chains from spots by how much they could save.

        While it gains, it may go on to ``overtime`` times its usual work.
        """
        state, tries = self._state, np.zeros(len(self._spots))
        self._settle(work)
        begun, allowance = state.spent, self._allowance(_POLISH_WORK)
        lowest, gained, batch = self.costs().sum(), 0.0, min(12, 2 * len(self._spots))
        best = state.chosen.copy()
        # A waiting spot may look better than one of its rank that stands.
        least, most_tries = self._least_rank(), min(_TRIES, _TRIES_PER_SPOT * len(self._spots))
        rivals = (
            spot
            for _ in range(most_tries)
            for spot in self._waiting()
            if self._rank[spot] >= least and self._restless is None
        )
        manner = _TIDYING if len(self._spots) <= FEW or self._restless is not None else _POLISHING
        patience = _HURRIED_PATIENCE if self._is_hurried else _PATIENCE
        while (done := (state.spent - begun) / allowance) < min(gained + patience, overtime):
            work.reach(done / overtime)
            placed, flaw = self._flaws(state.cheapest)
            odds = np.cumsum(np.where(tries[placed] < most_tries, flaw**1.5, 0.0))
            if not odds.any():
                break
            cooled = manner._replace(temperature=manner.temperature * (1 - done / overtime))
            for spot in placed[
                odds.searchsorted(self._chains.chance.random_sample(batch) * odds[-1])
            ].tolist():
                tries[spot] += 1
                self._chains.run(spot, cooled)
            for spot in itertools.islice(rivals, 3):
                self._chains.run(spot, cooled._replace(pushes=1))
            if (cost := self.costs().sum()) < lowest - min(_PLAIN_GAIN * lowest, prices.BEND):
                lowest, gained, best = cost, (state.spent - begun) / allowance, state.chosen.copy()
        if self.costs().sum() > lowest + prices.BEND / 2:
            # Annealing has taken a step that it could not take back.
            state.return_to(best)
        self._settle(work)
        self.promote(work)
        self._admit(work, _SETTLING)

    def promote(self, work: Work) -> None:
        """Let labels take the places of lesser ones, until none can take that of a single one."""
        state, promoted = self._state, self._spots.ranked
        while promoted:
            promoted = False
            least, stirred = self._least_rank(), self._stirred()
            claiming = [spot for spot in self._waiting() if self._rank[spot] > least and stirred[spot]]
            is_hopeful = state.meets_only_lesser()
            for spot in claiming:
                if promoted or is_hopeful[spot]:
                    work.spend(0)
                    promoted |= not state.shown[spot] and self._displace(spot)

    def _allowance(self, rate: tuple[float, float]) -> float:
        """It grows more slowly than a page: a large one has fewer hard places for each label."""
        count = int(np.count_nonzero(self._state.shown))
        return self._effort * (rate[0] + rate[1] * min(count, 10 * math.sqrt(count)))

    def _stirred(self) -> Array:
        """By spot, whether chains may start there."""
        if self._restless is None:
            return np.ones(len(self._spots), dtype=bool)
        return self._restless | (self._state.chosen != self._begun)

    def _least_rank(self) -> int:
        return min((self._rank[spot] for spot in np.flatnonzero(self._state.shown)), default=0)

    def _displace(self, spot: int) -> bool:
        state = self._state
        cost, blocking = state.offers(spot)
        hopeful = np.flatnonzero(blocking < state.weight[spot])
        for index in hopeful[np.lexsort((cost[hopeful], blocking[hopeful] > 0))].tolist():
            lesser = state.in_the_way(hits := state.hits(state.of(spot).start + index))
            if len(lesser) <= MOST_GIVEN_UP and all(self._rank[each] < self._rank[spot] for each in lesser):
                for other in lesser:
                    state.lift(other)
                state.place(state.of(spot).start + index, hits)
                return True
        return False

    def _settle(self, work: Work) -> None:
        """Move each spot to the cheapest candidate that is free."""
        state, best = self._state, self._state.best_free()
        placed, flaw = self._flaws(
            np.where(best == NONE, np.inf, state.cost(best)) if len(state.way) else best
        )
        flawed = placed[np.argsort(-flaw, kind="stable")[: np.count_nonzero(flaw)]]
        state.prepare(best[flawed])
        for spot in flawed.tolist():
            work.spend(0)
            self._chains.run(spot, _SETTLING)

    def _admit(self, work: Work, manner: Manner) -> None:
        """Give each waiting label a candidate that is free, if it has one."""
        state, waiting = self._state, np.array(self._waiting(), dtype=int)
        if not len(waiting):
            return
        best, has_box = state.best_free()[waiting], state.shown[waiting] > 0
        state.prepare(best[(best != NONE) & ~has_box][: _FOREMOST + len(state.shown) // 2])
        for spot in waiting[np.where(has_box, self._stirred()[waiting], best != NONE)].tolist():
            work.spend(0)
            self._chains.run(spot, manner)

    def _waiting(self) -> list[int]:
        """The spots that show fewer labels than they have, by the rank of the next, then nearest first."""
        spots, cheapest = self._spots, self._state.cheapest
        labels = spots.queue[spots.turn[spots.queue] == self._state.shown[spots.spot_of[spots.queue]]]
        spot = spots.spot_of[labels]
        spot = spot[np.lexsort((cheapest[spot], -spots.rank[labels]))]
        return list(
            spot[np.isfinite(cheapest[spot]) & (self._state.shown[spot] < self._state.most[spot])].tolist()
        )

    def _flaws(self, least: Array) -> tuple[Array, Array]:
        """The spots that have a box, and how much more each costs than it might."""
        placed = np.flatnonzero(self._state.shown)
        flaw = self._state.cost(self._state.chosen[placed]) - least[placed]
        return placed, np.where((flaw > _FLAW) & self._stirred()[placed], flaw, 0.0)
