"""The log: what was made, how good it is, and what was left out."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping

from qgis.core import QgsProcessingFeedback

from ..solver.placement.model import LeaderStyle, Reason, TextAngle
from .i18n import listing, side_title, tr
from .outcome import NO_TEXT, Drawing
from .pipeline import MAX_MARKERS
from .settings import SIDES, Settings
from .text.fonts import Ruler

_SAME_LENGTH = 0.005
"""Leaders within this share of their bound are as short as a reader can tell."""


def report_drawing(
    drawing: Drawing, settings: Settings, boxes_given: bool, feedback: QgsProcessingFeedback
) -> None:
    """Log one frame's result."""
    prefix = f"{drawing.frame.title}: " if drawing.frame.title else ""
    notes = [_count(drawing), _scale(drawing)]
    if drawing.placement.boxes:
        notes += [_margins(drawing), _angle(drawing, settings, boxes_given), _quality(drawing)]
        notes.append(_close_calls(drawing, settings))
    for note in filter(None, notes):
        feedback.pushInfo(prefix + note)
    warnings = [
        _dropped(drawing, settings, boxes_given),
        _pins(drawing),
        _glyphs(drawing, settings),
        _misread(drawing),
    ]
    for warning in filter(None, [*_missing(drawing), *warnings]):
        feedback.pushWarning(prefix + warning)


def report_unusable(values: Mapping[str, Mapping[int, str]], feedback: QgsProcessingFeedback) -> None:
    """Warn once for each expression of the values that had to be ignored."""
    messages = {
        "PRIORITY": tr("PRIORITY is not a number for these features, so they come last: {features}."),
        "PIN_SIDE": tr(
            "PIN_SIDE is not top, right, bottom or left, so these features are not pinned: {features}."
        ),
        "FONT_SIZE_EXPRESSION": tr(
            "These features have no usable text size, and get the default: {features}."
        ),
        "TEXT_COLOR_EXPRESSION": tr("These features have no usable colour, and get the default: {features}."),
    }
    for name, by_feature in values.items():
        features = [named_feature(feature_id, value) for feature_id, value in by_feature.items()]
        feedback.pushWarning(messages[name].format(features=listing(features)))


def named_feature(feature_id: int, text: str) -> str:
    """A feature's id, with enough of a text to know it by."""
    line = " ".join(text.split())
    return f"{feature_id} (“{line if len(line) <= 40 else line[:39] + '…'}”)"


def _count(drawing: Drawing) -> str:
    note = tr("Labeled {labeled} of the {total} features in the frame.").format(
        labeled=len(drawing.placement.boxes), total=len(drawing.reasons)
    )
    blank = drawing.reasons.count(NO_TEXT)
    return f"{note} " + tr("Without text: {count}.").format(count=blank) if blank else note


def _scale(drawing: Drawing) -> str:
    frame, scale = drawing.frame, drawing.frame.print_scale()
    return tr(
        "Print at a scale of 1:{scale}, where the frame measures {width:.1f} × {height:.1f} mm."
    ).format(
        scale=f"{scale:.0f}" if scale >= 1000 else f"{scale:.4g}",
        width=frame.page.width,
        height=frame.page.height,
    )


def _margins(drawing: Drawing) -> str:
    depths = {side: math.ceil(drawing.placement.margins.get(side, 0.0) * 10) / 10 for side in SIDES}
    page = drawing.frame.page
    return tr("Margins needed: {margins}. Frame and labels take {width:.1f} × {height:.1f} mm.").format(
        margins=", ".join(f"{side_title(side)} {depth:.1f} mm" for side, depth in depths.items()),
        width=page.width + depths["left"] + depths["right"],
        height=page.height + depths["top"] + depths["bottom"],
    )


def _angle(drawing: Drawing, settings: Settings, boxes_given: bool) -> str:
    is_turned = any(box.angle for box in drawing.placement.boxes)
    if boxes_given or settings.text_angle != TextAngle.AUTOMATIC or not is_turned:
        return ""
    return tr("The text at top and bottom is turned, which gives more labels or shorter leaders.")


def _quality(drawing: Drawing) -> str:
    placement = drawing.placement
    labeled = len(placement.boxes)
    with_text = len(drawing.reasons) - drawing.reasons.count(NO_TEXT)
    if labeled == with_text:
        count = tr("Every feature with text has its label.")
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


def _close_calls(drawing: Drawing, settings: Settings) -> str:
    note = tr(
        "Close calls, where a leader passes within {clearance:g} mm of another leader or point: {count}."
    ).format(clearance=settings.clearance, count=drawing.placement.close_calls)
    if len(drawing.reasons) > MAX_MARKERS:
        return f"{note} " + tr("With so many points, only those considered for a label are counted.")
    return note


