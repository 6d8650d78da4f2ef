"""Labels that stand on no rail, in rounds: each offers more candidates where labels are still left out."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from .candidates import ports
from .candidates.margin import in_margins
from .candidates.sources import Source, sources
from .candidates.table import Candidates, join, nothing
from .errors import LimitError
from .geometry.frame import Array
from .margins.attempt import Draft, all_around, as_planned
from .margins.plans import Plans, best_draft
from .margins.start import bare
from .model import MAX_LABELS, Where
from .prepare.scene import Scene
from .prepare.shortlist import shortlist_labels
from .prepare.spots import Spots
from .search import prices
from .search.improve import CROWD, Search
from .work import Work

_NEIGHBOURHOOD = 5.0, 4.0
"""In lines of text: spots this near to one that was left out may have to make way for it. The second
is for a crowd, where the search would not get round to more."""
_SMALL, _LARGE = 120, 400
"""A page of fewer spots is searched harder: it takes little time, and each label is a large share. So is one
of more: unlike a margin, a map has as many hard places for each label however large it is."""
_TRIES = 4
"""A ring that leaves labels out at so many sizes has them walled in, and more room will not help."""
_PATIENT = 60
"""With more spots, a ring stops growing at the first size that gains nothing, not the second."""
_WALLED_IN = 0.75
"""A ring around a crowd that holds less than this share does not grow: it lacks lanes, and not room."""
_FULL = 0.5
"""Names cover at most about this share of a map."""
_MOST_ON_LEADERS = 400
"""Waiting spots that are offered leaders, beside half as many as have a box. More would find no room."""
_SLIGHT_RING, _MOSTLY_ROWS = 1 / 3, 1.5
"""A ring that holds less than this share of what the margins are reckoned at leaves nearly all to their rows
of level text, which take so much more effort."""
_WORTH_A_START = 1.25
"""Margins that bring fewer times the ring's labels have walled the rest in. The ring may then go first."""
_COMING_IN = 0.7
"""The effort of bringing labels in from full margins. Nearly all that can come find a free place at once."""


def map_spots(scene: Scene) -> Spots:
    """The labels that stand a chance on the map, or in its margins if those are allowed."""
    usable = np.setdiff1d(np.arange(len(scene.labels)), [*scene.covered(), *scene.fixed]).astype(int)
    line = scene.usual_line(usable)
    fitting = (
        np.cumsum(np.sort(scene.sizes[usable, 0].prod(axis=1)))
        < _FULL * scene.frame.width * scene.frame.height
    )
    if fitting.sum() > MAX_LABELS and scene.options.where in (Where.MAP, Where.MAP_THEN_MARGINS):
        raise LimitError(
            f"The map could take {fitting.sum():,} labels, and the limit is {MAX_LABELS:,} to a frame. "
            "Filter the points, or split the map."
        )
    return Spots(scene, shortlist_labels(scene, usable, line, scene.options.where))


def map_draft(spots: Spots, plans: Plans, work: Work) -> Draft:
    """With both allowed, it has no fewer labels than the map alone, nor than margins that could win."""
    inside, outline = sources(spots, work)
    empty = Draft(spots, next(iter(plans.rails)), [], nothing(), False)
    if inside is None:
        return _alone(empty, outline, work.part(until=0.7)).polish(work.part(until=1.0)) if outline else empty

    margins_too = inside.wants_margins()
    rounds = _alone(empty, inside, work.part(until=0.4 if margins_too else 0.7))
    if margins_too and rounds.draft.count < len(spots.queue):
        rounds = _with_margins(rounds, plans, outline, work.part(until=0.8))
    rounds.polish(work.part(until=0.9))
    rounds.with_numbers(work.part(until=0.95))
    return replace(rounds.polish(work.part(until=1.0)), inside=rounds.source)


