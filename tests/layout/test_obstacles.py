"""The solver learns all that a layout prints in the frame, where the export has it."""

import numpy as np
import pytest
from layout_scene import ALGORITHM, EXTENT, FRAME, Log, save_layer, spread
from qgis.core import (
    Qgis,
    QgsFillSymbol,
    QgsGeometry,
    QgsLayoutItemMapGrid,
    QgsLayoutItemMapOverview,
    QgsLayoutItemShape,
    QgsLayoutMeasurement,
    QgsLineSymbol,
    QgsMapLayerStyle,
    QgsPalLayerSettings,
    QgsPointXY,
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProperty,
    QgsRectangle,
    QgsSimpleLineCallout,
    QgsSingleSymbolRenderer,
    QgsTextBackgroundSettings,
    QgsTextFormat,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtCore import QSizeF
from qgis.PyQt.QtGui import QColor, QFont
from readback import PIXELS_PER_MM, image, on_page
from shapely.geometry import Point, box
from solver_calls import covered, share_covered, solver_calls
from test_models import Source, add_step
from test_refresh import refresh

BLUE = QColor("blue")


def calls_of(scene, **parameters):
    with solver_calls() as calls:
        scene.run(**{"PLACEMENT": 1, **parameters})
    return calls


def blue_ink(scene):
    """In the frame's millimetres."""
    page = image(scene.layout)
    rows, columns = np.nonzero(page[:, :, 2] - page[:, :, 0] > 128)
    left, top, width, height = FRAME
    points = np.column_stack(
        [(columns + 0.5) / PIXELS_PER_MM - left, top + height - (rows + 0.5) / PIXELS_PER_MM]
    )
    return points[((points > 0) & (points < (width, height))).all(axis=1)]


def give_labels(layer, change=lambda settings, text: None):
    settings, text = QgsPalLayerSettings(), QgsTextFormat()
    settings.fieldName = "name"
    text.setFont(QFont("DejaVu Sans"))
    text.setColor(BLUE)
    change(settings, text)
    settings.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)
    return layer


def add_peaks(scene, *change, count=30):
    return give_labels(scene.add_points("peaks", "Peak", spread(count, seed=9, inset=0)), *change)


def add_river(scene):
    course = [QgsPointXY(x, 5_006_000 + 1500 * np.sin(x / 1500)) for x in range(499_000, 520_000, 100)]
    rows = [(QgsGeometry.fromPolylineXY(course), "The long and winding river", 0)]
    river = save_layer(scene.folder / "river.gpkg", "LineString", scene.crs, rows)
    river.setRenderer(QgsSingleSymbolRenderer(QgsLineSymbol.createSimple({"color": "green", "width": "2"})))
    return scene.project.addMapLayer(river)


def texts(call):
    return [each for each in call.page.avoid if each.text]


def check_blue_is_covered(scene, call):
    printed = blue_ink(scene)
    assert share_covered(call, printed, 0.15) > 0.995
    for each in texts(call):
        low, high = np.min(each.lines[0], axis=0), np.max(each.lines[0], axis=0)
        assert ((printed > low) & (printed < high)).all(axis=1).any()


def with_buffer(settings, text):
    text.buffer().setEnabled(True)
    text.buffer().setSize(3)
    text.buffer().setColor(BLUE)


def with_shield(settings, text):
    settings.fieldName = "kind"
    text.background().setEnabled(True)
    text.background().setType(QgsTextBackgroundSettings.ShapeType.ShapeCircle)
    text.background().setSizeType(QgsTextBackgroundSettings.SizeType.SizeFixed)
    text.background().setSize(QSizeF(7, 7))
    text.background().setFillColor(BLUE)


def with_callouts(settings, text):
    callout = QgsSimpleLineCallout()
    callout.setEnabled(True)
    callout.lineSymbol().setColor(BLUE)
    settings.setCallout(callout)
    settings.dist = 6


@pytest.mark.parametrize("change", [with_buffer, with_shield, with_callouts])
def test_qgis_labels_are_found_with_what_prints_around_them(scene, change):
    add_peaks(scene, change)
    check_blue_is_covered(scene, *calls_of(scene))


