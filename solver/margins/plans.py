"""Which drawings of the margins are worth making, by text angle and by sides, and which of them wins."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..errors import LimitError
from ..geometry.frame import SIDES, axis
from ..model import MAX_LABELS, Reason, TextAngle, Where
from ..prepare.scene import Scene
from ..prepare.shortlist import shortlist_labels
from ..prepare.spots import Spots
from ..search.improve import CROWD
from ..work import Work
from .attempt import Attempt, Draft
from .board import Board
from .guesses import is_rough, reckoned
from .rails import ROW_YIELDS, Rail, capacity, lay_rails
from .start import Start, construct

_CLEARLY_MORE = 1.03
"""Text is turned only for more than so many times the labels of level text."""
_SEARCH_GAIN = 1.12
"""A start is not searched if a rival has more than so many times its labels."""
_MOST_GAIN = 1.3
"""A crowd's search has been seen to reach 1.25 times its start. A promise rests on this, so it errs high."""
_RECKONED = 100
"""With more spots, a drawing takes long enough that it is first reckoned whether it could win."""
_PLAINLY_MORE = 1.08
"""Turned text places clearly more if it is reckoned at so many times level text, since about half of the
difference comes true."""
_AT_MOST = 1.05, 0.95
"""The share of their reckoning that margins may hold, on a page of some spots and of a crowd. Only full
margins pass it, and beside those the map adds far more."""
_ROUGHLY_AT_MOST = 1.3
"""The same where many names are wrapped or too long. The search then finds more room than was reckoned."""
_SPARE = 1.4
"""Margins with so many places for each label can take all: those at the corners are hard to reach."""
SMALL_FRAME = 80
"""Where the allowed sides are no longer than so many lines of text, all subsets of them are tried. On
larger frames that would take several times as long, and has not been seen to place more."""


class Plans:
    """The rails of each text angle that may be used, and the labels that stand a chance on them."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.rails = lay_rails(scene, _angles(scene))
        self.hopeless = self._hopeless()
        """The labels that could not be placed even if they were alone."""
        usable = np.setdiff1d(np.arange(len(scene.labels)), [*self.hopeless, *scene.fixed]).astype(int)
        self.count_bound = max(capacity(each, usable) for each in self.rails.values())
        self.places = max(capacity(each, usable, planned=True) for each in self.rails.values())
        """How many labels the margins hold, with rows filled as far as leaders can pass between them."""
        if self.places > MAX_LABELS and scene.options.where != Where.MAP:
            raise LimitError(
                f"The margins could take {self.places:,} labels, and the limit is {MAX_LABELS:,} to a frame. "
                "Filter the points, or split the map."
            )
        self.line = scene.usual_line(usable)
        self.spots = Spots(scene, shortlist_labels(scene, usable, self.line))
        self.hopeless.update(self.spots.refused)
        self._starts: dict[tuple[TextAngle, bool], Start] = {}
        self._reckonings: dict[TextAngle, float] = {}

    def start(self, angle: TextAngle, work: Work, if_easy: bool = False) -> Start:
        """Each is constructed once."""
        if (angle, if_easy) not in self._starts:
            self._starts[angle, if_easy] = construct(self.spots, self._planned(angle), work, if_easy)
        return self._starts[angle, if_easy]

    def reckoned(self, angle: TextAngle, work: Work) -> float:
        """About the most labels that an angle could place; NaN for a small page, or one of another kind."""
        is_plain = len(self.spots) > _RECKONED and not is_rough(self.spots, self.rails.get(angle, ()))
        return self._reckoning(angle, work) if is_plain else math.nan

    def _reckoning(self, angle: TextAngle, work: Work) -> float:
        """However rough. Each is worked out once."""
        if angle not in self._reckonings:
            is_large = len(self.spots) > _RECKONED and self.rails.get(angle)
            found = reckoned(Board(self.spots, self.rails[angle]), work) if is_large else None
            self._reckonings[angle] = found or math.nan
        return self._reckonings[angle]

    def may_exceed(self, count: int, work: Work) -> bool:
        """Whether the margins alone could hold more than so many labels. A crowd's start tells, too."""
        if count >= min(len(self.spots.queue), self.places):
            return False
        reckonings = {each: self._reckoning(each, work) for each in self.rails}
        if any(map(math.isnan, reckonings.values())):
            return True
        angle, is_crowd = max(reckonings, key=reckonings.__getitem__), len(self.spots) > CROWD
        if any(is_rough(self.spots, each) for each in self.rails.values()):
            return count < _ROUGHLY_AT_MOST * reckonings[angle]
        return count < _AT_MOST[is_crowd] * reckonings[angle] and (
            not is_crowd or count < _MOST_GAIN * self.start(angle, work).count
        )

    def _planned(self, angle: TextAngle) -> list[Rail]:
        """For many labels, rows are planned no fuller than they must be."""
        rails, queue = self.rails[angle], self.spots.queue
        for row_yield in (
            ROW_YIELDS[:-1] if len(queue) > CROWD and any(rail.rows > 1 for rail in rails) else ()
        ):
            looser = lay_rails(self.scene, [angle], row_yield)[angle]
            if capacity(looser, np.tile(queue, 2), planned=True) >= _SPARE * len(queue):
                return looser
        return rails

    def _hopeless(self) -> dict[int, Reason]:
        scene = self.scene
        fits = np.zeros((4, len(scene.labels)), dtype=bool)
        for rail in (rail for each in self.rails.values() for rail in each):
            fits[rail.side] |= np.isfinite(rail.pitch)
        cramped = not fits.any() and (scene.page.paper or scene.page.obstacles)
        nowhere = np.flatnonzero(~fits.any(axis=0)).tolist()
        found = dict.fromkeys(nowhere, Reason.NO_ROOM if cramped else Reason.TOO_LARGE)
        for index, label in enumerate(scene.labels):
            if label.pin and not fits[SIDES.index(label.pin), index]:
                found[index] = Reason.PINNED
        found.update(dict.fromkeys(scene.covered(), Reason.COVERED))
        return found


