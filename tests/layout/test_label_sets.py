"""A map's sets of labels: naming, replacing and removing them."""

import gc

import pytest
from layout_scene import spread
from qgis.core import QgsProcessingException

from boundary_labeling.plugin.layout.overlay.label_set import LabelSet
from boundary_labeling.plugin.layout.overlay.last_run import parameters_for
from boundary_labeling.plugin.layout.overlay.removal import remove_set
from boundary_labeling.plugin.reading.source import Source

TEMPORARY = {"BOXES": None, "LEADERS": None}


@pytest.fixture
def two_sets(scene):
    scene.farms = scene.add_points("farms", "Farm", spread(10, seed=9))
    scene.run()
    scene.run(INPUT=scene.farms, SET_NAME="Farms", **TEMPORARY)
    return scene


def texts(scene):
    return {
        each.name: sorted({box["label_text"][:4] for box in each.overlay.layers()["BOXES"].getFeatures()})
        for each in LabelSet.all_on(scene.map)
    }


def test_a_run_replaces_only_the_set_of_its_name(two_sets):
    assert texts(two_sets) == {"": ["Town"], "Farms": ["Farm"]}
    two_sets.run(LABEL="upper(name)")
    two_sets.run(INPUT=two_sets.farms, SET_NAME=" Farms ", LABEL="lower(name)", **TEMPORARY)
    two_sets.reopen()
    assert texts(two_sets) == {"": ["TOWN"], "Farms": ["farm"]}
    assert [parameters_for(two_sets.map, name)["LABEL"] for name in ("", "Farms")] == [
        "upper(name)",
        "lower(name)",
    ]
    assert LabelSet.new_on(two_sets.map, "Farms").name == "Farms 2"


def test_a_run_lets_go_of_the_other_sets_files_without_waiting_for_the_collector(two_sets):
    def sources():
        return sum(isinstance(each, Source) for each in gc.get_objects())

    gc.collect()
    before = sources()
    gc.disable()
    try:
        two_sets.run()
        assert sources() <= before
    finally:
        gc.enable()


def test_a_set_cannot_write_over_the_files_of_another(two_sets):
    with pytest.raises(QgsProcessingException, match="labels of another map or set"):
        two_sets.run(INPUT=two_sets.farms, SET_NAME="Farms")


def test_removing_a_set_takes_its_item_layers_and_group_and_nothing_else(two_sets):
    remove_set(LabelSet(two_sets.map, "Farms"))
    assert texts(two_sets) == {"": ["Town"]}
    assert len(two_sets.maps()) == 2
    assert sorted(each.name() for each in two_sets.project.mapLayers().values()) == [
        "Labels",
        "Leaders",
        "farms",
        "towns",
    ]
    assert [each.name() for each in two_sets.project.layerTreeRoot().findGroups()] == ["Labels: Sheet, main"]
