"""A layer with labels of its own."""

from qgis.core import QgsPalLayerSettings, QgsTextFormat, QgsUnitTypes, QgsVectorLayerSimpleLabeling
from qgis.PyQt.QtGui import QColor, QFont
from runs import at, make_layer

FIELDS = ("size", "name", "local name")


def towns():
    rows = [
        (at(30, 30), 10, "Ash", "Esche"),
        (at(90, 70), 20, "Elm", "Ulme"),
        (at(150, 40), 30, "Oak", "Eiche"),
    ]
    return make_layer(rows, "size:integer,name:string,local name:string")


def label_settings(text, size=11, unit=QgsUnitTypes.RenderUnit.RenderPoints):
    """A field or an expression, in bold blue DejaVu Serif."""
    font, look, settings = QFont("DejaVu Serif"), QgsTextFormat(), QgsPalLayerSettings()
    font.setBold(True)
    look.setFont(font)
    look.setSize(size)
    look.setSizeUnit(unit)
    look.setColor(QColor("#204080"))
    settings.fieldName, settings.isExpression = text, text not in FIELDS
    settings.setFormat(look)
    return settings


def give_labels(layer, text, **font):
    layer.setLabeling(QgsVectorLayerSimpleLabeling(label_settings(text, **font)))
    layer.setLabelsEnabled(True)
    return layer
