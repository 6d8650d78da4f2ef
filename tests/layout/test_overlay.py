"""The overlay prints its labels in every export, and nothing else takes it for a map."""

import pytest
from layout_scene import EXTENT
from osgeo import gdal
from qgis.core import (
    Qgis,
    QgsLayoutExporter,
    QgsLayoutFrame,
    QgsLayoutItemAttributeTable,
    QgsLayoutItemLegend,
    QgsLayoutItemMarker,
    QgsLayoutItemPage,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutObject,
    QgsLayoutSize,
    QgsMapThemeCollection,
    QgsProperty,
)
from qgis.PyQt.QtCore import QCoreApplication
from qgis.PyQt.QtGui import QImage
from readback import check_page, check_words, image, on_page, pdf_words, read_words

from boundary_labeling.plugin.layout.overlay.item import Overlay

READERS = [QgsLayoutItemLegend, QgsLayoutItemScaleBar, QgsLayoutItemPicture, QgsLayoutItemMarker]


def add_theme(project, name, layers):
    theme = QgsMapThemeCollection.MapThemeRecord()
    theme.setLayerRecords([QgsMapThemeCollection.MapThemeLayerRecord(layer) for layer in layers])
    project.mapThemeCollection().insert(name, theme)


def geopdf(scene, themes=()):
    settings, path = QgsLayoutExporter.PdfExportSettings(), scene.folder / "geo.pdf"
    settings.writeGeoPdf, settings.exportThemes = True, list(themes)
    settings.textRenderFormat = Qgis.TextRenderFormat.AlwaysText
    assert QgsLayoutExporter(scene.layout).exportToPdf(str(path), settings) == 0
    return path


def move_first_box(scene, x_mm, y_mm):
    """Put its centre at that place of the page."""
    layer = scene.result("Labels")
    box = next(layer.getFeatures())
    shape, (x, y) = box.geometry(), scene.map.layoutToMapCoordsTransform().map(float(x_mm), float(y_mm))
    shape.translate(x - shape.boundingBox().center().x(), y - shape.boundingBox().center().y())
    assert layer.dataProvider().changeGeometryValues({box.id(): shape})


def add_linked(scene, kind, rect, overlay):
    """The designer adds an item first, and links it then."""
    item = scene.add(kind(scene.layout), rect)
    item.setLinkedMap(overlay)
    return item


@pytest.mark.parametrize("themes", [[], ["towns"], ["towns", "everything"]])
def test_a_geopdf_holds_each_label_once_whatever_its_themes(scene, themes):
    scene.run(TEXT_ANGLE=3)
    add_theme(scene.project, "towns", [scene.towns])
    add_theme(scene.project, "everything", scene.project.mapLayers().values())
    scene.reopen()
    check_words(read_words(geopdf(scene, themes))[0], on_page(scene.map, scene.result("Labels")))


def test_a_geopdf_opens_with_the_coordinates_of_the_main_map_when_an_inset_is_labeled(scene):
    def corners():
        return gdal.Open(str(geopdf(scene))).GetGeoTransform()

    scene.add_map("inset", (15, 15, 30, 20))
    before = corners()
    assert scene.run(MAP="inset")["LABELED_COUNT"]
    assert corners() == pytest.approx(before)


@pytest.mark.parametrize("place", [(9, 9), (288, 201), (150, 100)])
def test_a_box_prints_wherever_on_the_page_it_is_moved(scene, place):
    scene.run(TEXT_ANGLE=3)
    move_first_box(scene, *place)
    scene.reopen()
    boxes = on_page(scene.map, scene.result("Labels"))
    check_words(pdf_words(scene.layout, scene.folder / "page.pdf")[0], boxes)


def test_the_box_of_a_smaller_map_can_be_moved_outward_too(scene):
    scene.map.attemptResize(QgsLayoutSize(60, 40))
    scene.add_map("larger", (190, 100, 100, 100))
    scene.run(MAP="main", TEXT_ANGLE=3)
    boxes = on_page(scene.map, scene.result("Labels"))
    move_first_box(scene, min(box.boundingBox().xMinimum() for box in boxes.values()) - 15, 60)
    boxes = on_page(scene.map, scene.result("Labels"))
    check_words(pdf_words(scene.layout, scene.folder / "page.pdf")[0], boxes)


