"""With the default outputs, the labels are saved in the project."""

import shutil

import pytest
from qgis.core import QgsFeature, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QDate
from readback import check_page, image, pdf_words

from qgis_app import start_plugin

DEFAULTS = {"LEADERS": None, "BOXES": None}


def attachments(scene):
    return [path for path in scene.project.attachedFiles() if "boundary_labeling" in path]


def check_no_warning_on_closing(scene):
    assert not scene.result("Labels").isTemporary()
    assert not scene.result("Leaders").isTemporary()


@pytest.mark.parametrize("suffix", ["qgz", "qgs"])
@pytest.mark.parametrize("stop_editing", [True, False])
def test_a_moved_project_reopens_with_its_labels_and_edits(scene, tmp_path_factory, suffix, stop_editing):
    scene.run(TEXT_ANGLE=3, **DEFAULTS)
    check_no_warning_on_closing(scene)
    labels = scene.result("Labels")
    labels.startEditing()
    box = next(labels.getFeatures())
    labels.changeAttributeValue(box.id(), labels.fields().indexOf("label_text"), "Typed")
    assert labels.commitChanges(stop_editing)
    before = image(scene.layout, dpi=100)
    assert scene.project.write(str(scene.folder / f"project.{suffix}"))
    moved = shutil.copytree(scene.folder, tmp_path_factory.mktemp("elsewhere") / "moved")
    scene.read(moved / f"project.{suffix}")
    check_no_warning_on_closing(scene)
    assert not scene.project.isDirty()
    assert (len(scene.texts()), scene.texts()[-1]) == (24, "Typed")
    assert (abs(image(scene.layout, dpi=100) - before) > 64).sum() == 0


@pytest.mark.parametrize("suffix", ["qgz", "qgs"])
def test_a_run_that_saves_the_project_saves_the_labels_and_the_key(scene, suffix):
    path = scene.folder / f"project.{suffix}"
    scene.project.write(str(path))
    scene.run(SAVE_PROJECT=True, NUMBERED_KEY=True, **DEFAULTS)
    scene.read(path)
    assert [len(layer) for layer in scene.project.mapLayers().values()] == [24] * 4


def test_a_project_that_the_plugin_does_not_watch_prints_the_labels(scene):
    scene.run(TEXT_ANGLE=3, **DEFAULTS)
    path = scene.save()
    scene.project.clear()
    other = QgsProject()
    assert other.read(str(path))
    (words,) = pdf_words(other.layoutManager().layoutByName("Sheet"), scene.folder / "page.pdf")
    assert len(words) == 24
    other.clear()


def test_a_project_saved_after_the_plugin_is_unloaded_keeps_its_labels_and_edits(scene):
    plugin = start_plugin()
    scene.run(**DEFAULTS)
    labels = scene.result("Labels")
    labels.startEditing()
    labels.changeAttributeValue(1, labels.fields().indexOf("label_text"), "Typed")
    plugin.closing_warning.stop()
    try:
        assert labels.commitChanges()
        scene.reopen()
        assert (len(scene.texts()), scene.texts()[-1]) == (24, "Typed")
    finally:
        plugin.closing_warning = type(plugin.closing_warning)(scene.project)


def test_runs_leave_no_earlier_attachments_behind(scene):
    scene.run(TEXT_ANGLE=3, **DEFAULTS)
    scene.reopen()
    scene.run(TEXT_ANGLE=3, **DEFAULTS)
    assert len(attachments(scene)) == 2
    scene.reopen()
    scene.reopen()
    assert len(check_page(scene)[0]) == 24
    scene.run()
    assert not attachments(scene)


def test_the_inputs_fields_are_stored_under_their_own_names(scene):
    kinds = "name:string", "Row_ID:string", "GEOMETRY:string", "Größe m²:double", "day:date"
    layer = QgsVectorLayer(f"Point?crs={scene.crs}&field=" + "&field=".join(kinds), "odd", "memory")
    values = ["a", "b", "c", 1.5, QDate(2020, 2, 3)]
    for town in scene.towns.getFeatures():
        feature = QgsFeature(layer.fields())
        feature.setGeometry(town.geometry())
        feature.setAttributes(values)
        layer.dataProvider().addFeature(feature)
    scene.run(INPUT=scene.project.addMapLayer(layer), LABEL="'Name'", **DEFAULTS)
    names = layer.fields().names()
    scene.reopen()
    assert [[box[name] for name in names] for box in scene.result("Labels").getFeatures()] == [values] * 24
