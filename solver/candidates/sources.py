"""Which sources of candidates a page draws on, apart from the rails of a rectangle's margins."""

from __future__ import annotations

from abc import ABC, abstractmethod
from copy import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..model import Place, Where
from ..prepare.spots import Spots
from ..prepare.subject import Subject, around_frame
from ..search import prices
from ..search.improve import CROWD
from ..work import Work
from .beside import beside_lines, beside_markers
from .blocks import Blocks, blocks_of
from .callout import callouts, few_callouts
from .earlier import Past
from .ground import Ground
from .inside import inside_areas
from .ring import Ring
from .table import Candidates, join, nothing, rows

_MANY = 70
"""For more spots than this, a ring that the frame cuts is first put on trial: searching it out takes long."""
_TRIAL, _OVERRUN = 0.15, 0.75
"""The effort of that trial, and the share of the labels below which more would not bring the rest in."""


class Efforts(NamedTuple):
    """Of the rounds, as multiples of the work that the search gets in the margins alone."""

    first: float
    further: float
    margins: float
    """For what those two leave to the margins."""


class Source(ABC):
    """Candidates of one kind of page, in the portions that the search's rounds ask for."""

    costly: float
    """A spot whose first candidate costs more than this is offered the further ones."""
    efforts: Efforts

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

    def second(self, some: Array, is_served: Array) -> Candidates:
        """The further ones of a fresh page. A mask marks the spots that the first ones serve well."""
        return self.further(some)

    def every_kind(self, some: Array) -> Candidates:
        """The first and the further ones."""
        return join([self.first(some), self.further(some)])

    def planned(self, table: Candidates) -> Array:
        """By choice, whether the search should start from it."""
        return np.zeros(len(table.choices.end), dtype=bool)

    def roomier(self, left_out: Array) -> Source | None:
        """A source that looks worse, but may have room for some spots too."""
        return None

    def is_overrun(self, count: int) -> bool:
        """Whether the first candidates placed so few that the further ones are not worth a round."""
        return False

    def wants_margins(self) -> bool:
        """Whether the margins should take the labels that are left."""
        return self._spots.scene.options.where == Where.MAP_THEN_MARGINS


class OnTheMap(Source):
    """Names stand at their features, or else on short leaders."""

    costly = prices.CALLOUT

    @property
    def efforts(self) -> Efforts:  # type: ignore[override]
        """Callouts place what the first round leaves, so that may be short. A crowd is in a hurry."""
        return Efforts(0.4, 1.0, 0.8) if len(self._spots.queue) > CROWD else Efforts(0.4, 2.0, 2.0)

    def first(self, some: Array) -> Candidates:
        """Beside markers and lines, and inside areas."""
        spots = self._spots
        is_area = np.array(
            [bool(spots.scene.labels[label].outline) for label in spots.first[some]], dtype=bool
        )
        is_shaped = spots.shaped[some]
        tables = [
            beside_markers(spots, blocks_of(spots, some[~is_shaped])),
            beside_lines(spots, blocks_of(spots, some[is_shaped & ~is_area])),
            inside_areas(spots, blocks_of(spots, some[is_area]), self._work),
        ]
        return self._ground.sift(join(tables))

    def further(self, some: Array) -> Candidates:
        return self._ground.sift(callouts(self._spots, self._ground, blocks_of(self._spots, some)))

    def second(self, some: Array, is_served: Array) -> Candidates:
        spots = self._spots
        if len(spots.queue) <= CROWD or spots.shaped.any():
            return self.further(some)
        return self._ground.sift(few_callouts(spots, self._ground, blocks_of(spots, some), is_served))

    def numbers(self, some: Array) -> Candidates:
        spots, ground, blocks = self._spots, self._ground, blocks_of(self._spots, some, stand_in=True)
        if not len(blocks.spot):
            return nothing()
        return ground.sift(join([beside_markers(spots, blocks), callouts(spots, ground, blocks)]))

    def as_before(self, past: Past, some: Array) -> Candidates:
        spots = self._spots
        names, numbers = (blocks_of(spots, some, stand_in) for stand_in in (False, True))
        others = [beside_markers(spots, numbers), past.callouts(names), past.callouts(numbers)]
        return join([self.first(np.arange(len(spots))), self._ground.sift(join(others))])


