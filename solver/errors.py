"""The one family of errors that the solver raises."""

from __future__ import annotations


class SolverError(Exception):
    """Root of every error that the solver raises."""


class InputError(SolverError, ValueError):
    """An input cannot be used.

    ``kind`` says what is at fault ("frame", "site", "port", "label", "box" or "option"), and
    ``indices`` which ones, so that a caller can name them in its own terms.
    """

    def __init__(self, message: str, kind: str = "option", indices: tuple[int, ...] = ()) -> None:
        super().__init__(message)
        self.kind = kind
        self.indices = indices


class BoxError(InputError):
    """A given box cannot take a leader.

    ``fault`` is "inside" (only part of it is in the frame), "corner" (it faces no side), "overlap"
    (it lies on the second box in ``indices``) or "hidden" (the second stands between it and the frame).
    """

    def __init__(self, message: str, fault: str, indices: tuple[int, ...]) -> None:
        super().__init__(message, "box", indices)
        self.fault = fault


class LimitError(InputError):
    """The job is larger than the solver's stated limits."""


class CancelledError(SolverError):
    """The progress callback asked the solver to stop."""


class DrawingError(SolverError):
    """A drawing failed its last check. This is a fault in the solver, not in the input."""
