"""What the label tool draws over the page. It is no part of the scene, so no export can print it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPen, QPixmap, QPolygonF, QRegion
from qgis.PyQt.QtWidgets import QGraphicsView, QWidget

if TYPE_CHECKING:
    from ..editing.box_drag import Outlook

OWN, YIELDING, CLASHING = QColor(0, 102, 214), QColor(235, 140, 0), QColor(215, 25, 28)
_VEIL = QColor(255, 255, 255, 190)


class Sketch(QWidget):
    """It lies on a view's viewport, and lets the mouse through."""

    def __init__(self, view: QGraphicsView) -> None:
        super().__init__(view)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._view = view
        self.edited: Sequence[QPolygonF] = ()
        self.picked: QPolygonF | None = None
        self.outlook: Outlook | None = None
        self._likeness = QPixmap()
        view.viewport().installEventFilter(self)

    def lift(self) -> None:
        """Take a picture of the picked label, to carry along."""
        if self.picked is not None:
            self._likeness = self._view.viewport().grab(self._view.mapFromScene(self.picked).boundingRect())

    def eventFilter(self, watched: Any, event: Any) -> bool:
        if event.type() in (event.Type.Resize, event.Type.Move):
            self.setGeometry(watched.geometry())
        return False

    def showEvent(self, event: Any) -> None:
        self.setGeometry(self._view.viewport().geometry())

    def paintEvent(self, event: Any) -> None:
        painter, outlook = QPainter(self), self.outlook
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._draw(painter, self.edited, QPen(OWN, 1, Qt.PenStyle.DashLine))
        if outlook is None:
            self._draw(painter, [] if self.picked is None else [self.picked], QPen(OWN, 2))
        else:
            self._draw_drag(painter, outlook)
        painter.end()

    def _draw_drag(self, painter: QPainter, outlook: Outlook) -> None:
        to_view = self._view.viewportTransform()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(_VEIL)
        painter.drawPolygon(to_view.map(self.picked))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        self._draw(painter, outlook.yielding, QPen(YIELDING, 2))
        self._draw(painter, outlook.clashing, QPen(CLASHING, 2))
        painter.setPen(QPen(CLASHING, 2))
        for marker in outlook.markers:
            painter.drawEllipse(to_view.mapRect(marker))

        box = to_view.map(outlook.own[0])
        painter.setClipRegion(QRegion(box.toPolygon()))
        painter.setOpacity(0.85)
        painter.drawPixmap(box.boundingRect().toRect(), self._likeness)
        painter.setOpacity(1.0)
        painter.setClipping(False)
        self._draw(painter, outlook.own, QPen(CLASHING if outlook.clashing or outlook.markers else OWN, 2))

    def _draw(self, painter: QPainter, lines: Sequence[QPolygonF], pen: QPen) -> None:
        painter.setPen(pen)
        for line in lines:
            painter.drawPolyline(self._view.viewportTransform().map(line))