@pytest.mark.parametrize("asked_by", ["parameter", "export dialog"])
def test_a_page_can_be_cropped_to_the_map_and_its_labels(scene, asked_by):
    scene.layout.setCustomProperty("imageCropToContents", asked_by == "export dialog")
    scene.reopen()
    scene.run(FIT_OVERLAY=asked_by == "parameter", SIDES=[1, 3])
    boxes = [box.boundingBox() for box in check_page(scene)[0].values()]
    settings, path = QgsLayoutExporter.ImageExportSettings(), str(scene.folder / "page.png")
    settings.cropToContents, settings.dpi = True, 25.4
    assert QgsLayoutExporter(scene.layout).exportToImage(path, settings) == 0
    width = max(box.xMaximum() for box in boxes) - min(box.xMinimum() for box in boxes)
    assert QImage(path).width() == pytest.approx(width + 4, abs=2)


def test_the_overlay_moves_with_its_page_when_a_page_is_inserted(scene):
    scene.run(TEXT_ANGLE=3)
    pages = scene.layout.pageCollection()
    for _ in range(2):
        page = QgsLayoutItemPage(scene.layout)
        page.setPageSize(QgsLayoutSize(100.1, 100.3))
        pages.insertPage(page, 0)
        assert len(check_page(scene, page=pages.pageCount() - 1)[0]) == 24
        scene.run(TEXT_ANGLE=3)


def test_a_run_puts_the_leaders_back_above_a_map_that_was_raised(scene):
    scene.run()
    before = image(scene.layout, dpi=60)
    scene.layout.moveItemToTop(scene.map)
    steps = scene.layout.undoStack().stack().count()
    scene.run()
    assert (image(scene.layout, dpi=60) == before).all()
    assert scene.layout.undoStack().stack().count() == steps + 1


def test_an_atlas_page_that_leaves_out_the_map_leaves_out_its_labels(scene):
    scene.add_atlas([EXTENT, EXTENT])
    rule = QgsProperty.fromExpression("@atlas_featurenumber = 2")
    scene.map.dataDefinedProperties().setProperty(
        QgsLayoutObject.DataDefinedProperty.ExcludeFromExports, rule
    )
    scene.run(TEXT_ANGLE=3)
    assert list(map(len, pdf_words(scene.layout, scene.folder / "atlas.pdf", atlas=True))) == [24, 0]


def test_an_overlay_that_the_user_excluded_from_exports_stays_so(scene):
    scene.run()
    scene.overlay().setExcludeFromExports(True)
    scene.run()
    assert pdf_words(scene.layout, scene.folder / "page.pdf") == [[]]


@pytest.mark.parametrize("kind", READERS)
def test_a_new_item_gets_the_map_that_it_lies_on_or_else_the_labeled_one(scene, kind):
    uuid = scene.add_map("inset", (200, 130, 38, 35)).uuid()
    scene.run(MAP="main")
    scene.reopen()
    rects = [(4, 4, 10, 5), (70, 60, 10, 5), (205, 140, 10, 5)]
    items = [add_linked(scene, kind, rect, Overlay.of(scene.map).item) for rect in rects]
    QCoreApplication.processEvents()
    assert [item.linkedMap() for item in items] == [scene.map, scene.map, scene.layout.itemByUuid(uuid)]


def test_a_run_mends_every_kind_of_link(scene):
    inset = scene.add_map("inset", (5, 180, 30, 20))
    scene.run(MAP="main")
    overlay = Overlay.of(scene.map).item
    items = [scene.add(kind(scene.layout), (4, 4, 10, 5)) for kind in READERS]
    table = QgsLayoutItemAttributeTable.create(scene.layout)
    scene.layout.addMultiFrame(table)
    table.addFrame(QgsLayoutFrame(scene.layout, table))
    QCoreApplication.processEvents()
    for link in (table.setMap, scene.layout.setReferenceMap, inset.overview().setLinkedMap):
        link(overlay)
    for item in items:
        item.setLinkedMap(overlay)
    if hasattr(items[0], "setFilterByMapItems"):
        items[0].setFilterByMapItems([overlay, inset])

    scene.run(MAP="main")
    linked = [
        table.map(),
        scene.layout.referenceMap(),
        *(each.linkedMap() for each in (*items, inset.overview())),
    ]
    assert linked == [scene.map] * 7
    assert "“<Scalebar>” was linked to the item that prints the labels" in scene.log.notes
    if hasattr(items[0], "setFilterByMapItems"):
        assert items[0].filterByMapItems() == [scene.map, inset]
