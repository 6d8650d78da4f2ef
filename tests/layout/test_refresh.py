"""Refresh, in the background as the designer runs it, gives what the first run gave and says how it went."""

import pytest
from layout_scene import ALGORITHM, EXTENT, FRAME, spread
from qgis.core import (
    Qgis,
    QgsExpressionContextScope,
    QgsExpressionContextUtils,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QCoreApplication, QDate, QEventLoop

from boundary_labeling.plugin.layout.designer.refresh import Refresh

LEVEL = Qgis.MessageLevel


def refresh(scene, maps=None):
    """Gives the bars that the designer would show, as text and level."""
    bars = []
    running = Refresh(maps or [scene.map], lambda text, level, details: bars.append((text, level)), None)
    while running.is_running:
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    return bars


def rows(scene):
    """Without the ids that the file gives them."""
    layer = scene.result("Labels")
    fields = [name for name in layer.fields().names() if name != "fid"]
    return [(box.geometry().asWkt(3), *(box[name] for name in fields)) for box in layer.getFeatures()]


def check_refresh_changes_nothing(scene):
    before = rows(scene)
    scene.reopen()
    scene.result("Labels").dataProvider().truncate()
    assert refresh(scene) == [(f"Labeled: {len(before)}.", LEVEL.Success)]
    assert rows(scene) == before


def run_with(scene, context, **parameters):
    import processing

    context.setProject(scene.project)
    given = {"INPUT": scene.towns, "LAYOUT": "Sheet", "FONT": "DejaVu Sans", **scene.files(), **parameters}
    processing.run(ALGORITHM, given, context=context)


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("@of_project", "P"),
        ("@of_layout || @layout_name", "LSheet"),
        ("@of_map || @map_id || round(@map_scale)", "Mmain100000"),
        ("@of_layer || @layer_name", "Ttowns"),
        ("@qgis_platform", "external"),
        ("project_color('Sea')", "0,0,255"),
        ("@atlas_pagename || attribute(@atlas_feature, 'kind')", "Sheet 00"),
        ("map_get(item_variables('main'), 'of_map')", "M"),
        ("aggregate('peaks', 'count', name)", "3"),
        ("aggregate('peaks', 'count', name, map_get(item_variables('main'), 'of_map') = 'M')", "3"),
        ("attribute(get_feature('peaks', 'kind', 2), 'name')", "Peak02"),
        ("left(overlay_nearest('peaks', name)[0], 4)", "Peak"),
    ],
)
def test_an_expression_has_the_same_value(scene, expression, value):
    QgsExpressionContextUtils.setProjectVariable(scene.project, "of_project", "P")
    QgsExpressionContextUtils.setLayoutVariable(scene.layout, "of_layout", "L")
    QgsExpressionContextUtils.setLayoutItemVariable(scene.map, "of_map", "M")
    QgsExpressionContextUtils.setLayerVariable(scene.towns, "of_layer", "T")
    scene.project.writeEntry("Palette", "/Colors", ["0,0,255,255"])
    scene.project.writeEntry("Palette", "/Labels", ["Sea"])
    scene.project.projectColorsChanged.emit()
    scene.add_points("peaks", "Peak", spread(3))
    scene.add_atlas([EXTENT])
    scene.towns.setSubsetString("fid <= 6")
    scene.run(LABEL=f"name || ':' || {expression}")
    assert {text.split(":")[1] for text in scene.texts()} == {value}
    check_refresh_changes_nothing(scene)


def test_a_variable_that_was_changed_since_is_read_anew_also_by_a_bare_script(scene):
    QgsExpressionContextUtils.setProjectVariable(scene.project, "year", "2025")
    run_with(scene, QgsProcessingContext(), LABEL="@year")
    assert set(scene.texts()) == {"2025"}
    QgsExpressionContextUtils.setProjectVariable(scene.project, "year", "2026")
    refresh(scene)
    assert set(scene.texts()) == {"2026"}


def test_variables_that_only_the_caller_had_are_kept(scene):
    context, scope = QgsProcessingContext(), QgsExpressionContextScope()
    for name, value in {"tag": "<it's>", "day": QDate(2024, 5, 6), "kinds": [0, 1], "size": 9}.items():
        scope.setVariable(name, value)
    context.expressionContext().appendScope(scope)
    run_with(
        scene,
        context,
        LABEL="@tag || year(@day)",
        TEXT_COLOR_EXPRESSION="if(array_contains(@kinds, kind), 'navy', NULL)",
        FONT_SIZE=QgsProperty.fromExpression("@size"),
    )
    assert set(scene.texts()) == {"<it's>2024"}
    for _ in range(2):
        check_refresh_changes_nothing(scene)


def test_a_selection_is_labeled_again_until_another_is_made(scene):
    scene.towns.selectByIds([2, 3, 5])
    scene.run(INPUT=QgsProcessingFeatureSourceDefinition(scene.towns.id(), True))
    scene.towns.removeSelection()
    check_refresh_changes_nothing(scene)
    assert (len(scene.texts()), scene.towns.selectedFeatureCount()) == (3, 0)
    scene.towns.selectByIds([1])
    refresh(scene)
    assert scene.texts() == ["Town00"]


