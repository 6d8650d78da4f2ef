"""The warnings about what a page leaves out or cannot print, and what to do about it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from qgis.core import QgsProcessingFeedback

from ...solver import LeaderStyle, Reason, TextAngle
from ..parameters.settings import SIDES, Settings
from ..run.result import NO_TEXT, LabeledFrame
from ..text.fonts import Ruler
from .translation import listing, named_feature, tr


def drawing_warnings(drawing: LabeledFrame, settings: Settings, boxes_given: bool) -> list[str]:
    """One warning for each kind of loss in a frame."""
    warnings = [
        *_missing(drawing),
        _dropped(drawing, settings, boxes_given),
        _pins(drawing),
        _glyphs(drawing, settings),
        _misread(drawing),
    ]
    return [warning for warning in warnings if warning]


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


def _missing(drawing: LabeledFrame) -> list[str]:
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


def _dropped(drawing: LabeledFrame, settings: Settings, boxes_given: bool) -> str:
    counts = Counter(drawing.reasons)
    del counts[None], counts[NO_TEXT]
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
        (crowded or Reason.TOO_LARGE in reasons, tr("print the frame larger")),
        (Reason.TOO_LARGE in reasons, tr("wrap the text, allow deeper margins, or use a numbered key")),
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


def _glyphs(drawing: LabeledFrame, settings: Settings) -> str:
    ruler = Ruler(settings.look)
    printed = {char for block in drawing.blocks for line in block.lines for char in line}
    lacking = [f"{char} (U+{ord(char):04X})" for char in sorted(printed) if ruler.lacks(char)]
    if not lacking:
        return ""
    return tr(
        "No installed font has outlines for these characters, so they may not print: {characters}. "
        "Install a font that has them; for emoji, one that is not in colour."
    ).format(characters=listing(lacking))


def _misread(drawing: LabeledFrame) -> str:
    labeled = [drawing.candidates[box.label] for box in drawing.placement.boxes]
    garbled = [named_feature(each.feature.id(), each.text) for each in labeled if "\ufffd" in each.text]
    if not garbled:
        return ""
    return tr(
        "The text of these features has unreadable characters: {features}. "
        "Set the right encoding on the Source page of the layer's properties."
    ).format(features=listing(garbled))


def _pins(drawing: LabeledFrame) -> str:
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