def _with_margins(rounds: _Rounds, plans: Plans, outline: Source | None, work: Work) -> _Rounds:
    """The margins take what is left. Where that may have walled labels in, they are also tried first.

    A large page whose ring is overrun gets one search for both instead.
    """
    spots = rounds.draft.spots
    wanted, is_ring = len(spots.queue), spots.scene.options.where == Where.AROUND
    if rounds.is_overrun and not outline and (both := rounds.over_a_start(plans, work.part(until=0.8))):
        return both

    # Polishing may change the count, and the map with its margins is promised no fewer than either alone.
    if not is_ring:
        rounds.polish(work.part(until=0.1))
    rounds.with_margins(plans, outline, work.part(until=0.4))
    count = (rounds.draft if is_ring else rounds.polish(work.part(until=0.5))).count
    may_gain = count < wanted if outline else plans.may_exceed(count, work)
    return (may_gain and _margins_first(rounds, plans, outline, work.part(until=1.0))) or rounds


def _margins_first(rival: _Rounds, plans: Plans, outline: Source | None, work: Work) -> _Rounds | None:
    """The margins alone, and then what can come in from them. None unless they alone beat a rival."""
    spots, inside, share = rival.draft.spots, rival.source, work.part(until=0.6)
    empty = replace(rival.draft, rails=[], chosen=nothing())
    margins = _alone(empty, outline, share).polish(share) if outline else best_draft(plans, share)
    if margins.count <= rival.draft.count:
        return None
    if margins.spots.members != spots.members:
        inside = sources(margins.spots, work)[0] or inside
    rounds = _Rounds(margins, inside)
    rounds.from_the_margins(work.part(until=1.0))
    return rounds


def _alone(empty: Draft, source: Source, work: Work) -> _Rounds:
    """The fullest drawing from one source, which is given more room while that gains labels."""
    best = rounds = _Rounds(empty, source)
    best.from_nothing(work.part(until=0.6))
    is_walled_in = len(empty.spots) > CROWD and best.draft.count < _WALLED_IN * len(empty.spots.queue)
    for turn in range(1, _TRIES):
        if is_walled_in or not (roomier := rounds.roomier()):
            break
        rounds = _Rounds(empty, roomier)
        rounds.from_nothing(work.part(until=0.6 + 0.4 * turn / _TRIES))
        if rounds.draft.count > best.draft.count:
            best = rounds
        elif turn > 1 or len(empty.spots) > _PATIENT:
            break
    return best