def _missing(drawing: Drawing) -> list[str]:
    sites, warnings = drawing.sites, []
    if not len(sites.ids):
        warnings.append(
            tr("No features lie in the frame, so there are no labels. Check the extent and the layer's CRS.")
        )
    elif drawing.reasons.count(NO_TEXT) == len(sites.ids):
        warnings.append(tr("No feature in the frame has any text. Check the label expression."))
    if sites.unprojectable:
        warnings.append(
            tr("These features cannot be projected to the map's CRS, and are left out: {ids}.").format(
                ids=listing(sites.unprojectable)
            )
        )
    if sites.beyond_antimeridian:
        warnings.append(
            tr(
                "These features lie across the antimeridian, where a map in degrees does not draw them, and "
                "are left out: {ids}. Choose a map CRS centred on the Pacific, such as EPSG:3832."
            ).format(ids=listing(sites.beyond_antimeridian))
        )
    return warnings


def _dropped(drawing: Drawing, settings: Settings, boxes_given: bool) -> str:
    counts = Counter(reason for reason in drawing.reasons if reason not in (None, NO_TEXT))
    if not counts:
        return ""
    titles = {
        Reason.NO_ROOM: tr("no room"),
        Reason.BLOCKED: tr("blocked by other leaders"),
        Reason.TOO_LARGE: tr("too large for any margin"),
        Reason.PINNED: tr("no place on the pinned side"),
        Reason.COVERED: tr("covered by a layout item"),
    }
    reasons = {Reason(value) for value in counts}
    remedies = _box_remedies(reasons) if boxes_given else _remedies(reasons, settings)
    if not settings.priority and reasons & {Reason.NO_ROOM, Reason.BLOCKED}:
        remedies.append(tr("set a priority to choose which features stay"))
    return tr("{count} of {total} features got no label ({reasons}). To make room: {remedies}.").format(
        count=sum(counts.values()),
        total=len(drawing.reasons),
        reasons=", ".join(f"{title}: {counts[key.value]}" for key, title in titles.items() if key in reasons),
        remedies="; ".join(remedies),
    )


def _remedies(reasons: set[Reason], settings: Settings) -> list[str]:
    crowded = bool(reasons & {Reason.NO_ROOM, Reason.BLOCKED, Reason.PINNED})
    ends_used = "top" in settings.sides or "bottom" in settings.sides
    options = [
        (crowded and len(settings.sides) < len(SIDES), tr("allow more sides")),
        (
            crowded and ends_used and settings.text_angle in (TextAngle.HORIZONTAL, TextAngle.SLANTED),
            tr("set the text at top and bottom upright"),
        ),
        (Reason.BLOCKED in reasons and _bends_on_map(settings), tr("use straight or two-bend leaders")),
        (crowded or Reason.TOO_LARGE in reasons, tr("use a smaller font")),
        (crowded, tr("print the frame larger")),
        (Reason.TOO_LARGE in reasons, tr("allow deeper margins, or use a numbered key")),
        (Reason.PINNED in reasons, tr("pin fewer features")),
        (Reason.COVERED in reasons, tr("move the items that lie on the map")),
    ]
    return [text for applies, text in options if applies]


def _box_remedies(reasons: set[Reason]) -> list[str]:
    if Reason.BLOCKED in reasons:
        return [tr("draw more boxes, or move them nearer to their points")]
    return [tr("draw more boxes")]


def _bends_on_map(settings: Settings) -> bool:
    return settings.leader_style in (LeaderStyle.ONE_BEND, LeaderStyle.DIAGONAL)


def _glyphs(drawing: Drawing, settings: Settings) -> str:
    ruler = Ruler(settings.look)
    printed = {char for block in drawing.blocks for line in block.lines for char in line}
    lacking = [f"{char} (U+{ord(char):04X})" for char in sorted(printed) if ruler.lacks(char)]
    if not lacking:
        return ""
    return tr(
        "No installed font has outlines for these characters, so they may not print: {characters}. "
        "Install a font that has them; for emoji, one that is not in colour."
    ).format(characters=listing(lacking))


def _misread(drawing: Drawing) -> str:
    labeled = [drawing.candidates[box.label] for box in drawing.placement.boxes]
    garbled = [named_feature(each.feature.id(), each.text) for each in labeled if "\ufffd" in each.text]
    if not garbled:
        return ""
    return tr(
        "The text of these features has unreadable characters: {features}. "
        "Set the right encoding on the Source page of the layer's properties."
    ).format(features=listing(garbled))


def _pins(drawing: Drawing) -> str:
    texts = {candidate.row: candidate.text for candidate in drawing.candidates}
    sites = drawing.sites
    failed = [
        named_feature(int(sites.ids[row]), texts[row]) if row in texts else str(sites.ids[row])
        for row in (sites.pins >= 0).nonzero()[0].tolist()
        if drawing.reasons[row] not in (None, NO_TEXT)
    ]
    if not failed:
        return ""
    return tr(
        "These features are pinned to a side that is not allowed or has no place for them: {features}."
    ).format(features=listing(failed))
