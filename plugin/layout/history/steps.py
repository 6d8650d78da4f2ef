"""A change to a set of labels as one step of its layout's undo history."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from qgis.core import Qgis, QgsMessageLog, QgsProcessingException
from qgis.PyQt import sip

from ...messages.translation import tr
from ...support.versions import QUndoCommand
from ..overlay.label_set import LabelSet
from .snapshot import Snapshot

UNRECORDED = "boundary_labeling_unrecorded"
"""A property of the feedback of a run that adds no step. Undoing an automatic one would start it anew."""

_steps: list[_Step] = []
"""The history owns only Qt's half of a step. Without Python's, it would do nothing."""


def add_step(changes: Sequence[tuple[LabelSet, Snapshot]], title: str, with_styles: bool = True) -> None:
    """Let one Undo take back what has happened to some sets of a layout since their snapshots."""
    steps = [_Step(label_set, before, title, with_styles) for label_set, before in changes]
    history = changes[0][0].main.layout().undoStack()
    history.beginMacro(title)
    for step in steps:
        history.push(step)
    history.endMacro()
    _steps[:] = [each for each in (*_steps, *steps) if not sip.isdeleted(each)]


@contextmanager
def undoable(label_set: LabelSet, title: str) -> Iterator[None]:
    """Let Undo take back what the block does to the set."""
    before = Snapshot.of(label_set)
    yield
    add_step([(label_set, before)], title)


class _Step(QUndoCommand):
    """Undo and Redo both swap the present for a snapshot, so Redo also brings back edits made in between."""

    def __init__(self, label_set: LabelSet, before: Snapshot, title: str, with_styles: bool) -> None:
        super().__init__(title)
        # Undoing the map's deletion makes a new item with the same UUID.
        self._layout, self._map, self._name = label_set.main.layout(), label_set.main.uuid(), label_set.name
        self._other, self._with_styles, self._is_done = before, with_styles, True

    def undo(self) -> None:
        self._swap()

    def redo(self) -> None:
        # Qt calls this also when the step is added.
        if not self._is_done:
            self._swap()

    def _swap(self) -> None:
        self._is_done, main = not self._is_done, self._layout.itemByUuid(self._map)
        if main is None:
            return
        label_set = LabelSet(main, self._name)
        present = Snapshot.of(label_set)
        try:
            self._other.restore(label_set, self._with_styles)
        except QgsProcessingException as error:
            QgsMessageLog.logMessage(str(error), tr("Boundary Labeling"), Qgis.MessageLevel.Critical)
        self._other = present
