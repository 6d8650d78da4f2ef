"""A run in the background finishes from its snapshot, whatever leaves the project meanwhile."""

import pytest
from layout_scene import ALGORITHM, EXTENT, run_across, spread
from qgis.core import (
    QgsFeatureRequest,
    QgsProcessingFeatureSourceDefinition,
    QgsVectorLayer,
)
from qgis.PyQt import sip


@pytest.mark.parametrize("kind", ["file", "memory", "selection", "virtual"])
def test_an_atlas_is_labeled_in_full_after_its_layers_were_removed(scene, kind):
    left, bottom, right, top = EXTENT
    coverage = scene.add_atlas([EXTENT, (left - 100, bottom - 100, right + 100, top + 100)])
    wells = scene.add_points("wells", "Well", spread(5, seed=9))
    layer = scene.towns
    if kind == "memory":
        layer = scene.project.addMapLayer(layer.materialize(QgsFeatureRequest()))
    elif kind == "virtual":
        layer = scene.project.addMapLayer(QgsVectorLayer("?query=SELECT * FROM towns", "query", "virtual"))
    layer.selectByIds([1, 2, 3])
    given = QgsProcessingFeatureSourceDefinition(layer.id(), kind == "selection")

    def remove():
        scene.project.removeMapLayers([layer.id(), wells.id(), coverage.id()])
        assert sip.isdeleted(layer)

    results = run_across(remove, scene, ALGORITHM, INPUT=given, LAYOUT="Sheet")
    assert results["LABELED_COUNT"] == 2 * (3 if kind == "selection" else 24)


def test_an_extent_is_labeled_as_the_layer_was_when_the_run_began(scene):
    scene.towns.startEditing()
    scene.towns.deleteFeatures([1, 2])
    results = run_across(
        scene.project.removeAllMapLayers,
        scene,
        "boundarylabeling:labelextent",
        INPUT=scene.towns.id(),
        **scene.as_extent(),
    )
    assert results["LABELED_COUNT"] == 22
