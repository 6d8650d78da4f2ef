"""Only what the map draws is labeled, and the layer's own labels are taken into account."""

import pytest
from qgis.core import (
    QgsAnnotationMarkerItem,
    QgsCategorizedSymbolRenderer,
    QgsDateTimeRange,
    QgsLayerTreeModel,
    QgsLayoutItemShape,
    QgsMapLayerStyle,
    QgsPalLayerSettings,
    QgsPoint,
    QgsProcessingFeatureSourceDefinition,
    QgsProperty,
    QgsRendererCategory,
    QgsRuleBasedRenderer,
    QgsSymbolLayer,
    QgsTextFormat,
    QgsUnitTypes,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtCore import QDateTime
from qgis.PyQt.QtGui import QColor, QFont
from readback import check_page, on_page

WITHOUT_KIND_1 = [f"Town{index:02}" for index in range(24) if index % 3 != 1]


def switch_off_class(layer):
    symbol = layer.renderer().symbol()
    classes = [QgsRendererCategory(kind, symbol.clone(), str(kind), kind != 1) for kind in range(3)]
    layer.setRenderer(QgsCategorizedSymbolRenderer("kind", classes))


def hide_by_scale_rule(layer):
    symbol, root = layer.renderer().symbol(), QgsRuleBasedRenderer.Rule(None)
    root.appendChild(QgsRuleBasedRenderer.Rule(symbol.clone(), 0, 0, "kind <> 1 AND @map_id = 'main'"))
    root.appendChild(QgsRuleBasedRenderer.Rule(symbol.clone(), 1, 5000, "kind = 1"))
    layer.setRenderer(QgsRuleBasedRenderer(root))


def disable_symbol(layer):
    enabled = QgsSymbolLayer.Property.PropertyLayerEnabled
    layer.renderer().symbol().symbolLayer(0).setDataDefinedProperty(
        enabled, QgsProperty.fromExpression("kind <> 1")
    )


def filter_layer(layer):
    layer.setSubsetString("kind <> 1")


@pytest.mark.parametrize("hide", [switch_off_class, hide_by_scale_rule, disable_symbol, filter_layer])
def test_hidden_features_are_not_labeled(scene, hide):
    hide(scene.towns)
    assert scene.run()["UNLABELED_COUNT"] == 0
    assert scene.texts() == WITHOUT_KIND_1


def test_hidden_features_are_labeled_on_request(scene):
    switch_off_class(scene.towns)
    assert scene.run(DRAWN_ONLY=False)["LABELED_COUNT"] == 24


def test_the_maps_locked_style_counts_and_not_the_layers(scene):
    plain, locked = scene.towns.renderer().clone(), QgsMapLayerStyle()
    switch_off_class(scene.towns)
    locked.readFromLayer(scene.towns)
    scene.towns.setRenderer(plain)
    scene.map.setKeepLayerStyles(True)
    scene.map.setLayerStyleOverrides({scene.towns.id(): locked.xmlData()})
    scene.run()
    assert scene.texts() == WITHOUT_KIND_1
    assert scene.towns.renderer().type() == "singleSymbol"


def test_the_maps_theme_counts_and_not_the_current_style(scene):
    styles, themes = scene.towns.styleManager(), scene.project.mapThemeCollection()
    plain, root = styles.currentStyle(), scene.project.layerTreeRoot()
    styles.addStyleFromLayer("classes")
    styles.setCurrentStyle("classes")
    switch_off_class(scene.towns)
    themes.insert("print", themes.createThemeFromCurrentState(root, QgsLayerTreeModel(root)))
    styles.setCurrentStyle(plain)
    scene.map.setFollowVisibilityPreset(True)
    scene.map.setFollowVisibilityPresetName("print")
    scene.run()
    assert scene.texts() == WITHOUT_KIND_1


def test_features_outside_the_maps_time_range_are_not_labeled(scene):
    times = scene.towns.temporalProperties()
    times.setMode(times.ModeFeatureDateTimeStartAndEndFromExpressions)
    times.setStartExpression("make_datetime(if(kind = 1, 1990, 2000), 3, 1, 0, 0, 0)")
    times.setEndExpression("make_datetime(if(kind = 1, 1990, 2000), 4, 1, 0, 0, 0)")
    times.setIsActive(True)
    scene.map.setIsTemporal(True)
    scene.map.setTemporalRange(QgsDateTimeRange(QDateTime(2000, 1, 1, 0, 0), QDateTime(2001, 1, 1, 0, 0)))
    scene.run()
    assert scene.texts() == WITHOUT_KIND_1


def test_the_main_annotation_layer_gets_a_warning(scene):
    scene.project.mainAnnotationLayer().addItem(QgsAnnotationMarkerItem(QgsPoint(505_000, 5_005_000)))
    scene.run()
    assert "main annotation layer" in scene.log.warnings


def test_points_that_the_map_clips_away_are_not_labeled(scene):
    shape = scene.add(QgsLayoutItemShape(scene.layout), (58, 45, 180, 120))
    shape.setShapeType(QgsLayoutItemShape.Shape.Triangle)
    scene.map.itemClippingSettings().setSourceItem(shape)
    scene.map.itemClippingSettings().setEnabled(True)
    scene.run()
    points = on_page(scene.map, scene.towns, "name")
    assert scene.texts() == [name for name, point in points.items() if point.within(shape.clipPath())]
    assert 0 < len(scene.texts()) < 24


@pytest.mark.parametrize("how", ["unchecked", "scale"])
def test_a_layer_that_the_map_does_not_draw_gets_a_warning(scene, how):
    if how == "unchecked":
        scene.project.layerTreeRoot().findLayer(scene.towns).setItemVisibilityChecked(False)
    else:
        scene.towns.setScaleBasedVisibility(True)
        scene.towns.setMinimumScale(5000)
    assert scene.run()["LABELED_COUNT"] == 0
    assert "does not draw the layer “towns”" in scene.log.warnings


def test_selected_features_only(scene):
    scene.towns.selectByExpression("kind <> 1")
    scene.run(INPUT=QgsProcessingFeatureSourceDefinition(scene.towns.id(), True))
    assert scene.texts() == WITHOUT_KIND_1


def give_labels(layer):
    text = QgsTextFormat()
    text.setFont(QFont("DejaVu Serif", 10, QFont.Weight.Bold))
    text.setSize(3.5)
    text.setSizeUnit(QgsUnitTypes.RenderUnit.RenderMillimeters)
    text.setColor(QColor("navy"))
    settings = QgsPalLayerSettings()
    settings.fieldName = "name"
    settings.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))


@pytest.mark.parametrize("enabled", [True, False])
def test_the_layers_own_labels_get_a_warning_while_they_are_on(scene, enabled):
    give_labels(scene.towns)
    scene.towns.setLabelsEnabled(enabled)
    scene.run()
    assert ("names will print twice" in scene.log.warnings) == enabled


def test_the_layers_font_and_colour_can_be_taken_over(scene):
    give_labels(scene.towns)
    scene.run(USE_LAYER_FONT=True, TEXT_ANGLE=3)
    text = scene.result("Labels").labeling().settings().format()
    assert (text.font().family(), text.font().bold(), text.color()) == ("DejaVu Serif", True, QColor("navy"))
    assert text.size() == pytest.approx(3.5 * 72 / 25.4, abs=0.01)
    check_page(scene)
