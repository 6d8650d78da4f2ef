"""A layer's rows as plain values, which outlast the layer and its file."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFields,
    QgsMemoryProviderUtils,
    QgsVectorLayer,
)

from ...revising.layer_rows import every_row


@dataclass(frozen=True)
class Rows:
    """Without the format's own key, and without joined or virtual fields."""

    fields: QgsFields
    features: Sequence[QgsFeature]
    geometry_type: Any
    crs: QgsCoordinateReferenceSystem

    @classmethod
    def of(cls, layer: QgsVectorLayer) -> Rows:
        fields = QgsFields()
        for name in stored_names(layer):
            fields.append(layer.fields().field(name))
        return cls(fields, every_row(layer), layer.wkbType(), layer.crs())

    def in_memory(self) -> QgsVectorLayer:
        """A layer without a style."""
        layer = QgsMemoryProviderUtils.createMemoryLayer("", self.fields, self.geometry_type, self.crs)
        replace_rows(layer, [], self.features)
        return layer

    def write_to(self, layer: QgsVectorLayer) -> bool:
        """Make these the rows of a layer without a filter. False if its file cannot be changed."""
        present, provider = Rows.of(layer), layer.dataProvider()
        if present._values() == self._values():
            return True
        old, new = present.fields.names(), self.fields.names()
        surplus = [layer.fields().indexOf(name) for name in old if name not in new]
        missing = [field for field in self.fields if field.name() not in old]
        if (surplus and not provider.deleteAttributes(surplus)) or (
            missing and not provider.addAttributes(missing)
        ):
            return False
        layer.updateFields()
        return replace_rows(layer, [feature.id() for feature in present.features], self.features)

    def _values(self) -> list[Any]:
        names = self.fields.names()
        return [(each.geometry().asWkb(), {name: each[name] for name in names}) for each in self.features]


def stored_names(layer: QgsVectorLayer) -> list[str]:
    """Of the fields in the layer's file that hold data."""
    provider = layer.dataProvider()
    names, keys = provider.fields().names(), provider.pkAttributeIndexes()
    return [name for index, name in enumerate(names) if index not in keys and name in layer.fields().names()]


def replace_rows(layer: QgsVectorLayer, old_ids: Sequence[int], features: Iterable[QgsFeature]) -> bool:
    """Put features, which have the same fields, in the place of some rows. If that fails, the rows stay."""
    provider, stored, new = layer.dataProvider(), set(stored_names(layer)), []
    fields, columns = provider.fields(), None
    for feature in features:
        columns = columns or [
            feature.fieldNameIndex(name) if name in stored else -1 for name in fields.names()
        ]
        values = feature.attributes()
        new.append(QgsFeature(fields))
        new[-1].setAttributes([None if column < 0 else values[column] for column in columns])
        new[-1].setGeometry(feature.geometry())
    is_done = (not new or provider.addFeatures(new)[0]) and (not old_ids or provider.deleteFeatures(old_ids))
    layer.updateExtents()
    layer.triggerRepaint()
    return bool(is_done)
