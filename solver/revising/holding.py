"""Starting from the earlier positions, so that a small change to the page stays small."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..candidates import ports
from ..candidates.blocks import blocks_of
from ..candidates.callout import callouts
from ..candidates.earlier import Past
from ..candidates.ground import Ground
from ..candidates.margin import in_margins
from ..candidates.table import join
from ..margins.attempt import Draft, promoted
from ..margins.plans import Plans
from ..margins.start import bare
from ..model import Where
from ..on_map import near_to, numbers, off_the_map, without_leaders
from ..prepare.spots import Spots
from ..search.improve import Search
from ..work import Work

_ANOTHER_PAGE = 0.5
"""With less than this share of the boxes where they were, it is another page, and no one misses the old."""
_QUIET = 0.9
"""With more, a fresh drawing is not even looked at: it would move everything for a label or two."""
_CLEARLY_MORE = 1.02


def revised(spots: Spots, plans: Plans, afresh: Callable[[Work], Draft], work: Work) -> Draft:
    """The earlier drawing, mended; or a fresh one, where there was none or that is clearly better."""
    past, where = Past(spots), spots.scene.options.where
    stood, angle = np.count_nonzero(past.count), past.angle or next(iter(plans.rails))
    # A page that was mostly in the margins and may now use the map has been asked for something new.
    is_new_placement = where != Where.MARGINS and np.count_nonzero(past.side >= 0) > stood / 2
    if not stood or is_new_placement or angle not in plans.rails:
        return afresh(work)
    rails = past.rails(bare(spots, plans.rails[angle]).rails) if where != Where.MAP else []
    draft, kept = _held(Draft(spots, angle, rails, join([]), False), past, work.part(until=0.3))
    if kept < _ANOTHER_PAGE * max(stood, draft.count):
        return afresh(work.part(until=1.0))
    ends = draft.chosen.ends
    has_new_room = (
        np.count_nonzero((past.count[ends.spot] == 0) & ~past.is_new[ends.spot]) > (1 - _QUIET) / 2 * stood
    )
    if draft.count < len(spots.queue) and (kept < _QUIET * stood or has_new_room):
        fresh = afresh(work.part(until=1.0))
        return fresh if fresh.count > _CLEARLY_MORE * draft.count else draft
    return draft


def _held(empty: Draft, past: Past, work: Work) -> tuple[Draft, int]:
    """The drawing, and how many spots stay. A first pass finds those, and a second mends the rest."""
    spots, rails, where = empty.spots, empty.rails, empty.spots.scene.options.where
    every, stands = np.arange(len(spots)), past.stands(rails)
    tables, ground = [in_margins(spots, rails, stands, work)], None
    if where != Where.MARGINS:
        ground = Ground(spots, work)
        far = every[(past.count > 0) & (past.side < 0)]
        blocks = [past.callouts(blocks_of(spots, far, stand_in)) for stand_in in (False, True)]
        tables = [
            off_the_map(tables[0]),
            ground.sift(join([without_leaders(spots, work), numbers(spots, far, False), *blocks])),
        ]
    table, stays = past.priced(join(tables), rails)
    first = Search(
        spots, table.take(np.flatnonzero(stays)), np.ones(np.count_nonzero(stays), dtype=bool), work
    )
    shown = first.shown()
    restless = (shown < past.count) | past.is_new
    kept = int(np.count_nonzero(shown))
    if kept < _ANOTHER_PAGE * np.count_nonzero(past.count):
        return empty, kept

    wanted = near_to(spots, np.flatnonzero(shown < spots.size), shown > 0)
    present = ports.of_drawing(spots, first.drawing(), stands)
    more = [in_margins(spots, rails, ports.around(spots, rails, present, wanted if ground else None), work)]
    if ground:
        more = [
            off_the_map(more[0]),
            ground.sift(join([callouts(spots, blocks_of(spots, wanted)), numbers(spots, wanted, True)])),
        ]
    extra, also_stays = past.priced(join(more), rails)
    search = Search(spots, join([table, extra]), np.append(stays, also_stays), work, restless=restless)
    search.fill(work.part(until=0.6))
    search.polish(work.part(until=0.9))
    draft = replace(empty, chosen=search.drawing())
    if not ground:
        draft = promoted(draft, present, work)
    return draft, int(np.count_nonzero(past.priced(draft.chosen, rails)[1]))
