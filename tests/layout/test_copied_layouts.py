"""However a labeled map is copied or replaced, it has one set of labels, and they fit it."""

import pytest
from layout_scene import EXTENT, FRAME
from qgis.core import (
    QgsLayoutFrame,
    QgsLayoutItemAttributeTable,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsPrintLayout,
    QgsReadWriteContext,
    QgsRectangle,
)
from qgis.gui import QgsLayoutView
from qgis.PyQt.QtCore import QPointF, QRectF
from qgis.PyQt.QtXml import QDomDocument
from readback import check_page, image, pdf_words

from boundary_labeling.plugin.layout.overlay.item import Overlay
from boundary_labeling.plugin.layout.overlay.last_run import last_parameters

CHANGES = {
    "narrower": lambda item: item.attemptResize(QgsLayoutSize(FRAME[2] - 14, FRAME[3])),
    "turned": lambda item: item.setItemRotation(180, True),
    "small, far away and renamed": lambda item: (
        item.setId("other"),
        item.attemptResize(QgsLayoutSize(60, 40)),
        item.attemptMove(QgsLayoutPoint(25, 150)),
    ),
}


def names(scene, layout=None):
    return sorted(word for word, _ in pdf_words(layout or scene.layout, scene.folder / "page.pdf")[0])


def duplicate(scene):
    return scene.project.layoutManager().duplicateLayout(scene.layout, "Copy")


def from_template(scene):
    path, document = scene.folder / "sheet.qpt", QDomDocument()
    assert scene.layout.saveAsTemplate(str(path), QgsReadWriteContext())
    document.setContent(path.read_text())
    layout = QgsPrintLayout(scene.project)
    layout.loadFromTemplate(document, QgsReadWriteContext())
    layout.setName("Copy")
    scene.project.layoutManager().addLayout(layout)
    return layout


def turn_to(scene, layout):
    scene.layout, scene.map = layout, layout.itemById("main")


def label_in_capitals(scene, **parameters):
    """Gives the texts that the run wrote."""
    scene.run(LABEL="upper(name)", TEXT_ANGLE=3, MAP=scene.map.uuid(), **scene.files("copy"), **parameters)
    texts = sorted(box["label_text"] for box in Overlay.of(scene.map).layers()["BOXES"].getFeatures())
    assert len(texts) > 12
    return texts


def pan(item):
    item.zoomToExtent(QgsRectangle(EXTENT[0] + 6000, EXTENT[1], EXTENT[2] + 6000, EXTENT[3]))


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize(("copy", "reopened"), [(duplicate, False), (duplicate, True), (from_template, True)])
def test_a_copy_whose_map_was_changed_prints_only_its_new_labels(scene, copy, reopened, change):
    scene.run(TEXT_ANGLE=3)
    before = scene.texts()
    turn_to(scene, copy(scene))
    CHANGES[change](scene.map)
    if reopened:
        scene.reopen()
    texts = label_in_capitals(scene)
    assert (names(scene), len(scene.maps())) == (texts, 2)
    assert names(scene, scene.project.layoutManager().layoutByName("Sheet")) == before


def test_two_copied_maps_that_swapped_places_keep_their_own_settings(scene):
    scene.map.attemptResize(QgsLayoutSize(90, 60))
    scene.map.attemptMove(QgsLayoutPoint(30, 60))
    second = scene.add_map("second", (170, 60, 90, 60))
    scene.run(MAP="main")
    scene.run(MAP="second", LABEL="upper(name)", **scene.files("second"))
    turn_to(scene, duplicate(scene))
    second = scene.layout.itemById("second")
    for item, x in ((scene.map, 170), (second, 30)):
        item.attemptMove(QgsLayoutPoint(x, 60))
        item.setId("")
    uuid = second.uuid()
    scene.reopen()
    maps = (scene.map, scene.layout.itemByUuid(uuid))
    assert [last_parameters(Overlay.of(each))["LABEL"] for each in maps] == ["name", "upper(name)"]


