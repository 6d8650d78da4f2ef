"""What the log says about the sets of labels that a run places beside its own."""

from __future__ import annotations

from qgis.core import QgsProcessingFeedback

from .translation import tr


def set_title(name: str) -> str:
    """How a sentence or a prefix begins that is about a set."""
    return tr("The set “{name}”").format(name=name) if name else tr("The unnamed set")


def standing_warning(name: str, reason: str) -> str:
    """For a set that cannot be placed again."""
    return tr("{set} stays as it is, and the new labels get only the room that it leaves. {reason}").format(
        set=set_title(name), reason=reason
    )


class SetLog(QgsProcessingFeedback):
    """Passes on the warnings about another set, with its name. Its notes would only bury the run's own."""

    def __init__(self, name: str, feedback: QgsProcessingFeedback) -> None:
        super().__init__()
        self._title, self._feedback = set_title(name), feedback

    def pushInfo(self, info: str) -> None:
        pass

    def pushWarning(self, warning: str) -> None:
        self._feedback.pushWarning(f"{self._title}: {warning}")

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self._feedback.reportError(f"{self._title}: {error}", fatalError)

    def isCanceled(self) -> bool:
        return bool(self._feedback.isCanceled())

    def setProgress(self, progress: float) -> None:
        self._feedback.setProgress(progress)
