"""Label positions that the user drew."""

from __future__ import annotations

import math
from collections.abc import Sequence

from qgis.core import QgsProcessingException, QgsProcessingFeedback

from ...solver import BoxError, Label, Options, Page, Placement, connect_boxes
from ..messages.translation import listing, named_feature, tr
from ..reading.markers import Disc
from ..reading.slots import Slot
from ..support.progress import Progress
from ..text.typesetter import Block
from .result import LabeledFrame

_SLACK_MM = 0.01


class SlotPlacer:
    """Connects sites to given boxes."""

    def __init__(self, slots: Sequence[Slot], sliding: bool) -> None:
        self._slots, self._sliding = slots, sliding
        self._shortest = min(
            (min(x1 - x0, y1 - y0) for x0, y0, x1, y1 in (s.rect for s in slots)), default=None
        )

    def pitch(self, least_box: Block, page: Page, options: Options) -> float:
        return 2 * (page.width + page.height) / max(len(self._slots), 1)

    def narrowest(self, page: Page, options: Options) -> float | None:
        return self._shortest

    def place(
        self, labels: list[Label], page: Page, options: Options, markers: list[Disc], progress: Progress
    ) -> Placement:
        rects = [slot.rect for slot in self._slots]
        try:
            return connect_boxes(
                labels, page, rects, options, sliding=self._sliding, markers=markers, progress=progress
            )
        except BoxError as error:
            raise QgsProcessingException(self._explain(error)) from error

    def report(self, drawing: LabeledFrame, feedback: QgsProcessingFeedback) -> None:
        """Log the boxes that stay empty, and warn of those that their text overflows."""
        ids: dict[int | None, int] = {index: slot.id for index, slot in enumerate(self._slots)}
        small = []
        for box, block in zip(drawing.placement.boxes, drawing.blocks):
            width, height = (math.dist(box.corners[1], box.corners[other]) for other in (0, 2))
            if block.width > width + _SLACK_MM or block.height > height + _SLACK_MM:
                candidate = drawing.candidates[box.label]
                small.append(
                    tr("box {id}, where feature {feature} needs {width:.1f} × {height:.1f} mm").format(
                        id=ids[box.slot],
                        feature=named_feature(candidate.feature.id(), candidate.text),
                        width=block.width,
                        height=block.height,
                    )
                )
        if small:
            feedback.pushWarning(
                tr(
                    "Some boxes are too small for their text. Enlarge them, or use a smaller font: {boxes}."
                ).format(boxes=listing(small))
            )
        covering = drawing.placement.on_markers
        if covering:
            feedback.pushWarning(
                tr(
                    "These boxes would cover a marker, and stay empty. Move them to free space: {ids}."
                ).format(ids=listing([ids[index] for index in covering]))
            )
        used = {*covering, *(box.slot for box in drawing.placement.boxes)}
        unused = [slot_id for index, slot_id in ids.items() if index not in used]
        if unused:
            feedback.pushInfo(tr("These boxes stay empty: {ids}.").format(ids=listing(unused)))

    def _explain(self, error: BoxError) -> str:
        messages = {
            "inside": tr(
                "Box {first} lies inside the frame only in part. Move it wholly in, or into the margin."
            ),
            "corner": tr("Box {first} lies at a corner, and faces no side of the frame. Move it beside one."),
            "overlap": tr("Box {first} overlaps box {second}. Move them apart."),
            "hidden": tr(
                "Box {first} stands behind box {second}, where no leader reaches it. Move one of them."
            ),
        }
        ids = [self._slots[index].id for index in error.indices]
        return messages[error.fault].format(first=ids[0], second=ids[-1])
