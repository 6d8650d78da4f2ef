"""Finds the labels that QGIS itself prints in a map item, by letting it place them as an export does."""

from __future__ import annotations

from qgis.core import (
    Qgis,
    QgsGeometry,
    QgsLabelingEngineSettings,
    QgsLabelingResults,
    QgsLabelPosition,
    QgsLayoutItemMap,
    QgsMapLayer,
    QgsMapRendererCustomPainterJob,
    QgsMapSettings,
    QgsRenderContext,
    QgsTextBackgroundSettings,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorTileLayer,
)
from qgis.PyQt.QtGui import QImage, QPainter

from ....solver import Avoid
from ...frame.paper import PaperTransform
from ...text.formats import halo, has_plain_background
from ..overlay.item import Overlay
from .drawn import Styles, layers_of, map_settings

_CALLOUT_MM = 0.3
"""The width of a callout's line, unless the user changes it."""


def printed_labels(item: QgsLayoutItemMap, paper: PaperTransform, styles: Styles) -> list[Avoid]:
    """The box of each label, curved label's letter and diagram, and the line of each callout."""
    settings = map_settings(item)
    # The plugin's own results print in their overlays, even if this map lists them.
    results = [layer for each in Overlay.all_of(item.layout().project()) for layer in each.layers().values()]
    layers = [layer for layer in layers_of(item) if layer not in results and hasattr(layer, "labeling")]
    styled = {layer.id(): styles.of(layer, settings) for layer in layers}
    labeled = [layer for layer in layers if _has_labels(styled[layer.id()])]
    if not labeled:
        return []
    # The other layers have no say in where labels go.
    settings.setLayers(labeled)
    placed = _place(settings)
    if placed is None:
        return []

    context, extent = QgsRenderContext.fromMapSettings(settings), settings.visibleExtent()
    shows_unplaced = settings.labelingEngineSettings().testFlag(
        QgsLabelingEngineSettings.Flag.DrawUnplacedLabels
    )
    reaches: dict[tuple[str, str, bool], float] = {}
    found = []
    for label in placed.labelsWithinRect(extent):
        if label.isUnplaced and not shows_unplaced:
            continue
        kind = label.layerID, label.providerID, label.isDiagram
        if kind not in reaches:
            reaches[kind] = _reach(styled.get(label.layerID), label, context)
        ring = _on_paper(label.labelGeometry, paper)
        found.append(Avoid([ring], 2 * reaches[kind], filled=True, text=not label.isDiagram))
    for callout in placed.calloutsWithinRectangle(extent):
        ends = callout.origin(), callout.destination()
        found.append(Avoid([[paper.to_paper(end.x(), end.y()) for end in ends]], _CALLOUT_MM))
    # QGIS lists callouts in the order of their addresses, and the same page must give the same labels.
    return sorted(found, key=lambda each: list(each.lines[0]))


def _has_labels(layer: QgsMapLayer) -> bool:
    if isinstance(layer, QgsVectorLayer):
        return layer.labelsEnabled() or layer.diagramsEnabled()
    if isinstance(layer, QgsVectorTileLayer) and not hasattr(layer, "labelsEnabled"):
        return layer.labeling() is not None
    return layer.labelsEnabled()


def _place(settings: QgsMapSettings) -> QgsLabelingResults | None:
    """Render the map onto a single pixel."""
    if hasattr(Qgis.MapSettingsFlag, "SkipSymbolRendering"):
        settings.setFlag(Qgis.MapSettingsFlag.SkipSymbolRendering)
    image = QImage(1, 1, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDotsPerMeterX(round(settings.outputDpi() / 0.0254))
    image.setDotsPerMeterY(round(settings.outputDpi() / 0.0254))
    painter = QPainter(image)
    try:
        job = QgsMapRendererCustomPainterJob(settings, painter)
        job.renderSynchronously()
        return job.takeLabelingResults()
    finally:
        painter.end()


def _on_paper(box: QgsGeometry, paper: PaperTransform) -> list[tuple[float, float]]:
    return [paper.to_paper(corner.x(), corner.y()) for corner in box.vertices()]


def _reach(layer: QgsMapLayer | None, label: QgsLabelPosition, context: QgsRenderContext) -> float:
    """In millimetres, how far a label's buffer or background prints beyond the box that QGIS reports."""
    if label.isDiagram or not isinstance(layer, QgsVectorLayer):
        return 0.0
    context.setSymbologyReferenceScale(layer.renderer().referenceScale() if layer.renderer() else -1)
    text = QgsTextFormat(layer.labeling().settings(label.providerID).format())
    return max(halo(text, context), _shield_reach(text, context))


def _shield_reach(text: QgsTextFormat, context: QgsRenderContext) -> float:
    """An estimate for a background that is no plain rectangle, such as a road number's shield."""
    shape = text.background()
    if not shape.enabled() or has_plain_background(text):
        return 0.0
    size, em = (
        context.convertToPainterUnits(*each) / context.scaleFactor()
        for each in (
            (max(shape.size().width(), shape.size().height()), shape.sizeUnit(), shape.sizeMapUnitScale()),
            (text.size(), text.sizeUnit(), text.sizeMapUnitScale()),
        )
    )
    is_fixed = shape.sizeType() == QgsTextBackgroundSettings.SizeType.SizeFixed
    return max(size - em / 2, 0.0) / 2 if is_fixed else size + em / 2
