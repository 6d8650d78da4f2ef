"""QGIS's own checks before an export name labels that are stale, missing or empty, and no others."""

import shutil
from pathlib import Path

import pytest
from export_warnings import warnings
from hand_edits import move, row, set_field
from layout_scene import EXTENT, FRAME, Scene, save_layer, spread
from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsCoordinateReferenceSystem,
    QgsExpressionContextUtils,
    QgsFeature,
    QgsGeometry,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemPage,
    QgsLayoutItemScaleBar,
    QgsLayoutItemShape,
    QgsLayoutObject,
    QgsLayoutSize,
    QgsPalLayerSettings,
    QgsPointXY,
    QgsProperty,
    QgsRectangle,
    QgsRendererCategory,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    edit,
)
from qgis.PyQt.QtGui import QColor
from readback import image

DEFAULTS = {"LEADERS": None, "BOXES": None}
WEST, EAST = (500_000, 5_000_000, 512_000, 5_010_000), (509_000, 5_003_000, 518_000, 5_012_000)


@pytest.fixture
def scene(project, tmp_path):
    """Eight towns in three classes, with farms, a road to keep off and a note."""
    scene = Scene(project, tmp_path, points=spread(8))
    symbol = scene.towns.renderer().symbol()
    classes = [QgsRendererCategory(kind, symbol.clone(), str(kind)) for kind in range(3)]
    scene.towns.setRenderer(QgsCategorizedSymbolRenderer("kind", classes))
    scene.add_points("farms", "Farm", spread(3, seed=9))
    road = QgsGeometry.fromWkt("LINESTRING(501000 5001000, 517000 5002000)")
    project.addMapLayer(save_layer(tmp_path / "roads.gpkg", "LineString", scene.crs, [(road, "Road", 0)]))
    scene.add_note((5, 5, 30, 10)).setId("note")
    QgsExpressionContextUtils.setProjectVariable(project, "mark", "*")
    return scene


def label(scene, **parameters):
    scene.run(**{"LABEL": "name || @mark", "AVOID": [scene.result("roads")], **DEFAULTS, **parameters})


def add_point(layer, x, y):
    feature = QgsFeature(layer.fields())
    feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(x, y)))
    feature["name"], feature["kind"] = "New", 0
    assert layer.dataProvider().addFeature(feature)


def rename(layer, name="Renamed"):
    assert layer.dataProvider().changeAttributeValues({1: {layer.fields().indexOf("name"): name}})


def shift(layer):
    shape = layer.getFeature(1).geometry()
    shape.translate(50, 0)
    assert layer.dataProvider().changeGeometryValues({1: shape})


def restyle(scene, change):
    classes = scene.towns.renderer().categories()
    symbol = classes[0].symbol().clone()
    change(symbol)
    scene.towns.renderer().updateCategorySymbol(0, symbol)


def give_own_labels(layer):
    settings = QgsPalLayerSettings()
    settings.fieldName = "name"
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)


def change_text(scene, change):
    labeling = scene.result("Labels").labeling()
    settings = labeling.settings()
    text = settings.format()
    change(text)
    settings.setFormat(text)
    labeling.setSettings(QgsPalLayerSettings(settings))


def uncheck(scene, name):
    scene.project.layerTreeRoot().findLayer(scene.result(name)).setItemVisibilityChecked(False)


def delete_row(layer, text):
    with edit(layer):
        layer.deleteFeature(row(layer, text).id())


def add_page(scene):
    page = QgsLayoutItemPage(scene.layout)
    page.setPageSize("A4")
    scene.layout.pageCollection().addPage(page)
    scene.add_note((60, 260, 30, 10))


