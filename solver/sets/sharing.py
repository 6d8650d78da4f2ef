"""How several parties share a page: which starts the joint search gets, and which outcome is the fairest."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..candidates.earlier import Past
from ..geometry.frame import Array
from ..margins.attempt import Draft
from ..place import Run
from ..prepare.scene import Scene
from ..revising.holding import ANOTHER_PAGE, to_hold
from ..work import Work
from .joint import Bid, Joint


def openings(runs: Sequence[Run], hold: bool, work: Work) -> list[tuple[Draft, Past | None]]:
    """For each party, the rails of its earlier drawing with that drawing; or a fresh one, made alone."""
    found: list[tuple[Draft, Past | None]] = []
    for index, run in enumerate(runs):
        past = Past(run.spots)
        empty = to_hold(run.spots, past, run.plans) if hold else None
        if empty and past.angle is None and not past.is_new.any():
            # For slanted names that it never had, the others would have to clear a stretch of their sides.
            empty = replace(empty, rails=[rail for rail in empty.rails if not rail.lean])
        found.append((empty, past) if empty else (run.afresh(work.part(until=(index + 1) / len(runs))), None))
    return found


def shared(whole: Scene, bids: Sequence[Bid], work: Work) -> list[Draft] | None:
    """The parties' drafts, which all stand together. None if too few boxes can stay where they were."""
    stood = sum(np.count_nonzero(bid.past.count) for bid in bids if bid.past)
    starts, tried = _starts(bids), []
    for index, turns in enumerate(starts):
        joint = Joint(whole, bids, turns)
        if joint.begin(work) < ANOTHER_PAGE * stood:
            return None
        joint.fill(work.part(until=0.5 * (index + 1) / len(starts)))
        tried.append(joint)
        if _is_complete(joint):
            break
    best = max(tried, key=_worth)
    if not stood:
        best.polish(work.part(until=0.65))
        best.fill(work.part(until=0.85))
    best.polish(work.part(until=1.0))
    return best.drafts()


def _starts(bids: Sequence[Bid]) -> list[list[Array]]:
    """The parties take turns, spot by spot; or one goes first. Those that hold still always do."""
    turns = [np.linspace(0, 1, len(bid.groups), endpoint=False) for bid in bids]
    if any(bid.past for bid in bids):
        return [[each - (bid.past is not None) for bid, each in zip(bids, turns)]]
    firsts = [[each - (bid is first) for bid, each in zip(bids, turns)] for first in bids]
    return [turns, *firsts]


def _is_complete(joint: Joint) -> bool:
    return sum(draft.count for draft in joint.drafts()) == len(joint.spots.queue)


def _worth(joint: Joint) -> float:
    """The log of the product of the parties' gains: a tenth more for one is worth a tenth less for another.

    A label's worth is its share of all labels that it outranks, so priorities count.
    """
    spots, worth = joint.spots, 0.0
    ranks = np.sort(spots.rank[spots.queue])
    for bid, draft in joint.shares():
        ends = draft.chosen.ends
        shown = [label for spot, count in zip(ends.spot, ends.count) for label in bid.groups[spot][:count]]
        worth += math.log1p(float((np.searchsorted(ranks, spots.rank[shown], "right") / len(ranks)).sum()))
    return worth
