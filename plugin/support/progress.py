"""Progress and cancelling."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from qgis.core import QgsProcessingFeedback

SUMMARY = "boundary_labeling_summary"
"""The property of a run's feedback that holds the log's last lines."""
_Item = TypeVar("_Item")


class RunCancelledError(Exception):
    """The user pressed Cancel."""


@dataclass(frozen=True)
class Progress:
    """A stretch of the progress bar."""

    feedback: QgsProcessingFeedback
    start: float = 0.0
    end: float = 100.0

    def part(self, start: float, end: float) -> Progress:
        """The stretch between two fractions of this one."""
        return Progress(self.feedback, self._percent(start), self._percent(end))

    def check(self) -> None:
        """Stop the run if it was cancelled."""
        if self.feedback.isCanceled():
            raise RunCancelledError

    def watch(self, items: Iterable[_Item]) -> Iterator[_Item]:
        """The items, with a look for Cancel before each."""
        for item in items:
            self.check()
            yield item

    def reach(self, fraction: float) -> None:
        """Move the bar, and stop the run if it was cancelled."""
        self(fraction)
        self.check()

    def __call__(self, fraction: float) -> bool:
        """Move the bar, and say whether to stop: the solver's kind of callback."""
        self.feedback.setProgress(self._percent(fraction))
        return self.feedback.isCanceled()

    def _percent(self, fraction: float) -> float:
        return self.start + (self.end - self.start) * min(max(fraction, 0.0), 1.0)