@pytest.mark.parametrize("placement", [0, 1])
def test_qgis_labels_are_found_on_a_turned_map_that_an_item_blocks(scene, placement):
    add_peaks(scene, count=150)
    scene.map.setMapRotation(25)
    scene.map.setLabelMargin(QgsLayoutMeasurement(8))
    scene.map.addLabelBlockingItem(scene.add_note((100, 70, 60, 40)))
    (call,) = calls_of(scene, PLACEMENT=placement)
    assert 40 < len(texts(call)) < 140
    check_blue_is_covered(scene, call)


def test_a_curved_label_is_found_letter_by_letter(scene):
    def curved(settings, text):
        settings.placement = getattr(Qgis, "LabelPlacement", QgsPalLayerSettings).Curved

    give_labels(add_river(scene), curved)
    (call,) = calls_of(scene)
    assert len(texts(call)) > 20
    assert share_covered(call, blue_ink(scene), 0.15) > 0.995


def test_the_inputs_own_labels_count_in_the_style_of_the_map(scene):
    locked = QgsMapLayerStyle()
    locked.readFromLayer(give_labels(scene.towns))
    scene.towns.setLabelsEnabled(False)
    assert not texts(*calls_of(scene))
    scene.map.setKeepLayerStyles(True)
    scene.map.setLayerStyleOverrides({scene.towns.id(): locked.xmlData()})
    check_blue_is_covered(scene, *calls_of(scene))
    assert not scene.towns.labelsEnabled()


@pytest.mark.parametrize("placement", [0, 1])
def test_an_areas_leader_does_not_start_under_a_label(scene, placement):
    rows = [(QgsGeometry.fromRect(QgsRectangle(507_000, 5_004_000, 511_000, 5_008_000)), "Shire", 0)]
    area = give_labels(
        scene.project.addMapLayer(save_layer(scene.folder / "area.gpkg", "Polygon", scene.crs, rows))
    )
    scene.project.removeMapLayer(scene.towns)
    (call,) = calls_of(scene, INPUT=area, LABEL="kind", PLACEMENT=placement)
    site = Point(call.labels[0].site)
    assert covered(call).contains(Point(90, 60))
    assert covered(call).distance(site) > 0.5
    assert box(70, 40, 110, 80).contains(site)


def test_the_last_runs_labels_are_no_obstacle(scene):
    add_peaks(scene)
    (first,), (second,) = calls_of(scene), calls_of(scene)
    assert (first.page, first.markers) == (second.page, second.markers)


def test_each_atlas_page_has_its_own_obstacles(scene):
    def of_this_page(settings, text):
        shown = QgsProperty.fromExpression("kind = attribute(@atlas_feature, 'kind')")
        settings.dataDefinedProperties().setProperty(QgsPalLayerSettings.Property.Show, shown)

    add_peaks(scene, of_this_page)
    river = add_river(scene)
    river.renderer().symbol().setColor(BLUE)
    scene.add_atlas([EXTENT, (503_000, 5_003_000, 512_000, 5_009_000)])
    calls, atlas = calls_of(scene, AVOID=[river]), scene.layout.atlas()
    assert len(calls) == 2
    atlas.beginRender()
    for number, call in enumerate(calls):
        atlas.seekTo(number)
        check_blue_is_covered(scene, call)
    atlas.endRender()


def test_the_border_a_ring_an_overview_and_inner_coordinates_count(scene):
    edge = {"style": "no", "outline_color": "blue", "outline_width": "1"}
    scene.map.setFrameEnabled(True)
    scene.map.setFrameStrokeColor(BLUE)
    scene.map.setFrameStrokeWidth(QgsLayoutMeasurement(2))
    ring = scene.add(QgsLayoutItemShape(scene.layout), (150, 60, 60, 40))
    ring.setShapeType(QgsLayoutItemShape.Shape.Ellipse)
    ring.setSymbol(QgsFillSymbol.createSimple(edge))
    overview = QgsLayoutItemMapOverview("detail", scene.map)
    scene.map.overviews().addOverview(overview)
    overview.setLinkedMap(scene.add_map("detail", (5, 5, 30, 20), (502_000, 5_002_000, 505_000, 5_004_000)))
    overview.setFrameSymbol(QgsFillSymbol.createSimple(edge))
    grid = scene.map.grid()
    grid.setEnabled(True)
    grid.setIntervalX(5000)
    grid.setIntervalY(5000)
    grid.setAnnotationEnabled(True)
    text = QgsTextFormat()
    text.setColor(BLUE)
    grid.setAnnotationTextFormat(text)
    inside = QgsLayoutItemMapGrid.AnnotationPosition.InsideMapFrame
    grid.setAnnotationPosition(inside, QgsLayoutItemMapGrid.BorderSide.Left)
    (call,) = calls_of(scene, MAP="main")
    assert share_covered(call, blue_ink(scene), 0.15) > 0.995
    for free in ((122, 85), (35, 30), (50, 70)):
        assert not covered(call).contains(Point(free))


