"""Starting from the earlier positions, so that a small change to the page stays small."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..candidates import ports
from ..candidates.earlier import Past
from ..candidates.table import join
from ..margins.attempt import Draft, promoted
from ..margins.plans import Plans
from ..margins.start import bare
from ..model import Where
from ..offers import Offers
from ..on_map import near_to
from ..prepare.scene import Scene
from ..prepare.spots import Spots
from ..search.improve import Search
from ..work import Work

ANOTHER_PAGE = 0.5
"""With less than this share of the boxes where they were, it is another page, and no one misses the old."""
_QUIET = 0.9
"""With more, a fresh drawing is not even looked at: it would move everything for a label or two."""
_CLEARLY_MORE = 1.02
_STIRRED_LINES = 9.0
"""A chain of pushes along a margin seldom reaches a box that is farther from where it began."""


def revised(spots: Spots, plans: Plans, afresh: Callable[[Work], Draft], work: Work) -> Draft:
    """The earlier drawing, mended; or a fresh one, where there was none or that is clearly better."""
    past = Past(spots)
    stood, empty = np.count_nonzero(past.count), to_hold(spots, past, plans)
    if empty is None:
        return afresh(work)
    draft, kept = _held(empty, past, work.part(until=0.3))
    if kept < ANOTHER_PAGE * max(stood, draft.count):
        return afresh(work.part(until=1.0))
    if past.unmoved() >= _QUIET * stood and np.count_nonzero(past.is_new) <= (1 - _QUIET) * stood:
        # The same page with a few edits, which must not cost its owner all the rest.
        return draft
    ends = draft.chosen.ends
    has_new_room = (
        np.count_nonzero((past.count[ends.spot] == 0) & ~past.is_new[ends.spot]) > (1 - _QUIET) / 2 * stood
    )
    if draft.count < len(spots.queue) and (kept < _QUIET * stood or has_new_room):
        fresh = afresh(work.part(until=1.0))
        return fresh if fresh.count > _CLEARLY_MORE * draft.count else draft
    return draft


def held_by(on_map: Spots, in_margins: Spots) -> Spots:
    """The spots on which the earlier drawing stood. The margins group coincident labels in their own way."""
    scene = on_map.scene
    if scene.options.where == Where.MAP or scene.page.outline:
        return on_map
    began_there = _was_in_margins(scene) or (not _as_grouped(on_map) and _as_grouped(in_margins))
    return in_margins if began_there else on_map


def _was_in_margins(scene: Scene) -> bool:
    """Whether there was an earlier drawing, with all its loose boxes outside the frame."""
    before = (label.earlier for label in scene.labels)
    middles = [np.mean(each.corners, axis=0) for each in before if each and each.corners and not each.fixed]
    return bool(middles) and all(map(scene.is_in_margin, middles))


def _as_grouped(spots: Spots) -> bool:
    """Whether the labels that had loose boxes are the first few of their spots, as in a drawing of those."""
    scene = spots.scene
    had = np.array(
        [bool(each.earlier and each.earlier.corners and not each.earlier.fixed) for each in scene.labels],
        dtype=bool,
    )
    shown = np.bincount(spots.spot_of[had] + 1, minlength=len(spots) + 1)
    return not shown[0] and bool((spots.turn[had] < shown[spots.spot_of[had] + 1]).all())


def to_hold(spots: Spots, past: Past, plans: Plans) -> Draft | None:
    """An empty draft with the earlier drawing's angle and rails. None if that is no use as a start."""
    where = spots.scene.options.where
    stood, angle = np.count_nonzero(past.count), past.angle or next(iter(plans.rails))
    if not stood or angle not in plans.rails:
        return None
    # A ring that did without the margins may need them to make way for a new or a fixed label.
    is_disturbed = bool(spots.scene.fixed) or past.is_new.any()
    has_rails = ((past.side >= 0).any() or is_disturbed) if where == Where.AROUND else where != Where.MAP
    rails = (
        past.rails(bare(spots, plans.rails[angle]).rails)
        if has_rails and not spots.scene.page.outline
        else []
    )
    return Draft(spots, angle, rails, join([]), False)


def _held(empty: Draft, past: Past, work: Work) -> tuple[Draft, int]:
    """The drawing, and how many spots stay. A first pass finds those, and a second mends the rest."""
    spots, rails, offers = empty.spots, empty.rails, Offers(empty, work)
    table, stays = past.priced(offers.as_before(past), rails)
    first = Search(
        spots, table.take(np.flatnonzero(stays)), np.ones(np.count_nonzero(stays), dtype=bool), work
    )
    shown = first.shown()
    restless = (shown < past.count) | past.is_new
    kept = int(np.count_nonzero(shown))
    if kept < ANOTHER_PAGE * np.count_nonzero(past.count):
        return empty, kept

    # Nobody makes way for a label that had no room before either, but it takes a place that has come free.
    waiting = shown < spots.size
    wanted = np.union1d(
        near_to(spots, np.flatnonzero(waiting & restless), shown > 0),
        near_to(spots, np.flatnonzero(waiting), np.zeros(len(spots), dtype=bool)),
    )
    present = ports.of_drawing(spots, first.drawing(), past.stands(rails))
    settled = ~past.stood_near(restless, _STIRRED_LINES * spots.line_height)
    settled[wanted.astype(int)] = False
    extra, also_stays = past.priced(offers.on_leaders(present, wanted, settled), rails)
    search = Search(spots, join([table, extra]), np.append(stays, also_stays), work, restless=restless)
    search.fill(work.part(until=0.6))
    search.polish(work.part(until=0.9))
    draft = replace(empty, chosen=search.drawing())
    if spots.scene.options.where == Where.MARGINS and rails:
        draft = promoted(draft, present, work)
    return draft, int(np.count_nonzero(past.priced(draft.chosen, rails)[1]))
