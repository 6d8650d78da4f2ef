"""The designer's tool that drags, retypes, hides and releases labels."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from qgis.core import Qgis, QgsProcessingException
from qgis.gui import QgsLayoutView, QgsLayoutViewTool
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QPointF, QRectF, Qt, QTimer
from qgis.PyQt.QtGui import QPainterPath

from ...messages.translation import tr
from ...revising.previous import OldLabel
from ..editing.box_drag import BoxDrag
from ..editing.page_edit import PageEdit
from ..editing.shown import ShownLabel, shown_labels
from .label_menu import LabelMenu
from .sketch import Sketch
from .text_entry import TextEntry
from .watch import LabelWatch

_REACH_PIXELS = 3
"""A click this near to a box picks it, so that small labels can be caught."""


class LabelTool(QgsLayoutViewTool):
    """Each edit is one step of the layout's undo history."""

    def __init__(self, view: QgsLayoutView, watch: LabelWatch) -> None:
        super().__init__(view, tr("Edit labels"))
        self._watch, self._tell, self.sketch = watch, watch.told.emit, Sketch(view)
        self.sketch.hide()
        self._labels: list[ShownLabel] = []
        self._held: ShownLabel | None = None
        self._drag: BoxDrag | None = None
        self._grip = QPointF()
        self._entry: TextEntry | None = None
        self._menu: LabelMenu | None = None
        self._soon = QTimer(self)
        self._soon.setSingleShot(True)
        self._soon.timeout.connect(self._look)
        self.layout().undoStack().stack().indexChanged.connect(self._on_change)
        self.layout().refreshed.connect(self._on_change)
        self.layout().reportContext().changed.connect(self._on_change)
        watch.updated.connect(self._on_survey)
        self.setCursor(Qt.CursorShape.ArrowCursor)

    def activate(self) -> None:
        super().activate()
        self.sketch.show()
        self._look()

    def deactivate(self) -> None:
        self._let_go()
        self._end_entry(accept=False)
        if not sip.isdeleted(self.sketch):
            self.sketch.hide()
        super().deactivate()

    def layoutPressEvent(self, event: Any) -> None:
        was_dragging, point = self._drag is not None, event.layoutPoint()
        self._let_go()
        if event.button() not in (Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton):
            event.ignore()
            return
        self._end_entry(accept=True)
        if not self._has_labels_to_itself():
            return
        if event.button() == Qt.MouseButton.LeftButton:
            self._held, self._grip = self._pick(point), point
        elif not was_dragging:
            self._menu = LabelMenu(self._pick(point), self._labels, self._apply, self._retype, self.view())
            self._menu.popup(self.view().viewport().mapToGlobal(event.pos()))

    def layoutMoveEvent(self, event: Any) -> None:
        point = event.layoutPoint()
        if self._held is None:
            self._pick(point)
            return
        if self._drag is None and self.isClickAndDrag(self.view().mapFromScene(self._grip), event.pos()):
            with self._told_of_failure():
                self.sketch.lift()
                self._drag = BoxDrag(self._held)
                self.view().viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        if self._drag is not None:
            self.sketch.outlook = self._drag.outlook(point - self._grip, _snaps(event))
            self.sketch.update()

    def layoutReleaseEvent(self, event: Any) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            event.ignore()
            return
        if self._held is not None and self._drag is None:
            self.layoutMoveEvent(event)
        drag = self._drag
        self._let_go()
        if drag is not None:
            with self._told_of_failure():
                self._warn(drag.drop(event.layoutPoint() - self._grip, _snaps(event)))

    def layoutDoubleClickEvent(self, event: Any) -> None:
        self._let_go()
        picked = self._pick(event.layoutPoint()) if self._has_labels_to_itself() else None
        if picked is not None and event.button() == Qt.MouseButton.LeftButton:
            self._retype(picked)

    def keyPressEvent(self, event: Any) -> None:
        if event.key() == Qt.Key.Key_Escape and self._held is not None:
            self._let_go()
        else:
            event.ignore()

    def _on_change(self) -> None:
        """What was picked up or opened may be gone, or on another page."""
        if not sip.isdeleted(self.sketch) and self.sketch.isVisible():
            self._let_go()
            self._end_entry(accept=False)
            if self._menu is not None and not sip.isdeleted(self._menu):
                self._menu.close()
            self._labels = []
            self._soon.start(0)

    def _on_survey(self) -> None:
        if self._watch.is_refreshing:
            self._on_change()
        elif not sip.isdeleted(self.sketch) and self.sketch.isVisible():
            self._soon.start(0)

    def _has_labels_to_itself(self) -> bool:
        """A refresh would undo an edit that was made while it ran, and numbers the rows anew."""
        self._watch.make_way()
        if self._watch.is_refreshing:
            self._tell(
                tr("The labels are being refreshed. Wait for that to end."), Qgis.MessageLevel.Info, ()
            )
        self._look()
        return not self._watch.is_refreshing

    def _look(self) -> None:
        self._labels = list(shown_labels(self.layout()))
        self.sketch.edited = [label.outline for label in self._labels if label.is_edited]
        self.sketch.update()

    def _pick(self, point: QPointF) -> ShownLabel | None:
        """The label under a point, or else one within reach. It is outlined."""
        reach, around = QPointF(1, 1) * _REACH_PIXELS / self.view().transform().m11(), QPainterPath()
        around.addRect(QRectF(point - reach, point + reach))
        near = [each for each in self._labels if each.outline.intersects(around.toFillPolygon())]
        near.sort(
            key=lambda each: (each.outline.containsPoint(point, Qt.FillRule.OddEvenFill), each.is_edited)
        )
        outline = near[-1].outline if near else None
        if outline is not self.sketch.picked:
            self.sketch.picked = outline
            self.sketch.update()
        self.view().viewport().setCursor(
            Qt.CursorShape.OpenHandCursor if near else Qt.CursorShape.ArrowCursor
        )
        return near[-1] if near else None

    def _let_go(self) -> None:
        self._held = self._drag = None
        if not sip.isdeleted(self.sketch):
            self.sketch.outlook = self.sketch.picked = None
            self.sketch.update()

    def _retype(self, label: ShownLabel) -> None:
        def apply(text: str) -> None:
            self._apply([label], lambda old: old.retyped(text), tr("Retype Label"))

        over = self.view().mapFromScene(label.outline).boundingRect()
        self._entry = TextEntry(label.text, over.translated(self.sketch.pos()), self.view())
        self._entry.accepted.connect(apply)

    def _end_entry(self, accept: bool) -> None:
        entry, self._entry = self._entry, None
        if entry is not None and not sip.isdeleted(entry):
            entry.end(accept)

    def _apply(
        self, labels: Sequence[ShownLabel], change: Callable[[OldLabel], OldLabel], title: str
    ) -> None:
        sources, history = defaultdict(set), self.layout().undoStack()
        for label in labels:
            sources[label.label_set].add(label.source_id)
        with self._told_of_failure(), _as_one_step(history, title, len(sources) > 1):
            for label_set, own in sources.items():
                # The edit of one set writes the rows of the map's others anew.
                shown = (each for each in shown_labels(self.layout()) if each.label_set == label_set)
                rows = {each.row for each in shown if each.source_id in own}
                self._warn(PageEdit(label_set, rows, change).finish(title))

    def _warn(self, warnings: Sequence[str]) -> None:
        if warnings:
            self._tell(warnings[0], Qgis.MessageLevel.Warning, warnings if len(warnings) > 1 else ())

    @contextmanager
    def _told_of_failure(self) -> Iterator[None]:
        try:
            yield
        except QgsProcessingException as error:
            self._let_go()
            self._tell(str(error), Qgis.MessageLevel.Critical, ())


def _snaps(event: Any) -> bool:
    """Ctrl switches snapping off, as for QGIS's own items."""
    return not event.modifiers() & Qt.KeyboardModifier.ControlModifier


@contextmanager
def _as_one_step(history: Any, title: str, has_several: bool) -> Iterator[None]:
    if has_several:
        history.beginMacro(title)
    try:
        yield
    finally:
        if has_several:
            history.endMacro()