@pytest.mark.parametrize("is_clear", [True, False])
def test_an_item_under_the_map_counts_if_it_shows(scene, is_clear):
    scene.layout.moveItemToBottom(scene.add_note((68, 55, 40, 10)))
    scene.map.setBackgroundEnabled(not is_clear)
    assert covered(*calls_of(scene)).contains(Point(30, 105)) == is_clear


@pytest.mark.parametrize("corner", [(150, 90), (200, 130)])
@pytest.mark.parametrize("is_clear", [True, False])
def test_the_map_beneath_an_inset_leaves_it_free(scene, corner, is_clear):
    inset = scene.add_map("inset", (*corner, 75, 50))
    inset.setBackgroundEnabled(not is_clear)
    (call,) = calls_of(scene, MAP="inset")
    assert not call.page.avoid
    assert call.page.obstacles
    assert not any(box(*each).intersects(box(0, 0, 75, 50)) for each in call.page.obstacles)


@pytest.mark.parametrize("given", ["layer", "hidden", "path"])
def test_refresh_keeps_off_the_same_layers(scene, given):
    river = add_river(scene)
    scene.project.layerTreeRoot().findLayer(river).setItemVisibilityChecked(given == "layer")
    if given == "path":
        river, key = river.source(), river.id()
        scene.project.removeMapLayer(key)
    (first,) = calls_of(scene, AVOID=[river])
    scene.reopen()
    with solver_calls() as calls:
        refresh(scene)
    assert first.page.avoid
    assert calls[0].page.avoid == first.page.avoid


def test_refresh_names_a_layer_that_is_gone(scene):
    river = add_river(scene)
    scene.run(PLACEMENT=1, AVOID=[river.id()])
    scene.project.removeMapLayer(river)
    ((text, level),) = refresh(scene)
    assert "no longer heed these layers, which are not in the project: river" in text
    assert level == Qgis.MessageLevel.Warning


def test_a_models_earlier_step_is_avoided_and_refresh_says_that_it_is_gone(scene):
    import processing

    model, log = QgsProcessingModelAlgorithm("model", "tests"), Log()
    add_step(model, "bank", "native:buffer", {"INPUT": add_river(scene).id(), "DISTANCE": 500})
    given = {"INPUT": scene.towns.id(), "LABEL": "name", "LAYOUT": "Sheet", "PLACEMENT": 1}
    add_step(model, "label", ALGORITHM, {**given, "AVOID": Source.fromChildOutput("bank", "OUTPUT")})
    with solver_calls() as calls:
        processing.run(model, {}, feedback=log)
    assert not log.errors
    assert [each.filled for each in calls[0].page.avoid] == [True]
    assert "no longer heed" in refresh(scene)[0][0]


def test_no_box_is_printed_on_an_obstacle(scene):
    add_peaks(scene, count=60)
    river = add_river(scene)
    river.renderer().symbol().setColor(BLUE)
    printed = blue_ink(scene)
    assert scene.run(PLACEMENT=1, AVOID=[river])["LABELED_COUNT"] > 20
    for text, shape in on_page(scene.map, scene.result("Labels")).items():
        bounds, (left, top, _, height) = shape.boundingBox(), FRAME
        low = bounds.xMinimum() - left, top + height - bounds.yMaximum()
        high = bounds.xMaximum() - left, top + height - bounds.yMinimum()
        assert not ((printed > low) & (printed < high)).all(axis=1).any(), text


def test_no_output_replaces_an_avoided_layer(scene):
    river = add_river(scene)
    with pytest.raises(QgsProcessingException, match="river"):
        scene.run(PLACEMENT=1, AVOID=[river], LEADERS=river.source())
    assert [feature["name"] for feature in river.getFeatures()] == ["The long and winding river"]
