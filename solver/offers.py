"""Candidates of every kind that a scene allows, for mending a drawing that is mostly there."""

from __future__ import annotations

import numpy as np

from .candidates import ports
from .candidates.blocks import blocks_of
from .candidates.callout import callouts
from .candidates.earlier import Past
from .candidates.ground import Ground
from .candidates.margin import in_margins
from .candidates.table import Candidates, join
from .geometry.frame import Array
from .margins.attempt import Draft
from .model import Where
from .on_map import numbers, off_the_map, without_leaders
from .work import Work


class Offers:
    """For the spots and the rails of one draft."""

    def __init__(self, draft: Draft, work: Work) -> None:
        self._spots, self._rails, self._work = draft.spots, draft.rails, work
        on_map = draft.spots.scene.options.where != Where.MARGINS
        self._ground = Ground(draft.spots, work) if on_map else None

    def near_sites(self) -> Candidates:
        """Those without a leader, which are cheap enough to offer to every spot."""
        return self._ground.sift(without_leaders(self._spots, self._work)) if self._ground else join([])

    def as_before(self, past: Past) -> Candidates:
        """The places that the boxes had, and those near the sites."""
        spots, margins = self._spots, self._in_margins(past.stands(self._rails))
        if not self._ground:
            return margins
        far = np.flatnonzero((past.count > 0) & (past.side < 0))
        blocks = [past.callouts(blocks_of(spots, far, stand_in)) for stand_in in (False, True)]
        earlier = self._ground.sift(join([numbers(spots, far, False), *blocks]))
        return join([margins, self.near_sites(), earlier])

    def on_leaders(self, present: ports.Stands, wanted: Array) -> Candidates:
        """Further places for the spots that need one, or may have to make way, given the present stands."""
        spots = self._spots
        margins = self._in_margins(
            ports.around(spots, self._rails, present, wanted if self._ground else None)
        )
        if not self._ground:
            return margins
        on_map = join([callouts(spots, blocks_of(spots, wanted)), numbers(spots, wanted, True)])
        return join([margins, self._ground.sift(on_map)])

    def _in_margins(self, stands: ports.Stands) -> Candidates:
        table = in_margins(self._spots, self._rails, stands, self._work)
        return off_the_map(table) if self._ground else table
