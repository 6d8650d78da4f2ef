"""What the log says about the sets of labels that a run places beside its own."""

from __future__ import annotations

from qgis.core import QgsProcessingFeedback

from .translation import tr

COUNTS = "boundary_labeling_counts"
"""The property of a run's feedback that holds, by the name of each set that it placed, how many features
were labeled and how many were not."""


def set_title(name: str) -> str:
    """How a sentence or a prefix begins that is about a set."""
    return tr("The set “{name}”").format(name=name) if name else tr("The unnamed set")


def standing_warning(name: str, reason: str) -> str:
    """For a set that cannot be placed again."""
    return tr("{set} stays as it is, and the new labels get only the room that it leaves. {reason}").format(
        set=set_title(name), reason=reason
    )


def about_set(name: str, message: str) -> str:
    """A message that says which set it means."""
    return f"{set_title(name)}: {message}"


class SetLog(QgsProcessingFeedback):
    """Passes on the warnings about another set, with its name. Its notes would only bury the run's own."""

    def __init__(self, name: str, feedback: QgsProcessingFeedback) -> None:
        super().__init__()
        self._name, self._feedback = name, feedback

    def pushInfo(self, info: str) -> None:
        pass

    def pushWarning(self, warning: str) -> None:
        self._feedback.pushWarning(about_set(self._name, warning))

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self._feedback.reportError(about_set(self._name, error), fatalError)

    def isCanceled(self) -> bool:
        return bool(self._feedback.isCanceled())

    def setProgress(self, progress: float) -> None:
        self._feedback.setProgress(progress)