def test_a_map_that_was_pasted_with_its_overlay_leaves_the_first_maps_labels_alone(scene):
    scene.map.attemptResize(QgsLayoutSize(90, 60))
    scene.map.attemptMove(QgsLayoutPoint(30, 60))
    scene.run(TEXT_ANGLE=3)
    before, view, first = scene.texts(), QgsLayoutView(), scene.map
    view.setCurrentLayout(scene.layout)
    view.copyItems(scene.maps(), QgsLayoutView.ClipboardOperation.ClipboardCopy)
    view.pasteItems(QPointF(145, 0))
    (scene.map,) = (each for each in scene.maps() if each.id() == "main" and each is not first)
    texts = label_in_capitals(scene)
    assert (names(scene), len(scene.maps())) == (sorted(before + texts), 4)


@pytest.mark.parametrize("rect", [FRAME, (25, 150, 60, 40)])
def test_a_map_that_was_deleted_and_drawn_again_gets_no_second_set_of_labels(scene, rect):
    scene.run()
    scene.layout.removeLayoutItem(scene.map)
    scene.map = scene.add_map("new", rect)
    scene.run(LABEL="upper(name)", TEXT_ANGLE=3)
    printed = names(scene)
    assert len(printed) == len(set(printed)) > 12
    assert all(name.isupper() for name in printed)
    assert len(scene.maps()) == 2


def test_a_copy_keeps_its_page_when_the_original_is_panned_and_labeled_again(scene):
    scene.run(TEXT_ANGLE=3)
    copy = duplicate(scene)
    before = image(copy, dpi=100)
    pan(scene.map)
    assert scene.run(TEXT_ANGLE=3)["LABELED_COUNT"] == len(names(scene)) < 24
    assert (image(copy, dpi=100) == before).all()
    assert "of the layout “Copy” showed this map's labels" in scene.log.warnings
    turn_to(scene, copy)
    assert label_in_capitals(scene) == names(scene)
    assert len(scene.results("Labels")) == 2


@pytest.mark.parametrize("atlas", [False, True])
def test_a_copy_of_the_same_view_goes_on_sharing_the_labels(scene, atlas):
    if atlas:
        scene.add_atlas([EXTENT, (509_000, 5_004_000, 521_000, 5_012_000)])
    scene.map.setMapRotation(100 / 3)
    scene.run()
    duplicate(scene)
    scene.reopen()
    scene.run(LABEL="upper(name)", TEXT_ANGLE=3)
    layouts = scene.project.layoutManager().printLayouts()
    one, other = (pdf_words(each, scene.folder / "page.pdf", atlas) for each in layouts)
    assert one == other
    assert one[0][0][0].isupper()
    assert (len(scene.results("Labels")), scene.log.warnings) == (1, "")


def test_a_copy_inherits_the_files_of_an_original_that_was_deleted(scene):
    scene.run(TEXT_ANGLE=3)
    original = scene.layout
    turn_to(scene, duplicate(scene))
    assert last_parameters(Overlay.of(scene.map))["BOXES"] == "TEMPORARY_OUTPUT"
    scene.project.layoutManager().removeLayout(original)
    scene.run(**last_parameters(Overlay.of(scene.map)))
    assert scene.result("Labels").source().startswith(scene.files()["BOXES"])
    assert len(check_page(scene)[0]) == 24


@pytest.mark.parametrize("labeled_again", ["copy", "original"])
def test_a_copys_table_lists_the_key_of_its_own_numbers(scene, labeled_again):
    scene.run(NUMBERED_KEY=True)
    table = QgsLayoutItemAttributeTable.create(scene.layout)
    scene.layout.addMultiFrame(table)
    table.setVectorLayer(scene.result("Key"))
    table.setDisplayedFields(["label_text"])
    table.setMaximumNumberOfFeatures(99)
    table.addFrame(QgsLayoutFrame(scene.layout, table))
    table.frame(0).attemptSetSceneRect(QRectF(2, 2, 30, 205))
    copy = duplicate(scene)
    if labeled_again == "copy":
        turn_to(scene, copy)
    pan(scene.map)
    scene.run(NUMBERED_KEY=True, **scene.files(labeled_again))
    for layout in scene.project.layoutManager().printLayouts():
        printed = names(scene, layout)
        numbers, listed = (sum(map(test, printed)) for test in (str.isdigit, lambda word: "Town" in word))
        assert numbers == listed
        assert (listed < 24) == (layout is scene.layout)


def test_a_copys_own_map_is_its_reference_map_after_reopening(scene):
    scene.run()
    turn_to(scene, duplicate(scene))
    scene.reopen()
    assert scene.layout.referenceMap() is scene.map
