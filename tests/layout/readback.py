"""Exports a layout and reads it back. Positions are millimetres from a page's top left corner.

Where a feature belongs on the page is taken from QGIS's own transform of the user's map item.
"""

import subprocess
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
from qgis.core import Qgis, QgsGeometry, QgsLayoutExporter, QgsRectangle, QgsUnitTypes
from qgis.PyQt.QtGui import QImage, QTransform

DPI = 300
PIXELS_PER_MM = DPI / 25.4


def scene_to_page(layout, page=0):
    scale = layout.convertFromLayoutUnits(1, QgsUnitTypes.LayoutUnit.LayoutMillimeters).length()
    top = layout.pageCollection().page(page).pos().y()
    return QTransform.fromTranslate(0, -top) * QTransform.fromScale(scale, scale)


def outline(item, page=0):
    """An item's rectangle on the page."""
    return QgsGeometry.fromQPolygonF(scene_to_page(item.layout(), page).map(item.mapToScene(item.rect())))


def on_page(item, layer, field="label_text", page=0, where=None):
    """A layer's geometries where a map item would draw them, by the value of a field."""
    to_page = item.layoutToMapCoordsTransform().inverted()[0] * scene_to_page(item.layout(), page)
    found = {}
    for feature in layer.getFeatures(where) if where else layer.getFeatures():
        found[feature[field]] = geometry = feature.geometry()
        geometry.transform(to_page)
    return found


def pdf_words(layout, path, atlas=False):
    """For each page of the layout's PDF, its words and their rectangles."""
    settings = QgsLayoutExporter.PdfExportSettings()
    settings.textRenderFormat = Qgis.TextRenderFormat.AlwaysText
    if atlas:
        assert QgsLayoutExporter.exportToPdf(layout.atlas(), str(path), settings)[0] == 0
    else:
        assert QgsLayoutExporter(layout).exportToPdf(str(path), settings) == 0
    return read_words(path)


def read_words(path):
    xml = subprocess.run(["pdftotext", "-bbox", str(path), "-"], capture_output=True, check=True).stdout
    return [
        [
            (
                word.text,
                QgsRectangle(*(float(word.get(key)) * 25.4 / 72 for key in ("xMin", "yMin", "xMax", "yMax"))),
            )
            for word in page
        ]
        for page in ElementTree.fromstring(xml).findall(".//{*}page")
    ]


def image(layout, page=0, dpi=DPI):
    """The page as rows of red, green and blue."""
    picture = (
        QgsLayoutExporter(layout).renderPageToImage(page, dpi=dpi).convertToFormat(QImage.Format.Format_RGB32)
    )
    bits = picture.constBits()
    bits.setsize(picture.sizeInBytes())
    return (
        np.frombuffer(bits, np.uint8).reshape(picture.height(), picture.width(), 4)[:, :, 2::-1].astype(int)
    )


def check_words(words, boxes):
    """Each label is real text, appears once and lies inside its box."""
    assert sorted(text for text, _ in words) == sorted(boxes)
    for text, rect in words:
        assert boxes[text].buffer(0.25, 2).boundingBox().contains(rect), f"{text} leaves its box"


def check_page(scene, item=None, page=0, read_text=True):
    """Check what every labeled page promises, and give its boxes and leaders."""
    item = item or scene.map
    boxes, leaders = (on_page(item, scene.result(name), page=page) for name in ("Labels", "Leaders"))
    assert boxes
    check_apart(boxes.values(), leaders.values())
    paper = outline(scene.layout.pageCollection().page(page), page)
    for text, box in boxes.items():
        assert paper.contains(box), f"{text} is off the paper"
        assert box.intersection(outline(item, page)).area() < 1e-6, f"{text} is on the map"
    if read_text:
        check_words(pdf_words(scene.layout, scene.folder / "page.pdf")[page], boxes)
    return boxes, leaders


def check_apart(boxes, leaders):
    assert all(one.intersection(other).area() < 1e-6 for one, other in combinations(boxes, 2))
    assert not any(one.intersects(other) for one, other in combinations(leaders, 2))


def start_errors(scene, page=0, where=None):
    """For each leader that starts with a clear straight stretch, how far its ink starts from its marker's."""
    radius = 0.9
    leaders = on_page(scene.map, scene.result("Leaders"), page=page, where=where)
    inks = []
    for hidden in (scene.overlay(), scene.map):
        hidden.setVisibility(False)
        inks.append(255 - image(scene.layout, page)[:, :, 2])
        hidden.setVisibility(True)

    errors = []
    for text, leader in leaders.items():
        start, second = (np.array([point.x(), point.y()]) for point in leader.asPolyline()[:2])
        disc = QgsGeometry(leader.vertexAt(0)).buffer(2 * radius, 4)
        is_crowded = any(disc.intersects(other) for name, other in leaders.items() if name != text)
        if np.linalg.norm(second - start) > 2 * radius and not is_crowded:
            marker = centre_of_ink(inks[0], start, radius)
            # The line's ink runs from the edge of the marker, which is 1 mm wide, to that of the disc.
            along = (second - start) / np.linalg.norm(second - start)
            offset = centre_of_ink(inks[1], marker, radius) - marker - along * (0.5 + radius) / 2
            errors.append(np.linalg.norm(offset + along * (offset @ along)))
    return errors


def centre_of_ink(ink, near, radius):
    column, row = (near * PIXELS_PER_MM).astype(int)
    rows, columns = np.mgrid[row - 15 : row + 16, column - 15 : column + 16]
    x, y = (columns + 0.5) / PIXELS_PER_MM, (rows + 0.5) / PIXELS_PER_MM
    share_inside = np.clip((radius - np.hypot(x - near[0], y - near[1])) * PIXELS_PER_MM + 0.5, 0, 1)
    weights = ink[rows, columns] * share_inside
    return np.array([np.average(x, weights=weights), np.average(y, weights=weights)])
