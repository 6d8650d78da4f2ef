"""Gives each print layout of a project, present or future, a watch of its own."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, TypeVar

from qgis.core import QgsPrintLayout, QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject

Watch = TypeVar("Watch", bound=QObject)


class EachLayout(Generic[Watch]):
    """A watch is a child of its layout, and is deleted with it."""

    def __init__(self, project: QgsProject, make: Callable[[QgsPrintLayout], Watch]) -> None:
        self._manager, self._make = project.layoutManager(), make
        self._watches: list[Watch] = []
        self._manager.layoutAdded.connect(self._watch_new_layouts)
        self._watch_new_layouts()

    def all(self) -> list[Watch]:
        """Those of the layouts that still exist."""
        return [watch for watch in self._watches if not sip.isdeleted(watch)]

    def of(self, layout: QgsPrintLayout) -> Watch:
        """The watch of one of the project's layouts."""
        self._watch_new_layouts()
        return next(watch for watch in self._watches if watch.parent() is layout)

    def stop(self) -> None:
        """Let go of the project."""
        if not sip.isdeleted(self._manager):
            self._manager.layoutAdded.disconnect(self._watch_new_layouts)
        for watch in self.all():
            sip.delete(watch)
        self._watches = []

    def _watch_new_layouts(self) -> None:
        watched = [watch.parent() for watch in self.all()]
        new = [self._make(each) for each in self._manager.printLayouts() if each not in watched]
        self._watches = [*self.all(), *new]
