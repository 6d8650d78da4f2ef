"""The rows of a result layer, as the user has left them."""

from __future__ import annotations

from qgis.core import QgsExpression, QgsFeature, QgsVectorLayer


def every_row(layer: QgsVectorLayer) -> list[QgsFeature]:
    """With the edits that are not yet saved, and with the rows that a filter hides."""
    rows = {feature.id(): feature for feature in layer.getFeatures()}
    if layer.subsetString():
        whole, buffer = layer.clone(), layer.editBuffer()
        whole.setSubsetString("")
        deleted = set(buffer.deletedFeatureIds() if buffer is not None else ())
        rows = {**{each.id(): each for each in whole.getFeatures() if each.id() not in deleted}, **rows}
    return list(rows.values())


def page_rows(layer: QgsVectorLayer, key: str | None) -> list[QgsFeature]:
    """Those of one page of a layout."""
    if not key:
        return list(layer.getFeatures('"page_key" IS NULL OR "page_key" = \'\''))
    found = layer.getFeatures(f'"page_key" = {QgsExpression.quotedString(key)}')
    # QGIS takes '01' for '1'.
    return [feature for feature in found if str(feature["page_key"]) == key]
