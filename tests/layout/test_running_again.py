"""A second run replaces the first, and keeps what the user made of it."""

import pytest
from layout_scene import EXTENT, Log
from qgis.core import (
    QgsLayoutPoint,
    QgsLineSymbol,
    QgsProcessingException,
    QgsRectangle,
    QgsSingleSymbolRenderer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor, QFont
from readback import check_page, image, pdf_words

from boundary_labeling.plugin.layout.overlay.item import Overlay
from boundary_labeling.plugin.layout.overlay.last_run import last_parameters

TEMPORARY = dict.fromkeys(["LEADERS", "BOXES"], "TEMPORARY_OUTPUT")


def restyle_text(layer, change):
    settings = layer.labeling().settings()
    text = settings.format()
    change(text)
    settings.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))


def pan(scene):
    scene.map.zoomToExtent(QgsRectangle(EXTENT[0] + 6000, EXTENT[1], EXTENT[2] + 6000, EXTENT[3]))


@pytest.mark.parametrize("first", ["gpkg", "shp", "geojson", None])
@pytest.mark.parametrize("same", [True, False])
def test_a_run_after_a_pan_replaces_the_earlier_one(scene, first, same):
    outputs = scene.files(suffix=first) if first else TEMPORARY
    scene.run(TEXT_ANGLE=3, **outputs)
    check_page(scene)
    ids = set(scene.project.mapLayers())
    pan(scene)
    scene.map.attemptMove(QgsLayoutPoint(50, 40))
    scene.run(TEXT_ANGLE=3, **(outputs if same else scene.files("other")))

    inside = [town["name"] for town in scene.towns.getFeatures(scene.map.extent())]
    assert 0 < len(inside) < 24
    assert sorted(check_page(scene)[0]) == sorted(inside)
    assert (set(scene.project.mapLayers()), len(scene.maps())) == (ids, 2)


def test_a_run_after_a_change_of_data_and_reopening(scene):
    scene.run(TEXT_ANGLE=3)
    scene.reopen()
    scene.towns.dataProvider().changeAttributeValues({1: {scene.towns.fields().indexOf("name"): "Renamed"}})
    scene.run(TEXT_ANGLE=3)
    assert "Renamed" in check_page(scene)[0]
    assert len(scene.maps()) == 2


def test_the_users_style_is_kept_and_still_prints_once(scene):
    before = image(scene.layout, dpi=100)
    scene.run()
    scene.result("Leaders").setRenderer(
        QgsSingleSymbolRenderer(QgsLineSymbol.createSimple({"color": "blue"}))
    )
    restyle_text(scene.result("Labels"), lambda text: text.setColor(QColor("green")))
    scene.run(FONT_SIZE=9)
    assert scene.result("Leaders").renderer().symbol().color() == QColor("blue")
    assert scene.result("Labels").labeling().settings().format().color() == QColor("green")

    scene.project.layerTreeRoot().setItemVisibilityCheckedRecursive(True)
    scene.overlay().setVisibility(False)
    assert (image(scene.layout, dpi=100) == before).all()


def test_a_changed_parameter_wins_over_that_part_of_the_style_alone(scene):
    scene.run()
    restyle_text(scene.result("Labels"), lambda text: text.setColor(QColor("green")))
    scene.run(LINE_COLOR=QColor("orange"), BOLD=True, TEXT_ANGLE=3)
    text = scene.result("Labels").labeling().settings().format()
    assert scene.result("Leaders").renderer().symbol().color() == QColor("orange")
    assert (text.color(), text.font().bold()) == (QColor("green"), True)
    check_page(scene)


def test_boxes_are_measured_for_the_font_that_the_user_gave_the_layer(scene):
    scene.run(FONT="Noto Sans")
    restyle_text(
        scene.result("Labels"), lambda text: text.setFont(QFont("DejaVu Sans Mono", 8, QFont.Weight.Bold))
    )
    scene.run(FONT="Noto Sans", LABEL="'iiiiii' || name", TEXT_ANGLE=3)
    assert scene.result("Labels").labeling().settings().format().font().family() == "DejaVu Sans Mono"
    check_page(scene)


