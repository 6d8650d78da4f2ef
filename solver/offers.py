"""Candidates of every kind that a scene allows, for mending a drawing that is mostly there."""

from __future__ import annotations

import numpy as np

from .candidates import ports
from .candidates.earlier import Past
from .candidates.margin import in_margins
from .candidates.sources import sources
from .candidates.table import Candidates, join, nothing
from .geometry.frame import Array
from .margins.attempt import Draft
from .on_map import off_the_map
from .work import Work


class Offers:
    """For the spots and the rails of one draft."""

    def __init__(self, draft: Draft, work: Work) -> None:
        self._spots, self._rails, self._work = draft.spots, draft.rails, work
        inside, self._outline = sources(draft.spots, work)
        self._inside = draft.inside or inside

    def near_sites(self) -> Candidates:
        """The best kinds within the frame, which are cheap enough to offer to every spot."""
        return self._inside.first(np.arange(len(self._spots))) if self._inside else nothing()

    def as_before(self, past: Past) -> Candidates:
        """The places that the boxes had, and those without a leader."""
        some = np.flatnonzero((past.count > 0) & (past.side < 0))
        margins = (
            self._outline.as_before(past, some) if self._outline else self._on_rails(past.stands(self._rails))
        )
        if not self._inside:
            return margins
        if self._outline:
            # A ring would grow to reach the boxes outside the frame.
            is_in_margin = self._spots.scene.is_in_margin
            some = some[[not is_in_margin((rect[:2] + rect[2:]) / 2) for rect in past.rect[some]]]
        return join([off_the_map(margins), self._inside.as_before(past, some)])

    def on_leaders(self, present: ports.Stands, wanted: Array, settled: Array = False) -> Candidates:
        """Further places for the spots that need one, or may have to make way, given the present stands.

        With margins alone, every spot may have to make way, but those that are ``settled`` get few places.
        """
        if self._outline:
            margins = self._outline.further(wanted)
        elif self._inside:
            margins = self._on_rails(ports.around(self._spots, self._rails, present, wanted))
        else:
            margins = self._on_rails(ports.around(self._spots, self._rails, present, settled=settled))
        if not self._inside:
            return margins
        return join([off_the_map(margins), self._inside.further(wanted), self._inside.numbers(wanted)])

    def _on_rails(self, stands: ports.Stands) -> Candidates:
        return in_margins(self._spots, self._rails, stands, self._work) if self._rails else nothing()
