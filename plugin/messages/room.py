"""What the log says about the room around a layout's map."""

from __future__ import annotations

from qgis.core import QgsProcessingFeedback

from ...solver import Place
from ..parameters.settings import Settings
from ..run.result import UNWANTED, LabeledFrame
from .margins import Margins
from .translation import side_title, tr

_NEGLIGIBLE_MM = 1.0


def report_room(drawing: LabeledFrame, settings: Settings, feedback: QgsProcessingFeedback) -> None:
    """Name the sides that have little or no room for these labels, if any label needs the margins."""
    frame, used = drawing.frame, {box.side for box in drawing.placement.boxes if box.place is Place.MARGIN}
    has_losses = any(reason not in (None, *UNWANTED) for reason in drawing.reasons)
    if not (settings.in_margins and drawing.candidates and (used or has_losses)):
        return
    prefix, margins = frame.log_prefix, Margins(frame.page, settings)
    for side, room in drawing.placement.room.items():
        length = frame.page.width if side in ("top", "bottom") else frame.page.height
        if room >= length - _NEGLIGIBLE_MM or (room < _NEGLIGIBLE_MM and side in used):
            continue
        if room >= _NEGLIGIBLE_MM:
            note = tr(
                "Part of the {side} side has no room and is not used: {room:.0f} of {length:.0f} mm are free."
            )
        elif margins.is_capped(side):
            note = tr("The {side} side is not used: no label fits the {depth:.1f} mm that MAX_DEPTH leaves.")
        elif margins.depth(side):
            note = tr(
                "The {side} side is not used: no label fits the {depth:.1f} mm that the paper's edge and "
                "other items leave."
            )
        else:
            note = tr("The {side} side is not used: the paper's edge or other items leave no room there.")
        values = {"side": side_title(side), "room": room, "length": length, "depth": margins.depth(side)}
        feedback.pushInfo(prefix + note.format(**values))