class _Rounds:
    """A draft, and the candidates that it has been offered so far."""

    def __init__(self, draft: Draft, source: Source) -> None:
        self.draft, self._spots, self.source = draft, draft.spots, source
        self._offered, self._before = nothing(), draft
        self.is_overrun = False
        """Whether the source was given up after its first round, for the margins."""
        self._unpolished: Search | None = None
        """The last round's search. Looks can wait until it is known that no other round follows."""

    def from_nothing(self, work: Work) -> None:
        """With the source's first candidates, then with further ones wherever those could help."""
        self._offer(self.source.first(np.arange(len(self._spots))))
        efforts = self.source.efforts
        search = self._fill(work.part(until=0.3), efforts.first, self.source.planned(self._offered))
        is_costly = search.costs() > self.source.costly
        troubled = self._troubled(is_costly)
        self.is_overrun = self.source.is_overrun(self.draft.count)
        if len(troubled) and not self.is_overrun:
            self._offer(self.source.second(troubled, (self._shown() == self._spots.size) & ~is_costly))
            self._fill(work.part(until=1.0), efforts.further)

    def roomier(self) -> Source | None:
        """Another source, which may have room for the labels that are left."""
        return self.source.roomier(self._left_out())

    def with_margins(self, plans: Plans, outline: Source | None, work: Work) -> None:
        """Margin leaders for what is left, for its neighbours, and for any that pays more than one would."""
        chosen = self.draft.chosen
        some = self._troubled(np.bincount(chosen.spots, chosen.choices.price) > prices.OFF_THE_MAP)
        if outline:
            table = outline.further(some)
        else:
            spots, start = self._spots, bare(self._spots, plans.rails[self.draft.angle])
            stands = ports.around(spots, start.rails, start.stands, some)
            self.draft, table = (
                replace(self.draft, rails=start.rails),
                in_margins(spots, start.rails, stands, work),
            )
        self._offer(off_the_map(table))
        self._improve(work, self.source.efforts.margins)

    def over_a_start(self, plans: Plans, work: Work) -> _Rounds | None:
        """The margins' start, and one search among their candidates and those offered so far.

        None unless that far outdoes this draft, on a page that is large enough to be reckoned.
        """
        spots, angle = self._spots, self.draft.angle
        if plans.spots.members != spots.members or math.isnan(reckoned := plans.reckoned(angle, work)):
            return None
        start = plans.start(angle, work)
        table = all_around(spots, start, work)
        planned = np.append(as_planned(spots, start, table), np.zeros(len(self._offered.choices.end), bool))
        both = _Rounds(Draft(spots, angle, start.rails, nothing(), start.fell_back), self.source)
        both._offer(join([off_the_map(table), self._offered]))
        both._fill(work, _MOSTLY_ROWS if self.draft.count < _SLIGHT_RING * reckoned else 1.0, planned)
        return both if both.draft.count > _WORTH_A_START * self.draft.count else None

    def from_the_margins(self, work: Work) -> None:
        """Bring onto the map whatever can come."""
        self._offer(self.source.every_kind(self._troubled(self._shown() > 0)))
        self.draft = replace(self.draft, chosen=off_the_map(self.draft.chosen))
        self._improve(work, _COMING_IN)

    def with_numbers(self, work: Work) -> None:
        """A number for each name that is left, where labels have a stand-in."""
        table = self.source.numbers(self._troubled())
        if len(table.choices.end):
            self._offer(table)
            self._improve(work, self.source.efforts.further)

    def polish(self, work: Work) -> Draft:
        """Twice, but for a crowd: some long callouts go only when their neighbours have settled."""
        if search := self._unpolished:
            search.polish(work.part(until=0.5))
            if len(self._spots.queue) <= CROWD:
                search.polish(work.part(until=1.0))
            polished, self._unpolished = replace(self.draft, chosen=search.drawing()), None
            self.draft = polished if polished.count >= self._before.count else self._before
        return self.draft

    def _left_out(self) -> Array:
        """The spots that have a label without a box."""
        return np.flatnonzero(self._shown() < self._spots.size)

    def _improve(self, work: Work, effort: float) -> None:
        """One important label may displace several, which a later round must not let happen."""
        self._before, waiting = self.draft, self._unpolished
        self._fill(work, effort)
        if self.draft.count < self._before.count:
            self.draft, self._unpolished = self._before, waiting

    def _offer(self, table: Candidates) -> None:
        self._offered = join([self._offered, table])

    def _fill(self, work: Work, effort: float, planned: Array = False) -> Search:
        chosen = self.draft.chosen
        table = join([chosen, self._offered])
        effort *= math.sqrt(max(len(self._spots) / _LARGE, _SMALL / (len(self._spots) + 15)))
        suggested = np.ones(len(table.choices.end), dtype=bool)
        suggested[len(chosen.choices.end) :] = planned
        search = self._unpolished = Search(self._spots, table, suggested, work, effort)
        search.fill(work)
        kept = search.in_play() - len(chosen.choices.end)
        self._offered = self._offered.take(np.sort(kept[kept >= 0]))
        self.draft = replace(self.draft, chosen=search.drawing())
        return search

    def _shown(self) -> Array:
        ends = self.draft.chosen.ends
        return np.bincount(ends.spot, ends.count, len(self._spots))

    def _troubled(self, also: Array = False) -> Array:
        return np.union1d(near_to(self._spots, self._left_out(), self._shown() > 0), np.flatnonzero(also))


def near_to(spots: Spots, waiting: Array, stands: Array) -> Array:
    """The foremost of some waiting spots, and those near them that have a box."""
    foremost = spots.by_rank(waiting)[: _MOST_ON_LEADERS + np.count_nonzero(stands) // 2]
    if not foremost:
        return waiting
    near = (
        cKDTree(spots.xy[foremost]).query(spots.xy)[0]
        < _NEIGHBOURHOOD[len(spots) > CROWD] * spots.line_height
    )
    return np.union1d(foremost, np.flatnonzero(near & stands))


def off_the_map(table: Candidates) -> Candidates:
    """Candidates in the margins, priced against those on the map."""
    return table._replace(choices=table.choices._replace(price=table.choices.price + prices.OFF_THE_MAP))
