"""Undo takes back a whole run, and Redo makes it again."""

import pytest
from hand_edits import move, printed, set_field
from layout_scene import EXTENT
from qgis.core import QgsRectangle, QgsVectorLayer
from readback import image

from boundary_labeling.plugin.layout.overlay.item import Overlay

STORED = {"BOXES": None, "LEADERS": None}


def state(scene):
    """The printed page, and what the project holds."""
    layers = {key: layer.name() for key, layer in scene.project.mapLayers().items()}
    groups = [group.name() for group in scene.project.layerTreeRoot().findGroups()]
    return image(scene.layout, dpi=50).tobytes(), layers, groups, len(scene.maps())


@pytest.mark.parametrize("suffix", [None, "gpkg", "shp", "geojson"])
def test_runs_are_taken_back_and_made_again_one_by_one(scene, suffix):
    stack, states = scene.layout.undoStack().stack(), [state(scene)]
    outputs = scene.files(suffix=suffix) if suffix else STORED
    for changes in ({}, {"LABEL": "upper(name)", "BOLD": True, "NUMBERED_KEY": True}, {"SIDES": [1, 3]}):
        scene.run(**outputs, **changes)
        states.append(state(scene))
    assert len({each[0] for each in states}) == 4
    for _ in range(2):
        for wanted in states[-2::-1]:
            stack.undo()
            assert state(scene) == wanted
        for wanted in states[1:]:
            stack.redo()
            assert state(scene) == wanted


@pytest.mark.parametrize("outputs", [STORED, {}], ids=["stored", "files"])
def test_what_is_taken_back_is_saved_and_can_be_labeled_again(scene, outputs):
    scene.run(**outputs)
    put = move(scene.result("Labels"), "Town01", 0, 300)
    scene.run(**outputs)
    page = state(scene)
    scene.run(**outputs, KEEP=2, LABEL="upper(name)")
    scene.layout.undoStack().stack().undo()
    assert Overlay.of(scene.map).recall("parameters")["LABEL"] == "name"
    scene.reopen()
    assert state(scene) == page
    scene.run(**outputs)
    assert printed(scene.result("Labels"))["Town01"] == pytest.approx(put)


def test_a_pan_and_its_refresh_are_two_steps(scene):
    scene.run(**STORED)
    before = state(scene)
    scene.map.beginCommand("Pan")
    scene.map.zoomToExtent(QgsRectangle(*(value + 2000 for value in EXTENT)))
    scene.map.endCommand()
    panned = state(scene)
    scene.run(**STORED)
    for wanted in (panned, before):
        scene.layout.undoStack().stack().undo()
        assert state(scene) == wanted


def test_a_run_into_other_files_goes_back_to_the_first(scene):
    scene.run()
    scene.run(**scene.files("other"), LABEL="upper(name)")
    scene.layout.undoStack().stack().undo()
    assert (scene.result("Labels").source(), scene.texts()[0]) == (scene.files()["BOXES"], "Town00")
    assert "TOWN00" in printed(QgsVectorLayer(scene.files("other")["BOXES"]))


def test_redo_brings_back_the_edits_made_after_the_run_saved_or_not(scene):
    scene.run(**STORED)
    scene.run(**STORED, BOLD=True)
    layer, stack = scene.result("Labels"), scene.layout.undoStack().stack()
    set_field(layer, "Town01", "label_text", "Saved")
    layer.startEditing()
    (town,) = layer.getFeatures("label_text = 'Town02'")
    layer.changeAttributeValue(town.id(), layer.fields().indexOf("label_text"), "Not saved")
    stack.undo()
    assert scene.texts()[:3] == ["Town00", "Town01", "Town02"]
    stack.redo()
    assert scene.texts()[:3] == ["Not saved", "Saved", "Town00"]


def test_a_run_of_one_set_is_taken_back_and_the_other_stays(scene):
    scene.run(**STORED)
    before = state(scene)[1:], printed(scene.result("Labels"))
    wells = scene.add_points("wells", "Well", [(509_000, 5_006_000)])
    scene.run(**STORED, INPUT=wells, SET_NAME="wells")
    scene.layout.undoStack().stack().undo()
    scene.project.removeMapLayer(wells)
    assert (state(scene)[1:], printed(scene.result("Labels"))) == before
