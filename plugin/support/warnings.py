"""The feedback of a run that has no log window."""

from __future__ import annotations

from qgis.core import QgsProcessingFeedback


class Warnings(QgsProcessingFeedback):
    """Keeps what a run complains of."""

    def __init__(self) -> None:
        super().__init__()
        self.said: list[str] = []

    def pushWarning(self, warning: str) -> None:
        self.said.append(warning)

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self.said.append(error)