CHANGES = {
    "pan": (lambda s: s.map.moveContent(0.3, 0), "extent"),
    "zoom": (lambda s: s.map.setScale(s.map.scale() * 1.01), "extent"),
    "turn": (lambda s: s.map.setMapRotation(2), "extent"),
    "move": (lambda s: s.map.attemptMoveBy(0, 1), "position"),
    "move the overlay": (lambda s: s.overlay().attemptMoveBy(1, 0), "position"),
    "other CRS": (lambda s: s.map.setCrs(QgsCoordinateReferenceSystem("EPSG:25833")), "extent"),
    "resize": (lambda s: s.map.attemptResize(QgsLayoutSize(FRAME[2] - 5, FRAME[3])), "resized"),
    "new point": (lambda s: add_point(s.towns, 510_000, 5_006_000), "data"),
    "moved point": (lambda s: shift(s.towns), "data"),
    "new name": (lambda s: rename(s.towns), "data"),
    "filter": (lambda s: s.towns.setSubsetString("kind < 2"), "data"),
    "class off": (lambda s: s.towns.renderer().updateCategoryRenderState(1, False), "data"),
    "larger marker": (lambda s: restyle(s, lambda symbol: symbol.setSize(4)), "symbols"),
    "variable": (lambda s: QgsExpressionContextUtils.setProjectVariable(s.project, "mark", "+"), "data"),
    "other markers": (lambda s: shift(s.result("farms")), "data"),
    "other markers off": (lambda s: uncheck(s, "farms"), "data"),
    "other labels": (lambda s: give_own_labels(s.result("farms")), "data"),
    "avoided line": (lambda s: shift(s.result("roads")), "data"),
    "new item": (lambda s: s.add_note((240, 60, 30, 30)), "items around"),
    "moved item": (lambda s: s.layout.itemById("note").attemptMoveBy(0, 50), "items around"),
    "hidden item": (lambda s: s.layout.itemById("note").setVisibility(False), "items around"),
    "paper": (lambda s: s.layout.pageCollection().page(0).setPageSize(QgsLayoutSize(260, 210)), "The page"),
    "moved box": (lambda s: move(s.result("Labels"), "Town01*", 100, 0), "by hand"),
    "retyped": (lambda s: set_field(s.result("Labels"), "Town01*", "label_text", "Typed"), "by hand"),
    "hidden": (lambda s: set_field(s.result("Labels"), "Town01*", "label_hide", True), "by hand"),
    "sent": (lambda s: set_field(s.result("Labels"), "Town01*", "label_pin", "top"), "by hand"),
    "deleted row": (lambda s: delete_row(s.result("Labels"), "Town01*"), "by hand"),
    "larger text": (lambda s: change_text(s, lambda text: text.setSize(12)), "text style"),
    "labels removed": (lambda s: s.project.removeMapLayer(s.result("Labels")), "are missing"),
    "leaders removed": (lambda s: s.project.removeMapLayer(s.result("Leaders")), "are missing"),
    "emptied": (lambda s: s.result("Labels").dataProvider().truncate(), "are empty"),
    "atlas switched on": (lambda s: s.add_atlas([EAST]), "atlas's pages"),
}


@pytest.mark.parametrize("name", CHANGES)
def test_a_change_is_named_also_after_reopening_until_the_next_run(scene, name):
    change, words = CHANGES[name]
    label(scene, PLACEMENT=list(CHANGES).index(name) % 4)
    assert warnings(scene.layout) == ""
    change(scene)
    said = warnings(scene.layout)
    assert words in said.replace("&#x27;", "'")
    assert said.startswith("The labels of “main” are")
    scene.reopen()
    assert warnings(scene.layout) == said
    label(scene)
    assert warnings(scene.layout) == ""


def test_what_the_labels_do_not_depend_on_raises_no_alarm(scene):
    label(scene, PLACEMENT=2)
    scene.towns.selectAll()
    add_point(scene.towns, 400_000, 5_006_000)
    rename(scene.result("farms"))
    restyle(scene, lambda symbol: symbol.setColor(QColor("blue")))
    change_text(scene, lambda text: text.setColor(QColor("blue")))
    scene.layout.itemById("note").setText("Another title")
    QgsExpressionContextUtils.setProjectVariable(scene.project, "unused", "1")
    add_page(scene)
    scene.layout.renderContext().setDpi(150)
    scene.map.moveContent(5, 0)
    scene.map.moveContent(-5, 0)
    assert warnings(scene.layout) == ""


