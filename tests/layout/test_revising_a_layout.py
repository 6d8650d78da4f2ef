"""A layout's map finds its own earlier labels."""

import shutil
from pathlib import Path

import pytest
from hand_edits import bounds, fixed, move, printed, set_field
from layout_scene import ALGORITHM, EXTENT, Log, Scene, spread
from qgis.core import edit
from readback import pdf_words

from boundary_labeling.plugin.layout.overlay.item import Overlay
from boundary_labeling.plugin.layout.overlay.last_run import last_parameters

STORED = {"BOXES": None, "LEADERS": None}


def refresh(layout, **changes):
    import processing

    overlay, log = Overlay.of(layout.itemById("main")), Log()
    processing.run(ALGORITHM, {**last_parameters(overlay), "LAYOUT": layout.name(), **changes}, feedback=log)
    assert not log.errors
    return log


def test_edits_print_after_reopening_and_a_refresh_does_not_repeat_starting_afresh(project, tmp_path):
    scene = Scene(project, tmp_path, points=spread(8, inset=0.25))
    scene.map.setMapRotation(20)
    scene.run(KEEP=2, PLACEMENT=2)
    put = move(scene.result("Labels"), "Town01", 400, -900)
    set_field(scene.result("Labels"), "Town02", "label_text", "Retyped")
    set_field(scene.result("Labels"), "Town03", "label_hide", True)
    for _ in range(2):
        scene.reopen()
        refresh(scene.layout)
    assert printed(scene.result("Labels"))["Town01"] == pytest.approx(put, abs=1e-3)
    words = {word for word, _ in pdf_words(scene.layout, tmp_path / "page.pdf")[0]}
    assert words & {"Town01", "Town02", "Town03", "Retyped"} == {"Town01", "Retyped"}


@pytest.mark.parametrize("suffix", [None, "shp"])
def test_a_retyped_text_prints_at_once_and_is_wrapped_by_the_next_run(project, tmp_path, suffix):
    def lines():
        words = pdf_words(scene.layout, tmp_path / "page.pdf")[0]
        return {word: round(box.yMinimum()) for word, box in words if word in ("Town01", "Upper", "Hillside")}

    scene = Scene(project, tmp_path, points=spread(4))
    given = {"WRAP_WIDTH": 18, "SIDES": [1], **(scene.files(suffix=suffix) if suffix else STORED)}
    scene.run(**given)
    set_field(scene.result("Labels"), "Town01", "label_text", "Upper Hillside")
    assert (sorted(lines()), len(set(lines().values()))) == (["Hillside", "Upper"], 1)
    scene.run(**given)
    assert (sorted(lines()), len(set(lines().values()))) == (["Hillside", "Upper"], 2)


def test_a_number_stays_a_number_while_its_text_is_retyped_for_the_key(project, tmp_path):
    scene = Scene(project, tmp_path, points=spread(4))
    scene.run(NUMBERED_KEY=True)
    set_field(scene.result("Labels"), "Town01", "label_text", "Rowan")
    assert sorted(word for word, _ in pdf_words(scene.layout, tmp_path / "page.pdf")[0]) == list("1234")
    scene.run(NUMBERED_KEY=True)
    assert "Rowan" in [each["label_text"] for each in scene.result("Key").getFeatures()]


def test_an_edit_belongs_to_its_page_and_waits_while_the_atlas_leaves_that_out(project, tmp_path):
    scene = Scene(project, tmp_path, points=spread(5))
    scene.add_atlas([EXTENT, EXTENT])
    scene.run()
    layer = scene.result("Labels")
    (box,) = layer.getFeatures("label_text = 'Town01' AND page_key = '2'")
    geometry = box.geometry()
    geometry.translate(150, 150)
    with edit(layer):
        layer.changeGeometry(box.id(), geometry)
    atlas = scene.layout.atlas()
    atlas.setFilterExpression("kind = 0")
    for is_filtered in (True, False):
        atlas.setFilterFeatures(is_filtered)
        scene.run()
    (box,) = (each for each in scene.result("Labels").getFeatures() if each["label_fixed"])
    assert (box["label_text"], box["page_key"]) == ("Town01", "2")
    assert bounds(box.geometry()) == pytest.approx(bounds(geometry), abs=1e-3)


@pytest.mark.parametrize("version", ["3.22", "3.40"])
def test_labels_of_the_first_release_are_earlier_positions_and_no_edits(project, tmp_path, version):
    folder = shutil.copytree(Path(__file__).with_name("saved") / f"qgis-{version}", tmp_path / "saved")
    assert project.read(str(folder / "project.qgz"))
    layout = project.layoutManager().layoutByName("Sheet")
    layer = Overlay.of(layout.itemById("main")).layers()["BOXES"]

    def centres():
        boxes = layer.getFeatures()
        return {(box["page_key"], box["source_id"]): box.geometry().centroid() for box in boxes}

    before, log = centres(), refresh(layout)
    millimetre = layout.itemById("main").extent().width() / layout.itemById("main").rect().width()
    moves = sorted(centre.distance(before[key]) / millimetre for key, centre in centres().items())
    assert (len(moves), fixed(layer), "edits" in log.notes + log.warnings) == (len(before), [], False)
    # Today's boxes are a little larger, so some give way. A fresh run sends those to other sides.
    assert (moves[len(moves) // 2] < 0.1, moves[-1] < 4) == (True, True), moves
    assert "run_text" in layer.labeling().settings().fieldName
    refresh(layout, KEEP=2)
    assert max(centre.distance(before[key]) / millimetre for key, centre in centres().items()) > 10


def test_labels_of_the_first_release_leave_the_margins_when_they_may(project, tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("saved") / "qgis-3.22", tmp_path / "saved")
    assert project.read(str(folder / "project.qgz"))
    refresh(project.layoutManager().layoutByName("Sheet"), PLACEMENT=2)
    assert "margin" not in {box["label_place"] for box in project.mapLayersByName("Labels")[0].getFeatures()}
