"""A run reads the markers and labels of the map's other layers, so no output may replace them."""

import pytest
from disk import contents
from layout_scene import spread
from qgis.core import QgsProcessingException, QgsVectorLayer
from runs import run


def test_another_layer_of_the_map_is_not_overwritten(scene):
    wells = scene.add_points("wells", "Well", spread(5, seed=9))
    before = contents(scene.folder)
    with pytest.raises(QgsProcessingException, match="BOXES would overwrite the input"):
        scene.run(BOXES=wells.source())
    assert contents(scene.folder) == before


def test_earlier_results_that_the_map_shows_are_replaced(scene):
    files = {**scene.files(), "FRAME": str(scene.folder / "frame.gpkg")}
    run(scene.towns, **scene.as_extent(), **files)
    scene.project.addMapLayers([QgsVectorLayer(path, "Earlier") for path in files.values()])
    assert scene.run(**files)["LABELED_COUNT"] == 24