@pytest.mark.parametrize("suffix", [None, "gpkg", "shp"])
def test_exporting_saving_moving_and_copying_a_busy_layout_raise_no_alarm(scene, tmp_path_factory, suffix):
    scene.map.setMapRotation(17.123456789)
    scene.map.attemptMoveBy(1 / 3, 1 / 7)
    scene.map.setFrameEnabled(True)
    grid = scene.map.grid()
    grid.setIntervalX(5000)
    grid.setIntervalY(5000)
    grid.setAnnotationEnabled(True)
    grid.setEnabled(True)
    for kind, rect in ((QgsLayoutItemLegend, (255, 5, 30, 30)), (QgsLayoutItemScaleBar, (60, 190, 50, 10))):
        scene.add(kind(scene.layout), rect).setLinkedMap(scene.map)
    give_own_labels(scene.result("farms"))
    restyle(scene, lambda symbol: symbol.setSize(4 / 3))
    label(scene, PLACEMENT=2, FONT_SIZE=25 / 3, **(scene.files(suffix=suffix) if suffix else {}))
    assert warnings(scene.layout) == ""
    image(scene.layout, dpi=50)
    assert warnings(scene.layout) == ""
    scene.save()
    moved = shutil.copytree(scene.folder, tmp_path_factory.mktemp("elsewhere") / "moved")
    scene.read(moved / "project.qgz")
    assert not scene.project.isDirty()
    assert (warnings(scene.layout), scene.project.isDirty()) == ("", False)
    copy = scene.project.layoutManager().duplicateLayout(scene.layout, "Copy")
    move(scene.result("Labels"), scene.texts()[0], 100, 0)
    assert "by hand" in warnings(copy)
    label(scene, PLACEMENT=2)
    assert warnings(copy) == ""


@pytest.mark.parametrize("mode", ["Auto", "Fixed", "Predefined"])
def test_an_atlas_is_judged_by_all_its_pages_whichever_it_shows(scene, mode):
    coverage, atlas = scene.add_atlas([WEST, EAST, EXTENT]), scene.layout.atlas()
    scene.map.setAtlasScalingMode(getattr(QgsLayoutItemMap.AtlasScalingMode, mode))
    scene.layout.itemById("note").dataDefinedProperties().setProperty(
        QgsLayoutObject.DataDefinedProperty.PositionX, QgsProperty.fromExpression("5 + 20 * kind")
    )
    label(scene, LABEL="name || @atlas_pagename")
    atlas.beginRender()
    for number in (1, 2, 0):
        atlas.seekTo(number)
        assert warnings(scene.layout) == ""
    atlas.setFilterExpression("kind > 0")
    atlas.setFilterFeatures(True)
    atlas.setSortExpression("-kind")
    atlas.setSortFeatures(True)
    assert warnings(scene.layout) == ""
    label(scene, LABEL="name || @atlas_pagename")
    atlas.setFilterFeatures(False)
    assert "pages are not those" in warnings(scene.layout)
    label(scene, LABEL="name || @atlas_pagename")
    rename(coverage)
    assert "data" in warnings(scene.layout)
    shift(coverage)
    assert "extent" in warnings(scene.layout)
    label(scene)
    scene.reopen()
    assert warnings(scene.layout) == ""


def test_a_rings_subject_counts_though_the_map_does_not_draw_it(scene):
    land = QgsGeometry.fromRect(QgsRectangle(*WEST))
    subject = save_layer(scene.folder / "land.gpkg", "Polygon", scene.crs, [(land, "Land", 0)])
    label(scene, PLACEMENT=3, SUBJECT=scene.project.addMapLayer(subject))
    uncheck(scene, "land")
    label(scene, PLACEMENT=3, SUBJECT=subject)
    scene.reopen()
    rename(scene.result("land"))
    assert warnings(scene.layout) == ""
    shift(scene.result("land"))
    assert "data" in warnings(scene.layout)


SHAPE_CHANGES = {
    "reshaped": lambda shape, _: shape.setShapeType(QgsLayoutItemShape.Shape.Triangle),
    "moved": lambda shape, _: shape.attemptMoveBy(3, 0),
    "switched off": lambda _, main: main.itemClippingSettings().setEnabled(False),
}


@pytest.mark.parametrize("name", SHAPE_CHANGES)
def test_a_clipping_shape_counts_though_it_does_not_print(scene, name):
    shape = scene.add(QgsLayoutItemShape(scene.layout), (70, 50, 150, 110))
    shape.setShapeType(QgsLayoutItemShape.Shape.Ellipse)
    shape.setExcludeFromExports(True)
    shape.setId("shape")
    scene.map.itemClippingSettings().setSourceItem(shape)
    scene.map.itemClippingSettings().setEnabled(True)
    label(scene)
    scene.reopen()
    assert warnings(scene.layout) == ""
    SHAPE_CHANGES[name](scene.layout.itemById("shape"), scene.map)
    assert "clipping shape" in warnings(scene.layout)
    label(scene)
    assert warnings(scene.layout) == ""


