"""Edits a Labels layer as a user does, with QGIS's own editing."""

from qgis.core import QgsGeometry, edit


def row(layer, text):
    (found,) = (each for each in layer.getFeatures() if each["label_text"] == text)
    return found


def move(layer, text, dx, dy):
    """By map units. Gives the box's new bounds."""
    geometry = QgsGeometry(row(layer, text).geometry())
    geometry.translate(dx, dy)
    return reshape(layer, text, geometry)


def reshape(layer, text, geometry):
    with edit(layer):
        assert layer.changeGeometry(row(layer, text).id(), geometry)
    return bounds(geometry)


def set_field(layer, text, name, value):
    index = max(layer.fields().indexOf(each) for each in (name, name[:10]))
    with edit(layer):
        assert layer.changeAttributeValue(row(layer, text).id(), index, value)


def bounds(geometry):
    box = geometry.boundingBox()
    return box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()


def printed(layer):
    """The bounds of each box, by its text."""
    boxes = (each for each in layer.getFeatures() if not each.geometry().isEmpty())
    return {each["label_text"]: bounds(each.geometry()) for each in boxes}


def fixed(layer):
    return sorted(each["label_text"] for each in layer.getFeatures() if each[_fixed_field(layer)])


def _fixed_field(layer):
    return next(name for name in layer.fields().names() if name.startswith("label_fixe"))