def test_a_file_that_is_not_in_the_project_is_read_again_with_its_filter(scene):
    scene.run(INPUT=QgsVectorLayer(f"{scene.towns.source()}|subset=kind = 1", "some"))
    assert len(scene.texts()) == 8
    check_refresh_changes_nothing(scene)


def test_temporary_layers_alone_do_not_turn_the_bar_yellow(scene):
    scene.run(BOXES=QgsProcessingUtils.generateTempFilename("boxes.gpkg"))
    assert refresh(scene) == [("Labeled: 24. Some of the layers are temporary.", LEVEL.Success)]


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"PRIORITY": "name"}, "Labeled: 24. PRIORITY is not a number"),
        ({"LABEL": "@gone"}, "Labeled: 0. Not labeled: 24. No feature in the frame has any text"),
    ],
)
def test_a_yellow_bar_says_what_is_wrong(scene, parameters, words):
    scene.run(LEADERS=None, **parameters)
    ((text, level),) = refresh(scene)
    assert (text[: len(words)], level) == (words, LEVEL.Warning)


def test_a_map_that_cannot_be_refreshed_is_named_and_does_not_hold_up_the_others(scene):
    peaks = scene.add_points("peaks", "Peak", spread(3))
    scene.map.attemptMoveBy(-20, 0)
    second = scene.add_map("second", (FRAME[0] + FRAME[2] + 10, 175, 30, 20))
    scene.run(MAP="second", INPUT=peaks, **scene.files("second"))
    scene.run(MAP="main")
    scene.project.removeMapLayer(peaks)
    (gone, _), done = refresh(scene, [second, scene.map])
    assert "not in the project" in gone
    assert gone.endswith("Map: “second”.")
    assert done == ("Labeled: 24. Map: “main”.", LEVEL.Success)


@pytest.fixture
def two_sets(scene):
    scene.farms = scene.add_points("farms", "Farm", spread(10, seed=9))
    scene.run()
    scene.run(INPUT=scene.farms, SET_NAME="Farms", **scene.files("farms"))
    return scene


def runs_and_bars(scene):
    history = scene.layout.undoStack().stack()
    before, bars = history.index(), refresh(scene)
    return history.index() - before, bars


def test_one_run_refreshes_all_sets_and_one_bar_counts_them(two_sets):
    two_sets.farms.dataProvider().deleteFeatures([1, 2])
    assert runs_and_bars(two_sets) == (1, [("Labeled: 32.", LEVEL.Success)])
    assert len(two_sets.result("Labels (Farms)")) == 8


def test_a_warning_names_its_set_whichever_leads(two_sets):
    two_sets.run(PRIORITY="name")
    ((text, level),) = refresh(two_sets)
    assert text.startswith("Labeled: 34. The unnamed set: PRIORITY is not") and level == LEVEL.Warning


def test_a_set_whose_layer_is_gone_stays_and_the_others_are_refreshed(two_sets):
    two_sets.project.removeMapLayer(two_sets.towns.id())
    runs, ((text, level),) = runs_and_bars(two_sets)
    assert text.startswith("Labeled: 10. The unnamed set stays as it is") and "not in the project" in text
    assert (runs, level, len(two_sets.texts())) == (1, LEVEL.Warning, 24)


def test_a_set_that_is_refused_does_not_hold_up_the_others(two_sets):
    two_sets.farms.dataProvider().deleteFeatures([1])
    two_sets.result("Labels").startEditing()
    ((text, level),) = refresh(two_sets)
    two_sets.result("Labels").rollBack()
    assert "is being edited" in text and text.endswith("other labels were refreshed.")
    assert (level, len(two_sets.result("Labels (Farms)"))) == (LEVEL.Critical, 9)


def test_a_set_that_reads_anothers_result_comes_after_it(scene):
    scene.run(SET_NAME="B", LABEL="if(kind = 0, NULL, name)", UNLABELED=str(scene.folder / "rest.gpkg"))
    rest = scene.result("Unlabeled features (B)")
    scene.run(SET_NAME="A", INPUT=rest, PLACEMENT=1, DRAWN_ONLY=False, **scene.files("rest"))
    scene.towns.dataProvider().deleteFeatures([1])
    assert runs_and_bars(scene) == (2, [("Labeled: 23. Not labeled: 7.", LEVEL.Success)])


def test_a_new_selection_goes_to_the_one_set_that_it_can_be_meant_for(two_sets):
    def label_selection(name, ids):
        two_sets.farms.selectByIds(ids)
        selected = QgsProcessingFeatureSourceDefinition(two_sets.farms.id(), True)
        two_sets.run(INPUT=selected, SET_NAME=name, **two_sets.files(name.lower()))

    label_selection("Farms", [1, 2, 3])
    two_sets.farms.selectByIds([4])
    assert runs_and_bars(two_sets) == (1, [("Labeled: 25.", LEVEL.Success)])
    label_selection("More", [5, 6])
    two_sets.farms.selectByIds([7, 8, 9, 10])
    assert runs_and_bars(two_sets) == (1, [("Labeled: 27.", LEVEL.Success)])
