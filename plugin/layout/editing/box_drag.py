"""One label that is being dragged across the scene."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from qgis.core import QgsProcessingException
from qgis.PyQt.QtCore import QPointF, QRectF
from qgis.PyQt.QtGui import QPolygonF

from ....solver import Drag, Earlier, Point
from ...messages.translation import tr
from ...revising.previous import OldLabel
from ..read.item_space import ItemSpace, mm_per_unit
from ..read.room import page_of
from .page_edit import PageEdit
from .shown import ShownLabel

_EDGE_MM = 1.0
"""A box stays this far within the page, where the overlay still prints it."""
_SNAP_MM = 0.8
"""A box that is dragged less than this across its row or column stays in it."""
_RING_MM = 0.6
"""Around a marker that is in the way."""


@dataclass(frozen=True)
class Outlook:
    """What letting go would come to, in the scene. Boxes are closed polylines."""

    own: list[QPolygonF] = field(default_factory=list)
    """The box, then its leader."""
    yielding: list[QPolygonF] = field(default_factory=list)
    """The boxes and leaders that will make way."""
    clashing: list[QPolygonF] = field(default_factory=list)
    """Those that are fixed, and will not."""
    markers: list[QRectF] = field(default_factory=list)
    """Around those that it covers or crosses."""


class BoxDrag:
    """Offsets are in the scene, from where the box was picked up."""

    def __init__(self, shown: ShownLabel) -> None:
        self._edit = PageEdit(shown.label_set, [shown.row], OldLabel.fixed)
        problem, main = self._edit.problem, shown.label_set.main
        edits, ids = problem.revision.edits, [each.feature.id() for each in problem.candidates]
        found = [
            index for index, number in enumerate(ids) if number in edits and edits[number].row == shown.row
        ]
        if not found:
            raise QgsProcessingException(
                tr("The feature of “{text}” is no longer on the map. Refresh the labels.").format(
                    text=shown.text
                )
            )
        self._id = ids[found[0]]
        self._labels = [label for each in self._edit.problems for label in each.started()[0]]
        self._site, self._space = self._labels[found[0]].site, ItemSpace(main)
        self._bounds, self._unit = shown.outline.boundingRect(), 1 / mm_per_unit(main.layout())
        edge = _EDGE_MM * self._unit
        self._paper = page_of(main).adjusted(edge, edge, -edge, -edge)
        self._old = edits[self._id]
        page, options = problem.frame.page, problem.settings.options()
        self._drag = Drag(found[0], self._labels, page, options, markers=problem.discs)

    def outlook(self, offset: QPointF, snaps: bool) -> Outlook:
        """For the box in that place."""
        corners = self._moved(offset, snaps).record.box.corners()
        dragged = self._drag.at(corners)
        return Outlook(
            self._ink(Earlier(corners, dragged.leader)),
            [line for other in dragged.yielding for line in self._ink(self._labels[other].earlier)],
            [line for other in dragged.fixed for line in self._ink(self._labels[other].earlier)],
            [self._ring(*marker) for marker in dragged.markers],
        )

    def drop(self, offset: QPointF, snaps: bool) -> list[str]:
        """Fix the box there. Gives the warnings."""
        self._edit.move(self._id, self._moved(offset, snaps))
        return self._edit.finish(tr("Move Label"))

    def _moved(self, offset: QPointF, snaps: bool) -> OldLabel:
        """On today's paper, so that the box lands under the mouse even if the map has changed since."""
        x, y = (
            0.0 if snaps and abs(way) < _SNAP_MM * self._unit else way for way in (offset.x(), offset.y())
        )
        bounds, paper = self._bounds, self._paper
        x = min(max(x, paper.left() - bounds.left()), paper.right() - bounds.right())
        y = min(max(y, paper.top() - bounds.top()), paper.bottom() - bounds.bottom())
        centre, frame = (
            self._space.scene_to_paper.map(bounds.center() + QPointF(x, y)),
            self._edit.problem.frame,
        )
        size = frame.page.width, frame.page.height
        record = replace(self._old.record, transform=frame.transform, frame_size=size, site=self._site)
        return replace(self._old, record=record.at((centre.x(), centre.y()), frame.page.outline))

    def _ink(self, earlier: Earlier | None) -> list[QPolygonF]:
        lines = [[*earlier.corners, earlier.corners[0]], earlier.leader] if earlier else []
        return [self._in_scene(line) for line in lines if line]

    def _in_scene(self, points: Sequence[Point]) -> QPolygonF:
        return self._space.paper_to_scene.map(QPolygonF([QPointF(*point) for point in points]))

    def _ring(self, x: float, y: float, radius: float) -> QRectF:
        reach = QPointF(1, 1) * (radius + _RING_MM) * self._unit
        centre = self._space.paper_to_scene.map(QPointF(x, y))
        return QRectF(centre - reach, centre + reach)