def best_draft(plans: Plans, work: Work, known: dict[frozenset[str], Draft] | None = None) -> Draft:
    """The drawing with the most labels.

    On a small frame without priorities, the drawing for each subset of the sides is made just as if only
    those were allowed, unless they have no room for more. So there, another side never labels fewer.
    """
    scene, known = plans.scene, {} if known is None else known
    best = _over_angles(plans, work.part(until=0.9))
    sides = scene.page.sides
    length = sum(scene.frame.length(SIDES.index(side)) for side in sides)
    if plans.spots.ranked or len(sides) == 1 or length > SMALL_FRAME * plans.line:
        return best
    for left_out in sides if best.count < plans.places else ():
        fewer = frozenset(sides) - {left_out}
        if fewer not in known:
            smaller = Plans(replace(scene, page=replace(scene.page, sides=[s for s in SIDES if s in fewer])))
            if smaller.places <= best.count:
                continue
            known[fewer] = best_draft(smaller, work, known)
        best = max(best, known[fewer], key=lambda draft: draft.count)
    return best


def _angles(scene: Scene) -> list[TextAngle]:
    """Level text comes first."""
    if scene.options.text_angle != TextAngle.AUTOMATIC:
        return [scene.options.text_angle]
    if all(axis(SIDES.index(side)) for side in scene.page.sides):
        return [TextAngle.HORIZONTAL]
    return [TextAngle.HORIZONTAL, TextAngle.UPRIGHT, TextAngle.SLANTED]


def _over_angles(plans: Plans, work: Work) -> Draft:
    """Starts are cheap and tell much, so an angle is searched only if its start shows that it could win."""
    spots, (angle, *others) = plans.spots, plans.rails
    gain = plans.reckoned(others[0], work) / plans.reckoned(angle, work) if others else math.nan
    if gain > _PLAINLY_MORE:
        return Attempt(spots, *_turned(plans, work), work.part(until=0.6)).finish(work.part(until=1.0))
    is_large = len(spots) > CROWD and not math.isnan(gain)
    if is_large and gain * _CLEARLY_MORE < 1:
        others = []
    start, wanted = plans.start(angle, work, if_easy=is_large and bool(others)), len(spots.queue)
    level = turned = None
    if not others or start.count * _SEARCH_GAIN >= wanted or (spots.pin >= 0).any():
        level = Attempt(spots, angle, start, work.part(until=0.4))
    if others and (not level or level.count * _CLEARLY_MORE < wanted or level.pins_left_out):
        turned = Attempt(spots, *_turned(plans, work), work.part(until=0.6))
    if turned and not level and start.count * _SEARCH_GAIN < turned.count:
        return turned.finish(work.part(until=1.0))
    best = level or Attempt(spots, angle, start, work.part(until=0.8))
    if turned and (best.pins_left_out, turned.count) > (turned.pins_left_out, best.count * _CLEARLY_MORE):
        best = turned
    return best.finish(work.part(until=1.0))


def _turned(plans: Plans, work: Work) -> tuple[TextAngle, Start]:
    """Upright text takes less room along a side. Slanted text can win only where a margin is shallow."""
    upright, slanted = (
        {
            (rail.side, label)
            for rail in plans.rails[angle]
            for label in np.flatnonzero(np.isfinite(rail.pitch))
        }
        for angle in (TextAngle.UPRIGHT, TextAngle.SLANTED)
    )
    angles = [TextAngle.UPRIGHT, TextAngle.SLANTED][: 1 + bool(slanted - upright)]
    starts = [(angle, plans.start(angle, work)) for angle in angles]
    return max(starts, key=lambda each: each[1].count)
