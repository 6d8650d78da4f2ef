"""The warnings about a layer whose features are not where, or what, the run took them to be."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from qgis.core import QgsProcessingFeedback

from ..reading.damage import Damage
from ..reading.source import Source
from ..run.result import NOT_DRAWN, LabeledFrame
from ..text.encoding import is_misread
from .translation import listing, named_feature, tr


def report_reading(
    source: Source, damage: Damage, drawings: Sequence[LabeledFrame], feedback: QgsProcessingFeedback
) -> None:
    """Warn once of each fault, however many frames it shows in."""
    warnings = [
        *_damaged(source, damage, max([damage.unread, *(drawing.sites.unread for drawing in drawings)])),
        _misread(drawings),
        _displaced(source.name, drawings),
        _not_drawn(source.name, drawings),
        _fell_back(drawings),
    ]
    for warning in filter(None, warnings):
        feedback.pushWarning(warning)


def _damaged(source: Source, damage: Damage, unread: int) -> Iterator[str]:
    if not source.crs.isValid():
        yield tr("The layer has no CRS, so it is taken to be in the map's. Assign one if it is not.")
    for name, ids in damage.cut_off.items():
        yield tr(
            "The file “{name}” is cut off, so {count} features cannot be read and are left out: {ids}. "
            "Get a whole copy of the shapefile."
        ).format(name=name, count=len(ids), ids=listing(ids))
    if unread:
        yield tr(
            "Only {read} of the {count} features of “{layer}” could be read, and the others are left out. "
            "Its file may be cut off or damaged. Get a whole copy."
        ).format(read=source.count - unread, count=source.count, layer=source.name)
    if damage.without_geometry:
        yield tr("These features have a NULL or empty geometry, and are left out: {ids}.").format(
            ids=listing(sorted(damage.without_geometry))
        )
    if damage.not_finite:
        yield tr(
            "These features have a coordinate that is infinite or not a number: {ids}. The point, line or "
            "polygon that has it is left out. Correct the coordinate."
        ).format(ids=listing(sorted(damage.not_finite)))


def _misread(drawings: Sequence[LabeledFrame]) -> str:
    labeled = (drawing.candidates[box.label] for drawing in drawings for box in drawing.placement.boxes)
    texts = {each.feature.id(): each.text for each in labeled}
    garbled = [named_feature(*each) for each in sorted(texts.items()) if is_misread(each[1])]
    if not garbled:
        return ""
    return tr(
        "The text of these features has unreadable characters, as from a wrong encoding: {features}. Set the "
        "right encoding on the Source page of the layer's properties, or in a shapefile's .cpg file."
    ).format(features=listing(garbled))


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