def test_an_atlas_feature_that_clips_counts_though_its_bounds_and_its_area_stay(scene):
    coverage = scene.add_atlas([EXTENT])
    scene.map.atlasClippingSettings().setEnabled(True)
    left, bottom, right, top = EXTENT

    def put_peak(x):
        corners = [QgsPointXY(*each) for each in ((left, bottom), (right, bottom), (x, top))]
        assert coverage.dataProvider().changeGeometryValues({1: QgsGeometry.fromPolygonXY([corners])})

    put_peak(left)
    label(scene)
    scene.reopen()
    coverage = scene.result("sheets")
    assert warnings(scene.layout) == ""
    put_peak(right)
    assert "clipping shape" in warnings(scene.layout)


def test_a_symbols_colour_counts_where_the_leaders_take_it(scene):
    label(scene, LINE_COLOR_FROM_SYMBOL=True)
    assert warnings(scene.layout) == ""
    restyle(scene, lambda symbol: symbol.setColor(QColor("blue")))
    assert "symbols" in warnings(scene.layout)


def test_details_in_tables_raise_no_alarm_and_follow_their_fields(scene):
    label(scene, LABEL="'Site'", DETAIL="'Name' || char(9) || name")
    scene.reopen()
    assert warnings(scene.layout) == ""
    rename(scene.towns)
    assert "data" in warnings(scene.layout)


def test_undoing_a_refresh_brings_back_the_warning_and_redoing_it_ends_that(scene):
    label(scene)
    scene.map.moveContent(5, 0)
    said, history = warnings(scene.layout), scene.layout.undoStack().stack()
    label(scene)
    history.undo()
    assert warnings(scene.layout) == said != ""
    history.redo()
    assert warnings(scene.layout) == ""


def test_an_unsaved_edit_counts_until_it_is_taken_back(scene):
    label(scene)
    for layer, field in ((scene.towns, "name"), (scene.result("Labels"), "label_text")):
        layer.startEditing()
        layer.changeAttributeValue(1, layer.fields().indexOf(field), "Typed")
        assert "out of date" in warnings(scene.layout)
        layer.rollBack()
        assert warnings(scene.layout) == ""


def test_a_layer_that_an_expression_reads_and_a_file_outside_the_project_count(scene):
    outside = QgsVectorLayer(scene.result("farms").source(), "outside")
    scene.project.removeMapLayer(scene.result("farms"))
    parameters = {"INPUT": outside, "LABEL": "name || aggregate('roads', 'max', name)", "AVOID": None}
    for layer in (outside, scene.result("roads")):
        label(scene, **parameters)
        assert warnings(scene.layout) == ""
        rename(layer)
        assert "data" in warnings(scene.layout)


def test_a_lost_file_a_lost_input_and_a_deleted_map_are_named(scene):
    label(scene, **scene.files())
    path = scene.save()
    scene.project.clear()
    Path(scene.files()["BOXES"]).unlink()
    assert scene.project.read(str(path))
    layout = scene.project.layoutManager().layoutByName("Sheet")
    assert "are missing" in warnings(layout)
    scene.project.removeMapLayer(scene.result("towns"))
    assert "Repair that layer" in warnings(layout)
    layout.removeLayoutItem(layout.itemById("main"))
    assert "belong to no map" in warnings(layout)


def test_two_maps_and_two_sets_do_not_make_each_other_stale(scene):
    scene.add_map("inset", (5, 170, 45, 30))
    label(scene, MAP="main")
    label(scene, MAP="inset")
    label(scene, MAP="main", INPUT=scene.result("farms"), SET_NAME="Farms")
    assert warnings(scene.layout) == ""
    rename(scene.result("farms"))
    assert warnings(scene.layout).count("“main” are out of date") == 1
    assert "inset" not in warnings(scene.layout)


def test_labels_that_are_switched_off_and_a_layout_without_labels_pass(scene):
    assert warnings(scene.layout) == ""
    label(scene)
    scene.map.moveContent(5, 0)
    scene.overlay().setVisibility(False)
    assert warnings(scene.layout) == ""


@pytest.mark.parametrize("version", ["3.22", "3.40"])
def test_labels_of_the_first_release_are_judged_by_their_view(project, tmp_path, version):
    folder = shutil.copytree(Path(__file__).with_name("saved") / f"qgis-{version}", tmp_path / "saved")
    assert project.read(str(folder / "project.qgz"))
    layout = project.layoutManager().layoutByName("Sheet")
    assert warnings(layout) == ""
    layout.itemById("main").attemptMoveBy(2, 0)
    assert "position" in warnings(layout)
