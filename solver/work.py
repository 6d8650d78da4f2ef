"""Counting work, so that searches stop at the same place on every run, and can be cancelled."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Optional

from .errors import CancelledError

Progress = Optional[Callable[[float], object]]
"""Called often with the share done, from 0 to 1. A true result cancels the call."""


class OutOfWork(Exception):
    """A search stopped before it knew the answer. The solver catches this itself."""


class Work:
    """An allowance of steps. A step takes roughly a tenth of a millisecond."""

    def __init__(self, progress: Progress = None, budget: float = math.inf) -> None:
        self.budget = budget
        self.spent = 0.0
        self._progress = progress
        self._parent: Work | None = None
        self._span = (0.0, 1.0)
        self._shown = 0.0

    @property
    def left(self) -> bool:
        """Whether some of the allowance remains."""
        return self.spent < self.budget and (self._parent is None or self._parent.left)

    def affords(self, steps: float) -> bool:
        """Whether so many steps are within what remains."""
        return self.spent + steps <= self.budget and (self._parent is None or self._parent.affords(steps))

    @property
    def unlimited(self) -> bool:
        """Whether the search may run to proof."""
        return self.affords(math.inf)

    def require(self, steps: float) -> None:
        """Spend steps, or raise :class:`OutOfWork` if fewer remain."""
        if not self.affords(steps):
            raise OutOfWork
        self.spend(steps)

    def part(self, budget: float = math.inf, until: float | None = None) -> Work:
        """An allowance within this one, which moves the share done up to ``until``."""
        part = Work(None, budget)
        part._parent = self
        part._span = (self._shown, self._shown if until is None else max(until, self._shown))
        return part

    def spend(self, steps: float = 1.0) -> None:
        """Count steps, and raise :class:`CancelledError` if the caller has asked to stop."""
        work: Work | None = self
        share = 0.0
        while work is not None:
            work.spent += steps
            if 0 < work.budget < math.inf:
                share = max(share, min(work.spent / work.budget, 1.0))
            work._shown = max(work._shown, share)
            share = work._span[0] + work._shown * (work._span[1] - work._span[0])
            if work._progress is not None and work._progress(share):
                raise CancelledError("The labeling was cancelled.")
            work = work._parent

    def reach(self, share: float) -> None:
        """Report that a share of the job is done."""
        self._shown = max(self._shown, share)
        self.spend(0.0)
