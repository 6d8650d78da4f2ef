"""The warnings about what a page leaves out or cannot print, and what to do about it."""

from __future__ import annotations

from collections.abc import Mapping

from qgis.core import QgsProcessingFeedback

from ..parameters.settings import Settings
from ..run.result import NO_TEXT, UNWANTED, LabeledFrame
from ..text.fonts import Ruler
from .dropped import dropped_warning
from .translation import listing, named_feature, tr


def drawing_warnings(drawing: LabeledFrame, settings: Settings, boxes_given: bool) -> list[str]:
    """One warning for each kind of loss in a frame."""
    warnings = [
        *_missing(drawing),
        dropped_warning(drawing, settings, boxes_given),
        _pins(drawing),
        _glyphs(drawing, settings),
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
        "LINE_COLOR_EXPRESSION": tr(
            "These features have no usable line colour, and get the default: {features}."
        ),
        "PICTURE": tr(
            "The picture of these features is missing or cannot be read, so their labels have none: "
            "{features}. Give the path of an image or SVG file, whole or from the project's folder."
        ),
    }
    for name, by_feature in values.items():
        features = [named_feature(feature_id, value) for feature_id, value in by_feature.items()]
        feedback.pushWarning(messages[name].format(features=listing(features)))


def _missing(drawing: LabeledFrame) -> list[str]:
    sites, view, warnings = drawing.sites, drawing.frame.view, []
    if view.drawn_only and view.is_stand_in:
        # The run has said why the map hides the whole layer.
        return []
    if not len(sites.ids) and drawing.frame.accepts is not None:
        warnings.append(tr("The map draws no feature of the layer in the frame, so there are no labels."))
    elif not len(sites.ids):
        warnings.append(
            tr(
                "No features lie in the frame, so there are no labels. Check the extent, and the layer's "
                "CRS, filter and selection."
            )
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


def _glyphs(drawing: LabeledFrame, settings: Settings) -> str:
    ruler = Ruler(settings.look)
    printed = {char for block in drawing.blocks for char in block.printed()}
    lacking = [f"{char} (U+{ord(char):04X})" for char in sorted(printed) if ruler.lacks(char)]
    if not lacking:
        return ""
    return tr(
        "No installed font has outlines for these characters, so they may not print: {characters}. "
        "Install a font that has them; for emoji, one that is not in colour."
    ).format(characters=listing(lacking))


def _pins(drawing: LabeledFrame) -> str:
    texts = {candidate.row: candidate.text for candidate in drawing.candidates}
    sites = drawing.sites
    failed = [
        named_feature(int(sites.ids[row]), texts[row]) if row in texts else str(sites.ids[row])
        for row in (sites.pins >= 0).nonzero()[0].tolist()
        if drawing.reasons[row] not in (None, *UNWANTED)
    ]
    if not failed:
        return ""
    return tr(
        "These features are pinned to a side that is not allowed or has no place for them: {features}."
    ).format(features=listing(failed))
