"""Which sources of candidates a page draws on, apart from the rails of a rectangle's margins."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from ..geometry.frame import Array
from ..model import Place, Where
from ..prepare.spots import Spots
from ..prepare.subject import around_frame, around_subject
from ..search import prices
from ..work import Work
from .beside import beside_lines, beside_markers
from .blocks import Blocks, blocks_of
from .callout import callouts
from .earlier import Past
from .ground import Ground
from .inside import inside_areas
from .ring import Ring
from .table import Candidates, join, rows


class Source(ABC):
    """Candidates of one kind of page, in the portions that the search's rounds ask for."""

    costly: float
    """A spot whose first candidate costs more than this is offered the further ones."""

    def __init__(self, spots: Spots, work: Work) -> None:
        self._spots, self._work, self._ground = spots, work, Ground(spots, work)

    @abstractmethod
    def first(self, some: Array) -> Candidates:
        """The best kinds of place for some spots."""

    @abstractmethod
    def further(self, some: Array) -> Candidates:
        """For spots that the first ones serve badly."""

    @abstractmethod
    def numbers(self, some: Array) -> Candidates:
        """For those of some spots whose labels have a stand-in."""

    @abstractmethod
    def as_before(self, past: Past, some: Array) -> Candidates:
        """Among these are the places that some spots had."""

    def planned(self, table: Candidates) -> Array:
        """By choice, whether the search should start from it."""
        return np.zeros(len(table.choices.end), dtype=bool)

    def wants_margins(self) -> bool:
        """Whether the margins should take the labels that are left."""
        return self._spots.scene.options.where == Where.MAP_THEN_MARGINS


class OnTheMap(Source):
    """Names stand at their features, or else on short leaders."""

    costly = prices.CALLOUT

    def first(self, some: Array) -> Candidates:
        """Beside markers and lines, and inside areas."""
        spots = self._spots
        is_area = np.array([bool(spots.scene.labels[label].outline) for label in spots.first[some]], dtype=bool)
        is_shaped = spots.shaped[some]
        tables = [
            beside_markers(spots, blocks_of(spots, some[~is_shaped])),
            beside_lines(spots, blocks_of(spots, some[is_shaped & ~is_area])),
            inside_areas(spots, blocks_of(spots, some[is_area]), self._work),
        ]
        return self._ground.sift(join(tables))

    def further(self, some: Array) -> Candidates:
        return self._ground.sift(callouts(self._spots, blocks_of(self._spots, some)))

    def numbers(self, some: Array) -> Candidates:
        blocks = blocks_of(self._spots, some, stand_in=True)
        return self._ground.sift(join([beside_markers(self._spots, blocks), callouts(self._spots, blocks)]))

    def as_before(self, past: Past, some: Array) -> Candidates:
        spots = self._spots
        names, numbers = (blocks_of(spots, some, stand_in) for stand_in in (False, True))
        others = [beside_markers(spots, numbers), past.callouts(names), past.callouts(numbers)]
        return join([self.first(some), self._ground.sift(join(others))])


class InRing(Source):
    """Names stand around the subject, or around a shaped frame if their place is the margin."""

    costly = 4 * prices.WRAPPED

    def __init__(self, spots: Spots, place: Place, work: Work) -> None:
        super().__init__(spots, work)
        self._place = place

    @cached_property
    def _ring(self) -> Ring:
        area = (around_subject if self._place is Place.RING else around_frame)(self._spots)
        return Ring(self._spots, area, self._place, self._work)

    def wants_margins(self) -> bool:
        """Only where the frame cuts the ring: no leader gets through a whole one that is full."""
        return self._place is Place.RING and not self._ring.is_whole

    def first(self, some: Array) -> Candidates:
        """Whole names."""
        blocks = blocks_of(self._spots, some)
        return self._around(rows(blocks, np.flatnonzero(blocks.size == 0)))

    def planned(self, table: Candidates) -> Array:
        return self._ring.planned(table)

    def further(self, some: Array) -> Candidates:
        """Wrapped names too. The fewer the spots, the more lanes each gets."""
        return self._around(blocks_of(self._spots, some))

    def numbers(self, some: Array) -> Candidates:
        return self._around(blocks_of(self._spots, some, stand_in=True))

    def as_before(self, past: Past, some: Array) -> Candidates:
        both = (blocks_of(self._spots, some, stand_in) for stand_in in (False, True))
        return self._ground.sift(join([self._ring.as_before(each, past.rect[each.spot]) for each in both]))

    def _around(self, blocks: Blocks) -> Candidates:
        return self._ground.sift(self._ring.around(blocks)) if len(blocks.spot) else join([])


def sources(spots: Spots, work: Work) -> tuple[Source | None, Source | None]:
    """The source within the frame, and that of a shaped frame's margin, as far as the page has them."""
    scene, where = spots.scene, spots.scene.options.where
    margin = InRing(spots, Place.MARGIN, work) if scene.page.outline and where != Where.MAP else None
    if where == Where.MARGINS:
        return None, margin
    return InRing(spots, Place.RING, work) if where == Where.AROUND else OnTheMap(spots, work), margin