class _InRing(Source):
    """Names stand around an area."""

    costly = 4 * prices.WRAPPED
    # No construction keeps a ring's leaders apart, so the search has to.
    efforts = Efforts(1.3, 2.2, 2.2)
    _ring: Ring

    def first(self, some: Array) -> Candidates:
        """Whole names."""
        blocks = blocks_of(self._spots, some)
        return self._around(rows(blocks, np.flatnonzero(blocks.size == 0)))

    def every_kind(self, some: Array) -> Candidates:
        return self.further(some)

    def planned(self, table: Candidates) -> Array:
        return self._ring.planned(table)

    def further(self, some: Array) -> Candidates:
        """Wrapped names too. The fewer the spots, the more lanes each gets."""
        return self._around(blocks_of(self._spots, some))

    def numbers(self, some: Array) -> Candidates:
        return self._around(blocks_of(self._spots, some, stand_in=True))

    def as_before(self, past: Past, some: Array) -> Candidates:
        both = (blocks_of(self._spots, some, stand_in) for stand_in in (False, True))
        tables = [self._ring.as_before(each, past.rect[each.spot]) for each in both if len(each.spot)]
        return self._ground.sift(join(tables))

    def _around(self, blocks: Blocks) -> Candidates:
        return self._ground.sift(self._ring.around(blocks)) if len(blocks.spot) else join([])


class AroundFrame(_InRing):
    """The margin of a frame that is no rectangle."""

    @cached_property
    def _ring(self) -> Ring:  # type: ignore[override]
        return Ring(self._spots, around_frame(self._spots), Place.MARGIN, self._work)

    def as_before(self, past: Past, some: Array) -> Candidates:
        """Boxes follow their sites along the frame, as on a rail, so that straight leaders stay straight."""
        for side in range(4):
            lagging, lag = past.lagging(side)
            past.follow(lagging, self._ring.glide(side, lagging, past.rect[lagging], lag))
        return super().as_before(past, some)

    def wants_margins(self) -> bool:
        return False


class AroundSubject(_InRing):
    """Rings within the frame."""

    @cached_property
    def _subject(self) -> Subject:
        return Subject(self._spots)

    @cached_property
    def _steps(self) -> Array:
        return self._subject.least_steps

    @cached_property
    def _ring(self) -> Ring:  # type: ignore[override]
        return Ring(self._spots, self._subject.area(self._steps), Place.RING, self._work)

    def as_before(self, past: Past, some: Array) -> Candidates:
        """From here on, the rings are as large as they were."""
        self._subject = Subject(self._spots, past.rect[some])
        self._resize(self._subject.steps_of(some, past.rect[some]))
        return super().as_before(past, some)

    def roomier(self, left_out: Array) -> Source | None:
        steps, larger = self._subject.more_steps(self._steps, left_out), copy(self)
        larger._resize(steps)
        return larger if (steps > self._steps).any() else None

    def wants_margins(self) -> bool:
        """Only where the frame cuts a ring: no leader gets through a whole one that is full."""
        return not self._ring.is_whole

    @property
    def efforts(self) -> Efforts:  # type: ignore[override]
        """Where the margins take the rest, more work on a ring only tangles it."""
        if self._is_on_trial():
            return _InRing.efforts._replace(first=_TRIAL)
        return _InRing.efforts._replace(first=0.6, further=0.4) if self.wants_margins() else _InRing.efforts

    def is_overrun(self, count: int) -> bool:
        return self._is_on_trial() and count < _OVERRUN * len(self._spots.queue)

    def _is_on_trial(self) -> bool:
        return len(self._spots) > _MANY and self.wants_margins()

    def _resize(self, steps: Array) -> None:
        self._steps = steps
        vars(self).pop("_ring", None)


def sources(spots: Spots, work: Work) -> tuple[Source | None, Source | None]:
    """The source within the frame, and that of a shaped frame's margin, as far as the page has them."""
    scene, where = spots.scene, spots.scene.options.where
    margin = AroundFrame(spots, work) if scene.page.outline and where != Where.MAP else None
    if not len(spots):
        return None, None
    if where == Where.MARGINS:
        return None, margin
    return AroundSubject(spots, work) if where == Where.AROUND else OnTheMap(spots, work), margin