def test_the_size_that_the_user_gave_the_text_prints_until_the_parameter_changes(scene):
    def text_height():
        boxes, _ = check_page(scene)
        words = pdf_words(scene.layout, scene.folder / "page.pdf")[0]
        assert len(boxes) == 24
        return min(words[0][1].width(), words[0][1].height())

    scene.run(TEXT_ANGLE=3)
    at_8 = text_height()
    restyle_text(scene.result("Labels"), lambda text: text.setSize(12))
    for size, printed in ((8, 12), (6, 6), (6, 6)):
        scene.run(TEXT_ANGLE=3, FONT_SIZE=size)
        assert text_height() / at_8 == pytest.approx(printed / 8, rel=0.04)


@pytest.mark.parametrize("deleted", ["overlay", "layer"])
def test_a_run_after_a_part_of_the_result_was_deleted_leaves_no_doubles(scene, deleted):
    scene.run()
    if deleted == "overlay":
        scene.layout.removeLayoutItem(scene.overlay())
    else:
        scene.project.removeMapLayer(scene.result("Labels"))
    scene.reopen()
    scene.run(TEXT_ANGLE=3)
    assert len(check_page(scene)[0]) == 24
    assert (len(scene.project.mapLayers()), len(scene.maps())) == (3, 2)


def test_a_run_after_reopening_fills_temporary_layers_again(scene):
    scene.run(**TEMPORARY)
    scene.reopen()
    scene.run(TEXT_ANGLE=3, **TEMPORARY)
    assert len(check_page(scene)[0]) == 24


def test_a_refresh_writes_into_the_same_tables_of_one_geopackage(scene):
    path = scene.folder / "labels.gpkg"
    scene.run(TEXT_ANGLE=3, **{name: f"ogr:dbname='{path}' table=\"{name}\" (geom)" for name in TEMPORARY})
    scene.reopen()
    pan(scene)
    scene.run(**last_parameters(Overlay.of(scene.map)))
    assert 0 < len(check_page(scene)[0]) < 24
    assert sorted(each.name for each in scene.folder.glob("*.gpkg")) == ["labels.gpkg", "towns.gpkg"]


def test_an_output_that_is_no_longer_wanted_goes(scene):
    scene.run(NUMBERED_KEY=True)
    assert scene.result("Key").featureCount() == 24
    scene.run()
    assert not scene.results("Key")


def test_a_duplicated_layout_gets_labels_of_its_own(scene):
    scene.run(TEXT_ANGLE=3)
    original, texts = scene.layout, scene.texts()
    scene.layout = scene.project.layoutManager().duplicateLayout(original, "Copy")
    with pytest.raises(QgsProcessingException, match="holds the labels of another map"):
        scene.run()
    scene.run(LABEL="upper(name)", TEXT_ANGLE=3, **scene.files("copy"))
    assert len(scene.maps()) == 2
    for layout, expected in ((original, texts), (scene.layout, [text.upper() for text in texts])):
        assert sorted(word for word, _ in pdf_words(layout, scene.folder / "page.pdf")[0]) == expected


def test_unsaved_edits_of_the_labels_are_not_lost(scene):
    scene.run()
    scene.result("Labels").startEditing()
    with pytest.raises(QgsProcessingException, match="is being edited"):
        scene.run()
    scene.result("Labels").rollBack()


@pytest.mark.parametrize("labeled_before", [False, True])
@pytest.mark.parametrize("fault", ["expression", "folder", "cancel"])
def test_a_failed_or_cancelled_run_leaves_all_as_it_was(scene, fault, labeled_before):
    if labeled_before:
        scene.run()
    pan(scene)
    before, picture, ids = scene.as_xml(), image(scene.layout, dpi=60), set(scene.project.mapLayers())
    if fault == "cancel":
        log = Log()
        log.progressChanged.connect(lambda percent: percent > 20 and log.cancel())
        assert not scene.run(log)
    else:
        bad = (
            {"LABEL": "to_int(name)"}
            if fault == "expression"
            else {"BOXES": f"{scene.towns.source()}/x.gpkg"}
        )
        with pytest.raises(QgsProcessingException):
            scene.run(**bad)
    assert (scene.as_xml(), set(scene.project.mapLayers())) == (before, ids)
    assert (image(scene.layout, dpi=60) == picture).all()
