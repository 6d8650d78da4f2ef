"""Places the parties of one frame, around the boxes that the user fixed in any of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..finish.close_calls import close_calls
from ..finish.verify import verify
from ..margins.attempt import Draft
from ..model import Box, Placement, Route
from ..place import Run
from ..prepare.scene import Scene
from ..revising.fixed import with_fixed
from ..revising.holding import revised
from ..revising.strain import strained
from ..work import Work
from .joint import Bid
from .parties import Party
from .results import numbering, renumbered
from .sharing import openings, shared
from .slanted import parted_sides


class SharedPage:
    """The whole scene and its parties."""

    def __init__(self, whole: Scene, parties: Sequence[Party], work: Work) -> None:
        rules = [replace(whole, page=each.scene.page, options=each.scene.options) for each in parties]
        ruled = {label: own for party, own in zip(parties, rules) for label in party.labels.tolist()}
        self._whole, self._fixed_boxes, self._fixed_routes = with_fixed(whole, work, ruled.__getitem__)
        self._parties = parties

    def place(self, hold: bool, work: Work) -> list[Placement]:
        """For each party, with the whole scene's indices. ``hold`` starts from the earlier places."""
        runs, drafts = self._drafts(hold, work.part(until=0.95))
        placements = [
            _in_whole(run.finish(draft, work, self._whole.markers[party.labels]), party)
            for run, draft, party in zip(runs, drafts, self._parties)
        ]
        if len(placements) == 1:
            return placements
        whole, fixed = self._whole, set(self._whole.fixed)
        boxes: list[Box] = [box for each in placements for box in each.boxes]
        routes: list[Route] = [route for each in placements for route in each.leaders]
        loose_boxes = [box for box in boxes if box.label not in fixed]
        # Each ring was checked against its own subject, and may lie on another's.
        without_subject = replace(whole, page=replace(whole.page, subject=()))
        verify(loose_boxes, [route for route in routes if route.label not in fixed], without_subject, work)
        calls, broken = tuple(close_calls(boxes, routes, whole, work)), strained(boxes, routes, whole, work)
        return [replace(each, close_call_places=calls, strained=broken) for each in placements]

    def _drafts(self, hold: bool, work: Work) -> tuple[list[Run], list[Draft]]:
        runs = self._runs([party.scene for party in self._parties])
        if len(runs) == 1:
            (run,) = runs
            return runs, [revised(run.spots, run.plans, run.afresh, work) if hold else run.afresh(work)]
        opened = openings(runs, hold, work.part(until=0.3))
        if scenes := parted_sides([run.scene for run in runs], [draft for draft, _ in opened]):
            runs = self._runs(scenes)
            opened = openings(runs, hold, work.part(until=0.5))
        bids = [Bid(party.labels, *each, self._whole, work) for party, each in zip(self._parties, opened)]
        drafts = shared(self._whole, bids, work.part(until=1.0))
        return self._drafts(False, work) if drafts is None else (runs, drafts)

    def _runs(self, scenes: Sequence[Scene]) -> list[Run]:
        whole, runs = self._whole, []
        for party, scene in zip(self._parties, scenes):
            boxes, routes = renumbered(self._fixed_boxes, self._fixed_routes, numbering(party.labels))
            fixed = [box.label for box in boxes]
            scene = replace(scene, fixed=fixed, fixed_boxes=whole.fixed_boxes, fixed_legs=whole.fixed_legs)
            runs.append(Run(scene, boxes, routes))
        return runs


def _in_whole(placement: Placement, party: Party) -> Placement:
    new = dict(enumerate(party.labels.tolist()))
    boxes, routes = renumbered(placement.boxes, placement.leaders, new)
    return replace(
        placement,
        boxes=tuple(boxes),
        leaders=tuple(routes),
        dropped={new[label]: reason for label, reason in placement.dropped.items()},
    )
