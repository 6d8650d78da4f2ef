"""The warnings about a layer whose features are not where, or what, the run took them to be."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsProcessingFeedback

from ..run.result import NOT_DRAWN, LabeledFrame
from .translation import listing, tr


def report_reading(layer: str, drawings: Sequence[LabeledFrame], feedback: QgsProcessingFeedback) -> None:
    """Warn once of each fault, however many frames it shows in."""
    warnings = [_displaced(layer, drawings), _not_drawn(layer, drawings), _fell_back(drawings)]
    for warning in filter(None, warnings):
        feedback.pushWarning(warning)


def _displaced(layer: str, drawings: Sequence[LabeledFrame]) -> str:
    causes = {cause: None for drawing in drawings for cause in drawing.frame.view.symbols.displacements}
    if not causes:
        return ""
    return tr(
        "The layer “{layer}” is drawn with {causes}, so where its symbols print is not known. Leaders start "
        "at the features' own positions, and may miss the symbols. Check the page, or use a plainer style."
    ).format(layer=layer, causes=listing(list(causes)))


def _not_drawn(layer: str, drawings: Sequence[LabeledFrame]) -> str:
    ids = {
        int(drawing.sites.ids[row])
        for drawing in drawings
        if NOT_DRAWN in drawing.reasons
        for row, reason in enumerate(drawing.reasons)
        if reason == NOT_DRAWN
    }
    if not ids:
        return ""
    return tr(
        "The style of “{layer}” draws nothing in the frame for these features, so they get no label: {ids}. "
        "To label them, switch off “Label only features that the map draws” [DRAWN_ONLY]."
    ).format(layer=layer, ids=listing(sorted(ids)))


def _fell_back(drawings: Sequence[LabeledFrame]) -> str:
    pages = [drawing.frame.title for drawing in drawings if drawing.placement.fell_back]
    if not pages:
        return ""
    message = tr(
        "The usual first arrangement of the labels failed, so a simpler one was improved instead. The page "
        "is sound, but may have fewer labels or longer leaders than it could. Please report it."
    )
    return f"{listing(pages)}: {message}" if any(pages) else message
