"""`item_variables` and `map_credits` give each page's own values, and the worker never asks a layout."""

import gc

import pytest
from layout_scene import ALGORITHM, EXTENT, run_across
from qgis.core import (
    QgsExpression,
    QgsExpressionContextUtils,
    QgsMarkerSymbol,
    QgsPrintLayout,
    QgsRuleBasedRenderer,
)
from qgis.PyQt import sip

HALF = (500_000, 5_000_000, 509_000, 5_006_000)
SCALE = "round(map_get(item_variables('main'), 'map_scale'))"


def texts_by_page(scene):
    found = {}
    for box in scene.result("Labels").getFeatures():
        found.setdefault(box["page_key"], set()).add(box["label_text"])
    return found


def test_a_label_has_the_variables_of_its_own_atlas_page(scene):
    scene.add_atlas([EXTENT, HALF])
    scene.run(LABEL=SCALE)
    assert texts_by_page(scene) == {"1": {"100000"}, "2": {"50000"}}


def test_a_style_has_the_variables_of_its_own_atlas_page(scene):
    scene.add_atlas([EXTENT, HALF])
    renderer = QgsRuleBasedRenderer(QgsMarkerSymbol.createSimple({"size": "1"}))
    # With a fixed id, QGIS would work the value out once, as the style is read.
    scale = SCALE.replace("'main'", "'main' || left(name, 0)")
    renderer.rootRule().children()[0].setFilterExpression(f"kind = if({scale} = 100000, 1, 2)")
    scene.towns.setRenderer(renderer)
    scene.run(LABEL="kind")
    assert texts_by_page(scene) == {"1": {"1"}, "2": {"2"}}


@pytest.fixture
def credited(scene):
    """Two maps, and layers that share a credit."""
    peaks = scene.add_points("peaks", "Peak", [(505_000, 5_005_000)])
    for layer, rights in (scene.towns, ["Survey", "Town hall"]), (peaks, ["Survey", "Alpine club"]):
        metadata = layer.metadata()
        metadata.setRights(rights)
        layer.setMetadata(metadata)
    scene.add_map("it's", (2, 2, 15, 10)).setLayers([peaks])
    note = scene.add_note((2, 200, 10, 5))
    note.setId("7")
    QgsExpressionContextUtils.setLayoutItemVariable(note, "of_note", "N")
    scene.towns.setSubsetString("fid = 1")
    return scene


@pytest.mark.parametrize(
    "expression",
    [
        "map_get(item_variables(7), 'of_note')",
        "array_to_string(map_akeys(item_variables('main')))",
        "area(map_get(item_variables('it''s'), 'map_extent'))",
        "layer_property(map_get(item_variables('it''s'), 'map_layers')[0], 'name')",
        "map_get(item_variables('main'), 'project_title') IS NULL",
        "item_variables('gone') IS NULL AND item_variables(NULL) IS NULL",
        "array_to_string(map_credits('main'))",
        "array_to_string(map_credits('it''s', true))",
        "array_to_string(map_credits('main', layer_name_separator:=' by ', include_layer_names:=true))",
        "coalesce(array_to_string(map_credits('')), 'none')",
        "map_credits('gone') IS NULL AND map_credits('7') IS NULL AND map_credits('main', NULL) IS NULL",
    ],
)
def test_the_functions_answer_as_those_of_qgis_do(credited, expression):
    expression = f"left(to_string({expression}), 30) || length(to_string({expression}))"
    expected = QgsExpression(expression).evaluate(credited.map.createExpressionContext())
    credited.run(LABEL=expression, MAP="main")
    assert credited.texts() == [expected]


def test_no_copy_of_the_layout_is_left_for_the_worker(scene):
    def layouts():
        found = (each for each in gc.get_objects() if isinstance(each, QgsPrintLayout))
        return {sip.unwrapinstance(each) for each in found if not sip.isdeleted(each)}

    def check_none_is_new():
        assert layouts() <= before

    before = layouts()
    run_across(check_none_is_new, scene, ALGORITHM, INPUT=scene.towns, LABEL=SCALE, LAYOUT="Sheet")
    assert set(scene.texts()) == {"100000"}
