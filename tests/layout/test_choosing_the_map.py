"""Naming the layout and the map, and what becomes of the outputs."""

import pytest
from qgis.core import QgsLayoutPoint, QgsProcessingException
from readback import check_page, image

AWKWARD = 'it\'s "a" [% 1 + 1 %] <b> & \\ | é'


def test_an_unknown_layout_gets_a_list_of_those_there_are(scene):
    with pytest.raises(QgsProcessingException, match=r"“Shet”.*“Sheet”"):
        scene.run(LAYOUT="Shet")


def test_an_unknown_map_gets_a_list_of_those_there_are(scene):
    scene.run()
    scene.add_map("inset", (5, 5, 30, 20))
    with pytest.raises(QgsProcessingException, match=r"“mian”. Its maps are: “inset”, “main”\.$"):
        scene.run(MAP="mian")
    with pytest.raises(QgsProcessingException, match=r"several maps. Choose one of: “inset”, “main”\.$"):
        scene.run()


def test_a_layout_without_a_map_is_refused(scene):
    scene.layout.removeLayoutItem(scene.map)
    with pytest.raises(QgsProcessingException, match="has no map item"):
        scene.run()


def test_a_map_beside_the_paper_is_refused(scene):
    scene.map.attemptMove(QgsLayoutPoint(400, 0))
    with pytest.raises(QgsProcessingException, match="not on any page"):
        scene.run()


def test_the_map_may_be_named_by_id_by_uuid_as_an_item_or_by_its_overlay(scene):
    scene.add_map("inset", (5, 5, 30, 20))
    for name in ("main", scene.map.uuid(), scene.map, "Labels of main"):
        assert scene.run(MAP=name)["LABELED_COUNT"] == 24
        assert len(scene.maps()) == 3


def test_an_unnamed_map_keeps_answering_to_its_number_after_reopening(scene):
    scene.map.setId("")
    scene.run(MAP="Map 1")
    scene.reopen()
    assert scene.run(MAP="Map 1")["LABELED_COUNT"] == 24
    assert len(scene.maps()) == 2


def test_awkward_names_stay_text(scene):
    scene.layout.setName(AWKWARD)
    scene.map.setId(AWKWARD)
    scene.towns.setName(AWKWARD)
    scene.run(MAP=AWKWARD, TEXT_ANGLE=3)
    scene.reopen()
    assert len(check_page(scene)[0]) == 24
    assert scene.project.layerTreeRoot().findGroup(f"Labels: {AWKWARD}, {AWKWARD}")


def test_temporary_outputs_print_and_get_no_warning(scene):
    results = scene.run(LEADERS=None, BOXES=None, TEXT_ANGLE=3)
    assert len(check_page(scene)[0]) == 24
    assert results["BOXES"] is scene.result("Labels")
    assert not scene.log.warnings


def test_files_get_no_warning_and_print_the_same_after_reopening(scene):
    scene.run()
    assert not scene.log.warnings
    before = image(scene.layout, dpi=150)
    scene.reopen()
    assert (abs(image(scene.layout, dpi=150) - before) > 64).sum() == 0


def test_run_and_load_adds_each_layer_once(scene):
    import processing

    parameters = {"INPUT": scene.towns, "LABEL": "name", "LAYOUT": "Sheet", "BOXES": "TEMPORARY_OUTPUT"}
    processing.runAndLoadResults("boundarylabeling:labellayoutmap", {**scene.files(), **parameters})
    assert sorted(layer.name() for layer in scene.project.mapLayers().values()) == [
        "Labels",
        "Leaders",
        "towns",
    ]
    assert len(scene.project.layerTreeRoot().findLayers()) == 3


def test_a_project_without_a_file_cannot_be_saved(scene):
    with pytest.raises(QgsProcessingException, match="no file to be saved to"):
        scene.run(SAVE_PROJECT=True)
    assert len(scene.maps()) == 1


@pytest.mark.parametrize("suffix", ["kml", "xlsx", "geojsonl"])
def test_a_format_that_cannot_be_printed_is_refused_before_it_is_written(scene, suffix):
    with pytest.raises(QgsProcessingException, match="GeoPackage"):
        scene.run(**scene.files(suffix=suffix))
    assert not list(scene.folder.glob("labels_*"))
    assert len(scene.maps()) == 1
