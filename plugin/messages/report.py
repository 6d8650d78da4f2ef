"""The log: what was made, and how good it is."""

from __future__ import annotations

import math

from qgis.core import QgsProcessingFeedback

from ...solver import Place, TextAngle
from ..parameters.settings import SIDES, Settings
from ..reading.markers import MAX_MARKERS
from ..run.result import UNWANTED, LabeledFrame
from .places import places_note, stand_ins_note
from .summary import count_note
from .translation import side_title, tr
from .warnings import drawing_warnings

_SAME_LENGTH = 0.005
"""Leaders within this share of their bound are as short as a reader can tell."""


def report_drawing(
    drawing: LabeledFrame, settings: Settings, boxes_given: bool, feedback: QgsProcessingFeedback
) -> None:
    """Log one frame's result."""
    prefix = drawing.frame.log_prefix
    # The summary counts the labels of the whole run.
    notes = [count_note([drawing]) if prefix else "", _scale(drawing)]
    if settings.on_map:
        notes += [places_note(drawing), stand_ins_note(drawing)]
    if any(box.place is Place.MARGIN for box in drawing.placement.boxes):
        notes += [_margins(drawing), _angle(drawing, settings, boxes_given)]
    if drawing.placement.boxes:
        # The solver's bounds hold for a rectangle's margins alone.
        notes.append(
            _completeness(drawing)
            if settings.on_map or drawing.frame.page.outline
            else _quality(drawing, boxes_given)
        )
    if drawing.placement.leaders:
        notes.append(_close_calls(drawing, settings))
    for note in filter(None, notes):
        feedback.pushInfo(prefix + note)
    for warning in drawing_warnings(drawing, settings, boxes_given):
        feedback.pushWarning(prefix + warning)


def _scale(drawing: LabeledFrame) -> str:
    frame, scale = drawing.frame, drawing.frame.print_scale()
    note = tr(
        "Print at a scale of 1:{scale}, where the frame measures {width:.1f} × {height:.1f} mm."
    ).format(
        scale=f"{scale:.0f}" if scale >= 1000 else f"{scale:.4g}",
        width=frame.page.width,
        height=frame.page.height,
    )
    if not frame.crs.isValid():
        return note
    return f"{note} " + tr("The labels fit a map in {crs}.").format(crs=frame.crs.userFriendlyIdentifier())


def _margins(drawing: LabeledFrame) -> str:
    depths = {side: math.ceil(drawing.placement.margins.get(side, 0.0) * 10) / 10 for side in SIDES}
    page = drawing.frame.page
    return tr("Margins needed: {margins}. Frame and labels take {width:.1f} × {height:.1f} mm.").format(
        margins=", ".join(f"{side_title(side)} {depth:.1f} mm" for side, depth in depths.items()),
        width=page.width + depths["left"] + depths["right"],
        height=page.height + depths["top"] + depths["bottom"],
    )


def _angle(drawing: LabeledFrame, settings: Settings, boxes_given: bool) -> str:
    is_turned = any(box.angle for box in drawing.placement.boxes)
    if boxes_given or settings.text_angle != TextAngle.AUTOMATIC or not is_turned:
        return ""
    return tr("The text at top and bottom is turned, which gives more labels or shorter leaders.")


def _completeness(drawing: LabeledFrame) -> str:
    is_complete = all(reason is None or reason in UNWANTED for reason in drawing.reasons)
    return tr("Every feature with text has its label.") if is_complete else ""


def _quality(drawing: LabeledFrame, boxes_given: bool) -> str:
    placement = drawing.placement
    labeled = len(placement.boxes)
    if complete := _completeness(drawing):
        count = complete
    elif labeled >= placement.count_bound and boxes_given:
        count = tr("No more of these boxes can be filled without a crossing.")
    elif labeled >= placement.count_bound:
        count = tr("No arrangement in these margins holds more labels.")
    else:
        count = tr("At best, {count} more labels could fit these margins.").format(
            count=placement.count_bound - labeled
        )
    straight = sum(len(route.points) == 2 for route in placement.leaders)
    bends = tr("{straight} of {total} leaders have no bend.").format(
        straight=straight, total=len(placement.leaders)
    )
    if placement.length <= placement.length_bound * (1 + _SAME_LENGTH) + 1e-9:
        length = tr("The leaders are as short as they can be, to within half a percent.")
    else:
        length = tr("The best possible leaders for these points would be at most {percent}% shorter.").format(
            percent=math.ceil(100 * (1 - placement.length_bound / placement.length))
        )
    return f"{count} {bends} {length}"


def _close_calls(drawing: LabeledFrame, settings: Settings) -> str:
    note = tr(
        "Close calls, where a leader passes within {clearance:g} mm of another leader or point: {count}."
    ).format(clearance=settings.clearance, count=drawing.placement.close_calls)
    if drawing.placement.close_calls:
        note += " " + tr("The output “Close calls” [CLOSE_CALL_POINTS] shows them on the map.")
    if len(drawing.reasons) > MAX_MARKERS:
        return f"{note} " + tr("With so many points, only those considered for a label are counted.")
    return note
